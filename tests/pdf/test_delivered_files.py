"""Every file that we deliver for the shared documents, held to two programs that are not ours."""

import json
import subprocess

import pytest

from gamutfusion import PdfOptions, convert_pdf
from gamutfusion.press.press import load_press
from tests.pdf.making import plates, words_of
from tests.pdf.test_fuzz import ROUNDS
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


def broken_rules(paths, flavour="2b"):
    """By each file's path, the rules of PDF/A that it breaks, but for those that PDF/X-4 lacks."""
    command = [program("verapdf"), "--flavour", flavour, "--format", "json", *paths]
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
    assert complaints_of_ghostscript(shared("data/failing/pdf/format/nested_form_uses_page_resources.pdf"))


def test_verapdf_finds_nothing_in_a_file_that_claims_pdfx(delivered):
    broken = broken_rules(list(delivered))
    claiming = [path for path, report in delivered.items() if report.pdfx]
    assert {path.name: broken[str(path)] for path in claiming if broken[str(path)]} == {}
    assert len(claiming) >= 0.8 * len(delivered)
    # It agrees wherever we withhold the claim for a font's glyphs or widths.
    for path, report in delivered.items():
        if {each.code for each in report.findings} & {"glyph_missing", "font_faulty"}:
            assert any(rule.startswith("6.2.11") for rule in broken[str(path)]), path.name


def test_as_pdfx1a_a_file_is_opaque_within_a_low_limit_and_has_its_words(tmp_path):
    options = PdfOptions(preset="consistent", previews=False, pdf_standard="x1a", ink_limit=240)
    names = ("data/pdf", "data/failing/pdf/ink", "data/failing/pdf/field")
    claiming = []
    # All the files take minutes, so only a long run has more than every third.
    sources = [each for name in names for each in sorted(shared(name).glob("*.pdf"))][
        :: 3 if ROUNDS == 1 else 1
    ]
    for source in sources:
        report = convert_pdf(
            source, path := tmp_path / source.name, profile="fogra39", options=options
        ).report
        assert sorted(words_of(path)) == sorted(words_of(source)), source.name
        assert not complaints_of_ghostscript(path), source.name
        # These have registration colour, which is on every plate.
        if source.stem not in ("inks-a", "marks_400_outside_bleed", "rgb_crop_marks"):
            assert sum(plates(path, 1, 50).values()).max() <= 241, source.name
        claiming += [path] * (report.pdf_standard == "x1a")
    assert len(claiming) >= len(sources) - 5
    # PDF/A-1 forbids transparency in its clause 6.4, and layers in 6.1.13.
    broken = broken_rules([*claiming, source := shared("data/failing/pdf/ink/glow.pdf")], "1b")
    against = {
        name for name, rules in broken.items() if any(each.startswith(("6.4", "6.1.13")) for each in rules)
    }
    assert against == {str(source)}
