"""Write the colour spaces and functions that converted colours need."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Array, Lab
from gamutfusion.errors import quoted
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import (
    PdfObject,
    copied,
    dictionaries,
    exact,
    in_utf8,
    listed,
    named_items,
    part,
)
from gamutfusion.pdf.reading.shadings import nodes_over
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES, PROCESS_INKS, Space
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.pdf.writing.target import Writing

# A tint transform is sampled at about this many points, and at least at the corners.
_TINT_SAMPLES, _MAX_NODES, _MAX_INKS = 30_000, 256, 12
_DECIMALS = 5
_RESERVED = {"All": "1 1 1 1", "None": "0 0 0 0"}
# Programs define one ink by various recipes, whose colours lie within this distance.
_SAME_INK = 15

FlatColour = tuple[PdfObject, list[Decimal]]


def sampled_function(writing: Writing, domain: Array, count: int, outputs: Array) -> PdfObject:
    """A function from its outputs, from 0 to 1, at `nodes_over(domain, count)`."""
    return writing.page.document.pdf.make_stream(
        np.rint(outputs.clip(0, 1) * 65535).astype(">u2").tobytes(),
        FunctionType=0,
        Domain=exact(domain.ravel()),
        Range=[0, 1] * outputs.shape[1],
        Size=[count] * len(domain),
        BitsPerSample=16,
    )


def written_space(writing: Writing, space: Space) -> PdfObject:
    """The space that this one's colours are in after conversion."""
    keeps, channels = writing.target.keeps(space), writing.target.channels
    if space.family == "spot" and (keeps or channels == 4):
        return writing.once(space, lambda: _spot(writing, space))
    return space.source if keeps else Name(DEVICE_NAMES[channels])


def converted(writing: Writing, values: Array, space: Space, use: Use) -> Array:
    space, values = space.resolved(values)
    return values if writing.target.keeps(space) else writing.target.colours(values, space, use)


def flat_colour(writing: Writing, space: Space, values: tuple[float, ...], use: Use) -> FlatColour:
    """One colour's new space, and its values there."""

    def colour() -> FlatColour:
        if use is Use.SOLID_BLACK:
            return Name.DeviceCMYK, [Decimal(ink) for ink in (0, 0, 0, 1)]
        if use is not Use.REGISTRATION:
            inks = converted(writing, np.array([values]), space, use)
        elif space.final.family in ("cmyk", "spot"):
            # A printer's mark that is given in inks keeps them.
            inks = space.resolved(np.array([values]))[1]
        else:
            return _reserved("All"), [Decimal(1)]
        # Rounding down keeps the total within the limit.
        whole = np.floor(inks[0] * 10**_DECIMALS + 1e-3)
        return written_space(writing, space.final), [Decimal(int(each)) / 10**_DECIMALS for each in whole]

    return writing.once((space, values, use), colour)


def covering_cmyk(writing: Writing) -> PdfObject:
    """A space for CMYK that paints all four plates, whatever the overprint mode."""

    def space() -> PdfObject:
        pdf, ranges = writing.page.document.pdf, [0, 1] * 4
        same = pdf.make_stream(b"{}", FunctionType=4, Domain=ranges, Range=ranges)
        inks = [Name(f"/{ink}") for ink in PROCESS_INKS]
        return pdf.make_indirect(pikepdf.Array([Name.DeviceN, inks, Name.DeviceCMYK, same]))

    return writing.once("covering CMYK", space)


def _spot(writing: Writing, space: Space) -> PdfObject:
    """The same inks. Only what stands in for them may change."""
    with writing.page.tolerating("A spot colour's definition"):
        if space.source[0] == Name.Separation:
            return _separation(writing, space, 0)
        names = [in_utf8(each) for each in listed(space.source[1])]
        entries = [Name.DeviceN, names, *_stand_in(writing, space, slice(None))]
        if attributes := _attributes(writing, space):
            entries.append(attributes)
        return writing.page.document.pdf.make_indirect(pikepdf.Array(entries))
    return space.source


def _stand_in(writing: Writing, space: Space, inks: slice) -> list[PdfObject]:
    """The alternate space and the tint transform, for some of a space's inks while the others are at 0."""
    assert space.base
    ranges = space.ranges[inks]
    stays = space.base.family != "rgb" and (space.base.family != "cmyk" or space.base.is_device)
    if stays and len(ranges) == space.count:
        return [space.base.source, space.source[3]]
    if len(ranges) > _MAX_INKS:
        raise Damaged("a colour space has too many inks")
    count = max(2, min(int(_TINT_SAMPLES ** (1 / len(ranges))), _MAX_NODES))
    tints = np.zeros((count ** len(ranges), space.count))
    tints[:, inks] = nodes_over(ranges, count)[0]
    base, values = space.in_alternate(tints)
    if not stays:
        outputs = converted(writing, values, base, Use.SHADING)
        return [written_space(writing, base), sampled_function(writing, ranges, count, outputs)]
    low, high = base.ranges.T
    function = sampled_function(writing, ranges, count, (values - low) / np.where(high > low, high - low, 1))
    function.Range = exact(base.ranges.ravel())
    return [base.source, function]


@dataclass
class _Ink:
    """An ink's one Separation space, and its colour if the document defines the ink by itself."""

    written: PdfObject
    solid: Lab | None = None


def _separation(writing: Writing, space: Space, index: int) -> PdfObject:
    """PDF/X allows one stand-in for each name. The first Separation sets it, and else the first DeviceN."""
    name, pdf = space.inks[index], writing.page.document.pdf
    if name in _RESERVED:
        return _reserved(name)

    def definition() -> PdfObject:
        stand_in = _stand_in(writing, space, slice(index, index + 1))
        return pikepdf.Array([Name.Separation, in_utf8(listed(space.source[1])[index]), *stand_in])

    ink = writing.once(("ink", name), lambda: _Ink(pdf.make_indirect(definition())))
    if space.source[0] == Name.Separation:
        solid = space.lab(np.ones((1, 1)))
        if ink.solid is None:
            ink.written[2], ink.written[3], ink.solid = *list(definition())[2:], solid
        elif name not in PROCESS_INKS and distance(solid, ink.solid)[0] > _SAME_INK:
            detail = f"The spot colour {quoted(name)} is defined in two colours, but has one plate."
            writing.page.report("spot_defined_twice", f"{detail} It now shows as the first.")
    return ink.written


def _reserved(name: str) -> PdfObject:
    """The space of `All` or `None`, whose stand-in no reader needs."""
    tints = f"<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[{_RESERVED[name]}]>>"
    return pikepdf.Object.parse(f"[/Separation/{name}/DeviceCMYK{tints}]".encode())


def _attributes(writing: Writing, space: Space) -> PdfObject:
    """Those of a DeviceN space, with a definition of each spot ink."""
    spaces, names = writing.page.document.spaces, listed(space.source[1])
    given = (dictionaries(pikepdf.Array(listed(space.source)[4:5])) or [Dictionary()])[0]
    attributes, colourants = copied(given, without=["/Colorants"]), Dictionary()
    for name, each in named_items(part(given, "/Colorants")):
        if (ink := spaces.get(each, space.named)).family == "spot" and ink.source[0] == Name.Separation:
            colourants[in_utf8(name)] = written_space(writing, ink)
    for index, name in enumerate(map(in_utf8, names)):
        if (
            isinstance(name, Name)
            and name not in colourants
            and space.inks[index] not in (*PROCESS_INKS, "None")
        ):
            colourants[name] = _separation(writing, space, index)
    if colourants:
        attributes.Colorants = colourants
    # These hints go by the old names.
    if "/MixingHints" in attributes and any(in_utf8(name) != name for name in names):
        del attributes["/MixingHints"]
    process = part(given, "/Process")
    if process and spaces.get(process.get("/ColorSpace")).family not in ("cmyk", "grey"):
        detail = (
            "A colour space mixes spot inks with RGB, and was left as it is. Export the PDF without that."
        )
        writing.page.report("colour_not_converted", detail)
    return attributes
