"""TIFF and BigTIFF, in strips or tiles, of any depth and colour model that has an agreed meaning."""

import itertools
import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager

import imagecodecs
import numpy as np
import tifffile
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, PLANARCONFIG, SAMPLEFORMAT, TiffPage

from gamutfusion.compute.arrays import Array
from gamutfusion.compute.machine import thread_count
from gamutfusion.errors import Notice
from gamutfusion.files.formats import samples
from gamutfusion.files.formats.exif import ORIENTATION, Directory, exif_of
from gamutfusion.files.formats.identify import camera_raw
from gamutfusion.files.formats.jpeg_stream import APP0, APP14, Segment, decode_stream, frame_of, segments
from gamutfusion.files.formats.raster import (
    ColourModel,
    File,
    Layout,
    Raster,
    RawMetadata,
    check_page,
    unsupported,
)

XMP, IPTC, PHOTOSHOP, INK_SET = 700, 33723, 34377, 332
# tifffile remarks on faults of the customer's file, which do not belong on a terminal.
logging.getLogger("tifffile").addHandler(logging.NullHandler())

_PHOTOMETRIC, _SUB_DIRECTORIES, _DOT_RANGE, _PROFILE, _DNG_VERSION = 262, 330, 336, 34675, 50706
_MODELS: dict[int, ColourModel] = {
    PHOTOMETRIC.MINISWHITE: "grey",
    PHOTOMETRIC.MINISBLACK: "grey",
    PHOTOMETRIC.RGB: "rgb",
    PHOTOMETRIC.PALETTE: "rgb",
    PHOTOMETRIC.YCBCR: "rgb",
    PHOTOMETRIC.SEPARATED: "cmyk",
    PHOTOMETRIC.CIELAB: "lab",
    PHOTOMETRIC.ICCLAB: "lab",
}
_FAX = {COMPRESSION.CCITTRLE, COMPRESSION.CCITTFAX3, COMPRESSION.CCITTFAX4}
_COMPRESSIONS = _FAX | {
    COMPRESSION[name]
    for name in ("NONE", "LZW", "ADOBE_DEFLATE", "DEFLATE", "PACKBITS", "JPEG", "OJPEG", "ZSTD", "LZMA")
}
_SENSOR_DATA = (PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW)
# Adobe's marker, telling libjpeg to leave the channels as they are.
_NO_TRANSFORM = Segment(APP14, b"Adobe\0\x64" + bytes(5))
_MAX_PAGES, _MAX_CHANNELS = 10_000, 16
# tifffile reads some microscopes' files by rules of their own, and may open the files that they name.
_PLAIN = dict.fromkeys(["is_ome", "is_lsm", "is_ndpi", "is_scanimage"], False)


def inspect(file: File, index: int) -> Layout:
    with _opened(file, index) as (page, pages, _):
        tags = Directory(file.data, page.offset)
        _check_kind(page, tags)
        _check_whole(page, tags, len(file.data))
        return Layout(int(page.imagewidth), int(page.imagelength), pages, exif_of(tags).orientation)


def decode(file: File, index: int) -> Raster:
    with _opened(file, index) as (page, _, notices):
        tags = Directory(file.data, page.offset)
        # tifffile's JPEG decoder fills in corrupt data, so the strict one sees each piece first.
        if page.compression == COMPRESSION.JPEG and not _is_plain_jpeg(page):
            for parts in _jpeg_pieces(file, page):
                decode_stream(parts, notices)
        # tifffile converts YCbCr only inside interleaved JPEG.
        converted = page.compression == COMPRESSION.JPEG and page.planarconfig == PLANARCONFIG.CONTIG
        if page.compression == COMPRESSION.OJPEG:
            raster = _from_old_jpeg(file, page, tags, notices)
        elif page.photometric == PHOTOMETRIC.YCBCR and not converted:
            raster = Raster(_from_ycbcr(file, page, tags), "rgb", 8)
        else:
            raster = _raster(_stored(file, page, notices), page, tags, notices)
    raster.notices = notices[:8]
    raster.profile = tags.raw(_PROFILE) or None
    exif = exif_of(tags)
    raster.metadata = RawMetadata(
        exif, tags.raw(XMP), tags.raw(IPTC), tags.raw(PHOTOSHOP), exif.dpi, dpi_is_binding=True
    )
    return raster


@contextmanager
def _opened(file: File, index: int) -> Iterator[tuple[TiffPage, int, list[Notice]]]:
    """A page, the number of pages, and warnings about them. Thumbnails and masks are not pages."""
    first = Directory(file.data)
    children = [Directory(file.data, int(offset)) for offset in first.numbers(_SUB_DIRECTORIES)[:16]]
    if _DNG_VERSION in first or any(tags.number(_PHOTOMETRIC) in _SENSOR_DATA for tags in [first, *children]):
        raise camera_raw()
    with tifffile.TiffFile(file.path, **_PLAIN) as tiff:  # type: ignore[arg-type]
        images = [image.aspage() for image in itertools.islice(tiff.pages, _MAX_PAGES)]
        pages = [image for image in images if not (image.is_reduced or image.is_mask)]
        if not pages and children:
            # The layout of raw formats: a preview in front, and the real picture out of the way.
            raise camera_raw()
        pages = pages or images[:1]
        notices = []
        if Directory(file.data, images[-1].offset).has_next():
            detail = "The file points to a further page that cannot be read; it may be cut off."
            notices.append(Notice(code="pages_ignored", detail=detail))
        if any(image.is_mask for image in images):
            notices.append(samples.ignored_channels(1))
        check_page(index, len(pages))
        yield pages[index], len(pages), notices


def _check_kind(page: TiffPage, tags: Directory) -> None:
    if _PHOTOMETRIC not in tags:
        raise ValueError("it does not say what its samples mean")
    if page.photometric not in _MODELS:
        raise unsupported(f"a TIFF of {getattr(page.photometric, 'name', 'unknown')} samples")
    if page.compression not in _COMPRESSIONS:
        raise unsupported(f"a TIFF with {getattr(page.compression, 'name', 'unknown')} compression")
    if page.compression in _FAX and page.bitspersample != 1:
        raise ValueError("it claims fax compression for more than one bit")
    if page.imagedepth > 1 or page.samplesperpixel > _MAX_CHANNELS:
        raise unsupported("a TIFF that holds a volume or a stack of channels")
    if page.sampleformat not in (SAMPLEFORMAT.UINT, SAMPLEFORMAT.IEEEFP, SAMPLEFORMAT.VOID) and (
        _MODELS[page.photometric] != "lab" or page.sampleformat != SAMPLEFORMAT.INT
    ):
        raise unsupported("a TIFF of signed or complex numbers, which have no agreed black and white")
    if not isinstance(page.bitspersample, int) or page.dtype is None:
        raise unsupported("a TIFF whose channels have unusual or unequal depths")
    if _MODELS[page.photometric] == "lab" and page.bitspersample not in (8, 16) and page.dtype.kind != "f":
        raise unsupported(f"a Lab TIFF of {page.bitspersample} bits")
    if page.photometric == PHOTOMETRIC.YCBCR and (page.samplesperpixel, page.bitspersample) != (3, 8):
        raise unsupported("a YCbCr TIFF with other than three channels of 8 bits")
    planar_ycbcr = page.photometric == PHOTOMETRIC.YCBCR and page.planarconfig == PLANARCONFIG.SEPARATE
    if planar_ycbcr and (page.subsampling or (2, 2)) != (1, 1):
        raise unsupported("a TIFF of subsampled YCbCr in separate planes", "Save it as an RGB TIFF.")
    inks = page.samplesperpixel - len(page.extrasamples)
    if page.photometric == PHOTOMETRIC.SEPARATED and (tags.number(INK_SET, 1) != 1 or inks < 4):
        raise unsupported("a TIFF separated for inks other than CMYK", "Convert it to CMYK or RGB.")


def _check_whole(page: TiffPage, tags: Directory, size: int) -> None:
    if not all(isinstance(side, int) and side > 0 for side in page.chunks):
        raise ValueError("its strips or tiles have no size")
    pieces = list(zip(page.dataoffsets, page.databytecounts, strict=True))
    if not tags.is_whole() or any(start + length > size for start, length in pieces):
        raise ValueError("it ends too early")
    # tifffile would fill these with black.
    if len(pieces) < math.prod(page.chunked) or not all(start and length for start, length in pieces):
        raise ValueError("some of its strips or tiles are missing")
    if page.tilewidth * page.tilelength > max(4 * page.imagewidth * page.imagelength, 1 << 24):
        raise ValueError("its tiles are far larger than the picture")


def _is_plain_jpeg(page: TiffPage) -> bool:
    """Whether the JPEG data holds Lab or separate planes, which tifffile would take for YCbCr."""
    planar = page.planarconfig == PLANARCONFIG.SEPARATE and page.photometric != PHOTOMETRIC.YCBCR
    return page.compression == COMPRESSION.JPEG and (planar or _MODELS[page.photometric] == "lab")


def _jpeg_pieces(file: File, page: TiffPage) -> Iterator[list[Segment]]:
    """Each strip's or tile's JPEG segments, after the tables that they share."""
    tables = list(segments(page.jpegtables or b""))[:-1]
    for start, length in zip(page.dataoffsets, page.databytecounts, strict=True):
        parts = [*tables, *segments(file.data[start : start + length])]
        frame = frame_of(parts)
        if frame.width * frame.height > 4 * math.prod(page.chunks) + 1024:
            raise ValueError("a compressed piece is larger than its place")
        yield parts


def _stored(file: File, page: TiffPage, notices: list[Notice]) -> Array:
    """Decode the samples as they are stored, as (rows, columns, channels)."""
    if not _is_plain_jpeg(page):
        stored = page.asarray(squeeze=False, maxworkers=thread_count(), buffersize=1 << 24)
        return np.moveaxis(stored[:, 0, ..., 0], 0, -1) if len(stored) > 1 else stored[0, 0]
    stored = np.empty((page.imagelength, page.imagewidth, page.samplesperpixel), page.dtype)
    height, width = page.tilelength or page.rowsperstrip, page.tilewidth or page.imagewidth
    depth = 1 if page.planarconfig == PLANARCONFIG.SEPARATE else page.samplesperpixel
    corners = itertools.product(
        range(0, page.samplesperpixel, depth),
        range(0, page.imagelength, height),
        range(0, page.imagewidth, width),
    )
    for (channel, top, left), parts in zip(corners, _jpeg_pieces(file, page), strict=False):
        plain = [_NO_TRANSFORM, *(part for part in parts if part.marker not in (APP0, APP14))]
        place = stored[top : top + height, left : left + width, channel : channel + depth]
        piece = samples.with_channels(decode_stream(plain, notices))[: place.shape[0], : place.shape[1]]
        if piece.shape != place.shape or piece.itemsize != place.itemsize:
            raise ValueError("a compressed piece does not fill its place")
        place[:] = piece
    return stored


def _from_old_jpeg(file: File, page: TiffPage, tags: Directory, notices: list[Notice]) -> Raster:
    """Writers never agreed on this withdrawn form of JPEG, so it is left to libtiff's experience."""
    unreadable = unsupported("a TIFF with a rare form of old-style JPEG", "Save it again with LZW.")
    grey = page.photometric == PHOTOMETRIC.MINISBLACK and page.samplesperpixel == 1
    if not (grey or page.photometric in (PHOTOMETRIC.YCBCR, PHOTOMETRIC.RGB)):
        raise unreadable
    try:
        pixels = _from_ycbcr(file, page, tags)
    except imagecodecs.TiffError as error:
        raise unreadable from error
    detail = (
        "This TIFF has old-style JPEG compression, which cannot be checked for damage. Look at the proof."
    )
    notices.append(Notice(code="jpeg_irregular", detail=detail))
    return samples.grey_or_rgb(pixels[..., 0] if grey else pixels, 8)


def _from_ycbcr(file: File, page: TiffPage, tags: Directory) -> Array:
    """Decode with libtiff, which undoes subsampling and video ranges. It flips, but never transposes."""
    if page.compression not in (COMPRESSION.JPEG, COMPRESSION.OJPEG):
        _check_ycbcr(file, page)
    pixels = imagecodecs.tiff_decode(file.data, page.index, asrgb=True)[..., :3]
    return samples.upright(pixels, (int(tags.number(ORIENTATION, 1)) - 1) % 4 + 1)


def _check_ycbcr(file: File, page: TiffPage) -> None:
    """Check that each strip or tile decompresses fully, since libtiff fills in one that does not."""
    across, down = page.subsampling or (2, 2)
    block = across * down + 2 if page.planarconfig == PLANARCONFIG.CONTIG else across * down
    width, height = page.tilewidth or page.imagewidth, page.tilelength or page.rowsperstrip
    unpack = tifffile.TIFF.DECOMPRESSORS[page.compression]
    tops = itertools.cycle([0] if page.is_tiled else range(0, page.imagelength, height))
    for start, length, top in zip(page.dataoffsets, page.databytecounts, tops, strict=False):
        blocks = -(-width // across)
        needed = blocks * -(-min(height, page.imagelength - top) // down) * block
        if len(unpack(file.data[start : start + length], out=blocks * -(-height // down) * block)) < needed:
            raise ValueError("a strip or tile stops short")


def _raster(stored: Array, page: TiffPage, tags: Directory, notices: list[Notice]) -> Raster:
    model = _MODELS[page.photometric]
    channels = 1 if page.photometric == PHOTOMETRIC.PALETTE else samples.CHANNEL_COUNTS[model]
    if model == "lab" and stored.shape[2] - len(page.extrasamples) == 1:
        raise unsupported("a Lab TIFF with lightness alone")
    if stored.shape[2] < channels:
        raise ValueError("it has too few channels")
    colours = _colours(stored[..., :channels], page, tags, notices)
    raster = Raster(colours, model, page.bitspersample, floating=stored.dtype.kind == "f")

    kinds = dict(zip(range(channels, stored.shape[2]), page.extrasamples, strict=False))
    alphas = [at for at, kind in kinds.items() if kind in (EXTRASAMPLE.ASSOCALPHA, EXTRASAMPLE.UNASSALPHA)]
    if ignored := stored.shape[2] - channels - bool(alphas):
        notices.append(samples.ignored_channels(ignored))
    top = samples.full_scale(colours)
    if alphas:
        alpha = _in_range(stored[..., alphas[0]], page, notices)
        if alpha.dtype != colours.dtype:
            alpha = alpha.astype(np.uint16) * 257
        # Premultiplying scales toward a stored zero, which for these two is not a zero of the raster.
        zeros: dict[int, list[int]] = {
            PHOTOMETRIC.MINISWHITE: [top],
            PHOTOMETRIC.CIELAB: [0, *samples.paper("lab", top)[1:]],
        }
        matte = zeros.get(page.photometric, [0] * colours.shape[2])
        premultiplied = kinds[alphas[0]] == EXTRASAMPLE.ASSOCALPHA
        raster.transparency = samples.transparency_of(alpha, matte if premultiplied else None)
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        np.invert(colours, out=colours)
    return raster


def _colours(stored: Array, page: TiffPage, tags: Directory, notices: list[Notice]) -> Array:
    if page.photometric == PHOTOMETRIC.PALETTE:
        palette = np.array(page.colormap, np.uint16).reshape(3, -1).T.copy()
        # Some writers put 8-bit values in the 16-bit table, or only its upper byte.
        if palette.max() < 256:
            palette *= 257
        elif not (palette & 255).any():
            palette += palette >> 8
        return palette[stored[..., 0].view(np.uint8) if stored.dtype == bool else stored[..., 0]]
    if _MODELS[page.photometric] == "lab":
        return _lab(stored, page, notices)
    if page.photometric == PHOTOMETRIC.SEPARATED and _DOT_RANGE in tags and stored.dtype.kind == "u":
        dots = tags.numbers(_DOT_RANGE)
        if dots != dots[:2] * (len(dots) // 2) or dots[0] >= dots[1]:
            raise unsupported("a CMYK TIFF with a different or reversed dot range for its inks")
        # Writers leave the 8-bit range in 16-bit files.
        if dots[:2] != (0, 255):
            return samples.stretched(stored, int(dots[1]), int(dots[0]))
    if page.photometric == PHOTOMETRIC.SEPARATED and stored.dtype.kind == "f" and 2 < stored.max() <= 110:
        detail = (
            f"The floating-point inks reach {stored.max():.4g}, so they were read as percent. If 1 is full "
            "ink, clip them to that and send the file again."
        )
        notices.append(Notice(code="ink_percent_assumed", detail=detail))
        stored /= 100
    return _in_range(stored, page, notices)


def _in_range(stored: Array, page: TiffPage, notices: list[Notice]) -> Array:
    if stored.dtype.kind == "f":
        return samples.from_floats(stored, notices)
    return samples.stretched(stored.view(f"u{stored.itemsize}"), 2**page.bitspersample - 1)


def _lab(stored: Array, page: TiffPage, notices: list[Notice]) -> Array:
    if stored.dtype.kind == "f":
        with np.errstate(invalid="ignore"):
            stored += np.array([0, 128, 128], stored.dtype)
            stored /= np.array([100, 65535 / 256, 65535 / 256], stored.dtype)
        return samples.from_floats(stored, notices)
    stored = stored.view(f"u{stored.itemsize}")
    middle = 1 << page.bitspersample - 1
    signed = page.photometric == PHOTOMETRIC.CIELAB
    # LittleCMS's tificc labels signed values as offset ones, which would put every grey at ±128.
    reach = np.abs(stored[::8, ::8, 1:] / middle - 1)
    if not signed and reach.mean() > 0.6 and (reach > 0.95).mean() > 0.02:
        signed = True
        detail = "This TIFF is labelled ICCLab, but its values make sense only as CIELab, and were read so."
        notices.append(Notice(code="lab_encoding_assumed", detail=detail))
    if signed:
        stored[..., 1:] ^= middle
    if page.photometric == PHOTOMETRIC.ICCLAB and stored.itemsize == 2:
        samples.stretched(stored[..., 0], 0xFF00)
    return stored
