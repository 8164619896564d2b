import io
import struct
import subprocess
import sys

import numpy as np
import pytest
import tifffile
from PIL import Image

from gamutfusion.errors import InputError
from gamutfusion.files.header import read_header
from tests.files import variants
from tests.files.making import SRGB, codes, jpeg, noise, pillow, png, psd, resource, scene, segment, tiff


def raw_behind_a_preview(photometric):
    stream = io.BytesIO()
    with tifffile.TiffWriter(stream) as writer:
        writer.write(scene(), subfiletype=1, subifds=1)
        writer.write(noise((8, 8), "u2"), photometric=photometric)
    return stream.getvalue()


NOT_PICTURES = [
    (b"%PDF-1.7\n%\xe2\xe3", "PDF"),
    (b"%!PS-Adobe-3.0 EPSF-3.0", "EPS"),
    (b'<?xml version="1.0"?>\n<!-- logo -->\n<svg/>', "SVG"),
    (b"<svg></svg>", "SVG"),
    (b"<!DOCTYPE html><body><svg/>", "web page"),
    (b"hello\n", "text"),
    (b"PK\3\4" + bytes(30), "archive"),
    (b"\0\0\0\x14ftypisom\0\0\0\0mp41", "video"),
    (b"\xff\x0a\0\0", "JPEG XL"),
    (SRGB, "ICC profile"),
    (bytes(range(256)), "not a picture"),
    (b"II*\0\x10\0\0\0CR\2\0" + bytes(40), "camera raw"),
    (b"\0\0\0\x18ftypcrx \0\0\0\1crx isom", "camera raw"),
    (b"FUJIFILMCCD-RAW ", "camera raw"),
    (tiff(scene(), extratags=[(50706, "B", 4, (1, 4, 0, 0))]), "camera raw"),
    (raw_behind_a_preview("cfa"), "camera raw"),
    (raw_behind_a_preview("minisblack"), "camera raw"),
    (tiff(scene().astype("i2")), "signed"),
    (tiff(noise((4, 4, 4)), "separated", extratags=[(332, "H", 1, 2)]), "inks other than CMYK"),
    (psd(scene()[..., :1], 8), "duotone"),
    (psd(scene(), 3, layers=1, resources=resource(1057, b"\0\0\0\1\0")), "Maximize Compatibility"),
]


@pytest.mark.parametrize(("data", "words"), NOT_PICTURES, ids=[words for _, words in NOT_PICTURES])
def test_the_header_says_what_the_file_is(saved, data, words):
    with pytest.raises(InputError, match=words) as caught:
        read_header(saved(data))
    assert caught.value.code == "image_unsupported"


def test_empty_file(refused):
    refused(b"", "image_empty")


def test_heic_without_its_extra(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    refused(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "image_unsupported", "gamutfusion[heic]")


ALL = (
    variants.EXACT
    | variants.LOSSY
    | {"gif": lambda: pillow(scene(), "GIF"), "webp": lambda: pillow(scene(), "WEBP")}
)


@pytest.mark.parametrize("name", ALL)
def test_cut_off_files(refused, name):
    data = ALL[name]()
    for length in (40, len(data) // 4, len(data) // 2, len(data) * 9 // 10, len(data) - 20):
        refused(data[:length], "image_damaged", "cut off")


@pytest.mark.parametrize("name", ALL)
def test_the_pixel_limit_is_exact(saved, name):
    path = saved(ALL[name]())
    assert read_header(path, max_pixels=40 * 56).width == 56
    with pytest.raises(InputError, match="56 × 40") as caught:
        read_header(path, max_pixels=40 * 56 - 1)
    assert caught.value.code == "image_too_large"


def test_size_comes_from_the_header_alone(saved, refused):
    data = bytearray(jpeg(scene()))
    at = data.index(b"\xff\xc0") + 5
    data[at : at + 4] = struct.pack(">HH", 12_000, 15_000)
    assert read_header(saved(data)).width == 15_000
    data[at : at + 4] = struct.pack(">HH", 60_000, 60_000)
    refused(data, "image_too_large")


def test_the_header_needs_no_compiler():
    modules = ", ".join(f"gamutfusion.files.{name}" for name in ("header", "options", "picture"))
    subprocess.run(
        [sys.executable, "-c", f"import sys, {modules}; assert 'numba' not in sys.modules"], check=True
    )


PHOTO = scene(96, 128) // 2 + noise((96, 128, 3)) // 8


@pytest.mark.parametrize("options", [{}, {"progressive": True}, {"restart_marker_rows": 1}], ids=str)
def test_jpeg_with_a_hole(refused, options):
    data = jpeg(PHOTO, quality=90, **options)
    middle = len(data) // 2
    refused(data[:middle] + data[middle + 600 :], "image_damaged")
    refused(data[:middle] + bytes(600) + data[middle + 600 :], "image_damaged")
    refused(data[:middle] + b"\xff\xd9", "image_damaged")
    # A download that reserved its space and then stopped.
    refused(data[:middle].ljust(4 * len(data), b"\0"), "image_damaged")


def test_progressive_jpeg_cut_between_scans(refused):
    data = jpeg(PHOTO, progressive=True)
    refused(data[: data.rindex(b"\xff\xda")], "image_damaged", "scans are missing")


def test_harmless_jpeg_quirks(read):
    data = jpeg(PHOTO, quality=90)
    tables, scan = data.index(b"\xff\xdb"), data.index(b"\xff\xda")
    quirks = [
        data[:-2],
        data + b"a video that the phone appended \xff\xd8\xff\xda",
        data[:-2] + bytes(300) + data[-2:],
        data[:tables] + b"junk\xff\xff" + data[tables:],
        data[: scan + 11] + bytes(3) + data[scan + 14 :],
        data.replace(b"JFIF\0\1\1", b"JFIF\0\2\1"),
        data[:2] + segment(0xE5, b"\xff\xd8\xff\xd9") + data[2:],
    ]
    clean = read(data).lab
    for quirk in quirks:
        picture = read(quirk)
        assert np.array_equal(picture.lab, clean) and set(codes(picture)) <= {"jpeg_irregular"}
    stray = read(data[:-2] + b"twelve bytes" + data[-2:])
    assert np.array_equal(stray.lab, clean) and codes(stray) == ["jpeg_stray_bytes"]


@pytest.mark.parametrize(
    "data",
    [png(PHOTO), tiff(PHOTO, compression="zlib"), tiff(PHOTO, compression="jpeg")],
    ids=["png", "zip", "jpeg"],
)
def test_corrupt_compressed_data(refused, data):
    middle = len(data) // 2
    refused(data[:middle] + bytes(400) + data[middle + 400 :], "image_damaged")


def test_png_with_a_corrupt_colour_chunk(refused):
    refused(
        png(scene(), cICP=bytes([12, 13, 0, 1])).replace(b"cICP\x0c", b"cICP\1"), "image_damaged", "checksum"
    )


def test_tiff_with_parts_missing(read, refused):
    data = tiff(scene(), rowsperstrip=8, iccprofile=SRGB)
    with tifffile.TiffFile(io.BytesIO(data)) as file:
        tags, after = file.pages[0].tags, file.pages.next_page_offset

    def patched(at, value):
        return data[:at] + value + data[at + len(value) :]

    refused(patched(tags["StripByteCounts"].valueoffset, bytes(2)), "image_damaged", "missing")
    refused(patched(tags["InterColorProfile"].offset + 8, b"\0\0\0\1"), "image_damaged")
    assert codes(read(patched(after, b"\0\0\0\1"))) == ["pages_ignored"]


@pytest.mark.parametrize("compression", ["lzw", "zlib", "packbits"])
@pytest.mark.parametrize("photometric", ["rgb", "ycbcr"])
def test_tiff_with_a_strip_that_stops_short(refused, compression, photometric):
    stream = io.BytesIO(tiff(PHOTO, photometric, compression=compression, rowsperstrip=32))
    with tifffile.TiffFile(stream) as file:
        lengths = file.pages[0].tags["StripByteCounts"]
        lengths.overwrite([lengths.value[0], lengths.value[1] // 2, lengths.value[2]])
    refused(stream.getvalue(), "image_damaged")


def test_tiff_with_a_broken_palette(refused):
    stream = io.BytesIO(pillow(Image.fromarray(scene()).quantize(), "TIFF"))
    with tifffile.TiffFile(stream) as file:
        file.pages[0].tags["ColorMap"].overwrite(list(range(767)))
    refused(stream.getvalue(), "image_damaged")


def test_tiff_with_a_compression_that_cannot_hold_it(refused):
    stream = io.BytesIO(tiff(scene(), "ycbcr"))
    with tifffile.TiffFile(stream) as file:
        file.pages[0].tags["Compression"].overwrite(4)
    refused(stream.getvalue(), "image_damaged", "fax")
