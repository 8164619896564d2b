"""`gamutfusion colours`."""

from pathlib import Path
from typing import Any

import click

import gamutfusion
from gamutfusion.conversion.options import ColourOptions
from gamutfusion.conversion.report import PrintedColour
from gamutfusion_service.cli.batch.report import print_report
from gamutfusion_service.cli.commands.flags import (
    INPUT_FILE,
    SectionedCommand,
    json_flag,
    model_options,
    options_from,
)
from gamutfusion_service.cli.commands.targets import PROFILE_HELP, target_profile
from gamutfusion_worker.kinds.colours import KIND


@model_options(ColourOptions, sections={"Ink": "ink_limit ink_saving greyscale k_only clean_yellow"})
@click.command(cls=SectionedCommand)
@click.argument("codes", nargs=-1, required=True, metavar="HEX...")
@click.option("--profile", required=True, metavar="NAME_OR_FILE", help=PROFILE_HELP)
@json_flag
@click.option("--source-profile-file", type=INPUT_FILE, help=KIND.files["source_profile_file"].description)
def colours(
    codes: tuple[str, ...], profile: str, as_json: bool, source_profile_file: Path | None, **flags: Any
) -> None:
    """Tell how single colours will print, with no server.

    \b
      gamutfusion colours e4002b '#0033a0' --profile fogra39

    Each line has the colour, its inks in percent, how it will look, and the difference in ΔE00.
    """
    from gamutfusion_service.cli.commands.startup import start_up

    target, options = target_profile(profile, start_up()), options_from(ColourOptions, flags)
    result = gamutfusion.map_colours(codes, target, options, source_profile=source_profile_file)
    print_report(result, "\n".join(map(_line, result.report.colours)), as_json=as_json)


def _line(each: PrintedColour) -> str:
    inks = "".join(f"{ink:6.1f}" for ink in each.inks)
    remark = "" if each.in_gamut else "  out of gamut"
    return f"{each.colour:7} {inks}  {each.printed}  ΔE00 {each.delta_e2000:4.1f}{remark}"
