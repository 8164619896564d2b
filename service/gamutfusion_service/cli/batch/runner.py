"""Run a plan's jobs one after another, with the worker's own code."""

import logging
import shutil
import signal
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import BaseModel

from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Result
from gamutfusion.errors import InputError
from gamutfusion_service.cli.batch.progress import progress_bar
from gamutfusion_service.cli.batch.report import exit_code, print_json, print_result, print_totals
from gamutfusion_service.cli.batch.tasks import JobResult, Plan, Task, failure
from gamutfusion_worker.kinds.kind import JobInput, JobKind

log = logging.getLogger(__name__)

_FileId = tuple[int, int]


def run_plan(
    kind: JobKind,
    plan: Plan,
    common: JobInput,
    *,
    profile: str | None,
    as_json: bool,
    by_outcome: bool = False,
) -> int:
    """Report on every file, and return the exit code. `common` is what all the jobs are given."""
    if all(isinstance(each, JobResult) and each.status == "skipped" for each in plan):
        raise InputError(
            "no_pictures", f"No {'PDFs' if 'document' in kind.files else 'pictures'} were found there."
        )
    files = [common.files, *(each.files for each in plan)]
    inputs = _ids(
        [each.picture for each in plan]
        + [path for fields in files for paths in fields.values() for path in paths]
        + ([Path(profile)] if profile else [])
    )
    jobs = []
    for index, each in enumerate(plan):
        if isinstance(each, Task):
            with progress_bar(each.picture, index, len(plan)) as progress:
                each = _attempt(
                    kind,
                    each,
                    replace(common, files={**each.files, **common.files}, file_name=each.picture.name),
                    inputs,
                    progress,
                )
        jobs.append(each)
        print_result(each, figures=not as_json)
    if as_json:
        print_json(jobs, common.options)
    elif len(jobs) > 1:
        print_totals(jobs)
    return exit_code(jobs, by_outcome=by_outcome)


def _attempt(
    kind: JobKind, task: Task, job_input: JobInput, inputs: set[_FileId], progress: Progress
) -> JobResult:
    try:
        return _run(kind, task, job_input, inputs, progress)
    except InputError as error:
        code, detail = error.code, error.detail
    except OSError as error:
        where = error.filename if error.filename in map(str, (task.picture, task.previews)) else task.output
        code, detail = "file_error", f"Cannot use {where or error.filename}: {error.strerror or error}."
    except MemoryError:
        code, detail = "out_of_memory", "There is not enough memory for this picture."
    except Exception as error:
        log.exception("The job failed")
        code, detail = "internal_error", f"It failed unexpectedly: {error!r}."
    return replace(failure(task.picture, code, detail), files=job_input.files)


def _run(
    kind: JobKind, task: Task, job_input: JobInput, inputs: set[_FileId], progress: Progress
) -> JobResult:
    _protect(inputs, [task.output] if task.output else [])
    if not task.previews and "previews" in kind.options.model_fields:
        # They would only be thrown away.
        job_input = replace(job_input, options=job_input.options.model_copy(update={"previews": False}))
    kind.admit(job_input)
    home = task.output.parent if task.output else task.previews
    if home:
        home.mkdir(parents=True, exist_ok=True)
    # Beside the output, so that it appears whole or not at all.
    with _tidying_when_stopped(), TemporaryDirectory(prefix=".gamutfusion-", dir=home) as folder:
        output = kind.run(job_input, Path(folder), progress)
        moves = _destinations(output, task)
        _protect(inputs, moves.values())
        # The press file comes first in the list, and must appear only once all else has gone well.
        for made, destination in reversed(moves.items()):
            destination.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(made, destination)
    artifacts = {made.name: destination for made, destination in moves.items()}
    result = kind.result_of(output).model_dump(mode="json")
    return JobResult(task.picture, "succeeded", job_input.files, result, artifacts, output.notices)


@contextmanager
def _tidying_when_stopped() -> Iterator[None]:
    """Let these signals end a job as Ctrl-C does, so that it removes its scratch files."""

    def stop(number: int, frame: object) -> None:
        raise KeyboardInterrupt(number)

    # One that is ignored, as under `nohup`, stays so.
    numbers = [each for each in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(each) == signal.SIG_DFL]
    with ExitStack() as restoring:
        for number in numbers:
            restoring.callback(signal.signal, number, signal.signal(number, stop))
        yield


def _destinations(output: Result[BaseModel], task: Task) -> dict[Path, Path]:
    """Where each file that is wanted goes."""
    moves = {}
    for made in (artifact.path for artifact in output.artifacts):
        if task.output and made.stem == "print":
            moves[made] = (
                task.output if made.suffix in (".tif", ".pdf") else task.output.with_suffix(made.suffix)
            )
        elif task.output and made.name == "report.pdf":
            moves[made] = task.output.with_suffix(".report.pdf")
        elif task.previews:
            moves[made] = task.previews / made.name
    return moves


def _ids(paths: Iterable[Path]) -> set[_FileId]:
    """Identify files by device and inode, which are the same for every name and link of one file."""
    ids = set()
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            ids.add((status.st_dev, status.st_ino))
    return ids


def _protect(inputs: set[_FileId], outputs: Iterable[Path]) -> None:
    for output in outputs:
        if _ids([output]) & inputs:
            raise InputError("invalid_output", f"{output} is an input. Choose another name for the output.")
        if output.is_dir():
            raise InputError("invalid_output", f"{output} is a folder. Choose another name for the output.")
