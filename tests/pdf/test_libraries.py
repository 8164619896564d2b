"""Where PDFium, pikepdf or fontTools do otherwise than one would think."""

import io
import os
import subprocess
import sys
import zlib
from itertools import accumulate

import numpy as np
import pikepdf
import pytest
from fontTools.ttLib import TTFont

from gamutfusion import PdfLimits, preflight_pdf
from tests.pdf.making import Converted, Maker, codes_of
from tests.pdf.test_bad_input import PEAK, refusal
from tests.pdf.test_flattening import STATES
from tests.pdf.test_fonts import PROGRAMS, font_of, page_of
from tests.pdf.test_layers import with_layers

BLACK = "0 0 0 1 k 0 0 100 100 re f"


def report_of(maker):
    return preflight_pdf(maker.saved()).report


def nested(maker, depth):
    """The blend mode makes us put a form of our own around the page."""
    inner = maker.form(f"/M gs {BLACK}", f"/Resources<<{STATES}>>")
    for _ in range(depth - 1):
        inner = maker.form("/X Do", f"/Resources<</XObject<</X {inner}>>>>")
    return maker.page("/X Do", f"/XObject<</X {inner}>>")


@pytest.mark.parametrize("depth, ink", [(38, 100), (40, None)])
def test_a_form_too_deep_for_pdfium_is_not_taken_for_paper(depth, ink, maker):
    assert report_of(nested(maker, depth)).page_facts[0].max_ink == ink


@pytest.mark.parametrize("width, ink", [(131_071, 100), (131_072, None)])
def test_an_image_too_wide_for_pdfium_is_not_taken_for_paper(width, ink, maker):
    image = maker.image(np.zeros((1, width, 1), np.uint8), space="/DeviceGray")
    maker.page("100 0 0 100 0 0 cm /I Do", f"/XObject<</I {image}>>")
    assert report_of(maker).page_facts[0].max_ink == ink


@pytest.mark.parametrize("side, ink", [(5000, 100), (90_000, None)])
def test_a_cell_too_large_for_pdfium_is_not_taken_for_paper(side, ink, maker):
    cell = maker.stream(
        BLACK, f"/PatternType 1/PaintType 1/BBox[0 0 {side} {side}]/XStep {side}/YStep {side}"
    )
    maker.page("/Pattern cs /P scn 0 0 100 100 re f", f"/Pattern<</P {cell}>>")
    assert report_of(maker).page_facts[0].max_ink == ink


def test_a_form_without_a_box_prints_as_its_proof_shows(maker):
    made = maker.page("/X Do", f"/XObject<</X {maker.stream(BLACK, '/Subtype/Form')}>>").converted()
    assert made.report.page_facts[0].coverage[3] == made.cmyk()[..., 3].mean() == 100


def test_the_policy_for_a_single_layer_holds_on_the_plates(maker):
    membership = maker.add(maker.parse(f"<</Type/OCMD/P/AllOff/OCGs {with_layers(maker)['off']}>>"))
    maker.page(f"/OC /L BDC {BLACK} EMC", f"/Properties<</L {membership}>>")
    assert report_of(maker).page_facts[0].max_ink == 100


@pytest.mark.slow
def test_a_slanted_edge_keeps_its_place_in_a_flattened_area_of_a_long_banner(maker):
    wedge = "0 0 0 1 k 0 0 m 14000 0 l 14000 100 l f /H gs 1 0 0 0 k 700 0 40 100 re f"
    made = maker.page(wedge, STATES, "/MediaBox[0 0 14000 100]").converted(
        flatten="always", flatten_resolution=600, previews=False
    )
    # The wedge is 5 points high there, and Ghostscript paints every pixel that it touches.
    assert 5 <= np.count_nonzero(made.cmyk()[:, 720, 3] > 25) <= 7
    assert [each.value for each in made.report.findings if each.code == "flattened"] == [226]


@pytest.mark.parametrize("is_listed", [True, False])
def test_only_the_usual_configuration_switches_a_layer_on_the_plates(is_listed, maker):
    listed = with_layers(maker, "", "/Configs[<</Intent/View/OFF[{on}]>>]")["on"]
    other = maker.add(maker.parse("<</Type/OCG/Name(a)/Usage<</View<</ViewState/OFF>>>>>>"))
    maker.page(f"/OC /L BDC {BLACK} EMC", f"/Properties<</L {listed if is_listed else other}>>")
    assert report_of(maker).page_facts[0].max_ink == 100


@pytest.mark.parametrize("written, turn", [("90.0", 90), ("-45", 0)])
def test_a_page_is_turned_as_readers_turn_it(written, turn, maker):
    made = maker.page("", entries=f"/Rotate {written}").converted()
    assert made.report.page_geometry[0].rotation == turn


def test_a_whole_number_may_have_a_point(maker):
    image = maker.image(np.full((2, 2, 3), (0xFF00, 0, 0), np.uint16))
    maker[image].BitsPerComponent = pikepdf.Object.parse(b"16.0")
    inks = maker.page("100 0 0 100 0 0 cm /I Do", f"/XObject<</I {image}>>").converted().cmyk()
    assert inks[..., 1].min() > 80


def test_a_name_may_have_a_stray_number_sign(maker):
    inner = maker.form("/S cs 1 scn 0 0 9 9 re f")
    outer = maker.form("/X Do", f"/Resources<</XObject<</X {inner}>>>>")
    path = maker.page(
        "/X Do",
        f"/XObject<</X {outer}/Ink_x {inner}>>/ColorSpace<</S[/Separation/Ink_x/DeviceGray"
        "<</FunctionType 2/Domain[0 1]/N 1>>]>>",
    ).saved()
    path.write_bytes(path.read_bytes().replace(b"/Ink_x", b"/Ink#x"))
    assert Converted(path, maker.folder).report.page_facts[0].inks[4:] == ["Ink#x"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("code", ["EI BI EI", f"BI /W 1 {BLACK}"])
def test_an_inline_image_without_data_does_not_swallow_the_page(code, maker):
    assert "cannot all be read" in refusal(maker.page(code).saved()).detail


@pytest.mark.filterwarnings("error")
def test_operands_at_the_end_of_a_page_are_a_finding(maker):
    assert "file_repaired" in codes_of(preflight_pdf(maker.page(f"{BLACK} 0 0").saved()))


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems have no such names.")
def test_a_path_need_not_be_in_utf8(tmp_path):
    (folder := tmp_path / os.fsdecode(b"Gr\xfc\xdfe")).mkdir()
    noise = np.random.default_rng(0).integers(0, 256, (150, 150, 3), np.uint8)
    maker = Maker(folder)
    maker.page("100 0 0 100 0 0 cm /I Do", f"/XObject<</I {maker.image(noise)}>>")
    assert maker.converted(preset="consistent", report=True).report.page_facts[0].is_colour


def test_a_trailer_without_its_size_is_not_passed_on(maker):
    path = maker.page(BLACK).saved()
    path.write_bytes(path.read_bytes().replace(b"/Size", b"/Sise"))
    with pikepdf.open(Converted(path, maker.folder).path) as delivered:
        assert not delivered.get_warnings()


def test_the_limits_of_qpdf_are_put_back(maker):
    before = pikepdf.settings.get_qpdf_limits()
    preflight_pdf(maker.page("").saved(), limits=PdfLimits(stream_bytes=123_456))
    assert pikepdf.settings.get_qpdf_limits() == before


@pytest.mark.slow
@pytest.mark.parametrize("predictor, columns", [(2, 500_000_000), (15, 500_000_000)])
def test_a_row_too_long_for_a_predictor_takes_no_memory_and_writes_no_line(predictor, columns, maker):
    filters = f"/Filter/FlateDecode/DecodeParms<</Predictor {predictor}/Columns {columns}>>"
    maker.page("", entries=f"/Contents {maker.stream(zlib.compress(bytes(9)), filters)}")
    path = maker.saved(compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    done = subprocess.run(
        ["sh", "-c", '"$@"; true', "sh", sys.executable, "-c", PEAK, path], capture_output=True, text=True
    )
    code, megabytes = done.stdout.split()
    assert (code, int(megabytes) < 600, done.stderr) == ("pdf_damaged", True, "")


def test_a_table_of_a_font_may_turn_out_to_be_damaged_only_when_it_is_used(maker):
    program = bytearray(PROGRAMS["TrueType"]())
    program[TTFont(io.BytesIO(program)).reader.tables["cmap"].offset + 2] = 255
    font = font_of(maker, program, 600, "/Subtype/TrueType/Encoding/MacExpertEncoding")
    assert page_of(maker, font).converted(previews=False).codes == {"font_faulty"}


def compact_font(entries):
    """It has two blank glyphs, and lists no names for them. Each of `entries` points to its cut-off end."""

    def index(*items):
        return bytes([0, len(items), 1, *accumulate(map(len, items), initial=1)]) + b"".join(items)

    start = 24 + 2 * len(entries)
    glyphs = index(b"\x0e", b"\x0e")
    ends = [each for entry in entries for each in (139 + start + len(glyphs), entry)]
    top = index(bytes([139 + start, 17, 139, 139, 18, *ends]))
    return b"\1\0\4\1" + index(b"A") + top + bytes(4) + glyphs + b"\x80\0\1H"


@pytest.mark.parametrize("entries, codes", [([], set()), ([16], {"font_faulty"})], ids=["sound", "encoding"])
def test_a_compact_font_may_list_no_names_or_end_in_its_encoding(entries, codes, maker):
    page_of(maker, font_of(maker, compact_font(entries), 600, "/Subtype/Type1"), "( )")
    assert codes_of(preflight_pdf(maker.saved())) == codes
