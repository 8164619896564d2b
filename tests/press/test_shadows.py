import numpy as np
from scipy import ndimage

from gamutfusion.compute.strips import render
from gamutfusion.press.separation.shadows import with_calm_shadows
from tests.support.pictures import delta_e, lab_of, press, printed


def test_calming_matches_its_plain_statement_across_strips():
    inks = np.random.default_rng(0).random((500, 300, 4), np.float32)
    original = np.zeros((500, 300, 3), np.float32)
    original[..., 0] = np.linspace(0, 50, 300)
    ours = render(with_calm_shadows(lambda rows: inks[rows].copy(), original, press("fogra39")), inks.shape)
    change = (ndimage.gaussian_filter(inks, (0.68, 0.68, 0), radius=3) - inks)[..., :3]
    change -= (change @ [0.42, 0.5, 0.08])[..., None]
    weight = np.interp(original[..., :1], (22, 30), (1, 0))
    assert np.abs(ours[..., :3] - (inks[..., :3] + weight * change)).max() < 1e-4
    assert np.array_equal(ours[..., 3], inks[..., 3])


def test_the_calm_table_has_steadier_plates_near_black_and_the_same_colours_above():
    target, rng = press("fogra30"), np.random.default_rng(0)
    shadows = target.gamut.clip(rng.normal((target.gamut.darkest_grey + 1, 0, 0), 1, (2000, 3)))
    exact, calm = (table(shadows)[:, :3] for table in (target.inks_for, target.calm_inks_for))
    assert np.diff(calm).std(axis=0).mean() < 0.9 * np.diff(exact).std(axis=0).mean()
    mid_tones = target.gamut.clip(lab_of(rng.integers(110, 240, (2000, 3))))
    assert delta_e(printed(target.calm_inks_for(mid_tones), target.profile), mid_tones).mean() < 0.3
