"""`gamutfusion convert`."""

from pathlib import Path
from typing import Any

import click

from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion_service.cli.batch.folders import PICTURES
from gamutfusion_service.cli.batch.naming import plan_conversions
from gamutfusion_service.cli.batch.report import EXIT_CODES
from gamutfusion_service.cli.batch.runner import run_plan
from gamutfusion_service.cli.commands.flags import (
    FOLDER,
    INPUT_FILE,
    SectionedCommand,
    check_has_folder,
    json_flag,
    model_options,
    options_from,
    preset_flag,
)
from gamutfusion_service.cli.commands.targets import PROFILE_HELP, target_profile, with_preset
from gamutfusion_worker.kinds import fusion, mapping
from gamutfusion_worker.kinds.kind import JobInput, JobKind

_FIELDS = fusion.KIND.files
_SECTIONS = {
    "Ink": "ink_limit ink_saving greyscale k_only clean_yellow keep_pure_inks clean_white min_dot",
    "Press file": "bit_depth dither transparency dpi output_format tiff_compression jpeg_quality",
    "Reading": "source_profile page",
    "Checks": "scores metrics limits recommended distance_m",
    "Fusion": "preset effort method algorithms similarity",
    "Previews": "preview_size full_size proof_paper original_preview plates",
}


@model_options(mapping.KIND.options, fusion.KIND.options, sections=_SECTIONS)
@click.command(cls=SectionedCommand, epilog=EXIT_CODES)
@click.argument(
    "inputs", nargs=-1, required=True, metavar="FILE_OR_FOLDER...", type=click.Path(path_type=Path)
)
@click.option("--profile", metavar="NAME_OR_FILE", help=PROFILE_HELP)
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="PATH",
    help="The TIFF to write, or a folder for the TIFFs. Any further format is written beside its TIFF.",
)
@click.option(
    "--previews", type=FOLDER, help="A folder for the proofs and maps, which are otherwise not kept."
)
@preset_flag
@json_flag
@click.option(
    "--algorithm",
    type=click.Choice(ALGORITHMS),
    metavar="NAME",
    help=f"Map with this one alone, and do not fuse. One of: {', '.join(ALGORITHMS)}.",
)
@click.option(
    "--candidate",
    type=INPUT_FILE,
    multiple=True,
    help="A conversion of your own to fuse with ours, of the same size: CMYK, or RGB as it would print. "
    f"It may be given {_FIELDS['candidate'].max_count} times.",
)
@click.option("--source-profile-file", type=INPUT_FILE, help=_FIELDS["source_profile_file"].description)
def convert(
    inputs: tuple[Path, ...],
    profile: str | None,
    preset_file: Path | None,
    output: str,
    previews: Path | None,
    as_json: bool,
    candidate: tuple[Path, ...],
    source_profile_file: Path | None,
    **flags: Any,
) -> None:
    """Convert pictures for print, with no server.

    \b
      gamutfusion convert photo.jpg --profile fogra39 -o photo.tif
      gamutfusion convert photos/ --profile press.icc -o print/ --ink-limit 300

    A bad file does not stop the others, and no input is ever overwritten.
    """
    from gamutfusion_service.cli.commands.startup import start_up

    settings = start_up()
    kind = _kind(flags, candidate)
    check_has_folder(flags, previews)
    if candidate and (len(inputs) > 1 or inputs[0].is_dir()):
        raise click.UsageError("--candidate belongs to one picture, so convert that one alone.")
    given = {
        "candidate": candidate,
        "source_profile_file": (source_profile_file,) if source_profile_file else (),
    }
    files = {field: paths for field, paths in given.items() if paths}
    profile, defaults = with_preset(preset_file, kind, profile)
    options = options_from(kind.options, flags, defaults)
    job_input = JobInput(files, options, target_profile(str(profile), settings), settings.max_pixels)
    plan = plan_conversions(inputs, output, previews, PICTURES)
    raise click.exceptions.Exit(run_plan(kind, plan, job_input, profile=profile, as_json=as_json))


def _kind(flags: dict[str, Any], candidates: tuple[Path, ...]) -> JobKind:
    kind: JobKind = mapping.KIND if flags["algorithm"] else fusion.KIND
    for name, value in (flags | {"candidate": candidates or None}).items():
        if value is not None and name not in (*kind.options.model_fields, *kind.files):
            raise click.UsageError(
                f"--{name.replace('_', '-')} is for fusion, so it cannot go with --algorithm."
            )
    if len(candidates) > _FIELDS["candidate"].max_count:
        raise click.UsageError(f"--candidate takes at most {_FIELDS['candidate'].max_count} files.")
    return kind
