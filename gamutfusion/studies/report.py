"""What a study finds. These models are also the API's typed results."""

from pydantic import BaseModel, Field

from gamutfusion.studies.options import Direction, Model


class ScaleValue(BaseModel):
    value: float = Field(description="The value in z-scores: P(a is chosen over b) = Φ(a − b).")
    error: float = Field(description="The standard error of the value.")


class Rate(BaseModel):
    value: float = Field(description="The rate, from 0 to 1.")
    low: float = Field(description="The lower end of its 95% Wilson interval, with continuity correction.")
    high: float = Field(description="The upper end of that interval.")
    count: int = Field(description="The number of choices that the rate is a fraction of.")


class Counts(BaseModel):
    choices: int = Field(description="The number of choices, ties included.")
    ties: int = Field(description="The number of ties.")
    images: int = Field(description="The number of images.")
    stimuli: int = Field(description="The number of stimuli.")


class MixtureRates(BaseModel):
    weight: float = Field(description="α, from 0 for the common scale to 1 for each image's own.")
    training: float = Field(description="The hit rate on the choices that the scales were fitted to.")
    test: float = Field(description="The hit rate on held-out choices.")


class Individualised(BaseModel):
    weight: float = Field(description="α: the weight of an image's own scale in its mix with the common one.")
    hit_rate: Rate = Field(description="The hit rate on choices that fitted neither scales nor weight.")
    scales: dict[str, dict[str, float]] = Field(description="The mixed values, by image and stimulus.")
    curve: list[MixtureRates] = Field(default=[], description="The hit rates at each α (Barańczuk's Fig. 2).")


class Correlation(BaseModel):
    correlation: float | None = Field(
        description="Pearson's r between scores and the values of `image_scales`. Null with fewer than three "
        "stimuli, or if either is the same for all."
    )
    r_squared: float | None = Field(description="The square of `correlation`.")


class Estimate(BaseModel):
    value: float
    low: float = Field(description="The lower end of its 95% interval, by Student's t.")
    high: float = Field(description="The upper end of that interval.")
    count: int = Field(description="The number of values that it is the mean of.")


class MetricFit(BaseModel):
    better: Direction = Field(description="Whether the higher or the lower score predicts the choice.")
    hit_rate: Rate | None = Field(description="The metric's hit rate; null if it could predict no choice.")
    correlation: float | None = Field(
        description="Pearson's r between the stimuli's mean scores and their scale values. Null with fewer "
        "than three stimuli, or if either is the same for all."
    )
    r_squared: float | None = Field(description="The square of `correlation`.")
    by_image: dict[str, Correlation] = Field(
        default={}, description="The correlation within each image (Pedersen 2008, Table 1)."
    )
    pooled: Correlation | None = Field(
        default=None, description="The correlation over every stimulus of every image, with nothing averaged."
    )
    mean_squared_distance: Estimate | None = Field(
        default=None,
        description="The mean squared distance of the scale values from their image's regression line on the "
        "metric, in z-scores² (Pedersen 2008, Fig. 14). Lower is better.",
    )


class Combination(BaseModel):
    delta_lc_weight: float = Field(description="The w for which ΔE + w·ΔLC best predicts the choices.")
    hit_rate: Rate = Field(description="The hit rate on choices that the weight was not fitted to.")


class StudyReport(BaseModel):
    """A hit rate is the fraction of choices that are predicted. Ties are left out; a draw counts half."""

    model: Model
    counts: Counts = Field(description="The size of the study.")
    scale: dict[str, ScaleValue] = Field(description="Each stimulus's scale value, the best first.")
    part_worths: dict[str, dict[str, ScaleValue]] | None = Field(
        description="The worth of each level of each parameter; null unless the model is `conjoint`."
    )
    win_rates: dict[str, Rate] = Field(description="How often each stimulus was chosen, ties left out.")
    folds: int = Field(description="The number of folds used: at most one for each choice that is no tie.")
    hit_rate: Rate | None = Field(description="The scale's hit rate on choices that it was not fitted to.")
    individualised: Individualised | None = Field(
        description="The images' own scales; null if not asked for, or if a warning says why."
    )
    image_scales: dict[str, dict[str, float]] = Field(
        default={},
        description="With `scores`: each image's scale from its own choices alone, by stimulus. An image is "
        "left out if those do not link its stimuli.",
    )
    metrics: dict[str, MetricFit] = Field(description="How well each metric of `scores` predicts choices.")
    delta_e_lc: Combination | None = Field(description="Null unless `scores` has `delta_e76` and `delta_lc`.")
