"""Count the gate's finds and false alarms, on good reproductions and on spoilt ones.

Usage: python -m benchmarks.gate PICTURE... [--profiles PROFILE...] [--gradients COUNT] [--seed SEED]
A PICTURE may be a folder. Each PROFILE is an ICC file or a built-in name; without any, only copies are made.
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

import gamutfusion as gf
from benchmarks.gate_cases import Case, Place, conversions, copies, gradient, gradients, lab_of
from gamutfusion.assessment.report import Region
from gamutfusion.files.previews import to_srgb_bytes

COLUMNS = ("Cases", "Failed", "Any defect", "Banding", "Outlined", "Shift")
# A box outlines a fault if this fraction of it lies within so many pixels of the fault.
INSIDE, MARGIN = 0.9, 16


def outlines(box: Region, place: Place, shape: tuple[int, ...]) -> bool:
    near = np.zeros(shape[:2], bool)
    sides = (each.indices(size) for each, size in zip(place, shape, strict=False))
    near[tuple(slice(max(start - MARGIN, 0), stop + MARGIN) for start, stop, _ in sides)] = True
    return bool(near[box.slices].mean() >= INSIDE)


def judged(picture: gf.Picture, case: Case, options: gf.AssessmentOptions) -> dict[str, bool]:
    reference = picture if case.reference is None else gf.Picture(case.reference)
    test = case.test if isinstance(case.test, gf.Picture) else gf.Picture(case.test)
    report = gf.assess(reference, test, options.model_copy(update=case.options)).report
    assert report.defects and report.shift
    found = report.defects.found
    facts = (
        True,
        report.verdict == "fail",
        report.defects.count > 0,
        any(each.kind == "banding" for each in found),
        bool(case.place and found and outlines(found[0].box, case.place, reference.lab.shape)),
        report.shift.summary != "No overall shift.",
    )
    return dict(zip(COLUMNS, facts, strict=True))


def tabulate(title: str, recommended: str, sets: Iterable[tuple[str, gf.Picture, Iterable[Case]]]) -> None:
    """Print a table of counts. It names each good case with an alarm, and each spoilt one that passes."""
    options = gf.AssessmentOptions.model_validate(
        {"metrics": [], "diagnose": False, "recommended": recommended}
    )
    counts, wrong = defaultdict[str, Counter[str]](Counter), defaultdict(list)
    for name, picture, cases in sets:
        for case in cases:
            facts = judged(picture, case, options)
            counts[case.name].update(column for column in COLUMNS if facts[column])
            if facts["Any defect"] if case.name.startswith("Good") else not facts["Failed"]:
                wrong[case.name].append(name)
    print(f"\n{title}\n\n| Case | {' | '.join(COLUMNS)} | Wrong |\n{'|---' * (len(COLUMNS) + 2)}|")
    for name, count in counts.items():
        figures = " | ".join(str(count[column]) for column in COLUMNS)
        print(f"| {name} | {figures} | {', '.join(wrong[name])} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pictures", nargs="*", type=Path)
    parser.add_argument("--profiles", nargs="*", default=[])
    parser.add_argument("--gradients", type=int, default=0)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    paths = [
        path for each in given.pictures for path in (sorted(each.iterdir()) if each.is_dir() else [each])
    ]
    presses = [gf.load_press(each) for each in given.profiles]

    def of_gradient(number: int) -> tuple[str, gf.Picture, Iterable[Case]]:
        smooth = gradient(random := np.random.default_rng([given.seed, number]))
        return str(number), gf.Picture(lab_of(smooth)), gradients(smooth, random, presses)

    def of_picture(number: int, press: gf.Press | None) -> tuple[str, gf.Picture, Iterable[Case]]:
        picture, random = gf.read_picture(paths[number]), np.random.default_rng([given.seed, number])
        if press:
            return paths[number].stem, picture, conversions(picture, press, random)
        pixels = to_srgb_bytes(picture.lab)
        return paths[number].stem, gf.Picture.from_srgb(pixels), copies(pixels, random)

    if given.gradients:
        tabulate("Gradients", "copy", map(of_gradient, range(given.gradients)))
    titles = ["Copies", *(Path(each).stem for each in given.profiles)]
    for title, press in zip(titles, [None, *presses], strict=True) if paths else []:
        sets = (of_picture(number, press) for number in range(len(paths)))
        tabulate(title, "conversion" if press else "copy", sets)


if __name__ == "__main__":
    main()
