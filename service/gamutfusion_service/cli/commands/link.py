"""`gamutfusion link`."""

from pathlib import Path
from typing import Any

import click

import gamutfusion
from gamutfusion.conversion.checks import check_spares_inputs
from gamutfusion.errors import InputError, printable
from gamutfusion_service.cli.batch.folders import files_in
from gamutfusion_service.cli.batch.progress import progress_bar
from gamutfusion_service.cli.batch.report import print_report, print_result
from gamutfusion_service.cli.commands.flags import (
    INPUT_FILE,
    SectionedCommand,
    json_flag,
    model_options,
    options_from,
)
from gamutfusion_service.cli.commands.targets import PROFILE_HELP, target_profile
from gamutfusion_worker.kinds.link import KIND


@model_options(KIND.options, sections={"Ink": "ink_limit ink_saving greyscale clean_yellow keep_pure_inks"})
@click.command(cls=SectionedCommand)
@click.argument(
    "samples", nargs=-1, metavar="[FILE_OR_FOLDER]...", type=click.Path(exists=True, path_type=Path)
)
@click.option("--profile", required=True, metavar="NAME_OR_FILE", help=PROFILE_HELP)
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The link to write.",
)
@json_flag
@click.option("--source-profile-file", type=INPUT_FILE, help=KIND.files["source_profile_file"].description)
def link(
    samples: tuple[Path, ...],
    profile: str,
    output: Path,
    as_json: bool,
    source_profile_file: Path | None,
    **flags: Any,
) -> None:
    """Write our colour map as an ICC device link, for a RIP to apply.

    \b
      gamutfusion link --profile fogra39 -o srgb-to-coated.icc
      gamutfusion link book/ --profile press.icc -o book.icc --ink-saving 0.5

    If sample pictures are given, the link is fitted to them.
    """
    from gamutfusion_service.cli.commands.startup import start_up

    settings = start_up()
    check_spares_inputs([output], [profile])
    with progress_bar(output, 0, 1) as progress:
        result = gamutfusion.make_device_link(
            output,
            profile=target_profile(profile, settings),
            options=options_from(KIND.options, flags),
            source_profile=source_profile_file,
            images=[picture for sample in samples for picture in _pictures(sample)],
            max_pixels=settings.max_pixels,
            progress=progress,
        )
    report = result.report
    ink = "" if report.max_ink is None else f", total ink up to {report.max_ink:.0f}%"
    line = printable(f"{output}: {report.source_name} to {report.target_space.upper()}{ink}")
    print_report(result, line, as_json=as_json)


def _pictures(sample: Path) -> list[Path]:
    pictures, left_out = files_in(sample) if sample.is_dir() else ([sample], [])
    for each in left_out:
        print_result(each, figures=False)
    if not pictures:
        raise InputError("no_pictures", f"No pictures were found in {sample}.")
    return pictures
