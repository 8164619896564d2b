"""Each finding of a preflight, beside a like page that must not have it."""

import numpy as np
import pytest

from gamutfusion import PreflightOptions, builtin_profile, preflight_pdf
from tests.pdf.making import codes_of

BOXES = "/TrimBox[10 10 90 90]"
SPOT = "[/Separation/{}/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[0 .2 1 0]>>]"
BOX, TYPE = "20 30 40 20 re f", "BT /F 9 Tf 20 30 Td (abc) Tj ET"


def checked(maker, code, entries=BOXES, profile=None, **options):
    grey, heavy = np.zeros((50, 50), np.uint8), np.full((100, 100, 4), 220, np.uint8)
    resources = (
        f"/Font<</F{maker.font()}/H<</Subtype/Type1/BaseFont/Helvetica>>>>/ExtGState<</O<</OP true/OPM 1>>>>"
        f"/ColorSpace<</S{SPOT.format('Gold#20#c3#a9')}/A{SPOT.format('All')}>>"
        f"/XObject<</I {maker.image(grey, space='/DeviceGray')}/K {maker.image(heavy, space='/DeviceCMYK')}"
        f"/Half {maker.form('/I Do', '/Matrix[.5 0 0 .5 0 0]')}>>"
    )
    return preflight_pdf(
        maker.page(code, resources, entries).saved(), profile=profile, options=PreflightOptions(**options)
    )


@pytest.mark.parametrize(
    "code, finding",
    [
        (f"{TYPE} 1 0 0 0 k {BOX} 1 0 0 rg", None),
        (f"1 0 0 rg {BOX}", "rgb_content"),
        ("40 0 0 40 20 20 cm /I Do", "low_resolution"),
        ("40 0 0 40 20 20 cm /Half Do", None),
        (f".9 .8 .8 .8 k {BOX}", "total_ink"),
        (f".8 .8 .8 .8 k {BOX}", None),
        ("40 0 0 40 20 20 cm /K Do", "total_ink"),
        (f".4 .3 .3 1 k {TYPE}", "rich_black_type"),
        (f".4 .3 .3 1 k 3 0 0 3 -40 -60 cm {TYPE}", None),
        (f".5 0 0 .5 10 10 cm {TYPE}", "tiny_type"),
        ("BT /F 1 Tf 9 0 0 9 20 30 Tm (abc) Tj ET", None),
        (f"0 0 0 0 k {BOX}", None),
        ("0 w 20 20 m 60 20 l S", "hairline"),
        (".1 0 0 .1 0 0 cm 200 200 m 600 200 l S", "hairline"),
        ("20 20 40 .1 re f", "hairline"),
        (".25 w 20 20 m 60 20 l S", None),
        (TYPE.replace("/F", "/H"), "font_not_embedded"),
        (f"/S cs {BOX}", "spot_colour"),
        (f"/A cs .5 scn {BOX}", "registration_colour"),
        ("/A cs 0 0 5 5 re f", None),
    ],
)
def test_each_fault_is_found_and_nothing_else(code, finding, maker):
    assert codes_of(checked(maker, code)) == ({finding} if finding else set())


def test_a_finding_says_where_and_what_and_nothing_is_changed(maker):
    maker.page("", entries=BOXES)
    report = checked(maker, f"/O gs 0 0 0 0 k {BOX} /S cs 20 60 5 5 re f").report
    white, *_, spot = report.findings
    assert (white.code, white.severity, white.page, white.box) == (
        "overprinting_white",
        "error",
        2,
        (20, 30, 60, 50),
    )
    assert ("`Gold é`" in spot.detail, report.verdict, report.pages) == (True, "fail", 2)
    assert [each.name for each in maker.folder.iterdir()] == ["in.pdf"]


@pytest.mark.parametrize(
    "entries, codes",
    [("", {"missing_trim_box", "missing_bleed"}), (f"{BOXES}/BleedBox[5 5 95 95]", {"missing_bleed"})],
)
@pytest.mark.parametrize("fail_on, verdict", [("error", "pass"), ("warning", "fail")])
def test_page_boxes_are_warnings(entries, codes, fail_on, verdict, maker):
    result = checked(maker, "0 0 100 100 re f", entries, fail_on=fail_on)
    assert (codes_of(result), result.report.verdict) == (codes, verdict)


def test_thresholds_are_options(maker):
    code = f"1 1 1 .5 k {BOX} 0 g 0 w 20 20 m 60 20 l S 40 0 0 40 20 20 cm /I Do"
    assert not codes_of(
        checked(
            maker,
            code,
            "/TrimBox[0 0 100 100]",
            ink_limit=350,
            min_line_width=0,
            min_resolution=90,
            min_bleed=0,
        )
    )


@pytest.mark.parametrize("colour, outside", [("0 1 0", True), (".5 .6 .5", False), ("0 0 0", False)])
def test_a_target_gives_the_gamut_and_the_ink_limit(colour, outside, maker):
    codes = codes_of(checked(maker, f"{colour} rg {BOX} 1 1 .6 0 k {BOX}", profile="newsprint"))
    assert ("out_of_gamut" in codes, "total_ink" in codes) == (outside, True)


@pytest.mark.parametrize("profile, ink, found", [("fogra39", 325, False), ("newsprint", 260, True)])
def test_without_a_target_the_output_intent_gives_the_ink_limit(profile, ink, found, maker):
    code = f"{' '.join([str(ink / 400)] * 4)} k {BOX}"
    assert ("total_ink" in codes_of(checked(maker, code))) != found
    intent = maker.stream(builtin_profile(profile), "/N 4")
    maker.pdf.Root.OutputIntents = maker.parse(f"[<</S/GTS_PDFX/DestOutputProfile {intent}>>]")
    assert ("total_ink" in codes_of(preflight_pdf(maker.saved()))) == found
