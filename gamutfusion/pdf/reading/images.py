"""Decode a PDF's images to plain samples, with their `Decode` arrays and masks applied."""

import struct
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import imagecodecs
import numpy as np
import pikepdf
from PIL import Image as Pillow
from scipy import ndimage

from gamutfusion.compute.arrays import Array, Device, Lab
from gamutfusion.errors import InputError
from gamutfusion.files.cutout import Cutout
from gamutfusion.files.formats.jpeg_stream import APP0, APP14, decode_stream, frame_of, picture_segments
from gamutfusion.files.formats.samples import stretched, with_channels
from gamutfusion.pdf.reading.bits import decoded
from gamutfusion.pdf.reading.copies import first_equal
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.errors import Damaged, failing_as
from gamutfusion.pdf.reading.objects import PdfObject, integer, listed, numbers, pairs, whole
from gamutfusion.pdf.reading.spaces import Space
from gamutfusion.pdf.reading.streams import filters_of, unpacked

# A JPEG's marker which says that its three channels are not YCbCr.
_UNTRANSFORMED = b"\xff\xee\0\x0eAdobe\0\x64" + bytes(5)
# The colour spaces that JPEG 2000 has numbers for, by their channels: CMYK, sRGB, grey and sYCC.
_JPX_SPACES = {12: 4, 16: 3, 17: 1, 18: 3}


@dataclass(frozen=True)
class Pixels:
    """An image's samples over the whole range of their type, in a space that is not a palette."""

    samples: Device
    space: Space
    # Where the image shows at all, if it has a mask that tells.
    shown: Array | None = None
    # A mask that was part of the samples, and so must be written anew: an alpha, or where a key hides them.
    alpha: Device | None = None
    keyed: Array | None = None

    def lab(self, part: Any = ...) -> Lab:
        """The colours of a part. Hidden pixels may hold anything, so they are taken for paper."""
        samples = self.samples[part]
        lab = self.space.to_lab(samples) if samples.size else np.empty((0, 0, 3), np.float32)
        if self.shown is not None and samples.size:
            lab[~self.shown[part]] = (100, 0, 0)
        return lab


class Image:
    """An image object. `named` is the dictionary of colour spaces where it is drawn."""

    def __init__(self, document: Document, stream: PdfObject, named: PdfObject = None) -> None:
        self.stream, self._document, self._named = stream, document, named
        self.width, self.height = integer(stream, "/Width"), integer(stream, "/Height")
        self._check_size(self.width, self.height)
        self.is_stencil = stream.get("/ImageMask") is True
        self.bits = 1 if self.is_stencil else whole(stream, "/BitsPerComponent", 8)
        self._filters = filters_of(stream)
        self._codec = self._filters[-1] if self._filters else None

    @cached_property
    def key(self) -> Hashable:
        """The same for all copies of one image."""
        space = self.space.final
        return (
            first_equal(self._document, self.stream),
            space.family,
            space.profile,
            space.is_default,
            space.base and space.base.profile,
        )

    @property
    def is_masked(self) -> bool:
        return ("/SMask" in self.stream and not self.has_idle_mask) or self._has_alpha

    @cached_property
    def has_idle_mask(self) -> bool:
        """Whether it has a soft mask that is wholly opaque, as many programs give to every PNG."""
        if not isinstance(mask := self.stream.get("/SMask"), pikepdf.Stream):
            return False
        if (key := ("is opaque", mask.objgen)) not in (known := self._document.known):
            known[key] = False
            # A mask that cannot be read is reported when its image is converted.
            with suppress(Damaged):
                opacity = (image := Image(self._document, mask))._samples(*image._stored())[1]
                known[key] = not image.is_stencil and opacity.min() == np.iinfo(opacity.dtype).max
        return bool(known[key])

    @property
    def has_matte(self) -> bool:
        return isinstance(mask := self.stream.get("/SMask"), pikepdf.Stream) and "/Matte" in mask

    @property
    def _has_alpha(self) -> bool:
        return bool(whole(self.stream, "/SMaskInData"))

    @cached_property
    def space(self) -> Space:
        spaces = self._document.spaces
        if self.is_stencil:
            return spaces.device[1]
        if "/ColorSpace" in self.stream or self._codec != "/JPXDecode":
            if (space := spaces.get(self.stream.get("/ColorSpace"), self._named)).family == "pattern":
                raise Damaged("an image has a pattern for its colour space")
            return space
        data = self._coded()
        at = data.find(b"colr", 0, data.find(b"\xff\x4f\xff\x51"))
        if at > 0 and data[at + 4 : at + 5] > b"\1":
            profile = data[at + 7 : at - 4 + int.from_bytes(data[at - 4 : at])]
            return spaces.tagged(profile, {b"GRAY": 1, b"CMYK": 4}.get(profile[16:20], 3))
        count = (
            _JPX_SPACES.get(int.from_bytes(data[at + 7 : at + 11]))
            if at > 0
            else _jpx_header(data)[2] - self._has_alpha
        )
        if count is None or count not in spaces.device:
            raise Damaged("an image's colour space is of an unknown kind")
        return spaces.device[count]

    def ranges(self, bits: int) -> Array:
        """The values that the lowest and the highest sample stand for, in each channel."""
        usual = np.array([[0, 2**bits - 1]]) if self.space.family == "indexed" else self.space.ranges
        return pairs(self.stream.get("/Decode", usual), len(usual))

    def verify(self) -> None:
        """Raise if the data, or the mask's, is damaged. Fax and JBIG2 data are taken on trust."""
        if not self._is_fax:
            self._stored()
        self.opacity((self.height, self.width), needed=False)

    @property
    def _is_fax(self) -> bool:
        return bool({"/CCITTFaxDecode", "/JBIG2Decode"} & set(self._filters))

    def pixels(self) -> Pixels:
        stored, bits = self._stored()
        count = self.space.count
        space, samples = self._samples(stored[..., :count], bits)
        alpha: Array | None = None
        keyed: Array | None = None
        if isinstance(key := self.stream.get("/Mask"), pikepdf.Array) and "/SMask" not in self.stream:
            low, high = pairs(key, count).T
            keyed = np.asarray(((stored[..., :count] >= low) & (stored[..., :count] <= high)).all(axis=-1))
        if self._has_alpha and stored.shape[2] > count:
            alpha = stretched(stored[..., count].copy(), 2**bits - 1)
        matte = self._matte()
        opacity = alpha if alpha is not None else self.opacity(samples.shape, needed=matte is not None)
        if matte is not None and opacity is not None:
            samples = _without_matte(samples, opacity, space.samples(self.space.resolved(matte)[1]))
        shown = ~keyed if keyed is not None else None if opacity is None else opacity > 0
        return Pixels(samples, space, None if shown is None or shown.all() else shown, alpha, keyed)

    def _matte(self) -> Array | None:
        """The colour that the samples have been mixed with already, if any."""
        premultiplied = self.stream.get("/SMaskInData") == 2
        if not (premultiplied or self.has_matte):
            return None
        matte = numbers(
            (self.stream if premultiplied else self.stream.SMask).get("/Matte", [0] * self.space.count)
        )
        # Readers pass over one that does not fit the colour space.
        return matte if len(matte) == self.space.count else None

    def _samples(self, stored: Device, bits: int) -> tuple[Space, Device]:
        ranges, space = self.ranges(bits), self.space
        if space.family not in ("indexed", "lab") and bits in (8, 16):
            if (ranges == (0, 1)).all():
                return space, stored
            if (ranges == (1, 0)).all():
                return space, ~stored
        base, values = space.resolved(decoded(np.linspace(0, 1, 2**bits)[:, None], ranges))
        table = base.samples(values)
        if not (table % 257).any() and base.family != "lab":
            table = (table // 257).astype(np.uint8)
        if space.family == "indexed":
            return base, table[stored[..., 0]]
        return base, np.dstack([table[:, channel][stored[..., channel]] for channel in range(space.count)])

    def opacity(self, shape: tuple[int, ...], *, needed: bool) -> Device | None:
        """The image's mask at the image's size. Unless it is `needed`, one in a fax codec is None."""
        mask = self.stream.get("/SMask", self.stream.get("/Mask"))
        if not isinstance(mask, pikepdf.Stream):
            return None
        if (image := Image(self._document, mask)).space.family != "grey":
            raise Damaged("its mask is not grey")
        if image._is_fax and not needed:
            return None
        opacity = image._samples(*image._stored())[1][..., 0]
        if image.is_stencil:
            opacity = ~opacity
        if opacity.shape == shape[:2]:
            return opacity
        # Readers interpolate such a mask in their own ways, so a pixel counts if any near it shows.
        if not needed:
            opacity = ndimage.maximum_filter(opacity, 3)
        resized = Pillow.fromarray(opacity.astype(np.float32)).resize(
            (shape[1], shape[0]), Pillow.Resampling.BILINEAR
        )
        return np.ceil(np.asarray(resized) - 1e-3).astype(opacity.dtype)

    def _stored(self) -> tuple[Device, int]:
        """The numbers as they are stored, and their bits."""
        if self._codec in ("/DCTDecode", "/JPXDecode"):
            stored, bits = self._jpeg() if self._codec == "/DCTDecode" else self._jpeg_2000()
            spare = stored.shape[2] - self.space.count
            if spare < 0 or (spare and self._codec == "/DCTDecode"):
                raise Damaged("its channels do not match its colour space")
            return stored, bits
        if self.bits not in (1, 2, 4, 8, 16) or self._is_fax:
            raise Damaged("its samples are of a kind that is not known here")
        across, data = self.width * self.space.count, unpacked(self.stream)
        if len(data) < (size := -(-across * self.bits // 8) * self.height):
            raise Damaged("its data is cut off")
        rows = np.frombuffer(data, np.uint8, size).reshape(self.height, -1)
        if self.bits == 16:
            rows = rows.view(">u2").astype(np.uint16)
        elif self.bits < 8:
            shifts = np.arange(8 - self.bits, -1, -self.bits, dtype=np.int8).astype(np.uint8)
            rows = (rows[..., None] >> shifts & 2**self.bits - 1).reshape(self.height, -1)[:, :across]
        return np.array(rows).reshape(self.height, self.width, -1), self.bits

    def _jpeg(self) -> tuple[Device, int]:
        data = self._coded()
        with failing_as("its JPEG data is damaged", ValueError, struct.error):
            frame = frame_of(parts := picture_segments(data, 0))
        self._check_size(frame.width, frame.height)
        parameters = (listed(self.stream.get("/DecodeParms")) or [None])[-1]
        untransformed = isinstance(parameters, pikepdf.Dictionary) and parameters.get("/ColorTransform") == 0
        if untransformed and all(part.marker != APP14 for part in parts):
            parts = picture_segments(data[:2] + _UNTRANSFORMED + data[2:], 0)
        # In a PDF, Adobe's marker says what the channels are. The decoder would go by JFIF's.
        if any(part.marker == APP14 for part in parts):
            parts = [part for part in parts if part.marker != APP0]
        with failing_as("its JPEG data is damaged", ValueError, imagecodecs.Jpeg8Error):
            stored = decode_stream(parts, [])
        return with_channels(stored), frame.precision

    def _jpeg_2000(self) -> tuple[Device, int]:
        width, height, channels, bits = _jpx_header(data := self._coded())
        self._check_size(width, height * -(-channels // 5))
        with failing_as(
            "its JPEG 2000 data is damaged", ValueError, imagecodecs.Jpeg2kError, NotImplementedError
        ):
            stored = with_channels(imagecodecs.jpeg2k_decode(data, planar=False))
        if stored.dtype not in (np.uint8, np.uint16):
            raise Damaged("its samples are of a kind that is not known here")
        # A palette inside the data gives more channels than the header has, of their own depth.
        return stored, bits if stored.shape[2] == channels else 8 * stored.itemsize

    def _coded(self) -> bytes:
        return unpacked(self.stream, len(self._filters) - 1)

    def _check_size(self, width: int, height: int) -> None:
        if min(width, height) < 1:
            raise Damaged("an image has no pixels")
        if width * height > (limit := self._document.max_pixels):
            detail = f"An image in this PDF has {width * height:,} pixels, and the limit is {limit:,}."
            raise InputError("image_too_large", f"{detail} Scale it down, or have the limit raised.")


def _jpx_header(data: bytes) -> tuple[int, int, int, int]:
    """The width, height, channels and bits of JPEG 2000 data."""
    at = data.find(b"\xff\x4f\xff\x51") + 8
    if not 8 <= at <= len(data) - 35:
        raise Damaged("its JPEG 2000 data is damaged")
    right, bottom, left, top, channels, depth = struct.unpack_from(">4I16xHB", data, at)
    return right - left, bottom - top, channels, (depth & 127) + 1


def _without_matte(samples: Device, opacity: Device, matte: Device) -> Device:
    """Undo the mixing of each pixel with a matte colour, which is given as 16-bit samples."""
    levels = (matte // (65535 // np.iinfo(samples.dtype).max)).tolist()
    return Cutout(samples, opacity, levels, levels).straight()
