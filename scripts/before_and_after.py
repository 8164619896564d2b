"""Draw the manual's comparison with ICC, from three public-domain photographs that scikit-image ships."""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from skimage import data

import gamutfusion

TITLES = ("Original", "ICC, relative with black point compensation", "gamutfusion")
WIDTH, HEIGHT, GAP, CAPTION = 512, 340, 8, 36


def main() -> None:
    press = gamutfusion.load_press("fogra30")
    plain = gamutfusion.MappingOptions(algorithm="icc_relative_bpc")
    sheet = Image.new("RGB", (3 * WIDTH + 2 * GAP, CAPTION + 3 * HEIGHT + 2 * GAP), "white")
    crops = [(data.coffee(), 40, 10), (data.astronaut(), 0, 40), (data.rocket(), 64, 87)]
    for row, (photo, left, top) in enumerate(crops):
        picture = gamutfusion.Picture.from_srgb(photo)
        versions = (
            photo,
            gamutfusion.map_gamut(picture, press, plain).proof,
            gamutfusion.fuse(picture, press).proof,
        )
        for column, pixels in enumerate(versions):
            crop = Image.fromarray(pixels[top : top + HEIGHT, left : left + WIDTH])
            sheet.paste(crop, (column * (WIDTH + GAP), CAPTION + row * (HEIGHT + GAP)))
    for column, title in enumerate(TITLES):
        ImageDraw.Draw(sheet).text((column * (WIDTH + GAP), 6), title, "black", ImageFont.load_default(21))
    sheet.save(Path(__file__).parents[1] / "docs/before-and-after.jpg", quality=90, subsampling=0)


if __name__ == "__main__":
    main()
