"""Pages that take too much to draw, and jobs that are stopped while they draw."""

import signal

import pytest

from gamutfusion import PdfLimits, PdfOptions, convert_pdf, preflight_pdf
from tests.pdf.making import codes_of, plates
from tests.support.processes import GAMUTFUSION, environment, started, still_running, until

PLAIN = "0 1 0 0 k 0 0 100 100 re f"
# Each of these washes is drawn by itself, and blended with the page.
HEAVY = (
    f"/M gs {'.01 0 0 0 k 0 0 3000 3000 re f ' * 2000}",
    "/ExtGState<</M<</BM/Multiply>>>>",
    "/MediaBox[0 0 3000 3000]",
)


def converted(maker, **limits):
    options, path = PdfOptions(preview_size=64), maker.folder / "out.pdf"
    return convert_pdf(
        maker.saved(),
        path,
        profile="fogra39",
        options=options,
        folder=maker.folder,
        limits=PdfLimits(**limits),
    )


def test_the_file_is_delivered_and_the_pages_that_were_not_checked_are_named(maker):
    result = converted(maker.page(*HEAVY).page(PLAIN).page(*HEAVY).page(*HEAVY), page_seconds=0.3)
    assert [each.detail.split(" could")[0] for each in result.notices] == ["Pages 1, 3 to 4"]
    assert [each.max_ink for each in result.report.page_facts] == [None, 100, None, None]
    assert {each.name for each in maker.folder.iterdir()} == {"in.pdf", "out.pdf", "proof_2.png"}
    assert plates(maker.folder / "out.pdf", 2)["Magenta"].min() == 100


@pytest.mark.parametrize(
    "limits, cause",
    [({"drawing_seconds": 0.3}, "pages before it"), ({"drawing_bytes": 1 << 20}, "too much memory")],
)
@pytest.mark.slow
def test_each_limit_names_itself(limits, cause, maker):
    findings = converted(maker.page(*HEAVY).page(*HEAVY), **limits).report.findings
    assert cause in next(
        each.detail for each in findings if (each.code, each.page) == ("page_not_checked", 2)
    )


def test_a_preflight_of_a_page_that_is_not_drawn_still_holds_each_object_to_the_limit(maker):
    result = preflight_pdf(maker.page("1 1 1 1 k 0 0 50 50 re f").saved(), limits=PdfLimits(page_seconds=0))
    assert codes_of(result) >= {"page_not_checked", "total_ink"}


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGKILL])
def test_a_stopped_command_leaves_no_file_and_no_process(number, maker):
    (folder := maker.folder / "out").mkdir()
    command = [GAMUTFUSION, "pdf", maker.page(*HEAVY).saved(), "--profile", "fogra39", "-o", folder / "a.pdf"]
    with started(command, maker.folder / "log", environment()) as job:
        until(lambda: len(list(folder.glob("*/*/*.pdf"))) > 1)
        family = job.family()
        assert job.stop(number) in (128 + number, -signal.SIGKILL) and len(family) == 2
    until(lambda: not still_running(family), 10)
    # Only an empty folder stays if the command had no chance to tidy up.
    assert [each.is_dir() for each in folder.rglob("*")] == [True] * (number == signal.SIGKILL)
