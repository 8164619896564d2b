"""The little of an ICC profile that is read without LittleCMS, which accepts cut-off profiles."""

import struct
from dataclasses import dataclass

import numpy as np

from gamutfusion.compute.arrays import Array

_HEADER, _MAX_TAGS = 128, 100
_DEVICE_CLASSES = (b"scnr", b"mntr", b"prtr", b"spac")
_COLORANTS = (b"rXYZ", b"gXYZ", b"bXYZ")
# LittleCMS prefers any of these to the matrix, for the relative intent.
_TABLES = (b"A2B0", b"A2B1", b"D2B1")


@dataclass(frozen=True)
class IccProfile:
    data: bytes
    tags: dict[bytes, slice]

    @classmethod
    def parse(cls, data: bytes) -> "IccProfile":
        """Raises ValueError, with the reason, unless the profile is whole and describes a device."""
        if len(data) < _HEADER + 4 or data[36:40] != b"acsp":
            raise ValueError("it is not an ICC profile")
        if data[12:16] not in _DEVICE_CLASSES:
            raise ValueError("it is a link or an effect, not the profile of a colour space")
        count = int.from_bytes(data[_HEADER : _HEADER + 4])
        table = data[_HEADER + 4 : _HEADER + 4 + 12 * count]
        if count > _MAX_TAGS or len(table) < 12 * count:
            raise ValueError("its table of tags is not valid")
        tags = {name: slice(start, start + size) for name, start, size in struct.iter_unpack(">4sII", table)}
        if any(place.stop > len(data) for place in tags.values()):
            raise ValueError("it is cut off")
        return cls(data, tags)

    def tag(self, name: bytes) -> bytes:
        return self.data[self.tags.get(name, slice(0))]

    def description(self) -> str:
        tag = self.tag(b"desc")
        if tag.startswith(b"mluc") and len(tag) >= 28:
            length, start = struct.unpack_from(">II", tag, 20)
            text = tag[start : start + length].decode("utf-16-be", "replace")
        else:
            text = tag[12:].decode("latin-1")
        return "".join(filter(str.isprintable, text.partition("\0")[0][:200])).strip() or "Unnamed profile"

    def transfer(self) -> int | None:
        """The H.273 transfer code, which HDR profiles carry."""
        return next(iter(self.tag(b"cicp")[9:10]), None)

    def matrix(self) -> Array | None:
        """From linear RGB to XYZ, if the profile is nothing but curves and this matrix."""
        columns = [self.tag(name)[8:20] for name in _COLORANTS]
        if self.data[16:24] != b"RGB XYZ " or any(name in self.tags for name in _TABLES):
            return None
        if any(len(column) < 12 for column in columns):
            return None
        return np.frombuffer(b"".join(columns), ">i4").reshape(3, 3).T / 65536
