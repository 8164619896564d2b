"""The process in which PDFium draws. It is run as a script, and imports nothing of ours, to start quickly.

One call of PDFium can run for minutes, and only the end of its process stops it. Each line of input asks for
a part of a page, and is answered by the seconds that it took and its pixels.
"""

import json
import os
import queue
import shutil
import struct
import sys
import threading
import time
from pathlib import Path
from typing import Any

import pypdfium2
from pypdfium2 import raw

OUT_OF_TIME, OUT_OF_MEMORY = 3, 4
_WATCH_SECONDS = 0.02
_SHARP = raw.FPDF_RENDER_NO_SMOOTHTEXT | raw.FPDF_RENDER_NO_SMOOTHPATH
_FLAGS = {
    "viewer": raw.FPDF_ANNOT,
    "resampled": raw.FPDF_PRINTING,
    "smooth": raw.FPDF_PRINTING | raw.FPDF_RENDER_NO_SMOOTHIMAGE,
    "sharp": raw.FPDF_PRINTING | raw.FPDF_RENDER_NO_SMOOTHIMAGE | _SHARP,
}


class _Pages:
    """The last page of each file stays open, since it is drawn in strips and at several sizes."""

    def __init__(self) -> None:
        self._open: dict[str, tuple[Any, int, Any]] = {}

    def get(self, path: str, index: int) -> Any:
        for gone in [each for each in self._open if not Path(each).exists()]:
            self._open.pop(gone)[0].close()
        document, last, page = self._open.get(path) or (pypdfium2.PdfDocument(path), -1, None)
        if last != index:
            if page:
                page.close()
            self._open[path] = document, index, (page := document[index])
        return page


def _drawn(page: Any, size: list[int], window: list[int], manner: str, is_grey: bool) -> Any:
    left, top, width, height = window
    form = raw.FPDFBitmap_Gray if is_grey else raw.FPDFBitmap_BGRx
    bitmap = pypdfium2.PdfBitmap.new_native(width, height, form)
    raw.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xFFFFFFFF)
    # Pages are drawn unrotated, as the boxes of findings are.
    turns = -page.get_rotation() // 90 % 4
    raw.FPDF_RenderPageBitmap(bitmap, page, -left, -top, *size, turns, _FLAGS[manner])
    return bitmap.buffer


def _listen(requests: queue.Queue[Any], folder: str) -> None:
    for line in sys.stdin.buffer:
        requests.put(json.loads(line))
    # A job that ends by itself stops this process first. So this one was killed, and could not tidy up.
    if folder:
        shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


def _watch(deadline: list[float], max_bytes: int) -> None:
    """A limit by the system would make PDFium leave out what it has no room for, without a word."""
    usage = Path("/proc/self/statm")
    while True:
        time.sleep(_WATCH_SECONDS)
        if time.process_time() > deadline[0]:
            os._exit(OUT_OF_TIME)
        if usage.exists() and int(usage.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") > max_bytes:
            os._exit(OUT_OF_MEMORY)


def main(folder: str, max_bytes: str) -> None:
    requests, pages, deadline = queue.Queue[Any](), _Pages(), [float("inf")]
    threading.Thread(target=_listen, args=(requests, folder), daemon=True).start()
    threading.Thread(target=_watch, args=(deadline, int(max_bytes)), daemon=True).start()
    while True:
        path, index, seconds, *drawing = requests.get()
        # It is the processor's time that counts, so that a busy machine gives the same verdict.
        deadline[0] = (start := time.process_time()) + seconds
        pixels = _drawn(pages.get(path, index), *drawing)
        deadline[0] = float("inf")
        sys.stdout.buffer.write(struct.pack("d", time.process_time() - start))
        sys.stdout.buffer.write(pixels)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except BrokenPipeError:
        threading.Event().wait()  # The job was killed, and the listener is tidying up.
    except pypdfium2.PdfiumError:
        os._exit(2)
