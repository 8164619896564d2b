"""Black in a PDF, read back from the plates that Ghostscript makes."""

import subprocess

import numpy as np
import pytest
import tifffile
from PIL import Image
from scipy import ndimage
from skimage import data

from gamutfusion import (
    ColourOptions,
    FusionOptions,
    LinkOptions,
    fuse,
    make_device_link,
    map_colours,
    preflight_pdf,
)
from tests.pdf.making import SAMPLES, Maker, codes_of, rendered
from tests.pdf.test_colour import GLYPHS, ICC, TILE, WHOLE, inks_of
from tests.support.artwork import lettering
from tests.support.outside import program
from tests.support.pictures import printed

K, RICH = [0, 0, 0, 100], inks_of("#000")
COLOUR = "1 0 0 rg 0 98 2 2 re f"
BODY_TEXT = [
    "000000",
    "231f20",
    "333333",
    "212529",
    "222831",
    "111827",
    "0f172a",
    "1f2937",
    "374151",
    "2c3e50",
]
DARK_COLOURS = [
    "000080",
    "1e3a8a",
    "0a1f44",
    "001f3f",
    "14213d",
    "800000",
    "4a0e0e",
    "2b1a10",
    "24160e",
    "0b2e13",
]


def at(inks, across, up):
    """The inks at a point of a page that was drawn at 72 dpi, in millimetres from its bottom left corner."""
    return inks[len(inks) - 1 - round(up * 72 / 25.4), round(across * 72 / 25.4)]


def near(inks, within=1):
    return pytest.approx(inks, abs=within)


def rgb(code):
    return " ".join(f"{level / 255:.5f}" for level in bytes.fromhex(code))


def distinct(inks):
    packed = np.rint(inks).astype(np.uint8).view(np.uint32)
    return sorted(np.unique(packed).view(np.uint8).reshape(-1, 4).tolist())


def letter(maker, size=20):
    """A square for a letter, from 40 to 40 + `size` each way. Returns its code and its resources."""
    glyph = maker.stream("1 0 0 0 1 1 d1 0 0 1 1 re f")
    font = GLYPHS.replace("/Widths[1]", "/Widths[.5]")
    return f"BT /F {size} Tf 40 40 Td (a) Tj ET", f"/Font<</F<<{font}/CharProcs<</a {glyph}>>>>>>"


def gradient(start, end):
    function = f"<</FunctionType 2/Domain[0 1]/N 1/C0[{start}]/C1[{end}]>>"
    return f"/Shading<</S<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 50 0]/Function{function}>>>>"


@pytest.mark.parametrize("name, seam", [("black_fill_beside_picture", 52), ("gradient_into_black", 70.1)])
def test_a_black_panel_meets_a_picture_or_a_gradient_without_a_seam(name, seam, sample):
    inks = sample(name).cmyk()
    assert at(inks, seam - 0.8, 37) == near(at(inks, seam + 0.8, 37), 5)
    assert at(inks, 20 if seam == 52 else 90, 3) == near(RICH)


def test_one_black_ground_is_the_same_on_every_page(sample):
    made = sample("black_differs_by_page")
    assert at(made.cmyk(1), 20, 20) == near(RICH) and at(made.cmyk(2), 20, 20) == near(RICH)


def test_broad_black_is_k_alone_on_request(sample):
    assert at(sample("black_fill_beside_picture", rich_black_areas=False).cmyk(), 20, 20).tolist() == K


@pytest.mark.parametrize(
    "other, expected",
    [
        ("grey picture", K),
        ("spot colour", K),
        ("slate type", K),
        ("picture", RICH),
        ("gradient", RICH),
        ("ink", RICH),
    ],
)
@pytest.mark.slow
def test_broad_black_is_rich_only_if_some_page_has_colour(other, expected, maker):
    pixels = np.dstack([data.camera()[::8, ::8]] * 3)
    pixels[20, 20, 0] ^= 128 * (other == "picture")
    spot = "[/Separation/Gold/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[0 .2 1 0]>>]"
    code, resources = {
        "spot colour": (f"/C cs {WHOLE}", f"/ColorSpace<</C{spot}>>"),
        "slate type": (f"{rgb('0f172a')} rg 0 0 99 1 re f", ""),
        "gradient": ("/S sh", gradient("0 0 0", "1 0 0")),
        "ink": (f"0 1 0 0 k {WHOLE}", ""),
    }.get(other, ("99 0 0 99 0 0 cm /I Do", f"/XObject<</I {maker.image(pixels)}>>"))
    assert maker.page(f"0 0 0 rg {WHOLE}").page(code, resources).converted().cmyk()[50, 50] == near(expected)


def test_pages_that_are_too_long_to_keep_parsed_count_too(maker, monkeypatch):
    monkeypatch.setattr("gamutfusion.pdf.writing.survey._MAX_KEPT", 1)
    made = maker.page("0 g 0 0 9 9 re f").page(f"0 g {WHOLE}").page("").page(COLOUR).converted()
    assert made.cmyk(2)[50, 50] == near(RICH) and made.cmyk(4)[1, 1] == near(inks_of("#f00"))


def test_a_veil_of_black_is_a_grey_on_paper_and_darkens_a_colour(maker):
    code = f"{rgb('1e3a8a')} rg 60 0 40 100 re f /G gs 0 0 0 rg 0 0 40 50 re f 60 0 40 50 re f"
    inks = maker.page(code, "/ExtGState<</G<</ca .5>>>>").converted().cmyk()
    bare, veiled = printed(inks[[20, 80], 80] / 100, ICC)[:, 0]
    assert inks[80, 20] == near([0, 0, 0, 62]) and veiled < bare - 5


def test_near_black_type_is_k_alone_and_passes_a_preflight(sample):
    made = sample("near_black_type")
    assert distinct(made.cmyk(dpi=300)) == [[0, 0, 0, 0], K]
    assert "rich_black_type" not in codes_of(preflight_pdf(made.path))
    assert "rich_black_type" in codes_of(preflight_pdf(SAMPLES / "near_black_type.pdf"))


def test_type_gets_the_inks_that_single_colours_say_and_navy_stays_navy(maker):
    codes = [*BODY_TEXT, *DARK_COLOURS, "808080", "555a60", "eeeeee"]
    code, resources = letter(maker, 3)
    rows = "".join(
        f"q 1 0 0 1 {4 * place - 38} 0 cm {rgb(each)} rg {code} Q " for place, each in enumerate(codes)
    )
    found = maker.page(rows, resources).converted().cmyk()[58, 3::4][: len(codes)]
    said = map_colours(codes, "fogra39", ColourOptions(k_only="greys")).report.colours
    assert found == near(np.array([each.inks for each in said]), 0.5)
    assert found[: len(BODY_TEXT)].tolist() == [K] * len(BODY_TEXT)
    assert (found[len(BODY_TEXT) : -3, :3].sum(axis=1) > 80).all()


def test_only_the_black_lettering_of_a_picture_goes_on_k(sample, tmp_path):
    inks = sample("brown_lettering_in_picture").cmyk(dpi=300)
    shown = rendered(SAMPLES / "brown_lettering_in_picture.pdf", tmp_path, dpi=300)
    for code in ("2b1a10", "24160e", "3b2314", "4a2c17"):
        inside = ndimage.binary_erosion((shown == list(bytes.fromhex(code))).all(axis=-1))
        assert inside.sum() > 1000 and np.abs(inks[inside] - inks_of(code)).max() < 2, code
    black = ndimage.binary_erosion(~shown.any(axis=-1))
    assert black.sum() > 100 and distinct(inks[black]) == [K]


def test_the_black_ground_of_a_picture_with_lettering_stays_rich(maker):
    pixels = np.vstack([lettering(30), np.zeros((200, 720, 3), np.uint8)])
    pixels[-50:, -50:] = (255, 0, 0)
    inks = (
        maker.page("100 0 0 100 0 0 cm /I Do", f"/XObject<</I {maker.image(pixels)}>>")
        .converted()
        .cmyk(dpi=300)
    )
    assert inks[250, 100] == near(RICH) and not inks[:85, :, :3].any() and inks[:85, :, 3].max() == 100


@pytest.mark.parametrize("name", ["outlined_type_beside_photo", "vector_qr_beside_photo"])
def test_outlines_and_codes_are_thin_by_their_strokes(name, sample):
    assert distinct(sample(name).cmyk(dpi=300)[:500]) == [[0, 0, 0, 0], K]


def test_outlined_letters_of_any_width_are_one_black(sample):
    assert distinct(sample("outlined_black_type").cmyk()) == [[0, 0, 0, 0], K]


@pytest.mark.parametrize(
    "shape, expected",
    [
        ("5 5 90 90 re 8 8 84 84 re f*", K),
        ("5 5 90 90 re 8 92 84 -84 re f", K),
        ("5 5 90 90 re 8 8 84 84 re f", RICH),
        (
            "5 5 90 90 re "
            + "".join(f"{x} {y} 2 2 re " for x in range(20, 80, 5) for y in range(20, 80, 8))
            + "f*",
            RICH,
        ),
        ("5 5 m 95 95 l 95 92 l 8 5 l f 5 5 3 3 re f", K),
        ("30 w 0 10 m 99 10 l S", RICH),
        ("q 5 5 3 90 re W n 0 0 99 99 re f Q", K),
        ("4 w 6 6 60 60 re B", RICH),
        ("6 6 60 60 re f 4 w 6 6 60 60 re S", RICH),
    ],
    ids=[
        "frame",
        "frame by winding",
        "no hole",
        "cut-out type",
        "slant",
        "band",
        "clipped",
        "outline",
        "outlined",
    ],
)
def test_a_shape_is_thin_or_broad_by_its_strokes(shape, expected, maker):
    assert maker.page(f"{COLOUR} 0 0 0 rg {shape}").converted().cmyk(dpi=144)[188, 11] == near(expected)


@pytest.mark.parametrize("order", ["small", "large"])
def test_a_form_gets_the_inks_of_its_size_in_either_order(order, sample):
    inks = sample(f"form_two_scales_{order}_first").cmyk()
    assert inks[60, 55].tolist() == K and inks[60, 145] == near(inks_of("#212529"))


@pytest.mark.slow
def test_a_page_gets_the_same_inks_whatever_pages_come_with_it(tmp_path_factory):
    photo = np.asarray(Image.fromarray(data.coffee()).resize((120, 120))).copy()
    photo[:, :40] = (0, 60, 255)
    pages = [
        "1 0 0 rg /F Do 50 0 0 50 50 50 cm /I Do",
        f"0 .2353 1 rg {WHOLE} 0 0 0 rg q .1 0 0 .1 0 0 cm /F Do Q 50 0 0 50 50 50 cm /I Do",
        "0 0 0 rg /F Do 1 0 0 rg 90 90 9 9 re f",
    ]

    def plates(order):
        maker = Maker(tmp_path_factory.mktemp("order"))
        resources = f"/XObject<</I {maker.image(photo)}/F {maker.form('5 5 35 35 re f')}>>"
        for number in order:
            maker.page(pages[number], resources)
        made = maker.converted(previews=False)
        return {number: made.cmyk(place) for place, number in enumerate(order, 1)}

    alone = plates([0]) | plates([1]) | plates([2])
    for order in ([0, 1, 2], [2, 1, 0]):
        assert all(np.array_equal(inks, alone[number]) for number, inks in plates(order).items())


def test_crop_marks_go_on_every_plate(sample):
    made = sample("rgb_crop_marks")
    assert distinct(made.cmyk(dpi=300)[:65]) == [[0, 0, 0, 0], [100] * 4]
    assert not codes_of(preflight_pdf(made.path))


@pytest.mark.parametrize(
    "code, expected",
    [("20 0 m 20 9 l 80 91 m 80 99 l S", [100] * 4), ("20 0 m 20 50 l S", K), ("20 11 m 20 19 l S", K)],
    ids=["two in one path", "into the page", "within the bleed"],
)
def test_only_lines_that_leave_the_bleed_are_crop_marks(code, expected, maker):
    made = maker.page(f"0 0 0 RG {code}", entries="/TrimBox[20 20 80 80]/BleedBox[10 10 90 90]").converted()
    assert distinct(made.cmyk()) == [[0, 0, 0, 0], expected]


def test_rich_black_type_in_cmyk_is_reported_or_cleaned(sample):
    kept = sample("cmyk_rich_black_type")
    assert kept.codes == {"rich_black_type"} and kept.report.verdict == "pass"
    assert distinct(kept.cmyk(dpi=300))[1:] == [[60, 40, 40, 100], [75, 68, 67, 90]]
    cleaned = sample("cmyk_rich_black_type", clean_black_type=True)
    assert not cleaned.codes and distinct(cleaned.cmyk(dpi=300)) == [[0, 0, 0, 0], K]
    large = sample("cmyk_rich_black_type", clean_black_type=True, rich_black_size=7)
    assert not large.codes and len(distinct(large.cmyk(dpi=300))) == 3


def test_cleaning_leaves_navy_type_in_cmyk(maker):
    code, resources = letter(maker)
    made = maker.page(f"1 .8 0 .7 k {code}", resources).converted(clean_black_type=True)
    assert made.cmyk()[50, 50] == near([100, 80, 0, 70]) and not made.codes


@pytest.mark.parametrize("overprint", [True, False])
def test_the_ground_carries_on_under_small_black_type(overprint, sample):
    made = sample("black_type_knocks_out", overprint_black=overprint)
    for half in np.array_split(made.cmyk(dpi=300)[5:-5, 5:-5], 2):
        ground, letters = half[20, 20], half[half[..., 3] > 99]
        assert len(letters) > 1000 and distinct(letters) == distinct(np.append(ground[:3] * overprint, 100))
    assert not made.codes and "overlapping_ink" not in codes_of(preflight_pdf(made.path))


@pytest.mark.parametrize(
    "ground, size, limit, expected",
    [
        ("1 .4 0 0 k", 20, 240, [100, 40, 0, 100]),
        ("1 .5 0 0 k", 20, 240, K),
        ("1 .4 0 0 k", 30, 330, K),
        (f"1 0 0 0 k {WHOLE} /O gs 0 1 0 0 k", 20, 240, K),
    ],
    ids=["within the limit", "past it", "large type", "a ground that overprints"],
)
def test_black_overprints_only_if_it_is_small_and_the_limit_allows(ground, size, limit, expected, maker):
    code, resources = letter(maker, size)
    maker.page(f"q {ground} {WHOLE} Q 0 g {code}", f"{resources}/ExtGState<</O<</OP true/OPM 1>>>>")
    assert maker.converted(ink_limit=limit).cmyk()[50, 50] == near(expected)


def test_on_a_picture_the_limit_is_judged_where_the_mark_lies(maker):
    pixels = np.full((50, 50, 3), (255, 220, 0), np.uint8)
    pixels[:25, 25:] = (0, 0, 160)
    bars = "".join(f"{x} {y} 20 2 re f " for x in (10, 70) for y in (20, 80))
    made = maker.page(
        f"q 100 0 0 100 0 0 cm /I Do Q 0 0 0 rg {bars}", f"/XObject<</I {maker.image(pixels)}>>"
    )
    inks = (made := made.converted(ink_limit=240)).cmyk()
    assert inks[19, 80].tolist() == K and inks.sum(axis=2).max() <= 240.5 and not made.codes
    assert [inks[y, x, 2] > 80 and inks[y, x, 3] == 100 for y, x in ((19, 20), (79, 20), (79, 80))] == [
        True
    ] * 3


@pytest.mark.parametrize(
    "after",
    [
        "1 1 1 rg {}",
        "1 1 1 rg /F Do",
        "/G gs 0 0 0 0 k {}",
        "/Pattern cs /P scn {}",
        "1 1 1 RG 20 w 0 80 m 99 80 l S",
    ],
)
def test_what_follows_overprinting_black_still_knocks_out(after, maker):
    white = "0 70 100 20 re f"
    resources = f"/XObject<</F {maker.form(white)}>>/ExtGState<</G<</OP false/op false/LW 2>>>>"
    resources += f"/Pattern<</P {maker.stream(f'0 0 0 0 k {WHOLE}', f'{TILE}/PaintType 1')}>>"
    maker.page(f"1 0 0 0 k {WHOLE} 0 0 0 rg 0 0 0 RG 10 10 80 2 re B {after.format(white)}", resources)
    inks = maker.converted().cmyk()
    assert inks[89, 50].tolist() == [100, 0, 0, 100] and not inks[20, 50].any()


def test_a_preflight_warns_of_overprinting_black_only_past_the_limit(maker):
    for ground in ("1 1 0 0", "1 1 .5 0"):
        maker.page(f"{ground} k {WHOLE} /O gs 0 0 0 1 k 9 9 50 2 re f", "/ExtGState<</O<</OP true/OPM 1>>>>")
    found = preflight_pdf(maker.saved(), profile="fogra39").report.findings
    assert [each.page for each in found if each.code == "overlapping_ink"] == [2]


@pytest.mark.slow
def test_ink_saving_spares_the_same_solids_in_a_pdf_a_picture_and_a_link(maker):
    inks = np.uint8([[255, 191, 128, 0], [191, 191, 128, 0]])
    fills = "".join(
        "{:.4f} {:.4f} {:.4f} {:.4f} k ".format(*each / 255) + f"{50 * n} 0 40 99 re f "
        for n, each in enumerate(inks)
    )
    in_pdf = maker.page(fills).converted(ink_saving=1).cmyk()[50, [20, 70]]
    Image.frombytes("CMYK", (40, 20), inks.repeat(20, axis=0)[None].repeat(20, axis=0).tobytes()).save(
        picture := maker.folder / "a.tif", icc_profile=ICC
    )
    in_picture = fuse(picture, "fogra39", FusionOptions(ink_saving=1)).device[10, [10, 30]] / 2.55
    make_device_link(
        link := maker.folder / "link.icc",
        profile="fogra39",
        options=LinkOptions(source_profile="fogra39", ink_saving=1),
    )
    subprocess.run(
        [program("tificc"), "-l", link, picture, maker.folder / "b.tif"], check=True, capture_output=True
    )
    for solid, tint in (in_pdf, in_picture, tifffile.imread(maker.folder / "b.tif")[10, [10, 30]] / 2.55):
        assert solid == near(inks[0] / 2.55) and tint == near(in_pdf[1], 1.5) and tint[3] > 10


def test_hatching_in_a_trimmed_page_is_no_crop_mark(maker):
    cell = maker.stream("0 0 0 rg 0 0 10 2 re f", f"{TILE}/PaintType 1")
    maker.page(
        f"{COLOUR} /Pattern cs /P scn 20 20 60 60 re f", f"/Pattern<</P {cell}>>", "/TrimBox[9 9 91 91]"
    )
    assert distinct(maker.converted().cmyk()[25:75, 25:75]) == [[0, 0, 0, 0], K]


@pytest.mark.parametrize(
    "code", [f"{rgb('0f172a')} rg {WHOLE} {{}} rg 0 49 100 2 re f", "{} rg 0 47 100 6 re f"]
)
def test_a_near_black_keeps_its_tone_on_a_dark_ground_and_as_a_bar(code, maker):
    assert maker.page(code.format(rgb("334155"))).converted().cmyk()[50, 50] == near(inks_of("#334155"))


def test_a_black_that_is_drawn_in_pieces_is_one_black(maker):
    inks = maker.page(f"{COLOUR} 0 0 0 rg 0 35 8 30 re f 8 35 92 30 re f").converted().cmyk()
    assert inks[50, 4] == near(RICH) and inks[50, 50] == near(RICH)


def test_the_corner_of_a_code_is_thin_though_it_starts_as_a_square(maker):
    code = f"{COLOUR} 0 0 0 rg 20 20 56 56 re f 1 1 1 rg 28 28 40 40 re f"
    assert maker.page(code).converted().cmyk()[50, 24].tolist() == K


def test_a_shape_that_crosses_itself_is_broad(maker):
    inks = maker.page(f"{COLOUR} 0 0 0 rg 10 10 m 90 90 l 90 10 l 10 90 l f").converted().cmyk()
    assert inks[50, 20] == near(RICH)


@pytest.mark.parametrize("colour", ["1 0 0 rg 200 200 9 9 re f", "q /G gs 1 0 0 rg 0 0 9 9 re f Q"])
def test_colour_that_cannot_show_leaves_black_on_k(colour, maker):
    maker.page(f"{colour} 0 0 0 rg 20 20 60 60 re f", "/ExtGState<</G<</ca 0>>>>")
    assert maker.converted().cmyk()[50, 50].tolist() == K


@pytest.mark.parametrize(
    "code",
    [
        "{ground} 0 0 0 1 k BT /F 9 Tf 12 Ts 30 40 Td (HHH) Tj ET",
        "{ground} 0 0 0 1 K .1 0 0 10 0 0 cm 2 w 300 4.2 m 700 4.2 l S",
        ".1 0 0 0 k 0 0 100 100 re f 0 0 0 1 k 0 60 100 2 re f /G gs {ground}",
    ],
    ids=["raised type", "a line that is scaled unevenly", "what overprints later"],
)
@pytest.mark.slow
def test_overprinting_black_adds_no_ink_past_the_limit(code, maker):
    ground = (
        "1 1 0 0 k 0 50 100 50 re f"
        if "/G" in code
        else ".1 0 0 0 k 0 0 100 50 re f 1 1 .3 0 k 0 50 100 50 re f"
    )
    maker.page(code.format(ground=ground), f"/Font<</F {maker.font()}>>/ExtGState<</G<</op true/OPM 1>>>>")
    assert maker.converted(ink_limit=300).cmyk(dpi=300).sum(axis=2).max() < 301
