"""The proof and the figures of a conversion, all read back from the device values that are delivered."""

from functools import partial
from typing import NamedTuple

import numpy as np

from gamutfusion.assessment.report import Checks
from gamutfusion.base.progress import Progress
from gamutfusion.compute.arrays import Array, Device, Image, Rows, as_floats
from gamutfusion.compute.lazy import rearranged
from gamutfusion.compute.pending import Pending
from gamutfusion.compute.resample import factor_for
from gamutfusion.compute.strips import each_strip, joined_strips
from gamutfusion.conversion.options import PrintOptions
from gamutfusion.conversion.proof import Proof
from gamutfusion.conversion.report import ConversionReport
from gamutfusion.conversion.result import Conversion
from gamutfusion.conversion.scores import baselines, mean_scores, score_strip
from gamutfusion.conversion.unprintable import unprintable_groups
from gamutfusion.conversion.warnings import print_warnings
from gamutfusion.errors import Notice
from gamutfusion.files.alpha import on_paper
from gamutfusion.files.maps import Map
from gamutfusion.files.picture import Picture
from gamutfusion.files.previews import preview_factor, resize_map, to_bytes
from gamutfusion.press.gamut.gamut import VISIBLY_OUTSIDE
from gamutfusion.press.press import Press
from gamutfusion.press.separation.coverage import ink_map, ink_report, plate_maps

# The fraction that is out of gamut is counted on about this many pixels.
_SAMPLED_PIXELS = 500_000


class Survey(NamedTuple):
    """What a review needs that does not depend on the print, and so can be worked out while that is made."""

    baseline: dict[str, dict[str, float]]
    fraction_outside: float
    # A mask that is no smaller than the proof, if there is to be one.
    outside: Array


def survey(picture: Picture, press: Press, options: PrintOptions) -> Survey:
    original, weights = picture.colours, _weights(picture)
    step = factor_for(original.shape, _SAMPLED_PIXELS)
    outside = _out_of_gamut(original, press, step)
    weight = weights(slice(None, None, step))[:, ::step] if weights else np.ones(outside.shape, np.float32)
    fraction = float(weight.sum(dtype=float, where=outside) / max(weight.sum(dtype=float), 1e-9))
    if options.previews and (finer := preview_factor(original.shape, options)) < step:
        outside = _out_of_gamut(original, press, finer)
    scores = baselines(original, press, weights) if options.scores else {}
    return Survey(scores, fraction, outside)


def review(
    picture: Picture,
    surveyed: Pending[Survey],
    device: Device,
    press: Press,
    options: PrintOptions,
    notices: list[Notice],
    progress: Progress,
) -> Conversion:
    progress("scores", 0.0)
    original, alpha, weights = picture.colours, _alpha(picture, device), _weights(picture)
    proof = (
        Proof(picture, options, on_paper_of=press if options.proof_paper else None)
        if options.previews
        else None
    )
    before = Proof(picture, options) if options.previews and options.original_preview else None
    warnings = Pending(partial(print_warnings, picture, device, press, options, notices))

    def look(rows: slice) -> Array:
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
    ink = ink_report(device, press, alpha) if press.channels.plates else None
    unprintable = unprintable_groups(picture, device, press)
    baseline, fraction_outside, outside = surveyed.result()
    report = ConversionReport(
        scores=scores,
        baseline=baseline,
        ink=ink,
        out_of_gamut=fraction_outside,
        unprintable=unprintable,
        source=picture.source,
        candidates={},
    )
    if options.metrics or options.limits:
        # Imported here, since it brings every metric along, and most commands ask for none.
        from gamutfusion.assessment.scoring import check_print

        checked = check_print(picture, device, press, options, progress, dpi=options.dpi, weights=weights)
        found = {name: getattr(checked.report, name) for name in Checks.model_fields}
        report = report.model_copy(update=found | {"scores": scores | checked.report.scores})
        notices = notices + checked.notices
    pixels, maps = np.empty((0, 0, 3), np.uint8), {}
    if proof:
        meaning = f"White where the original lies more than {VISIBLY_OUTSIDE:g} ΔE outside the gamut."
        pixels = proof.pixels()
        maps["out_of_gamut"] = resize_map(Map(to_bytes(outside), meaning), pixels.shape)
        inked, step = on_paper(device, alpha, press.channels), preview_factor(original.shape, options)
        if report.ink:
            maps["ink"] = ink_map(inked, press.channels, step)
        if options.plates:
            maps |= plate_maps(inked, press.channels, step)
    return Conversion(
        device=device,
        alpha=alpha,
        proof=pixels,
        original=before.pixels() if before else None,
        maps=maps,
        report=report,
        notices=notices + warnings.result(),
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


def _weights(picture: Picture) -> Rows | None:
    """Pixels count as much as they show. A picture of which nothing shows is scored as blank paper."""
    return picture.cutout.opacity if picture.cutout and picture.cutout.alpha.any() else None


def _out_of_gamut(original: Image, press: Press, step: int) -> Array:
    """A mask of every `step`th pixel."""
    sample = rearranged(original, lambda each: each[::step, ::step])
    return joined_strips(lambda rows: press.gamut.lacks(as_floats(sample[rows])), sample.shape)
