"""Flatten one page: choose what must go, plan the layers, draw the areas, and put the page together."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from gamutfusion.errors import quoted
from gamutfusion.pdf.flattening.areas import pictures_of, resolution_for
from gamutfusion.pdf.flattening.layers import Layers, ground_of, on_ground, opaque
from gamutfusion.pdf.flattening.lettering import Lettering
from gamutfusion.pdf.flattening.pieces import Piece, pieces_of
from gamutfusion.pdf.flattening.plan import plan_of
from gamutfusion.pdf.flattening.trial import Places, changed_places, heavy_places
from gamutfusion.pdf.geometry import placed
from gamutfusion.pdf.options import MAX_FLATTEN_RESOLUTION, PdfOptions
from gamutfusion.pdf.plates.pdfium import NotDrawn
from gamutfusion.pdf.plates.renderer import PagePlates, Renderer
from gamutfusion.pdf.reading.document import Document, media_box, to_points
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.objects import PdfObject
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.overprint import is_small_black, with_overprinting_black
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.rewriter import rewritten_copy
from gamutfusion.pdf.writing.target import Writing

_KNOCKS_OUT = Paint(Use.SOLID_BLACK, overprints=False)


@dataclass(frozen=True)
class Flattener:
    """The flattening of one page. `delivered` is the document as its converted pages are read."""

    writing: Writing
    target: ForPress
    delivered: Document
    renderer: Renderer
    options: PdfOptions

    def flattened(self, converted: PageContext, drawing: PagePlates) -> PageContext | None:
        """The page to deliver in place of the `converted` one, whose `drawing` this is; or None."""
        page, mode = self.writing.page, self.options.flatten
        if mode != "always" and not any(each.is_transparent or each.overprints for each in page.marks):
            return None
        pieces = pieces_of(self.writing, self.target.is_cut_line)
        if mode != "never":
            try:
                return self._where_needed(pieces, converted, drawing)
            except NotDrawn as cause:
                if any(each.is_transparent for each in pieces):
                    detail = f"The page's transparency was left live, since {cause}. Export it flattened."
                    page.report("not_flattened", detail)
        _report_live(page, [mark for piece in pieces for mark in piece.marks], is_tried=False)
        return None

    def _where_needed(
        self, pieces: list[Piece], converted: PageContext, drawing: PagePlates
    ) -> PageContext | None:
        page, always = self.writing.page, self.options.flatten == "always"
        is_transparent = any(each.is_transparent for each in pieces)
        heavy = changed = Places.nowhere()
        if any(each.overprints for each in pieces) or (is_transparent and not always):
            heavy = heavy_places(converted, drawing, self.target.limit)
        if is_transparent and not always:
            changed = changed_places(page, pieces, drawing, self.target, self.renderer)
        knocked_out = self._too_heavy_black(heavy)

        def must_go(piece: Piece) -> bool:
            if piece.is_transparent:
                return always or changed.meet(piece.box) or heavy.meet(piece.box)
            adds_ink = piece.overprints and any(map(self.target.is_printed, piece.marks))
            return adds_ink and heavy.meet(piece.box) and id(piece.marks[0]) not in knocked_out

        def paint_of(mark: Mark) -> Paint:
            return _KNOCKS_OUT if id(mark) in knocked_out else self.writing.paint_of(mark)

        # The trial must not take the time that the page's own check needs.
        self.renderer.pdfium.renew(page.number)
        writing = replace(self.writing, paint_of=paint_of)
        if any(map(must_go, pieces)):
            return self._in_layers(writing, pieces, must_go, drawing)
        _report_live(page, [mark for piece in pieces for mark in piece.marks], is_tried=True)
        return self._read(self._finished(writing)) if knocked_out or always else None

    def _too_heavy_black(self, heavy: Places) -> set[int]:
        """Small black type that overprints past the limit is better knocked out than made a picture."""
        page, size, chosen = self.writing.page, self.options.rich_black_size, set()
        for mark in page.marks:
            if mark.overprints and heavy.meet(mark.box) and is_small_black(self.writing, mark, size):
                page.report(
                    "ink_reduced", "Black no longer overprints here, to stay within the limit.", mark.box
                )
                chosen.add(id(mark))
        return chosen

    def _in_layers(
        self, writing: Writing, pieces: list[Piece], must_go: Callable[[Piece], bool], drawing: PagePlates
    ) -> PageContext:
        page, renderer = writing.page, self.renderer
        # What lies outside the crop box is flattened too, since a printer may use it as bleed.
        sheet = drawing.sheet._replace(visible=placed(media_box(page.source), to_points(page.source)))
        plan = plan_of(pieces, must_go, Lettering(page, pieces, self.target, renderer, sheet), sheet.visible)
        ppi = resolution_for(plan, sheet, self.options.flatten_resolution, page.document.max_pixels)
        layers = Layers(writing, pieces, plan, set(map(id, filter(self.target.is_cut_line, page.marks))))
        live = self._read(rewritten_copy(layers.below)).silenced()
        ground = ground_of(layers.outside, pictures_of(plan, layers.below, live, renderer, sheet, ppi))
        renderer.pdfium.renew(page.number)

        wanted = self.options.threshold("min_resolution")
        most = resolution_for(plan, sheet, MAX_FLATTEN_RESOLUTION, page.document.max_pixels)
        fix = {"flatten_resolution": wanted} if wanted <= most else None
        for area in plan.areas:
            detail = (
                f"Transparency or overprint became a picture of {ppi:g} ppi, so that it prints as designed."
            )
            page.report("flattened", detail, area, value=ppi, unit="ppi")
            if ppi < wanted:
                detail = f"A flattened area has {ppi:g} pixels per inch, and needs {wanted:g}."
                page.report("low_resolution", detail, area, value=ppi, limit=wanted, unit="ppi", fix=fix)
        gone = plan.below | plan.colours.keys()
        _report_live(
            page, [each for piece in pieces for each in piece.marks if id(each) not in gone], is_tried=True
        )
        above = self._finished(layers.above, self._read(on_ground(page, ground)).silenced().marks)
        return self._read(on_ground(page, ground, above))

    def _finished(self, writing: Writing, ground: list[Mark] | None = None) -> PdfObject:
        writing = with_overprinting_black(writing, self.options, self.target.limit, ground or ())
        return rewritten_copy(opaque(writing) if self.options.flatten == "always" else writing)

    def _read(self, source: PdfObject) -> PageContext:
        return PageContext(self.delivered, self.writing.page.number, source)


def _report_live(page: PageContext, marks: list[Mark], *, is_tried: bool) -> None:
    """Colours mix otherwise as inks than they did on screen. A trial on the plates tells if that shows."""
    effect = "keep their look" if is_tried else "may shift"
    for mark in marks:
        for each in mark.with_parts:
            found = [
                ("blend_mode", f"The blend mode {quoted(mode, 20)} now acts on")
                for mode in sorted(each.state.blend_modes)
            ]
            if each.is_transparent and not found and each.family not in ("cmyk", "spot"):
                found = [("transparency", "Transparency now mixes")]
            for code, start in found:
                page.report(
                    code,
                    f"{start} inks. The colours {effect}.",
                    mark.box,
                    severity="info" if is_tried else "warning",
                )
