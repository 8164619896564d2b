"""One picture, saved in every way that should read the same."""

import io

import imagecodecs
import numpy as np
from PIL import Image

from tests.files.making import SRGB, jpeg, pillow, png, psd, resource, scene, tiff, true_lab
from tests.support.outside import lacking


def deep(bits=16):
    return np.rint(scene() * ((2**bits - 1) / 255)).astype("u4" if bits > 16 else "u2")


def opaque():
    return np.dstack([scene(), np.full(scene().shape[:2], 255, "u1")])


def lab_samples(top, step, offset, dtype):
    lab = true_lab(scene())
    return np.rint(lab * [top / 100, step, step] + [0, offset, offset]).astype(int).astype(dtype)


def heic_extra():
    try:
        import pillow_heif
    except ImportError:
        lacking("the heic extra")
    return pillow_heif


def heic(pixels, mode="RGB", **options):
    stream = io.BytesIO()
    image = heic_extra().from_bytes(mode, pixels.shape[1::-1], pixels.tobytes())
    image.save(stream, **{"quality": -1, "chroma": 444, "matrix_coefficients": 0} | options)
    return stream.getvalue()


def avif(pixels, **options):
    return imagecodecs.avif_encode(pixels, 100, speed=10, numthreads=1, **options)


def ycbcr():
    return np.asarray(Image.fromarray(scene()).convert("YCbCr"))


def planar_ycbcr_jpeg():
    planes = np.moveaxis(ycbcr(), -1, 0)
    strips = (imagecodecs.jpeg8_encode(plane.copy(), 100) for plane in planes)
    layout = {"shape": planes.shape, "dtype": "u1", "planarconfig": "separate", "rowsperstrip": 40}
    return tiff(strips, "ycbcr", compression="jpeg", subsampling=(1, 1), **layout)


EXACT = {
    "png": lambda: png(scene()),
    "png 16-bit": lambda: png(deep()),
    "png opaque alpha": lambda: png(opaque()),
    "png with profile": lambda: pillow(scene(), "PNG", icc_profile=SRGB),
    "tiff": lambda: tiff(scene()),
    "tiff 12-bit": lambda: tiff(deep(12), bitspersample=12),
    "tiff 16-bit big-endian": lambda: tiff(deep(), byteorder=">", compression="zlib", predictor=True),
    "tiff 32-bit": lambda: tiff(deep(32)),
    "tiff float": lambda: tiff((scene() / 255).astype("f4"), compression="zlib", predictor=True),
    "tiff half": lambda: tiff((scene() / 255).astype("f2")),
    "tiff double": lambda: tiff(scene() / 255, byteorder=">"),
    "tiff tiled": lambda: tiff(scene(), tile=(16, 32), compression="lzw"),
    "tiff planar": lambda: tiff(np.moveaxis(deep(), -1, 0), planarconfig="separate"),
    "tiff packbits": lambda: tiff(scene(), compression="packbits", rowsperstrip=7),
    "bigtiff": lambda: tiff(scene(), bigtiff=True, byteorder=">", iccprofile=SRGB),
    "tiff cielab 16-bit": lambda: tiff(lab_samples(65535, 256, 0, "u2"), "cielab"),
    "tiff icclab 16-bit": lambda: tiff(lab_samples(65280, 256, 32768, "u2"), "icclab"),
    "tiff lab float": lambda: tiff(true_lab(scene()), "cielab"),
    "webp lossless": lambda: pillow(scene(), "WEBP", lossless=True),
    "webp extended": lambda: pillow(scene(), "WEBP", lossless=True, icc_profile=SRGB),
    "bmp": lambda: pillow(scene(), "BMP"),
    "jpeg lossless": lambda: imagecodecs.jpeg8_encode(scene(), lossless=True, outcolorspace="RGB"),
    "psd": lambda: psd(scene(), 3, resources=resource(1039, SRGB)),
    "psd 16-bit packed": lambda: psd(deep(), 3, packed=True, layers=2),
    "psb": lambda: psd(scene(), 3, packed=True, large=True, layers=1),
    "psd lab": lambda: psd(lab_samples(65535, 256, 32768, "u2"), 9),
    "avif": lambda: avif(scene()),
    "avif 10-bit": lambda: avif(deep(10), bitspersample=10),
    "avif 12-bit": lambda: avif(deep(12), bitspersample=12),
}
LOSSY = {
    "jpeg": lambda: jpeg(scene()),
    "jpeg progressive": lambda: jpeg(scene(), progressive=True),
    "jpeg restarts": lambda: jpeg(scene(), restart_marker_rows=1),
    "jpeg rgb": lambda: jpeg(scene(), keep_rgb=True),
    "jpeg 12-bit": lambda: imagecodecs.jpeg8_encode(deep(12), 100, bitspersample=12, subsampling="444"),
    "tiff jpeg": lambda: tiff(
        scene(), compression="jpeg", compressionargs={"level": 100}, subsampling=(1, 1)
    ),
    "tiff jpeg by libtiff": lambda: pillow(scene(), "TIFF", compression="jpeg", quality=100),
    "tiff ycbcr": lambda: tiff(ycbcr(), "ycbcr", subsampling=(1, 1)),
    "tiff ycbcr planar jpeg": planar_ycbcr_jpeg,
    "tiff cielab": lambda: tiff(lab_samples(255, 1, 0, "u1"), "cielab"),
    "tiff icclab": lambda: tiff(lab_samples(255, 1, 128, "u1"), "icclab"),
    "heic": lambda: heic(scene()),
    "heic 10-bit": lambda: heic(deep(), "RGB;16"),
}
