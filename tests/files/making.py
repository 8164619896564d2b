"""Test files, and the colours to expect of them, made without the code under test."""

import io
import json
import struct
import subprocess
import zlib
from typing import NamedTuple

import imagecodecs
import numpy as np
import tifffile
from PIL import Image

from gamutfusion.files.options import SUFFIXES, WriteOptions
from gamutfusion.files.writer import write_print
from tests.support.outside import program

SRGB = bytes(imagecodecs.cms_profile("srgb"))
WHITE = (100, 0, 0)
D65 = (0.3127, 0.3290, 1)
ADOBE_PRIMARIES = (0.64, 0.33, 1, 0.21, 0.71, 1, 0.15, 0.06, 1)
P3_PRIMARIES = (0.68, 0.32, 1, 0.265, 0.69, 1, 0.15, 0.06, 1)
SRGB_PRIMARIES = (0.64, 0.33, 1, 0.30, 0.60, 1, 0.15, 0.06, 1)


def scene(height=40, width=56):
    """Smooth and colourful, and like no turn or mirror of itself."""
    y, x = np.mgrid[0 : 1 : height * 1j, 0 : 1 : width * 1j]
    return np.rint(
        255 * np.dstack([0.1 + 0.8 * x, 0.15 + 0.7 * y, 0.5 + 0.3 * np.sin(4 * x + 2 * y)])
    ).astype("u1")


def inks():
    return np.dstack([scene() // 2, scene()[::-1, :, 0] // 3])


def noise(shape, dtype="u1"):
    return np.random.default_rng(1).integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def true_lab(pixels, profile=SRGB):
    """By LittleCMS in float, with the relative intent."""
    space = profile[16:20].decode().strip().lower()
    values = pixels / (np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else 1)
    values = np.ascontiguousarray(values * (100 if space == "cmyk" else 1), "f4")
    lab = imagecodecs.cms_profile("lab4")
    return imagecodecs.cms_transform(
        values, profile, lab, colorspace=space, outcolorspace="lab", outdtype="f4", intent=1
    )


def distance(picture, lab):
    assert np.broadcast_shapes(picture.lab.shape, np.shape(lab)) == picture.lab.shape
    return np.linalg.norm(picture.lab - lab, axis=-1)


def codes(result):
    return [notice.code for notice in result.notices]


def pillow(pixels, kind, mode=None, **options):
    image = pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)
    if mode:
        image = Image.frombytes(mode, image.size, image.tobytes())
    stream = io.BytesIO()
    image.save(stream, kind, **options)
    return stream.getvalue()


def jpeg(pixels, **options):
    mode = "CMYK" if pixels.shape[2:] == (4,) else None
    return pillow(pixels, "JPEG", mode, **{"quality": 100, "subsampling": 0} | options)


def tiff(pixels, photometric="rgb", **options):
    stream = io.BytesIO()
    tifffile.imwrite(stream, pixels, photometric=photometric, metadata=None, **options)
    return stream.getvalue()


def old_style_tiff(stream):
    """A whole JPEG file in a TIFF with compression 6, as office scanners wrote it."""
    with Image.open(io.BytesIO(stream)) as image:
        (width, height), channels = image.size, len(image.getbands())
    start, scan = 8 + 2 + 12 * 12 + 4, stream.index(b"\xff\xda") + 8 + 2 * channels
    tags = {256: width, 257: height, 258: 8, 259: 6, 262: 6 if channels == 3 else 1, 273: start + scan}
    tags |= {277: channels, 278: height, 279: len(stream) - scan, 512: 1, 513: start, 514: scan}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    return b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(4) + stream


def png(pixels, **chunks):
    plain = imagecodecs.png_encode(np.ascontiguousarray(pixels))
    extra = b"".join(
        len(body).to_bytes(4) + name.encode() + body + zlib.crc32(name.encode() + body).to_bytes(4)
        for name, body in chunks.items()
    )
    return plain[:33] + extra + plain[33:]


def exif(**tags):
    block = Image.Exif()
    names = {"orientation": 274, "artist": 315, "copyright": 33432, "x_dpi": 282, "y_dpi": 283}
    block.update({names[name]: value for name, value in tags.items()})
    return block.tobytes()


def segment(marker, content):
    return bytes([0xFF, marker]) + (len(content) + 2).to_bytes(2) + content


def resource(number, content, name=b""):
    name = bytes([len(name)]) + name + bytes(1 - len(name) % 2)
    return b"8BIM" + number.to_bytes(2) + name + len(content).to_bytes(4) + content + bytes(len(content) % 2)


def clipping_path(corners):
    """A closed polygon through (across, down) shares of the picture, named as the clipping path."""
    knots = [struct.pack(">H6i", 2, *[round(y * 2**24), round(x * 2**24)] * 3) for x, y in corners]
    path = struct.pack(">H24x", 6) + struct.pack(">HH22x", 0, len(corners)) + b"".join(knots)
    return resource(2000, path, b"Outline") + resource(2999, b"\x07Outline\0\0\0\0\0\1")


def psd(pixels, mode, *, resources=b"", layers=0, palette=b"", packed=False, large=False, depth=None):
    height, width, channels = pixels.shape
    depth, wide = depth or 8 * pixels.itemsize, 8 if large else 4
    planes = np.moveaxis(pixels, -1, 0).astype(pixels.dtype.newbyteorder(">"), order="C")
    rows = [row.tobytes() for plane in planes for row in (np.packbits(plane, 1) if depth == 1 else plane)]
    if packed:
        rows = [imagecodecs.packbits_encode(row) for row in rows]
        rows = [len(row).to_bytes(wide // 2) for row in rows] + rows
    layer_info = (2).to_bytes(wide) + layers.to_bytes(2, signed=True) if layers else b""
    if layers and depth > 8:
        layer_info = bytes(wide + 4) + b"8BIMLr16" + layer_info
    return b"".join(
        [
            struct.pack(">4sH6xHIIHH", b"8BPS", 1 + large, channels, height, width, depth, mode),
            len(palette).to_bytes(4) + palette + len(resources).to_bytes(4) + resources,
            len(layer_info).to_bytes(wide) + layer_info + packed.to_bytes(2),
            *rows,
        ]
    )


def matrix_profile(primaries, gamma):
    return bytes(imagecodecs.cms_profile("rgb", whitepoint=D65, primaries=primaries, gamma=gamma))


def profile_of(space, connection, **tags):
    d50 = struct.pack(">3i", 63190, 65536, 54061)
    tags["wtpt"] = b"XYZ " + bytes(4) + d50
    at, table, body = 132 + 12 * len(tags), b"", b""
    for name, content in tags.items():
        table += struct.pack(">4sII", name.encode(), at + len(body), len(content))
        body += content + bytes(-len(content) % 4)
    header = (at + len(body)).to_bytes(4) + bytes(4) + b"\2\x40\0\0mntr" + space + connection
    return (
        (header + bytes(12) + b"acsp" + bytes(28) + d50).ljust(128, b"\0")
        + len(tags).to_bytes(4)
        + table
        + body
    )


def dot_gain_profile():
    """Grey, where a 50% dot covers 70% of the paper."""
    dot = np.linspace(1, 0, 256)
    curve = np.rint(65535 * (1 - dot - 0.8 * dot * (1 - dot))).astype(">u2")
    name = b"desc" + bytes(4) + (9).to_bytes(4) + b"Dot gain\0" + bytes(78)
    return profile_of(
        b"GRAY", b"XYZ ", kTRC=b"curv" + bytes(4) + (256).to_bytes(4) + curve.tobytes(), desc=name
    )


def linear_table_profile(white=1.0):
    """Linear RGB as a table, like a camera's or a scanner's profile, whose white may fall short."""
    columns = np.array([[0.4360, 0.2225, 0.0139], [0.3851, 0.7169, 0.0971], [0.1431, 0.0606, 0.7139]])
    corners = np.rint(np.array(list(np.ndindex(2, 2, 2))) @ columns * white * 32768).astype(">u2")
    straight = b"\0\0\xff\xff" * 3
    head = b"mft2" + bytes(4) + b"\3\3\2\0" + (65536 * np.eye(3)).astype(">i4").tobytes() + b"\0\2\0\2"
    return profile_of(b"RGB ", b"XYZ ", A2B0=head + straight + corners.tobytes() + straight)


def run(name, *arguments):
    return subprocess.run([program(name), *map(str, arguments)], capture_output=True, check=True)


def exiftool(*paths):
    return json.loads(run("exiftool", "-json", "-G1", "-n", *paths).stdout)


class PrintFiles(NamedTuple):
    paths: list
    notices: list


def write_prints(folder, device, profile, metadata, options=None, **arguments):
    """print.tif, and the further format that the options name."""
    options = options or WriteOptions()
    paths = [folder / f"print{SUFFIXES[name]}" for name in dict.fromkeys(["tiff", options.output_format])]
    written = [write_print(path, device, profile, metadata, options, **arguments) for path in paths]
    return PrintFiles(paths, [notice for notices in written for notice in notices])
