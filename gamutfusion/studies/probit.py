"""Fit P(the first is chosen) = Φ(x·β) to counted choices, where each row of x describes one pair."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import log_ndtr

from gamutfusion.compute.arrays import Array

# Holds at 0 whatever a fold's choices say nothing about, and is too weak to move anything else.
_RIDGE = 1e-5
_MAX_STEPS, _MAX_STEP_LENGTH, _TOLERANCE = 200, 1.0, 1e-8


class Pairs(NamedTuple):
    """Counted choices: a sparse design matrix, and each row's wins and trials. A tie is half a win."""

    x: Any
    wins: Array
    counts: Array


class Fit(NamedTuple):
    values: Array
    covariance: Array


def fit(pairs: Pairs, null_space: Array) -> Fit:
    """Fit β by maximum likelihood with Firth's (1993) correction, which removes bias and keeps it finite.

    `null_space` projects onto the null space of x. The result has no component in it. With a stack of such
    matrices, as many groups are fitted at once: each has its own columns of x, and a row of the result.
    """
    x, size, values = pairs.x, null_space.shape[-1], np.zeros(null_space.shape[:-1])
    pinned = null_space + _RIDGE * np.eye(size)
    products = _outer_products(x, size)
    for _ in range(_MAX_STEPS):
        eta = x @ values.ravel()
        slope, curvature, information = _derivatives(eta, pairs)
        covariance = np.linalg.inv((products.T @ information).reshape(pinned.shape) + pinned)
        # For the probit, the correction pulls each pair toward a draw by half its leverage.
        pull = information * (products @ covariance.ravel()) / 2
        hessian = (products.T @ (curvature + pull)).reshape(pinned.shape) + pinned
        gradient = (x.T @ (slope - pull * eta)).reshape(values.shape) - np.matvec(pinned, values)
        step = np.linalg.solve(hessian, gradient[..., None])[..., 0]
        length = np.abs(x @ step.ravel()).max()
        values += step / max(length / _MAX_STEP_LENGTH, 1)
        if length < _TOLERANCE:
            break
    seen = np.eye(size) - null_space
    return Fit(values, seen @ covariance @ seen)


def fit_deviations(pairs: Pairs, expected: Array, size: int, spread: float) -> Array:
    """Fit many groups' β at once, by maximum a posteriori.

    Each β has a normal prior about 0 with the deviation `spread`, and x·β adds to `expected`.

    Each group has `size` columns of x to itself, and a row of the result.
    """
    x, values = pairs.x, np.zeros(pairs.x.shape[1])
    products = _outer_products(x, size)
    for _ in range(_MAX_STEPS):
        slope, curvature, _ = _derivatives(expected + x @ values, pairs)
        hessians = (products.T @ curvature).reshape(-1, size, size) + np.eye(size) / spread**2
        gradients = x.T @ slope - values / spread**2
        step = np.linalg.solve(hessians, gradients.reshape(-1, size, 1)).ravel()
        values += step
        if np.abs(step).max() < _TOLERANCE:
            break
    return values.reshape(-1, size)


def _derivatives(eta: Array, pairs: Pairs) -> tuple[Array, Array, Array]:
    """The log-likelihood's slope in η, and its curvature as observed and as expected."""
    log_density = -(eta**2 + math.log(2 * math.pi)) / 2
    up, down = np.exp(log_density - log_ndtr(eta)), np.exp(log_density - log_ndtr(-eta))
    wins, losses = pairs.wins, pairs.counts - pairs.wins
    curvature = wins * up * (up + eta) + losses * down * (down - eta)
    return wins * up - losses * down, curvature, pairs.counts * up * down


def _outer_products(x: Any, size: int) -> Any:
    """Each row's product with itself, as a flattened stack of each group's matrix, and as sparse as x."""
    entries = x.tocoo()
    again = x[entries.row].tocoo()
    rows, columns = entries.row[again.row], entries.col[again.row] * size + again.col % size
    return sparse.csr_array(
        (entries.data[again.row] * again.data, (rows, columns)), shape=(x.shape[0], x.shape[1] * size)
    )
