"""How plates look in print: through the press's profile, with each spot ink as a filter on top."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np

from gamutfusion.colour.spaces import D50, lab_to_linear, linear_to_lab
from gamutfusion.compute.arrays import Array, Floats, Lab, as_floats
from gamutfusion.compute.strips import joined_strips
from gamutfusion.files.previews import to_bytes, to_hex, to_srgb_bytes
from gamutfusion.files.to_lab import converter
from gamutfusion.pdf.plates.renderer import Plates
from gamutfusion.pdf.reading.errors import Damaged
from gamutfusion.pdf.reading.spaces import PROCESS_INKS, Space
from gamutfusion.press.press import Press

# Gives the colours that CMYK bytes print as.
Printed = Callable[[Array], Lab]

_XYZ = np.eye(3)
_LEVELS = np.arange(256, dtype=np.uint8)


def printed_on(press: Press) -> Printed:
    """A press of one ink takes four too, and looks only at the last."""
    return lambda inks: press.colour_of(inks * np.float32(1 / 255))


def printed_by(profile: bytes) -> Printed:
    """For a profile that is no target, and so has no tables of ours."""

    def printed(inks: Array) -> Lab:
        return converter(profile, 4, 256)(inks.reshape(1, -1, 4)).reshape(*inks.shape[:-1], 3)

    return printed


def printed_colours(plates: Plates, part: Array | slice, printed: Printed) -> Lab:
    """The colours of some of the pixels."""
    return _printed({ink: plates.of(ink)[part] for ink in ("Black", *plates.printed)}, plates.spots, printed)


def solid_colour(ink: str, plates: Plates, printed: Printed) -> str | None:
    """How an ink looks alone, as sRGB hex. A technical ink is not seen."""
    return None if ink in plates.technical else to_hex(_printed({ink: _LEVELS[-1:]}, plates.spots, printed))


def proof_of(plates: Plates, printed: Printed) -> Array:
    """The page in sRGB."""
    if len(plates.printed) <= 1:
        ink = next(iter(plates.printed), "Black")
        return to_srgb_bytes(_printed({ink: _LEVELS}, plates.spots, printed)).take(plates.of(ink), axis=0)

    def strip(rows: slice) -> Array:
        # Most pixels of a page are like the one before them, so each run is converted once.
        starts = np.zeros((rows.stop - rows.start, plates.grid.shape[1]), bool)
        starts[:, 0], amounts = True, {ink: each[rows] for ink, each in plates.printed.items()}
        for each in amounts.values():
            starts[:, 1:] |= each[:, 1:] != each[:, :-1]
        first = np.flatnonzero(starts)
        runs = _printed({ink: each.take(first) for ink, each in amounts.items()}, plates.spots, printed)
        return (
            to_srgb_bytes(runs).repeat(np.diff(first, append=starts.size), axis=0).reshape(*starts.shape, 3)
        )

    return joined_strips(strip, plates.grid.shape)


def _printed(amounts: Mapping[str, Array], spots: Mapping[str, Space], printed: Printed) -> Lab:
    blank = np.zeros_like(next(iter(amounts.values())))
    lab = printed(np.stack([amounts.get(ink, blank) for ink in PROCESS_INKS], axis=-1))
    if spots.keys().isdisjoint(amounts):
        return lab
    light = lab_to_linear(lab, _XYZ)
    for ink in (each for each in amounts if each in spots):
        light *= _passed_by(ink, spots[ink], printed)[amounts[ink]]
    return linear_to_lab(light, _XYZ)


def _passed_by(ink: str, space: Space, printed: Printed) -> Floats:
    """The fraction of X, Y and Z that each tint lets through. An ink that cannot be read shows as black."""
    lab = printed(np.outer(_LEVELS, np.array([0, 0, 0, 1], np.uint8)))
    with suppress(Damaged):
        base, values = space.in_alternate(np.outer(_LEVELS / 255, np.array(space.inks) == ink))
        lab = printed(to_bytes(values)) if base.family == "cmyk" and base.is_device else base.lab(values)
    light = lab_to_linear(lab, _XYZ) / as_floats(D50)
    # No ink is no filter, whatever the stand-in says.
    light[0] = 1
    return light
