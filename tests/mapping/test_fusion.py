import numpy as np
import pytest
from pydantic import ValidationError
from skimage.segmentation import felzenszwalb

from gamutfusion.base.progress import no_progress
from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.strips import render, strips
from gamutfusion.conversion.options import FusionOptions
from gamutfusion.conversion.pipeline import fuse
from gamutfusion.files.picture import Picture
from gamutfusion.mapping.algorithms.registry import mapper
from gamutfusion.mapping.fusion import segmentation
from gamutfusion.mapping.fusion.fusion import fuse_pictures
from gamutfusion.mapping.fusion.methods import METHODS
from gamutfusion.mapping.fusion.weights import above_average, sharpen
from tests.support import plain
from tests.support.pictures import delta_e, lab_of, photo, press, printed

PAPER = FusionOptions(preset="paper")


def test_weights_follow_equations_8_and_11():
    similarities = np.random.default_rng(0).random((20, 30, 4), np.float32)
    similarities[0] = 0.9
    weights = above_average(similarities)
    assert (weights[0] == 0.25).all()
    assert np.abs(weights - plain.weights_eq8(similarities)).max() < 1e-4
    for gain in (0.5, 2, 10):
        assert (
            np.abs(sharpen(weights, gain=gain) - plain.weights_eq11(weights.astype(float), gain)).max() < 1e-4
        )


def test_the_paper_preset_is_the_papers_method_from_end_to_end():
    original, target = photo(80, 64), press("fogra30")
    candidates = [render(mapper(name)(original, target, PAPER), original.shape) for name in PAPER.algorithms]
    similarities = np.stack([plain.ssim_plus(original, candidate) for candidate in candidates], axis=-1)
    weights = plain.weights_eq11(plain.bilateral(plain.weights_eq8(similarities), original, 0.05, 20), 2)
    expected = target.gamut.clip((np.stack(candidates, axis=-1) * weights[:, :, None]).sum(-1))

    result = fuse(Picture(original), target, PAPER)
    assert PAPER.algorithms == ["hpminde", "sgck", "multiscale", "frequency_split"]
    assert delta_e(printed(result.device, target.profile), expected).mean() < 0.4
    for index, name in enumerate(PAPER.algorithms):
        assert np.abs(result.maps[f"weight_{name}"].pixels / 255 - weights[..., index]).mean() < 0.015
        assert result.report.candidates[name].share == pytest.approx(weights[..., index].mean(), abs=0.01)
        assert result.report.candidates[name].score == pytest.approx(
            similarities[..., index].mean(), abs=1e-3
        )


def winners(method, original, similarities, **options):
    weighting = METHODS[method](
        original, similarities.__getitem__, 4, FusionOptions(preset="paper", **options)
    )
    weights = render(weighting.weights, similarities.shape)
    assert (weights.max(axis=-1) == 1).all()
    assert (weights.sum(axis=-1) == 1).all()
    return weights.argmax(axis=-1)


def test_argmax_and_best_single_pick_the_most_similar_and_the_first_of_equals():
    similarities = np.random.default_rng(0).random((300, 200, 4), np.float32) * np.float32([1, 1, 1.1, 1])
    similarities[0] = 0.5
    assert (winners("argmax", photo(200, 300), similarities) == similarities.argmax(axis=-1)).all()
    assert (winners("best_single", photo(200, 300), similarities) == 2).all()


def test_each_segment_goes_to_the_candidate_that_wins_most_of_its_pixels():
    original = photo(256, 256)
    similarities = np.random.default_rng(0).random((256, 256, 4), np.float32)
    labels = felzenszwalb(lab_to_srgb(original), scale=500, sigma=0.5, min_size=1000)
    chosen = winners("segmentation", original, similarities)
    assert labels.max() > 5
    for label in range(labels.max() + 1):
        assert (
            chosen[labels == label] == np.bincount(similarities.argmax(axis=-1)[labels == label]).argmax()
        ).all()


def test_segments_found_at_a_reduced_size_follow_the_full_size_edge(monkeypatch):
    monkeypatch.setattr(segmentation, "_MAX_PIXELS", 3000)
    disc = np.hypot(*np.ogrid[-101:100, -99:103]) < 60
    original = lab_of(np.where(disc[..., None], (200, 30, 30), (30, 30, 200)))
    similarities = np.float32(np.stack([~disc, disc, disc & False, disc & False], axis=-1))
    assert (winners("segmentation", original, similarities) != disc).mean() < 0.004


@pytest.mark.parametrize(
    "options",
    [
        {"algorithms": []},
        {"algorithms": ["sgck", "sgck"]},
        {"window": 8},
        {"sigma": 1},
        {"ink_limit": float("nan")},
    ],
)
def test_senseless_options_are_refused(options):
    with pytest.raises(ValidationError, match=next(iter(options))):
        FusionOptions(**options)


@pytest.mark.slow
def test_segments_found_at_a_reduced_size_score_as_well(monkeypatch):
    picture, options = Picture(photo(1100, 900)), FusionOptions(preset="paper", method="segmentation")
    reduced = fuse(picture, press("fogra30"), options).report.scores["ssim_plus"]
    monkeypatch.setattr(segmentation, "_MAX_PIXELS", 1_000_000)
    assert reduced == pytest.approx(
        fuse(picture, press("fogra30"), options).report.scores["ssim_plus"], abs=0.005
    )


@pytest.mark.parametrize("method", METHODS)
def test_reports_and_maps_do_not_depend_on_how_the_blend_was_read(method):
    original, options = photo(400, 300), FusionOptions(preset="paper", method=method, preview_size=100)
    (whole, once), (_, never), (in_parts, anyhow) = (
        fuse_pictures(original, {}, press("fogra39"), options, no_progress) for _ in range(3)
    )
    render(whole, original.shape)
    for rows in [slice(0, 300), slice(7, 50), *strips(original.shape)[1:] * 2]:
        in_parts(rows)
    assert sum(report.share for report in never.reports().values()) == pytest.approx(1)
    for other in (never, anyhow):
        assert other.reports() == once.reports()
        for name, grey in once.maps((75, 100)).items():
            assert np.array_equal(other.maps((75, 100))[name].pixels, grey.pixels)
