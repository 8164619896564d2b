"""Command-line options made from option models. The models, not click, check ranges and fill defaults."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import click

from gamutfusion.base.options import Options
from gamutfusion_worker.kinds.validation import parse_options, read_object

Model = TypeVar("Model", bound=Options)

INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)

json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON, for a script to read.")
preset_flag = click.option(
    "--preset-file",
    type=INPUT_FILE,
    help="A preset's JSON file, with a profile and options. Flags replace those.",
)

_TYPES = {"integer": click.INT, "number": click.FLOAT, "string": click.STRING}
# More choices than fit beside the option's name go into its help.
_MAX_CHOICE_LETTERS = 16
_LAST_SECTION = "Fine tuning"


class SectionedCommand(click.Command):
    """A command whose help lists the options under headings. Those that it declares itself come first."""

    sections: Mapping[str, list[click.Parameter]] = {}

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        placed = [option for options in self.sections.values() for option in options]
        own = [option for option in self.get_params(ctx) if option not in placed]
        for title, options in {"Options": own, **self.sections}.items():
            records = [option.get_help_record(ctx) for option in options if isinstance(option, click.Option)]
            with formatter.section(title):
                formatter.write_dl([record for record in records if record], col_max=28)


def model_options(
    *models: type[Options], sections: Mapping[str, str]
) -> Callable[[SectionedCommand], SectionedCommand]:
    """Give a command an option for each field of these models that it does not declare itself.

    `sections` gives, for each heading of the help, the names of its fields. The others come last.
    """

    def add(command: SectionedCommand) -> SectionedCommand:
        fields: dict[str, Any] = {}
        for model in models:
            fields |= model.model_json_schema()["properties"]
        declared = {parameter.name for parameter in command.params}
        options = {name: _option(name, fields[name]) for name in sorted(fields.keys() - declared)}
        command.params += options.values()
        command.sections = {
            title: [options.pop(name) for name in names.split()] for title, names in sections.items()
        } | {_LAST_SECTION: list(options.values())}
        return command

    return add


def options_from(
    model: type[Model], flags: Mapping[str, Any], defaults: Mapping[str, Any] | None = None
) -> Model:
    given = {name: value for name, value in flags.items() if value is not None}
    return parse_options(model, json.dumps(given), defaults)


def check_has_folder(flags: Mapping[str, Any], previews: Path | None) -> None:
    for name in ("original_preview", "plates"):
        if flags.get(name) and not previews:
            raise click.UsageError(f"--{name.replace('_', '-')} needs a folder: add --previews.")


def _option(name: str, schema: dict[str, Any]) -> click.Parameter:
    flag, text = name.replace("_", "-"), schema.get("description", "")
    shapes = [each for each in schema.get("anyOf", [schema]) if each.get("type") != "null"]
    kind = shapes[0]["type"]
    choices = [choice for shape in shapes for choice in _choices(shape.get("items", shape))]
    named = ", ".join(map(str, choices))
    # Only what is on by default needs a way to turn it off.
    declaration = f"--{flag}/--no-{flag}" if schema.get("default") is True else f"--{flag}"
    settings: dict[str, Any]
    if kind == "boolean":
        settings = {"is_flag": True, "default": None}
    elif kind == "array":
        settings = {"metavar": "LIST", "callback": _split}
        text = f"{text} Separate with commas{': ' * bool(named)}{named}."
    elif kind == "object":
        settings = {"metavar": "JSON", "callback": _parsed}
    elif len(named) > _MAX_CHOICE_LETTERS:
        settings, text = {"metavar": "NAME", "type": click.Choice(choices)}, f"{text} One of: {named}."
    else:
        settings = {"type": click.Choice(choices) if choices else _TYPES[kind]}
    return click.Option([declaration], help=text + _range_and_default(shapes[0], schema), **settings)


def _choices(shape: dict[str, Any]) -> list[Any]:
    return [shape["const"]] if "const" in shape else shape.get("enum", [])


def _range_and_default(shape: dict[str, Any], schema: dict[str, Any]) -> str:
    notes = [f"{shape['minimum']} to {shape['maximum']}"] if shape.keys() >= {"minimum", "maximum"} else []
    match schema.get("default"):
        case None | False | []:
            pass
        case dict(items) if not items:
            pass
        case True:
            notes.append("default: on")
        case list(names):
            notes.append(f"default: {', '.join(names)}")
        case value:
            notes.append(f"default: {value}")
    return f" [{'; '.join(notes)}]" if notes else ""


def _parsed(context: click.Context, option: click.Parameter, text: str | None) -> Any:
    try:
        return None if text is None else read_object(text, "It")
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


def _split(context: click.Context, option: click.Parameter, text: str | None) -> list[str] | None:
    return None if text is None else [item.strip() for item in text.split(",")]
