"""Whatever a PDF holds, a job ends in a result or in a refusal. Any other exception is a fault of ours.

Set GAMUTFUSION_FUZZ_ROUNDS for a longer run.
"""

import os
import random
from contextlib import suppress

import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamutfusion import InputError, preflight_pdf
from tests.pdf.making import Converted, Maker, pdf_object
from tests.pdf.test_colour import RED_TO_BLUE, SHADINGS, WAYS_TO_PAINT, WHOLE
from tests.pdf.test_images import DRAW, FORMS, MASKED

ROUNDS = int(os.environ.get("GAMUTFUSION_FUZZ_ROUNDS", "3"))


def survives(path):
    """Each job ends in a result or in a refusal, and a file that claims PDF/X has no RGB."""
    with suppress(InputError):
        preflight_pdf(path, profile="newsprint")
    with suppress(InputError):
        made = Converted(path, path.parent, "newsprint")
        assert not (made.report.pdfx and b"DeviceRGB" in made.path.read_bytes())


def words(*choices):
    return st.lists(st.sampled_from(choices), max_size=14).map(" ".join)


NUMBERS = ("0", "1", "-1", "2", ".5", "3", "100", "99999999999", "1" + "0" * 320 + ".0")
OPERATORS = "{ } if ifelse roll index copy dup div ln exp gt pop not bitshift"
PIECES = (
    "q,Q,1 0 0 rg,1 1 1 1 K,/C cs,/Pattern cs,/P scn,sc,0 0 9 9 re,f,B,W n,/X Do,/S sh,/G gs,BT,/F 9 Tf,"
    "(a) Tj,[(a) 5] TJ,cm,2 Tr,/C,[1],BI /W 1/H 1/CS/G/BPC 8 ID a EI"
)


@pytest.mark.filterwarnings("ignore:Unexpected end of stream")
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


def drawn(kind, code, make):
    return lambda maker: (f"1 0 0 rg 0 0 9 9 re f {code}", f"/{kind}<<{code.split()[-2]} {make(maker)}>>")


SOUND_PAGES = {
    "inks": with_inks,
    "mask and type": with_mask_and_type,
    "extras": with_extras,
    **WAYS_TO_PAINT,
    **{f"gradient: {name}": drawn("Shading", "/S sh", make) for name, make in SHADINGS.items()},
    **{f"image: {name}": drawn("XObject", DRAW, make) for name, make in FORMS.items()},
    **{f"masked: {name}": drawn("XObject", DRAW, make) for name, (make, _) in MASKED.items()},
}
WRONG = (
    *NUMBERS,
    "null",
    "true",
    "/A",
    "/#fc",
    "(a)",
    "[]",
    "[0]",
    "[null]",
    "[/A(a)]",
    "[[1]]",
    "<<>>",
    "<</A/B>>",
)


def places_in(holder, seen):
    """Every entry and item that can be reached, as its holder and its key."""
    if not isinstance(holder, pikepdf.Array | pikepdf.Dictionary | pikepdf.Stream) or holder.objgen in seen:
        return
    seen |= {holder.objgen} - {(0, 0)}
    for key in range(len(holder)) if isinstance(holder, pikepdf.Array) else sorted(holder.keys()):
        if key not in ("/Length", "/Root", "/Size", "/ID"):
            yield holder, key
        yield from places_in(holder[key], seen)


def spoil(pdf, chance):
    """Give one entry a value of another kind, or damage one stream's data."""
    holder, key = chance.choice(list(places_in(pdf.trailer, set())))
    if isinstance(stream := holder[key], pikepdf.Stream) and chance.random() < 0.7:
        data = bytearray(stream.read_raw_bytes())
        data[chance.randrange(min(len(data), chance.choice([200, len(data)])))] = chance.randrange(256)
        cut = data[: chance.choice([len(data), chance.randrange(len(data))])]
        stream.write(bytes(cut), filter=stream.get("/Filter"))
        return
    wrong = chance.choice([*WRONG, "stream", "itself"])
    if wrong == "null" and isinstance(key, str):
        del holder[key]
    elif wrong in ("stream", "itself"):
        holder[key] = holder if wrong == "itself" and holder.is_indirect else pdf.make_stream(b"a")
    else:
        holder[key] = pdf_object(wrong)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", SOUND_PAGES)
def test_any_value_in_any_place(name, tmp_path):
    for seed in range(ROUNDS):
        maker = Maker(tmp_path)
        spoil(maker.page(*SOUND_PAGES[name](maker)).pdf, random.Random(f"{name} {seed}"))
        # Some faults are such that pikepdf will not write them.
        with suppress(pikepdf.PikepdfError):
            maker.saved(compress_streams=False)
        if (path := tmp_path / "in.pdf").exists():
            survives(path)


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
