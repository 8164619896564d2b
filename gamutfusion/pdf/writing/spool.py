"""Keep new streams on disk until the PDF is saved, so that memory does not grow with the document."""

import io
import json
import os
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import pikepdf

from gamutfusion.pdf.reading.document import is_qpdf_path
from gamutfusion.pdf.reading.objects import PdfObject

_MAX_IN_MEMORY, _MAX_PASSING = 1 << 15, 1 << 24


class Spool:
    def __init__(self, pdf: pikepdf.Pdf, folder: Path) -> None:
        self._pdf, self._folder = pdf, folder
        # What has been written with these streams, so that pages can share it.
        self.known: dict[Hashable, Any] = {}
        # How often spot inks, alone or mixed, have been given a stand-in, which holds for all later pages.
        self.inks_defined = 0

    def stream(self, entries: PdfObject, data: bytes) -> PdfObject:
        """A new stream. Its data is encoded already with any filter that `entries` names."""
        is_on_disk = len(data) > _MAX_IN_MEMORY and is_qpdf_path(self._folder)
        stream: PdfObject = self._pdf.make_stream(b"" if is_on_disk else data)
        if is_on_disk:
            number = stream.objgen[0]
            (path := self._folder / f"{os.getpid()}-{number}").write_bytes(data)
            # qpdf's JSON form is the only way to give it a file that it does not read until it saves.
            update = {f"obj:{number} 0 R": {"stream": {"dict": {}, "datafile": str(path)}}}
            self._pdf.update_from_qpdf_json(
                io.BytesIO(json.dumps({"qpdf": [{"jsonversion": 2}, update]}).encode())
            )
            stream = self._pdf.get_object(number, 0)
        entries.Length = len(data)
        stream.stream_dict = entries
        return stream


class PassingSpool(Spool):
    """For streams that are only drawn, and never saved. They stay in memory until they take too much."""

    def __init__(self, pdf: pikepdf.Pdf, folder: Path) -> None:
        super().__init__(pdf, folder)
        self._streams, self._size = list[PdfObject](), 0

    def stream(self, entries: PdfObject, data: bytes) -> PdfObject:
        self._streams.append(stream := self._pdf.make_stream(data))
        entries.Length, self._size = len(data), self._size + len(data)
        stream.stream_dict = entries
        return stream

    def make_room(self) -> None:
        if self._size > _MAX_PASSING:
            while self._streams:
                self._streams.pop().write(b"")
            self.known.clear()
            self._size = 0
