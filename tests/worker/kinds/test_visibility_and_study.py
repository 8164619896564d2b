"""Simulations and studies, over HTTP and through a real worker."""

import io

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from tests.support.client import photo, photo_pixels, problem
from tests.support.pictures import delta_e, lab_of

CHOICES = b"image,a,b,choice\nmine,fusion,icc,a\nmine,icc,fusion,b\nmine,icc,fusion,b\nmine,fusion,icc,tie\n"


def test_a_simulation_is_full_size_and_its_map_is_what_was_lost(client):
    poster = io.BytesIO()
    Image.fromarray(photo_pixels()).save(poster, "TIFF", dpi=(50, 50))
    job = client.finish("visibility", image=poster.getvalue(), options={"distance_m": 4})
    result = job["result"]
    assert (result["dpi"], result["width_m"], job["warnings"]) == (50, approx(0.06096), [])
    assert result["pixels_per_degree"] == approx(137.4, abs=0.1)
    lost = delta_e(lab_of(client.pixels(job, "simulated.png")), lab_of(photo_pixels()))
    shown = client.pixels(job, "loss.png") / 255 * job["artifacts"]["loss.png"]["scale"]["white"]
    assert (
        np.median(np.abs(shown - lost)) < 0.3 < 3 < result["loss"]["mean"] == approx(shown.mean(), rel=0.02)
    )

    small = client.finish(
        "visibility", image=poster.getvalue(), options=job["options"] | {"preview_size": 64}
    )
    assert client.download(small, "simulated.png") == client.download(job, "simulated.png")
    assert client.pixels(small, "loss.png").shape == (40, 60)


def test_an_assessment_can_be_made_from_a_distance(client):
    options = {"metrics": ["ssim"], "simulate": "contourlet", "distance_m": 3}
    job = client.finish("assessment", reference=photo(), test=photo(), options=options)
    assert job["result"]["scores"] == {"ssim": approx(1)}


def test_a_blind_test_of_a_few_choices(client):
    job = client.finish("study", choices=CHOICES, scores=b"stimulus;ssim\nfusion;0,9\nicc;0,8\n")
    scale = job["result"]["scale"]
    assert scale["fusion"]["value"] == -scale["icc"]["value"] > 0
    assert job["result"]["hit_rate"]["value"] == job["result"]["metrics"]["ssim"]["hit_rate"]["value"] == 1
    assert [each["code"] for each in job["warnings"]] == ["individualised_omitted", "correlation_omitted"]
    assert client.pixels(job, "plot.png").std() > 0


def test_levels_make_a_study_conjoint(client):
    job = client.finish("study", choices=CHOICES, levels=b"stimulus,spatial\nfusion,yes\nicc,no\n")
    assert list(job["result"]["part_worths"]["spatial"]) == ["yes", "no"]


@pytest.mark.parametrize(
    ("kind", "fields", "code", "cause"),
    [
        ("visibility", {"image": photo(), "options": {"distance_m": 1e9}}, "invalid_option", "`distance_m`"),
        ("study", {"choices": CHOICES + b"mine,u,v,a\n"}, "comparisons_disconnected", "(`u`, `v`)"),
        ("study", {"choices": CHOICES + b"mine,icc,v,?\n"}, "table_invalid", "`choices`: Row 6"),
        ("study", {"choices": CHOICES, "scores": photo()}, "table_unreadable", "`scores`: "),
        ("study", {"choices": CHOICES, "options": {"model": "conjoint"}}, "missing_field", "`levels`"),
    ],
)
def test_what_cannot_succeed_is_refused_at_once(client, kind, fields, code, cause):
    assert cause in problem(client.submit(kind, **fields), 422, code)
