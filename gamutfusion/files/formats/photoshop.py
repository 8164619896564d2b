"""Photoshop's image resources, which carry paths, IPTC and resolution in PSD, TIFF and JPEG alike."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace

RESOLUTION, IPTC, CLIPPING_PATH_NAME = 1005, 1028, 2999
_PATHS = range(2000, 2998)
_SIGNATURES = (b"8BIM", b"MeSa", b"PHUT", b"AgHg", b"DCSR")
# A path is a list of records. Those of these kinds hold three points, as fractions of the height and width.
_RECORD = struct.Struct(">H6i")
_KNOTS = (1, 2, 4, 5)
# Coordinates are fixed-point numbers with 24 fractional bits.
_ONE = 1 << 24


@dataclass(frozen=True)
class Resource:
    number: int
    content: bytes
    name: bytes = b""

    def __bytes__(self) -> bytes:
        name = _even(bytes([len(self.name)]) + self.name)
        return b"8BIM" + self.number.to_bytes(2) + name + len(self.content).to_bytes(4) + _even(self.content)


def resources(block: bytes) -> Iterator[Resource]:
    """Yield each resource in a block. Raises ValueError where the block is damaged."""
    at, end = 0, len(block.rstrip(b"\0"))
    while at < end:
        if block[at : at + 4] not in _SIGNATURES or at + 12 > len(block):
            raise ValueError("its Photoshop resources are not valid")
        name = block[at + 7 : at + 7 + block[at + 6]]
        start = at + 6 + (len(name) + 2) // 2 * 2 + 4
        length = int.from_bytes(block[start - 4 : start])
        if start + length > len(block):
            raise ValueError("its Photoshop resources are cut off")
        if block.startswith(b"8BIM", at):
            yield Resource(int.from_bytes(block[at + 4 : at + 6]), block[start : start + length], name)
        at = start + length + length % 2


def contents(block: bytes) -> dict[int, bytes]:
    return {resource.number: resource.content for resource in resources(block)}


def dpi_of(resolution: bytes) -> tuple[float, float] | None:
    """Read a resolution resource. Its values are per inch, whichever unit is chosen for display."""
    if len(resolution) < 12:
        return None
    across, down = struct.unpack_from(">I4xI", resolution)
    return across / 65536, down / 65536


def resolution_resource(dpi: tuple[float, float]) -> Resource:
    across, down = (round(value * 65536) for value in dpi)
    return Resource(RESOLUTION, struct.pack(">IHHIHH", across, 1, 1, down, 1, 1))


def upright_paths(found: list[Resource], orientation: int) -> bytes:
    """Return the saved paths and the clipping path's name, with the EXIF orientation applied."""
    paths = [replace(r, content=_upright(r.content, orientation)) for r in found if r.number in _PATHS]
    names = [resource for resource in found if resource.number == CLIPPING_PATH_NAME]
    return b"".join(map(bytes, paths + names)) if paths else b""


def _upright(path: bytes, orientation: int) -> bytes:
    turned = bytearray(path)
    for at in range(0, len(path) - _RECORD.size + 1, _RECORD.size):
        kind, *values = _RECORD.unpack_from(path, at)
        if kind in _KNOTS:
            down, across = (values[1::2], values[::2]) if orientation > 4 else (values[::2], values[1::2])
            values[::2] = map(_mirrored, down) if orientation in (3, 4, 7, 8) else down
            values[1::2] = map(_mirrored, across) if orientation in (2, 3, 6, 7) else across
            _RECORD.pack_into(turned, at, kind, *values)
    return bytes(turned)


def _mirrored(fraction: int) -> int:
    return min(_ONE - fraction, 2**31 - 1)


def _even(content: bytes) -> bytes:
    return content + bytes(len(content) % 2)
