"""Write the three kinds of ICC profile that we make, in version 2, which every RIP reads."""

import struct
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from gamutfusion.colour import cms
from gamutfusion.colour.difference import distance
from gamutfusion.colour.icc import IccProfile
from gamutfusion.colour.spaces import lab_to_linear
from gamutfusion.colour.tables import grid
from gamutfusion.compute.arrays import Array, as_floats

_D50 = (0.9642, 1.0, 0.8249)
_VERSION = b"\2\x40\0\0"
# A fixed date, so that the same input gives the same bytes.
_DATE = struct.pack(">6H", 2026, 1, 1, 0, 0, 0)
_NOTICE = "Made by gamutfusion. The terms of the profiles that it was made from apply."
_STRAIGHT = np.array([0, 1])
# What the ends of a table's CIELAB stand for in version 2.
_LAB_LOW, _LAB_SPAN = np.array([0, -128, -128]), np.array([100 * 65535 / 65280, 65535 / 256, 65535 / 256])
# The nodes along each axis of a sampled table, and the ΔE within which a colour counts as printable.
_INK_NODES, _LAB_NODES, _IN_GAMUT = 17, 33, 2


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
    # The standard asks for the profiles that were linked: for each, four empty codes, a maker and a model.
    names = (source.upper(), IccProfile.parse(target).description())
    sequence = b"".join(bytes(20) + _described("") + _described(name) for name in names)
    tags = {b"A2B0": _lut(table, shaper), b"pseq": struct.pack(">4s4xI", b"pseq", len(names)) + sequence}
    return _profile(b"link" + source.upper().encode().ljust(4) + target[16:20], description, tags)


@lru_cache(maxsize=4)
def in_version_2(profile: bytes) -> bytes:
    """A printer's profile as version 2, which older standards ask for. Newer tables are sampled."""
    if profile[8] == 2:
        return profile
    name, count = IccProfile.parse(profile).description(), 4 if cms.colour_space(profile) == "cmyk" else 1
    paper = lab_to_linear(
        cms.device_to_lab(np.full(count, count == 1, float), profile, cms.Intent.ABSOLUTE), np.eye(3)
    )
    if count == 1:
        ramp = cms.device_to_lab(np.linspace(0, 1, 256)[:, None], profile)
        return grey_profile(name, lab_to_linear(ramp, np.eye(3))[:, 1], paper.tolist())
    inks = grid([0] * 4, [1] * 4, [_INK_NODES] * 4)
    colours = grid(_LAB_LOW.tolist(), (_LAB_LOW + _LAB_SPAN).tolist(), [_LAB_NODES] * 3)
    tags = {b"wtpt": b"XYZ " + bytes(4) + _fixed(paper.tolist())}
    for number, intent in enumerate((cms.Intent.PERCEPTUAL, cms.Intent.RELATIVE, cms.Intent.SATURATION)):
        tags[b"A2B%d" % number] = _lut((cms.device_to_lab(inks, profile, intent) - _LAB_LOW) / _LAB_SPAN)
        tags[b"B2A%d" % number] = _lut(cms.lab_to_device(colours, profile, intent))
    # The table of what is out of gamut: whatever does not come back as the same colour.
    missed = distance(cms.device_to_lab(cms.lab_to_device(colours, profile), profile), as_floats(colours))
    tags[b"gamt"] = _lut((missed[..., None] - _IN_GAMUT) / 100)
    return _profile(b"prtrCMYKLab ", name, tags)


def _lut(table: Array, shaper: Array = _STRAIGHT) -> bytes:
    inputs, outputs = table.ndim - 1, table.shape[-1]
    header = struct.pack(">4s4x3Bx", b"mft2", inputs, outputs, len(table)) + _fixed(
        np.eye(3).ravel().tolist()
    )
    curves = struct.pack(">2H", len(shaper), 2) + _words(shaper) * inputs
    return header + curves + _words(table) + _words(_STRAIGHT) * outputs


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
