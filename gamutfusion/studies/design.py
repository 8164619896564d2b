"""What a scale is made of: a stimulus's value is the sum of the worths of its parameters' levels.

Thurstone's model is the case of one parameter, with a level for each stimulus.
"""

from dataclasses import dataclass

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.errors import InputError
from gamutfusion.studies.choices import Choices, listed
from gamutfusion.studies.stimuli import Levels

_MAX_STIMULI, _MAX_LEVELS = 300, 100
_GROUPS_NAMED = 10
# The fit keeps a product of every two entries that describe a choice.
_MAX_PRODUCTS = 20_000_000


@dataclass(frozen=True)
class Design:
    """The unknowns of a scale.

    `worths` names each one by parameter and level. `places` has a row for each stimulus, with the indices of
    the worths that add up to its value.
    """

    worths: list[tuple[str, str]]
    places: Array

    def parameter_means(self) -> Array:
        """The matrix that gives each worth the mean over its parameter. No choice says anything of those."""
        parameters = np.array([parameter for parameter, _ in self.worths])
        same = parameters[:, None] == parameters
        return same / same.sum(axis=0)


def design_of(choices: Choices, levels: Levels | None) -> Design:
    """Build the design. Raises InputError if it is too large, or its stimuli cannot be put on one scale."""
    by_parameter = levels.by_parameter if levels else {"": choices.stimuli}
    worths = [(name, level) for name, cells in by_parameter.items() for level in dict.fromkeys(cells)]
    limit, noun = (_MAX_LEVELS, "levels") if levels else (_MAX_STIMULI, "stimuli")
    if len(worths) > limit:
        advice = "" if levels else " Name a stimulus alike on every image, or describe them in `levels`."
        raise InputError(
            "study_too_large", f"There are {len(worths)} {noun}, and the most is {limit}.{advice}"
        )
    if len(choices.won) * (2 * len(by_parameter)) ** 2 > _MAX_PRODUCTS:
        raise InputError("study_too_large", "There are too many choices for so many parameters. Send fewer.")
    if not levels:
        _check_connected(choices)
    place = {worth: index for index, worth in enumerate(worths)}
    places = [[place[name, level] for level in cells] for name, cells in by_parameter.items()]
    return Design(worths, np.transpose(places))


def _check_connected(choices: Choices) -> None:
    group_of = {name: {name} for name in choices.stimuli}
    for first, second in set(zip(choices.first.tolist(), choices.second.tolist(), strict=True)):
        one, other = group_of[choices.stimuli[first]], group_of[choices.stimuli[second]]
        if one is not other:
            one |= other
            group_of |= dict.fromkeys(other, one)
    groups = sorted({tuple(sorted(group)) for group in group_of.values()})
    if len(groups) > 1:
        named = "; ".join(f"({listed(group)})" for group in groups[:_GROUPS_NAMED])
        raise InputError(
            "comparisons_disconnected",
            f"The stimuli fall into {len(groups)} groups that were never compared with each other: {named}"
            f"{'; …' if len(groups) > _GROUPS_NAMED else ''}. Add choices between the groups, or send each "
            "as a study of its own.",
        )
