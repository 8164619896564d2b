"""Write the colour spaces and functions that converted colours need."""

from collections.abc import Hashable
from decimal import Decimal

import numpy as np
import pikepdf
from pikepdf import Name

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.document import Document, tolerating
from gamutfusion.pdf.reading.objects import PdfObject, copied
from gamutfusion.pdf.reading.shadings import nodes_over
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES, Space
from gamutfusion.pdf.writing.target import Target, Use

# A tint transform is sampled at about this many points, and at least at the corners.
_TINT_SAMPLES, _MAX_NODES, _MAX_INKS = 30_000, 256, 12
_DECIMALS = 5


def sampled_function(document: Document, domain: Array, count: int, outputs: Array) -> PdfObject:
    """A function from its outputs, from 0 to 1, at `nodes_over(domain, count)`."""
    return document.pdf.make_stream(
        np.rint(outputs.clip(0, 1) * 65535).astype(">u2").tobytes(),
        FunctionType=0,
        Domain=domain.ravel().tolist(),
        Range=[0, 1] * outputs.shape[1],
        Size=[count] * len(domain),
        BitsPerSample=16,
    )


class SpaceWriter:
    def __init__(self, document: Document, target: Target) -> None:
        self._document, self._target = document, target
        self._spots: dict[Space, PdfObject] = {}
        self._flat: dict[Hashable, list[Decimal]] = {}

    def written(self, space: Space) -> PdfObject:
        """The space that this one's colours are in after conversion."""
        if space.family != "spot" and self._target.keeps(space):
            return space.source
        if (channels := self._target.channels(space)) and not self._target.keeps(space):
            return Name(DEVICE_NAMES[channels])
        if space not in self._spots:
            self._spots[space] = space.source
            with tolerating(self._document, "A spot colour's definition"):
                self._spots[space] = self._document.pdf.make_indirect(self._spot(space))
        return self._spots[space]

    def converted(self, values: Array, space: Space, use: Use) -> Array:
        return values if self._target.keeps(space) else self._target.colours(values, space, use)

    def flat_colour(
        self, given: Space, values: tuple[float, ...] | None, use: Use
    ) -> tuple[PdfObject, list[PdfObject]]:
        """One colour's new space, and its values there."""
        space = given.final
        if (key := (given, values, use)) not in self._flat:
            converted = self.converted(given.resolved(np.array([values]))[1], space, use)[0]
            # Rounding down keeps the total within the limit.
            whole = np.floor(converted * 10**_DECIMALS + 1e-3).astype(int).tolist()
            self._flat[key] = [Decimal(each) / 10**_DECIMALS for each in whole]
        return self.written(space), self._flat[key]

    def forget_flat_colours(self) -> None:
        self._flat.clear()

    def _spot(self, space: Space) -> PdfObject:
        """The same inks. Only what stands in for them changes, and only if that is RGB or has a profile."""
        assert space.base
        kind, names, _, transform, *attributes = space.source
        alternate = space.base.source
        if space.base.family == "rgb" or (space.base.family == "cmyk" and not space.base.is_device):
            if space.count > _MAX_INKS:
                raise ValueError("a colour space has too many inks")
            tints, count = nodes_over(
                space.ranges, max(2, min(int(_TINT_SAMPLES ** (1 / space.count)), _MAX_NODES))
            )
            base, values = space.in_alternate(tints)
            transform = sampled_function(
                self._document, space.ranges, count, self.converted(values, base, Use.SHADING)
            )
            alternate = self.written(base)
        return pikepdf.Array([kind, names, alternate, transform, *map(self._attributes, attributes[:1])])

    def _attributes(self, given: PdfObject) -> PdfObject:
        spaces, attributes = self._document.spaces, copied(given)
        if "/Colorants" in given:
            inks = {name: spaces.get(each) for name, each in given.Colorants.items()}
            separations = {
                name: self.written(ink) for name, ink in inks.items() if ink.source[0] == Name.Separation
            }
            attributes.Colorants = pikepdf.Dictionary(separations)
        if "/Process" in given and spaces.get(given.Process.ColorSpace).family not in ("cmyk", "grey"):
            detail = (
                "A colour space mixes spot inks with RGB, and was left as it is. Export the PDF without that."
            )
            self._document.findings.add("colour_not_converted", detail)
        return attributes
