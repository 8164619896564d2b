"""Hit rates by cross-validation (Barańczuk 2009), and the interval of a rate."""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.studies.choices import Choices
from gamutfusion.studies.options import Mixture
from gamutfusion.studies.report import MixtureRates, Rate
from gamutfusion.studies.scaling import Scaling

# The normal quantile for a two-sided 95% interval.
_Z = 1.959964
# The mixing weights that are tried.
_WEIGHTS = np.linspace(0, 1, 21)
# Fitted values that are nearer than this differ only by rounding.
_DRAW = 1e-6


def wilson(hits: float, count: int) -> Rate:
    """Return the rate with its 95% Wilson interval, corrected for continuity (Newcombe 1998)."""

    def end(sign: int) -> float:
        p = min(max((hits + sign / 2) / count, 0), 1)
        half_width = _Z * math.sqrt(p * (1 - p) / count + (_Z / (2 * count)) ** 2)
        return min(max((p + _Z**2 / (2 * count) + sign * half_width) / (1 + _Z**2 / count), 0), 1)

    return Rate(
        value=hits / count, low=end(-1) if hits else 0, high=end(1) if hits < count else 1, count=count
    )


def hits(margins: Array, won: Array) -> Array:
    """Score predictions: 1 where the leading stimulus was chosen, 0 where the other was, ½ if none leads."""
    return np.where(np.abs(margins) <= _DRAW, 0.5, (margins > 0) == (won == 1))


class Folds:
    """A random split of the choices into folds of equal size. Ties are in none, so are always trained on."""

    def __init__(self, choices: Choices, max_folds: int, seed: int) -> None:
        self._won = choices.won
        decided = int(choices.decided.sum())
        self.count = min(max_folds, decided)
        self._fold = np.full(len(choices.won), -1)
        self._fold[choices.decided] = np.random.default_rng(seed).permutation(decided) % max_folds

    def __getitem__(self, fold: int) -> Array:
        return self._fold == fold

    def hit_rate(self, predict: Callable[[Array], Array], among: Array | bool = True) -> Rate:
        """Cross-validate `predict`, which takes a mask of training choices and gives all the margins."""
        found = [
            hits(predict(among & ~self[fold])[tested], self._won[tested])
            for fold in range(self.count)
            if (tested := among & self[fold]).any()
        ]
        return wilson(float(np.concatenate(found).sum()), sum(map(len, found)))


def mixing_weight(
    scaling: Scaling, mixture: Mixture, folds: Folds, progress: Callable[[float], None]
) -> tuple[float, Rate, list[MixtureRates]]:
    """Find the weight of the images' own scales, the hit rate with it, and the rates at every weight.

    It is a double cross-validation. For every two folds, the scales are fitted to the rest. Each of the two
    then chooses the weight with which the other is predicted.
    """
    won, decided, chosen, total = scaling.choices.won, scaling.choices.decided, [], 0.0
    rounds = list(combinations(range(folds.count), 2))
    hit_sums, counts = np.zeros((2, len(_WEIGHTS))), np.zeros((2, 1))
    for done, two in enumerate(rounds):
        progress(done / len(rounds))
        parts = [folds[fold] for fold in two]
        used = ~(parts[0] | parts[1])
        worths = scaling.common(used).values
        common, own = scaling.margins(worths), scaling.margins(scaling.deviations(used, worths, mixture))
        training, *curves = (
            hits(common[part] + _WEIGHTS[:, None] * own[part], won[part]).sum(axis=1)
            for part in (used & decided, *parts)
        )
        hit_sums += training, curves[0] + curves[1]
        counts[:, 0] += np.sum(used & decided), np.sum(~used)
        for choosing, tested in (curves, curves[::-1]):
            # Of weights that do equally well, the first is the smallest.
            best = choosing.argmax()
            chosen.append(_WEIGHTS[best])
            total += tested[best]
    curve = [
        MixtureRates(weight=round(weight, 2), training=seen, test=unseen)
        for weight, seen, unseen in zip(_WEIGHTS, *(hit_sums / counts), strict=True)
    ]
    # Each choice was tested once beside every other fold.
    return float(np.mean(chosen)), wilson(total / (folds.count - 1), int(decided.sum())), curve
