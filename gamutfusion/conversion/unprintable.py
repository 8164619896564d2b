"""The largest groups of colours that a press cannot print, for a front end to warn a customer of."""

import numpy as np

from gamutfusion.colour.difference import distance
from gamutfusion.compute.arrays import Device, as_floats
from gamutfusion.compute.resample import factor_for
from gamutfusion.conversion.report import UnprintableColour
from gamutfusion.files.picture import Picture
from gamutfusion.files.previews import to_hex
from gamutfusion.metrics.delta_e2000 import ciede2000
from gamutfusion.press.press import Press

_SAMPLED_PIXELS = 30_000
_MAX_GROUPS, _MIN_SHARE = 5, 0.002
# A group is the colours within this ΔE of one. That one is the best of this many, spread over the picture.
_RADIUS, _TRIED = 22, 24


def unprintable_groups(picture: Picture, device: Device, press: Press) -> list[UnprintableColour]:
    every = slice(None, None, factor_for(device.shape, _SAMPLED_PIXELS))
    original, printed = picture.colours[every, every], press.printed(device[every, every])
    weights = picture.cutout.opacity(every)[:, every] if picture.cutout else np.ones(original.shape[:2])
    outside = press.gamut.lacks(as_floats(original)) & (weights > 0)
    shares = weights[outside] / max(weights.sum(), 1e-9)
    original, printed = original[outside], printed[outside]
    groups: list[UnprintableColour] = []
    while len(groups) < _MAX_GROUPS and len(original):
        centres = original[np.linspace(0, len(original) - 1, _TRIED).astype(int)]
        near = distance(*np.broadcast_arrays(centres[:, None], original)) < _RADIUS
        group = near[(near @ shares).argmax()]
        if (share := float(shares[group].sum())) < _MIN_SHARE:
            break
        before, after = (np.average(each[group], 0, shares[group]) for each in (original, printed))
        difference = float(ciede2000(before, after))
        groups.append(
            UnprintableColour(
                share=share, original=to_hex(before), printed=to_hex(after), delta_e2000=difference
            )
        )
        original, printed, shares = original[~group], printed[~group], shares[~group]
    return sorted(groups, key=lambda each: -each.share)
