"""Vector colour, read back from the plates that Ghostscript makes."""

import struct

import numpy as np
import pytest
from PIL import Image

from gamutfusion import ColourOptions, FusionOptions, fuse, map_colours
from tests.pdf.making import Converted, rendered
from tests.support.outside import FIXTURES
from tests.support.pictures import LAB, SRGB, delta_e, lab_of, lcms, printed, profile

ICC, WHOLE = profile("fogra39"), "0 0 100 100 re f"
RED_TO_BLUE = "<</FunctionType 2/Domain[0 1]/N 1/C0[1 0 0]/C1[0 0.3 1]>>"


def inks_of(colour, **options):
    return map_colours([colour], "fogra39", ColourOptions(**options)).report.colours[0].inks


@pytest.fixture(scope="module")
def chart(tmp_path_factory):
    made = Converted(FIXTURES / "inks-a.pdf", tmp_path_factory.mktemp("chart"))
    made.found = made.plates()
    return made


def cell(chart, column, row, across=40, up=40):
    """The inks at a point of a labelled cell, counted from the top left. Empty plates are left out."""
    at = len(chart.found["Black"]) - (415 - 100 * row + up), 10 + 100 * column + across
    return {name: round(plate[at]) for name, plate in chart.found.items() if plate[at] > 0.5}


def test_black_and_grey_type_is_k_alone_at_the_right_lightness(chart):
    assert [cell(chart, column, 0) for column in range(4)] == [{"Black": 100}] * 4
    (black,) = cell(chart, 4, 0).values()
    assert printed(np.array([0, 0, 0, black / 100]), ICC)[0] == pytest.approx(lab_of([102] * 3)[0], abs=3.5)


def test_colours_get_the_inks_of_the_colour_map_also_in_a_form(chart):
    for place, colour in {(0, 1): "#ff0000", (0, 4): "#ff0000", (5, 1): "#ffff00"}.items():
        found = cell(chart, *place)
        assert [found.get(name, 0) for name in ("Cyan", "Magenta", "Yellow", "Black")] == pytest.approx(
            inks_of(colour), abs=1
        )


def test_cmyk_keeps_its_numbers_up_to_the_limit(chart):
    assert cell(chart, 3, 1) == {"Cyan": 100}
    assert 250 < sum(cell(chart, 2, 1).values()) <= 331
    assert "ink_reduced" in chart.codes


def test_spot_colours_and_overprint_survive(chart):
    spots = [cell(chart, column, 2) for column in range(3)]
    assert [list(each.values()) for each in spots] == [[100]] * 3
    assert len({name for each in spots for name in each} - {"Cyan", "Magenta", "Yellow", "Black"}) == 3
    assert list(cell(chart, 3, 2).values()) == [100] * 7
    assert cell(chart, 4, 2) == {"Cyan": 100, "Black": 100}
    assert cell(chart, 5, 2) == {"Cyan": 100} | spots[0]
    assert list(cell(chart, 4, 3).items()) == [(*spots[0], pytest.approx(50, abs=2))]


def test_rgb_that_is_set_to_overprint_still_covers_what_is_under_it(chart):
    assert cell(chart, 0, 3) == {}
    assert cell(chart, 1, 3) == cell(chart, 5, 1)


def test_a_grey_gradient_is_k_alone(chart):
    assert [list(cell(chart, 3, 3, across)) for across in (5, 40, 70)] == [["Black"]] * 3


def test_what_may_change_appearance_is_reported_with_its_page(tmp_path):
    chart = Converted(FIXTURES / "inks-a.pdf", tmp_path, flatten="never", previews=False)
    pages = {(each.code, each.page) for each in chart.report.findings}
    assert pages >= {("blend_mode", 2), ("transparency", 2), ("appearance_changed", 2)}
    assert ("blend_mode", 1) not in pages
    assert (chart.report.verdict, chart.report.pdfx) == ("fail", True)
    # The first page has a patch of registration colour, and the second multiplies dark colours.
    assert {(each.code, each.page) for each in chart.report.findings if each.severity == "error"} == {
        ("total_ink", 1),
        ("total_ink", 2),
    }


def packed(*rows):
    """Mesh records from whole bytes."""
    return b"".join(struct.pack(f"{len(row)}B", *row) for row in rows)


EDGE = [0, 0, 20, 85, 0, 170, 0, 255, 85, 230, 170, 255, 255, 255, 255, 170, 230, 85, 255, 0, 170, 0, 85, 20]
CORNERS = [255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0]
MESH = "/BitsPerCoordinate 8/BitsPerComponent 8/BitsPerFlag 8/Decode[0 100 0 100 0 1 0 1 0 1]"
SHADINGS = {
    "axial": lambda maker: f"<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 100 0]/Function{RED_TO_BLUE}>>",
    "radial with a hard stop": lambda maker: (
        "<</ShadingType 3/ColorSpace/DeviceRGB/Coords[50 50 0 50 50 80]/Function"
        f"<</FunctionType 3/Domain[0 1]/Bounds[.4]/Encode[0 1 0 1]/Functions[{RED_TO_BLUE * 2}]>>>>"
    ),
    "calculator": lambda maker: (
        "<</ShadingType 1/ColorSpace/DeviceRGB/Matrix[100 0 0 100 0 0]/Function {}>>".format(
            maker.stream(
                "{2 copy mul 3 1 roll 90 mul sin}", "/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1]"
            )
        )
    ),
    "table": lambda maker: (
        "<</ShadingType 1/ColorSpace/DeviceRGB/Matrix[100 0 0 100 0 0]/Function {}>>".format(
            maker.stream(
                bytes(CORNERS), "/FunctionType 0/Domain[0 1 0 1]/Range[0 1 0 1 0 1]/Size[2 2]/BitsPerSample 8"
            )
        )
    ),
    "triangles": lambda maker: maker.stream(
        packed(
            (0, 0, 0, 255, 0, 0), (0, 255, 0, 0, 255, 0), (0, 0, 255, 0, 0, 255), (1, 255, 255, 255, 255, 0)
        ),
        f"/ShadingType 4/ColorSpace/DeviceRGB{MESH}",
    ),
    "lattice": lambda maker: maker.stream(
        packed((0, 0, 255, 0, 0), (255, 0, 0, 255, 0), (0, 255, 0, 0, 255), (255, 255, 255, 255, 0)),
        f"/ShadingType 5/VerticesPerRow 2/ColorSpace/DeviceRGB{MESH}",
    ),
    "two Coons patches": lambda maker: maker.stream(
        packed(
            [0, *(value // (2 - index % 2) for index, value in enumerate(EDGE)), *CORNERS],
            [
                2,
                170,
                0,
                210,
                0,
                255,
                0,
                255,
                85,
                255,
                170,
                255,
                255,
                210,
                255,
                170,
                255,
                0,
                200,
                200,
                90,
                0,
                90,
            ],
        ),
        f"/ShadingType 6/ColorSpace/DeviceRGB{MESH}",
    ),
    "tensor patch": lambda maker: maker.stream(
        packed([0, *EDGE, 40, 60, 85, 200, 170, 170, 200, 85, *CORNERS]),
        f"/ShadingType 7/ColorSpace/DeviceRGB{MESH}",
    ),
}


@pytest.mark.parametrize("name", SHADINGS)
@pytest.mark.slow
def test_a_gradient_stays_vector_and_prints_as_its_picture_would(name, maker):
    made = maker.page("/S sh", f"/Shading<</S {SHADINGS[name](maker)}>>").converted()
    picture = fuse(
        rendered(maker.saved(), maker.folder, dpi=144), "fogra39", FusionOptions(preset="consistent")
    )
    errors = delta_e(printed(made.cmyk(dpi=144) / 100, ICC), printed(picture.device, ICC))
    assert errors.mean() < 1.2 and np.percentile(errors, 95) < 3
    assert (made.images(), made.codes, made.report.pdfx) == ([], set(), True)


TILE = "/PatternType 1/TilingType 1/BBox[0 0 10 10]/XStep 10/YStep 10/Resources<<>>"
GLYPHS = (
    "/Type/Font/Subtype/Type3/FontBBox[0 0 1 1]/FontMatrix[1 0 0 1 0 0]"
    "/FirstChar 97/LastChar 97/Widths[1]/Encoding<</Differences[97/a]>>"
)
ORANGE = "1 .4 .2"
WAYS_TO_PAINT = {
    "after a restore": lambda maker: (f"{ORANGE} rg q 0 0 1 rg 0 0 9 9 re f Q {WHOLE}", ""),
    "stroke": lambda maker: (f"{ORANGE} RG 30 w 0 50 m 100 50 l S", ""),
    "palette": lambda maker: (f"/C cs {WHOLE}", "/ColorSpace<</C[/Indexed/DeviceRGB 0<ff6633>]>>"),
    "profile": lambda maker: (
        f"/C cs {ORANGE} scn {WHOLE}",
        f"/ColorSpace<</C[/ICCBased {maker.stream(SRGB, '/N 3')}]>>",
    ),
    "Lab": lambda maker: (
        "/C cs {:.3f} {:.3f} {:.3f} sc ".format(*lab_of([255, 102, 51])) + WHOLE,
        "/ColorSpace<</C[/Lab<</WhitePoint[.96 1 .82]>>]>>",
    ),
    "DefaultRGB": lambda maker: (
        f".1329 1 .0331 rg {WHOLE}",
        "/ColorSpace<</DefaultRGB[/CalRGB<</WhitePoint[.95 1 1.09]"
        "/Matrix[.3576 .7152 .1192 .4124 .2126 .0193 .1805 .0722 .9505]>>]>>",
    ),
    "form's inherited space": lambda maker: (
        "0 0 1 rg /F Do",
        f"/XObject<</F {maker.form(f'{ORANGE} sc {WHOLE}')}>>",
    ),
    "stencil": lambda maker: (f"{ORANGE} rg 100 0 0 100 0 0 cm BI /W 1/H 1/IM true ID \0 EI", ""),
    "coloured pattern": lambda maker: (
        f"/Pattern cs /P scn {WHOLE}",
        f"/Pattern<</P {maker.stream(f'{ORANGE} rg {WHOLE}', f'{TILE}/PaintType 1')}>>",
    ),
    "uncoloured pattern": lambda maker: (
        f"/C cs {ORANGE} /P scn {WHOLE}",
        "/ColorSpace<</C[/Pattern/DeviceRGB]>>"
        f"/Pattern<</P {maker.stream(f'0 g {WHOLE}', f'{TILE}/PaintType 2')}>>",
    ),
    "coloured glyph": lambda maker: (
        "BT /F 100 Tf (a) Tj ET",
        f"/Font<</F<<{GLYPHS}/CharProcs<</a {maker.stream(f'1 0 d0 {ORANGE} rg 0 0 1 1 re f')}>>>>>>",
    ),
    "plain glyph": lambda maker: (
        f"{ORANGE} rg BT /F 100 Tf (a) Tj ET",
        f"/Font<</F<<{GLYPHS}/CharProcs<</a {maker.stream('1 0 0 0 1 1 d1 0 1 0 rg 0 0 1 1 re f')}>>>>>>",
    ),
}


@pytest.mark.parametrize("name", WAYS_TO_PAINT)
@pytest.mark.slow
def test_a_colour_gets_the_same_inks_however_it_is_painted(name, maker):
    made = maker.page(*WAYS_TO_PAINT[name](maker)).converted()
    assert made.cmyk()[55, 55] == pytest.approx(inks_of("#ff6633"), abs=1.3)
    assert (made.codes, made.report.pdfx) == (set(), True)
    shown = lcms(printed(made.cmyk()[55, 55] / 100, ICC), LAB, SRGB, ("lab", "rgb")).clip(0, 1) * 255
    assert np.asarray(Image.open(maker.folder / "proof_1.png"))[55, 55] == pytest.approx(shown, abs=3)


def test_a_luminosity_mask_is_not_mapped(maker):
    group = maker.form("0 1 0 rg 0 0 50 100 re f", "/Group<</S/Transparency/CS/DeviceRGB>>")
    mask = f"/ExtGState<</M<</SMask<</S/Luminosity/G {group}/BC[1 0 0]>>>>>>"
    made = maker.page(f"/M gs 1 0 0 0 k {WHOLE}", mask).converted()
    assert made.cmyk()[50, [25, 75], 0] == pytest.approx([59, 30], abs=1)
    assert made.report.pdfx


def test_cmyk_of_another_press_is_separated_anew_but_for_pure_inks(maker):
    code = ".6 .5 .4 .1 k 0 0 50 100 re f 0 0 0 .5 k 50 0 25 100 re f 0 1 1 0 k 75 0 25 100 re f"
    intent = f"[<</S/GTS_PDFX/DestOutputProfile {maker.stream(profile('fogra29'), '/N 4')}>>]"
    maker.page(code).pdf.Root.OutputIntents = maker.parse(intent)
    mixed, grey, red = maker.converted().cmyk()[50, [25, 60, 90]]
    assert delta_e(printed(mixed / 100, ICC), printed(np.array([0.6, 0.5, 0.4, 0.1]), profile("fogra29"))) < 2
    assert np.rint([grey, red]).tolist() == [[0, 0, 0, 50], [0, 100, 100, 0]]


@pytest.mark.parametrize("others, black", [("0 0 0 1 k", 50), ("1 0 0 rg", 62)])
def test_untagged_grey_is_ink_only_in_a_document_that_was_made_for_print(others, black, maker):
    made = maker.page(f"{others} 0 0 9 9 re f .5 g 20 20 80 80 re f").converted()
    assert made.cmyk()[50, 50] == pytest.approx([0, 0, 0, black], abs=3)


def test_ink_saving_and_the_limit_reach_every_kind_of_object(maker):
    inks = "[/DeviceN[/Cyan/Magenta/Yellow]/DeviceCMYK {}]".format(
        maker.stream("{0}", "/FunctionType 4/Domain[0 1 0 1 0 1]/Range[0 1 0 1 0 1 0 1]")
    )
    dark = "<</FunctionType 2/Domain[0 1]/N 1/C0[1 1 1 1]/C1[.9 .9 .9 0]>>"
    image = maker.image(np.full((4, 4, 4), 250, np.uint8), space="/DeviceCMYK")
    maker.page(
        "/S sh .6 .5 .5 0 k 0 0 25 100 re f /C cs 25 0 25 100 re f 25 0 0 100 50 0 cm /I Do",
        f"/ColorSpace<</C{inks}>>/XObject<</I {image}>>"
        f"/Shading<</S<</ShadingType 2/ColorSpace/DeviceCMYK/Coords[0 0 0 100]/Function{dark}>>>>",
    )
    totals = maker.converted(ink_limit=200, ink_saving=1).cmyk().sum(axis=2)
    assert totals.min() > 50 and totals.max() <= 200.8
    assert totals[50, 10] < 120
