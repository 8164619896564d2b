"""The priority of a job whose client names none."""

from contextlib import suppress

from gamutfusion.errors import InputError
from gamutfusion.files.header import read_header
from gamutfusion_worker.jobs.records import Priority
from gamutfusion_worker.kinds.kind import JobInput


def priority_by_size(job_input: JobInput, poster_pixels: int) -> Priority:
    """Give a very large picture low priority. A job's first file is its picture, if it has one."""
    for first, *_ in list(job_input.files.values())[:1]:
        with suppress(InputError):
            header = read_header(
                first, page=getattr(job_input.options, "page", None), max_pixels=job_input.max_pixels
            )
            if header.width * header.height > poster_pixels:
                return "low"
    return "normal"
