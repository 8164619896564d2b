"""Pictures of the pages as they came, and of how they will print.

PDFium knows nothing of the press. So a proof shows a twin of the converted document, whose colours are the
printed ones in sRGB. That cannot show overprinting, and it blends transparency as light and not as ink.
"""

import threading
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pikepdf
import pypdfium2

from gamutfusion.base.progress import Progress, within
from gamutfusion.base.result import Artifact
from gamutfusion.compute.arrays import Array
from gamutfusion.compute.strips import in_parallel
from gamutfusion.files.maps import write_srgb
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.geometry import placed, rounded
from gamutfusion.pdf.reading.document import to_points
from gamutfusion.pdf.reading.objects import failing_as, reading
from gamutfusion.pdf.reading.pages import PageContext, each_page
from gamutfusion.pdf.report import PageGeometry
from gamutfusion.pdf.writing.context import Writing
from gamutfusion.pdf.writing.rewriter import rewrite_page
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.target import AsPrinted
from gamutfusion.press.press import Press

# PDFium must not be used by two threads at once, even on different documents.
_PDFIUM = threading.Lock()
_PAGES_AT_ONCE = 4


class PagePictures(NamedTuple):
    artifacts: list[Artifact]
    geometry: list[PageGeometry]


def write_proofs(
    pages: Sequence[PageContext],
    press: Press,
    size: int,
    folder: FilePath,
    spool: Spool,
    twin: Path,
    progress: Progress,
) -> PagePictures:
    """Write `proof_<page>.png` for each page. The document itself is changed, and saved as `twin`."""
    printed, pdf = AsPrinted(press, size), pages[0].document.pdf
    each_page(
        lambda page: rewrite_page(Writing(page, printed, spool)), pages, "proofing", within(progress, 0, 0.5)
    )
    del pdf.Root["/OutputIntents"]
    pdf.save(twin, compress_streams=False, fix_metadata_version=False)
    about = "How page {} will look in print, in sRGB."
    return _write_pages(twin, "proof", about, size, folder, within(progress, 0.5, 1))


def write_originals(document: FilePath, size: int, folder: FilePath, progress: Progress) -> PagePictures:
    """Write `original_<page>.png` for each page. The document must have been found within the limits."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".gamutfusion-", dir=folder) as scratch:
        # PDFium repairs a faulty file in its own way, and might then number the pages differently.
        repaired = Path(scratch, "original.pdf")
        with pikepdf.open(Path(document)) as pdf, reading("its structure"), failing_as("it cannot be copied"):
            pdf.save(repaired, compress_streams=False, fix_metadata_version=False)
        about = "Page {} as it came, as a PDF viewer shows it."
        return _write_pages(repaired, "original", about, size, folder, progress)


def _write_pages(
    path: Path, stem: str, about: str, size: int, folder: FilePath, progress: Progress
) -> PagePictures:
    def write(page: tuple[int, Array]) -> Artifact:
        return write_srgb(folder, f"{stem}_{page[0]}", page[1], about.format(page[0]))

    def draw(index: int) -> tuple[int, Array]:
        with reading(f"page {index + 1}"), failing_as("it cannot be drawn", pypdfium2.PdfiumError):
            page = pages[index]
        with closing(page):
            # PDFium leaves the page's unit out of its boxes.
            box = placed(page.get_bbox(), to_points(objects.pages[index].obj))
            made.geometry.append(PageGeometry(box=rounded(box), rotation=page.get_rotation()))
            return index + 1, _drawn(page, size)

    made = PagePictures([], [])
    with _PDFIUM, closing(pypdfium2.PdfDocument(path)) as pages, pikepdf.open(path) as objects:
        for first in range(0, len(pages), _PAGES_AT_ONCE):
            progress(f"drawing, page {first + 1} of {len(pages)}", first / len(pages))
            indices = range(first, min(first + _PAGES_AT_ONCE, len(pages)))
            made.artifacts.extend(in_parallel(write, map(draw, indices)))
    return made


def _drawn(page: pypdfium2.PdfPage, size: int) -> Array:
    # The size in pixels is rounded up, so the scale is a hair less than exact.
    scale = (size - 0.01) / max(page.get_size())
    with closing(page.render(scale, rev_byteorder=True, may_draw_forms=False)) as bitmap:
        return np.array(bitmap.to_numpy()[..., :3])
