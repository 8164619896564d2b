"""From a document's findings to its verdict and its outcome."""

from collections.abc import Sequence
from typing import Any

from gamutfusion.pdf.checking.on_plates import PageResult
from gamutfusion.pdf.findings import MENDINGS, Findings
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.report import Finding


def counts(finding: Finding) -> bool:
    """A fault that was mended is gone. The mending itself may still be something to approve."""
    return not finding.fixed or finding.code in MENDINGS


def judged(findings: Findings, options: DocumentOptions, pages: Sequence[PageResult]) -> dict[str, Any]:
    """The fields of a report that follow from the findings."""
    # In a conversion this is an error only on request, so that no older client's verdict turns.
    lenient = {"low_resolution": "warning"} if options.min_resolution is None else {}
    found = findings.listed(lenient | dict(options.severities), [each.geometry.box for each in pages])
    for each in found:
        each.fix = each.fix or pages[each.page - 1].fixes.get(each.code)
    severities = {each.severity for each in found if counts(each)}
    outcome = (
        "rejected" if "error" in severities else "needs_approval" if "warning" in severities else "ready"
    )
    verdict = "pass" if severities.isdisjoint(("error", options.fail_on)) else "fail"
    return {"verdict": verdict, "outcome": outcome, "findings": found, "pages": len(pages)}
