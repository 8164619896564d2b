"""The base class of every job's options.

The HTTP API, its OpenAPI document and the command line's flags are all made from these models.
"""

from typing import Any

from pydantic import BaseModel, ConfigDict


def _keep_first_paragraph(schema: dict[str, Any]) -> None:
    """The rest of a public class's docstring is about Python, and does not belong in the OpenAPI document."""
    schema["description"] = schema.get("description", "").partition("\n\n")[0]


class Options(BaseModel):
    """The base of all options. A misspelt name or a wrong type is an error, never a silent default."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, strict=True, allow_inf_nan=False, json_schema_extra=_keep_first_paragraph
    )
