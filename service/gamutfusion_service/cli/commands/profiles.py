"""`gamutfusion profiles`."""

import json
from typing import Any

import click

from gamutfusion.errors import printable
from gamutfusion_service.cli.commands.flags import json_flag


@click.command()
@click.argument("profile", required=False, metavar="[NAME_OR_FILE]")
@json_flag
def profiles(profile: str | None, as_json: bool) -> None:
    """List the printer profiles, or describe one.

    The list has the built-in profiles, those in GAMUTFUSION_PROFILE_DIR, and those that were uploaded to a
    service without keys in GAMUTFUSION_DATA_DIR. An ICC file that cannot be a target is an error.
    """
    from gamutfusion.press.profile import describe_profile
    from gamutfusion_service.cli.commands.startup import start_up
    from gamutfusion_service.cli.commands.targets import catalogue, is_file_name, target_profile

    settings = start_up()
    if profile is None:
        listed = [each.model_dump(mode="json") for each in catalogue(settings).all()]
        click.echo(json.dumps({"profiles": listed}, indent=2) if as_json else _listing(listed))
        return
    if is_file_name(profile):
        found = describe_profile(target_profile(profile, settings)).model_dump(mode="json")
    else:
        found = catalogue(settings).describe(profile).model_dump(mode="json")
    click.echo(json.dumps(found, indent=2) if as_json else _description(found))


def _ink(profile: dict[str, Any]) -> str:
    return "none" if profile["ink_limit"] is None else f"{profile['ink_limit']:g}%"


def _listing(listed: list[dict[str, Any]]) -> str:
    rows = [
        (
            each["id"],
            each["origin"],
            each["colour_space"].upper(),
            _ink(each),
            each["summary"] or each["description"],
        )
        for each in listed
    ]
    return _columns([("NAME", "ORIGIN", "SPACE", "INK", "FOR"), *rows])


def _description(profile: dict[str, Any]) -> str:
    facts = {
        "Name": profile.get("id"),
        "Origin": profile.get("origin"),
        "For": profile.get("summary"),
        "Description": profile["description"],
        "Colour space": profile["colour_space"].upper(),
        "Ink limit": _ink(profile),
        "ICC version": profile["icc_version"],
        "SHA-256": profile["sha256"],
    }
    return _columns([(name, value) for name, value in facts.items() if value])


def _columns(rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join(map(printable, lines))
