"""Convert a document's images, each once, and keep their masks."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.compute.arrays import Array, Device
from gamutfusion.files.formats.png_writer import deflated_rows
from gamutfusion.files.formats.samples import with_channels
from gamutfusion.files.previews import to_bytes
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.reading.document import Document, tolerating
from gamutfusion.pdf.reading.images import Image, Pixels
from gamutfusion.pdf.reading.objects import PdfObject, copied
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES
from gamutfusion.pdf.writing.spaces import SpaceWriter
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.target import Target, Use
from gamutfusion.pdf.writing.tiles import Tile, joined

# These entries hold or point to other versions of the image, in its old colours.
_STALE = ("/Alternates", "/OPI", "/Metadata", "/PieceInfo", "/AF")
# An image with a larger palette is likely a photograph.
_MAX_ARTWORK_COLOURS = 32


class ImageWriter:
    def __init__(self, document: Document, target: Target, spaces: SpaceWriter, spool: Spool) -> None:
        self._document, self._target, self._spaces, self._spool = document, target, spaces, spool
        self._done: dict[Hashable, PdfObject] = {}
        self._mosaics: dict[Hashable, Sequence[Tile]] = {}

    def join(self, mosaics: Iterable[Sequence[Tile]]) -> None:
        """Convert the tiles of each mosaic as one picture."""
        for tiles in mosaics:
            self._mosaics |= {tile.image.key: tiles for tile in tiles if tile.image.key not in self._mosaics}

    def written(self, image: Image, box: Box | None = None) -> PdfObject:
        if image.key not in self._done and (tiles := self._mosaics.get(image.key)):
            with tolerating(self._document, "An image", box):
                self._convert_tiles(tiles)
            for tile in tiles:
                self._mosaics.pop(tile.image.key, None)
        if image.key not in self._done:
            with tolerating(self._document, "An image", box):
                self._done[image.key] = self._converted(image)
        if image.key not in self._done:
            self._done[image.key] = self._relabelled(image, image.space.source)
        return self._done[image.key]

    def _convert_tiles(self, tiles: Sequence[Tile]) -> None:
        parts = [tile.image.pixels() for tile in tiles]
        device = self._target.picture(joined(tiles, parts))
        assert device is not None
        for tile, part in zip(tiles, parts, strict=True):
            if tile.image.key not in self._done:
                self._done[tile.image.key] = self._new_image(tile.image, part, device[tile.place])

    def _converted(self, image: Image) -> PdfObject:
        if (relabelled := self._without_decoding(image)) is not None:
            image.verify()
            return relabelled
        pixels = image.pixels()
        if (device := self._target.picture(pixels)) is None:
            return self._relabelled(image, self._spaces.written(image.space))
        return self._new_image(image, pixels, device)

    def _without_decoding(self, image: Image) -> PdfObject | None:
        """The converted image, if its samples can stay as they are and only their meaning must change."""
        space = image.space
        if image.is_stencil:
            return self._relabelled(image, None)
        if space.base and space.palette is not None:
            if self._needs_its_pixels(image):
                return None
            table = _bytes_within(self._spaces.converted(space.palette, space.base, Use.AREA))
            palette = [Name.Indexed, self._spaces.written(space.base), len(table) - 1]
            return self._relabelled(image, [*palette, pikepdf.String(table.tobytes())])
        if self._target.keeps(space):
            return self._relabelled(image, self._spaces.written(space))
        if image.bits == 1 and space.count == 1:
            return self._two_coloured(image, self._spaces.converted(image.ranges(1).T, space, Use.TYPE))
        return None

    def _needs_its_pixels(self, image: Image) -> bool:
        """Whether converting an image's palette is not enough: for a photograph, or to undo a matte."""
        base, palette = image.space.base, image.space.palette
        assert base and palette is not None
        if "/Matte" in image.stream.get("/SMask", ()):
            return base.family in ("grey", "rgb", "lab")
        is_photograph = base.family in ("rgb", "lab") and len(palette) > _MAX_ARTWORK_COLOURS
        return is_photograph and self._target.channels(base) == 4

    def _two_coloured(self, image: Image, colours: Array) -> PdfObject:
        if colours.shape[1] == 4:
            # These are greys in black ink, which is how DeviceGray prints.
            return self._relabelled(image, Name.DeviceGray, (1 - colours[:, 3]).tolist())
        palette = [
            Name.Indexed,
            self._spaces.written(image.space),
            1,
            pikepdf.String(to_bytes(colours).tobytes()),
        ]
        return self._relabelled(image, palette, [0, 1])

    def _relabelled(self, image: Image, space: PdfObject, decode: list[float] | None = None) -> PdfObject:
        """The same samples, in another colour space."""
        entries = copied(image.stream, without=_STALE)
        if space is not None:
            entries.ColorSpace = space
        if decode:
            entries.Decode = decode
        if entries.unparse() == image.stream.stream_dict.unparse():
            return image.stream
        return self._spool.stream(entries, image.stream.read_raw_bytes())

    def _new_image(self, image: Image, pixels: Pixels, device: Device) -> PdfObject:
        is_spot = self._target.channels(pixels.space) is None
        space = self._spaces.written(pixels.space) if is_spot else Name(DEVICE_NAMES[device.shape[2]])
        entries = Dictionary(
            {
                key: image.stream[key]
                for key in ("/Interpolate", "/OC", "/SMask", "/Mask")
                if key in image.stream
            }
        )
        if "/SMask" in entries and "/Matte" in (mask := entries.SMask):
            entries.SMask = self._spool.stream(copied(mask, without=["/Matte"]), mask.read_raw_bytes())
        if pixels.alpha is not None:
            entries.SMask = self._stream(Dictionary(ColorSpace=Name.DeviceGray), pixels.alpha)
        # A key names old colours, so the pixels that it hid are listed instead.
        if pixels.keyed is not None:
            height, width = pixels.keyed.shape
            stencil = Dictionary(
                Subtype=Name.Image, Width=width, Height=height, ImageMask=True, BitsPerComponent=1
            )
            entries.Mask = self._spool.stream(stencil, np.packbits(pixels.keyed, axis=1).tobytes())
        elif isinstance(entries.get("/Mask"), pikepdf.Array):
            del entries["/Mask"]
        entries.ColorSpace = space
        return self._stream(entries, device)

    def _stream(self, entries: PdfObject, samples: Device) -> PdfObject:
        """Images are stored without loss, since JPEG would lift them over the ink limit."""
        (height, width, channels), bits = with_channels(samples).shape, 8 * samples.itemsize
        entries.update(
            Dictionary(
                Type=Name.XObject,
                Subtype=Name.Image,
                Width=width,
                Height=height,
                BitsPerComponent=bits,
                Filter=Name.FlateDecode,
            )
        )
        entries.DecodeParms = Dictionary(Predictor=15, Colors=channels, BitsPerComponent=bits, Columns=width)
        return self._spool.stream(entries, deflated_rows(samples))


def _bytes_within(colours: Array) -> Device:
    """Whole levels for a palette. Inks are rounded down, so that no total passes the limit."""
    return np.floor(colours * 255 + (0.01 if colours.shape[1] > 3 else 0.5)).astype(np.uint8)
