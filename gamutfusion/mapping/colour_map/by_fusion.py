"""Make a colour map by fusing pointwise algorithms, with weights that depend on colour alone."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.compute.arrays import Floats, Lab
from gamutfusion.compute.strips import in_parallel
from gamutfusion.files.options import PreviewOptions
from gamutfusion.files.previews import Recorded, RecordedSimilarities
from gamutfusion.mapping.algorithms.registry import fitter
from gamutfusion.mapping.algorithms.target_colours import target_colours
from gamutfusion.mapping.colour_map.lattice import (
    ColourMap,
    looked_up,
    node_colours,
    smoothed,
)
from gamutfusion.mapping.fusion.contributions import Contributions
from gamutfusion.mapping.fusion.options import CombinationOptions
from gamutfusion.metrics.colour_identity import (
    identity_measure,
    identity_similarity,
    inverse_distance_weights,
)
from gamutfusion.press.press import Press

# A candidate's weight is its inverse distance to the power of this times `weight_gain`.
_EXPONENT = 2
# Every candidate must lift a shadow to the press's black. This fraction of that lift is not held against
# them, or it would drown their differences and they would all share alike.
_EXCUSED = 0.7


@dataclass(frozen=True)
class ColourFusion:
    """The fused map, and each candidate's similarity and weight at each node of the lattice."""

    names: list[str]
    colour_map: ColourMap
    similarities: Floats
    weights: Floats

    def contributions(self, picture: Lab, options: PreviewOptions) -> Contributions:
        return Contributions(
            self.names,
            RecordedSimilarities(looked_up(self.similarities, picture), picture.shape, self.names, options),
            Recorded(looked_up(self.weights, picture), picture.shape, self.names, options),
        )


def fuse_colours(names: list[str], sample: Lab, press: Press, options: CombinationOptions) -> ColourFusion:
    """Fit each named algorithm to the sample, and take most from the one that best keeps each colour."""
    distance = _distance_from_nodes(press)

    def judged(name: str) -> tuple[Floats, Floats]:
        candidate = lab_to_ipt(fitter(name)(sample, press, options)(node_colours()))
        return candidate, distance(candidate)

    candidates, each_distance = zip(*in_parallel(judged, names), strict=True)
    # With each candidate's values kept together, sums over the candidates are several times as fast.
    distances = np.moveaxis(np.array(each_distance), 0, -1)
    weights = inverse_distance_weights(distances, _EXPONENT * options.weight_gain)
    # σc is defined as in the paper's bilateral filter, whose kernel is exp(−(ΔE/σc)²).
    weights = smoothed(weights, options.sigma_colour / math.sqrt(2))
    printable = np.sum([each * weights[..., index, None] for index, each in enumerate(candidates)], axis=0)
    return ColourFusion(names, ColourMap(printable), identity_similarity(distances), weights)


@lru_cache(maxsize=4)
def _distance_from_nodes(press: Press) -> Callable[[Floats], Floats]:
    gamut = press.soft_gamut_ipt
    targets = target_colours(node_colours(), gamut)
    targets[..., 0] += _EXCUSED * np.maximum(gamut.darkest_grey - targets[..., 0], 0)
    return identity_measure(targets)
