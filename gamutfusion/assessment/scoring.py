"""Run the metrics on a reproduction, or on the device values that a conversion made, and apply the limits."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from gamutfusion.assessment.alignment import overlap_of
from gamutfusion.assessment.attention import attention_weights
from gamutfusion.assessment.banding import find_bands
from gamutfusion.assessment.colour_change import fit_colour_change, sample_pixels
from gamutfusion.assessment.defects import find_patches, with_banding
from gamutfusion.assessment.gate import Measured, judge
from gamutfusion.assessment.options import AssessmentOptions, CheckOptions, parse_limit
from gamutfusion.assessment.plates import missing_plates
from gamutfusion.assessment.pooling import Pooled, cropped, pool
from gamutfusion.assessment.press_figures import out_of_gamut, total_ink
from gamutfusion.assessment.report import (
    AssessmentReport,
    Defects,
    Region,
    Registration,
    Shift,
    Statistics,
    Weighting,
)
from gamutfusion.assessment.shift import measure_shift
from gamutfusion.base.progress import Progress, no_progress, within
from gamutfusion.base.result import Result
from gamutfusion.compute.arrays import Array, Device, Floats, Lab, Rows
from gamutfusion.compute.resample import downsample_rows
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.picture import Picture, Separation
from gamutfusion.files.previews import preview_factor
from gamutfusion.files.source_report import Source
from gamutfusion.metrics.field import Pair
from gamutfusion.metrics.registry import METRICS, implementation
from gamutfusion.press.press import Press
from gamutfusion.visibility.as_seen import as_seen
from gamutfusion.visibility.options import DEFAULT_DPI
from gamutfusion.vision.fixations import Fixations
from gamutfusion.vision.sensitivity import Pixel
from gamutfusion.vision.viewing import modelled_per_degree, stated_resolution

_PERCENTILES = {"min": 0, "p1": 1, "p5": 5, "p50": 50, "p95": 95, "p99": 99, "max": 100}
_MAX_PER_DEGREE = 4000.0
# The fraction of the progress that goes to the simulation, if there is one.
_SIMULATION_FRACTION = 0.8


class _Frame(NamedTuple):
    """The whole reference, which weights, places and maps refer to, and where its scored part starts."""

    shape: tuple[int, ...]
    origin: tuple[int, int] = (0, 0)
    weights: Rows | None = None
    preview_factor: int = 1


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
    """Score two pictures that are in memory. `assess` describes the arguments."""
    shape = reference.lab.shape[:2]
    notices: list[Notice] = []
    stated, pixel = stated_resolution(test, reference)
    dpi = options.dpi or stated
    per_degree = _per_degree(options, dpi, notices)
    progress("weighting", 0.0)
    weighting, weights = attention_weights(reference.lab, attention, options, per_degree, pixel, notices)
    factor = preview_factor(shape, options)
    if on_map and weights:
        on_map("attention", downsample_rows(weights, shape, factor))

    whole = Pair(reference.lab, test.lab.__getitem__, per_degree, options, pixel)
    one, other, region, registration = reference.lab, test.lab, None, None
    if options.align or options.diagnose:
        progress("registration", 0.0)
        one, other, region, registration = overlap_of(one, other, notices, align=options.align)
    if options.simulate:
        one, other = _as_seen(one, other, options, dpi, pixel, within(progress, 0, _SIMULATION_FRACTION))
        progress = within(progress, _SIMULATION_FRACTION, 1)
    pair = replace(whole, reference=one, test=other.__getitem__)
    origin = (region.top, region.left) if region else (0, 0)
    frame = _Frame(shape, origin, weights, factor)
    measured = _measure(
        pair, options, progress, frame, on_map, diagnose=options.diagnose, separation=test.separation
    )
    measured |= _press_figures(whole, test.separation.values if test.separation else None, press)
    sources = reference.source, test.source
    return _build_report(measured, options, weighting, per_degree, notices, sources, registration)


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
    stated, pixel = stated_resolution(original)
    per_degree = _per_degree(options, dpi or stated, notices)
    pair = Pair(original.lab, lambda rows: press.printed(device[rows]), per_degree, options, pixel)
    cmyk = (
        press.channels.to_ink_levels(device)
        if press.channels.plates and "total_ink" in options.limits
        else None
    )
    measured = _measure(pair, options, progress, _Frame(pair.shape, weights=weights))
    measured |= _press_figures(pair, cmyk, press if "out_of_gamut" in options.limits else None, weights)
    return _build_report(measured, options, "none", per_degree, notices, (original.source, None))


def _per_degree(options: CheckOptions, dpi: float | None, notices: list[Notice]) -> float:
    return modelled_per_degree(options.distance_m, dpi or DEFAULT_DPI, notices, maximum=_MAX_PER_DEGREE)


def _as_seen(
    reference: Lab, test: Lab, options: AssessmentOptions, dpi: float | None, pixel: Pixel, progress: Progress
) -> tuple[Lab, Lab]:
    assert options.simulate
    # Unlike the metrics' filters, the simulation takes any distance.
    per_degree = modelled_per_degree(options.distance_m, dpi or DEFAULT_DPI, [])
    return (
        as_seen(reference, per_degree, options.simulate, options, within(progress, 0, 0.5), pixel),
        as_seen(test, per_degree, options.simulate, options, within(progress, 0.5, 1), pixel),
    )


def _measure(
    pair: Pair,
    options: CheckOptions,
    progress: Progress,
    frame: _Frame | None = None,
    on_map: Callable[[str, Floats], None] | None = None,
    *,
    diagnose: bool = False,
    separation: Separation | None = None,
) -> Measured:
    """Compute the metrics and the diagnosis, as asked. What has no result gets the reason instead."""
    frame = frame or _Frame(pair.shape)
    asked = dict.fromkeys([*options.metrics, *(parse_limit(name)[0] for name in options.limits)])
    finite = (diagnose or options.limits) and _is_finite(pair)
    # Some kernels clamp a NaN to an ordinary value, which might then pass.
    if options.limits and not finite:
        raise InputError("image_not_finite", "A picture holds NaN or infinity, so no limit can be checked.")
    measured: Measured = {}
    if finite and (diagnose or asked.keys() & {"defects", "shift"}):
        progress("diagnosis", 0.0)
        measured |= _diagnosis(pair, options, frame, separation)
    names = [name for name in asked if name in METRICS]
    for done, name in enumerate(names):
        progress(name, done / len(names))
        field, mapped = implementation(name)(pair), on_map and METRICS[name].has_map
        top, left = (
            inset + start // field.step for inset, start in zip(field.margin, frame.origin, strict=True)
        )
        field = replace(field, margin=(top, left))
        pooled = pool(field, frame.shape, frame.weights, frame.preview_factor if mapped else None)
        if not math.isfinite(pooled.unweighted):
            measured[name] = "a picture holds values that are not numbers"
        elif not math.isfinite(pooled.score):
            measured[name] = "all the weight lies on the picture's border, where its windows do not reach"
        else:
            if on_map and pooled.preview is not None:
                on_map(name, pooled.preview)
            measured[name] = replace(pooled, preview=None)
    return measured


def _is_finite(pair: Pair) -> bool:
    def finite(rows: slice) -> bool:
        return math.isfinite(pair.reference[rows].sum() + pair.test(rows).sum())

    return all(each_strip(finite, pair.shape))


def _diagnosis(pair: Pair, options: CheckOptions, frame: _Frame, separation: Separation | None) -> Measured:
    weights = frame.weights and cropped(frame.weights, frame.origin, pair.shape[1])
    sample = sample_pixels(pair, weights)
    if not len(sample[0]):
        return dict.fromkeys(
            ["defects", "shift"], "all the weight lies outside the part that both pictures show"
        )
    change = fit_colour_change(*sample)
    bands, patches = find_bands(pair, weights), find_patches(pair, change, options, weights, frame.origin)
    scored = Region(left=frame.origin[1], top=frame.origin[0], width=pair.shape[1], height=pair.shape[0])
    defects = with_banding(patches, bands, scored, options.defect_area)
    if separation and (plates := missing_plates(*sample, separation)):
        defects = defects.model_copy(update={"count": defects.count + len(plates), "missing_plates": plates})
    return {"defects": defects, "shift": measure_shift(pair, change, bands, weights)}


def _press_figures(
    pair: Pair, cmyk: Device | None, press: Press | None, opacity: Rows | None = None
) -> Measured:
    """Measure total ink and the colours out of gamut. They are never weighted by where people look."""
    return {
        "total_ink": "the reproduction is not CMYK" if cmyk is None else pool(total_ink(cmyk), cmyk.shape),
        "out_of_gamut": pool(out_of_gamut(pair.reference, press), pair.shape, opacity)
        if press
        else "no target is named",
    }


def _build_report(
    measured: Measured,
    options: CheckOptions,
    weighting: Weighting,
    per_degree: float,
    notices: list[Notice],
    sources: tuple[Source, Source],
    registration: Registration | None = None,
) -> Result[AssessmentReport]:
    scores, statistics = {}, {}
    for name, result in measured.items():
        if name in METRICS and isinstance(result, str):
            notices.append(Notice(code="score_undefined", detail=f"`{name}` cannot be computed: {result}."))
        elif name in METRICS and isinstance(result, Pooled):
            scores[name], statistics[name] = result.score, _statistics(name, result, weighting)
    judged = judge(options.limits, measured, notices)
    ink, outside = measured["total_ink"], measured["out_of_gamut"]
    report = AssessmentReport(
        verdict=judged.verdict,
        outcome=judged.outcome,
        broken_limits=judged.broken_limits,
        statistics=statistics,
        defects=defects if isinstance(defects := measured.get("defects"), Defects) else None,
        shift=shift if isinstance(shift := measured.get("shift"), Shift) else None,
        registration=registration,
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
