"""Embedded fonts of each kind. Those that are made here have the one letter `H`, which is 600 wide."""

import io
import random
from pathlib import Path

import pikepdf
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.misc import eexec
from fontTools.misc.psCharStrings import T1CharString, T2CharString
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from matplotlib import get_data_path

from gamutfusion import PreflightOptions, preflight_pdf
from gamutfusion.pdf.reading import glyphs
from gamutfusion.pdf.reading.fonts import Font
from tests.pdf.making import codes_of

NAMES, BOXES = [".notdef", "H"], "/TrimBox[10 10 90 90]"


def built(*, is_truetype):
    builder = FontBuilder(2000 if is_truetype else 1000, isTTF=is_truetype)
    builder.setupGlyphOrder(NAMES)
    builder.setupCharacterMap({ord("H"): "H"})
    if is_truetype:
        pen = TTGlyphPen(None)
        pen.moveTo((0, 0)), pen.lineTo((1200, 0)), pen.lineTo((0, 1400)), pen.closePath()
        builder.setupGlyf(dict.fromkeys(NAMES, pen.glyph()))
    else:
        outlines = {
            name: T2CharString(program=[600, 0, "hmoveto", 600, 700, "hlineto", "endchar"]) for name in NAMES
        }
        builder.setupCFF("A", {}, outlines, {})
    builder.setupHorizontalMetrics(dict.fromkeys(NAMES, (1200 if is_truetype else 600, 0)))
    builder.setupHorizontalHeader()
    builder.setupPost()
    builder.save(file := io.BytesIO())
    return builder.font, file.getvalue()


def type_1():
    (glyph := T1CharString(program=[0, 1200, 2, "div", "hsbw", "endchar"])).compile()
    data = eexec.encrypt(bytes(4) + glyph.bytecode, 4330)[0]
    private = b"zzzz /CharStrings 1 dict dup begin /H %d RD %s ND end" % (len(data), data)
    return b"%!PS-AdobeFont-1.0: A\ndup 72 /H put\ncurrentfile eexec\n" + eexec.encrypt(private, 55665)[0]


PROGRAMS = {
    "TrueType": lambda: built(is_truetype=True)[1],
    "OpenType": lambda: built(is_truetype=False)[1],
    "CFF": lambda: built(is_truetype=False)[0].getTableData("CFF "),
    "Type 1": type_1,
}


def font_of(maker, program, width=600, entries="/Subtype/Type1/Encoding/WinAnsiEncoding", flags=32):
    descriptor = f"<</Flags {flags}/CharSet(/A)/FontFile2 {maker.stream(program)}>>"
    return (
        f"<</Type/Font/BaseFont/A/FirstChar 72/Widths[{width} {width}]{entries}/FontDescriptor{descriptor}>>"
    )


def page_of(maker, font, text="(H)"):
    return maker.page(f"BT /F 9 Tf 20 20 Td {text} Tj ET", f"/Font<</F {font}>>", BOXES)


@pytest.mark.parametrize("kind", PROGRAMS)
def test_glyphs_and_widths_are_held_to_the_font(kind, maker):
    for width, text in ((600, "(HH)"), (601, "(H)"), (600, "(HIH)"), (602, "(H)"), (600, "(H H)")):
        page_of(maker, font_of(maker, PROGRAMS[kind](), width), text)
    found = [(each.page, each.code) for each in preflight_pdf(maker.saved()).report.findings]
    assert found == [(3, "glyph_missing"), (4, "font_faulty"), (5, "font_faulty")]


@pytest.mark.parametrize(
    "kind, mapped, text, codes",
    [
        ("TrueType", False, "<0001>", set()),
        ("TrueType", False, "<0000>", {"glyph_missing"}),
        ("TrueType", False, "<0002>", {"glyph_missing"}),
        ("TrueType", True, "<0002>", set()),
        ("TrueType", True, "<0001>", {"glyph_missing"}),
        ("CFF", False, "<0001>", set()),
        ("CFF", False, "<0002>", {"glyph_missing"}),
    ],
)
def test_a_composite_font_goes_by_numbers(kind, mapped, text, codes, maker):
    table = f"/CIDToGIDMap {maker.stream(bytes([0, 0, 0, 0, 0, 1]))}" * mapped
    inner = f"<</DW 600{table}/FontDescriptor<</FontFile2 {maker.stream(PROGRAMS[kind]())}>>>>"
    page_of(maker, f"<</Subtype/Type0/Encoding/Identity-H/DescendantFonts[{inner}]>>", text)
    assert codes_of(preflight_pdf(maker.saved())) == codes


@pytest.mark.parametrize("letter, codes", [(" ", set()), ("H", {"outside_safe_margin", "tiny_type"})])
def test_a_composite_fonts_spaces_are_no_type(letter, codes, maker):
    path = Path(get_data_path(), "fonts/ttf/cmss10.ttf")
    font = TTFont(path)
    name = font.getBestCmap()[ord(letter)]
    width = 1000 * font["hmtx"][name][0] / font["head"].unitsPerEm
    inner = f"<</DW {width:.0f}/FontDescriptor<</FontFile2 {maker.stream(path.read_bytes())}>>>>"
    maker.page(
        f"BT /F 4 Tf 1 50 Td <{font.getGlyphID(name):04x}> Tj ET",
        f"/Font<</F<</Subtype/Type0/Encoding/Identity-H/DescendantFonts[{inner}]>>>>",
        "/TrimBox[0 0 100 100]",
    )
    options = PreflightOptions(safe_margin=3, min_bleed=0)
    assert codes_of(preflight_pdf(maker.saved(), options=options)) == codes


@pytest.mark.parametrize("drawing, codes", [("", set()), ("0 0 500 700 re f", {"outside_safe_margin"})])
def test_a_drawn_glyph_that_paints_nothing_is_no_type(drawing, codes, maker):
    glyph = maker.stream(f"500 0 0 0 500 700 d1 {drawing}")
    font = (
        "<</Subtype/Type3/FontMatrix[.001 0 0 .001 0 0]/FontBBox[0 0 500 700]/FirstChar 65/LastChar 65"
        f"/Widths[500]/Encoding<</Differences[65/g]>>/CharProcs<</g {glyph}>>>>"
    )
    maker.page("BT /F 12 Tf 1 50 Td (A) Tj ET", f"/Font<</F{font}>>", "/TrimBox[0 0 100 100]")
    options = PreflightOptions(safe_margin=3, min_bleed=0)
    assert codes_of(preflight_pdf(maker.saved(), options=options)) == codes


@pytest.mark.parametrize(
    "width, text, cut, codes, verdict",
    [
        (600, "(H)", None, set(), "pass"),
        (600, "(I)", None, {"glyph_missing"}, "fail"),
        (900, "(H)", None, {"font_faulty"}, "pass"),
        (600, "(H)", 40, {"font_faulty"}, "pass"),
    ],
)
def test_a_faulty_font_withholds_the_claim(width, text, cut, codes, verdict, maker):
    made = page_of(maker, font_of(maker, PROGRAMS["TrueType"]()[:cut], width), text).converted(previews=False)
    assert (made.codes, made.report.verdict, made.report.pdfx) == (codes, verdict, not codes)
    assert b"CharSet" not in made.objects()


@pytest.mark.parametrize(
    "differences, flags, is_mended", [("72/H/odd", 32, True), ("72/uni0048", 32, False), ("72/H", 4, False)]
)
def test_a_truetype_font_gets_a_standard_encoding_if_no_glyph_changes(differences, flags, is_mended, maker):
    entries = f"/Subtype/TrueType/Encoding<</Differences[{differences}]>>"
    made = page_of(maker, font_of(maker, PROGRAMS["TrueType"](), 600, entries, flags)).converted(
        previews=False
    )
    assert (made.report.pdfx, b"/WinAnsiEncoding /Differences [ 72 /H ]" in made.objects()) == (
        is_mended,
    ) * 2
    assert made.cmyk().any()


def test_a_font_is_parsed_once_for_all_its_pages(maker, monkeypatch):
    parsed, read = [], glyphs.read_program
    monkeypatch.setattr(glyphs, "read_program", lambda data: parsed.append(data) or read(data))
    font = maker.add(maker.parse(font_of(maker, PROGRAMS["CFF"]())))
    for _ in range(3):
        page_of(maker, font, "(I)")
    found = maker.converted(previews=False).report.findings
    assert ([each.page for each in found], len(parsed)) == ([1, 2, 3], 1)


@pytest.mark.parametrize("kind", PROGRAMS)
def test_any_damage_to_a_font_is_a_fault_of_the_font(kind, maker):
    sound, chance, seen = PROGRAMS[kind](), random.Random(kind), set()
    source = maker.parse(font_of(maker, sound))
    for _ in range(300):
        data = bytearray(sound)
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.randrange(256)
        source.FontDescriptor.FontFile2 = pikepdf.Stream(maker.pdf, bytes(data))
        seen |= glyphs.Glyphs(Font(source)).faults_in(b"HI")
    assert "unreadable" in seen
