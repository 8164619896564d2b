"""`gamutfusion assess`."""

from pathlib import Path
from typing import Any

import click

from gamutfusion_service.cli.batch.pairing import plan_assessments
from gamutfusion_service.cli.batch.report import EXIT_CODES
from gamutfusion_service.cli.batch.runner import run_plan
from gamutfusion_service.cli.batch.tasks import Plan, Task
from gamutfusion_service.cli.commands.flags import (
    FOLDER,
    INPUT_FILE,
    SectionedCommand,
    json_flag,
    model_options,
    options_from,
)
from gamutfusion_service.cli.commands.targets import PROFILE_HELP, target_profile
from gamutfusion_worker.kinds.assessment import KIND
from gamutfusion_worker.kinds.kind import JobInput

_FILE_OR_FOLDER = click.Path(exists=True, path_type=Path)
_SECTIONS = {
    "Checks": "metrics limits recommended align diagnose defect_delta_e defect_area",
    "Reading": "source_profile test_profile page",
    "Viewing": "distance_m dpi simulate weighting",
    "Previews": "maps preview_size full_size",
}


@model_options(KIND.options, sections=_SECTIONS)
@click.command(cls=SectionedCommand, epilog=EXIT_CODES)
@click.argument("reference", type=_FILE_OR_FOLDER)
@click.argument("test", type=_FILE_OR_FOLDER)
@click.option("--profile", metavar="NAME_OR_FILE", help=PROFILE_HELP)
@click.option("--previews", type=FOLDER, help="A folder for the maps, which are otherwise not made.")
@json_flag
@click.option("--gaze", type=INPUT_FILE, help=KIND.files["gaze"].description)
@click.option("--weight-map", type=INPUT_FILE, help=KIND.files["weight_map"].description)
def assess(
    reference: Path, test: Path, profile: str | None, previews: Path | None, as_json: bool, **flags: Any
) -> None:
    """Score reproductions against their originals, with no server.

    \b
      gamutfusion assess photo.jpg photo.tif --metrics icid,delta_e2000
      gamutfusion assess photos/ print/ --limits '{"delta_e2000": {"max": 3}}'
      gamutfusion assess photo.png scan.png --recommended copy --align
      gamutfusion assess design.pdf print.pdf --page 2 --recommended conversion

    Two folders are paired by name. A picture without a partner is an error.
    """
    from gamutfusion_service.cli.commands.startup import start_up

    settings = start_up()
    files = {field: [path] for field in ("gaze", "weight_map") if (path := flags.pop(field))}
    if flags["maps"] and not previews:
        raise click.UsageError("--maps needs a folder: add --previews.")
    if "gaze" in files and reference.is_dir():
        raise click.UsageError("--gaze belongs to one picture, so assess that one alone.")
    options = options_from(KIND.options, flags if previews else flags | {"maps": []})
    job_input = JobInput(
        files,
        options,
        target_profile(profile, settings) if profile else None,
        settings.max_pixels,
        settings.pdf_limits,
    )
    plan = _plan(reference, test, previews)
    raise click.exceptions.Exit(run_plan(KIND, plan, job_input, profile=profile, as_json=as_json))


def _plan(reference: Path, test: Path, previews: Path | None) -> Plan:
    if reference.is_dir() != test.is_dir():
        raise click.UsageError("Give two files, or two folders.")
    if not reference.is_dir():
        return [Task(test, {"reference": [reference], "test": [test]}, previews=previews)]
    if reference.samefile(test):
        raise click.UsageError("The two folders are the same, so each picture would be compared with itself.")
    return plan_assessments(reference, test, previews)
