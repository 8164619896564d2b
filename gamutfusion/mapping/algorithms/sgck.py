"""Sigmoidal lightness and knee scaling toward the cusp (CIE 156:2004), in IPT, with contrast recovery."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy import float32 as f32

from gamutfusion.colour.spaces import ipt_to_lab, lab_to_ipt, put, srgb_to_lab, triple
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.fastmath import cell, lesser
from gamutfusion.mapping.algorithms.contrast_recovery import with_contrast_recovery
from gamutfusion.mapping.algorithms.greyness import IPT_CHROMA_SCALE, greyness
from gamutfusion.mapping.algorithms.options import AlgorithmOptions
from gamutfusion.press.gamut.device import cube_faces
from gamutfusion.press.gamut.gamut import Gamut, outlines_of
from gamutfusion.press.gamut.surface import (
    HUES,
    elevation_of,
    hue_of,
    interpolate,
    surface_of_mesh,
    surface_of_outlines,
    triangles_of,
)
from gamutfusion.press.press import Press

# The sigmoid's centre and spread for four lightnesses of the destination's black.
_BLACKS, _CENTRES, _SPREADS = (5, 10, 15, 20), (53.7, 56.8, 58.2, 60.6), (43.0, 40.0, 35.0, 34.5)


def map_image(original: Lab, press: Press, options: AlgorithmOptions) -> Rows:
    gamut = press.gamut_ipt
    pointwise = sgck(_srgb_outlines(), gamut, knee=options.sgck_knee, chroma_scale=IPT_CHROMA_SCALE)
    mapped = with_contrast_recovery(
        lambda rows: lab_to_ipt(original[rows]), pointwise, gamut, original, options
    )
    return lambda rows: ipt_to_lab(mapped(rows))


def sgck(
    source_outlines: Floats, destination: Gamut, *, knee: float, chroma_scale: f32
) -> Callable[[Array], Floats]:
    """The pointwise mapping from a source whose lightness spans 0 to 100.

    A colour beyond the source's outlines lands on the destination's surface.
    """
    curve = sigmoid(*destination.lightness_range)
    moved = source_outlines.copy()
    _move_outlines(moved.reshape(-1, 2), curve, chroma_scale)
    outlines = destination.outlines
    cusps = destination.cusps[:, 0]
    # The focus must lie inside, and a yellow cusp can be as light as the paper.
    foci = as_floats(cusps.clip(outlines[0, -1, 0] + 0.5, outlines[0, 0, 0] - 0.5))
    surfaces = surface_of_outlines(moved, foci), surface_of_outlines(outlines, foci)

    def pointwise(colours: Array) -> Floats:
        colours = as_floats(colours)
        mapped = np.empty_like(colours)
        _compress(colours.reshape(-1), curve, chroma_scale, foci, *surfaces, f32(knee), mapped.reshape(-1))
        return mapped

    return pointwise


def sigmoid(black: float, white: float) -> Floats:
    """The destination's lightness for 1001 even steps of the source's."""
    centre, spread = np.interp(black, _BLACKS, _CENTRES), np.interp(black, _BLACKS, _SPREADS)
    running = np.cumsum(np.exp(-((np.linspace(0, 100, 1001) - centre) ** 2) / (2 * spread**2)))
    return as_floats(black + (white - black) * (running - running[0]) / (running[-1] - running[0]))


@cache
def _srgb_outlines() -> Floats:
    faces = lab_to_ipt(srgb_to_lab(cube_faces(3)))
    return outlines_of(surface_of_mesh(triangles_of(faces), 50), 50)


@inline
def _mapped_lightness(lightness: f32, chroma: f32, curve: Floats) -> f32:
    i, beyond = cell(lightness * f32(len(curve) - 1) / f32(100), len(curve))
    return lightness + greyness(chroma) * (curve[i] + beyond * (curve[i + 1] - curve[i]) - lightness)


@kernel
def _move_outlines(points: Floats, curve: Floats, chroma_scale: f32) -> None:
    for point in points:
        point[0] = _mapped_lightness(point[0], point[1] * chroma_scale, curve)


@kernel
def _compress(
    colours: Floats,
    curve: Floats,
    chroma_scale: f32,
    foci: Floats,
    source: Floats,
    destination: Floats,
    knee: f32,
    mapped: Floats,
) -> None:
    for p in range(colours.size // 3):
        lightness, a, b = triple(colours, p)
        chroma, hue = np.sqrt(a * a + b * b), hue_of(a, b)
        i, along = cell(hue * f32((HUES - 1) / 4), HUES)
        focus = foci[i] + along * (foci[i + 1] - foci[i])
        rise = _mapped_lightness(lightness, chroma * chroma_scale, curve) - focus
        elevation = elevation_of(rise, chroma)
        # Distances along the ray from the focus, with the destination's surface at 1.
        unit = interpolate(destination, hue, elevation)
        distance = (abs(rise) + chroma) * unit
        scale = f32(1)
        if distance > knee:
            source_edge = unit / interpolate(source, hue, elevation)
            slope = (f32(1) - knee) / (source_edge - knee) if source_edge > 1 else f32(1)
            scale = lesser(knee + (distance - knee) * slope, f32(1)) / distance
        put(mapped, p, (focus + rise * scale, a * scale, b * scale))
