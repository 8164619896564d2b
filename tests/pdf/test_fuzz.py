"""Whatever a PDF holds, a job ends in a result or in a refusal. Any other exception is a fault of ours.

Set GAMUTFUSION_FUZZ_ROUNDS for a longer run, which also takes every sample and not every sixth.
"""

import json
import os
import random
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skimage.data import astronaut

from gamutfusion import (
    AssessmentOptions,
    InputError,
    PdfLimits,
    PdfOptions,
    PreflightOptions,
    assess,
    builtin_profile,
    convert_pdf,
    preflight_pdf,
)
from gamutfusion.pdf.reading.document import opened
from gamutfusion.pdf.reading.pages import pages_of
from gamutfusion.pdf.rules import is_screen_colour
from tests.files import test_fuzz as pictures
from tests.files.making import jpeg, png
from tests.files.test_fuzz import mutated, with_checksums
from tests.pdf.making import SAMPLES, Converted, Maker
from tests.pdf.scenes import SCENES, add_scene, separation
from tests.pdf.spoiling import CONVERSION, NUMBERS, PRODUCT, some_options, spoil
from tests.pdf.test_colour import RED_TO_BLUE, SHADINGS, WAYS_TO_PAINT, WHOLE
from tests.pdf.test_flattening import STATES
from tests.pdf.test_fonts import PROGRAMS, font_of
from tests.pdf.test_images import DRAW, FORMS, MASKED
from tests.pdf.test_layers import with_layers

ROUNDS = int(os.environ.get("GAMUTFUSION_FUZZ_ROUNDS", "1"))
LIMITS = PdfLimits(page_seconds=2, drawing_seconds=6, drawing_bytes=1 << 30)
FILES = sorted(each.name for each in SAMPLES.glob("*.pdf"))
PHOTO = astronaut()[::4, ::4].copy()
PICTURES = {
    **{f"picture: {name}": make for name, make in pictures.FILES.items()},
    "picture: one pixel": lambda: png(PHOTO[:1, :1]),
    "picture: one row": lambda: png(PHOTO.reshape(1, -1, 3)),
    "picture: very coarse": lambda: jpeg(PHOTO, dpi=(1, 1)),
    "picture: very fine": lambda: jpeg(PHOTO[:2], dpi=(65535, 300)),
}


def survives(path):
    """Each job ends in a result or in a refusal, and a file that claims PDF/X has no RGB."""
    with suppress(InputError):
        preflight_pdf(path, profile="newsprint")
    with suppress(InputError):
        made = Converted(path, path.parent, "newsprint")
        assert not (made.report.pdfx and b"DeviceRGB" in made.path.read_bytes())


def words(*choices):
    return st.lists(st.sampled_from(choices), max_size=14).map(" ".join)


OPERATORS = "{ } if ifelse roll index copy dup div ln exp gt pop not bitshift"
PIECES = (
    "q,Q,1 0 0 rg,1 1 1 1 K,/C cs,/Pattern cs,/P scn,sc,0 0 9 9 re,f,B,W n,/X Do,/S sh,/G gs,BT,/F 9 Tf,"
    "(a) Tj,[(a) 5] TJ,cm,2 Tr,/C,[1],BI /W 1/H 1/CS/G/BPC 8 ID a EI"
)


@pytest.mark.slow
@given(page=words(*PIECES.split(","), "1"), form=words(*PIECES.split(","), *NUMBERS))
def test_any_content_stream(tmp_path, page, form):
    maker = Maker(tmp_path)
    shading = f"<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 9 0]/Function{RED_TO_BLUE}>>"
    resources = (
        f"/ColorSpace<</C[/Indexed/DeviceRGB 1<ff6633>]>>/XObject<</X {maker.form(form)}>>"
        f"/Shading<</S{shading}>>/Pattern<</P<</PatternType 2/Shading{shading}>>>>"
        "/ExtGState<</G<</OP true/OPM 1/ca .5>>>>"
    )
    survives(maker.page(page, resources).saved())


@pytest.mark.slow
@given(
    kind=st.sampled_from([0, 2, 3, 4]),
    code=words(*NUMBERS, *OPERATORS.split()),
    numbers=st.lists(st.sampled_from(NUMBERS[:-1]), min_size=5, max_size=5),
)
def test_any_function(tmp_path, kind, code, numbers):
    maker = Maker(tmp_path)
    entries = "/Domain[{} 1]/Size[{}]/N {}/Bounds[{}]/Encode[0 {} 1 0]".format(*numbers)
    entries += f"/FunctionType {kind}/Range[0 1 0 1 0 1]/BitsPerSample 8/C0[0 0 0]/C1[1 0 1]"
    entries += f"/Functions[{RED_TO_BLUE * 2}]"
    function = maker.stream(f"{{dup dup {code}}}", entries)
    shading = f"<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 9 0]/Function {function}>>"
    survives(
        maker.page(
            "/S sh /C cs 0 0 9 9 re f",
            f"/Shading<</S{shading}>>/ColorSpace<</C[/Separation/A/DeviceRGB {function}]>>",
        ).saved()
    )


@pytest.mark.slow
@given(
    kind=st.integers(4, 7),
    data=st.binary(max_size=80),
    bits=st.tuples(*[st.sampled_from([2, 8, 8, 12, 0, 40])] * 3),
)
def test_any_mesh(tmp_path, kind, data, bits):
    maker = Maker(tmp_path)
    entries = "/BitsPerCoordinate {}/BitsPerComponent {}/BitsPerFlag {}".format(*bits)
    mesh = maker.stream(
        data,
        f"{entries}/ShadingType {kind}/VerticesPerRow 2/ColorSpace/DeviceRGB/Decode[0 99 0 99 0 1 0 1 0 1]",
    )
    survives(maker.page("/S sh", f"/Shading<</S {mesh}>>").saved())


def with_inks(maker):
    tints = maker.stream("{0 exch}", "/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1]")
    more = f"<</Colorants<</A[/Separation/A/DeviceRGB{RED_TO_BLUE}]>>/Process<</ColorSpace/DeviceCMYK>>>>"
    return f"/C cs 1 .5 scn {WHOLE}", f"/ColorSpace<</C[/DeviceN[/A/B]/DeviceRGB {tints}{more}]>>"


def with_mask_and_type(maker):
    group = maker.form(f"0 1 0 rg {WHOLE}", "/Matrix[1 0 0 1 0 0]/Group<</S/Transparency/CS/DeviceRGB>>")
    font = "<</Subtype/Type0/BaseFont/A/DescendantFonts[<</DW 500/W[1[500]2 4 600]/FontDescriptor<<>>>>]>>"
    state = (
        f"<</SMask<</S/Luminosity/G {group}/BC[1 0 0]>>/OP true/OPM 1/ca .5/BM/Normal/LW 2/Font[{font} 9]>>"
    )
    return "/G gs BT (ab) Tj /F 9 Tf (a) Tj ET", f"/ExtGState<</G{state}>>/Font<</F{maker.font()}>>"


def with_extras(maker):
    layer = maker.add(maker.parse("<</Type/OCG/Name(a)/Usage<</Print<</PrintState/OFF>>>>>>"))
    maker.pdf.Root.update(
        maker.parse(
            f"<</OCProperties<</OCGs[{layer}]/Configs[<<>>]"
            f"/D<</ON[{layer}]/AS[<</Event/Print/OCGs[{layer}]>>]>>>>"
            "/AcroForm<</NeedAppearances true/Fields[]>>/Perms<<>>/Names<<>>/ViewerPreferences<</A 1>>"
            f"/OutputIntents[<</DestOutputProfile {maker.stream('no profile')}>>]>>"
        )
    )
    maker.pdf.docinfo.Title = "A title"
    look = f"/AS/A/AP<</N<</A {maker.form(WHOLE)}>>>>"
    stamp = f"<</Subtype/Stamp/F 4/Rect[0 0 30 30]/OC {layer}/Parent<<>>{look}>>"
    boxes = "/CropBox[0 0 99 99]/BleedBox[1 1 98 98]/TrimBox[9 9 90 90]/UserUnit 2/Rotate 90"
    return WHOLE, "", f"/Annots[{maker.add(maker.parse(stamp))}]/Group<</CS/DeviceRGB>>{boxes}"


def with_heavy_inks(maker):
    """Too much ink, white that overprints, a cut line and a veil of RGB, in a file that claims PDF/X-1a."""
    maker.pdf.docinfo.GTS_PDFXVersion = "PDF/X-1:2001"
    same = maker.stream("{pop}", f"/FunctionType 4/Domain[{'0 1 ' * 5}]/Range[{'0 1 ' * 4}]")
    five = f"[/DeviceN[/Cyan/Magenta/Yellow/Black/A]/DeviceCMYK {same}]"
    image = maker.image(np.dstack([PHOTO, PHOTO])[::4, ::4, :5], space=five)
    code = (
        "1 1 1 1 k 0 0 100 30 re f /A cs 1 scn 0 30 100 30 re f /Cut CS 9 9 80 80 re S "
        "q /O gs 0 scn 5 20 9 20 re f 0 0 0 0 k 20 35 9 9 re f 0 0 0 1 k BT /F 9 Tf 40 20 Td (H) Tj ET Q "
        "q 30 0 0 30 60 60 cm /I Do Q /H gs 1 0 0 rg 50 10 30 80 re f"
    )
    spaces = f"/ColorSpace<</A{separation('A')}/Cut{separation('CutContour')}>>"
    return code, f"{spaces}{STATES}/XObject<</I {image}>>/Font<</F {maker.font()}>>"


def with_hidden_layer(maker):
    layers = with_layers(maker, "/OFF[{off}]/Order[[{on}]]", "/Configs[<</Intent/View>>]")
    rule = maker.add(maker.parse("<</Type/OCMD/VE[/And {on}[/Not {off}]]>>".format(**layers)))
    code = f"/OC /A BDC 1 0 0 rg {WHOLE} EMC /OC /B BDC /H gs 0 0 1 rg 9 9 50 50 re f EMC"
    return code, f"/Properties<</A {layers['off']}/B {rule}>>{STATES}"


def with_tiles(maker):
    entries = "/Subtype/Image/Width 64/Height 128/BitsPerComponent 8/ColorSpace/DeviceRGB/Filter/DCTDecode"
    left, right = (maker.stream(jpeg(half.copy()), entries) for half in np.hsplit(PHOTO, 2))
    code = f".8 g {WHOLE} 25 0 0 50 20 20 cm /L Do 1 0 0 1 1 0 cm /R Do"
    return code, f"/XObject<</L {left}/R {right}>>"


def with_form_field(maker):
    entries = "/Subtype/Widget/FT/Tx/T(a)/V(Name)/F 4/Rect[5 5 90 30]/DA(/F 9 Tf 1 0 0 rg)"
    field = maker.add(maker.parse(f"<<{entries}/AP<</N {maker.form('/Tx BMC EMC')}>>>>"))
    fonts = "/DR<</Font<</F<</Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>>>"
    maker.pdf.Root.AcroForm = maker.parse(f"<</NeedAppearances true/Fields[{field}]{fonts}>>")
    return "", "", f"/Annots[{field}]"


def composite_font(maker):
    descriptor = f"<</FontFile2 {maker.stream(PROGRAMS['TrueType']())}>>"
    table = maker.stream(b"\0\1" * 0x4821)
    inner = f"<</Subtype/CIDFontType2/W[1[600]2 9 500]/CIDToGIDMap {table}/FontDescriptor{descriptor}>>"
    return f"<</Subtype/Type0/Encoding/Identity-H/DescendantFonts[{inner}]>>"


def with_font(make):
    code = f"0 .5 1 rg {WHOLE} 0 g BT /F 9 Tf 2 20 Td (H H) Tj /F 30 Tf [(H) 9 (I)] TJ ET"
    return lambda maker: (code, f"/Font<</F {make(maker)}>>")


def drawn(kind, code, make):
    return lambda maker: (f"1 0 0 rg 0 0 9 9 re f {code}", f"/{kind}<<{code.split()[-2]} {make(maker)}>>")


SOUND_PAGES = {
    "inks": with_inks,
    "mask and type": with_mask_and_type,
    "extras": with_extras,
    "photograph": drawn("XObject", DRAW, lambda maker: maker.image(PHOTO)),
    "heavy inks": with_heavy_inks,
    "hidden layer": with_hidden_layer,
    "tiles": with_tiles,
    "form field": with_form_field,
    "composite font": with_font(composite_font),
    "standard font": with_font(
        lambda _: "<</Subtype/Type1/BaseFont/Arial/FirstChar 72/Widths[722]/Encoding<</Differences[73/a]>>>>"
    ),
    "TrueType to mend": with_font(
        lambda maker: font_of(
            maker, PROGRAMS["TrueType"](), 600, "/Subtype/TrueType/Encoding<</Differences[73/H]>>"
        )
    ),
    **{
        f"font: {name}": with_font(lambda maker, make=make: font_of(maker, make()))
        for name, make in PROGRAMS.items()
    },
    **WAYS_TO_PAINT,
    **{f"gradient: {name}": drawn("Shading", "/S sh", make) for name, make in SHADINGS.items()},
    **{f"image: {name}": drawn("XObject", DRAW, make) for name, make in FORMS.items()},
    **{f"masked: {name}": drawn("XObject", DRAW, make) for name, (make, _) in MASKED.items()},
}


def sound_or_refused(job, folder):
    """A job's result can be sent as JSON. Whatever its end, it leaves no scratch folder and no process."""

    def children():
        return {
            pid for each in Path("/proc/self/task").glob("*/children") for pid in each.read_text().split()
        }

    before, result = children(), None
    with suppress(InputError):
        result = job()
        json.dumps(result.report.model_dump(), allow_nan=False, ensure_ascii=False).encode()
    assert children() <= before and not list(folder.rglob(".gamutfusion-*"))
    return result


def order(path, chance):
    """One job of any kind, with any options. A file that claims PDF/X is sound, and paints no RGB."""
    folder, kind = path.parent, chance.random()
    given = {"profile": "newsprint", "folder": folder, "limits": LIMITS, "max_pixels": 4_000_000}
    if kind < 0.1:
        options = AssessmentOptions(metrics=["delta_e2000"], diagnose=False, dpi=chance.choice([None, 20]))
        other = chance.choice([path, np.zeros((20, 20, 3))])
        return sound_or_refused(
            lambda: assess(path, other, options, max_pixels=99_999, pdf_limits=LIMITS), folder
        )
    if kind < 0.3:
        options = PreflightOptions(**some_options(chance, PRODUCT))
        return sound_or_refused(lambda: preflight_pdf(path, options=options, **given), folder)
    options, output = PdfOptions(**some_options(chance, PRODUCT, CONVERSION)), folder / "out.pdf"
    result = sound_or_refused(lambda: convert_pdf(path, output, options=options, **given), folder)
    assert output.exists() == bool(result)
    if result and result.report.pdfx:
        with opened(output, LIMITS, 1 << 30, builtin_profile("swop"), None) as document:
            marks = [mark for page in pages_of(document) for mark in page.marks]
            assert not any(map(is_screen_colour, marks)) and not document.findings.listed()
    return result


def sound_pdf(name, maker):
    if name in FILES:
        return pikepdf.open(SAMPLES / name)
    return (add_scene(maker, SCENES[name]) if name in SCENES else maker.page(*SOUND_PAGES[name](maker))).pdf


def spoilt(name, folder, chance):
    """The file of a made page, a sample or a picture, with a few faults."""
    path = folder / "in.pdf"
    if name in PICTURES:
        data = PICTURES[name]()
        path.write_bytes(with_checksums(mutated(data, chance)) if chance.random() < 0.5 else data)
        return path
    with sound_pdf(name, Maker(folder)) as pdf:
        del pdf.pages[2:]
        with warnings.catch_warnings(action="ignore"):
            spoil(pdf, chance)
        # Some faults are such that pikepdf will not write them.
        with suppress(pikepdf.PikepdfError):
            packing = chance.choice([pikepdf.ObjectStreamMode.disable, pikepdf.ObjectStreamMode.generate])
            pdf.save(
                path,
                compress_streams=False,
                object_stream_mode=packing,
                deterministic_id=True,
                fix_metadata_version=False,
            )
    if not path.exists() or chance.random() < 0.05:
        path.write_bytes(mutated(path.read_bytes() if path.exists() else b"%PDF-" * 9, chance))
    return path


def fuzz(name, folder, capfd):
    for seed in range(ROUNDS):
        (own := folder / str(seed)).mkdir()
        path = spoilt(name, own, chance := random.Random(f"{name} {seed}"))
        capfd.readouterr()
        with warnings.catch_warnings(action="error"):
            order(path, chance)
        assert not capfd.readouterr().err


@pytest.mark.parametrize("name", SOUND_PAGES)
@pytest.mark.slow
def test_any_fault_in_a_made_page(name, tmp_path, capfd):
    fuzz(name, tmp_path, capfd)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*FILES, *SCENES, *PICTURES][:: 6 if ROUNDS == 1 else 1])
def test_any_fault_in_a_sample_or_a_picture(name, tmp_path, capfd):
    fuzz(name, tmp_path, capfd)


@pytest.mark.parametrize("fault", [TypeError, KeyError, AttributeError, ValueError, ZeroDivisionError])
@pytest.mark.parametrize(
    "place, page",
    [
        ("reading.graphics.placed", "stroke"),
        ("reading.images.with_channels", "image: JPEG in RGB"),
        ("reading.functions.decoded", "gradient: table"),
        ("writing.spaces.nodes_over", "inks"),
        ("reading.layers.key_of", "extras"),
    ],
)
def test_a_fault_of_ours_is_not_blamed_on_the_file(place, page, fault, maker, monkeypatch):
    def faulty(*arguments):
        raise fault("a planted fault")

    monkeypatch.setattr(f"gamutfusion.pdf.{place}", faulty)
    with pytest.raises(fault, match="planted") as raised:
        survives(maker.page(*SOUND_PAGES[page](maker)).saved())
    assert not isinstance(raised.value, InputError)
