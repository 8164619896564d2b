"""A finding's `fix` mends it, when it is sent on top of the job's own options."""

import pytest

from gamutfusion import PreflightOptions, preflight_pdf
from tests.pdf.test_page_checks import INKS, WHOLE

STATES = "/O<</OP true/OPM 1>>/Half<</ca .5>>/Screen<</BM/Screen>>"
TYPE, LIVE = "BT /F 9 Tf 40 40 Td (a) Tj ET", {"flatten": "never"}
HEAVY = "1 1 0 0 k 20 20 40 40 re f /O gs 0 0 1 .5 k 40 40 40 40 re f"
VEILED = "1 0 0 rg 10 10 60 60 re f /Half gs 0 0 1 rg 30 30 60 60 re f"


def add_page(maker, code):
    maker.page(code, f"{INKS.replace('/O<</OP true/OPM 1>>', STATES)}/Font<</F{maker.font()}>>")


def fixes(maker, options):
    findings = maker.converted(previews=False, **options).report.findings
    return {each.code: each.fix for each in findings if not each.fixed}


@pytest.mark.parametrize(
    "codes, painted, options",
    [
        ("wrong_size", "", {"trim_size": [20, 30]}),
        ("missing_bleed", WHOLE, {"min_bleed": 2}),
        ("missing_bleed", WHOLE, {"bleed": 3, "add_bleed": False}),
        ("rich_black_type", f".6 .4 .4 1 k {TYPE}", {}),
        ("spot_colour", "/S cs 1 scn 20 20 9 9 re f", {}),
        ("transparency appearance_changed", VEILED, LIVE),
        ("blend_mode", "/Screen gs 0 0 0 0 k 20 20 2 2 re f", LIVE),
        ("total_ink overlapping_ink", HEAVY, LIVE),
        ("low_resolution", VEILED, {"flatten": "always", "flatten_resolution": 72, "min_resolution": 100}),
    ],
)
def test_a_fix_mends_its_finding(maker, codes, painted, options):
    add_page(maker, painted)
    offered = fixes(maker, options)
    assert {code for code, fix in offered.items() if fix} == set(codes.split())
    for code in codes.split():
        assert not {"severities", "min_bleed", "min_resolution"} & set(offered[code])
        assert code not in fixes(maker, options | offered[code])


@pytest.mark.parametrize(
    "code, painted, options",
    [
        ("total_ink", f"/All cs 1 scn 5 5 9 9 re f {HEAVY}", LIVE),
        ("rich_black_type", f"/All cs .99 scn {TYPE}", {}),
        ("spot_colour", "/S cs 1 scn 20 20 9 9 re f", {"keep_spots": ["Gold"]}),
    ],
)
def test_there_is_no_fix_where_no_option_would_help(maker, code, painted, options):
    add_page(maker, painted)
    assert fixes(maker, options)[code] is None


def test_no_option_of_a_preflight_mends_a_file(maker):
    add_page(maker, f"{WHOLE} {HEAVY}")
    findings = preflight_pdf(maker.saved(), options=PreflightOptions(trim_size="A5")).report.findings
    assert {each.code for each in findings} >= {"wrong_size", "missing_bleed"}
    assert not any(each.fix for each in findings)


def test_a_stated_space_answers_an_output_intent_that_cannot_be_used(maker):
    maker.page("").pdf.Root.OutputIntents = maker.parse("[<</S/GTS_PDFX>>]")
    assert "colour_space_assumed" in fixes(maker, {})
    assert "colour_space_assumed" not in fixes(maker, {"source_profile": "swop"})
