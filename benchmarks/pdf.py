"""Time, memory and growth of PDF conversion, beside Ghostscript's `pdfwrite` in the same run.

Usage: python -m benchmarks.pdf PHOTO [PDF ...] [--profile NAME_OR_FILE] [--book 20 200]
PHOTO is enlarged or reduced to 12 MP for one page, and cropped anew for each page of the books.
"""

import argparse
import io
import subprocess
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import pikepdf
import psutil
from PIL import Image

import gamutfusion as gf

# A4 and A0 in points, and the pixels of a book's photographs, which fill half a page at 200 per inch.
PAGE, POSTER, BOOK_PHOTO = (595, 842), (2384, 3370), (1500, 1000)


def write_pages(path: Path, pictures: Iterable[Image.Image]) -> Path:
    with pikepdf.new() as pdf:
        for picture in pictures:
            picture.save(jpeg := io.BytesIO(), "JPEG", quality=90)
            size = f"/Width {picture.width}/Height {picture.height}/BitsPerComponent 8"
            entries = f"<</Subtype/Image{size}/ColorSpace/DeviceRGB/Filter/DCTDecode>>"
            image = pdf.make_stream(jpeg.getvalue(), pikepdf.Object.parse(entries.encode()))
            page = pdf.add_blank_page(page_size=PAGE)
            page.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Photo=image))
            page.Contents = pdf.make_stream(b".8 .1 .1 rg 28 790 540 20 re f 540 0 0 360 28 400 cm /Photo Do")
        pdf.save(path)
    return path


def crops(photo: Image.Image, count: int) -> Iterator[Image.Image]:
    for page in range(count):
        left = (photo.width - BOOK_PHOTO[0]) * page // count
        yield photo.crop((left, left // 2, left + BOOK_PHOTO[0], left // 2 + BOOK_PHOTO[1]))


def write_veiled(path: Path, photo: Image.Image, size: tuple[int, int]) -> Path:
    """A page that is all photograph, under a dark veil and a white card."""
    with pikepdf.open(write_pages(path, [photo]), allow_overwriting_input=True) as pdf:
        page, (width, height) = pdf.pages[0], size
        page.MediaBox, page.Resources.ExtGState = [0, 0, *size], {"/Veil": {"/ca": 0.5}}
        code = "/Photo Do q /Veil gs 0 0 .1 rg 0 0 1 1 re f Q 1 g .1 .1 .8 .2 re f"
        page.Contents = pdf.make_stream(f"{width} 0 0 {height} 0 0 cm {code}".encode())
        pdf.save(path)
    return path


def watch_memory(peaks: list[int]) -> None:
    """The most that this process and the one that draws hold together."""
    own = psutil.Process()
    while True:
        with suppress(psutil.NoSuchProcess):
            peaks[0] = max(peaks[0], sum(each.memory_info().rss for each in (own, *own.children())))
        time.sleep(0.05)


def ours(
    source: Path, warm_up: Path, profile: Path, options: gf.PdfOptions
) -> tuple[float, float, int, float]:
    """A warm worker's seconds, CPU seconds, bytes of output and peak gigabytes, with proofs."""
    output = profile.with_name("ours.pdf")
    threading.Thread(target=watch_memory, args=(peaks := [0],), daemon=True).start()
    for document in (warm_up, source):
        start, used = time.perf_counter(), time.process_time()
        gf.convert_pdf(document, output, profile=profile, options=options, folder=profile.parent)
    return time.perf_counter() - start, time.process_time() - used, output.stat().st_size, peaks[0] / 1e9


def ghostscript(source: Path, profile: Path, *more: str) -> float:
    colour = [
        "-sColorConversionStrategy=CMYK",
        "-sProcessColorModel=DeviceCMYK",
        f"-sOutputICCProfile={profile}",
    ]
    command = ["gs", "-q", "-sDEVICE=pdfwrite", f"--permit-file-read={profile}", *colour, *more]
    start = time.perf_counter()
    subprocess.run([*command, "-o", profile.with_name("theirs.pdf"), source], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", type=Path)
    parser.add_argument("documents", nargs="*", type=Path)
    parser.add_argument("--profile", default="fogra39")
    parser.add_argument("--book", nargs="*", type=int, default=[20, 200], help="The books' pages.")
    given = parser.parse_args()
    with TemporaryDirectory() as scratch:
        folder, photo = Path(scratch), Image.open(given.photo).convert("RGB").resize((4240, 2830))
        (profile := folder / "press.icc").write_bytes(gf.load_press(given.profile).profile)
        warm_up = write_pages(folder / "warm-up.pdf", crops(photo, 1))
        usual, jpeg = gf.PdfOptions(), gf.PdfOptions(image_compression="jpeg")
        books = [write_pages(folder / f"{pages} pages.pdf", crops(photo, pages)) for pages in given.book]
        # Each case has its options, and Ghostscript's if it is compared.
        cases = [
            *((each, usual, []) for each in (*given.documents, write_pages(folder / "12 MP.pdf", [photo]))),
            (write_veiled(folder / "A4 flattened.pdf", photo, PAGE), usual, ["-dPDFX=3"]),
            (write_veiled(folder / "A0 flattened.pdf", photo, POSTER), usual, None),
            *((each, usual, None) for each in books),
            *((each.with_stem(f"{each.stem} as JPEG"), jpeg, None) for each in books[-1:]),
        ]
        for book in books[-1:]:
            cases[-1][0].hardlink_to(book)
        print("| Document | Seconds | CPU seconds | Over Ghostscript's | Peak GB | MB in | MB out |")
        print("|---" * 7 + "|")
        for source, options, flags in cases:
            with ProcessPoolExecutor(1, get_context("forkserver")) as fresh:
                seconds, cpu, size, peak = fresh.submit(ours, source, warm_up, profile, options).result()
            ratio = "" if flags is None else f"{seconds / ghostscript(source, profile, *flags):.2f}"
            sizes = f"{source.stat().st_size / 1e6:.1f} | {size / 1e6:.1f}"
            print(
                f"| {source.stem} | {seconds:.1f} | {cpu:.1f} | {ratio} | {peak:.2f} | {sizes} |", flush=True
            )


if __name__ == "__main__":
    main()
