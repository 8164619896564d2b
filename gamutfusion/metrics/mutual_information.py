"""The information that a blend holds about its sources (Qu, Zhang and Yan 2002), at 256 grey levels."""

import numpy as np
from scipy.special import entr

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.strips import each_strip
from gamutfusion.metrics.field import BlendInput


def mutual_information_bits(inputs: BlendInput) -> float:
    return float(_information_and_entropy(inputs)[0])


def mutual_information(inputs: BlendInput) -> float:
    """Divide the information by the sources' entropies. Flat sources have nothing to lose, and score 1."""
    information, entropy = _information_and_entropy(inputs)
    return float(min(information / entropy, 1)) if entropy else 1.0


def _information_and_entropy(inputs: BlendInput) -> Array:
    totals = np.zeros(2)
    for source in (inputs.a, inputs.b):
        joint = _joint_counts(source, inputs.fused)
        entropy = _entropy(joint.sum(axis=1))
        totals += max(entropy + _entropy(joint.sum(axis=0)) - _entropy(joint), 0), entropy
    return totals


def _joint_counts(source: Floats, fused: Floats) -> Array:
    def counts(rows: slice) -> Array:
        cells = 256 * np.rint(source[rows]) + np.rint(fused[rows])
        return np.bincount(cells.astype(np.intp).ravel(), minlength=256 * 256)

    return np.sum(each_strip(counts, source.shape), axis=0).reshape(256, 256)


def _entropy(counts: Array) -> float:
    return entr(counts / counts.sum()).sum() / np.log(2)
