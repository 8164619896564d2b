"""Carry PDF objects from a copy of this process back into the document.

Both sides know the objects that existed when the copy was made, so those go by their numbers. A newer one
goes whole, named by a digest of all that it holds. So a picture that two copies have made is stored once.
"""

import hashlib
import io
import pickle
import re
import secrets
from typing import Any

import pikepdf

from gamutfusion.pdf.reading.objects import PdfObject, named_items
from gamutfusion.pdf.writing.spool import Spool

# A string, which may hold anything, or else a reference. qpdf escapes every bracket inside a string.
_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)|(?<![^ ])(\d+) (\d+) R(?![^ ])", re.DOTALL)

# A new object's name, its text, and its data if it is a stream.
_Packed = tuple[bytes, bytes, bytes | None]


class Parcels:
    """Objects travel as PDF's own text, since pikepdf would round their numbers and qpdf's JSON recodes their
    strings. pikepdf cannot parse a reference, so in that text each is a name that no file has."""

    def __init__(self, pdf: pikepdf.Pdf, spool: Spool) -> None:
        self._pdf, self._spool = pdf, spool
        self._prefix, self._first_new = b"/" + secrets.token_hex(16).encode(), 0
        self._sent: dict[int, bytes] = {}
        self._received: dict[bytes, PdfObject] = {}

    def before_copying(self) -> None:
        self._first_new = self._pdf.make_indirect(pikepdf.Dictionary()).objgen[0]

    def pack(self, value: Any) -> bytes:
        """Pickle a value that may hold PDF objects. Parcels must be unpacked in the order of packing."""
        parcels, packed = self, io.BytesIO()

        class Packer(pickle.Pickler):
            def persistent_id(self, each: Any) -> Any:
                if not isinstance(each, pikepdf.Object):
                    return None
                new: list[_Packed] = []
                return parcels._text(each.unparse(), new), new

        Packer(packed).dump(value)
        return packed.getvalue()

    def unpack(self, packed: bytes) -> Any:
        parcels = self

        class Unpacker(pickle.Unpickler):
            def persistent_load(self, given: tuple[bytes, list[_Packed]]) -> PdfObject:
                for each in given[1]:
                    parcels._receive(*each)
                return parcels._parsed(given[0])

        return Unpacker(io.BytesIO(packed)).load()

    def _text(self, unparsed: bytes, new: list[_Packed]) -> bytes:
        def named(found: re.Match[bytes]) -> bytes:
            if not found[1]:
                return found[0]
            if (number := int(found[1])) < self._first_new:
                return self._prefix + found[1] + b"-" + found[2]
            if number not in self._sent:
                self._sent[number] = self._send(self._pdf.get_object(number, 0), new)
            return self._prefix + self._sent[number]

        return _REFERENCE.sub(named, unparsed)

    def _send(self, made: PdfObject, new: list[_Packed]) -> bytes:
        data = made.read_raw_bytes() if isinstance(made, pikepdf.Stream) else None
        text = self._text((made if data is None else made.stream_dict).unparse(resolved=True), new)
        digest = hashlib.sha256(text if data is None else text + b"\nstream" + data)
        new.append((name := digest.hexdigest().encode(), text, data))
        return name

    def _receive(self, name: bytes, text: bytes, data: bytes | None) -> None:
        if name not in self._received:
            made = self._parsed(text)
            self._received[name] = (
                self._pdf.make_indirect(made) if data is None else self._spool.stream(made, data)
            )

    def _parsed(self, text: bytes) -> PdfObject:
        holder = pikepdf.Object.parse(b"[" + text + b"]")
        if self._prefix in text:
            self._link(holder)
        return holder[0]

    def _link(self, holder: PdfObject) -> None:
        is_array = isinstance(holder, pikepdf.Array)
        for key, each in list(enumerate(holder)) if is_array else named_items(holder):
            if isinstance(each, pikepdf.Array | pikepdf.Dictionary):
                self._link(each)
            elif isinstance(each, pikepdf.Name) and bytes(each).startswith(self._prefix):
                number, _, generation = (name := bytes(each).removeprefix(self._prefix)).partition(b"-")
                found = (
                    self._pdf.get_object(int(number), int(generation)) if generation else self._received[name]
                )
                if found is None and not is_array:
                    del holder[key]
                else:
                    holder[key] = found
