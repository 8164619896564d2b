"""Give a page the product's boxes, and on request its size. Lengths are in points."""

from pikepdf import Name

from gamutfusion.pdf.checking.geometry import SIZE_TOLERANCE, check_boxes, has_size, ordered_size
from gamutfusion.pdf.geometry import (
    POINTS_PER_MM,
    Box,
    Matrix,
    area_of,
    intersection,
    margin,
    placed,
    then,
    union,
)
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.product import bleed_needed, in_words, sides_between, widened
from gamutfusion.pdf.reading.content import Contents
from gamutfusion.pdf.reading.document import set_unit, to_points
from gamutfusion.pdf.reading.objects import copied, exact, part
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.sizes import NAMED_SIZES

# A page with no boxes may have this much bleed, or what the product asks for. More is another size.
_MAX_BLEED = 6.5 * POINTS_PER_MM
# Fitting may cut off this fraction of a page without the customer's approval.
_MAX_CROP = 0.1
_SLIVER = 0.15 * POINTS_PER_MM
# A scaled page keeps this many of its own units free for bleed.
_SPARE = 300


def find_trim(page: PageContext, options: DocumentOptions) -> Box | None:
    """Where a page that does not say so is cut, if it has the product's size with or without its bleed."""
    sheet = Sheet.of(page)
    shown, needed = sheet.bleed, bleed_needed(options, page.number, sheet.rotation)
    if options.trim_size:
        sizes = [ordered_size(shown, options)]
    else:
        # A usual size plus exactly the bleed that was asked for is no accident.
        named = [(POINTS_PER_MM * short, POINTS_PER_MM * long) for short, long in NAMED_SIZES.values()]
        sizes = [each[::turn] for each in named for turn in (1, -1)] if options.bleed else []  # type: ignore[misc]
    # Many programs write a trim box that is only the whole page.
    is_stated = page.document.trim_box(page.source) is not None
    if is_stated and (sheet.trim != shown or not options.trim_size or has_size(shown, sizes[0])):
        return None
    for size in sizes:
        spare = (shown[3] - shown[1] + shown[2] - shown[0] - sum(size)) / 4
        is_even = options.trim_size and spare <= max(_MAX_BLEED, *needed) + SIZE_TOLERANCE / 2
        for sides in (needed, *[(max(spare, 0),) * 4] * bool(is_even)):
            inner = widened(shown, tuple(-each for each in sides))
            if has_size(inner, size):
                return _centred(size, inner)
    return None


def fit_to_product(page: PageContext, options: DocumentOptions, fit: str | None, *, adds_bleed: bool) -> None:
    """Set the trim, scale a page of another size if `fit` says how, and make room for the bleed."""
    if not (options.trim_size or options.bleed):
        return
    before, found = Sheet.of(page), find_trim(page, options)
    trim, visible, shown = found or before.trim, before.visible, before.bleed
    if found and not page.document.trim_box(page.source):
        detail = f"The page had no trim box, and got one of {in_words(trim[2] - trim[0], trim[3] - trim[1])}."
        page.report("trim_box_added", detail)
    is_scaled = (
        options.trim_size and fit in ("fill", "contain") and not has_size(trim, ordered_size(trim, options))
    )
    needed = bleed_needed(options, page.number, before.rotation) if adds_bleed else (0.0,) * 4
    # A page that is a little small would have a white line inside the trim, which no bleed can mend.
    if is_small := adds_bleed and found and margin(shown, found) < -_SLIVER:
        trim, fit = shown, "fill"
    if is_scaled := is_scaled or is_small:
        size = (found[2] - found[0], found[3] - found[1]) if found else ordered_size(trim, options)
        trim = _scale(page, trim, shown, size, fills=fit == "fill")
        visible = shown = widened(trim, needed)
    elif not (found or adds_bleed):
        return
    bleed = widened(trim, needed) if adds_bleed else union(shown, trim)
    # A page that is all but the size of its bleed gets exactly that. A larger one keeps its printer's marks.
    media = bleed if max(sides_between(visible, bleed)) < SIZE_TOLERANCE else union(visible, bleed)
    if not is_scaled and margin(before.visible, media) < 0:
        _clip(page, before.visible)
    check_boxes(page, are_replaced=True)
    _set_boxes(page, {"/MediaBox": media, "/CropBox": media, "/BleedBox": bleed, "/TrimBox": trim})


def _centred(size: tuple[float, float], box: Box) -> Box:
    left, bottom = (box[0] + box[2] - size[0]) / 2, (box[1] + box[3] - size[1]) / 2
    return left, bottom, left + size[0], bottom + size[1]


def _scale(page: PageContext, old: Box, shown: Box, size: tuple[float, float], *, fills: bool) -> Box:
    """Draw the page as a form, which takes its patterns along. Returns the new trim."""
    factor = (max if fills else min)(size[0] / (old[2] - old[0]), size[1] / (old[3] - old[1]))
    trim: Box = (0, 0, *size)
    art = _centred((factor * (old[2] - old[0]), factor * (old[3] - old[1])), trim)
    matrix: Matrix = factor, 0, 0, factor, art[0] - factor * old[0], art[1] - factor * old[1]
    page.document.findings.move(page.number, matrix)
    source, pdf = page.source, page.document.pdf
    resources = copied(part(source, "/Resources"))
    form = pdf.make_stream(
        Contents(page.document, source).closed_code(), Type=Name.XObject, Subtype=Name.Form
    )
    # Where the page no longer reaches the trim, its own bleed would show on the product.
    kept = widened(
        old,
        tuple(
            0 if gap > 0.01 else own
            for gap, own in zip(sides_between(trim, art), sides_between(shown, old), strict=True)
        ),
    )
    form.BBox, form.Resources = exact(_in_units(page, kept)), copied(resources)
    matrix, unit = then(to_points(source), matrix), set_unit(source, size, _SPARE)
    form.Matrix = exact(then(matrix, (1 / unit, 0, 0, 1 / unit, 0, 0)))
    resources.XObject = copied(part(resources, "/XObject"))
    resources.XObject[name := f"/Page{form.objgen[0]}"] = form
    source.Contents, source.Resources = pdf.make_stream(f"{name} Do".encode()), resources

    cropped = 1 - area_of(intersection(art, trim) or art) / area_of(art)
    detail = f"The artwork was scaled to {100 * factor:.0f}%, to fit {in_words(*size)}."
    detail += f" {100 * cropped:.0f}% of it is cut off." * (cropped >= 0.005)
    page.report(
        "page_scaled",
        detail,
        severity="warning" if cropped > _MAX_CROP + 1e-6 else "info",
        value=round(100 * cropped, 1),
        limit=100 * _MAX_CROP,
        unit="%",
    )
    return trim


def _clip(page: PageContext, box: Box) -> None:
    """What lay off the page must not come into view as the page grows."""
    left, bottom, right, top = _in_units(page, box)
    start = b"q %.4f %.4f %.4f %.4f re W n\n" % (left, bottom, right - left, top - bottom)
    code = Contents(page.document, page.source).closed_code()
    page.source.Contents = page.document.pdf.make_stream(start + code + b"\nQ")


def _set_boxes(page: PageContext, boxes: dict[str, Box]) -> None:
    if "/ArtBox" in page.source:
        del page.source["/ArtBox"]
    for name, box in boxes.items():
        page.source[name] = exact(round(each, 4) for each in _in_units(page, box))


def _in_units(page: PageContext, box: Box) -> Box:
    unit = to_points(page.source)[0]
    return placed(box, (1 / unit, 0, 0, 1 / unit, 0, 0))
