"""`gamutfusion pdf`."""

from pathlib import Path
from typing import Any

import click

from gamutfusion_service.cli.batch.folders import DOCUMENTS, ORDERS
from gamutfusion_service.cli.batch.naming import plan_conversions
from gamutfusion_service.cli.batch.report import ORDER_EXIT_CODES
from gamutfusion_service.cli.batch.runner import run_plan
from gamutfusion_service.cli.commands.flags import (
    FOLDER,
    SectionedCommand,
    check_has_folder,
    json_flag,
    model_options,
    options_from,
    preset_flag,
)
from gamutfusion_service.cli.commands.preflight import PRODUCT, THRESHOLDS
from gamutfusion_service.cli.commands.targets import PROFILE_HELP, target_profile, with_preset
from gamutfusion_worker.kinds.kind import JobInput
from gamutfusion_worker.kinds.pdf import KIND

_SECTIONS = {
    "Product": f"{PRODUCT} fit add_bleed",
    "Checks": THRESHOLDS,
    "Ink": "preset ink_limit ink_saving clean_yellow greyscale spots keep_spots technical_spots",
    "Output": "pdf_standard flatten flatten_resolution image_compression jpeg_quality max_resolution",
    "Black": "rich_black_areas overprint_black clean_black_type rich_black_size",
}


@model_options(KIND.options, sections=_SECTIONS)
@click.command(cls=SectionedCommand, epilog=ORDER_EXIT_CODES)
@click.argument(
    "inputs", nargs=-1, required=True, metavar="FILE_OR_FOLDER...", type=click.Path(path_type=Path)
)
@click.option("--profile", metavar="NAME_OR_FILE", help=PROFILE_HELP)
@click.option(
    "-o", "--output", required=True, metavar="PATH", help="The PDF to write, or a folder for the PDFs."
)
@click.option("--previews", type=FOLDER, help="A folder for the pages' proofs, which are otherwise not made.")
@preset_flag
@json_flag
def pdf(
    inputs: tuple[Path, ...],
    profile: str | None,
    preset_file: Path | None,
    output: str,
    previews: Path | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Make PDFs or pictures ready for the press, with no server.

    \b
      gamutfusion pdf flyer.pdf --profile fogra39 -o print.pdf
      gamutfusion pdf photo.jpg --preset-file photo-print.json -o print.pdf
      gamutfusion pdf orders/ --profile press.icc -o print/ --previews proofs/

    A PDF with a finding of severity `error` is still written, and the exit code is 1. With --report,
    print.pdf has print.report.pdf beside it. A folder's pictures are taken too if there is a --trim-size.
    """
    from gamutfusion_service.cli.commands.startup import start_up

    settings = start_up()
    check_has_folder(flags, previews)
    profile, defaults = with_preset(preset_file, KIND, profile)
    options = options_from(KIND.options, flags | {"previews": previews is not None}, defaults)
    job_input = JobInput(
        {}, options, target_profile(str(profile), settings), settings.max_pixels, settings.pdf_limits
    )
    plan = plan_conversions(inputs, output, previews, ORDERS if options.trim_size else DOCUMENTS)
    is_order = bool(preset_file or options.trim_size or options.bleed is not None)
    raise click.exceptions.Exit(
        run_plan(KIND, plan, job_input, profile=profile, as_json=as_json, by_outcome=is_order)
    )
