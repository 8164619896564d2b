"""How single colours will print."""

from collections.abc import Sequence

import numpy as np

from gamutfusion.base.result import Result
from gamutfusion.compute.arrays import Array
from gamutfusion.conversion.checks import check_colours
from gamutfusion.conversion.flat import print_flat
from gamutfusion.conversion.options import ColourOptions
from gamutfusion.conversion.report import ColoursReport, PrintedColour
from gamutfusion.conversion.warnings import ink_limit_warnings
from gamutfusion.files.previews import to_hex
from gamutfusion.files.reader import lab_in
from gamutfusion.metrics.delta_e2000 import ciede2000
from gamutfusion.press.options import InkOptions
from gamutfusion.press.press import Press, icc_of, press_for
from gamutfusion.press.profile import ProfileLike


def map_colours(
    colours: Sequence[str],
    profile: ProfileLike | Press,
    options: ColourOptions | None = None,
    *,
    source_profile: ProfileLike | None = None,
) -> Result[ColoursReport]:
    """Find the inks that `preset: consistent` gives each colour, and how they look in print.

    Parameters
    ----------
    colours
        Up to 1,000 colours in hex, such as "#e4002b".
    profile
        The target: a built-in name such as "fogra39", the path or the bytes of an ICC profile, or a press.
    options
        The ink options, and the name of the colours' RGB space if it is not sRGB.
    source_profile
        An ICC profile for that space, in place of a name.

    Returns
    -------
    The result. Its `report.colours` has the inks, the printed colour and the difference for each colour.

    Examples
    --------
    >>> from gamutfusion import map_colours
    >>> white, green = map_colours(["#ffffff", "#00ff00"], "fogra39").report.colours
    >>> white.inks, green.in_gamut
    ([0.0, 0.0, 0.0, 0.0], False)
    """
    options = options or ColourOptions()
    source = check_colours(colours, profile=icc_of(profile), options=options, source_profile=source_profile)
    press = press_for(profile, options)
    original = lab_in(np.array([[_levels(colour) for colour in colours]]), source)
    device = print_flat(original, press, InkOptions.taken_from(options))
    printed = press.printed(device)
    figures = (
        each[0] for each in (device, printed, ciede2000(original, printed), press.gamut.lacks(original))
    )
    report = ColoursReport(
        colours=[
            PrintedColour(
                colour=colour,
                inks=_percent(levels, press),
                printed=to_hex(lab),
                delta_e2000=round(float(difference), 2),
                in_gamut=not outside,
            )
            for colour, levels, lab, difference, outside in zip(colours, *figures, strict=True)
        ]
    )
    return Result(report=report, notices=ink_limit_warnings(press, options))


def _levels(colour: str) -> Array:
    digits = colour.strip().removeprefix("#")
    if len(digits) == 3:
        digits = "".join(2 * digit for digit in digits)
    return np.frombuffer(bytes.fromhex(digits), np.uint8)


def _percent(levels: Array, press: Press) -> list[float]:
    """Coverage of each plate. An RGB printer has none that we know of, so it gets its device values."""
    channels = press.channels
    values = channels.to_ink_levels(levels)[channels.inks] if channels.plates else levels
    return np.round(values / 2.55, 2).tolist()
