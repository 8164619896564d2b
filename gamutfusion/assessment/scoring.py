"""Run the metrics on a reproduction, or on the device values that a conversion made, and apply the limits."""

import math
from collections.abc import Callable
from dataclasses import replace

from gamutfusion.assessment.attention import attention_weights
from gamutfusion.assessment.gate import broken_limits
from gamutfusion.assessment.options import AssessmentOptions, CheckOptions, parse_limit
from gamutfusion.assessment.pooling import Pooled, pool
from gamutfusion.assessment.press_figures import out_of_gamut, total_ink
from gamutfusion.assessment.report import AssessmentReport, Statistics, Weighting
from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Result
from gamutfusion.compute.arrays import Array, Device, Floats, Lab, Rows
from gamutfusion.compute.resample import downsample_rows
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.picture import Picture
from gamutfusion.files.previews import preview_factor
from gamutfusion.files.source_report import Source
from gamutfusion.metrics.field import Pair
from gamutfusion.metrics.registry import METRICS, implementation
from gamutfusion.press.press import Press
from gamutfusion.visibility.as_seen import as_seen
from gamutfusion.visibility.options import DEFAULT_DPI
from gamutfusion.vision.fixations import Fixations
from gamutfusion.vision.viewing import modelled_per_degree, stated_dpi

_PERCENTILES = {"min": 0, "p1": 1, "p5": 5, "p50": 50, "p95": 95, "p99": 99, "max": 100}
_MAX_PER_DEGREE = 4000.0
# The fraction of the progress that goes to the simulation, if there is one.
_SIMULATION_FRACTION = 0.8


def score_pictures(
    reference: Picture,
    test: Picture,
    options: AssessmentOptions,
    progress: Progress,
    *,
    press: Press | None,
    attention: Array | Fixations | None,
    on_map: Callable[[str, Floats], None] | None,
) -> Result[AssessmentReport]:
    """Score two pictures of one size that are in memory. `assess` describes the arguments."""
    shape = reference.lab.shape[:2]
    notices: list[Notice] = []
    dpi = options.dpi or stated_dpi(test) or stated_dpi(reference)
    per_degree = _per_degree(options, dpi, notices)
    progress("weighting", 0.0)
    weighting, weights = attention_weights(reference.lab, attention, options, per_degree, notices)
    factor = preview_factor(shape, options)
    if on_map and weights:
        on_map("attention", downsample_rows(weights, shape, factor))

    pair = seen = Pair(reference.lab, test.lab.__getitem__, per_degree, options)
    if options.simulate:
        one, other = _as_seen(
            reference.lab, test.lab, options, dpi, within(progress, 0, _SIMULATION_FRACTION)
        )
        seen = replace(pair, reference=one, test=other.__getitem__)
        progress = within(progress, _SIMULATION_FRACTION, 1)
    measured = _measure(seen, options, progress, weights, on_map, factor)
    measured |= _press_figures(pair, test.separation.values if test.separation else None, press)
    return _build_report(measured, options, weighting, per_degree, notices, (reference.source, test.source))


def check_print(
    original: Picture,
    device: Device,
    press: Press,
    options: CheckOptions,
    progress: Progress = no_progress,
    *,
    dpi: float | None = None,
    weights: Rows | None = None,
) -> Result[AssessmentReport]:
    """Assess a conversion's `device` values as they print. Only what `options` names is measured.

    `weights` is the opacity of a cut-out, whose hidden pixels do not count.
    """
    notices: list[Notice] = []
    per_degree = _per_degree(options, dpi or stated_dpi(original), notices)
    pair = Pair(original.lab, lambda rows: press.printed(device[rows]), per_degree, options)
    cmyk = (
        press.channels.to_ink_levels(device)
        if press.channels.plates and "total_ink" in options.limits
        else None
    )
    measured = _measure(pair, options, progress, weights)
    measured |= _press_figures(pair, cmyk, press if "out_of_gamut" in options.limits else None, weights)
    return _build_report(measured, options, "none", per_degree, notices, (original.source, None))


def _per_degree(options: CheckOptions, dpi: float | None, notices: list[Notice]) -> float:
    return modelled_per_degree(options.distance_m, dpi or DEFAULT_DPI, notices, maximum=_MAX_PER_DEGREE)


def _as_seen(
    reference: Lab, test: Lab, options: AssessmentOptions, dpi: float | None, progress: Progress
) -> tuple[Lab, Lab]:
    assert options.simulate
    # Unlike the metrics' filters, the simulation takes any distance.
    per_degree = modelled_per_degree(options.distance_m, dpi or DEFAULT_DPI, [])
    return (
        as_seen(reference, per_degree, options.simulate, options, within(progress, 0, 0.5)),
        as_seen(test, per_degree, options.simulate, options, within(progress, 0.5, 1)),
    )


def _measure(
    pair: Pair,
    options: CheckOptions,
    progress: Progress,
    weights: Rows | None = None,
    on_map: Callable[[str, Floats], None] | None = None,
    factor: int = 1,
) -> dict[str, Pooled | str]:
    """Compute each metric that is asked for. One that has no result gets the reason instead."""
    if options.limits:
        _check_finite(pair)
    asked = [*options.metrics, *(parse_limit(name)[0] for name in options.limits)]
    names = [name for name in dict.fromkeys(asked) if name in METRICS]
    measured: dict[str, Pooled | str] = {}
    for done, name in enumerate(names):
        progress(name, done / len(names))
        mapped = on_map and METRICS[name].has_map
        pooled = pool(implementation(name)(pair), pair.shape, weights, factor if mapped else None)
        if not math.isfinite(pooled.unweighted):
            measured[name] = "a picture holds values that are not numbers"
        elif not math.isfinite(pooled.score):
            measured[name] = "all the weight lies on the picture's border, where its windows do not reach"
        else:
            if on_map and pooled.preview is not None:
                on_map(name, pooled.preview)
            measured[name] = replace(pooled, preview=None)
    return measured


def _check_finite(pair: Pair) -> None:
    """Refuse NaN and infinity. Some kernels clamp a NaN to an ordinary value, which might then pass."""

    def finite(rows: slice) -> bool:
        return math.isfinite(pair.reference[rows].sum() + pair.test(rows).sum())

    if not all(each_strip(finite, pair.shape)):
        raise InputError("image_not_finite", "A picture holds NaN or infinity, so no limit can be checked.")


def _press_figures(
    pair: Pair, cmyk: Device | None, press: Press | None, opacity: Rows | None = None
) -> dict[str, Pooled | str]:
    """Measure total ink and the colours out of gamut. They are never weighted by where people look."""
    return {
        "total_ink": "the reproduction is not CMYK" if cmyk is None else pool(total_ink(cmyk), pair.shape),
        "out_of_gamut": pool(out_of_gamut(pair.reference, press), pair.shape, opacity)
        if press
        else "no target is named",
    }


def _build_report(
    measured: dict[str, Pooled | str],
    options: CheckOptions,
    weighting: Weighting,
    per_degree: float,
    notices: list[Notice],
    sources: tuple[Source, Source],
) -> Result[AssessmentReport]:
    scores, statistics = {}, {}
    for name, result in measured.items():
        if name in METRICS and isinstance(result, str):
            notices.append(Notice(code="score_undefined", detail=f"`{name}` cannot be computed: {result}."))
        elif name in METRICS and isinstance(result, Pooled):
            scores[name], statistics[name] = result.score, _statistics(name, result, weighting)
    broken = broken_limits(options.limits, measured)
    ink, outside = measured["total_ink"], measured["out_of_gamut"]
    report = AssessmentReport(
        verdict=("fail" if broken else "pass") if options.limits else None,
        broken_limits=broken,
        statistics=statistics,
        scores=scores,
        weighting=weighting,
        pixels_per_degree=per_degree,
        total_ink=ink.percentile(100) if isinstance(ink, Pooled) else None,
        out_of_gamut=outside.score if isinstance(outside, Pooled) else None,
        source=sources[0],
        test_source=sources[1],
    )
    return Result(report=report, notices=notices)


def _statistics(name: str, pooled: Pooled, weighting: Weighting) -> Statistics:
    mapped = METRICS[name].has_map
    return Statistics(
        unweighted=pooled.unweighted,
        weighted_per_pixel=pooled.weighted_per_pixel if mapped and weighting != "none" else None,
        percentiles={key: pooled.percentile(at) for key, at in _PERCENTILES.items()} if mapped else None,
        worst=pooled.worst(),
    )
