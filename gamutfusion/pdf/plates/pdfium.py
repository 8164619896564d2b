"""Draw pages with PDFium, in strips, within the limits on time and memory."""

import json
import struct
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.plates.grid import Grid

# As a viewer shows a page; or as it prints. Then `sharp` has each pixel inside a mark or outside it, `smooth`
# has soft edges, and `resampled` also leaves no pixel of a picture out.
Manner = Literal["viewer", "sharp", "smooth", "resampled"]

_STRIP_PIXELS = 1 << 22
_SCRIPT = Path(__file__).with_name("pdfium_process.py")
_TOO_SLOW = "it takes too long to draw"
# By the exit code of the process. Any other is a crash of PDFium's, except that Python's own is 1.
_CAUSES = {3: _TOO_SLOW, 4: "it takes too much memory to draw"}


class NotDrawn(Exception):
    """A page is past a limit, or PDFium fails on it. The text says which."""


class Source(NamedTuple):
    """A page in a file, and the number of the document's page that it stands for."""

    path: Path
    place: int
    number: int


class Pdfium:
    """One job's drawing. If the job is killed, its process removes `folder`."""

    def __init__(self, folder: Path, limits: PdfLimits) -> None:
        self.folder, self._limits = folder, limits
        self._spent: Any = Counter()
        # Why the drawing of a page was ended, by its number.
        self._causes: dict[int, str] = {}
        self._to_remove = str(folder)
        self._start()

    def _start(self) -> None:
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", _SCRIPT, self._to_remove, str(self._limits.drawing_bytes)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # A signal to the job's whole group must leave it alive to tidy up.
            start_new_session=True,
        )

    def start_in_copy(self) -> Callable[[], None]:
        """Give a copy of the job's process its own drawing process, and return what ends that."""
        # Only the job's own drawing process removes the folder. Its pipe stays open here, so that it waits.
        self._of_the_job, self._to_remove = self._process, ""
        self._start()
        return self.close

    @property
    def seconds_left(self) -> float:
        """The time that is left for all the pages."""
        return self._limits.drawing_seconds - self._spent[0]

    def close(self) -> None:
        self._process.kill()
        with suppress(BrokenPipeError), self._process:
            pass

    def renew(self, number: int) -> None:
        """Give a page its time anew. It still counts toward that of all the pages."""
        self._spent[number] = 0

    def seconds_for(self, number: int) -> float:
        """The time that is left for a page. If there is none, it raises NotDrawn."""
        seconds = self._limits.page_seconds - self._spent[number]
        if self.seconds_left <= 0:
            raise NotDrawn("the pages before it took all the time for drawing")
        if seconds <= 0:
            raise NotDrawn(self._causes.get(number, _TOO_SLOW))
        return min(seconds, self.seconds_left)

    def draw(self, source: Source, grid: Grid, manner: Manner, *, is_grey: bool = False) -> Array:
        """The grid's window in RGB, or in one channel."""
        left, top, width, height = grid.window
        pixels, rows = (
            np.empty((height, width, 1 if is_grey else 4), np.uint8),
            max(_STRIP_PIXELS // width, 1),
        )
        for first in range(0, height, rows):
            strip = pixels[first : first + rows]
            self._fill(strip, source, [grid.size, (left, top + first, width, len(strip)), manner, is_grey])
        return pixels if is_grey else pixels[..., 2::-1]

    def _fill(self, strip: Array, source: Source, drawing: list[Any]) -> None:
        seconds, process = self.seconds_for(source.number), self._process
        with suppress(BrokenPipeError):
            process.stdin.write(
                json.dumps([str(source.path), source.place, seconds, *drawing]).encode() + b"\n"
            )
            process.stdin.flush()
        if (taken := process.stdout.read(8)) and process.stdout.readinto(strip.data.cast("B")) == strip.size:
            self.spend(source.number, *struct.unpack("d", taken))
            return
        if (code := process.wait()) == 1:
            raise RuntimeError("The drawing process failed. Its traceback is above.")
        self.close()
        self._start()
        self.spend(source.number, seconds)
        self._causes[source.number] = _CAUSES.get(code, "it cannot be drawn")
        raise NotDrawn(self._causes[source.number])

    def spend(self, number: int, seconds: float) -> None:
        """The whole document's time is counted as page 0's."""
        self._spent.update({number: seconds, 0: seconds})
