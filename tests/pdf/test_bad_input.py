"""Damaged, locked and oversized PDFs."""

import base64
import subprocess
import sys
import zlib

import imagecodecs
import numpy as np
import pikepdf
import pytest

from gamutfusion import InputError, PdfLimits, convert_pdf, preflight_pdf
from gamutfusion.pdf.reading.calculator import calculator
from tests.pdf.making import Converted
from tests.pdf.test_colour import GLYPHS, TILE
from tests.support.pictures import RGB_PRINTER, profile


def refusal(path, **arguments):
    """The error that both jobs give. Nothing may be left behind."""
    before, errors = set(path.parent.iterdir()), []
    for job in (
        lambda **rest: convert_pdf(path, path.with_name("out.pdf"), **rest),
        lambda **rest: preflight_pdf(path, **rest),
    ):
        with pytest.raises(InputError) as refused:
            job(**{"profile": "fogra39"} | arguments)
        errors.append(refused.value)
    assert errors[0].code == errors[1].code and set(path.parent.iterdir()) == before
    assert str(path.parent) not in errors[0].detail
    return errors[0]


def test_what_is_no_whole_open_pdf_is_refused(maker):
    whole = (path := maker.page("0 0 9 9 re f").saved()).read_bytes()
    for content, code in [
        (b"", "pdf_invalid"),
        (whole[:-200], "pdf_damaged"),
        (b"%PDF-1.4 x %%EOF", "pdf_damaged"),
    ]:
        path.write_bytes(content)
        assert refusal(path).code == code
    assert refusal(maker.saved(encryption=pikepdf.Encryption(user="x", owner="y"))).code == "pdf_password"


def test_an_rgb_printer_is_refused(maker):
    assert refusal(maker.page("").saved(), profile=profile(RGB_PRINTER)).code == "profile_not_cmyk"


def test_wrong_offsets_are_repaired_with_a_warning(maker):
    path = maker.page("0 0 9 9 re f").saved()
    path.write_bytes(path.read_bytes().replace(b"startxref\n", b"startxref\n1"))
    assert Converted(path, maker.folder).codes == {"file_repaired"}


@pytest.mark.parametrize(
    "code, words",
    [
        ("1 0 rg", "`rg` has wrong operands"),
        ("/X Do", "`X` is missing"),
        ("(open Tj", "cannot all be read"),
        ("/C cs", "colour space is missing"),
    ],
)
def test_a_broken_page_is_named(code, words, maker):
    error = refusal(maker.page("").page(code).saved())
    assert error.code == "pdf_damaged" and "page 2" in error.detail and words in error.detail


def test_a_page_whose_compressed_data_stops_short_is_not_printed_in_part(maker):
    packed = zlib.compress("".join(f"{n} {n * n} 5 5 re f\n" for n in range(300)).encode())
    maker.page("").pdf.pages[0].Contents.write(packed[:-200], filter=pikepdf.Name.FlateDecode)
    assert refusal(maker.saved()).code == "pdf_damaged"


def test_a_damaged_font_is_refused(maker):
    program = maker.stream(zlib.compress(bytes(range(256)) * 9)[:-60], "/Filter/FlateDecode")
    maker.page("", f"/Font<</F<</FontDescriptor {maker.add(maker.parse(f'<</FontFile2 {program}>>'))}>>>>")
    assert "embedded font" in refusal(maker.saved()).detail


def drawing_itself(maker, kind):
    code, resources = {
        "form": ("/X Do", "/XObject<</X {}>>"),
        "pattern": ("/Pattern cs /X scn 0 0 9 9 re f", "/Pattern<</X {}>>"),
        "mask": ("/X gs", "/ExtGState<</X<</SMask<</S/Alpha/G {}>>>>>>"),
        "glyph": ("BT /X 9 Tf (a) Tj ET", f"/Font<</X<<{GLYPHS}/CharProcs<</a {{}}>>>>>>"),
    }[kind]
    inner = maker.stream(code, f"{TILE}/PaintType 1/Subtype/Form")
    maker[inner].Resources = maker.parse(f"<<{resources.format(inner)}>>")
    return maker.page(code, resources.format(inner))


@pytest.mark.parametrize("kind", ["form", "pattern", "mask", "glyph"])
def test_a_cycle_is_refused(kind, maker):
    assert "draws itself" in refusal(drawing_itself(maker, kind).saved()).detail


@pytest.mark.parametrize("code, depth, setting", [("/X Do", 60, "NESTING"), ("/X Do /X Do", 35, "OBJECTS")])
def test_forms_too_deep_or_too_many_times_over_are_refused(code, depth, setting, maker):
    inner = maker.form("0 0 9 9 re f")
    for _ in range(depth):
        inner = maker.form(code, f"/Resources<</XObject<</X {inner}>>>>")
    assert setting in refusal(maker.page(code, f"/XObject<</X {inner}>>").saved()).detail


@pytest.mark.parametrize(
    "limit, setting",
    [({"pages": 1}, "PAGES"), ({"objects": 3}, "OBJECTS"), ({"stream_bytes": 800}, "STREAM_BYTES")],
)
def test_each_limit_names_its_setting(limit, setting, maker):
    error = refusal(maker.page("").page("q Q " * 100).saved(), limits=PdfLimits(**limit))
    assert (error.code, f"GAMUTFUSION_MAX_PDF_{setting}" in error.detail) == ("pdf_too_complex", True)


@pytest.mark.parametrize(
    "packed, name",
    [
        (imagecodecs.lzw_encode(bytes(200_000)), "LZW"),
        (b"\x81\0" * 2000, "RunLength"),
        (b"z" * 50_000 + b"~>", "ASCII85"),
    ],
    ids=["LZW", "RunLength", "ASCII85"],
)
def test_every_filter_is_held_to_the_limit(packed, name, maker):
    maker.page(
        "", entries=f"/Contents {maker.stream(zlib.compress(packed), f'/Filter[/FlateDecode/{name}Decode]')}"
    )
    assert (
        "unpacks to more"
        in refusal(maker.saved(compress_streams=False), limits=PdfLimits(stream_bytes=800_000)).detail
    )


def test_patterns_as_deep_as_the_highest_setting_are_converted(maker):
    code, inner = "/Pattern cs /X scn 0 0 9 9 re f", maker.stream("0 0 9 9 re f", f"{TILE}/PaintType 1")
    for _ in range(99):
        outer = maker.stream(code, f"{TILE}/PaintType 1")
        maker[outer].Resources, inner = maker.parse(f"<</Pattern<</X {inner}>>>>"), outer
    path = maker.page(code, f"/Pattern<</X {inner}>>").saved()
    assert convert_pdf(
        path, maker.folder / "a.pdf", profile="fogra39", limits=PdfLimits(nesting=100)
    ).report.pages


def test_a_chain_that_would_overflow_the_stack_of_qpdf_is_refused(maker):
    link = "null"
    for _ in range(1100):
        link = maker.add(maker.parse(f"[{link}]"))
    assert "chain of more than 1,000" in refusal(maker.page("", f"/Properties<</A {link}>>").saved()).detail


def test_an_inline_image_that_cannot_be_written_again_is_refused(maker):
    path = maker.page("BI /W 1/H 1/IM true/#ff ID a EI").saved()
    with pytest.raises(InputError, match="inline image"):
        Converted(path, maker.folder, bleed=3)


def test_tiles_whose_data_is_of_another_size_are_not_passed_on_silently(maker):
    entries = "/Subtype/Image/Width 8/Height 8/BitsPerComponent 8/ColorSpace/DeviceRGB/Filter/DCTDecode"
    left, right = (
        maker.stream(imagecodecs.jpeg8_encode(np.full((8, 9, 3), (tone, 0, 99), np.uint8)), entries)
        for tone in (0, 99)
    )
    made = maker.page(
        "9 0 0 9 0 0 cm /L Do 1 0 0 1 1 0 cm /R Do", f"/XObject<</L {left}/R {right}>>"
    ).converted()
    assert "content_unreadable" in made.codes


def test_a_page_too_thin_to_mirror_is_said_to_lack_its_bleed(maker):
    made = maker.page("0 0 100 1 re f", entries="/MediaBox[0 0 100 1]").converted(bleed=3)
    assert "missing_bleed" in made.codes


def test_an_image_too_large_is_refused_by_its_header(maker):
    image = maker.stream(
        "", "/Subtype/Image/Width 90000/Height 90000/BitsPerComponent 8/ColorSpace/DeviceRGB"
    )
    assert refusal(maker.page("/I Do", f"/XObject<</I {image}>>").saved()).code == "image_too_large"


PEAK = """
import resource, sys, gamutfusion as gf
try:
    gf.preflight_pdf(sys.argv[1])
except gf.InputError as error:
    print(error.code, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10)
"""


@pytest.mark.slow
@pytest.mark.parametrize("piece, count", [(b" ", 2000), (b"q Q ", 25)])
def test_a_bomb_is_refused_in_little_memory(piece, count, maker):
    packer = zlib.compressobj(1)
    packed = b"".join([*(packer.compress(piece * (1 << 20)) for _ in range(count)), packer.flush()])
    maker.page(
        "", entries=f"/Contents {maker.stream(zlib.compress(packed), '/Filter[/FlateDecode/FlateDecode]')}"
    )
    path = maker.saved(compress_streams=False)
    # A process inherits its parent's peak, so a small one stands between.
    command = ["sh", "-c", '"$@"; true', "sh", sys.executable, "-c", PEAK, path]
    code, megabytes = subprocess.check_output(command, text=True).split()
    assert (code, int(megabytes) < 900) == ("pdf_too_complex", True)


@pytest.mark.parametrize(
    "code, results",
    [
        ("{dup .5 gt {1 exch sub} {2 mul} ifelse}", [[0.4], [0.2]]),
        ("{1 2 3 4 -1 roll 2 index}", [[1, 2, 3, 0.2, 2], [1, 2, 3, 0.8, 2]]),
        ("{10 mul cvi 3 mod 7 2 idiv 1 3 bitshift 5 not}", [[2, 3, 8, -6]] * 2),
        ("{.5 lt true xor {0 -1 atan} {-2.5 round} ifelse % a remark\n}", [[-2], [180]]),
        ("{2 mul cvi 7 8 3 -1 roll index}", [[7, 8, 8], [7, 8, 7]]),
    ],
)
def test_the_calculator_against_results_worked_by_hand(code, results):
    assert calculator(code.encode(), len(results[0]))(np.array([[0.2], [0.8]])) == pytest.approx(
        np.array(results)
    )


def test_an_image_whose_mask_is_in_colour_is_not_passed_on_silently(maker):
    pixels = np.full((4, 4, 3), 200, np.uint8)
    image = maker.image(pixels, f"/SMask {maker.image(pixels)}")
    made = maker.page("50 0 0 50 0 0 cm /I Do", f"/XObject<</I {image}>>").converted()
    assert "content_unreadable" in made.codes and not made.report.pdfx


def test_a_page_that_is_cropped_to_nothing_is_named(maker):
    with pytest.raises(InputError, match="page 1"):
        maker.page("0 0 9 9 re f", entries="/CropBox[200 200 300 300]").converted()


@pytest.mark.parametrize(
    "code, words",
    [
        ("q Q " * 50, None),
        ("q Q " * 50 + "n", "more than 100 drawing operators"),
        ("/A /B /C /D BDC EMC " * 50, None),
        ("0 0 0 0 0 0 c " * 57, None),
        ("0 0 0 0 0 0 c " * 58, "more than 400 numbers and words"),
    ],
    ids=range(5),
)
def test_a_page_is_refused_only_past_the_limit_that_is_named(code, words, maker):
    path, limits = maker.page(code).saved(), PdfLimits(objects=100)
    assert words in refusal(path, limits=limits).detail if words else preflight_pdf(path, limits=limits)


@pytest.mark.parametrize("name, pack", [("ASCII85", base64.a85encode), ("ASCIIHex", base64.b16encode)])
def test_a_stream_in_letters_is_held_to_what_it_unpacks_to(name, pack, maker):
    stream = maker.stream(pack(b"q Q " * 240), f"/Filter/{name}Decode")
    path = maker.page("", entries=f"/Contents {stream}").saved(compress_streams=False)
    assert preflight_pdf(path, limits=PdfLimits(stream_bytes=8000))
    assert "more than 900 bytes" in refusal(path, limits=PdfLimits(stream_bytes=7200)).detail


@pytest.mark.parametrize("width, words", [(1, "more than 3 deep"), (101, "more than 10,000 functions")])
def test_functions_name_their_own_limits(width, words, maker):
    function = "<</FunctionType 2/Domain[0 1]/N 1>>"
    for _ in range(4 if width == 1 else 2):
        entries = f"/Bounds[{'0 ' * (width - 1)}]/Encode[{'0 1 ' * width}]/Functions[{function * width}]"
        function = maker.add(maker.parse(f"<</FunctionType 3/Domain[0 1]{entries}>>"))
    maker.page("/S sh", f"/Shading<</S<</ShadingType 2/ColorSpace/DeviceGray/Function {function}>>>>")
    detail = refusal(maker.saved(), limits=PdfLimits(nesting=3)).detail
    assert words in detail and ("NESTING" in detail) == (width == 1)


@pytest.mark.parametrize(
    "entries",
    [
        "/MediaBox[0 0 .001 100]",
        "/CropBox[0 0 9 9]/MediaBox[0 0 99999999 99]",
        "/UserUnit -1",
        "/UserUnit 99999999999",
    ],
)
def test_a_page_of_an_impossible_size_is_refused(entries, maker):
    assert "page 1: it " in refusal(maker.page("0 0 9 9 re f", entries=entries).saved()).detail


def test_the_operators_that_a_conversion_adds_do_not_count(maker):
    path = maker.page("1 0 0 rg " + "q 0 0 9 9 re f Q " * 24).saved()
    assert convert_pdf(path, maker.folder / "a.pdf", profile="fogra39", limits=PdfLimits(objects=100))
