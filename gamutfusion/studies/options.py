"""The options of a study's analysis."""

from typing import Literal

from pydantic import Field

from gamutfusion.base.options import Options
from gamutfusion.errors import InputError

Model = Literal["thurstone", "conjoint"]
Direction = Literal["higher", "lower"]
Mixture = Literal["shrunk", "published"]
Encoding = Literal[
    "cp874",
    "cp1250",
    "cp1251",
    "cp1252",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp1258",
    "koi8_r",
    "mac_roman",
    "gbk",
    "gb18030",
    "big5",
    "shift_jis",
    "cp932",
    "euc_jp",
    "euc_kr",
    "cp949",
]


class StudyOptions(Options):
    """Options of a study. Any may be left out.

    Parameters
    ----------
    model
        "thurstone", or "conjoint", which is the default if levels are given.
    individualise, mixture
        Whether each image also gets a scale of its own, and how that is mixed with the common one.
    folds, seed
        How the choices are cut up for cross-validation.
    better
        For each metric of your own, whether "higher" or "lower" scores are better.
    encoding
        The encoding of tables that are not Unicode, such as "cp1251".

    Examples
    --------
    >>> from gamutfusion import StudyOptions
    >>> StudyOptions(better={"sharpness": "higher"}).folds
    10
    """

    model: Model | None = Field(
        default=None,
        description="`thurstone` gives each stimulus a value of its own. `conjoint` makes it the sum of one "
        "for each of its parameters' levels, and is the default if `levels` is supplied.",
    )
    individualise: bool = Field(default=True, description="Also give each image a scale of its own.")
    mixture: Mixture = Field(
        default="shrunk",
        description="What α mixes with the common scale. `published` is Barańczuk's: a scale from the "
        "image's choices alone. `shrunk` first draws that toward the common one, which steadies it.",
    )
    folds: int = Field(default=10, ge=2, le=20, description="The number of folds in the cross-validation.")
    seed: int = Field(
        default=0, ge=0, le=2**32 - 1, description="Decides which choices fall into which fold."
    )
    better: dict[str, Direction] = Field(
        default_factory=dict,
        max_length=100,
        description='Which way a metric of `scores` points, as `{"sharpness": "higher"}`. Ours are known by '
        "name. For any other the default is to learn it from the choices.",
    )
    encoding: Encoding | None = Field(
        default=None,
        description="The encoding of tables that are not Unicode. By default `cp1252`, with a warning.",
    )


def chosen_model(options: StudyOptions, *, has_levels: bool) -> Model:
    """Choose the model. Refuse one that lacks its input, or that would ignore the input supplied."""
    if options.model == "conjoint" and not has_levels:
        raise InputError("missing_field", "`model` is `conjoint`, which needs a table of `levels`.")
    if options.model == "thurstone" and has_levels:
        detail = "`model` is `thurstone`, which would ignore `levels`. Leave one of them out."
        raise InputError("conflicting_model", detail)
    return "conjoint" if has_levels else "thurstone"
