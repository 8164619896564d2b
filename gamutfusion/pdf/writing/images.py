"""Convert a document's images, each once, and keep their masks."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.compute.arrays import Array, Device
from gamutfusion.files.formats.png_writer import deflated_rows
from gamutfusion.files.formats.samples import with_channels
from gamutfusion.files.previews import to_bytes
from gamutfusion.pdf.reading.images import Image, Pixels
from gamutfusion.pdf.reading.instructions import known_intent
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.objects import PdfObject, copied
from gamutfusion.pdf.reading.spaces import DEVICE_NAMES
from gamutfusion.pdf.reading.streams import unpacked
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import has_few_colours
from gamutfusion.pdf.writing.spaces import converted, written_space
from gamutfusion.pdf.writing.target import Writing
from gamutfusion.pdf.writing.tiles import joined

# These entries hold or point to other versions of the image, in its old colours.
_STALE = ("/Alternates", "/OPI", "/Metadata", "/PieceInfo", "/AF")
_KEPT = ("/Interpolate", "/OC", "/SMask", "/Mask")


def written_image(writing: Writing, mark: Mark) -> PdfObject:
    image, paint = mark.subject, writing.paint_of(mark) if mark.is_picture else Paint(Use.THIN)

    def written() -> PdfObject:
        with writing.page.tolerating("An image", mark.box):
            if paint.tiles:
                return writing.once(paint, lambda: _converted_tiles(writing, paint))[image.key]
            return _converted(writing, image, paint, in_cell=mark.is_repeated)
        if not writing.target.keeps_unreadable:
            return writing.spool.stream(Dictionary(Subtype=Name.Form, BBox=[0, 0, 1, 1]), b"")
        return _relabelled(writing, image, image.space.source)

    return writing.once((image.key, paint, mark.is_repeated), written, mark.box)


def _converted_tiles(writing: Writing, paint: Paint) -> dict[Hashable, PdfObject]:
    whole, parts = joined(paint.tiles)
    device = writing.target.picture(whole, paint)
    assert device is not None
    # A strip that is drawn twice gets the inks of its first place.
    first = {tile.key: (tile, part) for tile, part in reversed(list(zip(paint.tiles, parts, strict=True)))}
    return {
        key: _new_image(writing, tile.image, part, device[tile.place]) for key, (tile, part) in first.items()
    }


def _converted(writing: Writing, image: Image, paint: Paint, *, in_cell: bool) -> PdfObject:
    if (relabelled := _without_decoding(writing, image, paint)) is not None:
        image.verify()
        return relabelled
    if (device := writing.target.picture(pixels := writing.target.pixels(image, paint), paint)) is None:
        return _relabelled(writing, image, written_space(writing, image.space))
    if in_cell and pixels.keyed is not None:
        # In a pattern, Ghostscript draws white stripes through an image that has a stencil for its mask.
        pixels = replace(pixels, alpha=np.uint8(255) * ~pixels.keyed, keyed=None)
    return _new_image(writing, image, pixels, device)


def _without_decoding(writing: Writing, image: Image, paint: Paint) -> PdfObject | None:
    """The converted image, if its samples can stay as they are and only their meaning must change."""
    space = image.space
    if image.is_stencil:
        return _relabelled(writing, image, None)
    if space.base and space.palette is not None:
        if _needs_its_pixels(writing, image):
            return None
        table = _bytes_within(converted(writing, space.palette, space.base, paint.use))
        return _with_palette(writing, image, table, None)
    if writing.target.keeps(space):
        return _relabelled(writing, image, written_space(writing, space))
    if image.bits == 1 and space.count == 1:
        return _two_coloured(writing, image, converted(writing, image.ranges(1).T, space, Use.THIN))
    return None


def _needs_its_pixels(writing: Writing, image: Image) -> bool:
    """Whether converting an image's palette is not enough: for a photograph, or to undo a matte."""
    if image.has_matte:
        return image.space.final.family in ("grey", "rgb", "lab")
    return (
        image.space.final.family in ("rgb", "lab")
        and not has_few_colours(image)
        and writing.target.channels == 4
    )


def _two_coloured(writing: Writing, image: Image, colours: Array) -> PdfObject:
    if colours.shape[1] == 4:
        # These are greys in black ink, which is how DeviceGray prints.
        return _relabelled(writing, image, Name.DeviceGray, (1 - colours[:, 3]).tolist())
    return _with_palette(writing, image, to_bytes(colours), [0, 1])


def _with_palette(writing: Writing, image: Image, table: Device, decode: list[float] | None) -> PdfObject:
    palette = [Name.Indexed, written_space(writing, image.space.final), len(table) - 1]
    return _relabelled(writing, image, [*palette, pikepdf.String(table.tobytes())], decode)


def _relabelled(
    writing: Writing, image: Image, space: PdfObject, decode: list[float] | None = None
) -> PdfObject:
    """The same samples, in another colour space."""
    entries = copied(image.stream, without=_STALE)
    if space is not None:
        entries.ColorSpace = space
    if "/Intent" in entries:
        entries.Intent = known_intent(entries.Intent)
    if decode:
        entries.Decode = decode
    if entries.unparse() == image.stream.stream_dict.unparse():
        return image.stream
    return writing.spool.stream(entries, unpacked(image.stream, 0))


def _new_image(writing: Writing, image: Image, pixels: Pixels, device: Device) -> PdfObject:
    is_spot = pixels.space.family == "spot" and writing.target.channels == 4
    space = written_space(writing, pixels.space) if is_spot else Name(DEVICE_NAMES[device.shape[2]])
    entries = {key[1:]: image.stream[key] for key in _KEPT if key in image.stream}
    if image.has_matte:
        mask = image.stream.SMask
        entries["SMask"] = writing.spool.stream(copied(mask, without=["/Matte"]), unpacked(mask, 0))
    if pixels.alpha is not None:
        entries["SMask"] = _stream(writing, pixels.alpha, ColorSpace=Name.DeviceGray)
    # A key names old colours, so the pixels that it hid are listed instead.
    if pixels.keyed is not None:
        height, width = pixels.keyed.shape
        mask = Dictionary(Subtype=Name.Image, Width=width, Height=height, ImageMask=True, BitsPerComponent=1)
        entries["Mask"] = writing.spool.stream(mask, np.packbits(pixels.keyed, axis=1).tobytes())
    elif isinstance(entries.get("Mask"), pikepdf.Array):
        del entries["Mask"]
    return _stream(writing, device, ColorSpace=space, **entries)


def _stream(writing: Writing, samples: Device, **others: PdfObject) -> PdfObject:
    """Images are stored without loss, since JPEG would lift them over the ink limit."""
    (height, width, channels), bits = with_channels(samples).shape, 8 * samples.itemsize
    entries = Dictionary(Type=Name.XObject, Subtype=Name.Image, Width=width, Height=height, **others)
    entries.BitsPerComponent, entries.Filter = bits, Name.FlateDecode
    entries.DecodeParms = Dictionary(Predictor=15, Colors=channels, BitsPerComponent=bits, Columns=width)
    return writing.spool.stream(entries, deflated_rows(samples))


def _bytes_within(colours: Array) -> Device:
    """Whole levels for a palette. Inks are rounded down, so that no total passes the limit."""
    return np.floor(colours * 255 + (0.01 if colours.shape[1] > 3 else 0.5)).astype(np.uint8)
