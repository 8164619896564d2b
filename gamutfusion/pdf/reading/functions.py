"""PDF's four types of function, each evaluated for many inputs at once."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pikepdf
from scipy import ndimage

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.bits import decoded, fractions
from gamutfusion.pdf.reading.calculator import calculator
from gamutfusion.pdf.reading.errors import Damaged, too_complex
from gamutfusion.pdf.reading.objects import PdfObject, integer, listed, number, numbers, pairs
from gamutfusion.pdf.reading.streams import unpacked

# From rows of inputs to rows of outputs.
Evaluate = Callable[[Array], Array]

# A gradient with hundreds of stops is rare, and none has this many.
_MAX_PARTS = 10_000
_MAX_SAMPLES, _MAX_INPUTS = 1 << 24, 12


@dataclass(frozen=True)
class Function:
    """`parts` are those of a stitching function, which `source` joins."""

    source: PdfObject
    domain: Array
    evaluate: Evaluate
    limits: Array | None = None
    parts: tuple["Function", ...] = ()

    def __call__(self, inputs: Array) -> Array:
        if inputs.shape[1] != len(self.domain):
            raise Damaged("a function takes the wrong number of inputs")
        with np.errstate(all="ignore"):
            outputs = self.evaluate(inputs.clip(*self.domain.T))
        if self.limits is not None and outputs.shape[1] != len(self.limits):
            raise Damaged("a function gives the wrong number of outputs")
        if self.limits is not None:
            outputs = outputs.clip(*self.limits.T)
        if not np.isfinite(outputs).all():
            raise Damaged("a function has no value for some of its inputs")
        return outputs


def read_function(given: PdfObject, limits: PdfLimits) -> Function:
    """Read a function, or an array of them that has one for each output."""
    count = 0

    def read(source: PdfObject, depth: int) -> Function:
        nonlocal count
        if depth > limits.nesting:
            raise too_complex(
                f"functions more than {limits.nesting} deep, or that hold each other", "NESTING"
            )
        if (count := count + 1) > _MAX_PARTS:
            raise too_complex(f"a gradient or a spot colour of more than {_MAX_PARTS:,} functions")
        kind, domain = integer(source, "/FunctionType"), pairs(source.get("/Domain"))
        parts = tuple(read(part, depth + 1) for part in listed(source.get("/Functions"))) if kind == 3 else ()
        if kind in (2, 3) and len(domain) != 1:
            raise Damaged("a function takes the wrong number of inputs")
        if kind == 0:
            evaluate = _sampled(source, domain)
        elif kind == 2:
            evaluate = _exponential(source)
        elif kind == 3:
            evaluate = _stitched(source, domain, parts)
        elif kind == 4:
            evaluate = calculator(unpacked(source), len(pairs(source.get("/Range"))))
        else:
            raise Damaged("a function is of an unknown type")
        return Function(source, domain, evaluate, pairs(source.Range) if "/Range" in source else None, parts)

    each = [read(source, 0) for source in listed(given) or [None]]
    if len(each) == 1:
        return each[0]
    return Function(given, each[0].domain, lambda inputs: np.hstack([function(inputs) for function in each]))


def _fraction_of(values: Array, ranges: Array) -> Array:
    span = ranges[:, 1] - ranges[:, 0]
    return (values - ranges[:, 0]) / np.where(span, span, 1)


def _sampled(source: pikepdf.Stream, domain: Array) -> Evaluate:
    sizes, bits = [int(each) for each in numbers(source.get("/Size"))], integer(source, "/BitsPerSample")
    ranges = pairs(source.get("/Decode", source.get("/Range")))
    count = math.prod(sizes) * len(ranges)
    if len(sizes) != len(domain) or len(sizes) > _MAX_INPUTS or min(sizes) < 1 or count > _MAX_SAMPLES:
        raise Damaged("a function's table has an impossible size")
    encode = pairs(source.get("/Encode", [end for size in sizes for end in (0, size - 1)]), len(sizes))
    # The first input varies fastest in the stream.
    table = fractions(unpacked(source), np.arange(count) * bits, bits).reshape(*sizes[::-1], -1).T

    def evaluate(inputs: Array) -> Array:
        places = decoded(_fraction_of(inputs, domain), encode).clip(0, np.subtract(sizes, 1)).T
        found = [ndimage.map_coordinates(output, places, order=1, mode="nearest") for output in table]
        return decoded(np.column_stack(found), ranges)

    return evaluate


def _exponential(source: PdfObject) -> Evaluate:
    start, power = numbers(source.get("/C0", [0])), number(source.get("/N"))
    end = numbers(source.get("/C1", [1] * len(start)), len(start))
    return lambda inputs: start + inputs**power * (end - start)


def _stitched(source: PdfObject, domain: Array, parts: tuple[Function, ...]) -> Evaluate:
    bounds, encode = [number(each) for each in listed(source.get("/Bounds"))], pairs(source.get("/Encode"))
    if len(bounds) != len(parts) - 1 or len(encode) < len(parts):
        raise Damaged("a gradient's stops do not match its parts")
    ends = np.r_[domain[0, 0], bounds, domain[0, 1]]

    def evaluate(inputs: Array) -> Array:
        chosen = np.searchsorted(bounds, inputs[:, 0], side="right")
        found = [
            parts[n](decoded(_fraction_of(inputs[chosen == n], ends[None, n : n + 2]), encode[None, n]))
            for n in np.unique(chosen)
        ]
        if len({each.shape[1] for each in found}) > 1:
            raise Damaged("a function gives the wrong number of outputs")
        return np.vstack(found)[np.argsort(np.argsort(chosen, kind="stable"))]

    return evaluate
