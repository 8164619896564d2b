"""From colour to one ink, as a fusion that keeps colours of equal lightness apart.

There are three candidates: plain lightness, and vivid colours made lighter or darker. Each hue takes the mix
of them that keeps most of the picture's contrast. The weights depend on colour alone, so gradients stay
smooth, and all three candidates leave a neutral as it is.
"""

from collections.abc import Callable

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.colour.skin import skin_likeness
from gamutfusion.colour.spaces import chroma_of, lab_to_linear, linear_to_lab, opponents_of
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.resample import downsample
from gamutfusion.compute.strips import in_parallel, with_margin
from gamutfusion.files.options import PreviewOptions
from gamutfusion.files.previews import Recorded, RecordedSimilarities
from gamutfusion.mapping.algorithms.sampling import darkest_of, sample_of
from gamutfusion.mapping.fusion.contributions import Contributions
from gamutfusion.mapping.refinement.refine import working_factor
from gamutfusion.press.press import Press

_CANDIDATES = ["lightness", "lighter", "darker"]
# A candidate moves a colour up to this fraction of the way to white or black, most of it by this chroma.
_MAX_MOVE, _FULL_CHROMA = 0.55, 28
# Below this chroma a hue is mostly noise, so the move fades out.
_NOISE_CHROMA = 2
# The mix is set at this many hues, each to one of these values: from all `darker` to all `lighter`.
_HUES, _MIXES = 12, as_floats([0, -0.15, 0.15, -0.35, 0.35, -0.65, 0.65, -1, 1])
_SWEEPS = 3
_ANGLES = np.linspace(0, 2 * np.pi, _HUES, endpoint=False)
# With no picture to fit to, greens get lighter and purples darker, as they mostly are. Skin lies between.
_USUAL_MIX = as_floats(np.cos(_ANGLES - np.radians(140)) / 2)

# Contrast is judged on this many pairs of neighbours, and as many pairs from anywhere in the picture.
_PAIRS = 3000
# Neighbours lie up to this fraction of the picture apart.
_MAX_REACH = 0.05
# Two colours count as distinct from the first ΔE. The second is as much difference in tone as any need.
_DISTINCT, _ENOUGH = 3, 18
# Beside the fraction of contrast that is lost: the cost of a squared L* of change, and of a squared step in
# the mix between two hues.
_CHANGE_COST, _ROUGHNESS_COST = 2e-4, 2e-3
# A face looks wrong if its tone changes, so in skin a change costs this many times more.
_SKIN_COST = 8

GreyMap = Callable[[Lab], Lab]


def map_to_grey(
    original: Lab, press: Press, options: PreviewOptions, *, fitted: bool
) -> tuple[Rows, Contributions]:
    """Unless the map is `fitted` to the picture, it is the press's own, the same for every picture."""
    mix, darkest = _fit(original if fitted else None)
    mapped, working = _grey_map(mix, darkest, press), downsample(original, working_factor(original.shape))

    def weights(rows: slice) -> Floats:
        here = _mix_at(working[rows], mix)
        return np.dstack([1 - np.abs(here), here.clip(0), (-here).clip(0)])

    similarities = RecordedSimilarities(
        lambda rows: _contrast_kept(working, rows), working.shape, _CANDIDATES, options
    )
    recorded = Recorded(weights, working.shape, _CANDIDATES, options)
    return lambda rows: mapped(original[rows]), Contributions(_CANDIDATES, similarities, recorded)


def grey_map(picture: Lab | None, press: Press) -> GreyMap:
    """The map for a picture, or without one the press's own."""
    return _grey_map(*_fit(picture), press)


def _fit(picture: Lab | None) -> tuple[Floats, float]:
    """The mix of candidates at each set hue, and the lightness of the picture's black."""
    return (_USUAL_MIX, 0) if picture is None else (_best_mix(picture), darkest_of(sample_of(picture)))


def _grey_map(mix: Floats, darkest: float, press: Press) -> GreyMap:
    """Mix the candidates, and raise the picture's black to the ink's by black point compensation."""
    ink = press.gamut.darkest_grey
    darkest = min(darkest, ink)
    source, target = lab_to_linear(as_floats([[darkest, 0, 0], [ink, 0, 0]]), np.eye(3))[:, 1]
    scale, white = (1 - target) / (1 - source), lab_to_linear(as_floats([100, 0, 0]), np.eye(3))

    def mapped(colours: Lab) -> Lab:
        tones = _tones(colours[..., 0], _move_of(colours) * _mix_at(colours, mix))
        light = lab_to_linear(tones[..., None] * as_floats([1, 0, 0]), np.eye(3))
        return linear_to_lab(white - scale * (white - light), np.eye(3))

    return mapped


def _move_of(colours: Lab) -> Floats:
    chroma = chroma_of(colours)
    return as_floats(_MAX_MOVE * np.tanh(chroma**2 / (chroma + _NOISE_CHROMA) / _FULL_CHROMA))


def _tones(lightness: Array, move: Array) -> Array:
    """Move each lightness that fraction of the way to white, or where it is negative to black."""
    return lightness + move * np.where(move > 0, 100 - lightness, lightness)


def _hue_places(colours: Lab) -> tuple[Array, Floats]:
    """The set hue before each colour's, and an eased fraction of the way to the next."""
    turns = np.nan_to_num(np.angle(opponents_of(colours))) / np.float32(2 * np.pi)
    fraction, before = np.modf(as_floats((turns + 1) * _HUES))
    return before.astype(int) % _HUES, fraction * fraction * (3 - 2 * fraction)


def _mix_at(colours: Lab, mix: Floats) -> Floats:
    before, fraction = _hue_places(colours)
    return mix[before] + fraction * (np.roll(mix, -1) - mix)[before]


def _best_mix(picture: Lab) -> Floats:
    """Search hue by hue, from plain lightness and from each way of making opposite hues differ."""
    pairs = np.nan_to_num(_pairs(picture), posinf=0, neginf=0)
    wanted = np.minimum(distance(*pairs), _ENOUGH)
    pairs, wanted = pairs[:, wanted > _DISTINCT], wanted[wanted > _DISTINCT]
    if not wanted.size:
        return np.zeros(_HUES, np.float32)
    # How far each pair's two colours move, for each unit of each set hue's mix.
    moves = np.stack([_move_of(pairs) * _mix_at(pairs, unit) for unit in np.eye(_HUES, dtype=np.float32)])
    lightness, change_cost = pairs[..., 0], _CHANGE_COST * (1 + _SKIN_COST * skin_likeness(pairs))

    def cost(mixes: Floats) -> Array:
        tones = _tones(lightness, np.tensordot(mixes, moves, 1))
        lost = 1 - np.minimum(np.abs(tones[:, 0] - tones[:, 1]) / wanted, 1)
        changed = (change_cost * (tones - lightness) ** 2).mean(axis=(1, 2))
        rough = ((mixes - np.roll(mixes, 1, axis=1)) ** 2).sum(axis=1)
        return lost.mean(axis=1) + changed + _ROUGHNESS_COST * rough

    def improved(mix: Floats) -> Floats:
        for hue in list(range(_HUES)) * _SWEEPS:
            trials = np.tile(mix, (len(_MIXES), 1))
            trials[:, hue] = _MIXES
            mix = trials[cost(trials).argmin()]
        return mix

    starts = as_floats([0 * _ANGLES, *(np.cos(_ANGLES - turn) / 2 for turn in _ANGLES[:: _HUES // 4])])
    found = np.array(list(in_parallel(improved, starts)))
    return found[cost(found).argmin()]


def _pairs(picture: Lab) -> Lab:
    """Colours that should stay apart, as an array of shape (2, pairs, 3)."""
    random, size = np.random.default_rng(0), np.array(picture.shape[:2])
    here = random.random((_PAIRS, 2)) * size
    reach = (1 + _MAX_REACH * size.max()) ** random.random((_PAIRS, 1))
    there = (here + reach * random.normal(size=here.shape)).clip(0, size - 1)
    near = [picture[tuple(places.astype(int).T)] for places in (here, there)]
    # A chart's bars and its legend are small beside its background, so rare colours are drawn more often.
    sample = np.nan_to_num(sample_of(picture), posinf=0, neginf=0)
    _, group, counts = np.unique(
        np.rint(sample / _ENOUGH) @ (1, 100, 10_000), return_inverse=True, return_counts=True
    )
    chances = counts[group] ** -0.7
    far = sample[random.choice(len(sample), (2, _PAIRS), p=chances / chances.sum())]
    return as_floats(np.concatenate([near, far], axis=1))


def _contrast_kept(picture: Lab, rows: slice) -> Floats:
    """For each candidate, the fraction that it keeps of each pixel's difference from its neighbours."""
    wide, inner = with_margin(rows, 1, len(picture))
    colours = np.pad(picture[wide], ((0, 1), (0, 1), (0, 0)), mode="edge")
    tones = _tones(colours[..., :1], _move_of(colours)[..., None] * as_floats([0, 1, -1]))

    def steps(image: Array) -> Array:
        return (image[1:, :-1] - image[:-1, :-1]) ** 2 + (image[:-1, 1:] - image[:-1, :-1]) ** 2

    return as_floats(
        np.sqrt((steps(tones) + 1) / (steps(colours).sum(axis=-1, keepdims=True) + 1)).clip(0, 1)[inner]
    )
