"""Find black type, lines and barcodes on an even ground, through noise, compression and sub-pixel smoothing.

A mark is a connected area that is dark, or thin and darker than its surroundings. It is lettering if it is
explained by black ink that covers more or less of each pixel of the ground. The work is done on encoded luma
and colour differences from 0 to 1, because the colour fringes of screens and of JPEG add up to nothing there.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from gamutfusion.colour.spaces import lab_to_srgb, srgb_to_lab
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.filters import blur, box_mean, gaussian_reach
from gamutfusion.compute.resample import downsample_rows, upsample
from gamutfusion.compute.strips import joined_strips, with_margin
from gamutfusion.press.ink_policy import BLACK_TYPE_LUMA, is_black
from gamutfusion.press.separation.regions import Regions, grown

# From sRGB to luma, blue less luma, and red less luma.
_LUMA = np.array([0.299, 0.587, 0.114])
_TO_LUMA_CHROMA = as_floats([_LUMA, [0, 0, 1] - _LUMA, [1, 0, 0] - _LUMA]).T

# A pixel is dark below this luma and this chroma.
_DARK, _DARK_CHROMA = 0.35, 0.12
# A thin stroke is narrower than this many pixels, and darker than both its sides by this much.
_STROKE, _STROKE_CONTRAST = 7, 0.15
# Smoothing and ringing reach this many pixels from a mark. The ground is read in a ring just beyond.
FRINGE, _RING = 2, 4
# The ground is averaged over blocks of this side.
_BLOCK = 4
# The ring of an even ground differs from that average by less than this. Chroma is noisier, and counts less.
_MAX_ROUGHNESS, _ROUGHNESS_WEIGHTS = 0.025, as_floats([1, 0.4, 0.4])
# A ground is paper above this luma and below this chroma. Any other is a tint.
_PAPER, _PAPER_CHROMA = 0.85, 0.1

# A mark's core is its dark pixels that are within this of the darkest nearby.
_CORE = 0.05
# The ground is at least this much lighter than black, and the shading inside a mark varies by less than this.
_MIN_CONTRAST, _MAX_SHADING = 0.2, 0.016
# Within three pixels of a mark's edge, the tone comes this near to both the ground's and the core's.
_MAX_SOFTNESS = 0.1
# Colour is averaged with this deviation in pixels, which cancels fringes.
_TINT_SIGMA = 2.5
# The most chroma that a mark may have in any one place, and what a scan or a lossy file adds to all of it.
_MAX_LOCAL_TINT, _CAST = 0.22, 0.02
# An ink is judged at a luma in this range, since a mark without a core does not show its own.
_INK_LUMAS = (0.1, 0.25)
# JPEG bleeds a ground's colour into the type. This fraction of the ground's chroma is allowed for that.
_BLEED = 0.12
# And this much chroma is noise, which matters for dots and other faint marks.
_CHROMA_NOISE = 0.006
# A mark is faint if it covers less than this fraction of its surroundings.
_FAINT = 0.25

# A speck in a photograph may pass for a letter, but the marks around it do not. So this fraction of them must
# pass too, within a window of this many blocks of this side; unless the ground is so even that it was drawn.
_COMPANY_ON_PAPER, _COMPANY_ON_TINT, _COMPANY_BLOCKS, _COMPANY_BLOCK = 0.4, 0.6, 9, 16
_DRAWN_ROUGHNESS = 0.002
# A mark is broad if this fraction of it lies away from its edge. One ground varies by less than the second.
BROAD, _MAX_SPREAD = 0.7, 0.1


@dataclass(frozen=True)
class Lettering:
    """The marks of a picture, and for each of them whether it is lettering and how it is drawn."""

    marks: Regions
    chosen: Array
    # Whether it has a black core, and the luma at and below which its ink is solid.
    black: Array
    solid_luma: Array
    # Whether its ground is a tint and not paper, and whether that is too even to be a photograph's.
    on_tint: Array
    drawn: Array
    # Whether the ground should carry on under it.
    overprints: Array
    # The pixels that show the ground, and the ground's colour carried on under everything.
    ring: Array
    ground: Rows


def find_lettering(original: Lab, *, backdrops: bool = True) -> Lettering:
    mask = joined_strips(lambda rows: _marks(original, rows), original.shape)
    ring = grown(mask, _RING) & ~grown(mask, FRINGE)
    ground = carried_on(lambda rows: luma_chroma(original[rows]), ring, (1, 0, 0))

    def unevenness(rows: slice) -> Floats:
        wide, inner = with_margin(rows, 1, len(original))
        deviation = box_mean(luma_chroma(original[wide]), 3)[inner] - ground(rows)
        return _length(deviation * _ROUGHNESS_WEIGHTS)[..., None]

    roughness = carried_on(unevenness, ring, (0,))
    marks = Regions(mask)
    mean = marks.means(lambda rows: _features(original, mask, ground, roughness, rows))

    def among(name: str, pixels: str) -> Array:
        return mean[name] / mean[pixels].clip(1e-12)

    black = (mean["core"] > 0) & (among("core_luma", "core") < BLACK_TYPE_LUMA * mean["ground"])
    core = among("core_luma", "core") * black
    ground_chroma = np.hypot(mean["ground_blue"], mean["ground_red"])
    on_tint = (mean["ground"] < _PAPER) | (ground_chroma > _PAPER_CHROMA)
    shading = among("inner_square", "inner") - among("inner_luma", "inner") ** 2
    # A core that is not quite black hides more of the ground's colour than its luma says.
    hidden = core / (mean["ground"] - core).clip(_MIN_CONTRAST) * on_tint
    cover = mean["cover"].clip(1e-3)
    tint = np.column_stack([mean[c] / cover + hidden * mean[f"ground_{c}"] for c in ("blue", "red")])
    tests = [
        marks.areas > 0,
        mean["roughness"] < _MAX_ROUGHNESS,
        # Small type has no core, and neither have grey hairlines. They count if they are no part of a shape.
        black | (mean["attached"] == 0) & (mean["inner"] == 0),
        mean["ground"] > _MIN_CONTRAST,
        shading < _MAX_SHADING**2,
        # The edge is sharp: the ground shows right beside it, and a broad mark is at once at its darkest.
        among("edge_gap", "edge") < _MAX_SOFTNESS,
        (among("edge_darkest", "edge") - core < _MAX_SOFTNESS) | (mean["inner"] < 0.2),
    ]
    shaped = np.all(tests, axis=0)
    doubt = _BLEED * ground_chroma + _CHROMA_NOISE / cover + _CAST * (mean["roughness"] >= _DRAWN_ROUGHNESS)
    neutral = _is_black_ink(core, tint, doubt) & (mean["coloured"] == 0)
    # The dots and hairlines of coloured type have too little colour to tell, so they follow their neighbours.
    neutral &= (black & (cover > _FAINT)) | (_company(marks, neutral) > 0.5)
    # On a tint, a photograph has many faint streaks, so only marks with a black core are evidence.
    evident = shaped & (black | ~on_tint)
    drawn = evident & (mean["roughness"] < _DRAWN_ROUGHNESS)
    in_company = _company(marks, evident) > np.where(on_tint, _COMPANY_ON_TINT, _COMPANY_ON_PAPER)
    chosen = shaped & neutral & (drawn | in_company)
    # A broad black area that fills the page, or that meets several colours, is itself the ground.
    spread = mean["ground_square"] - mean["ground"] ** 2 - ground_chroma**2
    backdrop = (mean["inner"] > BROAD) & (marks.at_border() | (spread > _MAX_SPREAD**2))
    chosen &= backdrops | ~backdrop
    solid_luma = (core + _CORE / 2 + 4 * among("inner_noise", "inner").clip(0, _CORE / 2)) * black
    return Lettering(
        marks, chosen, black, as_floats(solid_luma), on_tint, drawn, on_tint & ~backdrop, ring, ground
    )


def _is_black_ink(luma: Array, tint: Array, doubt: Array) -> Array:
    """Whether inks may be black. Their `tint` is for a full cover, and up to `doubt` of it may be false."""
    luma = luma.clip(*_INK_LUMAS)
    certain = tint * ((1 - doubt / np.hypot(*tint.T).clip(1e-6)).clip(0) * (1 - luma))[:, None]
    rgb = np.column_stack([luma, certain]) @ np.linalg.inv(_TO_LUMA_CHROMA)
    return is_black(srgb_to_lab(rgb.clip(0, 1)), thin=True)


def _company(marks: Regions, likely: Array) -> Array:
    """For each mark, the fraction of the outlines around it that belong to `likely` marks."""
    shape = marks.labels.shape

    def outlines(rows: slice) -> Floats:
        labels = marks.labels[rows]
        edge = (labels > 0) & grown(labels == 0, 1)
        return as_floats(np.dstack([edge & likely[labels], edge]))

    nearby = box_mean(downsample_rows(outlines, shape, _COMPANY_BLOCK), _COMPANY_BLOCKS) + 1e-6
    fraction = upsample(nearby[..., 0] / nearby[..., 1], shape, _COMPANY_BLOCK)
    return marks.means(lambda rows: {"company": fraction(rows)})["company"]


def luma_chroma(lab: Lab) -> Floats:
    return as_floats(lab_to_srgb(lab) @ _TO_LUMA_CHROMA)


def carried_on(image: Rows, known: Array, default: tuple[float, ...]) -> Rows:
    """An image's local mean over its `known` pixels, and away from them the nearest such mean."""

    def weighted(rows: slice) -> Floats:
        weight = known[rows][..., None]
        if not weight.any():
            return np.zeros((*weight.shape[:2], len(default) + 1), np.float32)
        return np.dstack([image(rows) * weight, weight])

    sums = downsample_rows(weighted, known.shape, _BLOCK)
    if not known.any():
        sums[...] = (*default, 1)
    nearest = ndimage.distance_transform_edt(sums[..., -1] == 0, return_distances=False, return_indices=True)
    sums = sums[tuple(nearest)]
    return upsample(sums[..., :-1] / sums[..., -1:], known.shape, _BLOCK)


def _length(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("...c,...c", vectors, vectors))


def _marks(original: Lab, rows: slice) -> Array:
    wide, inner = with_margin(rows, 2 * _STROKE, len(original))
    colours = luma_chroma(original[wide])
    luma = colours[..., 0]
    thin = ndimage.black_tophat(luma, _STROKE) > _STROKE_CONTRAST
    dark = (luma < _DARK) & (_length(colours[..., 1:]) < _DARK_CHROMA)
    # The blurred edge of a scanned letter belongs to it, so that the ring lies on the ground beyond.
    slope = grown(thin | dark, _STROKE // 2) & (
        ndimage.maximum_filter(luma, _STROKE) - luma > _STROKE_CONTRAST
    )
    return (thin | dark | slope)[inner]


def _features(original: Lab, mask: Array, ground: Rows, roughness: Rows, rows: slice) -> dict[str, Array]:
    """What is measured at each pixel. A name that starts with `core`, `inner` or `edge` is zero elsewhere."""
    wide, strip = with_margin(rows, gaussian_reach(_TINT_SIGMA), len(original))
    colours, under = luma_chroma(original[wide]), ground(wide)
    luma, ground_luma, ground_chroma = colours[..., 0], under[..., 0], _length(under[..., 1:])
    # The colour that is left over if black ink covers as much of the ground as the luma says.
    shown = luma / ground_luma.clip(_MIN_CONTRAST)
    left_over = colours[..., 1:] - shown[..., None] * under[..., 1:]
    near = grown(mask[wide], FRINGE)[..., None]
    cover, blue, red = np.moveaxis(blur(np.dstack([1 - shown, left_over]) * near, _TINT_SIGMA), -1, 0)
    darkest, lightest = ndimage.minimum_filter(luma, _STROKE), ndimage.maximum_filter(luma, _STROKE)
    core, inner, edge = luma < np.minimum(darkest + _CORE, _DARK), lightest < _DARK, grown(~mask[wide], 1)
    smooth = box_mean(luma, 3)
    # The crevice between two strokes is not shading.
    level = np.minimum(smooth, darkest + 2 * _CORE)
    features = {
        "ground": ground_luma,
        "ground_square": ground_luma**2 + ground_chroma**2,
        "ground_blue": under[..., 1],
        "ground_red": under[..., 2],
        "attached": grown(~mask[wide] & (ground_luma - luma > 2 * _STROKE_CONTRAST), 1),
        "roughness": roughness(wide)[..., 0],
        "cover": cover,
        "blue": blue,
        "red": red,
        "coloured": np.hypot(blue, red)
        > (_MAX_LOCAL_TINT + _BLEED * ground_chroma) * cover + 4 * _CHROMA_NOISE,
        "core": core,
        "core_luma": core * luma,
        "inner": inner,
        "inner_luma": inner * level,
        "inner_square": inner * level**2,
        "inner_noise": inner * np.abs(luma - smooth),
        "edge": edge,
        "edge_gap": edge * (ground_luma - lightest),
        "edge_darkest": edge * darkest,
    }
    return {name: plane[strip] for name, plane in features.items()}
