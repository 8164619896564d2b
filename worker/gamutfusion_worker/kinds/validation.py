"""Check what a user sent against a model, and name each field at fault."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from gamutfusion.errors import InputError, quoted, suggestion

Model = TypeVar("Model", bound=BaseModel)

_MAX_FAULTS = 10


def parse_options(model: type[Model], text: str, defaults: Mapping[str, Any] | None = None) -> Model:
    """Parse and validate options from one JSON object. Each replaces the one of its name in `defaults`."""
    try:
        given = json.loads(text, object_pairs_hook=without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError("invalid_json", f"`options` is not valid JSON: {error}.") from None
    if not isinstance(given, dict):
        raise InputError("invalid_json", "`options` must be one JSON object, in braces.")
    try:
        return model.model_validate_json(json.dumps({**defaults, **given}) if defaults else text)
    except ValidationError as error:
        raise refusal(error, model, "option") from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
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
