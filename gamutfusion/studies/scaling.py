"""Fit a study's scale to any part of its choices: for all images together, and for each."""

import numpy as np
from scipy import sparse

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError
from gamutfusion.studies.choices import Choices, listed
from gamutfusion.studies.design import Design
from gamutfusion.studies.options import Mixture
from gamutfusion.studies.probit import Fit, Pairs, fit, fit_deviations

# How far an image's values are expected to lie from the common ones, before its choices are seen.
_IMAGE_SPREAD = 1.0


class _Tally:
    """Gathers the choices that are about the same pair within a group."""

    def __init__(self, choices: Choices, design: Design, group: Array) -> None:
        distinct, self.pair_of = np.unique(
            np.stack([group, choices.first, choices.second]), axis=1, return_inverse=True
        )
        self.group, self.first, self.second = distinct
        self._won, size = choices.won, len(design.worths)
        rows = np.arange(len(self.group)).repeat(design.places.shape[1])
        one, other = (
            sparse.csr_array(
                (np.ones(len(rows)), (rows, (design.places[each] + size * self.group[:, None]).ravel())),
                shape=(len(self.group), size * (group.max() + 1)),
            )
            for each in (self.first, self.second)
        )
        self.x = one - other

    def __call__(self, used: Array) -> Pairs:
        wins, counts = (np.bincount(self.pair_of, each) for each in (self._won * used, 1.0 * used))
        return Pairs(self.x, wins, counts)


class Scaling:
    """Fits scales to a study's choices. In each method, `used` is a mask of the choices to fit to."""

    def __init__(self, choices: Choices, design: Design) -> None:
        self.choices, self.design = choices, design
        self._means = design.parameter_means()
        self._common = _Tally(choices, design, np.zeros_like(choices.image))
        self._by_image = _Tally(choices, design, choices.image)
        self._check_identified()

    def common(self, used: Array) -> Fit:
        """Fit the worths for all images together. Those of each parameter add up to 0."""
        return fit(self._common(used), self._means)

    def own(self, used: Array) -> Array:
        """Fit each image's worths to its own choices alone, as an array of (images, worths)."""
        return fit(self._by_image(used), np.tile(self._means, (len(self.choices.images), 1, 1))).values

    def deviations(self, used: Array, worths: Array, mixture: Mixture) -> Array:
        """Fit how far each image's worths lie from the common ones, as an array of (images, worths)."""
        if mixture == "published":
            return self.own(used) - worths
        values, pairs = self.values(worths), self._by_image
        return fit_deviations(
            pairs(used), values[pairs.first] - values[pairs.second], len(worths), _IMAGE_SPREAD
        )

    def values(self, worths: Array) -> Array:
        """Return the scale value of each stimulus, in z-scores."""
        return worths[self.design.places].sum(axis=1)

    def shown_values(self, worths: Array) -> Array:
        """Return the scale value of each of `choices.shown`, given a row of worths for each image."""
        image, stimulus = self.choices.shown
        return worths[image[:, None], self.design.places[stimulus]].sum(axis=1)

    def linked(self) -> Array:
        """Say for each image whether its own choices put all its stimuli on one scale."""
        x, image = self._by_image.x, self.choices.shown[0]
        size = len(self.design.worths)
        entries = (x.T @ x).tocoo()
        normal = np.zeros((x.shape[1], size))
        normal[entries.row, entries.col % size] = entries.data
        sizes, directions = np.linalg.eigh(normal.reshape(-1, size, size))
        # Move the worths in a way that no choice notices. Only stimuli that are not linked then move apart.
        moves = self.shown_values(
            np.matvec(directions, (sizes < 1e-7) * np.random.default_rng(0).random(size))
        )
        apart = np.abs(moves - moves[np.searchsorted(image, image)]) > 1e-6
        return np.bincount(image, apart) == 0

    def margins(self, worths: Array) -> Array:
        """By how much each choice's first stimulus leads, given common worths or a row for each image."""
        pairs = self._common if worths.ndim == 1 else self._by_image
        return (pairs.x @ worths.ravel())[pairs.pair_of]

    def _check_identified(self) -> None:
        x = self._common.x
        sizes, directions = np.linalg.eigh((x.T @ x).toarray() + self._means)
        confounded = np.abs(directions[:, sizes < 1e-7]).sum(axis=1) > 1e-4
        if confounded.any():
            names = list(dict.fromkeys(self.design.worths[place][0] for place in np.flatnonzero(confounded)))
            raise InputError(
                "parameters_confounded",
                f"The choices cannot tell the levels of {listed(names)} apart: some always change together, "
                "or were never compared. Add pairs that differ in one alone, or leave a parameter out.",
            )
