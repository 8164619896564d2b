"""Each kind of job with its files, options and result, from the models behind the OpenAPI document."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from api_spec.manual.markdown import literal, literals, paragraphs, table
from gamutfusion_worker.kinds.kind import FileField
from gamutfusion_worker.kinds.registry import KINDS

Schema = dict[str, Any]
Row = tuple[str, ...]

_TARGETS = {
    "required": "It needs a target.",
    "optional": "A target is optional.",
    "none": "It takes no target.",
}
_COLUMNS = ("Values", "Default", "Meaning")
_TYPES = {"boolean": "`true`, `false`", "object": "an object", "string": "text"}


def every_kind() -> str:
    first_kind_of: dict[Row, str] = {}
    models_shown: set[str] = set()

    def once(kind: str, noun: str, header: Sequence[str], rows: Iterator[Row]) -> str:
        """A table of the rows that no earlier kind has, and the names of the others."""
        by_kind: dict[str, list[Row]] = {}
        for row in rows:
            by_kind.setdefault(first_kind_of.setdefault(row, kind), []).append(row)
        own = by_kind.pop(kind, [])
        shared = [
            f"{noun} as for [{other}](#{other}): {', '.join(row[0] for row in same)}."
            for other, same in by_kind.items()
        ]
        return paragraphs(table(header, own) if own else "", *shared)

    parts = []
    for name, kind in KINDS.items():
        files = [(literal(field), _count(each), each.description) for field, each in kind.files.items()]
        parts += [
            f"## {name}",
            f"{kind.summary}, with `POST /v1/{name}`. {_TARGETS[kind.target]}",
            kind.description,
            table(("File field", "Files", "Content"), files),
            once(name, "Options", ("Option", *_COLUMNS), _options(kind.options, None)),
            once(
                name,
                "Constants of the papers",
                ("Constant of a paper", *_COLUMNS),
                _options(kind.options, "papers"),
            ),
            once(name, "Results", ("In `result`", "Meaning"), _results(kind.result, models_shown)),
        ]
    return paragraphs(*parts)


def _count(field: FileField) -> str:
    return "1" if field.required and field.max_count == 1 else f"{field.required:d} to {field.max_count}"


def _options(model: type[BaseModel], group: str | None) -> Iterator[Row]:
    for name, schema in sorted(model.model_json_schema()["properties"].items()):
        if schema.get("x-group") != group:
            continue
        default = "" if schema.get("default") is None else literal(schema["default"])
        yield literal(name), ", ".join(map(_values, _shapes(schema))), default, schema["description"]


def _shapes(schema: Schema) -> list[Schema]:
    return [each for each in schema.get("anyOf", [schema]) if each.get("type") != "null"]


def _values(shape: Schema) -> str:
    if choices := [shape["const"]] if "const" in shape else shape.get("enum"):
        return literals(choices)
    if shape["type"] == "array":
        return f"a list of {_values(shape['items'])}"
    if "minimum" in shape:
        return f"{shape['minimum']:,} " + (f"to {shape['maximum']:,}" if "maximum" in shape else "or more")
    return _TYPES.get(shape["type"]) or shape["type"]


def _results(model: type[BaseModel], shown: set[str]) -> Iterator[Row]:
    """The fields of a result. Under each come those of the objects that it holds, unless they are `shown`."""
    whole = model.model_json_schema()
    for name, schema in whole["properties"].items():
        [shape, *_] = _shapes(schema)
        yield literal(name), _meaning(schema)
        for step, inner in (
            ("", shape),
            ("[]", shape.get("items")),
            (".*", shape.get("additionalProperties")),
        ):
            if isinstance(inner, dict) and "$ref" in inner and inner["$ref"] not in shown:
                shown.add(inner["$ref"])
                fields = whole["$defs"][inner["$ref"].split("/")[-1]]["properties"]
                yield from ((literal(f"{name}{step}.{each}"), _meaning(fields[each])) for each in fields)


def _meaning(schema: Schema) -> str:
    return schema.get("description") or literals(schema.get("enum", []))
