"""The whole study job: read the tables, analyse the choices, and plot the result."""

from dataclasses import replace

from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.base.result import Artifact, Result
from gamutfusion.files.maps import new_file
from gamutfusion.files.picture import FilePath
from gamutfusion.studies.analysis import analyse
from gamutfusion.studies.checks import read_study
from gamutfusion.studies.options import StudyOptions
from gamutfusion.studies.plot import plot, plot_mixture
from gamutfusion.studies.regression_plot import plot_regressions
from gamutfusion.studies.report import StudyReport


def analyse_study(
    choices: FilePath,
    options: StudyOptions | None = None,
    progress: Progress = no_progress,
    *,
    scores: FilePath | None = None,
    levels: FilePath | None = None,
    folder: FilePath | None = None,
) -> Result[StudyReport]:
    """Find what people prefer from their choices between pairs, and which metric predicts it.

    Parameters
    ----------
    choices
        A CSV file with the columns image, a, b and choice. A choice is "a", "b" or "tie".
    options
        By default, Thurstone's model with ten folds of cross-validation.
    progress
        Called with the name of each stage and the fraction of the work that is done.
    scores
        A CSV file with the columns image and stimulus, and one for each metric.
    levels
        For a conjoint analysis: a CSV file with the column stimulus, and one for each parameter.
    folder
        Where to write the plots. By default nothing is drawn.

    Returns
    -------
    A result whose `report.scale` has each stimulus's scale value in z-scores, the best first.

    Examples
    --------
    >>> from pathlib import Path
    >>> from gamutfusion import analyse_study
    >>> rows = ["a,b,choice"] + ["matt,gloss,b"] * 9 + ["matt,gloss,a"] * 3
    >>> _ = Path("choices.csv").write_text("\\n".join(rows))
    >>> list(analyse_study("choices.csv").report.scale)
    ['gloss', 'matt']
    """
    options = options or StudyOptions()
    progress("reading", 0.0)
    chosen, scored, parameters = read_study(choices, options, scores=scores, levels=levels)
    result = analyse(chosen, options, progress, scores=scored, levels=parameters)
    result.notices.extend(options.need("mixture", "`individualise`", options.individualise))
    if not folder:
        return result
    progress("plotting", 0.95)
    report, artifacts = result.report, []

    def write(name: str, png: bytes, description: str) -> None:
        artifacts.append(Artifact(new_file(folder, name), description))
        artifacts[-1].path.write_bytes(png)

    write("plot.png", plot(report), "The scale and the hit rates, with their 95% intervals.")
    if report.individualised:
        write("mixture.png", plot_mixture(report.individualised), "The hit rates against α.")
    if scored and (drawn := plot_regressions(report, chosen, scored)):
        write("regression.png", drawn, "Each image's scale against each metric, with its regression line.")
    return replace(result, artifacts=artifacts)
