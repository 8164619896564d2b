"""What a job says of a page from its plates: facts, total ink, the proof and the look."""

import numpy as np
import pytest

from gamutfusion import PreflightOptions, builtin_profile, preflight_pdf
from gamutfusion.pdf.plates import pdfium
from gamutfusion.pdf.writing.for_press import ForPress
from tests.pdf.making import SAMPLES, Converted, codes_of
from tests.pdf.scenes import separation
from tests.pdf.test_page_pictures import picture
from tests.support.pictures import delta_e, lab_of, printed

WHOLE, ICC = "0 0 100 100 re f", builtin_profile("fogra39")
INKS = f"/ExtGState<</O<</OP true/OPM 1>>>>/ColorSpace<</S{separation('Gold')}/All{separation('All')}>>"
BOXES = "/BleedBox[10 10 90 90]/TrimBox[20 20 80 80]"


def found(report, code):
    return [each for each in report.findings if each.code == code]


def test_the_facts_of_a_page_are_as_it_is_shown(maker):
    boxes = "/Rotate 90/TrimBox[10 20 82 56]/BleedBox[9 18 85 60]"
    maker.page("0 0 0 .5 k 10 20 36 36 re f /S cs .8 scn 64 20 18 36 re f", INKS, boxes)
    maker.page(f"0 0 0 1 k {WHOLE} 1 0 0 0 k 0 0 8 8 re f", entries=BOXES)
    first, second = maker.converted().report.page_facts
    assert (first.trim_mm, first.bleed_mm) == ([12.7, 25.4], [0.71, 1.06, 1.41, 0.35])
    assert first.inks == ["Cyan", "Magenta", "Yellow", "Black", "Gold"]
    assert [*first.coverage, first.max_ink] == pytest.approx([0, 0, 0, 25, 20, 80], abs=0.4)
    assert (first.is_colour, second.is_colour, second.max_ink) == (True, False, 100)


@pytest.mark.parametrize(
    "code, total",
    [
        ("1 1 0 0 k 20 20 40 40 re f /O gs 0 0 1 .5 k 40 40 40 40 re f", 350),
        ("1 1 1 0 k 20 20 40 40 re f /O gs /S cs .4 scn 40 40 40 40 re f", 340),
        ("1 1 0 0 k 20 20 40 40 re f 0 0 1 .5 k 40 40 40 40 re f", 200),
        ("1 1 1 1 k 30 30 30 30 re f 1 0 0 0 k 20 20 60 60 re f", 100),
        # Marks that only meet, between two pixels.
        ("/O gs 1 1 0 0 k 20 20 20.1 40 re f 0 0 1 1 k 40.1 20 20 40 re f", 200),
        ("1 1 1 1 k 40 40 .3 20 re f", 400),
        ("1 1 1 1 k 0 0 9 100 re f", 0),
        ("1 1 1 1 k 11 40 8 20 re f", 400),
        ("/All CS 1 SCN .5 w 0 20 m 17 20 l S", 0),
    ],
)
def test_total_ink_is_what_stays_on_the_product(code, total, maker):
    report = preflight_pdf(maker.page(code, INKS, BOXES).saved()).report
    assert report.page_facts[0].max_ink == pytest.approx(total, abs=1)
    assert [f"{total}%" in each.detail for each in found(report, "total_ink")] == [True] * (total > 320)
    if total in (340, 350):
        assert found(report, "total_ink")[0].box == pytest.approx((40, 40, 60, 60), abs=0.5)


@pytest.mark.parametrize("name", ["multiply_over_limit", "overprint_over_limit", "group_multiply"])
def test_a_conversion_over_the_limit_fails_with_ghostscripts_figure(name, tmp_path):
    made = Converted(SAMPLES / f"{name}.pdf", tmp_path, ink_limit=240, previews=False, flatten="never")
    assert made.report.verdict == "fail" and made.codes >= {"total_ink", "overlapping_ink"}
    assert made.report.page_facts[0].max_ink == pytest.approx(made.cmyk().sum(axis=2).max(), abs=2)


@pytest.mark.parametrize(
    "name, errors",
    [
        ("shading_background_400", ["total_ink"]),
        ("marks_400_outside_bleed", []),
        ("flattened_shadow_on_spot", []),
    ],
)
def test_a_preflight_goes_by_what_prints(name, errors):
    findings = preflight_pdf(SAMPLES / f"{name}.pdf").report.findings
    assert [each.code for each in findings if each.severity == "error"] == errors


def test_rounding_under_a_veil_is_no_excess(maker):
    code = f".6 .6 .6 .6 k {WHOLE} /H gs .55 .45 .4 1 k {WHOLE} .8 .7 .5 .4 k {WHOLE}"
    maker.page(code, "/ExtGState<</H<</ca .3>>>>")
    report = preflight_pdf(maker.saved(), options=PreflightOptions(ink_limit=240)).report
    assert report.verdict == "pass" and report.page_facts[0].max_ink == pytest.approx(240, abs=2.5)


def test_the_proof_is_the_plates_through_the_profile(maker):
    code = ".3 0 0 0 k 0 0 100 50 re f /O gs 0 0 .4 0 k 0 0 30 100 re f /S cs .5 scn 70 0 30 100 re f"
    maker.page(code, INKS).converted()
    proof = lab_of(picture(maker.folder, "proof_1").astype(np.uint8))[[25, 75, 25, 75], [15, 15, 85, 85]]
    inks = np.array([[0, 0, 40, 0], [30, 0, 40, 0], [0, 10, 50, 0], [30, 10, 50, 0]])
    # The yellows lie a little outside sRGB, and a spot ink on others is only estimated.
    assert (delta_e(proof, printed(inks / 100, ICC)) < [1.5, 1.5, 1.5, 5]).all()


def test_strips_leave_no_trace(maker, monkeypatch):
    def plate():
        preflight_pdf(
            SAMPLES / "glow.pdf", options=PreflightOptions(plates=True, preview_size=300), folder=maker.folder
        )
        return picture(maker.folder, "plate_1_2")

    whole = plate()
    monkeypatch.setattr(pdfium, "_STRIP_PIXELS", 7000)
    assert np.abs(plate() - whole).max() <= 2 and whole.std() > 5


@pytest.mark.parametrize("name", ["glow", "screen_blend", "gradient_veil", "multiply_over_limit"])
def test_transparency_that_prints_otherwise_is_found(name, tmp_path):
    made = Converted(SAMPLES / f"{name}.pdf", tmp_path, previews=False, flatten="never")
    assert "appearance_changed" in made.codes


@pytest.mark.parametrize(
    "name",
    [
        "near_black_type",
        "cmyk_rich_black_type",
        "grey_808080",
        "grey_photo_as_rgb",
        "black_fill_beside_picture",
    ],
)
@pytest.mark.parametrize("profile", ["fogra39", "newsprint"])
def test_what_is_meant_raises_no_alarm(name, profile, tmp_path):
    assert not Converted(SAMPLES / f"{name}.pdf", tmp_path, profile, previews=False).codes & {
        "appearance_changed",
        "total_ink",
    }


@pytest.mark.parametrize("colour", [".2 .5 .8 rg", ".7 .1 .3 0 k"])
def test_a_fault_of_our_own_is_found_with_its_place(colour, maker, monkeypatch):
    maker.page(f"{colour} 20 50 40 30 re f")
    assert not codes_of(maker.converted(previews=False).result)
    right = ForPress.colours
    monkeypatch.setattr(ForPress, "colours", lambda *given: right(*given)[:, [1, 0, 2, 3]])
    (finding,) = found(maker.converted(previews=False).report, "appearance_changed")
    assert finding.box == pytest.approx((20, 50, 60, 80), abs=2)
