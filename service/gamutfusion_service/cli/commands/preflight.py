"""`gamutfusion preflight`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from gamutfusion_service.cli.batch.folders import DOCUMENTS, ORDERS, FileKind, files_in
from gamutfusion_service.cli.batch.naming import plan_conversions
from gamutfusion_service.cli.batch.report import ORDER_EXIT_CODES
from gamutfusion_service.cli.batch.runner import run_plan
from gamutfusion_service.cli.batch.tasks import Plan, Task
from gamutfusion_service.cli.commands.flags import (
    FOLDER,
    SectionedCommand,
    check_has_folder,
    json_flag,
    model_options,
    options_from,
    preset_flag,
)
from gamutfusion_service.cli.commands.targets import PROFILE_HELP, target_profile, with_preset
from gamutfusion_worker.kinds.kind import JobInput
from gamutfusion_worker.kinds.preflight import KIND

PRODUCT = "trim_size bleed spine_bleed safe_margin gutter min_pages max_pages page_multiple distance_m"
THRESHOLDS = (
    "report fail_on severities min_resolution min_type_size min_line_width min_bleed max_gamut_distance"
)


@model_options(
    KIND.options, sections={"Product": PRODUCT, "Thresholds": f"{THRESHOLDS} ink_limit rich_black_size"}
)
@click.command(cls=SectionedCommand, epilog=ORDER_EXIT_CODES)
@click.argument(
    "inputs", nargs=-1, required=True, metavar="FILE_OR_FOLDER...", type=click.Path(path_type=Path)
)
@click.option("--profile", metavar="NAME_OR_FILE", help=PROFILE_HELP)
@click.option(
    "--previews", type=FOLDER, help="A folder for pictures of the pages, which are otherwise not made."
)
@preset_flag
@json_flag
def preflight(
    inputs: tuple[Path, ...],
    profile: str | None,
    preset_file: Path | None,
    previews: Path | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Check PDFs for print, with no server. Nothing is changed.

    \b
      gamutfusion preflight flyer.pdf
      gamutfusion preflight orders/ --profile fogra39 --min-resolution 200 --json
    """
    from gamutfusion_service.cli.commands.startup import start_up

    settings = start_up()
    check_has_folder(flags, previews)
    profile, defaults = with_preset(preset_file, KIND, profile)
    target = target_profile(profile, settings) if profile else None
    options = options_from(KIND.options, flags | {"original_preview": previews is not None}, defaults)
    if flags["report"] and not previews:
        raise click.UsageError("--report needs a folder: add --previews.")
    job_input = JobInput({}, options, target, settings.max_pixels, settings.pdf_limits)
    plan = _plan(inputs, previews, ORDERS if options.trim_size else DOCUMENTS)
    is_order = bool(preset_file or options.trim_size or options.bleed is not None)
    raise click.exceptions.Exit(
        run_plan(KIND, plan, job_input, profile=profile, as_json=as_json, by_outcome=is_order)
    )


def _plan(inputs: tuple[Path, ...], previews: Path | None, kind: FileKind) -> Plan:
    if previews:
        # Each PDF gets the folder that a conversion would give its proofs.
        conversions = plan_conversions(inputs, f"{previews}/", previews, kind)
        return [replace(each, output=None) if isinstance(each, Task) else each for each in conversions]
    plan: Plan = []
    for given in inputs:
        documents, others = files_in(given, kind) if given.is_dir() else ([given], [])
        plan += [*others, *(Task(each, {"document": [each]}) for each in documents)]
    return plan
