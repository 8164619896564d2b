"""Read a study's tables, and refuse what cannot be analysed. The API does this before it queues a job."""

from pathlib import Path

from gamutfusion.errors import about
from gamutfusion.files.picture import FilePath
from gamutfusion.files.spreadsheets.text import as_unicode
from gamutfusion.studies.choices import Choices, read_choices
from gamutfusion.studies.design import design_of
from gamutfusion.studies.options import StudyOptions, chosen_model
from gamutfusion.studies.stimuli import Levels, Scores, directions, read_levels, read_scores


def read_study(
    choices: FilePath, options: StudyOptions, *, scores: FilePath | None, levels: FilePath | None
) -> tuple[Choices, Scores | None, Levels | None]:
    def content(path: FilePath) -> bytes:
        return as_unicode(Path(path).read_bytes(), options.encoding)

    chosen_model(options, has_levels=bool(levels))
    with about("choices"):
        chosen = read_choices(content(choices))
    with about("scores"):
        scored = read_scores(content(scores), chosen) if scores else None
    with about("levels"):
        parameters = read_levels(content(levels), chosen) if levels else None
    directions(scored, options.better)
    design_of(chosen, parameters)
    return chosen, scored, parameters
