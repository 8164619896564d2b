"""A page's context, which each step of a job is given, and the loop that takes a step over every page."""

import gc
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar, Unpack

from gamutfusion.base.progress import Progress
from gamutfusion.pdf.findings import Facts, Findings
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import Damaged, draws_itself, reading
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.objects import PdfObject
from gamutfusion.pdf.reading.walker import Walker

Made = TypeVar("Made")


class PageContext:
    """One page of one version of a document. It is parsed when its marks are first asked for."""

    def __init__(self, document: Document, number: int, source: PdfObject) -> None:
        self.document, self.number, self.source = document, number, source
        self._findings = document.findings
        self._walker: Walker | None = None
        # What is being made at the moment, with the findings so far.
        self._making: dict[Hashable, dict[tuple[str, str], Facts]] = {}

    @property
    def walker(self) -> Walker:
        if self._walker is None:
            with _collector_paused():
                self._walker = Walker(self.document, self.source)
        return self._walker

    @property
    def marks(self) -> list[Mark]:
        return self.walker.drawing.marks

    def release(self) -> None:
        """Free the parsed page, so that memory does not grow with the document."""
        self._walker = None

    def silenced(self) -> "PageContext":
        """The same parsed page, for work whose findings are no news."""
        page = PageContext(self.document, self.number, self.source)
        page._walker, page._findings = self._walker, Findings()
        return page

    def report(self, code: str, detail: str, box: Box | None = None, **facts: Unpack[Facts]) -> None:
        self._findings.add(code, detail, box, self.number, **facts)
        for findings in self._making.values():
            findings[code, detail] = facts

    def once(
        self,
        key: Hashable,
        make: Callable[[], Made],
        box: Box | None = None,
        known: dict[Hashable, Any] | None = None,
    ) -> Made:
        """Make something once for the whole document. What that reports, each page that uses it reports."""
        if key in self._making:
            raise draws_itself()
        known = self.document.known if known is None else known
        if key not in known:
            self._making[key] = {}
            try:
                known[key] = make(), self._making[key]
            finally:
                del self._making[key]
        made, findings = known[key]
        for (code, detail), facts in findings.items():
            self.report(code, detail, box, **facts)
        return made

    @contextmanager
    def tolerating(self, what: str, box: Box | None = None) -> Iterator[None]:
        """Make a finding of one object that cannot be read, so that the rest is still done."""
        try:
            yield
        except Damaged as error:
            detail = f"{what} cannot be read ({error}), and may not print. Export the PDF again."
            self.report("content_unreadable", detail, box)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A walk makes many small objects and no garbage, which Python would search again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def pages_of(document: Document) -> list[PageContext]:
    return [PageContext(document, number, page.obj) for number, page in enumerate(document.pdf.pages, 1)]


def report_page(progress: Progress, stage: str, number: int, count: int) -> None:
    progress(f"{stage}, page {number} of {count}", (number - 1) / count)


def each_page(step: Callable[[PageContext], Made], pages: Sequence[PageContext]) -> list[Made]:
    """One pass over the pages."""
    results = []
    for page in pages:
        with reading(f"page {page.number}"):
            results.append(step(page))
        page.release()
    return results
