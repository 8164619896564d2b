"""A progress bar for a terminal. It leaves no trace among the lines of results."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from gamutfusion.base.progress import Progress
from gamutfusion.errors import printable


@contextmanager
def progress_bar(picture: Path, index: int, total: int) -> Iterator[Progress]:
    """Show the progress of the whole batch while the picture at `index` is worked on."""
    name = f"{index + 1}/{total}  {printable(picture.name)}"
    layout = "{bar:24} {percentage:3.0f}%  {desc}"
    # With `disable=None`, nothing is shown unless standard error is a terminal.
    bar = tqdm(desc=name, total=total, initial=index, bar_format=layout, leave=False, disable=None)
    # A log line then goes above the bar, and not through it.
    with bar, nullcontext() if bar.disable else logging_redirect_tqdm():

        def show(stage: str, fraction: float) -> None:
            bar.n = index + fraction
            bar.set_description_str(f"{name}: {stage}")

        yield show
