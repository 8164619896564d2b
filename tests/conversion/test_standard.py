"""What the default preset promises: better than plain ICC conversion, with none of a fusion's faults.

The quick tests of the same promise are in `test_small_charts.py`.
"""

import io
import json
import re
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from skimage import data
from skimage.color import deltaE_ciede2000

from gamutfusion.colour.builtin_profiles import BUILTIN_PROFILES
from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import fuse
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture
from gamutfusion.files.reader import read_picture
from gamutfusion.mapping.refinement import refine
from tests.conversion.common import by_littlecms, hue, icid, print_of
from tests.support import plain
from tests.support.outside import shared
from tests.support.pictures import (
    SHARED_PROFILES,
    delta_e,
    kodak,
    lab_of,
    photo,
    press,
    printed,
)

pytestmark = pytest.mark.slow

EVERY_PROFILE = [*BUILTIN_PROFILES, *SHARED_PROFILES]


def deliver(original, target, path, **options):
    fuse(Picture(original), target, FusionOptions(previews=False, scores=False, **options)).save(path)


def tool(name, *arguments):
    command = [sys.executable, "-B", shared(f"tools/{name}.py"), *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def charts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("charts")
    tool("charts", "make", folder).check_returncode()
    return folder, {path.stem: lab_of(Image.open(path)) for path in folder.iterdir()}


@pytest.mark.parametrize("name", EVERY_PROFILE)
@pytest.mark.parametrize("preset", ["standard", "consistent"])
def test_every_limit_of_the_charts_holds(name, preset, charts, tmp_path):
    check_charts(name, charts, tmp_path, preset=preset)


@pytest.mark.parametrize("name", ["newsprint", "ISOuncoatedyellowish", "ISOcoated_v2_eci"])
def test_the_limits_hold_with_ink_saving_too(name, charts, tmp_path):
    check_charts(name, charts, tmp_path, ink_saving=1)


def check_charts(name, charts, tmp_path, **options):
    for chart, original in charts[1].items():
        deliver(original, press(name), tmp_path / f"{chart}.tif", **options)
    check = tool("charts", "check", charts[0], tmp_path)
    assert check.returncode == 0, check.stdout + check.stderr


# Our error in SSIM+, as a fraction of each intent's. SSIM+ minds any turn of hue, and we turn this picture's
# reds to keep them vivid. In a small gamut the perceptual intent turns them less, but prints them duller.
@pytest.mark.parametrize(
    "name, of_perceptual, of_colorimetric",
    [("fogra39", 0.75, 0.8), ("fogra30", 1.31, 0.84), ("newsprint", 1.06, 0.75)],
)
def test_it_is_closer_to_the_original_than_any_intent(name, of_perceptual, of_colorimetric):
    original = photo(450, 300, "coffee")
    intents = [by_littlecms(original, name, *intent) for intent in ((0, 0), (1, 0), (1, 8192))]
    ours = print_of(original, name)
    assert icid(original, ours) < 0.97 * min(icid(original, each) for each in intents)
    error, perceptual, *colorimetric = (
        1 - plain.ssim_plus(original, each).mean() for each in (ours, *intents)
    )
    assert error < of_perceptual * perceptual and error < of_colorimetric * min(colorimetric)


def test_the_independent_judge_agrees(tmp_path):
    target = press("ISOuncoatedyellowish")
    for number in (4, 14, 20):
        deliver(kodak(number), target, tmp_path / f"kodim{number:02}.tif")
    _, *lines = tool("judge", shared("data/photos/kodak"), tmp_path).stdout.splitlines()
    ratios = {line.split()[0]: json.loads(line.split(maxsplit=1)[1])["error_ratio"] for line in lines}
    assert ratios["icid"] <= 0.85
    assert ratios["icid_coarse"] <= 0.9
    assert ratios["ssim_plus"] <= 0.75


@pytest.mark.parametrize("name", ["ISOuncoatedyellowish", "GRACoL2013newspaper_240_mth"])
def test_the_colour_map_alone_matches_the_best_intent_on_pictures_that_it_was_not_fitted_to(name):
    # The independent judge takes minutes over these. Our own iCID is held to its authors' values.
    pictures = [
        each for folder in ("kodak", "vivid") for each in sorted(shared(f"data/photos/{folder}").glob("*g"))
    ]
    errors = []
    for original in (read_picture(source).lab for source in pictures[1::2]):
        intents = [by_littlecms(original, name, *intent) for intent in ((0, 0), (1, 0), (1, 8192))]
        ours = print_of(original, name, preset="consistent", previews=False, scores=False)
        errors.append([icid(original, each) for each in (ours, *intents)])
    ours, *intents = np.mean(errors, axis=0)
    assert ours / min(intents) <= 1


def test_the_pictures_that_mottle_most_easily_do_not(tmp_path):
    for each in ("kodak/kodim04", "kodak/kodim18", "vivid/moss", "vivid/wine"):
        (source,) = shared("data/photos").glob(f"{each}.*")
        fuse(source, press("ISOuncoatedyellowish")).save(tmp_path / f"{source.stem}.tif")
    for folder in ("kodak", "vivid"):
        check = tool("mottle", shared(f"data/photos/{folder}"), tmp_path)
        assert "0 of 2 over the limit" in check.stdout, check.stdout + check.stderr


def test_more_effort_helps():
    original = photo()
    none, little, usual = (
        icid(original, print_of(original, "fogra30", effort=steps)) for steps in (0, 4, 30)
    )
    assert none - 0.005 > little > usual + 0.005


# On fogra30 the error lies in the deepest shadows, and LittleCMS's own round trip is off by 0.92 too.
@pytest.mark.parametrize("name, limit", [("fogra39", 0.7), ("fogra30", 0.95), ("newsprint", 0.7)])
def test_a_printable_picture_comes_back_nearly_unchanged(name, limit):
    original = lab_of(np.round(255 * lab_to_srgb(by_littlecms(photo(300, 300), name, 1, 0))))
    assert deltaE_ciede2000(original, print_of(original, name)).mean() < limit


def test_at_print_size_flat_colours_stay_even_and_thin_lines_survive():
    pixels = np.full((1500, 2000, 3), (200, 0, 20))
    pixels[403:1001, 502:1399] = (10, 10, 60)
    pixels[1200], pixels[:, 1701] = (255, 255, 0), (0, 0, 0)
    result = print_of(lab_of(pixels), "fogra30")
    for colour in ((200, 0, 20), (10, 10, 60)):
        area = result[(pixels == colour).all(axis=-1)]
        assert np.percentile(delta_e(area, np.median(area, axis=0)), 99.9) < 2.5
    assert result[:1100, 1701, 0].max() < 36
    assert result[1200, :1600, 2].min() > 55


def test_at_print_size_a_dark_ramp_has_no_ripple():
    ramp = lab_of(np.broadcast_to(np.linspace(0, 120, 3000)[:, None], (900, 3000, 3)))
    lightness = print_of(ramp, "fogra30", bit_depth=16)[450, :, 0]
    assert (np.maximum.accumulate(lightness) - lightness).max() < 0.05
    assert np.diff(lightness).max() < 0.06


def test_refining_at_a_working_size_scores_close_to_refining_at_full_size(monkeypatch):
    original = photo(1200, 1200)
    assert refine.working_factor(original.shape) > 1
    carried = print_of(original, "fogra39")
    monkeypatch.setattr(refine, "_WORKING_PIXELS", 2_000_000)
    exact = print_of(original, "fogra39")
    assert delta_e(carried, exact).mean() < 0.5
    assert plain.ssim_plus(original, carried).mean() > plain.ssim_plus(original, exact).mean() - 0.005


def test_a_better_candidate_from_the_caller_wins():
    original = photo()
    own = print_of(original, "fogra30")
    result = fuse(Picture(original), press("fogra30"), extra_candidates=[own, own * np.float32([1, 0, 0])])
    shares = {name: candidate.share for name, candidate in result.report.candidates.items()}
    assert max(shares, key=shares.get) == "candidate_1"
    assert shares["candidate_2"] < 0.1
    assert result.maps["weight_candidate_1"].pixels.shape == original.shape[:2]
    with pytest.raises(InputError, match="candidate_1"):
        fuse(Picture(original), press("fogra30"), extra_candidates=[own[1:]])


@pytest.mark.parametrize("size", [(700, 300), (2480, 900)])
@pytest.mark.parametrize("name", ["fogra39", "newsprint"])
def test_lettering_and_the_tint_around_it_stay_even_beside_a_photograph(size, name):
    tint, navy = (120, 160, 200), (20, 30, 90)
    page = Image.new("RGB", size, "white")
    page.paste(Image.fromarray(data.astronaut()).resize((size[0] // 3,) * 2), (2 * size[0] // 3, 0))
    draw = ImageDraw.Draw(page)
    draw.rectangle((0, 0, size[0] // 2, 100), fill=tint)
    draw.text((20, 20), "Black type on a tint", "black", ImageFont.load_default(size[0] // 60 + 10))
    draw.text((20, 120), "Logotype", navy, ImageFont.load_default(size[0] // 18 + 30))
    result, pixels = (
        print_of(lab_of(page), name)[:, : size[0] * 3 // 5],
        np.asarray(page)[:, : size[0] * 3 // 5],
    )
    for colour in (tint, navy):
        area = result[(pixels == colour).all(axis=-1)]
        assert len(area) > 1000
        assert delta_e(area, np.median(area, axis=0)).max() < 1.5


def test_type_in_a_jpeg_gets_no_halo():
    page, file = Image.new("RGB", (2000, 800), (120, 160, 200)), io.BytesIO()
    ImageDraw.Draw(page).text((20, 20), "Black type on a tint", "black", ImageFont.load_default(42))
    page.save(file, "JPEG", quality=90)
    original, tint = lab_of(Image.open(file)), (np.asarray(page) == (120, 160, 200)).all(axis=-1)
    change = (print_of(original, "newsprint") - original)[:80, :420][tint[:80, :420]]
    assert np.percentile(delta_e(change, np.median(change, axis=0)), 99) < 3


@pytest.mark.parametrize("preset", ["standard", "paper"])
def test_prophotos_imaginary_blues_print_as_blue(preset):
    for lab in [(0.09, 90.2, -172.3), (11.5, 58, -127), (0.01, 4, -22)]:
        result = print_of(np.full((8, 8, 3), lab, np.float32), "fogra39", preset=preset)[0, 0]
        assert -105 < np.degrees(np.arctan2(result[2], result[1])) < -60


@pytest.mark.parametrize(
    "name, photos",
    [
        ("ISOuncoatedyellowish", "vivid/bowl vivid/kite vivid/boats vivid/swatches kodak/kodim02"),
        ("ISOcoated_v2_eci", "vivid/truchet vivid/path vivid/swatches"),
        ("GRACoL2013newspaper_240_mth", "vivid/elarun vivid/umang vivid/swatches"),
    ],
)
def test_the_hardest_pictures_print_no_worse_than_by_icc(name, photos, tmp_path):
    (tmp_path / "photos").mkdir()
    for each in photos.split():
        (source,) = shared("data/photos").glob(f"{each}.*")
        (tmp_path / "photos" / source.name).symlink_to(source)
        fuse(source, press(name)).save(tmp_path / f"{source.stem}.tif")
    check = tool("harm", tmp_path / "photos", tmp_path)
    assert f"of {len(photos.split())} over a limit" in check.stdout, check.stderr
    assert not re.search("^OVER (?!swatches)", check.stdout, re.M), check.stdout
    assert int(re.search(r"swatches (\d+) worse", check.stdout)[1]) <= 4


def test_a_callers_candidate_contributes_its_hues():
    original, target = lab_of(np.full((64, 64, 3), (0, 0, 140))), press("ISOcoated_v2_eci")
    # This profile's own table prints blue as purple, so a candidate that keeps it blue wins.
    theirs, options = print_of(original, "ISOcoated_v2_eci"), FusionOptions(algorithms=["icc_relative_bpc"])
    alone, together = (
        printed(fuse(Picture(original), target, options, extra_candidates=extra).device, target.profile)
        for extra in ([], [theirs])
    )
    assert np.abs(hue(alone) - hue(theirs)).min() > 10
    assert np.abs(hue(together) - hue(theirs)).max() < 3
