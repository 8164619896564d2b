"""How much colour contrast one-ink print keeps: ours, plain luminance and OpenCV's `decolor`.

Usage: python -m benchmarks.greyscale [--profile NAME] [--sheet PNG] [FOLDER ...]
It needs `pip install opencv-python-headless`. Charts drawn by matplotlib are always among the pictures.
"""

import argparse
from pathlib import Path

import cv2
import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

import gamutfusion as gf
from benchmarks.against_icc import downsampled
from gamutfusion.colour import cms
from gamutfusion.files.previews import to_srgb_bytes

LONG_SIDE, CELL = 512, (240, 160)
# The thresholds of Lu, Xu and Jia (2012), in ΔE. Each figure is a mean over them.
THRESHOLDS = np.arange(1, 16)[:, None]
PALETTES = ("tab10", "Set1", "Set2", "Dark2", "Paired", "Accent")


def charts() -> list[np.ndarray]:
    random, drawn = np.random.default_rng(0), []
    for palette in PALETTES:
        figure = Figure((5, 3), dpi=100)
        bars, pie = figure.subplots(1, 2)
        colours = colormaps[palette].colors[:4]
        bars.stackplot(range(6), random.random((4, 6)) + 0.3, colors=colours)
        pie.pie(random.random(4) + 0.5, colors=colours)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        drawn.append(np.array(canvas.buffer_rgba())[..., :3])
    return drawn


def prints_of(pixels: np.ndarray, profile: str) -> dict[str, np.ndarray]:
    """The CIELAB that each method prints. The peers' greys go through LittleCMS to the same black ink."""
    ours = gf.fuse(pixels, profile, gf.FusionOptions(greyscale=True, bit_depth=16))
    decolor = cv2.decolor(np.ascontiguousarray(pixels[..., ::-1]))[0]

    def printed(srgb: np.ndarray) -> np.ndarray:
        neutral = gf.Picture.from_srgb(srgb).lab * (1, 0, 0)
        device = cms.lab_to_device(neutral, ours.press.profile, cms.Intent.RELATIVE_BPC)
        return cms.device_to_lab(device, ours.press.profile)

    return {
        "luminance": printed(pixels),
        "decolor": printed(np.dstack([decolor] * 3)),
        "ours": ours.press.printed(ours.device),
    }


def figures(original: np.ndarray, grey: np.ndarray) -> list[float]:
    """CCPR over neighbours, then CCPR and E-score over random pairs, then the mean change of lightness."""
    colours, tones = original.reshape(-1, 3), grey[..., 0].ravel()
    index = np.arange(len(tones)).reshape(grey.shape[:2])
    beside = np.hstack(
        [[index[:, :-1].ravel(), index[:, 1:].ravel()], [index[:-1].ravel(), index[1:].ravel()]]
    )
    anywhere = np.random.default_rng(0).integers(len(tones), size=(2, 100_000))

    def ratios(one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        distinct = np.linalg.norm(colours[one] - colours[other], axis=1) >= THRESHOLDS
        apart = np.abs(tones[one] - tones[other]) >= THRESHOLDS
        both = (distinct & apart).sum(axis=1) + 1e-9
        return both / (distinct.sum(axis=1) + 1e-9), both / (apart.sum(axis=1) + 1e-9)

    kept, faithful = ratios(*anywhere)
    e_score = 2 * kept * faithful / (kept + faithful)
    return [ratios(*beside)[0].mean(), kept.mean(), e_score.mean(), np.abs(tones - colours[:, 0]).mean()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--profile", default="fogra39")
    parser.add_argument("--sheet", type=Path, help="Also write each picture beside its three prints.")
    given = parser.parse_args()
    sets = {"charts": charts()} | {
        each.name: [downsampled(path, LONG_SIDE) for path in sorted(each.iterdir())] for each in given.folders
    }
    print("| Pictures | Method | CCPR, neighbours | CCPR, any pairs | E-score | Change of L* |")
    print("|---" * 6 + "|")
    sheet = []
    for name, pictures in sets.items():
        rows = []
        for pixels in pictures:
            prints = prints_of(pixels, given.profile)
            rows.append([figures(gf.Picture.from_srgb(pixels).lab, grey) for grey in prints.values()])
            views = [pixels, *map(to_srgb_bytes, prints.values())]
            sheet.append(np.hstack([cv2.resize(each, CELL, interpolation=cv2.INTER_AREA) for each in views]))
        for method, (*ratios, change) in zip(prints, np.mean(rows, axis=0), strict=True):
            print(f"| {name} | {method} | {' | '.join(f'{each:.3f}' for each in ratios)} | {change:.1f} |")
    if given.sheet:
        Image.fromarray(np.vstack(sheet)).save(given.sheet)


if __name__ == "__main__":
    main()
