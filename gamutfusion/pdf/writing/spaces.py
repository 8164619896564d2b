"""Write the colour spaces and functions that converted colours need."""

from decimal import Decimal

import numpy as np
import pikepdf
from pikepdf import Name

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.objects import PdfObject, copied, dictionaries, named_items, part
from gamutfusion.pdf.reading.shadings import nodes_over
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES, Space
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.pdf.writing.target import Writing

# A tint transform is sampled at about this many points, and at least at the corners.
_TINT_SAMPLES, _MAX_NODES, _MAX_INKS = 30_000, 256, 12
_DECIMALS = 5
_REGISTRATION = b"[/Separation/All/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[1 1 1 1]>>]"

FlatColour = tuple[PdfObject, list[Decimal]]


def sampled_function(writing: Writing, domain: Array, count: int, outputs: Array) -> PdfObject:
    """A function from its outputs, from 0 to 1, at `nodes_over(domain, count)`."""
    return writing.page.document.pdf.make_stream(
        np.rint(outputs.clip(0, 1) * 65535).astype(">u2").tobytes(),
        FunctionType=0,
        Domain=domain.ravel().tolist(),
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
        if use is Use.REGISTRATION:
            return pikepdf.Object.parse(_REGISTRATION), [Decimal(1)]
        # Rounding down keeps the total within the limit.
        whole = np.floor(converted(writing, np.array([values]), space, use)[0] * 10**_DECIMALS + 1e-3)
        return written_space(writing, space.final), [Decimal(int(each)) / 10**_DECIMALS for each in whole]

    return writing.once((space, values, use), colour)


def _spot(writing: Writing, space: Space) -> PdfObject:
    """The same inks. Only what stands in for them changes, and only if that is RGB or has a profile."""
    assert space.base
    kind, names, _, transform, *rest = space.source
    alternate = space.base.source
    with writing.page.tolerating("A spot colour's definition"):
        if space.base.family == "rgb" or (space.base.family == "cmyk" and not space.base.is_device):
            if space.count > _MAX_INKS:
                raise Damaged("a colour space has too many inks")
            count = max(2, min(int(_TINT_SAMPLES ** (1 / space.count)), _MAX_NODES))
            base, values = space.in_alternate(nodes_over(space.ranges, count)[0])
            outputs = converted(writing, values, base, Use.SHADING)
            alternate, transform = (
                written_space(writing, base),
                sampled_function(writing, space.ranges, count, outputs),
            )
        attributes = [_attributes(writing, each) for given in rest[:1] for each in dictionaries(given)]
        return writing.page.document.pdf.make_indirect(
            pikepdf.Array([kind, names, alternate, transform, *attributes])
        )
    return space.source


def _attributes(writing: Writing, given: PdfObject) -> PdfObject:
    spaces, attributes = writing.page.document.spaces, copied(given)
    if "/Colorants" in given:
        attributes.Colorants = pikepdf.Dictionary()
    for name, each in named_items(part(given, "/Colorants")):
        if (ink := spaces.get(each)).family == "spot" and ink.source[0] == Name.Separation:
            attributes.Colorants[name] = written_space(writing, ink)
    if (process := part(given, "/Process")) and spaces.get(process.get("/ColorSpace")).family not in (
        "cmyk",
        "grey",
    ):
        detail = (
            "A colour space mixes spot inks with RGB, and was left as it is. Export the PDF without that."
        )
        writing.page.report("colour_not_converted", detail)
    return attributes
