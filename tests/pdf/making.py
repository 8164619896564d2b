"""Build small PDFs, and read the plates of converted ones with Ghostscript."""

import subprocess
from pathlib import Path

import numpy as np
import pikepdf
import tifffile
from matplotlib import get_data_path
from pikepdf import Name

from gamutfusion import PdfOptions, convert_pdf
from tests.support.outside import FIXTURES, program

SAMPLES, SIZE = FIXTURES / "pdf", 100
# Most made pages have a few large pixels and colour to their edge, which is not what their test is about.
LENIENT = {"min_resolution": 0, "min_bleed": 0}
PLACED_PAGES = [
    "",
    *(f"/Rotate {turn}/MediaBox[-40 10 120 110]/CropBox[5 15 150 95]" for turn in (0, 90, 180, -90)),
    "/MediaBox[110 90 -20 5]/UserUnit 10",
]


def pdf_object(text):
    return pikepdf.Object.parse(text.encode())


class Maker:
    """A PDF of square pages. `stream` returns a reference to put into the text of other objects."""

    def __init__(self, folder):
        self.folder, self.pdf, self._objects = folder, pikepdf.new(), {}

    def parse(self, text):
        return self._linked(pdf_object(text))

    def _linked(self, given):
        if isinstance(given, pikepdf.Dictionary):
            return pikepdf.Dictionary({key: self._linked(value) for key, value in given.items()})
        if isinstance(given, pikepdf.Array):
            return pikepdf.Array([self._linked(each) for each in given])
        return self._objects.get(str(given), given) if isinstance(given, Name) else given

    def add(self, made):
        self._objects[name := f"/Object{len(self._objects)}"] = self.pdf.make_indirect(made)
        return name

    def __getitem__(self, name):
        return self._objects[name]

    def stream(self, data, entries=""):
        data = data.encode() if isinstance(data, str) else bytes(data)
        return self.add(self.pdf.make_stream(data, self.parse(f"<<{entries}>>")))

    def form(self, code, entries=""):
        return self.stream(code, f"/Subtype/Form/BBox[0 0 {SIZE} {SIZE}]{entries}")

    def image(self, pixels, entries="", space="/DeviceRGB"):
        size = f"/Width {pixels.shape[1]}/Height {pixels.shape[0]}/BitsPerComponent {8 * pixels.itemsize}"
        data = pixels.astype(pixels.dtype.newbyteorder(">")).tobytes()
        return self.stream(data, f"/Subtype/Image{size}/ColorSpace {space} {entries}")

    def font(self):
        program = self.stream(Path(get_data_path(), "fonts/ttf/cmss10.ttf").read_bytes())
        descriptor = f"<</Type/FontDescriptor/FontName/Sans/Flags 32/FontFile2 {program}>>"
        return f"<</Type/Font/Subtype/TrueType/BaseFont/Sans/FontDescriptor{descriptor}>>"

    def page(self, code, resources="", entries=""):
        page = self.pdf.add_blank_page(page_size=(SIZE, SIZE))
        page.Contents = self.pdf.make_stream(code.encode("latin-1"))
        page.Resources = self.parse(f"<<{resources}>>")
        page.obj.update(self.parse(f"<<{entries}>>"))
        return self

    def saved(self, **settings):
        self.pdf.save(self.folder / "in.pdf", **settings)
        return self.folder / "in.pdf"

    def converted(self, profile="fogra39", **options):
        return Converted(self.saved(), self.folder, profile, **options)


def add_placed_pages(maker):
    """Pages that are turned, cropped, offset and scaled. Each holds only one patch of a spot colour."""
    tints = "<</FunctionType 2/Domain[0 1]/N 1/C0[1 1 1]/C1[1 0 1]>>"
    spot = f"/ColorSpace<</S[/Separation/Foil/DeviceRGB{tints}]>>"
    for entries in PLACED_PAGES:
        maker.page("/S cs 1 scn 20 60 30 20 re f", spot, entries)
    return maker


class Converted:
    def __init__(self, source, folder, profile="fogra39", **options):
        self.path, self.folder = folder / "out.pdf", folder
        options = PdfOptions(**{"preview_size": SIZE} | LENIENT | options)
        self.result = convert_pdf(source, self.path, profile=profile, options=options, folder=folder)
        self.report, self.codes = self.result.report, codes_of(self.result)

    def plates(self, page=1, dpi=72):
        # A delivered file is in inks already, so fine ICC links would only cost Ghostscript time.
        return plates(self.path, page, dpi, "-dColorAccuracy=0")

    def cmyk(self, page=1, dpi=72):
        found = self.plates(page, dpi)
        return np.dstack([found[name] for name in ("Cyan", "Magenta", "Yellow", "Black")])

    def words(self):
        return words_of(self.path)

    def objects(self):
        with pikepdf.open(self.path) as pdf:
            found = (each.stream_dict if isinstance(each, pikepdf.Stream) else each for each in pdf.objects)
            return b" ".join(
                each.unparse(resolved=True) for each in found if isinstance(each, pikepdf.Object)
            )

    def images(self):
        with pikepdf.open(self.path) as pdf:
            return [
                each.stream_dict.unparse()
                for each in pdf.objects
                if isinstance(each, pikepdf.Stream) and each.get("/Subtype") == Name.Image
            ]


def words_of(path):
    return subprocess.run([program("pdftotext"), path, "-"], capture_output=True).stdout.decode().split()


def codes_of(result):
    """The codes of a job's findings, but for the trim box that every made page lacks."""
    return {each.code for each in result.report.findings} - {"trim_box_added"}


def ghostscript(path, device, output, page, dpi, *more):
    command = [
        program("gs"),
        "-q",
        f"-sDEVICE={device}",
        f"-r{dpi}",
        *more,
        f"-dFirstPage={page}",
        f"-dLastPage={page}",
    ]
    subprocess.run([*command, "-o", output, path], check=True, capture_output=True)


def plates(path, page=1, dpi=72, *more):
    """Each plate's coverage, in percent."""
    stem = f"plate-{path.stem}-{page}-{dpi}"
    ghostscript(path, "tiffsep", path.with_name(f"{stem}.tif"), page, dpi, *more)
    return {
        each.stem[len(stem) + 1 : -1]: 100 - tifffile.imread(each) / 2.55
        for each in path.parent.glob(f"{stem}(*).tif")
    }


def rendered(path, folder, page=1, dpi=72):
    """An RGB document as Ghostscript shows it."""
    ghostscript(path, "tiff24nc", folder / "shown.tif", page, dpi)
    return tifffile.imread(folder / "shown.tif")
