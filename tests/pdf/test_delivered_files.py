"""Every file that we deliver for the shared documents, held to two programs that are not ours."""

import json
import subprocess

import pytest

from gamutfusion import PdfOptions, convert_pdf
from gamutfusion.press.press import load_press
from tests.support.outside import program, recent_ghostscript, shared

pytestmark = pytest.mark.slow

FOLDERS = ["data/pdf", *(f"data/failing/pdf/{kind}" for kind in ("ink", "orders", "field", "format"))]
# PDF/A's own clauses and tests: its metadata, its kind of output intent, and its ban on interpolation.
PDFA_ALONE = {"6.6.4", "6.6.2.3.1", "6.2.4.3-3", "6.2.4.3-4", "6.2.10-2", "6.2.8-3"}


@pytest.fixture(scope="module")
def delivered(tmp_path_factory):
    """The report of each conversion, by the path of its file."""
    folder, press = tmp_path_factory.mktemp("delivered"), load_press("fogra39")
    options, reports = PdfOptions(preset="consistent", previews=False), {}
    for source in (each for name in FOLDERS for each in sorted(shared(name).glob("*.pdf"))):
        path = folder / f"{source.parent.name}-{source.name}"
        reports[path] = convert_pdf(source, path, profile=press, options=options).report
    assert len(reports) >= 135
    return reports


def complaints_of_ghostscript(path):
    """All that it says beside its greeting and its count of the pages."""
    command = [recent_ghostscript(), "-sDEVICE=bitcmyk", "-r18", "-o", "/dev/null", path]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True)
    usual = ("GPL Ghostscript", "Copyright", "This software is", "see the file", "Processing pages", "Page ")
    # A font that the customer left out is a finding of ours, and no repair.
    lines = done.stdout.decode(errors="replace").splitlines()
    return [line for line in lines if line.strip() and not line.startswith((*usual, "Loading font"))]


def broken_rules(paths):
    """By each file's path, the rules of PDF/A-2b that it breaks and that PDF/X-4 has too."""
    command = [program("verapdf"), "--flavour", "2b", "--format", "json", *paths]
    jobs = json.loads(subprocess.run(command, capture_output=True).stdout)["report"]["jobs"]
    assert len(jobs) == len(paths)
    return {
        job["itemDetails"]["name"]: [
            test
            for rule in job["validationResult"][0]["details"]["ruleSummaries"]
            if (test := f"{rule['clause']}-{rule['testNumber']}") not in PDFA_ALONE
            and rule["clause"] not in PDFA_ALONE
        ]
        for job in jobs
    }


def test_ghostscript_repairs_and_skips_nothing(delivered):
    assert {path.name: said for path in delivered if (said := complaints_of_ghostscript(path))} == {}
    assert complaints_of_ghostscript(shared("data/failing/pdf/format/flate_without_checksum.pdf"))


def test_verapdf_finds_nothing_in_a_file_that_claims_pdfx(delivered):
    broken = broken_rules(list(delivered))
    claiming = [path for path, report in delivered.items() if report.pdfx]
    assert {path.name: broken[str(path)] for path in claiming if broken[str(path)]} == {}
    assert len(claiming) >= 0.8 * len(delivered)
    # It agrees wherever we withhold the claim for a font's glyphs or widths.
    for path, report in delivered.items():
        if {each.code for each in report.findings} & {"glyph_missing", "font_faulty"}:
            assert any(rule.startswith("6.2.11") for rule in broken[str(path)]), path.name
