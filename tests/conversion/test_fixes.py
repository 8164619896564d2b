"""A warning's `fix` mends it, when it is sent on top of the job's own options."""

import json

import numpy as np
import pytest
from PIL import Image

import gamutfusion as gf
from gamutfusion import FusionOptions, convert
from tests.support.artwork import lettering
from tests.support.client import photo_pixels

PHOTO = Image.fromarray(photo_pixels(48, 32))
CUTOUT = Image.fromarray(np.dstack([photo_pixels(48, 32), np.eye(32, 48, dtype=np.uint8) * 255]))
BLACK_PLATE = Image.fromarray(255 - np.asarray(lettering(24))[..., 0])


@pytest.mark.parametrize(
    ("code", "picture", "options"),
    [
        ("rich_black_artwork", Image.fromarray(np.asarray(lettering(24))), {}),
        (
            "rich_black_artwork",
            Image.merge("CMYK", [Image.new("L", BLACK_PLATE.size)] * 3 + [BLACK_PLATE]),
            {"source_profile": "swop"},
        ),
        ("transparency_flattened", CUTOUT, {}),
        ("transparency_flattened", CUTOUT, {"output_format": "jpeg"}),
        ("transparency_flattened", CUTOUT, {"output_format": "jpeg", "transparency": "keep"}),
        ("blank_print", Image.new("RGBA", (30, 20), (255, 255, 255, 128)), {}),
        ("ink_limit_above_profile", PHOTO, {"ink_limit": 390}),
        ("ink_over_limit", Image.new("CMYK", (30, 20), (250,) * 4), {}),
        ("option_unused", PHOTO, {"jpeg_quality": 50}),
        ("engine_changed", PHOTO, {"sigma_space": 0.1}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fix_mends_its_warning(tmp_path, code, picture, options):
    def warnings(given):
        chosen = FusionOptions.model_validate_json(json.dumps({"effort": 0, "scores": False} | given))
        result = convert(tmp_path / "in.tif", tmp_path / "out.tif", profile="fogra39", options=chosen)
        return {each.code: each for each in set(result.notices)}

    picture.save(tmp_path / "in.tif")
    assert code not in warnings(options | warnings(options)[code].fix)


def test_no_option_helps_a_picture_of_which_nothing_shows(tmp_path):
    Image.new("RGBA", (30, 20), (255, 0, 0, 0)).save(tmp_path / "in.png")
    (warning,) = gf.map_gamut(tmp_path / "in.png", "fogra39").notices
    assert (warning.code, warning.fix) == ("blank_print", None) and "`" not in warning.detail


@pytest.mark.parametrize(
    "code, option, value",
    [("resolution_conflict", "dpi", 200), ("source_profile_assumed", "source_profile", "srgb")],
)
def test_a_warning_goes_once_the_option_that_it_asks_for_is_given(tmp_path, code, option, value):
    path = tmp_path / "in.jpg"
    exif = Image.Exif()
    exif.update({282: 300, 283: 300, 296: 2})
    PHOTO.save(path, dpi=(96, 96), exif=exif)
    empty_profile = b"\xff\xe2\0\x10ICC_PROFILE\0\1\1"
    path.write_bytes(path.read_bytes().replace(b"\xff\xdb", empty_profile + b"\xff\xdb", 1))

    def asks(result):
        return any(each.code == code and f"`{option}`" in each.detail for each in result.notices)

    for given in ({}, {option: value}):
        mapping = gf.MappingOptions(previews=False, scores=False, **given)
        results = [
            convert(path, tmp_path / "out.tif", profile="fogra39", options=mapping),
            gf.assess(
                path, np.asarray(PHOTO), gf.AssessmentOptions(metrics=["mse"], diagnose=False, **given)
            ),
            gf.simulate_visibility(path, gf.VisibilityOptions(method="bilateral", **given)),
        ]
        assert [asks(each) for each in results] == [not given] * 3
        assert any(each.code == code for result in results for each in result.notices) == (not given)


def test_a_warning_asks_for_no_option_that_cannot_answer_it(tmp_path):
    PHOTO.convert("CMYK").save(theirs := tmp_path / "theirs.tif", save_all=True, append_images=[PHOTO.copy()])
    options = FusionOptions(effort=0, previews=False, scores=False, page=1)
    fused = convert(theirs, tmp_path / "out.tif", profile="fogra39", options=options, candidates=[theirs])
    about = {each.code: each.detail for each in fused.notices if each.detail.startswith("`candidate")}
    assert set(about) == {"pages_ignored", "source_profile_assumed"}
    assert all(detail.count("`") == 2 for detail in about.values())
    order = gf.preflight_pdf(theirs, options=gf.PreflightOptions(trim_size=[12, 8]))
    assert {each.code: "`" in each.detail for each in order.notices} == {
        "pages_ignored": False,
        "source_profile_assumed": True,
    }
