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

    `unknowable` projects onto the null space of x. The result has no component in it.
    """
    x, values = pairs.x, np.zeros(len(null_space))
    pinned = null_space + _RIDGE * np.eye(len(values))
    products = _outer_products(x)
    for _ in range(_MAX_STEPS):
        eta = x @ values
        slope, curvature, information = _derivatives(eta, pairs)
        covariance = np.linalg.inv(_normal_matrix(x, information).toarray() + pinned)
        # For the probit, the correction pulls each pair toward a draw by half its leverage.
        pull = information * (products @ covariance.ravel()) / 2
        hessian = _normal_matrix(x, curvature + pull).toarray() + pinned
        step = np.linalg.solve(hessian, x.T @ (slope - pull * eta) - pinned @ values)
        length = np.abs(x @ step).max()
        values += step / max(length / _MAX_STEP_LENGTH, 1)
        if length < _TOLERANCE:
            break
    seen = np.eye(len(values)) - null_space
    return Fit(values, seen @ covariance @ seen)


def fit_deviations(pairs: Pairs, expected: Array, size: int, spread: float) -> Array:
    """Fit many groups' β at once, by maximum a posteriori.

    Each β has a normal prior about 0 with the deviation `spread`, and x·β adds to `expected`.

    Each group has `size` columns of x to itself, and a row of the result.
    """
    x, values = pairs.x, np.zeros(pairs.x.shape[1])
    for _ in range(_MAX_STEPS):
        slope, curvature, _ = _derivatives(expected + x @ values, pairs)
        entries = _normal_matrix(x, curvature).tocoo()
        hessians = np.tile(np.eye(size) / spread**2, (len(values) // size, 1))
        hessians[entries.row, entries.col % size] += entries.data
        gradients = x.T @ slope - values / spread**2
        step = np.linalg.solve(hessians.reshape(-1, size, size), gradients.reshape(-1, size, 1)).ravel()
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


def _normal_matrix(x: Any, weights: Array) -> Any:
    return x.T @ (sparse.diags_array(weights) @ x)


def _outer_products(x: Any) -> Any:
    """Each row's product with itself, flattened, and as sparse as x allows."""
    entries, size = x.tocoo(), x.shape[1]
    again = x[entries.row].tocoo()
    rows, columns = entries.row[again.row], entries.col[again.row] * size + again.col
    return sparse.csr_array(
        (entries.data[again.row] * again.data, (rows, columns)), shape=(x.shape[0], size**2)
    )
