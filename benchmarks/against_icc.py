"""Our error over that of the best LittleCMS intent, and what the fusion and the refinement each contribute.

Usage: python -m benchmarks.against_icc [--pictures FOLDER] [PROFILE ...]
By default the pictures are Debian's `plasma-workspace-wallpapers`, and the profiles three built-in ones.
"""

import argparse
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import tifffile
from PIL import Image

import gamutfusion as gf
from benchmarks import peers

LONG_SIDE = 1000
CONVERSIONS = {
    "One candidate: `open_shadows`": gf.MappingOptions(algorithm="open_shadows"),
    "The press's colour map: `consistent`": gf.FusionOptions(preset="consistent"),
    "The picture's colour map: `effort` 0": gf.FusionOptions(effort=0),
    "Refinement of `open_shadows` alone": gf.FusionOptions(algorithms=["open_shadows"]),
    "Both: `standard`": gf.FusionOptions(),
}
METRICS = gf.AssessmentOptions(metrics=["icid", "ssim_plus", "delta_e2000"])
# A picture has a figure for dullness if this fraction of it has more than this chroma.
MIN_VIVID_FRACTION, VIVID_CHROMA = 0.02, 55


def pictures_in(folder: Path) -> list[Path]:
    """Each wallpaper's largest version, or else the folder's own files."""
    versions = [sorted(each.iterdir()) for each in sorted(folder.glob("*/contents/images"))]
    return [max(each, key=lambda path: Image.open(path).width) for each in versions] or sorted(
        folder.iterdir()
    )


def downsampled(path: Path, long_side: int = LONG_SIDE) -> np.ndarray:
    with Image.open(path) as image:
        small = image.convert("RGB")
    small.thumbnail((long_side, long_side), Image.Resampling.LANCZOS)
    return np.asarray(small)


def figures(picture: gf.Picture, printed: np.ndarray) -> list[float]:
    """The three errors, and the mean chroma at which the picture's vivid colours print."""
    scores = gf.assess(picture, gf.Picture(printed), METRICS).report.scores
    vivid = np.hypot(*picture.lab[..., 1:].T) > VIVID_CHROMA
    chroma = np.hypot(*printed[..., 1:].T)[vivid].mean() if vivid.mean() > MIN_VIVID_FRACTION else np.nan
    return [scores["icid"], 1 - scores["ssim_plus"], scores["delta_e2000"], chroma]


def measure(pictures: list[np.ndarray], press: gf.Press, folder: Path) -> dict[str, np.ndarray]:
    """For each of our conversions and each intent, one row of figures for each picture."""
    source, profile, output = folder / "source.tif", folder / "press.icc", folder / "print.tif"
    profile.write_bytes(press.profile)
    rows = defaultdict(list)
    for pixels in pictures:
        picture = gf.Picture.from_srgb(pixels)
        tifffile.imwrite(source, pixels, metadata=None)
        for name, options in CONVERSIONS.items():
            convert = gf.fuse if isinstance(options, gf.FusionOptions) else gf.map_gamut
            rows[name].append(figures(picture, press.printed(convert(picture, press, options).device)))
        for intent in peers.INTENTS:
            peers.littlecms(source, profile, output, intent)
            rows[intent].append(figures(picture, press.printed(tifffile.imread(output))))
    return {name: np.array(each) for name, each in rows.items()}


def report(profile: str, rows: dict[str, np.ndarray]) -> None:
    intents = np.array([rows[intent] for intent in peers.INTENTS])
    dullest = np.minimum(rows["perceptual"][:, 3], rows["relative with BPC"][:, 3])
    for name in CONVERSIONS:
        ratios = rows[name].mean(axis=0)[:3] / intents.mean(axis=1).min(axis=0)[:3]
        wins = (rows[name][:, 0] < intents[..., 0].min(axis=0)).sum()
        dullness = np.nanmax(dullest / rows[name][:, 3])
        cells = [f"{ratio:.2f}" for ratio in ratios] + [f"{wins} of {len(dullest)}", f"{dullness:.2f}"]
        print(f"| {profile} | {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("profiles", nargs="*", default=["fogra39", "fogra30", "newsprint"])
    parser.add_argument("--pictures", type=Path, default=Path("/usr/share/wallpapers"))
    given = parser.parse_args()
    pictures = [downsampled(path) for path in pictures_in(given.pictures)]
    print("| Profile | Conversion | iCID | 1 − SSIM+ | ΔE00 | iCID beats every intent on | Worst dullness |")
    print("|---" * 7 + "|")
    with TemporaryDirectory() as scratch:
        for profile in given.profiles:
            report(Path(profile).stem, measure(pictures, gf.load_press(profile), Path(scratch)))


if __name__ == "__main__":
    main()
