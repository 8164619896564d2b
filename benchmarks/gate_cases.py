"""Good reproductions and spoilt ones, for `benchmarks.gate`. A good one's name starts with "Good"."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from PIL import Image
from scipy import ndimage

import gamutfusion as gf
from gamutfusion.compute.arrays import Array, Lab
from gamutfusion.files.picture import Separation

Place = tuple[slice, slice]
WHITE = (100, 0, 0)
BAYER = (np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) - 7.5) / 16


class Case(NamedTuple):
    name: str
    test: Lab | gf.Picture
    # Where the fault is, if it is a local one.
    place: Place | None = None
    # The original, if it is not the picture that the cases were made from.
    reference: Lab | None = None
    options: dict[str, Any] | None = None


def lab_of(pixels: Array) -> Lab:
    return gf.Picture.from_srgb(rounded(pixels)).lab


def rounded(pixels: Array, step: float = 1) -> Array:
    return (np.round(pixels / step) * step).round().clip(0, 255).astype(np.uint8)


def as_jpeg(pixels: Array, quality: int) -> Array:
    file = io.BytesIO()
    Image.fromarray(rounded(pixels)).save(file, "JPEG", quality=quality)
    return np.asarray(Image.open(file))


def local_faults(good: Lab, random: np.random.Generator) -> Iterator[Case]:
    """Spoil a reproduction at random places. A white hole is put where there is ink to lose."""

    def spoilt(name: str, place: Place, colours: Array | tuple[int, int, int]) -> Case:
        test = good.copy()
        test[place] = colours
        return Case(name, test, place)

    def somewhere(fraction: float) -> Place:
        height, width = (round(side * fraction**0.5) for side in good.shape[:2])
        y, x = random.integers(np.subtract(good.shape[:2], (height, width)))
        return np.s_[y : y + height, x : x + width]

    inked = np.argwhere(ndimage.uniform_filter(good[..., 0], 16)[8:-8, 8:-8] < 70)
    if len(inked):
        y, x = random.choice(inked)
        yield spoilt("White hole, 16×16", np.s_[y : y + 16, x : x + 16], WHITE)
    x = random.integers(good.shape[1])
    yield spoilt("White streak, 1 pixel wide", np.s_[:, x : x + 1], WHITE)
    yield spoilt("White hole, 5% of the area", somewhere(0.05), WHITE)
    yield spoilt("Black patch, 25%", somewhere(0.25), (0, 0, 0))
    for size in (30, 8):
        place, direction = somewhere(0.15), random.normal(size=3)
        stain = size * direction / np.linalg.norm(direction)
        yield spoilt(f"Stain of {size} ΔE, 15%", place, good[place] + stain)
    place = somewhere(0.15)
    yield spoilt("Smudge, σ 3 pixels, 15%", place, ndimage.gaussian_filter(good[place], (3, 3, 0)))


def overall_faults(good: Lab, random: np.random.Generator, cast: float) -> Iterator[Case]:
    angle = random.uniform(0, 2 * np.pi)
    yield Case(f"Cast of {cast} ΔE", good + np.float32([0, cast * np.cos(angle), cast * np.sin(angle)]))
    yield Case("Blur, σ 1.5 pixels", ndimage.gaussian_filter(good, (1.5, 1.5, 0)))


def copies(pixels: Array, random: np.random.Generator) -> Iterator[Case]:
    yield Case("Good: JPEG 90", good := lab_of(as_jpeg(pixels, 90)))
    yield Case("Good: JPEG 75", lab_of(as_jpeg(pixels, 75)))
    yield Case("Good: moved by 3 and 1 pixels", np.roll(good, (1, 3), (0, 1)), options={"align": True})
    yield Case("Good: noise, σ 2 levels", lab_of(pixels + random.normal(0, 2, pixels.shape)))
    yield from local_faults(good, random)
    yield from overall_faults(good, random, cast=3)
    yield Case("Darker by 3 L*", good - np.float32([3, 0, 0]))
    yield Case("JPEG 10", lab_of(as_jpeg(pixels, 10)))
    for step in (8, 16):
        yield Case(f"Bands: posterised to {256 // step} levels", lab_of(rounded(pixels, step)))


def conversions(picture: gf.Picture, press: gf.Press, random: np.random.Generator) -> Iterator[Case]:
    device = gf.fuse(picture, press).device
    yield Case("Good: `standard`", good := press.printed(device))
    yield Case("Good: `standard`, with `defect_delta_e` 12", good, options={"defect_delta_e": 12})
    for algorithm in ("icc_relative_bpc", "icc_perceptual"):
        plain = gf.map_gamut(picture, press, gf.MappingOptions(algorithm=algorithm))
        yield Case(f"Good: `{algorithm}`", press.printed(plain.device))
    yield from local_faults(good, random)
    yield from overall_faults(good, random, cast=8)
    yield Case("Bands: plates of 16 levels", press.printed(rounded(device, 17)))
    for plate, name in enumerate(["cyan", "magenta", "yellow", "black"] if press.cmyk_profile else []):
        spoilt = device * np.uint8(np.arange(4) != plate)
        test = gf.Picture(press.printed(spoilt), separation=Separation(spoilt, press.profile))
        yield Case(f"No {name} plate", test)


def gradient(random: np.random.Generator) -> Array:
    """A grey or coloured ramp at any angle, a radial one, or a vignette, in sRGB levels without rounding."""
    height, width = (round(2 ** random.uniform(8, 10.5)) for _ in range(2))
    y, x = np.mgrid[:height, :width]
    angle, centre = random.uniform(0, 2 * np.pi), random.uniform(0.2, 0.8, 2) * (height, width)
    radius = np.hypot(y - centre[0], x - centre[1])
    along = [x * np.cos(angle) + y * np.sin(angle), radius, radius**2][random.integers(3)]
    start, end = np.zeros((2, 3))
    while np.abs(end - start).max() < 60:
        start, end = random.uniform(0, 255, (2, random.choice([1, 3]))) * np.ones(3)
    return start + (end - start) * ((along - along.min()) / np.ptp(along))[..., None]


def gradients(smooth: Array, random: np.random.Generator, presses: list[gf.Press]) -> Iterator[Case]:
    def noise(deviation: float) -> Array:
        return random.normal(0, deviation, smooth.shape)

    def printed(pixels: Array, press: gf.Press, algorithm: str) -> Lab:
        options = gf.MappingOptions(algorithm=algorithm)
        return press.printed(gf.map_gamut(gf.Picture(lab_of(pixels)), press, options).device)

    banded = rounded(smooth, 8)
    yield Case("Good: noise, σ 2 levels", lab_of(smooth + noise(2)))
    yield Case("Good: 32 levels, dithered", lab_of(rounded(smooth + random.uniform(-4, 4, smooth.shape), 8)))
    pattern = BAYER[np.ix_(*(np.arange(size) % 4 for size in smooth.shape[:2]))][..., None]
    yield Case("Good: 32 levels, ordered dither", lab_of(rounded(smooth + 8 * pattern, 8)))
    for quality in (90, 75):
        yield Case(f"Good: JPEG {quality}", lab_of(as_jpeg(smooth, quality)))
    yield Case("Good: the original's own bands, JPEG 90", lab_of(as_jpeg(banded, 90)), None, lab_of(banded))
    for press in presses:
        yield Case("Good: `standard`", press.printed(gf.fuse(gf.Picture(lab_of(smooth)), press).device))
        yield Case("Good: `icc_relative_bpc`", printed(smooth, press, "icc_relative_bpc"))
        yield Case("Bands: 32 levels, then printed", printed(banded, press, "icc_relative_bpc"))
    yield from local_faults(lab_of(smooth), random)
    for step in (3, 4, 8, 16):
        yield Case(f"Bands: {256 // step} levels", lab_of(rounded(smooth, step)))
    height, width = smooth.shape[:2]
    place, partly = np.s_[height // 4 : height // 2, width // 4 :], rounded(smooth)
    partly[place] = banded[place]
    yield Case("Bands: 32 levels, in a part", lab_of(partly), place)
    yield Case("Bands: 32 levels, then JPEG 90", lab_of(as_jpeg(banded, 90)))
    yield Case("Bands: 32 levels, then noise", lab_of(banded + noise(2)))
    yield Case("Bands: 32 levels, then blur", lab_of(ndimage.gaussian_filter(banded * 1.0, (1, 1, 0))))
    grainy = smooth + noise(1.5)
    yield Case("Bands: 16 levels of a grainy original", lab_of(rounded(grainy, 16)), None, lab_of(grainy))
