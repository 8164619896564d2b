"""Convert gradients and meshes. They stay vector, and are converted along their whole length."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from pikepdf import Dictionary

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.bits import decoded
from gamutfusion.pdf.reading.functions import Function
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.meshes import PATCH_CORNERS, PATCH_POINTS, Mesh
from gamutfusion.pdf.reading.objects import PdfObject, copied, numbers
from gamutfusion.pdf.reading.shadings import Shading, nodes_over, read_shading
from gamutfusion.pdf.reading.streams import unpacked
from gamutfusion.pdf.writing.paint import Use
from gamutfusion.pdf.writing.spaces import converted, sampled_function, written_space
from gamutfusion.pdf.writing.subdivision import TOLERANCE, converted_mesh
from gamutfusion.pdf.writing.target import Writing
from gamutfusion.press.ink_policy import is_grey

Convert = Callable[[Array], Array]

# The samples between two stops of a gradient.
_SAMPLES = 128
# Two samples in a row that differ by this much lie on either side of an edge.
_HARD_EDGE = 0.3


def written_shading(writing: Writing, mark: Mark) -> PdfObject:
    use = writing.paint_of(mark).use

    def written() -> PdfObject:
        assert mark.space
        with writing.page.tolerating("A gradient"):
            shading = read_shading(mark.subject, mark.space, writing.page.document.limits)
            return _converted(writing, shading, use, is_faded=mark.state.masked)
        return mark.subject

    return writing.once((mark.colour_key, use, mark.state.masked), written)


def _converted(writing: Writing, shading: Shading, use: Use, *, is_faded: bool) -> PdfObject:
    source, space, before = shading.source, shading.space, shading.values()
    if space.family == "cmyk":
        plain = before.any(axis=0).sum() <= 1
    else:
        plain = space.family != "spot" and bool(is_grey(space.lab(before), thin=False).all())
    if use is Use.AREA:
        use = Use.PLAIN_SHADING if plain else Use.SHADING

    def convert(values: Array) -> Array:
        return converted(writing, values, space, use)

    entries = copied(source)
    entries.ColorSpace = written_space(writing, space)
    if "/Background" in source:
        entries.Background = convert(numbers(source.Background, space.count)[None])[0].tolist()
    changes = not np.array_equal(convert(before), before)
    if shading.mesh and (changes or shading.from_palette):
        return _mesh(writing, entries, shading.mesh, convert)
    if shading.function and changes:
        # Where a browser's gradient fades to nothing, its colour jumps unseen. That is no edge to report.
        quiet = replace(writing, page=writing.page.silenced()) if is_faded else writing
        entries.Function = _function(quiet, shading.function, shading.domain, convert)
    if source.ShadingType > 3:
        return writing.spool.stream(entries, unpacked(source, 0))
    return writing.page.document.pdf.make_indirect(entries)


def _function(writing: Writing, function: Function, domain: Array | None, convert: Convert) -> PdfObject:
    """Sample a function over `domain`, or its own. Stitching stays, so that hard stops stay hard."""
    if function.parts:
        stitched = copied(function.source, without=["/Range"])
        stitched.Functions = [_function(writing, part, None, convert) for part in function.parts]
        return writing.page.document.pdf.make_indirect(stitched)
    is_simple = isinstance(function.source, Dictionary) and domain is None
    if domain is None or not np.diff(domain).all():
        domain = function.domain
    inputs, count = nodes_over(domain, _SAMPLES if is_simple else None)
    # At its very end, a repeating pattern starts again. A sample there would draw a line along the edge.
    outputs = convert(function(inputs + (domain.mean(axis=1) - inputs) * 1e-9))
    if len(domain) == 2 and _largest_step(outputs.reshape(count, count, -1)) > _HARD_EDGE:
        detail = f"A gradient's hard edges were sampled at {count}×{count} points, and may look soft."
        writing.page.report("gradient_approximated", detail)
    return sampled_function(writing, domain, count, outputs)


def _mesh(writing: Writing, entries: PdfObject, original: Mesh, convert: Convert) -> PdfObject:
    mesh, error = converted_mesh(original, convert)
    if error > 3 * TOLERANCE:
        detail = "A mesh is too large to be cut finely, so colours between its points may shift. Check them."
        writing.page.report("gradient_approximated", detail)
    points = decoded(mesh.points, numbers(entries.Decode, 4).reshape(2, 2))
    low, high = np.floor(points.reshape(-1, 2).min(axis=0)), np.floor(points.reshape(-1, 2).max(axis=0)) + 1
    coordinates = np.rint((points - low) / (high - low) * (2**32 - 1)).astype(">u4")
    inks, count = np.rint(mesh.colours * 65535).astype(">u2"), len(points) * (1 if mesh.has_patches else 3)
    if mesh.has_patches:
        coordinates, inks = coordinates[:, *PATCH_POINTS], inks[:, *PATCH_CORNERS]
    # Each record starts with a flag of 0, and is a whole patch or one vertex of a triangle.
    fields = (np.ascontiguousarray(each).reshape(count, -1).view(np.uint8) for each in (coordinates, inks))
    records = np.hstack([np.zeros((count, 1), np.uint8), *fields])
    entries = copied(entries, without=["/Filter", "/DecodeParms", "/VerticesPerRow"])
    entries.ShadingType, entries.BitsPerFlag = 7 if mesh.has_patches else 4, 8
    entries.BitsPerCoordinate, entries.BitsPerComponent = 32, 16
    entries.Decode = [*np.column_stack([low, high]).ravel().tolist(), *[0, 1] * inks.shape[-1]]
    return writing.spool.stream(entries, records.tobytes())


def _largest_step(table: Array) -> float:
    return max(np.abs(np.diff(table, axis=axis)).max() for axis in (0, 1))
