"""How large a job is, and so in which queue it waits and with what priority."""

from gamutfusion.pdf.checks import is_picture
from gamutfusion_worker.jobs.records import Priority, QueueName
from gamutfusion_worker.kinds.kind import JobInput, JobKind

# The most pixels in a short job's picture. One of high priority may take a few seconds more.
_SHORT_PIXELS: dict[Priority, int] = {"normal": 1_000_000, "high": 16_000_000}
_SHORT_PAGES = 4


def priority_by_size(job_input: JobInput, poster_pixels: int) -> Priority:
    """Give a very large picture low priority."""
    return "low" if (job_input.pixels or 0) > poster_pixels else "normal"


def queue_for(kind: JobKind, job_input: JobInput, priority: Priority) -> QueueName:
    if priority == "low":
        return "main"
    if kind.name == "colours":
        return "colours"
    if "document" in job_input.files:
        # One page can take minutes, and nothing tells so beforehand. So an order must ask for its place.
        return "short" if priority == "high" and (job_input.pixels or 0) <= _SHORT_PIXELS["high"] else "main"
    pixels = job_input.pixels
    return "short" if pixels and pixels <= _SHORT_PIXELS[priority] else "main"


def is_long_document(job_input: JobInput) -> bool:
    """A worker asks this, since the API parses no PDF."""
    from gamutfusion.pdf.reading.document import count_pages

    document = job_input.optional_file("document")
    if document is None or is_picture(document):
        return False
    return count_pages(document, job_input.pdf_limits) > _SHORT_PAGES
