"""A warning's `fix` mends it, when it is sent on top of the job's own options."""

import json

import numpy as np
import pytest
from PIL import Image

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
