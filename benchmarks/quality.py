"""Score every algorithm and preset, LittleCMS and ArgyllCMS on a folder of sRGB photographs.

Usage: python -m benchmarks.quality FOLDER PROFILE [--no-argyll]
PROFILE is an ICC file or a built-in name. Argyll takes about half a minute a photograph.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import tifffile
from PIL import Image

from benchmarks import peers
from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.compute.arrays import Device
from gamutfusion.conversion.options import FusionOptions, MappingOptions
from gamutfusion.conversion.pipeline import fuse, map_gamut
from gamutfusion.files.picture import Picture
from gamutfusion.files.reader import read_picture
from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion.mapping.fusion.methods import METHODS
from gamutfusion.metrics.registry import METRICS
from gamutfusion.press.press import Press, load_press
from gamutfusion.qa.job import assess

COLUMNS = {
    "icid": "iCID",
    "ssim_plus": "SSIM+",
    "ssim": "SSIM",
    "s_cielab": "S-CIELAB",
    "delta_e2000": "ΔE00",
}
FUSIONS = {
    "`standard`": FusionOptions(),
    "`standard`, `effort` 0": FusionOptions(effort=0),
    "`consistent`": FusionOptions(preset="consistent"),
    **{f"`paper`, `{method}`": FusionOptions(preset="paper", method=method) for method in METHODS},
}


def conversions(
    picture: Picture, press: Press, folder: Path, with_argyll: bool
) -> Iterator[tuple[str, Device]]:
    for name, options in FUSIONS.items():
        yield name, fuse(picture, press, options).device
    for name in ALGORITHMS:
        yield f"`{name}`", map_gamut(picture, press, MappingOptions(algorithm=name)).device
    source, profile, output = folder / "source.tif", folder / "press.icc", folder / "print.tif"
    for intent in peers.INTENTS:
        peers.littlecms(source, profile, output, intent)
        yield f"LittleCMS, {intent}", tifffile.imread(output)
    if with_argyll:
        peers.argyll(source, profile, output)
        yield "ArgyllCMS, image-dependent", tifffile.imread(output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("profile")
    parser.add_argument("--no-argyll", action="store_true")
    given = parser.parse_args()
    press = load_press(given.profile)
    with_argyll = peers.has_argyll() and not given.no_argyll
    scores = defaultdict(list)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "press.icc").write_bytes(press.profile)
        for path in sorted(given.folder.iterdir()):
            tifffile.imwrite(
                folder / "source.tif", np.asarray(Image.open(path).convert("RGB")), metadata=None
            )
            picture = read_picture(folder / "source.tif")
            for name, device in conversions(picture, press, folder, with_argyll):
                found = assess(
                    picture,
                    Picture(press.printed(device)),
                    AssessmentOptions(metrics=list(COLUMNS), diagnose=False),
                )
                scores[name].append([found.report.scores[metric] for metric in COLUMNS])

    headings = [
        f"{title} {'↑' if METRICS[name].better == 'higher' else '↓'}" for name, title in COLUMNS.items()
    ]
    print(f"| Conversion | {' | '.join(headings)} |\n|---|{'---|' * len(COLUMNS)}")
    for name, rows in scores.items():
        print(f"| {name} | {' | '.join(f'{mean:.{3 if mean < 1 else 2}f}' for mean in np.mean(rows, 0))} |")

    # The paper found each of its four algorithms above their mean on at least one picture.
    four = {name: np.array(scores[f"`{name}`"]) for name in FusionOptions(preset="paper").algorithms}
    signs = [1 if METRICS[name].better == "higher" else -1 for name in COLUMNS]
    print(f"\n| Pictures above the mean | {' | '.join(COLUMNS.values())} |\n|---|{'---|' * len(COLUMNS)}")
    for name, rows in four.items():
        counts = np.sum((rows - np.mean([*four.values()], 0)) * signs > 0, axis=0)
        print(f"| `{name}` | {' | '.join(map(str, counts))} |")


if __name__ == "__main__":
    main()
