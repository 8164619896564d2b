"""Check what a user sent against a model, and name each field at fault."""

import copy
import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from gamutfusion.errors import InputError, quoted, suggestion

Model = TypeVar("Model", bound=BaseModel)

_MAX_FAULTS = 10
# Not "1.200", which is 1200 to half of Europe.
_NUMBER_OR_TRUTH = re.compile(r"true|false|(?![1-9]\d{0,2}\.\d{3}$)-?(0|[1-9]\d{0,14})(\.\d+)?", re.ASCII)


def parse_options(model: type[Model], text: str, defaults: Mapping[str, Any] | None = None) -> Model:
    """Parse and validate options from one JSON object. Each replaces the one of its name in `defaults`."""
    given = read_object(text, "`options`")
    try:
        return model.model_validate_json(json.dumps({**(defaults or {}), **given}))
    except ValidationError as error:
        raise refusal(error, model, "option") from None


def read_object(text: str | bytes, what: str) -> dict[str, Any]:
    """Read one JSON object that a person may have typed. Spaces around a text go, and 2.0 is 2."""
    try:
        given = _plain(json.loads(text, object_pairs_hook=_without_repeats))
    except InputError:
        raise
    except UnicodeDecodeError:
        raise InputError("invalid_json", f"{what} is not in UTF-8. Save it in that encoding.") from None
    except (ValueError, RecursionError) as error:
        cause = _cause_of(error) if isinstance(error, json.JSONDecodeError) else error
        raise InputError("invalid_json", f"{what} is not valid JSON: {cause}.") from None
    if not isinstance(given, dict):
        raise InputError("invalid_json", f"{what} must be one JSON object, in braces.")
    return given


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value.strip() if isinstance(value, str) else value


def _cause_of(error: json.JSONDecodeError) -> str:
    before, after, line = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip(), error.lineno
    if not after:
        return "it is cut off" if before else "it is empty"
    if after.startswith(("//", "/*", "#")):
        return f"line {line} has a comment, which JSON does not allow"
    if re.match(r",\s*[]}]", before[-1:] + after) or re.match(r",\s*[]}]", after):
        return f"a comma stands before the closing bracket near line {line}"
    if after[0] in "'“”„«\u2018\u2019":
        return f'line {line} has the quote {after[0]}, and JSON takes only "'
    return f"{quoted(after.splitlines()[0], 20)} is not expected at line {line}, column {error.colno}"


def as_meant(model: type[BaseModel], given: dict[str, Any]) -> dict[str, Any]:
    """Read texts that the model refuses as a person meant them: `"280"` is 280, and `"X1a"` is `"x1a"`."""
    given = copy.deepcopy(given)
    try:
        model.model_validate_json(json.dumps(given))
    except ValidationError as error:
        for fault in error.errors():
            _respell(given, fault["loc"])
    return given


def _respell(holder: Any, path: Sequence[str | int]) -> None:
    try:
        value = holder[path[0]]
    except (LookupError, TypeError):
        # A path may name what is missing, or the type that was tried.
        return
    if isinstance(value, str):
        text = value.lower()
        holder[path[0]] = _plain(json.loads(text)) if _NUMBER_OR_TRUTH.fullmatch(text) else text
    elif path[1:]:
        _respell(value, path[1:])
    elif isinstance(value, list):
        for index in range(len(value)):
            _respell(value, [index])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for name, count in Counter(name for name, _ in pairs).items():
        if count > 1:
            raise InputError("repeated_option", f"The option {quoted(name)} is given twice. Give it once.")
    return dict(pairs)


def refusal(error: ValidationError, model: type[BaseModel], noun: str) -> InputError:
    """Turn pydantic's error into an InputError with the code `unknown_<noun>` or `invalid_<noun>`."""
    faults = error.errors()
    unknown = any(fault["type"] == "extra_forbidden" for fault in faults)
    detail = " ".join(_sentence(fault, model, noun) for fault in faults[:_MAX_FAULTS])
    return InputError(f"{'unknown' if unknown else 'invalid'}_{noun}", detail)


def _sentence(fault: ErrorDetails, model: type[BaseModel], noun: str) -> str:
    name = ".".join(map(str, fault["loc"]))
    if fault["type"] == "extra_forbidden":
        return f"There is no {noun} {quoted(name)}.{suggestion(name, model.model_fields)}"
    message = fault["msg"].removeprefix("Value error, ").removeprefix("Input ").rstrip(".")
    return f"{noun.capitalize()} {quoted(name)}: {message}." if name else f"Invalid {noun}s: {message}."
