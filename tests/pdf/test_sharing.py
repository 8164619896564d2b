"""A long document is shared between cores, and comes out as it does on one."""

import os
import signal
import sys
import time

import numpy as np
import pikepdf
import psutil
import pytest

from gamutfusion import InputError, PdfLimits, PdfOptions, PreflightOptions, convert_pdf, preflight_pdf
from gamutfusion.compute.forks import in_copies
from gamutfusion.pdf.writing.parcels import Parcels
from gamutfusion.pdf.writing.spool import Spool
from tests.pdf.making import SAMPLES, plates

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, one process does all the pages")

PLAIN = "0 1 0 0 k 0 0 100 100 re f"


@pytest.fixture(autouse=True)
def unpacked(monkeypatch):
    """The pages that have come from a copy."""
    parcels, unpack = [], Parcels.unpack
    monkeypatch.setenv("GAMUTFUSION_THREADS", "3")
    monkeypatch.setattr(Parcels, "unpack", lambda self, each: parcels.append(1) or unpack(self, each))
    return parcels


def whole(given):
    """All that an object holds, whatever its parts are numbered."""
    if isinstance(given, pikepdf.Array):
        return [whole(each) for each in given]
    if isinstance(given, pikepdf.Dictionary | pikepdf.Stream):
        entries = {key: whole(each) for key, each in given.items() if key != "/Parent"}
        return entries, isinstance(given, pikepdf.Stream) and given.read_raw_bytes()
    return given.unparse(resolved=True) if isinstance(given, pikepdf.Object) else given


def outcome(source, folder, **options):
    folder.mkdir()
    options = PdfOptions(preview_size=64, preset="consistent", **options)
    result = convert_pdf(source, folder / "out.pdf", profile="fogra39", options=options, folder=folder)
    with pikepdf.open(folder / "out.pdf") as pdf:
        pages, objects = [whole(page.obj) for page in pdf.pages], len(pdf.objects)
    files = {each.name: each.read_bytes() for each in folder.iterdir() if each.name != "out.pdf"}
    return (result.report, result.notices, pages, files), objects


def check_as_on_one_core(source, monkeypatch, **options):
    shared, objects = outcome(source, source.parent / "shared", **options)
    monkeypatch.setenv("GAMUTFUSION_THREADS", "1")
    alone, objects_alone = outcome(source, source.parent / "alone", **options)
    assert shared == alone
    return shared[0], objects - objects_alone


def test_pictures_fonts_and_spot_inks_come_out_as_on_one_core(maker, monkeypatch, unpacked):
    noise = np.random.default_rng(1).integers(0, 256, (20, 20, 3), np.uint8)
    picture, font = maker.image(noise), maker.add(maker.parse(maker.font()))
    tints = "/DeviceRGB<</FunctionType 2/Domain[0 1]/N 1/C0[1 1 1]/C1[%s]>>"
    maker.page(PLAIN)
    for number, letter in enumerate("ABCDEFGHIJ"):
        ink = {1: ("Foil", "1 0 1"), 2: ("FOIL", "1 0 .99"), 9: ("Foil", "0 1 0")}.get(number)
        spot = f"/ColorSpace<</S[/Separation/{ink[0]}{tints % ink[1]}]>>" if ink else ""
        code = f"q 50 0 0 50 0 0 cm /I Do Q BT /F 12 Tf 60 60 Td ({letter}) Tj ET"
        code += " /S cs 1 scn 0 80 20 20 re f" * bool(ink)
        maker.page(code, f"/XObject<</I {picture}>>/Font<</F {font}>>{spot}")
    report, _ = check_as_on_one_core(maker.saved(), monkeypatch)
    # All but the first page, and the two that bring a new ink.
    assert len(unpacked) == 8
    found = {(each.code, each.page) for each in report.findings}
    assert found >= {("spots_merged", 4), ("spot_defined_twice", 11), ("spot_colour", 3)}
    assert plates(maker.folder / "shared/out.pdf", 11)["Foil"].max() == 100


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{}, {"pdf_standard": "x1a", "bleed": 3, "flatten_resolution": 100}], ids=str
)
def test_a_book_of_every_kind_of_page_comes_out_as_on_one_core(tmp_path, monkeypatch, unpacked, options):
    names = (
        "grey_808080 font_helvetica_text glow group_soft_mask gradient_into_black form_two_scales_small_first"
    )
    names += " annotations_share_appearance qr_one_pixel_per_module nested_form_uses_page_resources"
    with pikepdf.new() as book:
        sources = [pikepdf.open(SAMPLES / f"{name}.pdf") for name in names.split()]
        for source in sources:
            book.pages.extend(source.pages)
        book.save(tmp_path / "book.pdf")
    report, more_objects = check_as_on_one_core(tmp_path / "book.pdf", monkeypatch, **options)
    assert len(unpacked) == report.pages - 1 and more_objects <= 0


@pytest.mark.slow
def test_a_mix_of_inks_keeps_its_stand_in_when_one_of_them_is_defined_later(maker, monkeypatch):
    mixing = maker.stream("{0 0}", "/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1 0 1]")
    kept, mixed = (
        maker.add(maker.parse(f"[/DeviceN[/Foil/{ink}]/DeviceCMYK {mixing}]")) for ink in ("Black", "Red")
    )
    alone = "[/Separation/Foil/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[0 0 1 0]>>]"
    red = alone.replace("Foil", "Red")
    maker.page("/S cs 1 0 scn 0 0 50 50 re f /R cs 1 scn 50 50 9 9 re f", f"/ColorSpace<</S {kept}/R {red}>>")
    for space in (mixed, kept, alone, *[mixed] * 7):
        maker.page(
            f"/S cs {'1' if space == alone else '1 .3'} scn 0 0 50 50 re f", f"/ColorSpace<</S {space}>>"
        )
    check_as_on_one_core(maker.saved(), monkeypatch, spots="convert", keep_spots=["Foil"])


def test_a_name_that_cannot_travel_leaves_its_page_to_the_job(maker, monkeypatch):
    for number in range(7):
        form = maker.form(f"{number / 10} 0 0 rg 0 0 9 9 re f", "/Name/Logo_X1")
        maker.page("/F Do", f"/XObject<</F {form}>>")
    source = maker.saved()
    source.write_bytes(source.read_bytes().replace(b"Logo_X1", b"Logo_#1"))
    assert convert_pdf(source, maker.folder / "out.pdf", profile="fogra39").report.pages == 7


def test_a_preflight_is_shared_too(maker, monkeypatch, unpacked):
    for number in range(8):
        maker.page(f"1 1 1 {number / 10} k 0 0 50 50 re f")
    options = PreflightOptions(ink_limit=335)
    shared = preflight_pdf(maker.saved(), options=options).report
    assert [each.page for each in shared.findings if each.code == "total_ink"] == [5, 6, 7, 8]
    monkeypatch.setenv("GAMUTFUSION_THREADS", "1")
    assert len(unpacked) == 7 and shared == preflight_pdf(maker.saved(), options=options).report


def test_a_fault_on_a_late_page_is_the_same_error_and_leaves_nothing(maker, unpacked):
    for number in range(8):
        maker.page(PLAIN if number != 5 else "0 0 1 1 re f " * 2000)
    source, before = maker.saved(), psutil.Process().children()
    with pytest.raises(InputError, match="MAX_PDF_OBJECTS"):
        preflight_pdf(source, folder=maker.folder, limits=PdfLimits(objects=500))
    assert len(unpacked) == 4
    assert list(maker.folder.iterdir()) == [source] and psutil.Process().children() == before


def test_objects_travel_with_every_byte_and_digit(tmp_path):
    pdf = pikepdf.new()
    old = pdf.make_indirect(pikepdf.Dictionary(Old=True))
    (parcels := Parcels(pdf, Spool(pdf, tmp_path))).before_copying()
    text = (
        b"<</Palette<fffe00d8>/Text(\\) %d 0 R \\\\)/Caf#e9 0.12345678901234567891/Empty[]>>" % old.objgen[0]
    )
    twins = [pdf.make_stream(b"data", pikepdf.Object.parse(text)) for _ in range(2)]
    sent = pikepdf.Array([old, *twins, pikepdf.Dictionary(Inner=[old])])
    [got] = parcels.unpack(parcels.pack([sent]))
    assert got[0].objgen == got[3].Inner[0].objgen == old.objgen
    assert got[1].objgen == got[2].objgen != twins[0].objgen
    assert got[1].read_bytes() == b"data"
    del got[1].stream_dict["/Length"]
    assert got[1].stream_dict.unparse() == twins[0].stream_dict.unparse()


def test_a_copy_that_is_killed_ends_the_run_there_and_closing_ends_the_rest(tmp_path):
    def work(number):
        if number == 2:
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(3600 * (number > 2))
        return b"%d" % number

    before = psutil.Process().children()
    assert list(in_copies(work, range(5), tmp_path, lambda: int)) in ([], [b"0"], [b"0", b"1"])
    slow = in_copies(lambda number: time.sleep(3600 * number) or b"first", range(5), tmp_path, lambda: int)
    assert next(slow) == b"first"
    slow.close()
    assert psutil.Process().children() == before and not list(tmp_path.iterdir())
