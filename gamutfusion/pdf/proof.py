"""Pictures of how the pages will print.

PDFium knows nothing of the press. So it draws a twin of the converted document, whose colours are the printed
ones in sRGB. That cannot show overprinting, and it blends transparency as light and not as ink.
"""

import threading
from contextlib import closing
from pathlib import Path

import numpy as np
import pypdfium2

from gamutfusion.base.progress import Progress, within
from gamutfusion.base.result import Artifact
from gamutfusion.compute.arrays import Array
from gamutfusion.compute.strips import in_parallel
from gamutfusion.files.maps import write_srgb
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.objects import reading
from gamutfusion.pdf.writing.rewriter import Rewriter
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.target import AsPrinted
from gamutfusion.press.press import Press

# PDFium must not be used by two threads at once, even on different documents.
_PDFIUM = threading.Lock()
_PAGES_AT_ONCE = 4


def write_proofs(
    converted: Document,
    press: Press,
    size: int,
    folder: FilePath,
    spool: Spool,
    twin: Path,
    progress: Progress,
) -> list[Artifact]:
    """Write `proof_<page>.png` for each page. The document itself is changed, and saved as `twin`."""
    rewriter = Rewriter(converted, AsPrinted(press, size), spool)
    for page in converted.each_page("proofing", within(progress, 0, 0.5)):
        with converted.reading_page():
            rewriter.rewrite_page(page)
    del converted.pdf.Root["/OutputIntents"]
    converted.pdf.save(twin, compress_streams=False, fix_metadata_version=False)

    def write(page: tuple[int, Array]) -> Artifact:
        return write_srgb(
            folder, f"proof_{page[0]}", page[1], f"How page {page[0]} will look in print, in sRGB."
        )

    artifacts: list[Artifact] = []
    with _PDFIUM, closing(pypdfium2.PdfDocument(twin)) as pages:
        for first in range(0, len(pages), _PAGES_AT_ONCE):
            progress(f"drawing, page {first + 1} of {len(pages)}", 0.5 + first / len(pages) / 2)
            indices = range(first, min(first + _PAGES_AT_ONCE, len(pages)))
            with reading(f"page {first + 1} or the next few"):
                artifacts += in_parallel(
                    write, ((index + 1, _drawn(pages[index], size)) for index in indices)
                )
    return artifacts


def _drawn(page: pypdfium2.PdfPage, size: int) -> Array:
    # The size in pixels is rounded up, so the scale is a hair less than exact.
    with (
        closing(page),
        closing(
            page.render((size - 0.01) / max(page.get_size()), rev_byteorder=True, may_draw_forms=False)
        ) as bitmap,
    ):
        return np.array(bitmap.to_numpy()[..., :3])
