"""TIFF directories, and the few tags in them that matter for print.

tifffile and Pillow drop an entry that they cannot read with only a log line. A lost orientation or
profile changes the print, so these few are read here, where a fault is seen.
"""

import mmap
import struct
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gamutfusion.colour.rgb_spaces import NAMED_SPACES, SRGB, RgbSpace, SampledCurves, described_space

# Each field type's struct code and size. Rationals are pairs.
_TYPES = {
    **dict.fromkeys([1, 2, 6, 7], ("B", 1)),
    **{3: ("H", 2), 4: ("I", 4), 5: ("II", 8), 8: ("h", 2), 9: ("i", 4), 10: ("ii", 8)},
    **{11: ("f", 4), 12: ("d", 8), 13: ("I", 4), 16: ("Q", 8), 17: ("q", 8), 18: ("Q", 8)},
}
ORIENTATION, X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT, ARTIST, COPYRIGHT = 274, 282, 283, 296, 315, 33432
_TRANSFER, _WHITE, _PRIMARIES, _GAMMA = 301, 318, 319, 42240
_EXIF_DIRECTORY, _COLOUR_SPACE, _INTEROP_DIRECTORY, _INTEROP_INDEX = 34665, 40961, 40965, 1
_MAX_NUMBERS = 3 << 16
_UNITS_PER_INCH = {2: 1.0, 3: 2.54}


class Directory:
    """One directory of a TIFF or BigTIFF structure; by default the first. Faults raise ValueError."""

    def __init__(self, data: bytes | mmap.mmap, offset: int | None = None) -> None:
        if data[:2] not in (b"II", b"MM"):
            raise ValueError("a directory has no byte order")
        self._data = data
        self._order = "<" if data[:2] == b"II" else ">"
        big = self._unpack("H", 2) == (43,)
        count_code, pointer, pointer_size = ("Q", "Q", 8) if big else ("H", "I", 4)
        start = self._unpack(pointer, pointer_size)[0] if offset is None else offset
        (count,) = self._unpack(count_code, start)
        if count > 4096:
            raise ValueError("a directory is too long")
        first, step = start + struct.calcsize(count_code), 4 + 2 * pointer_size
        self._end = first + count * step
        self._pointer = pointer
        self._entries: dict[int, tuple[int, int, int]] = {}
        for entry in range(first, self._end, step):
            tag, kind, values, where = self._unpack("HH" + 2 * pointer, entry)
            size = values * _TYPES.get(kind, ("B", 1))[1]
            self._entries.setdefault(
                tag, (kind, where if size > pointer_size else entry + 4 + pointer_size, size)
            )

    def __contains__(self, tag: int) -> bool:
        return tag in self._entries

    def is_whole(self) -> bool:
        """Whether every value lies inside the data."""
        return all(start + size <= len(self._data) for _, start, size in self._entries.values())

    def has_next(self) -> bool:
        return self._end + struct.calcsize(self._pointer) <= len(self._data) and any(
            self._unpack(self._pointer, self._end)
        )

    def raw(self, tag: int) -> bytes:
        _, start, size = self._entries.get(tag, (1, 0, 0))
        if start + size > len(self._data):
            raise ValueError(f"tag {tag} lies beyond the end")
        return self._data[start : start + size]

    def numbers(self, tag: int) -> tuple[float, ...]:
        if tag not in self:
            return ()
        kind, start, size = self._entries[tag]
        if kind not in _TYPES or size > _MAX_NUMBERS * _TYPES[kind][1]:
            raise ValueError(f"tag {tag} holds no numbers")
        code, step = _TYPES[kind]
        values = self._unpack(f"{len(code) * size // step}{code[0]}", start)
        if len(code) == 1:
            return values
        return tuple(
            top / bottom if bottom else 0 for top, bottom in zip(values[::2], values[1::2], strict=True)
        )

    def number(self, tag: int, default: float = 0) -> float:
        return next(iter(self.numbers(tag)), default)

    def child(self, tag: int) -> "Directory | None":
        offset = int(self.number(tag))
        return Directory(self._data, offset) if offset else None

    def _unpack(self, codes: str, start: int) -> tuple[Any, ...]:
        if not 0 <= start <= len(self._data) - struct.calcsize(self._order + codes):
            raise ValueError("a directory lies beyond the end")
        return struct.unpack_from(self._order + codes, self._data, start)


@dataclass(frozen=True)
class Exif:
    orientation: int = 1
    dpi: tuple[float, float] | None = None
    # The resolutions differ, but have no unit.
    oblong_pixels: bool = False
    creator: str | None = None
    copyright: str | None = None
    space: RgbSpace | None = None
    # The camera or editor says "not sRGB", without saying what.
    uncalibrated: bool = False
    damaged: bool = False


def read_exif(block: bytes | None) -> Exif:
    """Parse an EXIF block, with or without the prefix that JPEG gives it."""
    while block and block.startswith(b"Exif\0"):
        block = block[6:]
    try:
        return exif_of(Directory(block)) if block else Exif()
    except ValueError:
        return Exif(damaged=True)


def exif_of(tags: Directory) -> Exif:
    """Read each field of `Exif` separately, so that one bad entry does not cost the others."""
    found: dict[str, Any] = {}
    for name, read in _FIELD_READERS.items():
        try:
            found[name] = read(tags)
        except (ValueError, OverflowError):
            found["damaged"] = True
    return Exif(**found)


def as_text(encoded: bytes) -> str | None:
    """Decode text of no stated encoding. Zero bytes separate one name or notice from the next."""
    try:
        text = encoded.decode()
    except UnicodeDecodeError:
        text = encoded.decode("cp1252", "replace")
    return "; ".join(filter(None, map(str.strip, text.split("\0")))) or None


def _orientation(tags: Directory) -> int:
    stated = tags.number(ORIENTATION)
    return int(stated) if stated in range(1, 9) else 1


def _dpi(tags: Directory) -> tuple[float, float] | None:
    scale = _UNITS_PER_INCH.get(int(tags.number(RESOLUTION_UNIT, 2)))
    across = tags.number(X_RESOLUTION)
    return (across * scale, tags.number(Y_RESOLUTION, across) * scale) if scale and across else None


def _oblong_pixels(tags: Directory) -> bool:
    across, down = tags.number(X_RESOLUTION), tags.number(Y_RESOLUTION)
    return tags.number(RESOLUTION_UNIT) == 1 and min(across, down) > 0 and across != down


def _space(tags: Directory) -> RgbSpace | None:
    exif = tags.child(_EXIF_DIRECTORY)
    if exif:
        if exif.number(_COLOUR_SPACE) == 1:
            return SRGB
        interop = exif.child(_INTEROP_DIRECTORY)
        if exif.number(_COLOUR_SPACE) == 2 or (interop and interop.raw(_INTEROP_INDEX).startswith(b"R03")):
            return NAMED_SPACES["adobe_rgb"]
    stated = tags.numbers(_PRIMARIES)
    chromaticities = (tags.numbers(_WHITE) or SRGB.chromaticities[:2]) + stated if stated else None
    if chromaticities and len(chromaticities) != 8:
        raise ValueError("the primaries are incomplete")
    gamma = (exif.number(_GAMMA) if exif else 0) or None
    if transfer := tags.numbers(_TRANSFER):
        # One table, or three, each with a power of two of entries.
        size = len(transfer) // 3 if len(transfer) % 3 == 0 else len(transfer)
        tables = tuple(transfer[start : start + size] for start in range(0, len(transfer), size))
        return RgbSpace(
            "Its own transfer function", chromaticities or SRGB.chromaticities, SampledCurves(tables)
        )
    return described_space(chromaticities, gamma) if chromaticities or gamma else None


def _uncalibrated(tags: Directory) -> bool:
    exif = tags.child(_EXIF_DIRECTORY)
    return exif is not None and exif.number(_COLOUR_SPACE) == 0xFFFF


_FIELD_READERS: dict[str, Callable[[Directory], Any]] = {
    "orientation": _orientation,
    "dpi": _dpi,
    "oblong_pixels": _oblong_pixels,
    "creator": lambda tags: as_text(tags.raw(ARTIST)),
    "copyright": lambda tags: as_text(tags.raw(COPYRIGHT)),
    "space": _space,
    "uncalibrated": _uncalibrated,
}
