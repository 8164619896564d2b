"""Write the colour spaces and functions that converted colours need."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Array, Lab
from gamutfusion.errors import printable, quoted
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import (
    PdfObject,
    copied,
    dictionaries,
    exact,
    listed,
    named_items,
    part,
)
from gamutfusion.pdf.reading.shadings import nodes_over
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES, PROCESS_INKS, Space
from gamutfusion.pdf.spots import SAME_INK, spots_among, stays_spot
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.pdf.writing.target import Writing

# A tint transform is sampled at about this many points, and at least at the corners.
_TINT_SAMPLES, _MAX_NODES, MAX_INKS = 30_000, 256, 12
_DECIMALS = 5
_RESERVED = {"All": "/DeviceCMYK<</C0[0 0 0 0]/C1[1 1 1 1]", "None": "/DeviceGray<</C0[1]/C1[1]"}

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
    target = writing.target
    if space.family == "spot" and stays_spot(plates := target.plates_of(space)):
        return writing.once(space, lambda: _spot(writing, space))
    if space.family == "spot" and (left := spots_among(plates)):
        return space_with_spots(writing, {name: (space, plates.index(name)) for name in left})
    return space.source if target.keeps(space) else Name(DEVICE_NAMES[target.channels])


def space_with_spots(writing: Writing, spots: Mapping[str, tuple[Space, int]]) -> PdfObject:
    """A space of the process inks and these others, each given by its place in another space."""
    channels, document = writing.target.channels, writing.page.document

    def space() -> PdfObject:
        if len(names := [*PROCESS_INKS[4 - channels :], *spots]) > MAX_INKS:
            raise Damaged("a colour space has too many inks")
        writing.spool.inks_defined += 1
        written = [_separation(writing, *each) for each in spots.values()]
        solids = [document.spaces.get(each).in_alternate(np.ones((1, 1))) for each in written]
        looks = [writing.target.colours(values, base, Use.SHADING)[0] for base, values in solids]
        amounts = np.vstack([np.eye(channels), np.array(looks) if channels == 4 else 1 - np.array(looks)])
        # Each ink lets part of what is under it through. That is linear in each, so the corners are enough.
        corners = nodes_over(ranges := np.tile([0.0, 1.0], (len(names), 1)), 2)[0]
        passed = (1 - corners[:, :, None] * amounts).prod(axis=1)
        function = sampled_function(writing, ranges, 2, 1 - passed if channels == 4 else passed)
        colourants = Dictionary({f"/{name}": each for name, each in zip(spots, written, strict=True)})
        inks, alternate = [Name(f"/{name}") for name in names], Name(DEVICE_NAMES[channels])
        entries = [Name.DeviceN, inks, alternate, function, Dictionary(Colorants=colourants)]
        return document.pdf.make_indirect(pikepdf.Array(entries))

    return writing.once(("with spots", *spots), space)


def converted(writing: Writing, values: Array, space: Space, use: Use) -> Array:
    space, values = space.resolved(values)
    return values if writing.target.keeps(space) else writing.target.colours(values, space, use)


def flat_colour(writing: Writing, space: Space, values: tuple[float, ...], use: Use) -> FlatColour:
    """One colour's new space, and its values there."""

    def colour() -> FlatColour:
        target = writing.target
        if use is Use.SOLID_BLACK:
            return Name(DEVICE_NAMES[target.channels]), [
                Decimal(ink) for ink in (0, 0, 0, 1)[: target.channels]
            ]
        if use is not Use.REGISTRATION:
            inks = converted(writing, np.array([values]), space, use)
        elif target.channels == 1 or not stays_spot(target.plates_of(space.final)):
            inks = converted(writing, np.array([values]), space, Use.THIN)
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
        names = [Name(f"/{name}") for name in writing.target.plates_of(space)]
        entries = [Name.DeviceN, names, *_stand_in(writing, space, slice(None))]
        if attributes := _attributes(writing, space):
            entries.append(attributes)
        return writing.page.document.pdf.make_indirect(pikepdf.Array(entries))
    return space.source


def _stand_in(writing: Writing, space: Space, inks: slice) -> list[PdfObject]:
    """The alternate space and the tint transform, for some of a space's inks while the others are at 0."""
    assert space.base
    ranges = space.ranges[inks]
    stays = writing.target.keeps_stand_in(space.base)
    if stays and len(ranges) == space.count:
        return [space.base.source, space.source[3]]
    if len(ranges) > MAX_INKS:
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
    name, pdf = writing.target.plates_of(space)[index] or "", writing.page.document.pdf
    if name in _RESERVED:
        return _reserved(name)

    def definition() -> PdfObject:
        writing.spool.inks_defined += 1
        stand_in = _stand_in(writing, space, slice(index, index + 1))
        return pikepdf.Array([Name.Separation, Name(f"/{name}"), *stand_in])

    ink = writing.once(("ink", name), lambda: _Ink(pdf.make_indirect(definition())))
    if space.source[0] == Name.Separation:
        solid = space.lab(np.ones((1, 1)))
        if ink.solid is None:
            ink.written[2], ink.written[3], ink.solid = *list(definition())[2:], solid
        elif (
            name == space.inks[index]
            and name not in PROCESS_INKS
            and distance(solid, ink.solid)[0] > SAME_INK
        ):
            detail = f"The spot colour {quoted(name)} is defined in two colours, but has one plate."
            writing.page.report(
                "spot_defined_twice", f"{detail} It now shows as the first.", name=printable(name)
            )
    return ink.written


def _reserved(name: str) -> PdfObject:
    """The space of `All` or `None`, whose stand-in no reader needs."""
    return pikepdf.Object.parse(
        f"[/Separation/{name}{_RESERVED[name]}/FunctionType 2/Domain[0 1]/N 1>>]".encode()
    )


def _attributes(writing: Writing, space: Space) -> PdfObject:
    """Those of a DeviceN space, with a definition of each spot ink."""
    spaces, plates = writing.page.document.spaces, writing.target.plates_of(space)
    given = (dictionaries(pikepdf.Array(listed(space.source)[4:5])) or [Dictionary()])[0]
    attributes, colourants = copied(given, without=["/Colorants"]), Dictionary()
    for _, each in named_items(part(given, "/Colorants")):
        ink = spaces.get(each, space.named)
        if ink.family == "spot" and ink.source[0] == Name.Separation and ink.inks[0] in space.inks:
            colourants[f"/{writing.target.plates_of(ink)[0]}"] = written_space(writing, ink)
    for index, name in enumerate(plates):
        if f"/{name}" not in colourants and name not in (*PROCESS_INKS, "None"):
            colourants[f"/{name}"] = _separation(writing, space, index)
    if colourants:
        attributes.Colorants = colourants
    # These hints go by the old names.
    if "/MixingHints" in attributes and [Name(f"/{name}") for name in plates] != listed(space.source[1]):
        del attributes["/MixingHints"]
    process = part(given, "/Process")
    if process and spaces.get(process.get("/ColorSpace")).family not in ("cmyk", "grey"):
        detail = (
            "A colour space mixes spot inks with RGB, and was left as it is. Export the PDF without that."
        )
        writing.page.report("colour_not_converted", detail)
    return attributes
