"""PostScript calculator functions. Each entry of the stack is an array, with a value for every input."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.errors import Damaged, failing_as

# The standard's own limit on the stack, and ours on nested conditions and on the work of one evaluation.
_MAX_STACK, _MAX_DEPTH, _MAX_STEPS = 100, 100, 100_000
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


def _bitwise(operation: Callable[..., Array]) -> Callable[..., Array]:
    """Make an operation logical for booleans, and bitwise for numbers."""

    def apply(*operands: Array) -> Array:
        if all(each.dtype == bool for each in operands):
            return operation(*operands)
        return operation(*(each.astype(np.int64) for each in operands)).astype(float)

    return apply


_UNARY: dict[str, Callable[..., Array]] = {
    "abs": np.abs,
    "neg": np.negative,
    "ceiling": np.ceil,
    "floor": np.floor,
    "round": lambda a: np.floor(a + 0.5),
    "truncate": np.trunc,
    "cvi": np.trunc,
    "cvr": np.positive,
    "sqrt": np.sqrt,
    "sin": lambda a: np.sin(np.radians(a)),
    "cos": lambda a: np.cos(np.radians(a)),
    "ln": np.log,
    "log": np.log10,
    "not": _bitwise(np.invert),
}
_BINARY: dict[str, Callable[..., Array]] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "idiv": lambda a, b: np.trunc(a / b),
    "mod": np.fmod,
    "exp": np.power,
    "atan": lambda a, b: np.degrees(np.arctan2(a, b)) % 360,
    "eq": np.equal,
    "ne": np.not_equal,
    "gt": np.greater,
    "ge": np.greater_equal,
    "lt": np.less,
    "le": np.less_equal,
    "and": _bitwise(np.bitwise_and),
    "or": _bitwise(np.bitwise_or),
    "xor": _bitwise(np.bitwise_xor),
    "bitshift": lambda a, b: np.trunc(a * 2.0**b),
}
# How many entries each of these takes from the stack, and which of them it puts back.
_MOVES = {"pop": (1, ()), "dup": (1, (0, 0)), "exch": (2, (1, 0))}
# The operators whose course depends on values, by how many they take from the stack.
_CONTROLLED = {"copy": 1, "index": 1, "roll": 2}


@dataclass(frozen=True)
class _Condition:
    if_true: list[Any]
    if_false: list[Any] = field(default_factory=list)


@dataclass
class _Batch:
    """The inputs that have taken the same course so far, by their rows, and their stack."""

    rows: Array
    stack: list[Array]

    def split(self, count: int) -> Iterator[tuple[list[int], "_Batch"]]:
        """Take `count` entries off the stack, and group the inputs by their values."""
        taken = np.column_stack(_taken(self.stack, count)).astype(int)
        if (taken == taken[0]).all():
            yield taken[0].tolist(), self
            return
        left = np.ones(len(taken), bool)
        while left.any():
            left &= ~(chosen := (taken == (values := taken[left.argmax()])).all(axis=1))
            yield values.tolist(), _Batch(self.rows[chosen], [entry[chosen] for entry in self.stack])


def calculator(code: bytes, outputs: int) -> Callable[[Array], Array]:
    words = re.findall(
        r"[{}]|[^\s{}\0]+", re.sub(r"%[^\r\n]*", "", code[: 20 * _MAX_STEPS].decode("latin-1"))
    )
    if words[:1] != ["{"]:
        raise Damaged("a calculator function has no program")
    program = _parsed(iter(words[1:]), 0)

    def evaluate(inputs: Array) -> Array:
        result, steps = np.empty((len(inputs), outputs)), iter(range(_MAX_STEPS))
        for batch in _run(program, [_Batch(np.arange(len(inputs)), list(inputs.T))], steps):
            result[batch.rows] = np.column_stack(_taken(batch.stack, outputs))
        return result

    return evaluate


def _parsed(words: Iterator[str], depth: int) -> list[Any]:
    """Read up to the closing brace. Each item is a constant, an operator's name, or a condition."""
    program: list[Any] = []
    for word in words:
        if word == "}":
            return program
        if word == "{" and depth < _MAX_DEPTH:
            program.append(_parsed(words, depth + 1))
        elif word in ("if", "ifelse"):
            branches = _taken(program, 1 + (word == "ifelse"))
            if not all(isinstance(each, list) for each in branches):
                raise Damaged("a calculator function has a condition without its branches")
            program.append(_Condition(*branches))
        elif word in ("true", "false"):
            program.append(word == "true")
        else:
            program.append(float(word) if _NUMBER.fullmatch(word) else word)
    raise Damaged("a calculator function is not closed")


def _run(program: list[Any], batches: list[_Batch], steps: Iterator[int]) -> list[_Batch]:
    for item in program:
        after = []
        for batch in batches:
            if next(steps, None) is None or len(batch.stack) > _MAX_STACK:
                raise Damaged("a calculator function is too long, or overflows its stack")
            if isinstance(item, _Condition):
                for (met,), part in batch.split(1):
                    after += _run(item.if_true if met else item.if_false, [part], steps)
            elif isinstance(item, str) and item in _CONTROLLED:
                for values, part in batch.split(_CONTROLLED[item]):
                    next(steps, None)
                    _rearrange(item, part.stack, *values)
                    after.append(part)
            else:
                _apply(item, batch)
                after.append(batch)
        batches = _merged(after)
    return batches


def _apply(item: object, batch: _Batch) -> None:
    stack = batch.stack
    if isinstance(item, float | bool):
        stack.append(np.full(len(batch.rows), item))
    elif not isinstance(item, str) or item not in (*_UNARY, *_BINARY, *_MOVES):
        raise Damaged("a calculator function has an unknown operator")
    elif item in _MOVES:
        count, order = _MOVES[item]
        operands = _taken(stack, count)
        stack += [operands[place] for place in order]
    else:
        operands = _taken(stack, 1 if item in _UNARY else 2)
        with failing_as("a calculator function does arithmetic on a truth value", TypeError):
            stack.append((_UNARY.get(item) or _BINARY[item])(*operands))


def _taken(stack: list[Any], count: int) -> list[Any]:
    if len(stack) < count:
        raise Damaged("a calculator function reaches below its stack")
    return [stack.pop() for _ in range(count)][::-1]


def _rearrange(operator: str, stack: list[Array], count: int, shift: int = 0) -> None:
    if not 0 <= count <= len(stack) - (operator == "index"):
        raise Damaged("a calculator function reaches below its stack")
    top = stack[len(stack) - count :]
    if operator == "index":
        stack.append(stack[-1 - count])
    elif operator == "copy":
        stack += top
    elif count:
        stack[-count:] = top[-shift % count :] + top[: -shift % count]


def _merged(batches: list[_Batch]) -> list[_Batch]:
    """Join batches whose stacks are alike again, so that conditions in a row do not multiply the work."""
    if len(batches) == 1:
        return batches
    alike: dict[tuple[Any, ...], list[_Batch]] = {}
    for batch in batches:
        alike.setdefault(tuple(entry.dtype for entry in batch.stack), []).append(batch)
    return [
        _Batch(
            np.concatenate([each.rows for each in group]),
            [np.concatenate(entries) for entries in zip(*(each.stack for each in group), strict=True)],
        )
        for group in alike.values()
    ]
