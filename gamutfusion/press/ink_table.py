"""Solve a profile's ink-to-colour table for the inks that print each colour.

The profile's own inverse is least accurate on the gamut's surface, which is where mapped colours
lie. Starting from its answer keeps its black generation. Gauss-Newton steps then remove the error,
while a pull toward each node's neighbours keeps the plates smooth.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.colour.tables import LookupTable, grid
from gamutfusion.compute.arrays import Array, Floats, Inks, Lab, as_floats
from gamutfusion.compute.compiled import inline, kernel
from gamutfusion.compute.strips import in_parallel
from gamutfusion.press.gamut.device import within_limit
from gamutfusion.press.gamut.gamut import Gamut

# The grid has this many steps from black to white, and steps twice as long across a and b.
_LIGHTNESS_STEPS = 100
_CELL_SHAPE = np.array([1, 2, 2])
_ROUNDS = 12
# What it costs, in ΔE, for a whole plate to differ from its neighbours, and for K to leave the profile's.
_SMOOTHNESS = 3.0
_BLACK_STIFFNESS = 0.5
# The same for C, M and Y in a calm table. In mid tones a plate is worth 50 ΔE, so this tells only near black.
_CALM_STIFFNESS = 4.0
# A calm table gives up chroma and not depth, so an error in lightness counts this many times there.
_CALM_LIGHTNESS_WEIGHT = 4.0
_MAX_STEP = 0.2
# The most that a plate may change for each ΔE. Near black, quite different inks print almost the same
# colour, and the exact answer can jump between them.
_MAX_INK_PER_DELTA_E = 0.14


def solve_separation(
    colour_of: LookupTable,
    first_guess: Callable[[Lab], Inks],
    gamut: Gamut,
    *,
    limit: float,
    solids: Inks,
    calm: bool,
) -> LookupTable:
    """A table from printable CIELAB to inks whose total is at most `limit` (1 is 100%).

    `solids` is 1 for each ink that the press has, and 0 for the others. A `calm` table gives up some
    chroma near black, where the last ΔE would take large opposed changes of the coloured inks.
    """
    low, high, counts = _box_around(gamut)
    nodes = grid(low, high, counts)
    printable = np.stack(list(in_parallel(gamut.clip, nodes)))
    # Only cells that hold printable colours are ever read, so only their corners are solved.
    cell = np.subtract(high, low) / np.subtract(counts, 1)
    needed = distance(printable, nodes) <= 1.25 * np.linalg.norm(cell)
    targets = printable[needed]
    guess = within_limit(first_guess(targets), limit)
    neighbours = _neighbours(needed)
    ceiling = solids.astype(float)
    pull = np.array([*[_CALM_STIFFNESS * calm] * 3, _BLACK_STIFFNESS]) ** 2
    stiffness = _SMOOTHNESS**2 + pull
    if calm:
        scale = as_floats([_CALM_LIGHTNESS_WEIGHT, 1, 1])
        colour_of, targets = replace(colour_of, values=colour_of.values * scale), targets * scale
    parts = [slice(start, start + 16384) for start in range(0, len(targets), 16384)]

    def improved(part: slice) -> Inks:
        prior = inks[neighbours[part]].mean(axis=1)
        prior += (guess[part] - prior) * pull / stiffness
        return _stepped((inks[part] + prior) / 2, targets[part], colour_of, prior, stiffness, ceiling, limit)

    inks = guess
    for _ in range(_ROUNDS):
        inks = np.concatenate(list(in_parallel(improved, parts)))

    values = np.zeros((*counts, 4), np.float32)
    values[needed] = inks
    values[np.abs(nodes - (100, 0, 0)).max(axis=-1) < 0.01] = 0
    values[~needed] = LookupTable(values.copy(), low, high)(printable[~needed])
    _limit_slopes(values, as_floats(_MAX_INK_PER_DELTA_E * cell))
    return LookupTable(values, low, high)


def refitted(
    inks: Inks,
    targets: Lab,
    colour_of: LookupTable,
    *,
    limit: float = 4,
    toward: Inks | None = None,
    stiffness: Sequence[float] = (_SMOOTHNESS,) * 4,
    steps: int = 5,
) -> Inks:
    """CMYK within `limit` that prints the targets, and stays as near as that allows to `toward`.

    That is by default `inks`, where the search starts. `stiffness` is what it costs, in ΔE, for each whole
    plate to differ from it.
    """
    current, prior = within_limit(inks, limit), inks if toward is None else toward
    for _ in range(steps):
        current = _stepped(current, targets, colour_of, prior, np.square(stiffness), np.ones(4), limit)
    return current


def reduced_to_limit(inks: Inks, colour_of: LookupTable, gamut: Gamut, limit: float) -> Inks:
    """CMYK within `limit` that prints as nearly as it can like `inks`."""
    return refitted(inks, gamut.clip(colour_of(inks)), colour_of, limit=limit)


def _stepped(
    inks: Inks,
    targets: Lab,
    colour_of: LookupTable,
    prior: Inks,
    stiffness: Array,
    ceiling: Array,
    limit: float,
) -> Inks:
    moved = inks.copy()
    _step(moved, targets - colour_of(inks), _slopes(colour_of, inks), prior, stiffness, ceiling, limit)
    return within_limit(moved, limit)


def _box_around(gamut: Gamut) -> tuple[list[float], list[float], list[int]]:
    """Corners and node counts of a grid that has paper white as a node."""
    white = np.array([100, 0, 0])
    points = gamut.points().reshape(-1, 3) - white
    spacing = _CELL_SHAPE * max(100 - gamut.lightness_range[0], 60) / _LIGHTNESS_STEPS
    first, last = np.floor(points.min(axis=0) / spacing) - 1, np.ceil(points.max(axis=0) / spacing) + 1
    last[0] = 0
    return (
        (white + first * spacing).tolist(),
        (white + last * spacing).tolist(),
        (last - first + 1).astype(int).tolist(),
    )


def _neighbours(needed: Array) -> Array:
    """For each needed node, the indices of six around it, at equal distances. A missing one is itself."""
    index = np.full(needed.shape, -1, np.int32)
    index[needed] = own = np.arange(needed.sum(), dtype=np.int32)
    reach = _CELL_SHAPE.max() // _CELL_SHAPE
    padded = np.pad(index, [(step, step) for step in reach], constant_values=-1)
    at = np.argwhere(needed) + reach
    around = np.stack([padded[tuple((at + step).T)] for step in [*np.diag(reach), *-np.diag(reach)]], axis=1)
    return np.where(around < 0, own[:, None], around)


def _slopes(colour_of: LookupTable, inks: Inks) -> Floats:
    """The change in colour for each ink, (n, 4, 3), over a span that hides the table's facets."""
    span = as_floats(np.eye(4) * 0.03)
    more, less = np.minimum(inks[:, None] + span, 1), np.maximum(inks[:, None] - span, 0)
    return (colour_of(more) - colour_of(less)) / np.diagonal(more - less, axis1=1, axis2=2)[..., None]


@inline
def _solve(system: Array) -> None:
    """Gauss-Jordan elimination of a positive definite 4×5 system. The answer is its last column."""
    for pivot in range(4):
        scale = 1 / system[pivot, pivot]
        for column in range(5):
            system[pivot, column] *= scale
        for row in range(4):
            factor = system[row, pivot] if row != pivot else 0.0
            for column in range(5):
                system[row, column] -= factor * system[pivot, column]


@kernel
def _step(
    inks: Inks, error: Lab, slopes: Floats, prior: Inks, stiffness: Array, ceiling: Array, limit: float
) -> None:
    """One least-squares step for each colour. A bound that the step would break becomes a stiff spring."""
    spring = 1e8
    free, system, step = np.empty((4, 5)), np.empty((4, 5)), np.empty(4)
    for p in range(len(inks)):
        room = limit
        for i in range(4):
            room -= inks[p, i]
            free[i] = 0
            for c in range(3):
                for j in range(4):
                    free[i, j] += slopes[p, i, c] * slopes[p, j, c]
                free[i, 4] += slopes[p, i, c] * error[p, c]
            free[i, i] += stiffness[i]
            free[i, 4] += stiffness[i] * (prior[p, i] - inks[p, i])
        step[:] = 0
        held = -1
        for _ in range(10):
            was_held, held = held, int(step[0] + step[1] + step[2] + step[3] > room)
            for i in range(4):
                for j in range(4):
                    system[i, j] = free[i, j] + spring * (held & 1)
                system[i, 4] = free[i, 4] + spring * (held & 1) * room
                bound = min(max(step[i], -inks[p, i]), ceiling[i] - inks[p, i])
                if bound != step[i] or ceiling[i] == 0:
                    held += (2 if step[i] < bound else 4) << (2 * i)
                    system[i, i] += spring
                    system[i, 4] += spring * bound
            if held == was_held:
                break
            _solve(system)
            for i in range(4):
                step[i] = system[i, 4]
        longest = max(abs(step[0]), abs(step[1]), abs(step[2]), abs(step[3]), _MAX_STEP)
        for i in range(4):
            inks[p, i] = min(inks[p, i] + step[i] * _MAX_STEP / longest, ceiling[i])


@kernel
def _limit_slopes(values: Floats, most: Floats) -> None:
    """Draw neighbouring nodes together wherever a plate differs by more than `most` for their axis."""
    nodes = values.reshape(-1, 4)
    steps = values.shape[1] * values.shape[2], values.shape[2], 1
    unsettled = np.ones(len(nodes), np.bool_)
    for _ in range(200):
        for p in np.flatnonzero(unsettled):
            unsettled[p] = False
            for axis in range(3):
                place = p // steps[axis] % values.shape[axis]
                for side in (-1, 1):
                    if not 0 <= place + side < values.shape[axis]:
                        continue
                    q, gap = p + side * steps[axis], 0.0
                    for plate in range(4):
                        gap = max(gap, abs(nodes[q, plate] - nodes[p, plate]))
                    if gap > 1.01 * most[axis]:
                        for plate in range(4):
                            move = (nodes[q, plate] - nodes[p, plate]) * (1 - most[axis] / gap) / 2
                            nodes[p, plate] += move
                            nodes[q, plate] -= move
                        unsettled[p] = unsettled[q] = True
