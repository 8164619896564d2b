"""Files that are odd or slightly faulty, but that other readers draw. None may be refused or changed."""

import zlib

import pikepdf
import pytest

from gamutfusion import PreflightOptions, preflight_pdf
from gamutfusion.errors import printable
from tests.pdf.making import SAMPLES, Converted
from tests.pdf.test_bad_input import refusal
from tests.pdf.test_colour import TILE

CYAN, LEFT = [100, 0, 0, 0], (60, 55)


@pytest.mark.parametrize(
    "name, inks, codes",
    [
        ("empty_colour_space_resources", CYAN, set()),
        ("indirect_device_rgb", [0, 96, 90, 17], set()),
        ("nested_form_uses_page_resources", CYAN, set()),
        ("postscript_xobject", CYAN, {"postscript_ignored"}),
        ("null_in_layer_list", CYAN, set()),
        ("flate_without_checksum", CYAN, {"file_repaired"}),
        ("no_eof_marker", CYAN, {"file_repaired"}),
        ("junk_before_header", CYAN, {"file_repaired"}),
        ("html_after_eof", CYAN, set()),
    ],
)
@pytest.mark.slow
def test_it_is_converted_and_checked(name, inks, codes, tmp_path):
    made = Converted(SAMPLES / f"{name}.pdf", tmp_path, original_preview=True)
    assert made.cmyk()[LEFT] == pytest.approx(inks, abs=2)
    assert (made.codes, made.report.pdfx) == (codes, True)
    assert b"/PS" not in made.objects()
    found = preflight_pdf(SAMPLES / f"{name}.pdf", options=PreflightOptions(min_resolution=0)).report.findings
    assert {each.code for each in found} >= codes


def test_an_ink_with_a_name_in_latin_1_keeps_its_plate(tmp_path):
    made = Converted(SAMPLES / "colorants_latin1_key.pdf", tmp_path)
    assert made.codes == {"spot_colour"}
    spots = [plate[LEFT] for name, plate in made.plates().items() if name.startswith("Gr")]
    assert spots == [100]


@pytest.mark.parametrize(
    "name, spots",
    [("spot_name_no_break_space", ["Orange\xa0021"]), ("two_latin1_spot_names", ["Ton Ä", "Ton Ö"])],
)
def test_spot_colours_are_named_as_they_are_written(name, spots):
    found = preflight_pdf(SAMPLES / f"{name}.pdf").report.findings
    assert [each.detail.split("`")[1] for each in found if each.code == "spot_colour"] == spots


@pytest.mark.parametrize(
    "written, title",
    [
        ("Price\xa0list\u3000A\u202f4".encode("utf-16"), "Price\xa0list\u3000A\u202f4"),
        ("\ufeffمی\u200cخواهم 👩\u200d🎨".encode(), "می\u200cخواهم 👩\u200d🎨"),
        (b"\xef\xbb\xbfMen\xfc", "Menü"),
        (b"\xfe\xff\0A\xd8\0\0B", "A\ufffdB"),
        (b"Men\xfc\r\n\x84\x07", "Menü —?"),
    ],
)
def test_the_title_is_kept_as_far_as_it_can_be_read(written, title, maker):
    maker.page("").pdf.docinfo.Title = pikepdf.String(written)
    with pikepdf.open(maker.converted(previews=False).path) as pdf:
        assert str(pdf.docinfo.Title) == pdf.open_metadata()["dc:title"] == title


def test_text_still_cannot_forge_a_line_or_turn_one_round():
    assert printable("a\n\x1b\x85\u2028\u202e\u2066\udcfcb") == "a???????b"


def test_text_before_the_header_does_not_hide_packed_objects(maker):
    path = maker.page("1 0 0 0 k 0 0 99 99 re f").saved(object_stream_mode=pikepdf.ObjectStreamMode.generate)
    path.write_bytes(b"Warning: a web server's notice\n" * 200 + path.read_bytes())
    assert Converted(path, maker.folder).cmyk()[LEFT].tolist() == CYAN
    path.write_bytes(b"\0" + path.read_bytes())
    assert refusal(path).code == "pdf_invalid"


def test_a_font_without_its_checksum_is_mended(maker):
    program = maker.stream(zlib.compress(bytes(range(256)) * 9)[:-4], "/Filter/FlateDecode")
    maker.page(
        "BT /F 9 Tf ET",
        f"/Font<</F<</FontDescriptor {maker.add(maker.parse(f'<</FontFile2 {program}>>'))}>>>>",
    )
    made = maker.converted()
    assert made.codes == {"file_repaired"}
    with pikepdf.open(made.path) as pdf:
        assert (
            len(zlib.decompress(pdf.pages[0].Resources.Font.F.FontDescriptor.FontFile2.read_raw_bytes()))
            == 2304
        )


@pytest.mark.parametrize(
    "update", [b"4 0 obj\n<</Length 99>>\nstream\n1 0 0", b"4 0 obj<<>>endobj\nxref\n4 1\n"]
)
def test_an_update_that_is_cut_off_is_still_refused(update, maker):
    path = maker.page("0 0 9 9 re f").saved()
    path.write_bytes(path.read_bytes() + update)
    assert "cut off" in refusal(path).detail


def test_pages_that_share_a_form_each_lend_it_their_own_resources(maker):
    outer = maker.form("/Inner Do", f"/Resources<</XObject<</Inner {maker.form('/X Do')}>>>>")
    for inks in ("1 0 0 0", "0 1 0 0"):
        patch = maker.form(f"{inks} k 0 0 100 100 re f", "/Resources<<>>")
        maker.page("/Outer Do", f"/XObject<</Outer {outer}/X {patch}>>")
    made = maker.converted()
    assert [made.cmyk(page)[50, 50].tolist() for page in (1, 2)] == [CYAN, [0, 100, 0, 0]]


def test_a_form_may_be_drawn_inside_the_pattern_that_it_is_painted_with(maker):
    form = maker.form("0 0 100 100 re f", "/Resources<<>>")
    tile = TILE.replace("/Resources<<>>", f"/Resources<</XObject<</F {form}>>>>")
    cell = maker.stream("1 0 0 0 k /F Do", f"{tile}/PaintType 1")
    maker.page("/Pattern cs /P scn /F Do", f"/Pattern<</P {cell}>>/XObject<</F {form}>>")
    assert maker.converted().cmyk()[55, 55].tolist() == CYAN
