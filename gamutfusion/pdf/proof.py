"""Pictures of the pages as they came, and of how they will print.

PDFium knows nothing of the press. So a proof shows a twin of the converted document, whose colours are the
printed ones in sRGB. That cannot show overprinting, and it blends transparency as light and not as ink.
"""

import threading
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple

import numpy as np
import pikepdf
import pypdfium2

from gamutfusion.base.progress import Progress
from gamutfusion.base.result import Artifact
from gamutfusion.compute.arrays import Array
from gamutfusion.compute.strips import in_parallel
from gamutfusion.files.maps import write_srgb
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.findings import Findings
from gamutfusion.pdf.geometry import placed, rounded
from gamutfusion.pdf.reading.document import open_pdf, to_points
from gamutfusion.pdf.reading.errors import Damaged, failing_as, reading
from gamutfusion.pdf.reading.objects import PdfObject
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.report import PageGeometry
from gamutfusion.pdf.writing.rewriter import rewritten_page
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.target import AsPrinted, Writing
from gamutfusion.press.press import Press

# PDFium must not be used by two threads at once, even on different documents.
_PDFIUM = threading.Lock()
_PAGES_AT_ONCE = 4
_ABOUT = {
    "proof": "How page {} will look in print, in sRGB.",
    "original": "Page {} as it came, as a PDF viewer shows it.",
}


class PagePictures(NamedTuple):
    artifacts: list[Artifact]
    geometry: list[PageGeometry]


def twin_of(page: PageContext, press: Press, spool: Spool, size: int) -> PdfObject:
    return rewritten_page(Writing(page, AsPrinted(press, size), spool))


def write_proofs(
    pdf: pikepdf.Pdf, twins: Sequence[PdfObject], size: int, folder: FilePath, progress: Progress
) -> PagePictures:
    """Write `proof_<page>.png` for each page. The document's own pages are replaced by their twins."""
    for page, twin in zip(pdf.pages, twins, strict=True):
        page.obj.update(twin)
    del pdf.Root["/OutputIntents"]
    return _write_pages(pdf, "proof", size, folder, progress)


def write_originals(document: FilePath, size: int, folder: FilePath, progress: Progress) -> PagePictures:
    """Write `original_<page>.png` for each page. The document must have been found within the limits."""
    with reading("its structure"), open_pdf(Path(document), Findings()) as pdf:
        return _write_pages(pdf, "original", size, folder, progress)


def _opened(file: IO[bytes]) -> pypdfium2.PdfDocument:
    with failing_as("its pages cannot be drawn", pypdfium2.PdfiumError):
        return pypdfium2.PdfDocument(file)


def _write_pages(
    pdf: pikepdf.Pdf, stem: str, size: int, folder: FilePath, progress: Progress
) -> PagePictures:
    def write(page: tuple[int, Array]) -> Artifact:
        return write_srgb(folder, f"{stem}_{page[0]}", page[1], _ABOUT[stem].format(page[0]))

    def draw(index: int) -> tuple[int, Array]:
        with failing_as(f"page {index + 1} cannot be drawn", pypdfium2.PdfiumError):
            page = pages[index]
        with closing(page):
            # PDFium leaves the page's unit out of its boxes.
            box = placed(page.get_bbox(), to_points(pdf.pages[index].obj))
            made.geometry.append(PageGeometry(box=rounded(box), rotation=page.get_rotation()))
            if min(page.get_size()) <= 0:
                raise Damaged(f"page {index + 1} has no size")
            # The size in pixels is rounded up, so the scale is a hair less than exact.
            scale = (size - 0.01) / max(page.get_size())
            with closing(page.render(scale, rev_byteorder=True, may_draw_forms=False)) as bitmap:
                return index + 1, np.array(bitmap.to_numpy()[..., :3])

    made = PagePictures([], [])
    Path(folder).mkdir(parents=True, exist_ok=True)
    # PDFium gets a copy, since it repairs a faulty file in its own way, and might number the pages otherwise.
    with TemporaryFile(dir=folder) as copy:
        with failing_as("part of it cannot be copied"):
            pdf.save(copy, compress_streams=False, fix_metadata_version=False)
        with _PDFIUM, closing(_opened(copy)) as pages:
            for first in range(0, len(pages), _PAGES_AT_ONCE):
                progress(f"drawing, page {first + 1} of {len(pages)}", first / len(pages))
                indices = range(first, min(first + _PAGES_AT_ONCE, len(pages)))
                made.artifacts.extend(in_parallel(write, map(draw, indices)))
    return made
