"""The properties of the main picture in an ISO base media file, which Pillow does not pass on."""

import struct
from collections.abc import Iterator

from gamutfusion.files.formats.raster import Data, take

_MAX_BOXES = 100_000


def main_properties(data: Data) -> list[tuple[bytes, bytes]]:
    """List the main picture's properties as (name, content), in order. A bare sequence has none."""
    if not (meta := _meta(data)):
        return []
    main = _main_item(meta)
    boxes = _children(meta[b"iprp"])
    properties = _children(dict(boxes)[b"ipco"])
    places = [place for name, links in boxes if name == b"ipma" for place in _places(links, main)]
    return [properties[place - 1] for place in places if place]


def main_stream(data: Data, length: int) -> bytes:
    """Return up to `length` bytes from the start of the main picture's coded data, or of its first tile's."""
    if not (meta := _meta(data)):
        return b""
    wanted = _main_item(meta)
    references = meta.get(b"iref", bytes(4))
    size = 4 if references[0] else 2
    for name, link in _children(references[4:]):
        if name == b"dimg" and int.from_bytes(link[:size]) == wanted:
            wanted = int.from_bytes(take(link, size + 2, size))
            break
    table, at = meta[b"iloc"], 6

    def field(size: int) -> int:
        nonlocal at
        at += size
        return int.from_bytes(take(table, at - size, size))

    version, (offset_size, length_size), (base_size, index_size) = (
        table[0],
        divmod(table[4], 16),
        divmod(table[5], 16),
    )
    index_size, id_size = index_size if version else 0, 4 if version == 2 else 2
    for _ in range(field(id_size)):
        item, method, _reference = field(id_size), field(2 if version else 0) & 15, field(2)
        base, extents = field(base_size), field(2)
        if item == wanted:
            field(index_size)
            start = base + field(offset_size)
            return (meta[b"idat"] if method else data)[
                start : start + min(field(length_size) or length, length)
            ]
        at += extents * (index_size + offset_size + length_size)
    return b""


def _meta(data: Data) -> dict[bytes, bytes]:
    top = {name: (start, end) for name, start, end in _boxes(data, 0, len(data))}
    return dict(_children(data[slice(*top[b"meta"])][4:])) if b"meta" in top else {}


def _main_item(meta: dict[bytes, bytes]) -> int:
    return int.from_bytes(meta[b"pitm"][4 : 8 if meta[b"pitm"][0] else 6])


def _boxes(data: Data, at: int, end: int) -> Iterator[tuple[bytes, int, int]]:
    for _ in range(_MAX_BOXES):
        if at + 8 > end:
            return
        size, name = struct.unpack_from(">I4s", data, at)
        start = at + 8
        if size == 1:
            size, start = int.from_bytes(take(data, start, 8)), start + 8
        at += size or end - at
        take(data, at, min(0, at - start))
        yield name, start, at
    raise ValueError("it has too many boxes")


def _children(content: bytes) -> list[tuple[bytes, bytes]]:
    return [(name, content[start:end]) for name, start, end in _boxes(content, 0, len(content))]


def _places(links: bytes, wanted: int) -> Iterator[int]:
    """Which properties, counted from 1, an association box gives to one item."""
    item_size, link_size = 4 if links[0] else 2, 2 if links[3] & 1 else 1
    at = 8
    for _ in range(int.from_bytes(links[4:8])):
        item, count = int.from_bytes(take(links, at, item_size)), links[at + item_size]
        at += item_size + 1 + count * link_size
        if item == wanted:
            for link in range(at - count * link_size, at, link_size):
                # The top bit only says whether the property is essential.
                yield int.from_bytes(take(links, link, link_size)) & (1 << 8 * link_size - 1) - 1
