"""The information that a blend holds about its sources (Qu, Zhang and Yan 2002), at 256 grey levels."""

import numpy as np
from scipy.special import entr

from gamutfusion.compute.arrays import Array, Floats
from gamutfusion.compute.strips import each_strip
from gamutfusion.metrics.field import Trio


def mutual_information_bits(trio: Trio) -> float:
    return float(_shared_and_held(trio)[0])


def mutual_information(trio: Trio) -> float:
    """As a share of the sources' entropies. Flat sources hold nothing to lose, and score 1."""
    shared, held = _shared_and_held(trio)
    return float(min(shared / held, 1)) if held else 1.0


def _shared_and_held(trio: Trio) -> Array:
    totals = np.zeros(2)
    for source in (trio.a, trio.b):
        joint = _joint_counts(source, trio.fused)
        held = _entropy(joint.sum(axis=1))
        totals += max(held + _entropy(joint.sum(axis=0)) - _entropy(joint), 0), held
    return totals


def _joint_counts(source: Floats, fused: Floats) -> Array:
    def counts(rows: slice) -> Array:
        cells = 256 * np.rint(source[rows]) + np.rint(fused[rows])
        return np.bincount(cells.astype(np.intp).ravel(), minlength=256 * 256)

    return np.sum(each_strip(counts, source.shape), axis=0).reshape(256, 256)


def _entropy(counts: Array) -> float:
    return entr(counts / counts.sum()).sum() / np.log(2)
