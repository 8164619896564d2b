"""Tell a person or a script how each file fared."""

import json
from collections import Counter
from collections.abc import Sequence
from typing import Any

import click
from pydantic import BaseModel

from gamutfusion.base.options import Options
from gamutfusion.base.result import Result
from gamutfusion.errors import printable
from gamutfusion_service.cli.batch.tasks import JobResult

EXIT_CODES = (
    "Exit codes: 0 no file failed, 1 a file broke a limit or has a severe finding, 2 an error, "
    "130 interrupted."
)
ORDER_EXIT_CODES = (
    f"{EXIT_CODES} With --preset-file, --trim-size or --bleed, they go by the worst outcome: "
    "0 ready, 1 rejected, 3 needs approval."
)


def exit_code(jobs: Sequence[JobResult], *, by_outcome: bool) -> int:
    """A script that names no product has always had 0 for a warning, and keeps that."""
    if any(each.status == "failed" for each in jobs):
        return 2
    if any(each.verdict == "fail" for each in jobs):
        return 1
    return (
        3
        if by_outcome and any((each.result or {}).get("outcome") == "needs_approval" for each in jobs)
        else 0
    )


def print_result(job: JobResult, *, figures: bool) -> None:
    """Print one job's figures to standard output, and whatever needs attention to standard error."""
    remarks = [("Warning", notice.detail) for notice in job.warnings]
    if job.error:
        remarks.append(("Skipped" if job.status == "skipped" else "Error", job.error.detail))
    if job.result:
        remarks += [("Failed", broken["detail"]) for broken in job.result.get("broken_limits", ())]
        if figures:
            made = "".join(
                f" -> {job.artifacts[name]}" for name in ("print.tif", "print.pdf") if name in job.artifacts
            )
            click.echo(printable(f"{job.picture}{made}: {_figures(job.result)}"))
            for each in job.result.get("findings", ()):
                click.echo(
                    printable(f"  page {each['page']}: {each['severity']}: {each['code']}: {each['detail']}")
                )
    for label, detail in remarks:
        click.echo(printable(f"{label}: {job.picture}: {detail}"), err=True)


def _has_defects(result: dict[str, Any] | None) -> bool:
    return bool(result and result.get("defects") and result["defects"]["count"])


def _figures(result: dict[str, Any]) -> str:
    word = "DEFECTS FOUND" if _has_defects(result) and result["verdict"] != "fail" else result["verdict"]
    figures = [word.upper()] if word else []
    figures += [f"{name} {score:.4g}" for name, score in result.get("scores", {}).items()]
    figures += [result["outcome"].replace("_", " ")] if "findings" in result else []
    if "pdfx" in result:
        figures.append({"x4": "PDF/X-4", "x1a": "PDF/X-1a", None: "not PDF/X"}[result["pdf_standard"]])
    if (ink := result["ink"]["max"] if result.get("ink") else result.get("total_ink")) is not None:
        figures.append(f"total ink up to {ink:.0f}%")
    if saved := (result.get("ink") or {}).get("saved"):
        figures.append(f"{saved['percent']:.0f}% of the ink saved")
    if result.get("shift"):
        count = result["defects"]["count"]
        defects = f"{count or 'No'} local defect{'' if count == 1 else 's'}."
        return f"{', '.join(figures)}. {result['shift']['summary']} {defects}"
    return ", ".join(figures)


def print_totals(jobs: Sequence[JobResult]) -> None:
    counts = Counter(
        "broken" if each.verdict == "fail" else "defective" if _has_defects(each.result) else each.status
        for each in jobs
    )
    words = {
        "succeeded": "done",
        "defective": "with defects",
        "broken": "outside the limits",
        "failed": "in error",
        "skipped": "skipped",
    }
    click.echo(", ".join(f"{counts[name]} {word}" for name, word in words.items() if counts[name]) + ".")


def print_json(jobs: Sequence[JobResult], options: Options) -> None:
    listed = [
        {
            "file": each.picture,
            "status": each.status,
            "inputs": each.files,
            "result": each.result,
            "artifacts": each.artifacts,
            "warnings": [notice.model_dump() for notice in each.warnings],
            "error": each.error.model_dump() if each.error else None,
        }
        for each in jobs
    ]
    click.echo(
        json.dumps({"jobs": listed, "options": options.model_dump(mode="json")}, indent=2, default=str)
    )


def print_report(result: Result[BaseModel], text: str, *, as_json: bool) -> None:
    """Print the result of a command that does one job, as `text` or as JSON."""
    warnings = [notice.model_dump() for notice in result.notices]
    whole = {"result": result.report.model_dump(mode="json"), "warnings": warnings}
    click.echo(json.dumps(whole, indent=2) if as_json else text)
    for notice in result.notices:
        click.echo(printable(f"Warning: {notice.detail}"), err=True)
