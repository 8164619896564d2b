"""Look through a document before it is converted, and again afterwards."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np
import pikepdf

from gamutfusion.base.progress import Progress
from gamutfusion.compute.arrays import Lab
from gamutfusion.errors import quoted
from gamutfusion.pdf import rules
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.geometry import Box, Matrix, short_side
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.images import Image
from gamutfusion.pdf.reading.marks import Mark, marks_on
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.reading.streams import filters_of
from gamutfusion.pdf.writing.tiles import Tile, mosaics

# Pictures are matched to the colours of this many of the largest areas. Thinner ones, in points, are lines.
_MAX_FLAT_COLOURS, _MIN_SIDE = 256, 2
# Equal strips of one picture may be one object. An image that is drawn more often than this is wallpaper.
_MAX_REPEATS = 200
_REPLACED = {"/LZWDecode", "/FlateDecode", "/ASCII85Decode", "/ASCIIHexDecode"}


@dataclass
class Inventory:
    """What a conversion must know of the whole document before it starts on the first page."""

    # For each page: its images with their boxes, and whether anything on it is transparent.
    images: list[list[tuple[Image, Box | None]]] = field(default_factory=list)
    transparent: list[bool] = field(default_factory=list)
    mosaics: list[list[Tile]] = field(default_factory=list)
    families: set[str] = field(default_factory=set)
    areas: Counter[tuple[Space, tuple[float, ...]]] = field(default_factory=Counter)

    def flat_colours(self) -> Lab:
        largest = [
            space.resolved(np.array([values]))
            for (space, values), _ in self.areas.most_common(_MAX_FLAT_COLOURS)
        ]
        return np.vstack([np.empty((0, 3), np.float32), *(space.lab(values) for space, values in largest)])


def take_inventory(document: Document, progress: Progress) -> Inventory:
    inventory = Inventory()
    for page in document.each_page("reading", progress):
        images: list[tuple[Image, Box | None]] = []
        pieces: list[tuple[Image, Matrix]] = []
        uses: Counter[Hashable] = Counter()
        transparent = False
        with document.reading_page():
            for mark in marks_on(document, page):
                if mark.in_mask or mark.kind in ("group", "font"):
                    continue
                transparent |= _check_transparency(mark, document.findings)
                if not mark.space:
                    continue
                space = mark.space.final
                inventory.families.add(space.family)
                if mark.kind == "image" and not mark.subject.is_stencil:
                    images.append((mark.subject, mark.box))
                    uses[mark.subject.key] += 1
                    if rules.is_screen_colour(mark) and uses[mark.subject.key] <= _MAX_REPEATS:
                        pieces.append((mark.subject, mark.state.matrix))
                elif (
                    mark.kind == "fill"
                    and mark.values
                    and mark.box
                    and short_side(mark.box) > _MIN_SIDE
                    and space.family in ("grey", "rgb", "lab")
                ):
                    left, bottom, right, top = mark.box
                    inventory.areas[mark.space, mark.values] += round((right - left) * (top - bottom))
            inventory.mosaics += mosaics(pieces, document.max_pixels)
        inventory.images.append(images)
        inventory.transparent.append(transparent)
    return inventory


def _check_transparency(mark: Mark, findings: Findings) -> bool:
    """Whether the mark is transparent. Colours mix otherwise as inks than they did on screen."""
    mode = mark.state.blend_mode
    see_through = mark.alpha < 1 or mark.state.masked or (mark.kind == "image" and mark.subject.is_masked)
    if mode != "Normal":
        detail = f"The blend mode {quoted(mode, 20)} now acts on inks, and may give other colours."
        findings.add("blend_mode", detail, mark.box)
    elif see_through and not (mark.space and mark.space.family in ("cmyk", "spot")):
        detail = "Transparent objects now mix as inks, so their colours may shift where they overlap others."
        findings.add("transparency", detail, mark.box)
    return see_through or mode != "Normal"


def check_converted(document: Document, progress: Progress) -> None:
    """Read the converted pages as any other PDF's, and report whatever is still wrong with them."""
    findings, used = document.findings, set()
    listed: dict[str, int] = {}
    for page in document.each_page("checking", progress):
        with document.reading_page():
            for mark in marks_on(document, page):
                if mark.kind == "text":
                    used.add(mark.subject.name)
                if mark.kind != "font":
                    _check_converted_mark(mark, findings)
                elif not mark.subject.is_embedded:
                    listed.setdefault(mark.subject.name, findings.page)
    for name, first_page in listed.items():
        if name not in used:
            findings.page = first_page
            detail = f"The font {quoted(name)} is unused and not embedded, which a PDF/X check may refuse."
            findings.add("unused_font_not_embedded", detail)
    findings.page = 1
    # qpdf replaces LZW as it saves, unless an image's own codec follows it.
    chains = (filters_of(each) for each in document.pdf.objects if isinstance(each, pikepdf.Stream))
    if any("/LZWDecode" in chain and not set(chain) <= _REPLACED for chain in chains):
        findings.add("lzw_compression", "An image is packed with LZW, which PDF/X forbids.")


def _check_converted_mark(mark: Mark, findings: Findings) -> None:
    space = mark.space and mark.space.final
    if rules.is_screen_colour(mark) or (space and space.base and space.base.family == "rgb"):
        detail = f"{rules.noun(mark)} could not be converted, and is still in RGB or Lab."
        findings.add("colour_not_converted", detail, mark.box)
    for rule in rules.FOR_ANY_JOB:
        rule(mark, findings)
