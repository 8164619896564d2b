"""Repeat the three experiments of Cvejic et al. 2006 on scikit-image's `camera`.

Usage: python -m benchmarks.blending
Each source is spoilt in the stripes where the other is sound. The paper gives no strengths of noise.
"""

import numpy as np
from scipy import ndimage
from skimage import data, metrics, util

from gamutfusion.blending.levels import blend_levels, score_blend
from gamutfusion.blending.methods import METHODS
from gamutfusion.blending.options import BlendOptions

STRIPE_ROWS = 64


def spoilt_versions(original: np.ndarray) -> dict[str, np.ndarray]:
    return {
        # A radius of 10 pixels, taken as three standard deviations.
        "Blur, σ 3.3": ndimage.gaussian_filter(original, 10 / 3),
        "Gaussian noise, σ 25": util.img_as_ubyte(util.random_noise(original, "gaussian", rng=0, var=0.01)),
        "Salt and pepper, 5%": util.img_as_ubyte(util.random_noise(original, "s&p", rng=0, amount=0.05)),
    }


def figures(original: np.ndarray, a: np.ndarray, b: np.ndarray, method: str) -> dict[str, float]:
    fused = blend_levels(a, b, BlendOptions(method=method))
    scores = {side: score_blend(a, b, fused, BlendOptions(window=side)) for side in (4, 8, 16)}
    return {f"Qb {side}×{side}": each["qb"] for side, each in scores.items()} | {
        "Petrović": scores[8]["petrovic"],
        "Mutual information": scores[8]["mutual_information"],
        "PSNR, dB": metrics.peak_signal_noise_ratio(original, fused),
    }


def main() -> None:
    original = data.camera()
    odd = (np.arange(len(original)) // STRIPE_ROWS % 2 == 1)[:, None]
    print(f"| Experiment | Metric | {' | '.join(METHODS)} |\n|---|---|{'---|' * len(METHODS)}")
    firsts = []
    for experiment, spoilt in spoilt_versions(original).items():
        a, b = np.where(odd, spoilt, original), np.where(odd, original, spoilt)
        results = {method: figures(original, a, b, method) for method in METHODS}
        for row, metric in enumerate(results["dwt"]):
            values = {method: results[method][metric] for method in METHODS}
            best = max(values, key=values.__getitem__)
            cells = [
                f"**{value:#.4g}**" if method == best else f"{value:#.4g}" for method, value in values.items()
            ]
            print(f"| {'' if row else experiment} | {metric} | {' | '.join(cells)} |")
            if metric.startswith(("Qb", "Petrović")):
                firsts.append(best == "dwt")
    print(f"\nDWT is first by Qb and Petrović in {sum(firsts)} of {len(firsts)} rows.")


if __name__ == "__main__":
    main()
