"""Pictures that are out of register. Pillow and SciPy move them."""

import numpy as np
import pytest
from PIL import Image
from pytest import approx
from scipy import ndimage
from skimage import data

from gamutfusion.assessment.options import AssessmentOptions
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Picture
from gamutfusion.qa.job import assess
from tests.support.artwork import codes
from tests.support.pictures import lab_of, photo
from tests.support.reference import assessed

SCENE = data.coffee()[:300, 100:500]


def compared(reference, test, attention=None, **options):
    return assessed(lab_of(reference), lab_of(test), attention, **{"metrics": ["delta_e76"]} | options)


def test_a_shift_of_one_pixel_is_named_and_not_undone_unasked():
    found = compared(SCENE[1:, 1:], SCENE[1:, :-1])
    assert codes(found) == ["out_of_register"] and "moved 1.0 px right." in found.notices[0].detail
    assert found.notices[0].fix == {"align": True}
    assert (found.report.registration.x, found.report.registration.y) == (1, 0)
    assert found.report.scores["delta_e76"] > 2


@pytest.mark.parametrize("case", ["jpeg", "blur", "unrelated", "flat", "stripes"])
def test_other_differences_are_not_taken_for_a_shift(case, tmp_path):
    Image.fromarray(SCENE).save(tmp_path / "bad.jpg", quality=8)
    stripes = np.tile(np.uint8([40, 40, 200, 200])[:, None], (80, 25, 3))
    pair = {
        "jpeg": (SCENE, np.asarray(Image.open(tmp_path / "bad.jpg"))),
        "blur": (SCENE, ndimage.gaussian_filter(SCENE, (2, 2, 0))),
        "unrelated": (SCENE, data.chelsea()[:, :400]),
        "flat": (SCENE, np.full_like(SCENE, 99)),
        "stripes": (stripes, stripes // 2),
    }[case]
    assert set(codes(compared(*pair))) <= {"defects_found"}


@pytest.mark.parametrize("trim", [np.s_[:280, 13:393], np.s_[12:280, 15:370], np.s_[:, :]])
def test_a_moved_trimmed_or_padded_copy_scores_perfectly_once_aligned(trim):
    found = compared(SCENE[7:287, 10:390], SCENE[trim], align=True, metrics=["delta_e76", "ssim", "icid"])
    assert found.report.scores == approx({"delta_e76": 0, "ssim": 1, "icid": 0}, abs=1e-4)
    registration = found.report.registration
    assert (registration.y, registration.x) == (7 - (trim[0].start or 0), 10 - (trim[1].start or 0))
    assert codes(found) == []


@pytest.mark.parametrize(
    ("size", "turn"), [((412, 309), 0), ((398, 301), 0), ((370, 280), 0), ((400, 300), 1.5)]
)
def test_a_resized_or_turned_print_is_laid_back_over_its_original(size, turn):
    copy = Image.fromarray(SCENE).resize(size, Image.LANCZOS).rotate(-turn, Image.BICUBIC)
    report = compared(SCENE, 60 + np.asarray(copy) * 0.7, align=True, metrics=["ssim"]).report
    found = report.registration
    assert (found.scale_x, found.scale_y) == approx((size[0] / 400, size[1] / 300), abs=1e-3)
    assert found.rotation == approx(turn, abs=0.03)
    in_register = compared(SCENE, 60 + SCENE * 0.7, metrics=["ssim"]).report
    assert report.scores == approx(in_register.scores, abs=0.03) and report.defects.count == 0


def test_a_fraction_of_a_pixel_is_found_in_a_large_picture():
    large = photo(1100, 700)
    moved = np.dstack([ndimage.shift(large[..., each], (-20.5, 3.25), mode="reflect") for each in range(3)])
    found = assessed(large, moved, metrics=[]).report.registration
    assert (found.y, found.x) == approx((-20.5, 3.25), abs=0.08)


def test_places_weights_and_maps_stay_in_the_references_frame():
    copy, maps = SCENE.copy(), {}
    copy[200:216, 100:116] = 255
    options = AssessmentOptions(metrics=["delta_e76"], align=True)
    report = assess(SCENE, copy[20:, 30:], options, on_map=maps.__setitem__).report
    assert report.defects.found[0].box.slices == np.s_[200:216, 100:116]
    assert np.array_equal(maps["delta_e76"] > 0, (copy != SCENE).any(axis=-1))
    worst = report.statistics["delta_e76"].worst
    assert maps["delta_e76"][worst.y, worst.x] == approx(worst.value)
    masked = assess(SCENE, copy[20:, 30:], options, attention=1.0 * (maps["delta_e76"] == 0)).report
    assert (masked.scores["delta_e76"], masked.defects.count) == (0, 0)


def test_flat_pictures_are_matched_in_size_with_a_warning():
    found = compared(np.full((50, 50, 3), 90), np.full((52, 49, 3), 90), align=True)
    assert (codes(found), found.report.scores["delta_e76"]) == (["alignment_failed"], approx(0, abs=1e-3))


@pytest.mark.parametrize(
    ("test", "align", "cause"),
    [
        (SCENE[:200, :295], False, "or set `align`"),
        (SCENE[:200, :250], True, "only 10%"),
        (SCENE[30:230, 45:345], True, "less than 75%"),
    ],
)
def test_what_cannot_be_aligned_is_refused(test, align, cause):
    with pytest.raises(InputError, match=cause):
        assess(Picture.from_srgb(SCENE[:200, :300]), test, AssessmentOptions(metrics=[], align=align))
