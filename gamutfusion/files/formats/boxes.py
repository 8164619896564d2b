"""The properties of the main picture in an ISO base media file, which Pillow does not pass on."""

import struct
from collections.abc import Iterator

from gamutfusion.files.formats.raster import Data, take

_MAX_BOXES = 100_000


def main_properties(data: Data) -> list[tuple[bytes, bytes]]:
    """List the main picture's properties as (name, content), in order. A bare sequence has none."""
    top = {name: (start, end) for name, start, end in _boxes(data, 0, len(data))}
    if b"meta" not in top:
        return []
    meta = dict(_children(data[slice(*top[b"meta"])][4:]))
    version, item = meta[b"pitm"][0], meta[b"pitm"][4:]
    main = int.from_bytes(item[: 4 if version else 2])
    boxes = _children(meta[b"iprp"])
    properties = _children(dict(boxes)[b"ipco"])
    places = [place for name, links in boxes if name == b"ipma" for place in _places(links, main)]
    return [properties[place - 1] for place in places if place]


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
