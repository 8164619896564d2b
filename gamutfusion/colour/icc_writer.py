"""Write the two kinds of ICC profile that we make, in version 2, which every RIP reads."""

import struct
from collections.abc import Sequence

import numpy as np

from gamutfusion.colour.icc import IccProfile
from gamutfusion.compute.arrays import Array

_D50 = (0.9642, 1.0, 0.8249)
_VERSION = b"\2\x40\0\0"
# A fixed date, so that the same input gives the same bytes.
_DATE = struct.pack(">6H", 2026, 1, 1, 0, 0, 0)
_NOTICE = "Made by gamutfusion. The terms of the profiles that it was made from apply."


def grey_profile(description: str, luminances: Array, paper: Sequence[float]) -> bytes:
    """A printer profile for one ink. `luminances` runs evenly from solid ink to the `paper`, an XYZ."""
    curve = struct.pack(">4s4xI", b"curv", len(luminances)) + _words(luminances)
    tags = {b"wtpt": b"XYZ " + bytes(4) + _fixed(paper), b"kTRC": curve}
    return _profile(b"prtrGRAYXYZ ", description, tags)


def device_link(description: str, source: str, target: bytes, shaper: Array, table: Array) -> bytes:
    """A link from the device space `source`, such as "rgb", to that of the profile `target`.

    `table` has an axis for each input channel and a last one of outputs. Each input first goes through the
    curve `shaper`. All values run from 0 to 1.
    """
    inputs, outputs = table.ndim - 1, table.shape[-1]
    header = struct.pack(">4s4x3Bx", b"mft2", inputs, outputs, len(table)) + _fixed(
        np.eye(3).ravel().tolist()
    )
    curves = struct.pack(">2H", len(shaper), 2) + _words(shaper) * inputs
    lut = header + curves + _words(table) + _words(np.array([0, 1])) * outputs
    # The standard asks for the profiles that were linked: for each, four empty codes, a maker and a model.
    names = (source.upper(), IccProfile.parse(target).description())
    sequence = b"".join(bytes(20) + _described("") + _described(name) for name in names)
    tags = {b"A2B0": lut, b"pseq": struct.pack(">4s4xI", b"pseq", len(names)) + sequence}
    return _profile(b"link" + source.upper().encode().ljust(4) + target[16:20], description, tags)


def _profile(class_and_spaces: bytes, description: str, tags: dict[bytes, bytes]) -> bytes:
    tags = {b"desc": _described(description), b"cprt": b"text" + bytes(4) + _NOTICE.encode() + b"\0", **tags}
    start, table, body = 132 + 12 * len(tags), b"", b""
    for name, content in tags.items():
        table += struct.pack(">4sII", name, start + len(body), len(content))
        body += content + bytes(-len(content) % 4)
    header = struct.pack(">I4x", start + len(body)) + _VERSION + class_and_spaces + _DATE + b"acsp"
    return (header.ljust(68, b"\0") + _fixed(_D50)).ljust(128, b"\0") + len(tags).to_bytes(4) + table + body


def _described(text: str) -> bytes:
    """A description in ASCII. The 78 zeros are its Unicode and Macintosh forms, left empty."""
    letters = text.encode("ascii", "replace") + b"\0"
    return struct.pack(">4s4xI", b"desc", len(letters)) + letters + bytes(78)


def _fixed(numbers: Sequence[float]) -> bytes:
    return b"".join(struct.pack(">i", round(number * 65536)) for number in numbers)


def _words(values: Array) -> bytes:
    return np.rint(values.clip(0, 1) * 65535).astype(">u2").tobytes()
