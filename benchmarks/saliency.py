"""How well saliency predicts where people look, beside guessing the centre.

Usage: python -m benchmarks.saliency FOLDER
FOLDER holds `fixations.mat` and any of the pictures of the OSIE data set (Xu et al. 2014).
"""

import sys
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from gamutfusion.files.reader import read_picture
from gamutfusion.vision.saliency import resize_plane, saliency


def auc(positives: np.ndarray, negatives: np.ndarray) -> float:
    """The chance that a positive outranks a negative; a tie counts half."""
    ordered = np.sort(negatives, axis=None)
    ranks = np.searchsorted(ordered, positives, "left") + np.searchsorted(ordered, positives, "right")
    return ranks.mean() / 2 / ordered.size


def fixated(entry: dict) -> np.ndarray:
    """Rows and columns from 0, of all observers."""
    return (
        np.array([np.hstack([each[axis] for each in entry["subjects"]]) for axis in ("fix_y", "fix_x")]) - 1
    )


def at(plane: np.ndarray, places: np.ndarray) -> np.ndarray:
    return plane[
        tuple(
            np.rint(each).astype(int).clip(0, size - 1)
            for each, size in zip(places, plane.shape, strict=True)
        )
    ]


def main(folder: Path) -> None:
    entries = loadmat(folder / "fixations.mat", simplify_cells=True)["fixations"]
    places = {entry["img"]: fixated(entry) for entry in entries}
    pictures = [name for name in places if (folder / name).exists()]
    results: dict[str, list[list[float]]] = {"GBVS": [], "Centre bias": []}
    for name in pictures:
        lab = read_picture(folder / name).lab
        down, across = (np.linspace(-1, 1, size) for size in lab.shape[:2])
        planes = resize_plane(saliency(lab.__getitem__, lab.shape), lab.shape), -np.hypot.outer(down, across)
        elsewhere = np.hstack([each for other, each in places.items() if other != name])
        for scores, plane in zip(results.values(), planes, strict=True):
            looked = at(plane, places[name])
            scores.append([auc(looked, plane), auc(looked, at(plane, elsewhere))])

    print(f"{len(pictures)} pictures, {sum(places[name].shape[1] for name in pictures):,} fixations\n")
    print("| Map | AUC | Shuffled AUC |\n|---|---|---|")
    for name, scores in (results | {"Difference": np.subtract(*results.values())}).items():
        means, errors = np.mean(scores, axis=0), np.std(scores, axis=0, ddof=1) / len(pictures) ** 0.5
        print(f"| {name} | {means[0]:.3f} ± {errors[0]:.3f} | {means[1]:.3f} ± {errors[1]:.3f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1])) if len(sys.argv) == 2 else sys.exit(__doc__)
