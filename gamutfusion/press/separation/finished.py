"""CMYK that is already separated for the target. Separating it again would spoil its black and its solids."""

from functools import lru_cache

import numpy as np

from gamutfusion.colour import cms
from gamutfusion.colour.channels import CMYK
from gamutfusion.colour.difference import distance
from gamutfusion.colour.tables import grid
from gamutfusion.compute.arrays import Device, Inks, as_floats
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import Notice
from gamutfusion.files.picture import Picture, Separation
from gamutfusion.press.ink_table import reduced_to_limit
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press
from gamutfusion.press.separation.coverage import ink_report
from gamutfusion.press.separation.quantise import quantise
from gamutfusion.press.separation.white import ink_kept

# Copies of one profile differ in dates and notes, and by rounding when they are saved again.
_SAME_COLOUR_DELTA_E = 0.1


def is_finished(source: Separation | None, press: Press) -> bool:
    return source is not None and press.channels is CMYK and print_alike(source.profile, press.profile)


@lru_cache(maxsize=16)
def print_alike(one: bytes, other: bytes) -> bool:
    """Whether two CMYK profiles give every combination of inks the same colour."""
    if one == other:
        return True
    inks = grid([0] * 4, [1] * 4, [6] * 4)
    colours = (cms.device_to_lab(inks, profile) for profile in (one, other))
    return bool(distance(*colours).max() < _SAME_COLOUR_DELTA_E)


def pass_through(
    picture: Picture, press: Press, options: InkOptions, dtype: type, *, limited: bool
) -> tuple[Device, list[Notice]]:
    """The source's own numbers. Only `clean_white` changes any here, and if `limited` the ink limit."""
    source = picture.separation
    assert source and press.ink_limit
    kept = ink_kept(picture.lab, options.clean_white) if options.clean_white else None
    limit, full = press.ink_limit, np.iinfo(dtype).max
    device: Device = np.empty(source.values.shape, dtype)

    def fill(rows: slice) -> int:
        inks = as_floats(source.values[rows] / np.float32(np.iinfo(source.values.dtype).max))
        device[rows] = np.rint((inks * kept(rows) if kept else inks) * full)
        over = device[rows].sum(axis=-1, dtype=np.int32) > limit * full / 100 if limited else np.False_
        if over.any():
            heavy, reduced = inks[over][None], device[rows][over][None]
            quantise(within_limit(heavy, press), press.colour_of(heavy), 0, reduced, press, dither=False)
            device[rows][over] = reduced[0]
        return int(over.sum())

    changed = sum(each_strip(fill, device.shape))
    detail = "The picture is CMYK in the target profile already, so its numbers were kept."
    if applied := [
        f"`{name}`" for name in ("clean_white", "min_dot", "ink_saving") if getattr(options, name)
    ]:
        detail = f"{detail[:-1]}, except by {' and '.join(applied)}."
    notices = [Notice(code="passed_through", detail=detail)]
    if changed:
        detail = f"{changed} pixels were over the ink limit, and were separated anew within {limit:g}%."
        notices.append(Notice(code="ink_reduced", detail=detail))
    if not limited and (most := ink_report(device, press).max) > limit + 1:
        detail = (
            f"The picture has up to {most:.0f}% ink, over the profile's {limit:g}%. "
            f"Set `ink_limit` to {limit:g} to change only the pixels that are over it."
        )
        notices.append(Notice(code="ink_over_limit", detail=detail, fix={"ink_limit": limit}))
    return device, notices


def within_limit(inks: Inks, press: Press) -> Inks:
    """Separate anew whatever is over the ink limit, at the same colour where that can be."""
    limit, inks = (press.ink_limit or 400) / 100, inks.copy()
    if (over := inks.sum(axis=-1) > limit + 1e-6).any():
        inks[over] = reduced_to_limit(inks[over], press.colour_of, press.gamut, limit)
    return inks
