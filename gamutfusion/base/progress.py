"""How a job tells its caller how far it has got."""

from collections.abc import Callable

# Called with a stage's name and the fraction of the work done, on the caller's thread. It may raise to stop.
# A comma sets any detail apart from the name, as in "converting, page 2 of 9". Metrics leave the detail out.
Progress = Callable[[str, float], None]


def no_progress(stage: str, fraction: float) -> None:
    """Ignore progress. This is the default callback."""


def within(progress: Progress, start: float, end: float) -> Progress:
    """Scale a step's progress, which runs from 0 to 1, to its part of the whole job."""
    return lambda stage, fraction: progress(stage, start + (end - start) * fraction)
