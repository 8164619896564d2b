"""The proof and the figures of a conversion, all read back from the device values that are delivered."""

import math
from collections.abc import Callable

import numpy as np

from gamutfusion.assessment.report import Checks
from gamutfusion.assessment.scoring import check_print
from gamutfusion.base.progress import Progress
from gamutfusion.colour import cms
from gamutfusion.colour.difference import distance
from gamutfusion.colour.spaces import D50, lab_to_linear, linear_to_lab
from gamutfusion.compute.arrays import Array, Device, Lab, Rows, as_floats
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import each_strip, in_parallel, joined_strips, strips, with_margin
from gamutfusion.conversion.options import PrintOptions
from gamutfusion.conversion.report import ConversionReport
from gamutfusion.conversion.result import Conversion
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.maps import Map
from gamutfusion.files.picture import Picture
from gamutfusion.files.previews import Preview, preview_factor, resize_map, to_bytes, to_srgb_bytes
from gamutfusion.metrics.options import SsimPlusOptions
from gamutfusion.metrics.ssim_plus import similarities
from gamutfusion.press.gamut.gamut import VISIBLY_OUTSIDE
from gamutfusion.press.press import Press
from gamutfusion.press.separation.coverage import ink_map, ink_report

# Scores always use the paper's constants, so that jobs with different options can be compared.
_SSIM_PLUS = SsimPlusOptions()
_SAMPLED_PIXELS = 2_000_000
# On a larger picture the plain ICC conversions are scored on this many bands, of this many rows.
_BANDS, _BAND_ROWS = 64, 8


def review(
    picture: Picture,
    device: Device,
    press: Press,
    options: PrintOptions,
    notices: list[Notice],
    progress: Progress,
) -> Conversion:
    progress("scores", 0.0)
    original = picture.lab
    proof = Preview(original.shape, options, _proof_encoder(press, options))
    before = Preview(original.shape, options, to_srgb_bytes) if options.original_preview else None
    outside = _out_of_gamut(original, press, options)

    def look(rows: slice) -> Array:
        printed, totals = _score_strip(original, lambda wide: press.printed(device[wide]), rows)
        proof.add(rows, printed)
        if before:
            before.add(rows, original[rows])
        return totals

    scores = _scores(each_strip(look, original.shape))
    # The kernels clamp a NaN to some ink. It shows here, so it needs no pass of its own.
    if not math.isfinite(scores["delta_e76"]):
        raise InputError("image_not_finite", "The picture holds NaN or infinity, so it cannot be printed.")
    report = ConversionReport(
        scores=scores,
        baseline={name: _baseline(original, press, name) for name in press.intents},
        ink=ink_report(device, press) if press.channels.plates else None,
        out_of_gamut=float(outside.mean()),
        source=picture.source,
        candidates={},
    )
    if options.metrics or options.limits:
        checked = check_print(picture, device, press, options, progress, dpi=options.dpi)
        found = {name: getattr(checked.report, name) for name in Checks.model_fields}
        report = report.model_copy(update=found | {"scores": scores | checked.report.scores})
        notices = notices + checked.notices
    meaning = f"White where the original lies more than {VISIBLY_OUTSIDE:g} ΔE outside the gamut."
    pixels = proof.pixels()
    maps = {"out_of_gamut": resize_map(Map(to_bytes(outside), meaning), pixels.shape)}
    if report.ink:
        maps["ink"] = ink_map(device, preview_factor(original.shape, options))
    return Conversion(
        device=device,
        proof=pixels,
        original=before.pixels() if before else None,
        maps=maps,
        report=report,
        notices=notices,
        press=press,
        metadata=picture.metadata,
        options=options,
    )


def _out_of_gamut(original: Lab, press: Press, options: PrintOptions) -> Array:
    """A mask, on a large picture of evenly spaced pixels, that is no smaller than the proof."""
    step = min(preview_factor(original.shape, options), factor_for(original.shape, _SAMPLED_PIXELS))
    sample = original[::step, ::step]

    def outside(rows: slice) -> Array:
        colours = as_floats(sample[rows])
        return distance(colours, press.gamut.clip(colours)) > VISIBLY_OUTSIDE

    return joined_strips(outside, sample.shape)


def _proof_encoder(press: Press, options: PrintOptions) -> Callable[[Lab], Array]:
    if not options.proof_paper:
        return to_srgb_bytes
    bare = press.channels.from_inks(np.zeros(4))
    paper = lab_to_linear(cms.device_to_lab(bare, press.profile, cms.Intent.ABSOLUTE), np.eye(3))
    on_paper = np.diag(paper / D50)
    return lambda lab: to_srgb_bytes(linear_to_lab(lab_to_linear(lab, on_paper), np.eye(3)))


def _baseline(original: Lab, press: Press, intent: str) -> dict[str, float]:
    def converted(rows: slice) -> Lab:
        return press.colour_of(press.intents[intent](original[rows]))

    height = len(original)
    if factor_for(original.shape, _SAMPLED_PIXELS) == 1 or height < 3 * _BANDS * _BAND_ROWS:
        bands = strips(original.shape)
    else:
        tops = ((np.arange(_BANDS) + 0.5) * height / _BANDS - _BAND_ROWS / 2).astype(int).tolist()
        bands = [slice(top, top + _BAND_ROWS) for top in tops]
    return _scores(list(in_parallel(lambda rows: _score_strip(original, converted, rows)[1], bands)))


def _score_strip(original: Lab, reproduction: Rows, rows: slice) -> tuple[Lab, Array]:
    """The reproduction's strip; and its pixel count, total SSIM+ and total ΔE."""
    wide, inner = with_margin(rows, _SSIM_PLUS.window // 2, len(original))
    copy = reproduction(wide)
    similarity = similarities(original[wide], [copy.__getitem__], _SSIM_PLUS)(inner)
    difference = distance(original[rows], copy[inner])
    return copy[inner], np.array([difference.size, similarity.sum(), difference.sum()], np.float64)


def _scores(totals: list[Array]) -> dict[str, float]:
    pixels, similarity, difference = np.sum(totals, axis=0).tolist()
    return {"ssim_plus": similarity / pixels, "delta_e76": difference / pixels}
