"""What programs rely on beside HTTP: flags, settings and Python names. As a script, it prints them."""

import inspect
import json

import click

import gamutfusion
from gamutfusion_service.cli import main
from gamutfusion_worker.settings import Settings


def flags():
    def shape(parameter):
        choices = getattr(parameter.type, "choices", [])
        is_flag = getattr(parameter, "is_flag", False)
        return {"flag": is_flag, "many": parameter.multiple or parameter.nargs != 1, "enum": sorted(choices)}

    def describe(command):
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        options = [each for each in command.params if isinstance(each, click.Option)]
        return {
            "required": [each.opts[-1] for each in command.params if each.required],
            "arguments": {str(place): shape(each) for place, each in enumerate(arguments)},
            "options": {name: shape(each) for each in options for name in each.opts + each.secondary_opts},
        }

    return {name: describe(main.get_command(None, name)) for name in main.list_commands(None)}


def signature(public):
    """Each parameter's place, if it can be given by place, and its default, if that is a plain value."""
    parameters = inspect.signature(public).parameters.values()
    described = {}
    for place, each in enumerate(parameters):
        described[each.name] = {} if each.kind == each.KEYWORD_ONLY else {"place": place}
        if isinstance(each.default, int | float | str | None):
            described[each.name]["default"] = each.default
    return {
        "required": [each.name for each in parameters if each.default is each.empty],
        "parameters": described,
    }


def python_names():
    """By the module that defines each, since programs import them from there too."""
    publics = [getattr(gamutfusion, name) for name in gamutfusion.__all__]
    return {f"{public.__module__}:{public.__name__}": signature(public) for public in publics}


def settings():
    return {name: {} for name in Settings.model_fields}


if __name__ == "__main__":
    print(json.dumps({"flags": flags(), "settings": settings(), "python": python_names()}))
