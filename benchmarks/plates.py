"""The time for plates beside Ghostscript's `tiffsep`, and for a text document beside an earlier release.

Usage: python -m benchmarks.plates PDF ... [--dpi 150], or python -m benchmarks.plates [--release CHECKOUT]
Each PDF is converted first. Both programs then draw its plates, and write them as compressed files.
"""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from pikepdf import Pdf

import gamutfusion as gf
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.maps import Map, write_maps
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.renderer import PagePlates, rendering
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.document import opened
from gamutfusion.pdf.reading.pages import PageContext, each_page, pages_of

RUNS, LINE = 3, "The quick brown fox jumps over the lazy dog, and five boxing wizards jump quickly after it."
# It is run in each checkout, and prints the mean seconds of a warm process.
CONVERSION = """
import sys, timeit, gamutfusion as gf
source, short, folder, previews, runs = sys.argv[1:]
options = gf.PdfOptions(previews=previews == "True")
run = lambda path: gf.convert_pdf(path, folder + "/out", profile="fogra39", options=options, folder=folder)
run(short)
print(timeit.timeit(lambda: run(source), "gc.enable()", number=int(runs)) / int(runs))
"""


def least_seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(RUNS))


def write_plates(path: Path, dpi: int) -> None:
    icc = gf.builtin_profile("fogra39")
    with opened(path, gf.PdfLimits(), MAX_PIXELS, icc, None) as document, rendering(document) as renderer:

        def write(page: PageContext) -> None:
            side = round(Sheet.of(page).long_side * dpi / 72)
            drawing = PagePlates(page, Separator(icc), renderer, side)
            plates = drawing.draw(Grid.of(drawing.sheet.visible, side), "smooth")
            maps = {f"{n}": Map(~plates.of(ink), ink, 100, 0) for n, ink in enumerate(drawing.inks)}
            write_maps(path.parent, maps)
            drawing.close()

        each_page(write, pages_of(document))


def compare_plates(documents: list[Path], dpi: int, folder: Path) -> None:
    print(f"| Document | Plates at {dpi} ppi, s | `tiffsep`, s | Ratio |\n|---|---|---|---|")
    totals, path = [0.0, 0.0], folder / "print.pdf"
    command = [
        "gs",
        "-q",
        "-sDEVICE=tiffsep",
        f"-r{dpi}",
        "-dUseCropBox",
        "-o",
        f"{folder}/%d.tif",
        str(path),
    ]
    for source in documents:
        gf.convert_pdf(source, path, profile="fogra39", options=gf.PdfOptions(preset="consistent"))
        ours = least_seconds(partial(write_plates, path, dpi))
        theirs = least_seconds(partial(subprocess.run, command, check=True, capture_output=True))
        totals = [totals[0] + ours, totals[1] + theirs]
        print(f"| {source.stem} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} |", flush=True)
    print(f"| All | {totals[0]:.1f} | {totals[1]:.1f} | {totals[0] / totals[1]:.2f} |\n")


def write_text(path: Path, pages: int) -> Path:
    """A4 pages of 50 lines each, in an embedded font."""
    figure = Figure((8.27, 11.69))
    figure.text(0.1, 0.08, "\n".join([LINE] * 50), size=10, linespacing=1.5)
    with matplotlib.rc_context({"pdf.fonttype": 42}), PdfPages(path) as written:
        written.savefig(figure)
    with Pdf.open(path, allow_overwriting_input=True) as pdf:
        code = pdf.pages[0].Contents.read_bytes()
        for number in range(1, pages):
            pdf.pages.append(pdf.pages[0])
            pdf.pages[-1].Contents = pdf.make_stream(code + b" %% %d" % number)
        pdf.save(path)
    return path


def compare_text(release: Path | None, folder: Path) -> None:
    warm_up = write_text(folder / "short.pdf", 2)

    def seconds(checkout: Path, pages: int, *, previews: bool) -> float:
        source, runs = write_text(folder / "text.pdf", pages), str(RUNS if pages <= 100 else 1)
        command = [
            sys.executable,
            "-c",
            CONVERSION,
            str(source),
            str(warm_up),
            str(folder),
            str(previews),
            runs,
        ]
        return float(subprocess.check_output(command, cwd=checkout))

    print("| 100 pages of text | Seconds | Over the release's | 1,000 pages over 100 |\n|---|---|---|---|")
    for previews in (True, False):
        short, long = (seconds(Path.cwd(), pages, previews=previews) for pages in (100, 1000))
        ratio = f"{short / seconds(release, 100, previews=previews):.2f}" if release else ""
        name = "With proofs" if previews else "Without"
        print(f"| {name} | {short:.1f} | {ratio} | {long / short:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", nargs="*", type=Path)
    parser.add_argument("--dpi", type=int, default=150)
    parser.add_argument("--release", type=Path, help="A checkout of the release to compare with.")
    given = parser.parse_args()
    with TemporaryDirectory() as scratch:
        if given.documents:
            compare_plates(given.documents, given.dpi, Path(scratch))
        else:
            compare_text(given.release, Path(scratch))


if __name__ == "__main__":
    main()
