"""The profiles that ship with the package. `scripts/build_profiles.sh` makes them."""

from functools import cache
from importlib.resources import files

from gamutfusion.errors import InputError

BUILTIN_PROFILES = {
    "fogra39": "Offset on coated paper (FOGRA39)",
    "fogra29": "Offset on uncoated white paper (FOGRA29)",
    "fogra30": "Offset on uncoated yellowish paper (FOGRA30)",
    "gracol": "Sheet-fed offset on grade 1 coated paper (GRACoL 2006, CGATS TR 006)",
    "swop": "Web offset on grade 3 coated paper (SWOP 2006, CGATS TR 003)",
    "newsprint": "Coldset offset on newsprint (SNAP 2007, CGATS TR 002)",
}


@cache
def builtin_profile(name: str) -> bytes:
    """Get one of the printer profiles that ship with the package.

    Parameters
    ----------
    name
        "fogra39", "fogra29", "fogra30", "gracol", "swop" or "newsprint".

    Returns
    -------
    The bytes of the ICC profile.

    Examples
    --------
    >>> from gamutfusion import builtin_profile
    >>> builtin_profile("fogra39")[16:20]
    b'CMYK'
    """
    if name not in BUILTIN_PROFILES:
        raise InputError(
            "unknown_profile",
            f"No built-in profile is called {name!r}. Use one of {', '.join(BUILTIN_PROFILES)}.",
        )
    return (files(__name__) / f"{name}.icc").read_bytes()
