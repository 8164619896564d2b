"""The base class of every job's options.

The HTTP API, its OpenAPI document and the command line's flags are all made from these models.
"""

from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel, ConfigDict, Field
from pydantic_core import to_jsonable_python

from gamutfusion.errors import Notice

# Marks an option that belongs to a paper's method. The manual and the web page list these apart.
OF_A_PAPER: dict[str, Any] = {"x-group": "papers"}


def constant(default: float, low: float, high: float, description: str) -> Any:
    """A constant of a paper's method, with its range."""
    return Field(default=default, ge=low, le=high, description=description, json_schema_extra=OF_A_PAPER)


def _keep_first_paragraph(schema: dict[str, Any]) -> None:
    """The rest of a public class's docstring is about Python, and does not belong in the OpenAPI document."""
    schema["description"] = schema.get("description", "").partition("\n\n")[0]


class Options(BaseModel):
    """The base of all options. A misspelt name or a wrong type is an error, never a silent default."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, strict=True, allow_inf_nan=False, json_schema_extra=_keep_first_paragraph
    )

    def need(self, names: str, what: str, is_met: bool) -> list[Notice]:
        """Warn of each of these options that is set though `what` it needs is lacking."""
        # A stored job has a value for every option, so only one that differs from the usual counts as set.
        idle = [
            name
            for name in names.split()
            if not is_met and name in type(self).model_fields and getattr(self, name) != self._usual(name)
        ]
        return [
            Notice(
                code="option_unused",
                detail=f"`{name}` has no effect, since it needs {what}.",
                fix=self.reset([name]),
            )
            for name in idle
        ]

    def reset(self, names: Iterable[str]) -> dict[str, Any]:
        """The usual values of these options, as a client would send them."""
        return {name: to_jsonable_python(self._usual(name)) for name in names}

    def _usual(self, name: str) -> Any:
        return type(self).model_fields[name].get_default(call_default_factory=True)
