"""Thresholds of gratings, and the ringing and saliency comparisons of Pedersen, Liu and Farup 2013.

Usage: python -m benchmarks.visibility_quality [PHOTO ...]
By default the photographs are four of scikit-image's.
"""

import sys
from pathlib import Path

import numpy as np
from skimage import data

from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.colour.spaces import D50, lab_to_linear, linear_to_lab, srgb_to_lab
from gamutfusion.files.picture import Picture
from gamutfusion.files.reader import read_picture
from gamutfusion.qa.job import assess
from gamutfusion.visibility.contrast_sensitivity import ContrastSensitivity
from gamutfusion.visibility.job import simulate_visibility
from gamutfusion.visibility.options import VisibilityOptions
from gamutfusion.vision.sensitivity import pixels_per_degree

METHODS = ("contourlet", "wavelet", "bilateral")
# The paper's monitor.
DPI = 94


def seen(lab: np.ndarray, method: str, distance: float, **more: object) -> np.ndarray:
    options = VisibilityOptions(method=method, distance_m=distance, dpi=DPI, **more)
    return simulate_visibility(Picture(lab), options).lab


def threshold(method: str, wave: np.ndarray) -> float:
    """The contrast at which half of a grey grating's amplitude is left at 2 m, by bisection."""
    low, high, middle = 1e-3, 1.0, np.s_[48:-48, 48:-48]
    for _ in range(9):
        contrast = (low * high) ** 0.5
        lab = linear_to_lab(0.2 * (1 + contrast * wave[..., None]) * D50, np.eye(3))
        left = lab_to_linear(seen(lab, method, 2), np.eye(3))[..., 1] / 0.2 - 1
        kept = (left * wave)[middle].sum() / np.square(wave)[middle].sum() / contrast
        low, high = (low, contrast) if kept > 0.5 else (contrast, high)
    return (low * high) ** 0.5


def grating_table() -> None:
    per_degree, (y, x) = pixels_per_degree(2, DPI), np.indices((192, 192))
    eye = ContrastSensitivity(per_degree, y.size / per_degree**2, 80, 80)
    print(
        "| Cycles per degree | Angle | Barten's threshold | `contourlet` | `wavelet` |\n|---|---|---|---|---|"
    )
    for cycles, degrees in [(5, 0), (10, 0), (10, 45), (20, 0), (20, 20), (20, 45), (30, 0), (40, 0)]:
        angle = np.radians(degrees)
        wave = np.cos(2 * np.pi * cycles / per_degree * (x * np.cos(angle) + y * np.sin(angle)) + 0.3)
        known = 1 / eye.barten(np.array(cycles), angle)
        found = " | ".join(f"{threshold(method, wave) / known:.2f}×" for method in METHODS[:2])
        print(f"| {cycles} | {degrees}° | {known:.2%} | {found} |", flush=True)


def ringing_table() -> None:
    """A clean blur only falls away from an edge. Any rise on the way to a patch's middle is ringing."""
    colours = np.array([[(200, 40, 40), (40, 160, 60)], [(40, 60, 190), (230, 210, 50)]]) / 255
    side = 125
    target = srgb_to_lab(colours.repeat(side, 0).repeat(side, 1))
    print("| Distance, m | Method | Ringing, ΔE | Mean change, ΔE |\n|---|---|---|---|")
    for distance in (2, 4):
        for method in METHODS:
            error = np.linalg.norm(seen(target, method, distance) - target, axis=-1)
            # Away from each edge, in the rows and columns that are clear of the other edge.
            outward = [np.rot90(error, turn)[np.r_[: side // 2, -side // 2 : 0], side:] for turn in range(4)]
            ringing = np.diff(outward, axis=-1).clip(0).sum(axis=-1).mean()
            print(f"| {distance} | `{method}` | {ringing:.2f} | {error.mean():.2f} |", flush=True)


def photo_table(photos: list[np.ndarray]) -> None:
    print("| Distance, m | Method | Saliency difference | Least in | SSIM | Mean change, ΔE |")
    print("|---|---|---|---|---|---|")
    options = AssessmentOptions(metrics=["saliency_difference", "ssim", "delta_e76"])

    def scores(lab: np.ndarray, method: str, distance: float) -> list[float]:
        return list(
            assess(Picture(lab), Picture(seen(lab, method, distance)), options).report.scores.values()
        )

    for distance in (0.5, 2, 4):
        found = np.array([[scores(lab, method, distance) for lab in photos] for method in METHODS])
        wins = np.bincount(found[..., 0].argmin(axis=0), minlength=len(METHODS))
        for method, (saliency, ssim, change), won in zip(METHODS, found.mean(axis=1), wins, strict=True):
            print(
                f"| {distance:g} | `{method}` | {saliency:.4f} | {won} of {len(photos)} | {ssim:.3f} "
                f"| {change:.2f} |",
                flush=True,
            )


def masking_table(photo: np.ndarray) -> None:
    print("| Distance, m | Masking | SSIM | Mean change, ΔE | Fine detail left |\n|---|---|---|---|---|")
    maskings = {
        "None": {"masking": False},
        "`normalised`": {},
        "`published`": {"masking_model": "published"},
    }
    for distance in (0.5, 2):
        for name, masking in maskings.items():
            simulated = Picture(seen(photo, "contourlet", distance, **masking))
            found = assess(Picture(photo), simulated, AssessmentOptions(metrics=["ssim", "delta_e76"])).report
            ssim, change = found.scores.values()
            print(f"| {distance:g} | {name} | {ssim:.3f} | {change:.2f} | {found.shift.sharpness:.0%} |")


if __name__ == "__main__":
    samples = (data.astronaut, data.coffee, data.chelsea, data.rocket)
    given = [read_picture(Path(name)).lab for name in sys.argv[1:]]
    grating_table()
    print()
    ringing_table()
    print()
    masking_table(srgb_to_lab(data.astronaut() / 255))
    print()
    photo_table(given or [srgb_to_lab(sample() / 255) for sample in samples])
