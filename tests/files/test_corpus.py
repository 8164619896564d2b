"""Files from real cameras and editors, against ImageMagick's decoding and LittleCMS's colour."""

import numpy as np
import pytest
from PIL import Image, ImageOps

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.errors import InputError
from gamutfusion.files.reader import read_picture
from tests.files.making import SRGB, SRGB_PRIMARIES, distance, matrix_profile, run, true_lab
from tests.files.variants import heic_extra
from tests.support.outside import shared

# Saved without a flattened picture; what they hold in its place is blank.
REFUSED = {"10x12x16bit-CMYK.psd", "8x4x8bit-Grayscale.psd"}


def decoded_by_imagemagick(path, picture):
    """Upright, flattened, and in the file's own values."""
    cmyk = picture.source.colour_model == "cmyk"
    if cmyk and "tiled" in path.name:
        # ImageMagick 6 cannot read CMYK in tiles.
        with Image.open(path) as image:
            return np.asarray(image)[::3, ::3]
    space = "cmyk" if cmyk else "rgba"
    keep = [] if cmyk or picture.source.colour_model == "lab" else ["-set", "colorspace", "sRGB"]
    raw = run(
        "convert", f"{path}[0]", "-auto-orient", *keep, "-depth", 16, "-endian", "LSB", f"{space}:-"
    ).stdout
    values = np.frombuffer(raw, "<u2").reshape(*picture.lab.shape[:2], 4)[::3, ::3] / 65535
    return values if cmyk else values[..., :3] * values[..., 3:] + 1 - values[..., 3:]


def profile_by_pillow(path, picture):
    with Image.open(path) as image:
        info = image.info
    if "gamma" in info and abs(info["gamma"] - 0.4545) > 0.006:
        return matrix_profile(SRGB_PRIMARIES, 1 / info["gamma"])
    return info.get("icc_profile") or (builtin_profile("swop") if picture.separation else SRGB)


@pytest.mark.slow
@pytest.mark.parametrize(
    "folder", ["exif_orientation", "metadata_extractor", "pillow", "pngsuite", "wide_gamut"]
)
def test_every_file_converts_correctly(folder):
    errors = {}
    for path in sorted(shared(f"data/formats/{folder}").iterdir()):
        if path.name in REFUSED:
            with pytest.raises(InputError, match="without a flattened picture"):
                read_picture(path)
            continue
        picture = read_picture(path)
        if picture.source.colour_model != "lab" and path.suffix != ".avif":
            expected = true_lab(decoded_by_imagemagick(path, picture), profile_by_pillow(path, picture))
            errors[path.name] = np.linalg.norm(picture.lab[::3, ::3] - expected, axis=-1).mean()
    assert errors and {name: error for name, error in errors.items() if error > 0.3} == {}


def test_lab_from_photoshop():
    folder = shared("data/formats/pillow")
    assert (
        distance(read_picture(folder / "hopper.Lab.tif"), read_picture(folder / "hopper.psd").lab).mean() < 1
    )
    assert distance(read_picture(folder / "lab.tif"), (100, 0, 0)).max() < 0.01


def test_avif_from_other_encoders():
    for path in shared("data/formats/pillow").glob("*.avif"):
        with Image.open(path) as image:
            upright = ImageOps.exif_transpose(image).convert("RGBA")
        flat = Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright).convert("RGB")
        assert distance(read_picture(path), true_lab(np.asarray(flat))).mean() < 0.3


def test_heic_from_a_phone():
    pillow_heif = heic_extra()
    folder = shared("data/formats/heif")
    source = read_picture(folder / "arrow.heic").source
    assert (source.width, source.height, source.colour_name) == (3024, 4032, "Display P3")
    deep = read_picture(folder / "RGB_10__128x128.heif")
    shallow = np.asarray(pillow_heif.open_heif(folder / "RGB_10__128x128.heif"))
    assert deep.source.bit_depth == 10 and distance(deep, true_lab(shallow)).mean() < 1
    assert read_picture(folder / "RGBA_8__128x128.heif").source.transparency
