"""Tell that two objects are copies of one image. Merged documents often hold a logo on every page."""

import hashlib
from collections.abc import Hashable

from pikepdf import Array, Dictionary, Object, Stream

from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.objects import PdfObject, listed, named_items
from gamutfusion.pdf.reading.streams import unpacked

# Objects that lie deeper, or that are in these entries, are equal only if they are the same object.
_MAX_DEPTH, _BY_IDENTITY = 6, ("/OC",)
_IGNORED = ("/Name", "/Length", "/Metadata", "/StructParent", "/PieceInfo")


def first_equal(document: Document, stream: PdfObject) -> Hashable:
    """The number of the first image met that equals this one. Only images of one length are ever compared."""
    known = document.known
    if (key := ("first equal", stream.objgen)) not in known:
        alike = known.setdefault(("images of", *(stream.get_int(each) for each in ("/Length", "/Width"))), {})
        if None in alike:
            first = alike.pop(None)
            alike[_digest(document, first, 0)] = first
        known[key] = alike.setdefault(_digest(document, stream, 0) if alike else None, stream).objgen
    return known[key]


def _digest(document: Document, given: PdfObject, depth: int) -> bytes:
    if not isinstance(given, Array | Dictionary | Stream):
        return given.unparse() if isinstance(given, Object) else repr(given).encode()
    if depth > _MAX_DEPTH:
        return repr(given.objgen).encode() if given.is_indirect else given.unparse()
    if given.is_indirect and (key := ("digest", given.objgen)) in document.known:
        return document.known[key]
    if isinstance(given, Array):
        parts = [b"array", *(_digest(document, each, depth + 1) for each in listed(given))]
    else:
        entries = named_items(given.stream_dict if isinstance(given, Stream) else given)
        parts = sorted(
            name.unparse()
            + b" "
            + _digest(document, each, _MAX_DEPTH + 1 if name in _BY_IDENTITY else depth + 1)
            for name, each in entries
            if name not in _IGNORED
        )
        parts.append(hashlib.sha256(unpacked(given, 0) if isinstance(given, Stream) else b"").digest())
    digest = hashlib.sha256(repr(parts).encode()).digest()
    if given.is_indirect:
        document.known["digest", given.objgen] = digest
    return digest
