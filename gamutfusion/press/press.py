"""A printer profile with everything that is derived from it: gamut, separation and sampled tables."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from gamutfusion.colour import cms
from gamutfusion.colour.channels import CMYK, GREY, Channels
from gamutfusion.colour.cms import Intent
from gamutfusion.colour.spaces import lab_to_ipt
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Device, Inks, Lab
from gamutfusion.errors import InputError
from gamutfusion.press.cache import Parts, cached_parts
from gamutfusion.press.gamut.device import extreme_inks
from gamutfusion.press.gamut.gamut import Gamut
from gamutfusion.press.gamut.softening import softened
from gamutfusion.press.gamut.surface import triangles_of
from gamutfusion.press.ink_table import solve_separation
from gamutfusion.press.one_ink import black_ink_profile, one_ink_parts
from gamutfusion.press.options import PressOptions
from gamutfusion.press.profile import ProfileInfo, ProfileLike, check_options, describe_profile, profile_bytes

_INTENTS = {"icc_perceptual": Intent.PERCEPTUAL, "icc_relative_bpc": Intent.RELATIVE_BPC}


@dataclass(frozen=True, eq=False, repr=False)
class Press:
    """A print target: its profile, what it can print, and the inks for each colour.

    Get one from `load_press`. Attributes other than those listed here may change between releases.

    Parameters
    ----------
    profile
        The ICC profile's bytes.
    info
        The profile's description, colour space, version and own ink limit.
    ink_limit
        The total ink limit that applies, in percent; None for an RGB or grey profile.

    Examples
    --------
    >>> from gamutfusion import load_press
    >>> press = load_press("fogra39")
    >>> press.info.colour_space, press.ink_limit
    ('cmyk', 330.0)
    """

    profile: bytes
    info: ProfileInfo
    ink_limit: float | None
    gamut: Gamut
    gamut_ipt: Gamut
    soft_gamut_ipt: Gamut
    colour_of: LookupTable  # inks to CIELAB
    inks_for: LookupTable  # printable CIELAB to inks
    calm_inks_for: LookupTable  # the same, with steadier coloured plates in the shadows
    intents: dict[str, LookupTable]  # any CIELAB to inks by the profile's own tables, named as algorithms
    full_colour_profile: bytes | None = None  # of the CMYK press whose black ink this is

    @property
    def channels(self) -> Channels:
        return self.info.channels

    @property
    def cmyk_profile(self) -> bytes | None:
        """The profile that a CMYK picture without one is taken to be in, if the target is CMYK."""
        return self.profile if self.channels is CMYK else self.full_colour_profile

    def printed(self, device: Device) -> Lab:
        """The colours that 8- or 16-bit device values print as."""
        return self.colour_of(self.channels.to_inks(device * np.float32(1 / np.iinfo(device.dtype).max)))


def load_press(profile: "ProfileLike | Press", *, ink_limit: float | None = None) -> Press:
    """Derive a press from a printer's ICC profile. The first time takes seconds; after that it is cached.

    Parameters
    ----------
    profile
        A built-in name such as "fogra39", the path or the bytes of an ICC profile, or a press.
    ink_limit
        A total ink limit in percent. It can only lower the profile's own, which shrinks the gamut.

    Returns
    -------
    The press, to pass to `fuse`, `map_gamut` or `assess`.

    Examples
    --------
    >>> from gamutfusion import load_press
    >>> load_press("fogra39", ink_limit=200).ink_limit
    200.0
    """
    if isinstance(profile, Press):
        lowered = ink_limit is not None and ink_limit < (profile.ink_limit or math.inf)
        return load_press(profile.profile, ink_limit=ink_limit) if lowered else profile
    icc = profile_bytes(profile)
    info = describe_profile(icc)
    check_options(info, PressOptions(ink_limit=ink_limit))
    if info.ink_limit is None or ink_limit is None:
        return _press(icc, info.ink_limit)
    return _press(icc, min(float(math.floor(ink_limit)), info.ink_limit))


def press_for(profile: ProfileLike | Press, options: PressOptions) -> Press:
    """The press that a job prints on: with any lower ink limit, or with its black ink alone."""
    icc = icc_of(profile)
    info = describe_profile(icc)
    check_options(info, options)
    if options.greyscale and info.channels is CMYK:
        return replace(load_press(black_ink_profile(icc)), full_colour_profile=icc)
    return load_press(profile if isinstance(profile, Press) else icc, ink_limit=options.ink_limit)


def icc_of(profile: ProfileLike | Press) -> bytes:
    return profile.profile if isinstance(profile, Press) else profile_bytes(profile)


@lru_cache(maxsize=4)
def _press(profile: bytes, ink_limit: float | None) -> Press:
    info = describe_profile(profile)
    derive = partial(_derive, profile, info.channels, ink_limit)
    # The tables of one ink are quicker to make than to load.
    parts: Parts = derive() if info.channels is GREY else cached_parts(f"{info.sha256}-{ink_limit}", derive)
    intents = {name: parts.pop(name) for name in _INTENTS}
    return Press(profile, info, ink_limit, intents=intents, **parts)


def _derive(profile: bytes, channels: Channels, ink_limit: float | None) -> dict[str, Gamut | LookupTable]:
    def exact_colours(inks: Inks) -> Lab:
        return cms.device_to_lab(channels.from_inks(inks), profile)

    def own_inks(intent: Intent, lab: Lab) -> Inks:
        return channels.to_inks(cms.lab_to_device(lab, profile, intent))

    def own_table(intent: Intent) -> LookupTable:
        nodes = (401, 2, 2) if channels is GREY else (51, 65, 65)
        return LookupTable.sample(partial(own_inks, intent), (0, -128, -128), (100, 128, 128), nodes)

    # Fewer inks leave room for more nodes on each, and an ink that the press lacks needs only two.
    nodes = np.where(channels.solids, {4: 25, 3: 49, 1: 256}[channels.count], 2).tolist()
    colour_of = LookupTable.sample(exact_colours, [0] * 4, [1] * 4, nodes)
    own = {"colour_of": colour_of, **{name: own_table(intent) for name, intent in _INTENTS.items()}}
    if channels is GREY:
        return {**own, **one_ink_parts(colour_of)}
    sheets = colour_of(extreme_inks(channels, ink_limit))
    try:
        gamut, gamut_ipt = (Gamut.of_mesh(triangles_of(points)) for points in (sheets, lab_to_ipt(sheets)))
    except ValueError as error:
        raise InputError(
            "profile_unsupported",
            "This profile cannot print a neutral mid grey with colours around it, so there is no gamut "
            "to map into. Send a colour printer's profile, or allow more ink.",
        ) from error
    limit = float(channels.count) if ink_limit is None else ink_limit / 100
    first_guess = partial(own_inks, Intent.RELATIVE)
    solve = partial(solve_separation, colour_of, first_guess, gamut, limit=limit, solids=channels.solids)
    return {
        "gamut": gamut,
        "gamut_ipt": gamut_ipt,
        "soft_gamut_ipt": softened(gamut_ipt),
        "inks_for": solve(calm=False),
        "calm_inks_for": solve(calm=True),
        **own,
    }
