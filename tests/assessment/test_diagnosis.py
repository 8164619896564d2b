"""Local defects, the overall shift, and the recommended limits."""

import numpy as np
import pytest
from PIL import Image
from pydantic import ValidationError
from pytest import approx
from scipy import ndimage
from skimage.color import deltaE_ciede2000

from gamutfusion.assessment.options import AssessmentOptions, CheckOptions, Limit
from gamutfusion.assessment.scoring import check_print
from gamutfusion.conversion.options import FusionOptions, MappingOptions
from gamutfusion.conversion.pipeline import map_gamut
from gamutfusion.files.picture import Picture, Separation
from gamutfusion.qa.job import assess
from tests.support.pictures import lab_of, photo, press, printed
from tests.support.reference import assessed

WHITE = (100, 0, 0)
HOLE, STREAK = np.s_[150:166, 40:56], np.s_[:, 200:201]


@pytest.fixture(scope="module")
def original():
    return photo(300, 200, "chelsea")


def painted(picture, *places, colour=WHITE):
    copy = picture.copy()
    for place in places:
        copy[place] = colour
    return copy


def diagnosed(reference, test, attention=None, **options):
    return assessed(reference, test, attention, metrics=[], **options).report


def of_plates(picture, device, target):
    test = Picture(printed(device, target.profile), separation=Separation(device, target.profile))
    return assess(picture, test, AssessmentOptions(metrics=[], recommended="conversion")).report


def test_a_hole_and_a_streak_that_the_mean_hides_are_each_boxed(original):
    copy = painted(original, HOLE, STREAK)
    report = diagnosed(original, copy, limits={"delta_e2000": {"max": 3}, "defects.count": {"max": 0}})
    errors = deltaE_ciede2000(original, copy)
    for defect, place in zip(report.defects.found, (STREAK, HOLE), strict=True):
        assert errors[defect.box.slices].shape == errors[place].shape and errors[defect.box.slices].all()
        assert (defect.area, defect.delta_e) == approx((errors[place].size, errors[place].mean()), rel=1e-3)
        assert errors[defect.worst.y, defect.worst.x] == approx(errors[place].max())
    assert (report.defects.count, report.defects.area) == (2, 456)
    [broken] = report.broken_limits
    assert (broken.name, broken.value, broken.worst.x) == ("defects.count", 2, 200)
    assert "1×200 pixels from x = 200, y = 0" in broken.detail


def test_a_change_of_tone_and_chroma_is_no_defect_but_one_recoloured_object_is(original):
    logo = painted(original, HOLE, colour=(45, 10, -60))
    flat = logo * np.float32([0.6, 0.6, 0.6]) + np.float32([35, 0, 3])
    assert diagnosed(logo, flat).defects.count == 0
    [defect] = diagnosed(logo, painted(flat, HOLE, colour=(62, -30, 20))).defects.found
    assert defect.box.slices == HOLE


def test_a_line_that_is_lost_is_a_defect_but_one_that_moved_a_pixel_is_not():
    page = np.full((60, 80, 3), WHITE, np.float32)
    ruled = painted(page, np.s_[30, 10:70], colour=0)
    assert diagnosed(ruled, page).defects.area == 60
    assert diagnosed(ruled, np.roll(ruled, 1, 0)).defects.count == 0


def test_the_options_and_the_weights_say_what_counts(original):
    speck, faint = painted(original, np.s_[20:23, 20:23]), original.copy()
    faint[HOLE] += np.float32([0, -12, 0])
    assert [diagnosed(original, speck, defect_area=each).defects.count for each in (16, 9)] == [0, 1]
    assert [diagnosed(original, faint, defect_delta_e=each).defects.count for each in (20, 3)] == [0, 1]
    weights = painted(np.ones(original.shape[:2]), HOLE, colour=0)
    assert diagnosed(original, painted(original, HOLE, STREAK), weights).defects.area == 200


def test_every_defect_is_counted_though_few_are_listed():
    grey = np.full((200, 200, 3), (50, 0, 0), np.float32)
    spots = [np.s_[y : y + 4, x : x + 4] for y in range(0, 200, 10) for x in range(0, 200, 10)]
    defects = diagnosed(grey, painted(grey, *spots)).defects
    assert (defects.count, defects.area, len(defects.found)) == (400, 6400, 50)


@pytest.mark.parametrize(
    ("change", "summary"),
    [
        ((0, 0, 0), "No overall shift."),
        ((0, 0, 5), "Yellow cast of 5.0."),
        ((-4, 0, -3), "Blue cast of 3.0, darker by 4.0 L*."),
        ((2, -4, 3), "Green cast of 5.0, lighter by 2.0 L*."),
        ((0, 4, -3), "Magenta cast of 5.0."),
    ],
)
def test_a_shift_comes_back_signed_and_in_words(original, change, summary):
    shift = diagnosed(original, original + np.float32(change)).shift
    assert (shift.lightness, shift.a, shift.b, shift.contrast, shift.sharpness) == approx(
        (*change, 1, 1), abs=0.01
    )
    assert shift.summary == summary


def test_a_warm_picture_that_gets_duller_has_no_blue_cast(original):
    shift = diagnosed(original, original * np.float32([0.8, 0.6, 0.6])).shift
    assert (shift.cast, shift.contrast, shift.sharpness) == approx((0, 0.8, 1), abs=0.1)
    assert shift.chroma == approx(-0.4 * np.hypot(original[..., 1], original[..., 2]).mean(), rel=0.02)
    assert "20% less contrast, duller" in shift.summary


def test_colour_that_jpeg_smears_into_thin_grey_lines_is_no_cast(tmp_path):
    door = painted(np.full((96, 96, 3), (150, 40, 20), np.uint8), np.s_[:, 5::24], colour=100)
    Image.fromarray(door).save(tmp_path / "door.jpg", quality=90, subsampling="4:2:0")
    copy = np.asarray(Image.open(tmp_path / "door.jpg"))
    assert lab_of(copy)[0, 5, 1] > 10 and diagnosed(lab_of(door), lab_of(copy)).shift.cast < 1


def test_pixels_without_weight_have_no_part_in_the_cast(original):
    copy = painted(original + np.float32([0, 0, 3]), np.s_[:, :101], colour=(50, 60, 0))
    shift = diagnosed(original, copy, painted(np.ones(original.shape[:2]), np.s_[:, :101], colour=0)).shift
    assert (shift.a, shift.b) == approx((0, 3), abs=0.01)


def test_sharpness_is_the_gain_of_a_blur_on_a_grating():
    grating = np.zeros((40, 240, 3), np.float32)
    grating[..., 0] = (
        50 + np.linspace(-40, 40, 40)[:, None] + 3 * np.cos(2 * np.pi * (np.arange(240) + 0.5) / 6)
    )
    shift = diagnosed(grating, ndimage.gaussian_filter1d(grating, 1, axis=1)).shift
    assert shift.sharpness == approx(np.exp(-2 * (np.pi / 6) ** 2), abs=0.05)
    assert shift.summary == "Blurred."


def test_a_signed_figure_takes_a_limit_and_says_which_way_it_is_off(original):
    limits = {"shift.b": {"min": -2, "max": 2}, "shift.a": {"min": -2, "max": 2}}
    [broken] = diagnosed(
        original, original - np.float32([0, 0, 3]), limits=limits, diagnose=False
    ).broken_limits
    assert (broken.name, broken.value) == ("shift.b", approx(-3)) and "Blue cast" in broken.detail
    assert diagnosed(original, original, diagnose=False).shift is None


@pytest.mark.parametrize("name", ["defects", "cast", "shift.summary", "defects.p95"])
def test_a_wrong_name_of_a_figure_is_answered_with_the_right_ones(name):
    with pytest.raises(ValidationError, match=r"these can: .*`(defects\.count|shift\.cast)`"):
        CheckOptions(limits={name: Limit(max=0)})


def test_ones_own_limits_replace_the_recommended_ones_by_name():
    options = FusionOptions(recommended="conversion", limits={"shift.cast": Limit(max=9)}, preset="paper")
    assert (options.limits["shift.cast"], options.limits["defects.count"]) == (Limit(max=9), Limit(max=0))
    assert options.defect_delta_e > CheckOptions().defect_delta_e and options.effort == 0
    assert FusionOptions.model_validate_json(options.model_dump_json()) == options


def test_the_limits_for_a_copy_pass_rounding_noise_and_catch_each_fault(original):
    good = original + np.random.default_rng(0).normal(0, 0.5, original.shape).astype(np.float32)
    assert diagnosed(original, good, recommended="copy").verdict == "pass"
    for name, copy in {
        "defects.count": painted(good, HOLE),
        "shift.cast": good + np.float32([0, 2, 0]),
        "shift.lightness": good + np.float32([2, 0, 0]),
        "shift.sharpness": ndimage.gaussian_filter(good, (1, 1, 0)),
    }.items():
        assert name in [each.name for each in diagnosed(original, copy, recommended="copy").broken_limits]


@pytest.mark.parametrize("paper", ["fogra39", "newsprint"])
def test_the_limits_for_a_conversion_pass_a_print_and_catch_a_hole(paper):
    picture, target = Picture(photo(256, 256)), press(paper)
    made = map_gamut(picture, target, MappingOptions(algorithm="open_shadows", recommended="conversion"))
    assert (made.report.verdict, made.report.defects.count) == ("pass", 0)
    holed = painted(made.device, HOLE, colour=0)
    report = check_print(picture, holed, target, CheckOptions(recommended="conversion")).report
    assert (report.verdict, report.defects.found[0].box.slices) == ("fail", HOLE)
    opacity = painted(np.ones((256, 256), np.float32), HOLE, colour=0).__getitem__
    cutout = check_print(picture, holed, target, CheckOptions(recommended="conversion"), weights=opacity)
    assert cutout.report.verdict == "pass"


@pytest.mark.parametrize("plate", range(4))
def test_a_missing_plate_is_named(plate):
    picture, target = Picture(photo(64, 64)), press("newsprint")
    device = painted(map_gamut(picture, target).device, np.s_[..., plate], colour=0)
    report, name = of_plates(picture, device, target), ["cyan", "magenta", "yellow", "black"][plate]
    assert report.defects.missing_plates == [name] and f"{name} plate" in report.broken_limits[0].detail


def test_plates_that_are_empty_on_purpose_are_not_missed():
    grey, target = Picture(photo(64, 64) * np.float32([1, 0, 0])), press("fogra39")
    device = map_gamut(grey, target, MappingOptions(k_only="greys")).device
    assert not device[..., :3].any() and of_plates(grey, device, target).verdict == "pass"


def test_lettering_that_is_lost_does_not_pass_for_a_change_of_tone():
    page = np.full((100, 100, 3), WHITE, np.float32)
    assert diagnosed(painted(page, np.s_[10:90:8, 10:90], colour=0), page).defects.count == 10


def test_a_picture_of_one_pixel_is_diagnosed():
    report = diagnosed(lab_of([[[128] * 3]]), lab_of([[[160, 128, 128]]]), recommended="copy")
    assert (report.verdict, report.registration) == ("fail", None) and "Red cast" in report.shift.summary


@pytest.mark.parametrize(
    ("limits", "verdict", "outcome", "reason"),
    [
        ({}, None, "needs_approval", "defects_found"),
        ({"delta_e2000": {"max": 3}}, "pass", "needs_approval", "defects_found"),
        ({"defects.count": {"max": 0}}, "fail", "rejected", "defects.count"),
        ({"defects.count": {"max": 1}}, "pass", "needs_approval", "defects_found"),
        ({"delta_e2000": {"max": 0}}, "fail", "rejected", "delta_e2000"),
    ],
)
def test_a_found_defect_is_never_ready(limits, verdict, outcome, reason):
    original = photo(64, 64)
    found = assessed(
        original, painted(original, np.s_[20:26, 20:26], colour=(50, -70, 0)), metrics=[], limits=limits
    )
    assert (found.report.verdict, found.report.outcome) == (verdict, outcome)
    reasons = [each.name for each in found.report.broken_limits] + [each.code for each in found.notices]
    assert reasons == [reason]
    assert diagnosed(original, original, limits=limits).outcome == ("ready" if limits else None)


LOCAL_FAULTS = {
    "hole": lambda part: WHITE,
    "stain": lambda part: part + np.float32([-15, 20, 25]),
    "faint stain": lambda part: part + np.float32([5, 0, 5]),
    "smudge": lambda part: ndimage.gaussian_filter(part, (3, 3, 0)),
    "noise": lambda part: part + np.random.default_rng(0).normal(0, 8, part.shape),
}


@pytest.mark.parametrize("fault", LOCAL_FAULTS)
@pytest.mark.parametrize(
    ("change", "summary"), [(0, "No overall shift."), pytest.param(-3, "Darker by", marks=pytest.mark.slow)]
)
def test_a_local_fault_has_no_part_in_the_shift(original, fault, change, summary):
    copy, quarter = original + np.float32([change, 0, 0]), np.s_[43:143, 61:211]
    copy[quarter] = LOCAL_FAULTS[fault](copy[quarter])
    shift = diagnosed(original, copy).shift
    assert shift.summary.startswith(summary) and (shift.lightness, shift.cast) == approx((change, 0), abs=0.3)
    assert (shift.contrast, shift.sharpness) == approx((1, 1), abs=0.03)


def test_blurred_type_on_a_mostly_blank_page_is_still_an_overall_blur():
    page = painted(np.full((160, 160, 3), WHITE, np.float32), np.s_[16:64:8, 16:144], colour=0)
    assert diagnosed(page, ndimage.gaussian_filter(page, (1.5, 1.5, 0))).shift.sharpness < 0.5
