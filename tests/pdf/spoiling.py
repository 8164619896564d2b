"""Ways to spoil a PDF, and random orders for it. Each takes all its choices from `chance`."""

from contextlib import suppress
from decimal import Decimal

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from tests.files.test_fuzz import mutated
from tests.pdf.making import pdf_object

NUMBERS = ("0", "1", "-1", "2", ".5", "3", "100", "99999999999", "1" + "0" * 320 + ".0")
EXTREMES = (*NUMBERS[:-1], ".001", ".0000001", "-100", "45", "14400", "2147483648", "1" + "0" * 30 + ".5")
NAMES = ("/A", "/#fc", "/", "/a#20#23b", "/All", "/None", "/Black", "/CutContour", "/DeviceGray", "/Pattern")
WRONG = (*NUMBERS, *NAMES[:2], "null", "true", "(a)", "[]", "[0]", "[null]", "[/A(a)]", "[[1]]", "<<>>")
WRONG += ("<</A/B>>", "<</#fc 1>>", "(\\376\\377\\330)")
INSTRUCTIONS = (
    "q,Q,BT,ET,EMC,/OC/A BDC,h,W n,W* B*,f,S,# # m,# # l,# # # # re f,# # # # re B,# # # # re W n,# w,# g,"
    "# # # rg,# # # # k,# # # RG,# 0 0 # # # cm,# # # # # # cm,# # # # # # Tm,# Tr,# Tz,# Tc,# Ts,[#] # d,"
    "(a) Tj,() Tj,[(a) # (b)] TJ,(a) ',# # TD,/Pattern cs,# # d0,0 0 0 0 1 1 d1,/#fc ri,"
    "BI /W 1/H 1/CS/G/BPC 8 ID a EI,BI /W 8/H 1/IM true ID a EI,BI /W 1/H 1/CS[/I/RGB 0(abc)]/BPC 8 ID a EI"
)
MODES = ("Normal", "Multiply", "Screen", "Difference", "Hue", "Luminosity")
BOXES = ("/MediaBox", "/CropBox", "/BleedBox", "/TrimBox", "/ArtBox")


def places_in(holder, seen):
    """Every entry and item that can be reached, as its holder, its key and its value."""
    if not isinstance(holder, Array | Dictionary | Stream) or holder.objgen in seen:
        return
    seen |= {holder.objgen} - {(0, 0)}
    # A long list of widths would draw all the choices to itself.
    items = list(enumerate(holder))[:12] if isinstance(holder, Array) else sorted(holder.items())
    for key, value in items:
        if key not in ("/Length", "/Root", "/Size", "/ID") and str(key).isascii():
            yield holder, key, value
        yield from places_in(value, seen)


def some_place(pdf, chance, *kinds):
    places = [each for each in places_in(pdf.trailer, set()) if isinstance(each[2], kinds or object)]
    return chance.choice(places)


def some_number(chance, old=50):
    near = f"{float(old) * chance.choice([-1, 0.001, 0.5, 1.01, 2, 1000]):f}"
    return chance.choice([chance.choice(EXTREMES), near])


def with_wrong_kind(pdf, chance):
    (holder, key, _), wrong = some_place(pdf, chance), chance.choice([*WRONG, "stream", "itself"])
    if wrong == "null" and isinstance(key, str):
        del holder[key]
    elif wrong in ("stream", "itself"):
        holder[key] = holder if wrong == "itself" and holder.is_indirect else pdf.make_stream(b"a")
    else:
        holder[key] = pdf_object(wrong)


def with_other_number(pdf, chance):
    holder, key, old = some_place(pdf, chance, int, Decimal)
    holder[key] = pdf_object(some_number(chance, old))


def with_other_object(pdf, chance):
    """An odd name, or an object from elsewhere in the file."""
    holder, key, old = some_place(pdf, chance, pikepdf.Object)
    other = some_place(pdf, chance, next(filter(lambda kind: isinstance(old, kind), (Name, Stream, object))))[
        2
    ]
    if isinstance(other, Array | Dictionary):
        other = pdf.make_indirect(other)
    holder[key] = pdf_object(chance.choice(NAMES)) if chance.random() < 0.4 else other


def with_other_data(pdf, chance):
    """Of a font, an image, a profile or a function. It is unpacked first, or most would stop at a filter."""
    stream = some_place(pdf, chance, Stream)[2]
    if chance.random() < 0.8:
        with suppress(pikepdf.PikepdfError):
            stream.write(stream.read_bytes())
    data = mutated(stream.read_raw_bytes().ljust(40), chance)
    stream.write(
        data, filter=stream.get("/Filter"), decode_parms=stream.get("/DecodeParms"), type_check=False
    )


def with_other_content(pdf, chance):
    drawn = [each for each in pdf.objects if isinstance(each, Stream) and "/BBox" in each]
    (page := chance.choice(pdf.pages)).contents_coalesce()
    stream = chance.choice([*drawn, page.Contents])
    lines = pikepdf.unparse_content_stream(pikepdf.parse_content_stream(stream)).split(b"\n")
    for _ in range(chance.randint(1, 4)):
        words = lines[at := chance.randrange(len(lines))].split(b" ")
        if chance.random() < 0.5:
            words = chance.choice(
                [chance.choice(INSTRUCTIONS.split(",")).encode(), *lines[at : at + 1]]
            ).split()
            lines.insert(at := chance.randrange(len(lines)), b"")
        for place, word in enumerate(words):
            if word == b"#" or (word.replace(b".", b"", 1).isdigit() and chance.random() < 0.3):
                words[place] = some_number(chance, word.replace(b"#", b"50")).encode()
        lines[at] = b" ".join(words)
    stream.write(b"\n".join(lines))


def with_other_boxes(pdf, chance):
    page = chance.choice(pdf.pages)
    for key in chance.sample(BOXES, chance.randint(1, 2)):
        corners = [float(each) + inward for each, inward in zip(page.MediaBox, (5, 5, -5, -5), strict=True)]
        texts = (some_number(chance, each) if chance.random() < 0.25 else f"{each:f}" for each in corners)
        page.obj[key] = pdf_object(f"[{' '.join(texts)}]")
    if chance.random() < 0.5:
        page.obj[chance.choice(["/Rotate", "/UserUnit"])] = pdf_object(some_number(chance, 90))


def with_transparency(pdf, chance):
    """The page is drawn over itself, faded, blended, masked or set to overprint."""
    page = chance.choice(pdf.pages)
    form = page.as_form_xobject(handle_transformations=False)
    form.write(form.read_bytes())
    groups = ("/I true", "/K true", "/CS/DeviceGray", "/CS/DeviceCMYK", "/CS/DeviceRGB")
    if chance.random() < 0.6:
        form.Group = pdf_object(f"<</S/Transparency{chance.choice(groups)}>>")
    ways = (
        "/ca .5/CA .5",
        "/ca 0",
        "/OP true/OPM 1",
        f"/BM/{chance.choice(MODES)}",
        f"/ca {some_number(chance)}",
    )
    state = pdf_object(f"<<{chance.choice(ways)}>>")
    if chance.random() < 0.3:
        state.SMask = Dictionary(S=chance.choice([Name.Alpha, Name.Luminosity]), G=form)
    page.Resources = Dictionary(XObject=Dictionary(Page=form), ExtGState=Dictionary(Over=state))
    page.Contents = pdf.make_stream(b"/Page Do /Over gs .9 .1 0 .9 3 3 cm /Page Do")


def with_more_pages(pdf, chance):
    """Enough of them to be shared between cores."""
    if chance.random() < 0.3 and pdf.pages[0].MediaBox[2] <= 100:
        pdf.pages.extend([pdf.pages[0]] * 7)


WAYS = (with_transparency, with_other_boxes, with_other_content, with_other_data)
WAYS += (with_other_object, with_other_number, with_wrong_kind, with_more_pages)


def spoil(pdf, chance):
    """The mildest ways come first, since they need a page that is still sound."""
    for way in sorted(chance.choices(WAYS, k=chance.randint(1, 3)), key=WAYS.index):
        # An earlier way may have left nothing for this one to work on.
        with suppress(pikepdf.PikepdfError, AttributeError, IndexError, TypeError, ValueError):
            way(pdf, chance)


PRODUCT = {
    "trim_size": [[30, 30], [35.3, 35.3], [1, 1], [20, 60], "A8", [1, 400]],
    "bleed": [0, 0.01, 1, 3, 50],
    "spine_bleed": [False],
    "safe_margin": [0, 0.4],
    "gutter": [0, 0.5],
    "page_multiple": [4],
    "min_resolution": [0, 300],
    "max_gamut_distance": [0, 15],
    "source_profile": ["swop", "adobe_rgb"],
    "technical_spots": [[], ["A", "Black"]],
    "rich_black_size": [0, 1000],
    **{name: [True] for name in ("report", "plates", "original_preview")},
}
CONVERSION = {
    "fit": ["none", "fill", "contain"],
    "flatten": ["always", "always", "auto"],
    "flatten_resolution": [36, 150],
    "pdf_standard": ["x1a", "x1a", "x4"],
    "spots": ["convert"],
    "keep_spots": [["A"]],
    "image_compression": ["jpeg"],
    "jpeg_quality": [1, 100],
    "max_resolution": [10, 72],
    **{name: [True, False] for name in ("greyscale", "clean_black_type", "add_bleed", "previews")},
}


def some_options(chance, *tables):
    """Each is valid by itself, and with any of the others."""
    offered = (each for table in tables for each in table.items())
    chosen = {name: chance.choice(values) for name, values in offered if chance.random() < 0.35}
    return {"preview_size": 64} | chosen
