"""Ask whether weighting by gaze helps a metric to predict people, as Pedersen, Hardeberg and Nussbaum did.

    python gaze_study.py study/ --simulate photo.jpg other.jpg
    python gaze_study.py study/

The folder holds `choices.csv`, and a folder for each scene with `original.png`, `gaze.csv` and a PNG for
each stimulus. Every stimulus is scored with and without its scene's gaze, and all the scores go into one
study. `scores.csv` and the plots are written into the folder.

`--simulate` first makes such a folder from your pictures, with the paper's changes of lightness. Its
observers are a formula, so the result shows the method and says nothing about people. Replace `gaze.csv`
and `choices.csv` with what you record.

It needs `requests`, and for `--simulate` also `scikit-image`. Keep `client.py` beside it.
"""

import argparse
import csv
import json
import os
import sys
from collections.abc import Iterable, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from client import Client, Job, Problem

METRICS = ["delta_e76", "s_cielab", "icam", "hue_angle", "ssim"]
# The paper's observers sat 80 cm from a monitor.
VIEWING = {"distance_m": 0.8, "dpi": 96}


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])


def simulate(folder: Path, pictures: list[Path]) -> None:
    """Make stimuli, and the fixations and choices of 25 observers who mind most what they look at."""
    import numpy as np
    from PIL import Image
    from skimage.color import lab2rgb, rgb2lab

    random, choices = np.random.default_rng(0), []
    folder.mkdir(parents=True)
    for number, path in enumerate(pictures, 1):
        scene = folder / f"scene{number}"
        scene.mkdir()
        original = Image.open(path).convert("RGB")
        original.thumbnail((400, 400))
        original.save(scene / "original.png")
        lab = rgb2lab(original)
        size = np.array(original.size)
        x, y = np.indices(lab.shape[:2])[::-1] / size[:, None, None]

        # They look at a subject, which is somewhere else in each scene.
        subject = random.uniform(0.35, 0.65, 2)
        looks = [(who, *random.normal(subject, 0.1).clip(0, 0.99) * size) for who in np.arange(200) // 8]
        rows = [(*look, random.integers(150, 450)) for look in looks]
        write_table(scene / "gaze.csv", ["observer", "x", "y", "duration"], rows)
        away = np.hypot(x - subject[0], y - subject[1])
        attention = 0.05 + np.exp(-(away**2) / (2 * 0.15**2))

        changes = {f"all{step:+}": np.full_like(x, step) for step in (-5, -3, 3, 5)}
        changes |= {f"front{step:+}": step * (away < 0.25) for step in (-3, 3)}
        changes |= {f"back{step:+}": step * (away >= 0.25) for step in (-3, 3)}
        liking = {}
        for name, change in changes.items():
            changed = lab2rgb(np.dstack([(lab[..., 0] + change).clip(0, 100), lab[..., 1:]]))
            Image.fromarray(np.uint8(changed * 255 + 0.5)).save(scene / f"{name}.png")
            shown = rgb2lab(changed)[..., 0] - lab[..., 0]
            liking[name] = -0.4 * np.average(np.abs(shown), weights=attention)
        # Each observer sees each pair twice, and chooses by Thurstone's law.
        for a, b in combinations(liking, 2):
            wins = np.sum(liking[a] - liking[b] > random.normal(size=50))
            choices += [(scene.name, a, b, "a", wins), (scene.name, a, b, "b", 50 - wins)]
    write_table(folder / "choices.csv", ["image", "a", "b", "choice", "count"], choices)


def finished(client: Client, kind: str, options: dict[str, Any], **paths: Path) -> Job:
    job = client.run(
        kind, {field: path.read_bytes() for field, path in paths.items()}, options=json.dumps(options)
    )
    client.check(job)
    for warning in job["warnings"]:
        print("Warning:", warning["detail"], file=sys.stderr)
    return job


def score(client: Client, stimulus: Path) -> list[float]:
    """Return each metric's plain score, and then its score by the paper's Eq. 2. One job gives both."""
    original, gaze = stimulus.with_name("original.png"), stimulus.with_name("gaze.csv")
    options = {"metrics": METRICS, "maps": [], **VIEWING}
    job = finished(client, "assessment", options, reference=original, test=stimulus, gaze=gaze)
    found = job["result"]["statistics"]
    return [found[metric][pooling] for metric in METRICS for pooling in ("unweighted", "weighted_per_pixel")]


def analyse(client: Client, folder: Path) -> dict[str, Any]:
    stimuli = sorted(path for path in folder.glob("*/*.png") if path.stem != "original")
    columns = [name for metric in METRICS for name in (metric, f"{metric} by gaze")]
    rows = [(path.parent.name, path.stem, *score(client, path)) for path in stimuli]
    write_table(folder / "scores.csv", ["image", "stimulus", *columns], rows)
    job = finished(client, "study", {}, choices=folder / "choices.csv", scores=folder / "scores.csv")
    for name, artifact in job["artifacts"].items():
        (folder / name).write_bytes(client.call("GET", artifact["url"]).content)
    return job["result"]


def print_table(metrics: dict[str, Any]) -> None:
    """Print the paper's Tables 1 and 2, with the figures of its Figs. 14 and 22."""

    def shown(figures: dict[str, Any] | None, key: str) -> str:
        return "none" if not figures or figures[key] is None else f"{figures[key]:.3f}"

    scenes = next(iter(metrics.values()))["by_image"]
    print("r²".ljust(20), *(name.rjust(8) for name in [*scenes, "pooled"]), " mean squared distance (95%)")
    for name, fit in metrics.items():
        r_squared = [shown(each, "r_squared").rjust(8) for each in [*fit["by_image"].values(), fit["pooled"]]]
        value, low, high = (shown(fit["mean_squared_distance"], key) for key in ("value", "low", "high"))
        print(name.ljust(20), *r_squared, f" {value} ({low} to {high})")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--url", default="http://127.0.0.1:8000", help="the service")
    parser.add_argument(
        "--simulate", nargs="+", type=Path, metavar="PICTURE", help="make a new folder from these"
    )
    given = parser.parse_args()
    try:
        if given.simulate:
            simulate(given.folder, given.simulate)
            print("The observers are simulated, so these figures say nothing about people.")
        print_table(analyse(Client(given.url, os.environ.get("KEY")), given.folder)["metrics"])
    except (Problem, OSError) as error:
        sys.exit(f"Error: {error}")
