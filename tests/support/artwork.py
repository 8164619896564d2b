"""Type as scanners, screens and lossy files deliver it."""

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import fuse
from tests.support.outside import FIXTURES

ARTWORK = FIXTURES / "unusual"


def converted(picture, profile="fogra39", **options):
    """A file of `ARTWORK` by its name, or anything that `fuse` takes."""
    return fuse(ARTWORK / picture if isinstance(picture, str) else picture, profile, FusionOptions(**options))


def codes(result):
    return [notice.code for notice in result.notices]


def coverage(size, subpixel=False):
    """How much of each pixel a line of type covers, for each of R, G and B."""
    line = Image.new("L", (72 * size, 6 * size))
    font = ImageFont.load_default(3 * size)
    ImageDraw.Draw(line).text((3 * size, size), "The quick fox jumps, in a lazy way.", 255, font)
    thirds = np.asarray(line).reshape(2 * size, 3, -1).mean(axis=1) / 255
    stripes = ndimage.uniform_filter1d(thirds, 3, axis=1).reshape(2 * size, -1, 3)
    return stripes if subpixel else stripes[..., [1, 1, 1]]


def saved(pixels, kind, quality):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind, quality=quality)
    return np.array(Image.open(file))


def lettering(size, ink=0, paper=255, subpixel=False, blur=0, noise=0, lossy=None):
    cover = ndimage.gaussian_filter(coverage(size, subpixel), (blur, blur, 0))
    grain = noise * np.random.default_rng(0).normal(size=cover.shape)
    pixels = np.rint(paper * (1 - cover) + ink * cover + grain).clip(0, 255).astype("u1")
    return saved(pixels, *lossy) if lossy else pixels
