"""Take a step over the pages of a long document on several cores, with the same result as on one."""

from collections.abc import Callable, Generator, Hashable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Generic

import pikepdf

from gamutfusion.base.progress import Progress
from gamutfusion.compute.forks import in_copies, possible_copies
from gamutfusion.pdf.plates.pdfium import Pdfium
from gamutfusion.pdf.reading.pages import Made, PageContext, each_page, report_page
from gamutfusion.pdf.writing.parcels import Parcels

# Fewer remaining pages than this do not repay the start of the copies.
_MIN_PAGES = 6
# Each stop wastes what the copies had done beyond it, so after this many the job goes on alone.
_MAX_ROUNDS = 8


@dataclass(frozen=True)
class SharedStep(Generic[Made]):
    """`step` must leave the document's objects as they are, and return all that it has made.

    `settled` gives what the pages so far have decided for later ones, such as the spelling of a spot ink. A
    page that changes it is done by the job's own process, in its turn.
    """

    step: Callable[[PageContext], Made]
    settled: Callable[[], Hashable]
    pdfium: Pdfium
    parcels: Parcels

    def over(self, pages: Sequence[PageContext], stage: str, progress: Progress) -> list[Made]:
        results, rounds = list[Made](), 0
        while len(results) < len(pages):
            # The first page mostly brings the fonts, inks and logos that the copies then need not make again.
            report_page(progress, stage, len(results) + 1, len(pages))
            results += each_page(self.step, [pages[len(results)]])
            rest = pages[len(results) :]
            if len(rest) >= _MIN_PAGES and rounds < _MAX_ROUNDS and possible_copies() > 1:
                rounds += 1
                with closing(self._shared(rest)) as shared:
                    for made in shared:
                        results.append(made)
                        report_page(progress, stage, min(len(results) + 1, len(pages)), len(pages))
        return results

    def _shared(self, pages: Sequence[PageContext]) -> Generator[Made, None, None]:
        findings, pdfium, settled = pages[0].document.findings, self.pdfium, self.settled()

        def work(index: int) -> bytes | None:
            seconds = pdfium.seconds_left
            with findings.noted() as found:
                [made] = each_page(self.step, [pages[index]])
            if self.settled() != settled:
                return None
            return self.parcels.pack((made, found, seconds - pdfium.seconds_left))

        self.parcels.before_copying()
        with closing(in_copies(work, range(len(pages)), pdfium.folder, pdfium.start_in_copy)) as parcels:
            for page, parcel in zip(pages, parcels, strict=False):
                try:
                    made, found, seconds = self.parcels.unpack(parcel)
                except pikepdf.PdfError:
                    # qpdf writes some faulty names as they came, and then refuses to read them back.
                    return
                # No copy knows what the others have used of the time for drawing.
                if seconds and seconds >= pdfium.seconds_left:
                    return
                pdfium.spend(page.number, seconds)
                findings.add_noted(found)
                page.release()
                yield made
