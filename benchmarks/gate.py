"""Count what the recommended limits pass and catch, on good reproductions and on spoilt ones.

Usage: python -m benchmarks.gate FOLDER... --profiles PROFILE...
Each PROFILE is an ICC file or a built-in name. Without any, only copies are checked.
"""

import argparse
import io
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

import gamutfusion as gf
from gamutfusion.compute.arrays import Lab
from gamutfusion.files.picture import Separation
from gamutfusion.files.previews import to_srgb_bytes

Cases = Iterator[tuple[str, Lab | gf.Picture]]
WHITE = (100, 0, 0)


def painted(good: Lab, where: tuple[slice, slice], colour: tuple[int, int, int]) -> Lab:
    spoilt = good.copy()
    spoilt[where] = colour
    return spoilt


def faults(good: Lab, random: np.random.Generator, cast: float) -> Cases:
    """Spoil a reproduction at random places. A white hole is put where there is ink to lose."""
    inked = np.argwhere(ndimage.uniform_filter(good[..., 0], 16)[8:-8, 8:-8] < 70)
    if len(inked):
        y, x = random.choice(inked)
        yield "White hole, 16×16", painted(good, np.s_[y : y + 16, x : x + 16], WHITE)
    x = random.integers(good.shape[1])
    yield "White streak, 1 pixel wide", painted(good, np.s_[:, x : x + 1], WHITE)
    angle = random.uniform(0, 2 * np.pi)
    yield f"Cast of {cast} ΔE", good + np.float32([0, cast * np.cos(angle), cast * np.sin(angle)])
    yield "Blur, σ 1.5 pixels", ndimage.gaussian_filter(good, (1.5, 1.5, 0))


def conversions(picture: gf.Picture, press: gf.Press, random: np.random.Generator) -> Cases:
    device = gf.fuse(picture, press).device
    yield "Good: `standard`", (good := press.printed(device))
    plain = gf.map_gamut(picture, press, gf.MappingOptions(algorithm="icc_relative_bpc"))
    yield "Good: `icc_relative_bpc`", press.printed(plain.device)
    yield from faults(good, random, cast=8)
    for plate, name in enumerate(["cyan", "magenta", "yellow", "black"] if press.cmyk_profile else []):
        spoilt = device * np.uint8(np.arange(4) != plate)
        yield (
            f"No {name} plate",
            gf.Picture(press.printed(spoilt), separation=Separation(spoilt, press.profile)),
        )


def copies(pixels: np.ndarray, random: np.random.Generator) -> Cases:
    def as_jpeg(quality: int) -> Lab:
        file = io.BytesIO()
        Image.fromarray(pixels).save(file, "JPEG", quality=quality)
        return gf.Picture.from_srgb(np.asarray(Image.open(file))).lab

    yield "Good: JPEG 90", (good := as_jpeg(90))
    yield "Good: moved by 3 and 1 pixels", np.roll(good, (1, 3), (0, 1))
    yield from faults(good, random, cast=3)
    yield "JPEG 10", as_jpeg(10)
    yield "Darker by 3 L*", good - np.float32([3, 0, 0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--profiles", nargs="*", default=[])
    given = parser.parse_args()
    paths = sorted(path for folder in given.folders for path in folder.iterdir())
    for profile in [None, *given.profiles]:
        press = profile and gf.load_press(profile)
        options = gf.AssessmentOptions(
            metrics=[], recommended="conversion" if press else "copy", align=not press
        )
        passed, failed = defaultdict(list), defaultdict(list)
        for number, path in enumerate(paths):
            picture, random = gf.read_picture(path), np.random.default_rng(number)
            if press:
                cases = conversions(picture, press, random)
            else:
                pixels = to_srgb_bytes(picture.lab)
                picture, cases = gf.Picture.from_srgb(pixels), copies(pixels, random)
            for case, made in cases:
                test = made if isinstance(made, gf.Picture) else gf.Picture(made)
                verdict = gf.assess(picture, test, options).report.verdict
                (passed if verdict == "pass" else failed)[case].append(path.stem)
        print(f"\n{Path(profile).stem if press else 'Copies'}\n")
        print("| Case | Passed | Failed | Wrongly |\n|---|---|---|---|")
        for case in passed | failed:
            wrong = ", ".join((failed if case.startswith("Good") else passed)[case])
            print(f"| {case} | {len(passed[case])} | {len(failed[case])} | {wrong} |", flush=True)


if __name__ == "__main__":
    main()
