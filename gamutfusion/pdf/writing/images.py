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
from gamutfusion.pdf.reading.streams import filters_of, unpacked
from gamutfusion.pdf.writing.for_press import ForPress
from gamutfusion.pdf.writing.paint import Paint, Use
from gamutfusion.pdf.writing.pictures import has_few_colours
from gamutfusion.pdf.writing.spaces import converted, written_space
from gamutfusion.pdf.writing.storage import as_jpeg, downsampled, is_photograph
from gamutfusion.pdf.writing.target import Writing
from gamutfusion.pdf.writing.tiles import joined

# These entries hold or point to other versions of the image, in its old colours.
_STALE = ("/Alternates", "/OPI", "/Metadata", "/PieceInfo", "/AF")
_KEPT = ("/Interpolate", "/OC", "/SMask", "/Mask")


def written_image(writing: Writing, mark: Mark) -> PdfObject:
    image, paint = mark.subject, writing.paint_of(mark) if mark.is_picture else Paint(Use.THIN)
    # The box of a mark in a pattern, a glyph or a mask is no place on the page.
    box = None if mark.is_repeated else mark.box

    def written() -> PdfObject:
        with writing.page.tolerating("An image", box):
            if paint.tiles:
                return writing.once(paint, lambda: _converted_tiles(writing, paint))[image.key]
            return _converted(writing, image, paint, in_cell=mark.is_repeated)
        if not writing.target.is_delivered:
            return writing.spool.stream(Dictionary(Subtype=Name.Form, BBox=[0, 0, 1, 1]), b"")
        return _relabelled(writing, image, image.space.source)

    return writing.once((image.key, paint, mark.is_repeated), written, box)


def _converted_tiles(writing: Writing, paint: Paint) -> dict[Hashable, PdfObject]:
    whole, parts = joined(paint.tiles)
    device = writing.target.picture(whole, paint)
    assert device is not None
    # A strip that is drawn twice gets the inks of its first place.
    first = {tile.key: (tile, part) for tile, part in reversed(list(zip(paint.tiles, parts, strict=True)))}
    return {
        key: _new_image(writing, tile.image, part, device[tile.place], paint)
        for key, (tile, part) in first.items()
    }


def _converted(writing: Writing, image: Image, paint: Paint, *, in_cell: bool) -> PdfObject:
    is_stored_anew = _is_stored_anew(writing, image, paint)
    if not is_stored_anew and (relabelled := _without_decoding(writing, image, paint)) is not None:
        image.verify()
        return relabelled
    pixels = writing.target.pixels(image, paint)
    device = None if writing.target.keeps(pixels.space) else writing.target.picture(pixels, paint)
    if device is None and not is_stored_anew:
        return _relabelled(writing, image, written_space(writing, image.space))
    if in_cell and pixels.keyed is not None:
        # In a pattern, Ghostscript draws white stripes through an image that has a stencil for its mask.
        pixels = replace(pixels, alpha=np.uint8(255) * ~pixels.keyed, keyed=None)
    return _new_image(writing, image, pixels, pixels.samples if device is None else device, paint)


def _is_stored_anew(writing: Writing, image: Image, paint: Paint) -> bool:
    """Whether samples that could stay must still be decoded, for an older standard or a smaller file."""
    storage, filters = writing.target.storage, filters_of(image.stream)
    if image.is_stencil:
        return False
    if storage.is_old and (image.bits > 8 or "/JPXDecode" in filters):
        return True
    may_shrink = paint.downsampling or (storage.quality and not {"/DCTDecode", "/JPXDecode"} & set(filters))
    return bool(may_shrink) and image.bits >= 8 and not has_few_colours(image)


def _without_decoding(writing: Writing, image: Image, paint: Paint) -> PdfObject | None:
    """The converted image, if its samples can stay as they are and only their meaning must change."""
    space = image.space
    if image.is_stencil:
        return _relabelled(writing, image, None)
    if paint.use is Use.COUNTED_AT_EDGE:
        return None
    if space.base and space.palette is not None:
        if _needs_its_pixels(writing, image):
            return None
        table = _bytes_within(converted(writing, space.palette, space.base, paint.use))
        return _with_palette(writing, image, table, None)
    if writing.target.keeps(space):
        return _relabelled(writing, image, written_space(writing, space))
    if image.bits == 1 and space.count == 1:
        use = Use.THIN if paint.use in (Use.AREA, Use.INTO_BLACK) else paint.use
        return _two_coloured(writing, image, converted(writing, image.ranges(1).T, space, use))
    return None


def _needs_its_pixels(writing: Writing, image: Image) -> bool:
    """Whether converting an image's palette is not enough: for a photograph, or to undo a matte."""
    if image.has_matte:
        return image.space.final.family in ("grey", "rgb", "lab")
    return (
        image.space.final.family in ("rgb", "lab")
        and not has_few_colours(image)
        and isinstance(writing.target, ForPress)
    )


def _two_coloured(writing: Writing, image: Image, colours: Array) -> PdfObject:
    if colours.shape[1] == 4 and image.space.family == "grey":
        # These are greys in black ink, which is how DeviceGray prints.
        return _relabelled(writing, image, Name.DeviceGray, (1 - colours[:, 3]).tolist())
    return _with_palette(writing, image, to_bytes(colours), [0, 1])


def _with_palette(writing: Writing, image: Image, table: Device, decode: list[float] | None) -> PdfObject:
    palette = [Name.Indexed, written_space(writing, image.space.final), len(table) - 1]
    return _relabelled(writing, image, [*palette, pikepdf.String(table.tobytes())], decode)


def _dropped(writing: Writing, image: Image) -> tuple[str, ...]:
    """A soft mask overrides any other, so both go if it is wholly opaque."""
    return (*_STALE, *("/SMask", "/Mask") * image.has_idle_mask, *("/OC",) * writing.target.storage.is_old)


def _relabelled(
    writing: Writing, image: Image, space: PdfObject, decode: list[float] | None = None
) -> PdfObject:
    """The same samples, in another colour space."""
    entries = copied(image.stream, without=_dropped(writing, image))
    if space is not None:
        entries.ColorSpace = space
    if "/Intent" in entries:
        entries.Intent = known_intent(entries.Intent)
    if decode:
        entries.Decode = decode
    if entries.unparse() == image.stream.stream_dict.unparse():
        return image.stream
    return writing.spool.stream(entries, unpacked(image.stream, 0))


def _new_image(writing: Writing, image: Image, pixels: Pixels, device: Device, paint: Paint) -> PdfObject:
    is_spot = pixels.space.family == "spot"
    space = written_space(writing, pixels.space) if is_spot else Name(DEVICE_NAMES[device.shape[2]])
    entries = {
        key[1:]: image.stream[key]
        for key in _KEPT
        if key in image.stream and key not in _dropped(writing, image)
    }
    if image.has_matte and "SMask" in entries:
        mask = image.stream.SMask
        entries["SMask"] = writing.spool.stream(copied(mask, without=["/Matte"]), unpacked(mask, 0))
    if pixels.alpha is not None:
        entries["SMask"] = _lossless(writing, pixels.alpha, ColorSpace=Name.DeviceGray)
    # A key names old colours, so the pixels that it hid are listed instead.
    if pixels.keyed is not None:
        height, width = pixels.keyed.shape
        mask = Dictionary(Subtype=Name.Image, Width=width, Height=height, ImageMask=True, BitsPerComponent=1)
        entries["Mask"] = writing.spool.stream(mask, np.packbits(pixels.keyed, axis=1).tobytes())
    elif isinstance(entries.get("Mask"), pikepdf.Array):
        del entries["Mask"]
    if writing.target.storage.is_old and device.itemsize > 1:
        # Rounding down keeps the total within the limit.
        device = (device // 257).astype(np.uint8)
    if paint.downsampling and is_photograph(device):
        device = downsampled(device, paint.downsampling)
    return image_stream(writing, device, ColorSpace=space, **entries)


def image_stream(
    writing: Writing, samples: Device, *, is_exact: bool = False, **others: PdfObject
) -> PdfObject:
    """A photograph may become JPEG, unless it `is_exact`."""
    quality, limit, _ = writing.target.storage
    is_process = isinstance(others["ColorSpace"], Name) and samples.dtype == np.uint8
    if not (quality and is_process and not is_exact and is_photograph(samples)):
        return _lossless(writing, samples, **others)
    if (data := as_jpeg(samples, quality, limit)) is None:
        return _lossless(writing, samples, **others)
    return writing.spool.stream(_entries(samples, Filter=Name.DCTDecode, **others), data)


def _entries(samples: Device, **others: PdfObject) -> PdfObject:
    (height, width), bits = samples.shape[:2], 8 * samples.itemsize
    return Dictionary(
        Type=Name.XObject, Subtype=Name.Image, Width=width, Height=height, BitsPerComponent=bits, **others
    )


def _lossless(writing: Writing, samples: Device, **others: PdfObject) -> PdfObject:
    (_, width, channels), bits = with_channels(samples).shape, 8 * samples.itemsize
    entries = _entries(samples, Filter=Name.FlateDecode, **others)
    entries.DecodeParms = Dictionary(Predictor=15, Colors=channels, BitsPerComponent=bits, Columns=width)
    return writing.spool.stream(entries, deflated_rows(samples))


def _bytes_within(colours: Array) -> Device:
    """Whole levels for a palette. Inks are rounded down, so that no total passes the limit."""
    return np.floor(colours * 255 + (0.01 if colours.shape[1] > 3 else 0.5)).astype(np.uint8)
