"""The proof and the figures of a conversion, all read back from the device values that are delivered."""

import math

import numpy as np

from gamutfusion.assessment.report import Checks
from gamutfusion.assessment.scoring import check_print
from gamutfusion.base.progress import Progress
from gamutfusion.compute.arrays import Array, Device, Lab, Rows, as_floats
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import each_strip, joined_strips
from gamutfusion.conversion.options import PrintOptions
from gamutfusion.conversion.proof import Proof
from gamutfusion.conversion.report import ConversionReport
from gamutfusion.conversion.result import Conversion
from gamutfusion.conversion.scores import SAMPLED_PIXELS, baseline, mean_scores, score_strip
from gamutfusion.conversion.unprintable import unprintable_groups
from gamutfusion.conversion.warnings import print_warnings
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.alpha import on_paper
from gamutfusion.files.maps import Map
from gamutfusion.files.picture import Picture
from gamutfusion.files.previews import preview_factor, resize_map, to_bytes
from gamutfusion.press.gamut.gamut import VISIBLY_OUTSIDE
from gamutfusion.press.press import Press
from gamutfusion.press.separation.coverage import ink_map, ink_report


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
    alpha = _alpha(picture, device)
    # Pixels count as much as they show. A picture of which nothing shows is scored as blank paper.
    weights = picture.cutout.opacity if picture.cutout and picture.cutout.alpha.any() else None
    proof = (
        Proof(picture, options, on_paper_of=press if options.proof_paper else None)
        if options.previews
        else None
    )
    before = Proof(picture, options) if options.previews and options.original_preview else None
    outside, fraction_outside = _out_of_gamut(original, weights, press, options)

    def look(rows: slice) -> Array:
        # The kernels clamp a NaN to some ink, so it must be looked for.
        if not math.isfinite(original[rows].sum()):
            raise InputError(
                "image_not_finite", "The picture holds NaN or infinity, so it cannot be printed."
            )
        totals = np.empty(0)
        if options.scores:
            printed, totals = score_strip(original, lambda wide: press.printed(device[wide]), rows, weights)
        if proof:
            proof.add(rows, printed if options.scores else press.printed(device[rows]))
        if before:
            before.add(rows, original[rows])
        return totals

    totals = each_strip(look, original.shape)
    scores = mean_scores(totals) if options.scores else {}
    report = ConversionReport(
        scores=scores,
        baseline={name: baseline(original, press, name, weights) for name in press.intents if options.scores},
        ink=ink_report(device, press, alpha) if press.channels.plates else None,
        out_of_gamut=fraction_outside,
        unprintable=unprintable_groups(picture, device, press),
        source=picture.source,
        candidates={},
    )
    if options.metrics or options.limits:
        checked = check_print(picture, device, press, options, progress, dpi=options.dpi, weights=weights)
        found = {name: getattr(checked.report, name) for name in Checks.model_fields}
        report = report.model_copy(update=found | {"scores": scores | checked.report.scores})
        notices = notices + checked.notices
    pixels, maps = np.empty((0, 0, 3), np.uint8), {}
    if proof:
        meaning = f"White where the original lies more than {VISIBLY_OUTSIDE:g} ΔE outside the gamut."
        pixels = proof.pixels()
        maps["out_of_gamut"] = resize_map(Map(to_bytes(outside), meaning), pixels.shape)
    if proof and report.ink:
        inked = on_paper(device, alpha, press.channels)
        maps["ink"] = ink_map(inked, press.channels, preview_factor(original.shape, options))
    return Conversion(
        device=device,
        alpha=alpha,
        proof=pixels,
        original=before.pixels() if before else None,
        maps=maps,
        report=report,
        notices=notices + print_warnings(picture, device, press, options),
        press=press,
        metadata=picture.metadata,
        options=options,
    )


def _alpha(picture: Picture, device: Device) -> Array | None:
    """A cut-out's alpha, at the depth of the press file."""
    if picture.cutout is None:
        return None
    opacity, full = picture.cutout.opacity, np.iinfo(device.dtype).max
    return joined_strips(lambda rows: np.rint(opacity(rows) * full).astype(device.dtype), device.shape)


def _out_of_gamut(
    original: Lab, weights: Rows | None, press: Press, options: PrintOptions
) -> tuple[Array, float]:
    """A mask, on a large picture of evenly spaced pixels, that is no smaller than the proof; and its mean."""
    step = min(preview_factor(original.shape, options), factor_for(original.shape, SAMPLED_PIXELS))
    sample = original[::step, ::step]

    mask = joined_strips(lambda rows: press.gamut.lacks(as_floats(sample[rows])), sample.shape)
    if weights is None:
        return mask, float(mask.mean())
    weight = weights(slice(None, None, step))[:, ::step]
    return mask, float(weight[mask].sum(dtype=float) / max(weight.sum(dtype=float), 1e-9))
