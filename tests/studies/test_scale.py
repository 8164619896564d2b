"""Scales and their errors, from simulated observers and from people's recorded choices."""

import csv
import io
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from pytest import approx
from scipy import optimize, stats

from gamutfusion.errors import InputError
from gamutfusion.studies.choices import read_choices
from gamutfusion.studies.design import design_of
from gamutfusion.studies.plot import plot
from gamutfusion.studies.scaling import Scaling
from gamutfusion.studies.validation import wilson
from tests.studies.common import analysed, simulated, table, values_of
from tests.support.artwork import codes
from tests.support.outside import shared

TRUE = {"p": -0.9, "q": -0.4, "r": 0.1, "s": 0.3, "t": 0.9}


def test_the_unit_is_the_normal_deviate_and_a_tie_is_half_a_win():
    found = analysed(b"a,b,choice,count\nx,y,a,7413\ny,x,a,587\nx,y,tie,2000\n").report
    assert values_of(found.scale, "xy") == approx([0.5, -0.5], abs=1e-3)
    assert 2 * found.scale["x"].error == approx(
        np.sqrt(0.8413 * 0.1587 / 10_000) / stats.norm.pdf(1), rel=1e-3
    )
    assert (found.hit_rate.value, found.hit_rate.count) == (7413 / 8000, 8000)
    assert found.win_rates["x"] == found.hit_rate


@pytest.mark.parametrize("pairs", [None, list(pairwise(TRUE))], ids=["all pairs", "a chain"])
def test_few_choices_give_unbiased_values_and_honest_errors(pairs):
    random, values, errors = np.random.default_rng(0), [], []
    for _ in range(250):
        choices = read_choices(table("image,a,b,choice", simulated(TRUE, 8, random, pairs)))
        fit = Scaling(choices, design_of(choices, None)).common(np.ones(len(choices.won), bool))
        values.append(fit.values)
        errors.append(np.sqrt(np.diag(fit.covariance)))
    spread = np.std(values, axis=0)
    assert np.all(np.abs(np.mean(values, axis=0) - list(TRUE.values())) < 3 * spread / np.sqrt(250))
    assert np.mean(errors, axis=0) == approx(spread, rel=0.15)


def test_unanimous_choices_give_a_finite_lead_that_grows_with_their_number():
    for count in (1, 5, 1000):
        scale = analysed([("i", "x", "y", "a")] * count).report.scale
        # Firth's equation for one pair.
        lead = optimize.brentq(lambda z, n=count: n * stats.norm.pdf(z) / stats.norm.cdf(z) - z / 2, 0, 9)
        assert scale["x"].value - scale["y"].value == approx(lead, abs=1e-3)


@given(
    st.lists(
        st.tuples(
            st.sampled_from("ij"),
            st.sampled_from(["xy", "yx", "xz", "zy"]),
            st.sampled_from(["a", "b", "tie"]),
        ),
        min_size=1,
        max_size=6,
    )
)
def test_any_tiny_study_works_and_says_what_it_left_out(rows):
    found = analysed([(image, *pair, choice) for image, pair, choice in rows])
    assert values_of(found.report.scale).sum() == approx(0, abs=1e-6)
    assert all(0 < each.error < 2 for each in found.report.scale.values())
    decided, images = sum(row[2] != "tie" for row in rows), len({row[0] for row in rows})
    assert (found.report.hit_rate is None) == ("hit_rate_omitted" in codes(found)) == (decided < 2)
    omitted = found.report.individualised is None
    assert omitted == ("individualised_omitted" in codes(found)) == (decided < 3 or images < 2)


def test_the_order_of_rows_and_sides_does_not_matter_but_the_seed_does():
    random = np.random.default_rng(0)
    rows = simulated(TRUE, 2, random, image="i") + simulated(TRUE, 2, random, image="j")
    turned = [(image, b, a, "ab"[choice == "a"]) for image, a, b, choice in reversed(rows)]
    assert analysed(rows, folds=4) == analysed(turned, folds=4) != analysed(rows, folds=4, seed=1)


def test_groups_that_never_met_are_named():
    with pytest.raises(InputError, match=r"2 groups .*\(`u`, `v`, `w`\); \(`x`, `y`\)") as caught:
        analysed([("i", "x", "y", "a"), ("i", "u", "v", "b"), ("j", "w", "v", "tie")])
    assert caught.value.code == "comparisons_disconnected"


def test_hit_rates_are_held_out():
    # With a choice or two for each value, a scale that saw them would predict most of these coin tosses.
    random, names = np.random.default_rng(0), dict.fromkeys(range(6), 0)
    found = analysed([row for image in range(60) for row in simulated(names, 1, random, image=image)]).report
    assert found.hit_rate.value == approx(0.5, abs=0.06)
    assert found.individualised.hit_rate.value == approx(0.5, abs=0.06)


def test_images_get_their_own_scales_only_where_they_differ():
    def study(spread):
        random = np.random.default_rng(0)
        truth = [{name: value + spread * random.normal() for name, value in TRUE.items()} for _ in range(20)]
        return truth, analysed(
            [row for at, own in enumerate(truth) for row in simulated(own, 6, random, image=at)]
        ).report

    (_, alike), (truth, unlike) = study(0), study(1)
    assert alike.individualised.weight < 0.35 < 0.6 < unlike.individualised.weight
    best = np.mean([stats.norm.cdf(abs(TRUE[a] - TRUE[b])) for a in TRUE for b in TRUE if a < b])
    assert alike.hit_rate.low < best < alike.hit_rate.high
    assert unlike.individualised.hit_rate.low > unlike.hit_rate.high
    errors = [
        unlike.individualised.scales[str(at)][name] - value + np.mean(list(own.values()))
        for at, own in enumerate(truth)
        for name, value in own.items()
    ]
    assert np.std(errors) < 0.45


def test_conjoint_analysis_recovers_part_worths_from_scattered_pairs():
    worths = {
        "size": {"s": -0.6, "m": 0.1, "l": 0.5},
        "detail": {"on": 0.4, "off": -0.4},
        "hue": {"0": 0.1, "5": -0.1},
    }
    levels = {"-".join(each): each for each in product(*worths.values())}
    values = {
        name: sum(own[level] for own, level in zip(worths.values(), each, strict=True))
        for name, each in levels.items()
    }
    random = np.random.default_rng(0)
    pairs = [random.choice(list(levels), 2, replace=False) for _ in range(3000)]
    rows = simulated(values, 1, random, pairs[:1500], "i") + simulated(values, 1, random, pairs[1500:], "j")
    found = analysed(
        rows, levels=table("stimulus,size,detail,hue", [(name, *each) for name, each in levels.items()])
    ).report
    for parameter, truth in worths.items():
        for level, worth in truth.items():
            estimate = found.part_worths[parameter][level]
            assert abs(estimate.value - worth) < 3 * estimate.error < 0.11
    assert values_of(found.scale, values) == approx(list(values.values()), abs=0.15)
    assert (found.model, found.individualised.hit_rate.value) == (
        "conjoint",
        approx(found.hit_rate.value, abs=0.02),
    )
    assert Image.open(io.BytesIO(plot(found))).format == "PNG"


def test_parameters_that_always_change_together_are_named():
    levels = b"stimulus,size,ink,detail\nx,s,low,on\ny,l,high,on\nz,l,high,off\n"
    with pytest.raises(InputError, match="`size`, `ink` apart"):
        analysed([("i", "x", "y", "a"), ("i", "y", "z", "a")], levels=levels)


@pytest.mark.parametrize(("hits", "count"), [(15, 20), (0, 20), (20, 20), (81, 263), (1, 2), (1, 1)])
def test_wilson_intervals_match_scipy(hits, count):
    rate = wilson(hits, count)
    assert (rate.low, rate.high) == approx(
        stats.binomtest(hits, count).proportion_ci(method="wilsoncc"), abs=1e-6
    )


def test_guilfords_vegetables_agree_with_the_classical_solution():
    (_, *names), *rows = csv.reader(shared("data/choices/guilford_vegetables.csv").read_text().splitlines())
    shares = np.array([row[1:] for row in rows], float)
    counts = [
        (a, b, "b", round(1000 * shares[i, j]))
        for (i, a), (j, b) in product(enumerate(names), repeat=2)
        if i != j
    ]
    scale = analysed(table("a,b,choice,count", counts)).report.scale
    assert values_of(scale, names) == approx(stats.norm.ppf(shares).mean(axis=0), abs=0.03)


def test_the_tone_mapping_study_agrees_with_a_general_optimiser():
    recorded = csv.DictReader(shared("data/choices/pwcmp_tone_mapping.csv").read_text().splitlines())
    rows = [
        (row["scene"], row["condition_A"], row["condition_B"], "ba"[int(row["is_A_selected"])])
        for row in recorded
    ]
    found = analysed(rows).report
    names = list(found.scale)
    winners, losers = np.transpose(
        [[names.index(n) for n in ((a, b) if side == "a" else (b, a))] for _, a, b, side in rows]
    )
    best = optimize.minimize(
        lambda v: v.sum() ** 2 - stats.norm.logcdf(v[winners] - v[losers]).sum(), np.zeros(len(names))
    )
    assert values_of(found.scale) == approx(best.x, abs=0.01)
    assert found.hit_rate.value == approx(np.mean(best.x[winners] > best.x[losers]), abs=0.02)
    assert found.individualised.hit_rate.value > found.hit_rate.value


@pytest.mark.filterwarnings("error")
def test_names_stay_text_in_the_plot():
    def drawn(name):
        report = analysed([("i", name, "plain", "a")] * 3).report
        assert name in report.scale
        return plot(report)

    names = ["$x$", "x", r"$\broken{$", "<b>&", "写真", "写実", "Žluť\nnový", "w" * 200]
    assert len(set(map(drawn, names))) == len(names)
    assert drawn("x") == drawn("x")
