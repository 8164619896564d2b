"""Rewrite a page's drawings for a target. Everything but colour is copied as it is."""

import hashlib
from dataclasses import replace

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.pdf.reading.fonts import Font
from gamutfusion.pdf.reading.graphics import FILL, blend_mode_of
from gamutfusion.pdf.reading.instructions import Instruction, known_intent
from gamutfusion.pdf.reading.marks import Drawing, Mark
from gamutfusion.pdf.reading.objects import (
    PdfObject,
    copied,
    dictionaries,
    listed,
    named_items,
    numbers,
    part,
)
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES
from gamutfusion.pdf.reading.streams import filters_of
from gamutfusion.pdf.writing.colour_setter import ColourSetter, new_instruction
from gamutfusion.pdf.writing.for_one_ink import ForOneInk
from gamutfusion.pdf.writing.images import written_image
from gamutfusion.pdf.writing.omissions import omitted
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.pdf.writing.resources import Resources
from gamutfusion.pdf.writing.shadings import written_shading
from gamutfusion.pdf.writing.spaces import converted
from gamutfusion.pdf.writing.standard_fonts import written_font
from gamutfusion.pdf.writing.target import Luminosity, Without, Writing

_OLD_STREAM = ("/Filter", "/DecodeParms", "/DL", "/PieceInfo", "/Metadata", "/OPI", "/AF", "/PS", "/Subtype2")
# These adjust colour for one device. PDF/X forbids or restricts them.
_TRANSFERS, _DEVICE_SETTINGS = ("/TR", "/TR2"), ("/HT", "/HTP", "/HTO", "/BG", "/BG2", "/UCR", "/UCR2")
# The largest coordinate that PDF 1.3 allows.
_BOUNDLESS = 32_767
_ENTRIES = {Without.TRANSPARENCY: "/Group", Without.LAYERS: "/OC"}
_TRANSPARENCY = ("/ca", "/CA", "/BM", "/SMask", "/AIS", "/TK")


def rewritten_page(writing: Writing) -> PdfObject:
    """The entries that the page must be given. It is not changed itself."""
    drawing = writing.page.walker.drawing
    code = _code(writing, drawing, resources := _resources(writing, drawing.content.resources))
    entries = Dictionary(Contents=writing.spool.stream(Dictionary(), code), Resources=resources.dictionary)
    _set_blending_space(writing, entries, drawing)
    return entries


def rewritten_copy(writing: Writing) -> PdfObject:
    """A new page, which is not yet part of the document."""
    page = copied(writing.page.source, without=["/Group"] * (Without.TRANSPARENCY in writing.without))
    page.update(rewritten_page(writing))
    return writing.page.document.pdf.make_indirect(page)


def _resources(writing: Writing, old: PdfObject) -> Resources:
    resources = Resources()
    if "/Properties" in old and Without.LAYERS not in writing.without:
        resources.dictionary.Properties = old.Properties
    elif "/Properties" in old:
        for name, each in named_items(part(old, "/Properties")):
            if isinstance(each, Dictionary) and each.get("/Type") not in (Name.OCG, Name.OCMD):
                resources.of_kind("/Properties")[name] = each
    return resources


def _code(writing: Writing, drawing: Drawing, resources: Resources) -> bytes:
    setter = ColourSetter(writing, resources, drawing.start, lambda each: _pattern(writing, each, drawing))
    code: list[PdfObject] = []
    skipped = omitted(writing, drawing)
    for index, instruction in enumerate(drawing.content.instructions):
        operator, operands, source, _ = instruction
        if index in skipped:
            continue
        if operator == "q":
            setter.save()
        elif operator == "Q":
            setter.restore()
        elif operator == "Tr":
            setter.forget_text_mode()
        if not (step := drawing.steps.get(index)):
            code += source
            continue
        (state, marks, form), (*segments, last) = step, source
        if operator == "gs":
            old = drawing.content.resource("/ExtGState", operands)
            last = new_instruction(
                "gs", resources.name("/ExtGState", _parameters(writing, old, drawing), operands[-1])
            )
            setter.follow(old, state)
        elif operator == "Tf" and (font := state.font).source:
            if (written := _font(writing, font, drawing)) is None:
                continue
            resources.of_kind("/Font")[operands[-2]] = written
        elif form:
            last = new_instruction("Do", resources.name("/XObject", _stream(writing, form), operands[-1]))
            code += setter.before_form(state, is_opaque=_is_made_opaque(writing, form))
        elif marks and marks[0].kind == "postscript":
            continue
        elif marks:
            shown = list(filter(writing.shows, marks))
            if marks[0].kind == "text":
                code += setter.text_mode(state, shown if len(shown) < len(marks) else None)
            elif len(shown) < len(marks) and instruction.path:
                last = new_instruction(_painting_only(shown, operator))
            elif not shown:
                continue
            else:
                last = _painting(writing, instruction, marks[0], resources)
            code += setter.before(shown) if shown else []
        code += [*segments, last]
    return pikepdf.unparse_content_stream(code)


def _is_made_opaque(writing: Writing, form: Drawing) -> bool:
    """Whether a transparent group holds type that now has the colour that it showed."""
    is_faded = form.start.outer_alpha < 1 or form.start.outer_blend_modes
    return bool(is_faded) and any(writing.paint_of(mark).colour for mark in form.marks if mark.kind == "text")


def _painting_only(marks: list[Mark], operator: str) -> str:
    """The operator that ends a path with one of its two marks, or with none."""
    if marks and marks[0].kind == "stroke":
        return "s" if operator.islower() else "S"
    return "n" if not marks else "f*" if operator.endswith("*") else "f"


def _painting(writing: Writing, instruction: Instruction, mark: Mark, resources: Resources) -> PdfObject:
    """The instruction, with the name of the converted gradient or image if it paints one."""
    name = instruction.operands[-1] if instruction.operator in ("sh", "Do") else None
    if mark.kind == "shading":
        return new_instruction("sh", resources.name("/Shading", written_shading(writing, mark), name))
    if mark.kind == "image" and not (
        mark.is_picture or writing.target.is_delivered or mark.state.alpha[FILL] == 1
    ):
        # PDFium gives a stencil its opacity twice, unless a group has that opacity in its place.
        entries = pikepdf.Object.parse(b"<</Subtype/Form/BBox[0 0 1 1]/Group<</S/Transparency>>>>")
        entries.Resources = Dictionary(XObject=Dictionary(Stencil=written_image(writing, mark)))
        return new_instruction(
            "Do", resources.name("/XObject", writing.spool.stream(entries, b"/Stencil Do"))
        )
    # A bitmap font's glyphs are inline stencils, and RIPs expect them so. PDF/X forbids LZW.
    if mark.kind == "image" and (
        name is not None or mark.is_picture or "/LZWDecode" in filters_of(mark.subject.stream)
    ):
        return new_instruction("Do", resources.name("/XObject", written_image(writing, mark), name))
    return instruction.source[-1]


def _stream(writing: Writing, drawing: Drawing) -> PdfObject:
    """A form or a pattern's cell. It is rewritten once for each context that its marks are painted in."""

    def rewritten() -> PdfObject:
        dropped = [key for each, key in _ENTRIES.items() if each in writing.without]
        entries = copied(drawing.source, without=(*_OLD_STREAM, *dropped))
        if "/BBox" not in entries:
            # Viewers draw a form that has no box, and Ghostscript leaves it out.
            entries.BBox = [-_BOUNDLESS, -_BOUNDLESS, _BOUNDLESS, _BOUNDLESS]
        code = _code(writing, drawing, resources := _resources(writing, drawing.content.resources))
        entries.Resources = resources.dictionary
        _set_blending_space(writing, entries, drawing)
        digest = hashlib.sha256(code + entries.unparse()).digest()
        return writing.once((drawing.source.objgen, digest), lambda: writing.spool.stream(entries, code))

    start, marks = drawing.start, (mark for mark in drawing.marks if mark.kind != "font" and not mark.in_mask)
    paints = tuple(
        (mark.side, mark.colour_key, writing.paint_of(mark), mark.is_repeated and mark.state.matrix[:4])
        for mark in marks
    )
    inherited = start.repeats, start.overprint, start.overprint_mode, start.text_mode, start.font.is_drawn
    blending = start.alpha, start.blend_mode, start.hidden, writing.without
    page = writing.page.walker.contents.leans_on_page and writing.page.number
    return writing.once((drawing.key, paints, inherited, blending, page), rewritten)


def _pattern(writing: Writing, mark: Mark, outer: Drawing) -> PdfObject:
    pattern, walker = mark.state.colours[mark.side].pattern, writing.page.walker
    if shared := writing.target.in_pattern(writing.paint_of(mark)):
        writing = replace(writing, paint_of=lambda _: shared)
    if pattern.get("/PatternType") != 2:
        return _stream(writing, walker.cell(pattern, outer))
    entries = copied(pattern)
    entries.Shading = written_shading(writing, walker.gradient(mark, outer))
    if "/ExtGState" in pattern:
        entries.ExtGState = _parameters(writing, part(pattern, "/ExtGState"), outer)
    return _indirect(writing, entries)


def _font(writing: Writing, font: Font, outer: Drawing) -> PdfObject | None:
    if font.is_drawn:
        return _drawn_font(writing, font.source, outer)
    written = font.source if font.is_embedded else written_font(writing.page, font, outer)
    # A font is mended once all its text is known, and that must reach every page that has it.
    return written if written is None or written.is_indirect else _indirect(writing, copied(written))


def _drawn_font(writing: Writing, font: PdfObject, outer: Drawing) -> PdfObject:
    contents = writing.page.walker.contents

    def rewritten() -> PdfObject:
        resources = _resources(writing, contents.resources_of(font, outer.content.resources))
        entries = copied(font)
        entries.CharProcs = Dictionary()
        for name, glyph in writing.page.walker.glyphs(font, outer):
            entries.CharProcs[name] = writing.spool.stream(Dictionary(), _code(writing, glyph, resources))
        entries.Resources = resources.dictionary
        return _indirect(writing, entries)

    glyphs = writing.page.walker.glyph_marks(Font(font), outer)
    identity = contents.identity(font, outer.content.resources)
    return writing.once((identity, writing.without, *map(writing.paint_of, glyphs)), rewritten)


def _parameters(writing: Writing, old: PdfObject, outer: Drawing) -> PdfObject:
    is_opaque = Without.TRANSPARENCY in writing.without
    entries = copied(old, without=(*_TRANSFERS, *_DEVICE_SETTINGS, *_TRANSPARENCY * is_opaque))
    if any(not isinstance(each, Name) for key in _TRANSFERS for each in listed(old.get(key))):
        detail = "A transfer curve was removed, as PDF/X forbids it. Tones may differ from the original's."
        writing.page.report("transfer_function", detail)
    if "/BM" in entries:
        entries.BM = Name(f"/{writing.target.blend_mode(blend_mode_of(old))}")
    if "/RI" in old:
        entries.RI = known_intent(old.RI)
    if not is_opaque and (mask := writing.page.walker.mask(old, outer)):
        grey = Writing(writing.page, Luminosity(writing.target), writing.spool)
        entries.SMask = copied(old.SMask)
        entries.SMask.G = _stream(grey, mask)
        if "/BC" in old.SMask and mask.blending:
            backdrop = np.resize(numbers(old.SMask.BC), (1, mask.blending.count))
            entries.SMask.BC = converted(grey, backdrop, mask.blending, Use.SHADING)[0].tolist()
    for font in dictionaries(old.get("/Font"))[:1]:
        if (written := _font(writing, writing.page.document.font(font), outer)) is None:
            del entries["/Font"]
        else:
            entries.Font = [written, listed(old.Font)[-1]]
    return _indirect(writing, entries)


def _set_blending_space(writing: Writing, holder: PdfObject, drawing: Drawing) -> None:
    target, space = writing.target, drawing.blending
    if space and Without.TRANSPARENCY not in writing.without:
        holder.Group = copied(drawing.source.Group)
        if isinstance(target, ForOneInk):
            # Some RIPs would print a group in grey with four inks. With no space, it blends in the press's.
            del holder.Group["/CS"]
        # A group in grey shows its content in grey, and must go on doing so.
        elif space.family == "grey" or not (isinstance(target, Luminosity) and target.keeps(space)):
            holder.Group.CS = Name(DEVICE_NAMES[1 if space.family == "grey" else target.channels])


def _indirect(writing: Writing, entries: PdfObject) -> PdfObject:
    """One object for all equal dictionaries."""
    return writing.once(entries.unparse(), lambda: writing.page.document.pdf.make_indirect(entries))
