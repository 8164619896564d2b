"""Make the manual's sample flyer, finish it as an order, and draw what went in and what came out."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
from matplotlib import get_data_path
from PIL import Image, ImageDraw, ImageFont, ImageOps
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A5
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import Canvas

import gamutfusion

ROOT = Path(__file__).parents[1]
FLYER, PRODUCT = ROOT / "docs/flyer.pdf", ROOT / "examples/products/flyer-a5.json"
HEIGHT, GAP, CAPTION = 600, 28, 44
INK_COLOURS = ("#009fe3", "#e6007e", "#f5d800", "#1d1d1b")


def make_flyer() -> None:
    """An A5 page as customers send it: in RGB, with no bleed, and with a caption that is too small."""
    for name in ("DejaVuSans", "DejaVuSans-Bold"):
        pdfmetrics.registerFont(ttfonts.TTFont(name, Path(get_data_path(), f"fonts/ttf/{name}.ttf")))
    page = Canvas(str(FLYER), A5, invariant=True, initialFontName="DejaVuSans")
    page.setTitle("Space night")

    def write(text: str, left: float, bottom: float, size: float, colour: str, weight: str = "") -> None:
        page.setFont(f"DejaVuSans{weight}", size)
        page.setFillColor(HexColor(colour))
        page.drawString(left * mm, bottom * mm, text)

    page.linearGradient(0, A5[1], 0, 0, (HexColor("#0b1550"), HexColor("#1565e0")))
    page.setFillColor(HexColor("#ff5a1f"))
    page.circle(132 * mm, 128 * mm, 42 * mm, stroke=0, fill=1)
    page.drawImage(ROOT / "gamutfusion/samples/astronaut.jpg", 12 * mm, 62 * mm, 84 * mm, 84 * mm)
    page.setFillColor(HexColor("#ffd23f"))
    page.rect(0, 0, A5[0], 48 * mm, stroke=0, fill=1)
    write("SPACE", 12, 182, 54, "#ffffff", "-Bold")
    write("NIGHT", 12, 161, 54, "#ffd23f", "-Bold")
    write("Eileen Collins, photographed by NASA", 12, 57, 4, "#ffffff")
    write("Films and telescopes", 12, 32, 24, "#000000", "-Bold")
    write("Every Friday from dusk, at the observatory", 12, 21, 14, "#000000")
    write("Admission is free. Bring a warm coat.", 12, 11, 11, "#000000")
    page.save()


def first_page(path: Path, height: int) -> Image.Image:
    with pypdfium2.PdfDocument(path) as document:
        return scaled(document[0].render(scale=3).to_pil(), height)


def scaled(picture: Image.Image, height: int) -> Image.Image:
    size = round(picture.width * height / picture.height), height
    return picture.convert("RGB").resize(size, Image.Resampling.LANCZOS)


def with_trim(proof: Image.Image, bleed: float) -> Image.Image:
    """Draws a dashed line `bleed` pixels inside each edge."""
    draw = ImageDraw.Draw(proof)
    right, bottom = proof.width - 1 - bleed, proof.height - 1 - bleed
    draw.rectangle((bleed, bleed, right, bottom), outline="white")
    for start in range(round(bleed), round(right) - 6, 12):
        for y in (bleed, bottom):
            draw.line((start, y, start + 6, y), "black")
    for start in range(round(bleed), round(bottom) - 6, 12):
        for x in (bleed, right):
            draw.line((x, start, x, start + 6), "black")
    return proof


def plates(folder: Path) -> Image.Image:
    """The four plates of the first page, each in its ink's colour."""
    tiles = [
        scaled(ImageOps.colorize(Image.open(folder / f"plate_1_{number}.png"), ink, "white"), HEIGHT // 2 - 4)
        for number, ink in enumerate(INK_COLOURS, 1)
    ]
    width, height = tiles[0].width + 8, tiles[0].height + 8
    sheet = Image.new("RGB", (2 * width - 8, HEIGHT), "white")
    for index, tile in enumerate(tiles):
        sheet.paste(framed(tile), (index % 2 * width, index // 2 * height))
    return sheet


def framed(picture: Image.Image) -> Image.Image:
    ImageDraw.Draw(picture).rectangle((0, 0, picture.width - 1, picture.height - 1), outline="#b0b0b0")
    return picture


def main() -> None:
    make_flyer()
    product = json.loads(PRODUCT.read_text(encoding="utf-8"))
    options = gamutfusion.PdfOptions(**product["options"], plates=True)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        order = gamutfusion.convert_pdf(
            FLYER, folder / "print.pdf", profile=product["profile"], options=options, folder=folder
        )
        print(order.report.outcome, [finding.code for finding in order.report.findings])
        bleed = HEIGHT * options.bleed / (A5[1] / mm + 2 * options.bleed)
        original = first_page(FLYER, round(HEIGHT - 2 * bleed))
        proof = scaled(Image.open(folder / "proof_1.png"), HEIGHT)
        panels = {
            "In: the customer's flyer, RGB, no bleed": original,
            "Out: print.pdf, with its trim and bleed": with_trim(proof, bleed),
            "Its four plates": plates(folder),
            "Out: report.pdf, for the customer": framed(first_page(folder / "report.pdf", HEIGHT)),
        }
    width = sum(panel.width + GAP for panel in panels.values()) + GAP
    sheet, left = Image.new("RGB", (width, CAPTION + HEIGHT + GAP), "white"), GAP
    for title, panel in panels.items():
        ImageDraw.Draw(sheet).text((left, 10), title, "black", ImageFont.load_default(22))
        sheet.paste(panel, (left, CAPTION + (HEIGHT - panel.height) // 2))
        left += panel.width + GAP
    sheet.save(ROOT / "docs/order.jpg", quality=90, subsampling=0)


if __name__ == "__main__":
    main()
