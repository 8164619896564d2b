"""What a shop sets for the delivered file: its standard, its inks, its pictures and its fonts."""

import io
import subprocess

import imagecodecs
import numpy as np
import pikepdf
import pytest
from PIL import Image
from pydantic import ValidationError
from skimage import data

from gamutfusion import FusionOptions, PdfOptions, fuse, preflight_pdf
from gamutfusion.colour import cms
from gamutfusion.colour.icc_writer import in_version_2
from gamutfusion.press.one_ink import black_ink_profile
from tests.pdf.making import SAMPLES, Converted, codes_of, words_of
from tests.pdf.scenes import separation
from tests.pdf.test_page_checks import ICC, WHOLE, found
from tests.pdf.test_page_pictures import picture
from tests.support.outside import liberation, program, shared
from tests.support.pictures import delta_e, printed

pytestmark = pytest.mark.slow

PLACED, OVER = "100 0 0 100 0 0 cm /I Do", "/ExtGState<</O<</OP true/op true/OPM 1>>>>"


def with_picture(maker, pixels, **others):
    return maker.page(PLACED, f"/XObject<</I {maker.image(pixels, **others)}>>")


def inks_at(made, row, column):
    return {
        ink: round(plate[row, column]) for ink, plate in made.plates().items() if plate[row, column] > 0.5
    }


def test_pdfx1a_has_only_what_its_version_has(maker):
    layer = maker.add(pikepdf.Dictionary(Type=pikepdf.Name.OCG, Name="Notes"))
    maker.pdf.Root.OCProperties = maker.parse(f"<</OCGs[{layer}]/D<</OFF[{layer}]>>>>")
    deep = maker.image(np.full((2, 2, 4), 30000, np.uint16), space="/DeviceCMYK")
    coded = imagecodecs.jpeg2k_encode(np.full((8, 8, 4), 50, np.uint8))
    new = maker.stream(coded, "/Subtype/Image/Width 8/Height 8/ColorSpace/DeviceCMYK/Filter/JPXDecode")
    lab = "[/Lab<</WhitePoint[.96 1 .82]/Range[-99 99 -99 99]>>]"
    lab += "<</FunctionType 2/Domain[0 1]/N 1/C0[100 0 0]/C1[50 60 0]>>"
    code = (
        "q 50 0 0 50 0 0 cm /D Do Q q 50 0 0 50 50 0 cm /J Do Q /S cs 1 scn 0 50 50 50 re f "
        "BT /F 9 Tf 60 90 Td (shown) Tj /OC /L BDC 0 -10 Td (hidden) Tj EMC ET /OC /L BDC 0 0 99 99 re f EMC"
    )
    resources = f"/XObject<</D {deep}/J {new}>>/Properties<</L {layer}>>/Font<</F {maker.font()}>>"
    made = maker.page(code, f"{resources}/ColorSpace<</S[/Separation/Red{lab}]>>").converted(
        pdf_standard="x1a"
    )
    assert (made.report.pdf_standard, made.report.pdfx, made.words()) == ("x1a", True, ["shown"])
    assert made.cmyk()[75, [25, 75], 0] == pytest.approx([45.8, 19.6], abs=0.6)
    assert inks_at(made, 25, 25) == {"Red": 100}
    for word in (b"/OCG", b"/JPX", b"/Lab", b"/ObjStm", b"/BitsPerComponent 16"):
        assert word not in made.objects()
    with pikepdf.open(made.path) as pdf:
        claim = [str(pdf.docinfo[f"/GTS_PDFX{key}"]) for key in ("Version", "Conformance")]
        assert (pdf.pdf_version, claim) == ("1.3", ["PDF/X-1:2001", "PDF/X-1a:2001"])


def test_pdfx1a_is_not_claimed_for_what_it_cannot_hold(maker):
    made = maker.page(WHOLE, entries="/UserUnit 10").converted(pdf_standard="x1a", previews=False)
    assert (made.report.verdict, made.report.pdf_standard) == ("fail", None)
    assert "UserUnit" in found(made.report, "standard_not_met")[0].detail
    with pytest.raises(ValidationError, match="no transparency"):
        PdfOptions(pdf_standard="x1a", flatten="never")


def test_a_file_that_came_as_pdfx1a_stays_so_or_says_what_changed(maker):
    first = maker.page(WHOLE).converted(pdf_standard="x1a").path.rename(maker.folder / "first.pdf")
    assert ((made := Converted(first, maker.folder)).report.pdf_standard, made.codes) == ("x1a", set())
    made = Converted(first, maker.folder, "newsprint", pdf_standard="x4")
    assert (made.report.pdf_standard, made.codes) == ("x4", {"standard_changed", "output_intent_changed"})


def test_a_profile_of_version_4_prints_alike_as_version_2():
    newer = shared("data/profiles/SWOP2013C3_CRPC5.icc").read_bytes()
    inks, older = np.random.default_rng(1).random((500, 4)), in_version_2(newer)
    assert older[8] == 2 and delta_e(printed(inks, older), printed(inks, newer)).max() < 1
    colours = printed(inks * (1, 1, 1, 0.3), newer)
    assert delta_e(printed(cms.lab_to_device(colours, older), newer), colours).mean() < 1


@pytest.mark.parametrize("by_profile", [False, True])
def test_greyscale_is_black_ink_alone_as_for_a_picture(by_profile, maker):
    photo = data.astronaut()[::4, ::4]
    with_picture(maker, photo)
    code = "0 0 0 .4 k 0 0 20 99 re f 0 0 0 rg 20 0 20 99 re f"
    code += " /G cs 1 scn 40 0 20 99 re f 1 0 0 rg 60 0 40 99 re f"
    maker.page(f"{code} /O gs 0 0 1 0 k 0 0 99 20 re f", f"{OVER}/ColorSpace<</G{separation('Gold')}>>")
    made = maker.converted(black_ink_profile(ICC)) if by_profile else maker.converted(greyscale=True)
    assert [each.is_colour for each in made.report.page_facts] == [False, False]
    assert made.codes == {"spot_converted"} and b"/DeviceCMYK" not in made.objects()
    wanted = 100 - fuse(photo, "fogra39", FusionOptions(greyscale=True)).device[..., 0] / 2.55
    assert np.abs(made.cmyk(1, 72 * 1.28)[..., 3] - wanted).mean() < 1
    inks = made.cmyk(2)
    assert not inks[..., :3].any() and inks[50, [10, 30], 3] == pytest.approx([40, 100], abs=0.5)
    assert 5 < inks[50, 50, 3] < inks[50, 80, 3] < 90
    # Yellow that overprinted does not lighten what it lies on.
    assert inks[90, 30, 3] == 100


def test_spots_are_converted_except_those_that_are_kept(maker):
    tints = maker.stream("{0 0}", "/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1 0 1]")
    spaces = f"/G{separation('Gold')}/S{separation('Silver')}/B[/DeviceN[/Gold/Silver]/DeviceCMYK {tints}]"
    code = "/G cs 1 scn 0 0 30 99 re f /S cs .5 scn 30 0 30 99 re f /B cs .6 .3 scn 60 0 40 99 re f"
    maker.page(
        f"{code} 1 0 0 0 k 0 0 99 20 re f /O gs /G cs 1 scn 0 0 30 20 re f", f"{OVER}/ColorSpace<<{spaces}>>"
    )
    made = maker.converted(spots="convert", keep_spots=["silver"])
    assert made.report.page_facts[0].inks[4:] == ["Silver"] and made.codes == {
        "spot_converted",
        "spot_colour",
    }
    assert [inks_at(made, 50, column) for column in (15, 45, 80)] == [
        {"Magenta": 20, "Yellow": 100},
        {"Silver": 50},
        {"Cyan": 60, "Silver": 30},
    ]
    assert inks_at(made, 90, 15) == {"Cyan": 100, "Magenta": 20, "Yellow": 100}


def test_spellings_of_one_ink_are_merged_but_not_other_inks(tmp_path, maker):
    made = Converted(source := SAMPLES / "spot_three_spellings.pdf", tmp_path)
    assert set(made.plates()) - {"Cyan", "Magenta", "Yellow", "Black"} == {"Brand 185 C"}
    assert len(found(made.report, "spots_merged")) == 2 and "spots_alike" in codes_of(preflight_pdf(source))
    blue = separation("Ink1M").replace("0 .2 1 0", "1 .5 0 0")
    maker.page("/A cs 0 0 9 9 re f /B cs 9 0 9 9 re f", f"/ColorSpace<</A{separation('Ink1C')}/B{blue}>>")
    assert maker.converted().report.page_facts[0].inks[4:] == ["Ink1C", "Ink1M"]


@pytest.mark.parametrize("flatten", ["auto", "always"])
def test_a_cut_line_overprints_and_is_no_ink(flatten, maker):
    code = f"1 1 1 0 k {WHOLE} /C CS 1 SCN 8 w 20 20 60 60 re S /H gs 0 0 0 0 k 0 0 99 30 re f"
    maker.page(code, f"/ColorSpace<</C{separation('cut#20contour')}>>/ExtGState<</H<</ca .5>>>>")
    assert "technical_spot_knocks_out" in codes_of(preflight_pdf(maker.saved()))
    made = maker.converted(spots="convert", flatten=flatten)
    assert found(made.report, "technical_spot_knocks_out")[0].fixed and made.report.outcome == "ready"
    assert made.report.page_facts[0].max_ink == 300
    assert inks_at(made, 50, 20) == {"Cyan": 100, "Magenta": 100, "Yellow": 100, "cut contour": 100}
    assert np.ptp(picture(maker.folder, "proof_1")[:60], axis=(0, 1)).max() == 0
    assert "technical_spot_knocks_out" not in codes_of(preflight_pdf(made.path))


@pytest.mark.parametrize("quality", [50, 85, 95])
def test_jpeg_is_smaller_and_holds_the_limit_after_decoding(quality, maker):
    with_picture(maker, data.astronaut())
    options = {"ink_limit": 240, "preset": "consistent", "previews": False}
    whole = (made := maker.converted(**options)).path.stat().st_size, made.cmyk(dpi=72 * 5.12)
    made = maker.converted(image_compression="jpeg", jpeg_quality=quality, **options)
    inks = made.cmyk(dpi=72 * 5.12)
    assert b"/DCTDecode" in made.images()[0] and whole[0] - made.path.stat().st_size > 300_000
    assert inks.sum(axis=2).max() <= 240.01 and not made.codes
    assert delta_e(printed(inks / 100, ICC), printed(whole[1] / 100, ICC)).mean() < (2)


def test_only_photographs_are_downsampled_and_only_well_above_the_limit(maker):
    with_picture(maker, data.astronaut())
    with_picture(
        maker, np.uint8(255) * data.checkerboard().repeat(3, 0).repeat(3, 1).clip(0, 1), space="/DeviceGray"
    )
    for limit, width in ((250, 512), (144, 200)):
        made = maker.converted(
            max_resolution=limit, image_compression="jpeg", preset="consistent", previews=False
        )
        with pikepdf.open(made.path) as pdf:
            images = [next(iter(page.Resources.XObject.values())) for page in pdf.pages]
            assert [(each.Width, each.Filter == "/DCTDecode") for each in images] == [
                (width, True),
                (600, False),
            ]
            assert Image.open(io.BytesIO(images[0].read_raw_bytes())).width == width


def test_equal_pictures_are_stored_once_and_others_are_not_taken_for_them(tmp_path, maker):
    assert len(Converted(SAMPLES / "same_picture_six_copies.pdf", tmp_path, previews=False).images()) == 1
    for pixels, entries in ((40, ""), (41, ""), (40, "/Decode[1 0 1 0 1 0]"), (40, "")):
        with_picture(maker, np.uint8([[[pixels, 0, 200]]]), entries=entries)
    assert len(maker.converted(previews=False).images()) == 3


def fonts_in(path):
    lines = subprocess.check_output([program("pdffonts"), path], text=True).splitlines()[2:]
    return [(line.split()[0].partition("+")[2], line.split()[-5]) for line in lines]


@pytest.mark.parametrize("name", ["font_unused", "font_only_spaces"])
def test_a_font_that_prints_nothing_is_no_fault(name, tmp_path):
    made = Converted(source := SAMPLES / f"{name}.pdf", tmp_path, previews=False)
    assert made.report.pdfx and not made.codes and made.words() == words_of(source)
    assert {embedded for _, embedded in fonts_in(made.path)} == {"yes"}
    assert "font_not_embedded" not in codes_of(preflight_pdf(source))


@pytest.mark.parametrize(
    "name, stand_in",
    [
        ("Helvetica", "LiberationSans"),
        ("Arial-BoldItalicMT", "LiberationSans-BoldItalic"),
        ("Times-Roman", "LiberationSerif"),
        ("Courier-Oblique", "LiberationMono-Italic"),
    ],
)
def test_a_standard_font_gets_one_of_the_same_widths(name, stand_in, maker):
    liberation()
    font = f"/Font<</F<</Type/Font/Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding>>>>"
    made = maker.page("BT /F 9 Tf 5 50 Td (K\xe4se \x80 12,50) Tj ET", font).converted()
    assert made.report.pdfx and made.codes == {"font_substituted"}
    assert fonts_in(made.path) == [(stand_in, "yes")] and made.words() == ["Käse", "€", "12,50"]

    def right_edge(path):
        listed = subprocess.check_output(["pdftotext", "-bbox", path, "-"], text=True)
        return float(listed.rpartition('xMax="')[2].partition('"')[0])

    assert right_edge(made.path) == pytest.approx(right_edge(maker.folder / "in.pdf"), abs=0.1)


def test_text_that_only_clips_needs_its_font_too(tmp_path):
    liberation()
    assert "font_not_embedded" in codes_of(preflight_pdf(source := SAMPLES / "font_only_as_clip.pdf"))
    assert Converted(source, tmp_path, previews=False).codes == {"font_substituted"}


@pytest.mark.parametrize("name", ["Helvetica-Narrow", "ArialBlack", "Symbol"])
def test_a_font_with_no_match_stays_an_error(name, maker):
    made = maker.page("BT /F 9 Tf (a) Tj ET", f"/Font<</F<</Subtype/Type1/BaseFont/{name}>>>>").converted()
    assert made.codes == {"font_not_embedded"}


@pytest.mark.parametrize(
    "ground, tint, options",
    [("1 1 0 0 k", "0 0 0 .2", {"greyscale": True}), ("/G cs 1 scn", "0 0 .2 0", {"spots": "convert"})],
)
def test_a_tint_that_overprints_a_converted_ink_leaves_no_hole_in_it(ground, tint, options, maker):
    code = f"{ground} {WHOLE} /O gs {tint} k 20 20 50 50 re f"
    inks = maker.page(code, f"{OVER}/ColorSpace<</G{separation('Gold')}>>").converted(**options).cmyk()
    assert inks[50, 50] == pytest.approx(inks[5, 5], abs=1) and inks[5, 5].max() > 80
