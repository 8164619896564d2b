"""Make a PDF of a picture, so that it is an order like any other."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion.compute.arrays import Device
from gamutfusion.compute.strips import joined_strips
from gamutfusion.errors import Notice
from gamutfusion.files.advice import open_warnings
from gamutfusion.files.formats.png_writer import deflated_rows
from gamutfusion.files.options import ReadOptions
from gamutfusion.files.picture import FilePath, Picture
from gamutfusion.files.previews import to_srgb_bytes
from gamutfusion.files.reader import read_picture
from gamutfusion.pdf.checks import is_picture
from gamutfusion.pdf.geometry import POINTS_PER_MM
from gamutfusion.pdf.options import DocumentOptions, PdfLimits
from gamutfusion.pdf.reading.document import Document, opened, set_unit
from gamutfusion.pdf.reading.objects import PdfObject, exact
from gamutfusion.pdf.reading.spaces import LAB

_USUAL_PPI = 300
# A picture has the proportions of a box if they differ by less than this fraction.
_SAME_SHAPE = 0.003
# After these warnings the page may not show what the customer meant, so the order needs approval.
# A missing profile is not among them, since untagged colour is no fault in a PDF either.
_DOUBTS = {
    *("channels_ignored", "cmyk_polarity_assumed", "ink_percent_assumed", "lab_encoding_assumed"),
    *("pages_ignored", "pixels_not_square", "range_unused", "values_clipped"),
}


class Order(NamedTuple):
    """A customer's file, opened as a PDF."""

    document: Document
    is_picture: bool
    notices: list[Notice]


@contextmanager
def opened_order(
    path: FilePath, options: DocumentOptions, cmyk: bytes, limits: PdfLimits, max_pixels: int
) -> Iterator[Order]:
    if not is_picture(path):
        with opened(Path(path), limits, max_pixels, cmyk, options.source_profile) as document:
            yield Order(document, False, [])
        return
    with TemporaryDirectory(prefix=".gamutfusion-") as folder:
        notices = _write_page(Path(path), made := Path(folder, "picture.pdf"), options, cmyk, max_pixels)
        # A product's size leaves the file's own resolution nothing to decide.
        doubts = _DOUBTS if options.trim_size else _DOUBTS | {"resolution_conflict"}
        with opened(made, limits, max_pixels, cmyk, None) as document:
            for notice in (each for each in notices if each.code in doubts):
                document.findings.add("picture_in_doubt", notice.detail)
            yield Order(document, True, notices)


def _write_page(
    path: Path, made: Path, options: DocumentOptions, cmyk: bytes, max_pixels: int
) -> list[Notice]:
    reading = ReadOptions(source_profile=options.source_profile)
    picture = read_picture(path, reading, cmyk_profile=cmyk, max_pixels=max_pixels)
    with pikepdf.new() as pdf:
        samples, space = _samples(picture, pdf)
        (rows, columns, channels), bits = samples.shape, 8 * samples.itemsize
        image = pdf.make_stream(deflated_rows(samples), Subtype=Name.Image, Width=columns, Height=rows)
        image.ColorSpace, image.BitsPerComponent, image.Filter = space, bits, Name.FlateDecode
        image.DecodeParms = Dictionary(Predictor=15, Colors=channels, BitsPerComponent=bits, Columns=columns)
        size, page = _page_size(picture, options), pdf.add_blank_page()
        unit = set_unit(page.obj, size)
        width, height = (round(each / unit, 4) for each in size)
        page.MediaBox, page.Resources = (
            exact((0, 0, width, height)),
            Dictionary(XObject=Dictionary(Picture=image)),
        )
        page.Contents = pdf.make_stream(b"%.4f 0 0 %.4f 0 0 cm /Picture Do" % (width, height))
        pdf.save(made, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return open_warnings(picture.notices, options)


def _samples(picture: Picture, pdf: pikepdf.Pdf) -> tuple[Device, PdfObject]:
    """CMYK keeps its numbers and sRGB its bytes. CIELAB holds anything else without loss."""
    if picture.separation:
        return picture.separation.values, [Name.ICCBased, pdf.make_stream(picture.separation.profile, N=4)]
    colours, source = picture.colours, picture.source
    if source and source.bit_depth <= 8 and source.colour_name.startswith("sRGB"):
        return joined_strips(lambda rows: to_srgb_bytes(colours[rows]), colours.shape), Name.DeviceRGB
    lab = [Name.Lab, Dictionary(WhitePoint=[0.9642, 1, 0.8249], Range=exact(np.ravel(LAB.ranges[1:])))]
    return joined_strips(lambda rows: LAB.samples(colours[rows]), colours.shape), lab


def _page_size(picture: Picture, options: DocumentOptions) -> tuple[float, float]:
    """Its own size, unless its proportions say that it was made for the product, with the bleed."""
    (rows, columns), (across, down) = picture.colours.shape[:2], picture.metadata.dpi or (_USUAL_PPI,) * 2
    width, height = 72 * columns / across, 72 * rows / down
    if options.trim_size and options.bleed and getattr(options, "fit", None) != "none":
        trim = np.sort(options.trim_mm)[:: -1 if width > height else 1]
        with_bleed = trim + 2 * options.bleed
        to_trim, to_bleed = (abs(width / height * each[1] / each[0] - 1) for each in (trim, with_bleed))
        if to_bleed < min(_SAME_SHAPE, to_trim / 2):
            return POINTS_PER_MM * float(with_bleed[0]), POINTS_PER_MM * float(with_bleed[1])
    return width, height
