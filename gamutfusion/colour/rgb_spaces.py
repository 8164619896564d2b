"""RGB spaces that a file or a client can name without supplying an ICC profile."""

from dataclasses import dataclass

import numpy as np

from gamutfusion.compute.arrays import Array


@dataclass(frozen=True)
class Curve:
    """From encoded to linear values: a power with an offset, and a straight piece below `knee`."""

    gamma: float
    offset: float = 0.0
    knee: float = 0.0
    slope: float = 1.0

    def __call__(self, encoded: Array) -> Array:
        curved = ((encoded + self.offset) / (1 + self.offset)) ** self.gamma
        return np.where(encoded < self.knee, encoded / self.slope, curved)


@dataclass(frozen=True)
class SampledCurves:
    """From encoded to linear values: one evenly spaced table for all channels, or one for each."""

    tables: tuple[tuple[float, ...], ...]

    def __call__(self, encoded: Array) -> Array:
        return np.array([np.interp(encoded, np.linspace(0, 1, len(table)), table) for table in self.tables])


@dataclass(frozen=True)
class RgbSpace:
    """`chromaticities` is x and y of white, red, green and blue, in that order."""

    name: str
    chromaticities: tuple[float, ...]
    curve: Curve | SampledCurves

    def to_xyz(self) -> Array:
        """The matrix from linear values to XYZ under the space's own white."""
        x, y = np.reshape(self.chromaticities, (4, 2)).T
        xyz = np.array([x, y, 1 - x - y])
        return xyz[:, 1:] * np.linalg.solve(xyz[:, 1:], xyz[:, 0] / y[0])

    def is_plausible(self) -> bool:
        """Whether white is near white and inside the primaries, and the curve rises."""
        x, y = np.reshape(self.chromaticities, (4, 2)).T
        if not (np.abs(self.chromaticities) < 2).all() or not (0.2 < x[0] < 0.5 and 0.2 < y[0] < 0.48):
            return False
        if abs(np.linalg.det([x[1:], y[1:], np.ones(3)])) < 0.01 or (self.to_xyz().sum(axis=0) <= 0).any():
            return False
        if isinstance(self.curve, Curve):
            return 0.1 <= self.curve.gamma <= 10
        return all(len(table) > 1 and 0 <= table[0] < table[-1] for table in self.curve.tables)


_D65 = (0.3127, 0.3290)
_D50 = (0.3457, 0.3585)
_BT709 = (*_D65, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
_BT2020 = (*_D65, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046)
_P3 = (0.680, 0.320, 0.265, 0.690, 0.150, 0.060)
_SMPTE_C = (*_D65, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070)
_NTSC = (0.67, 0.33, 0.21, 0.71, 0.14, 0.08)
_SRGB_CURVE = Curve(2.4, 0.055, 0.04045, 12.92)
_VIDEO_CURVE = Curve(1 / 0.45, 0.099297, 0.081243, 4.5)

SRGB = RgbSpace("sRGB", _BT709, _SRGB_CURVE)
NAMED_SPACES = {
    "srgb": SRGB,
    "linear_srgb": RgbSpace("Linear sRGB", _BT709, Curve(1.0)),
    "adobe_rgb": RgbSpace("Adobe RGB (1998)", (*_D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06), Curve(563 / 256)),
    "display_p3": RgbSpace("Display P3", (*_D65, *_P3), _SRGB_CURVE),
    "rec2020": RgbSpace("Rec. 2020", _BT2020, _VIDEO_CURVE),
    "prophoto": RgbSpace(
        "ProPhoto RGB", (*_D50, 0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001), Curve(1.8, 0, 1 / 32, 16)
    ),
    "eci_rgb_v2": RgbSpace("eciRGB v2", (*_D50, *_NTSC), Curve(3.0, 0.16, 0.08, 24389 / 2700)),
}

# The code points of ITU-T H.273, which PNG, AVIF and HEIC use. 2 means unspecified.
_CICP_PRIMARIES = {
    1: _BT709,
    2: _BT709,
    4: (0.310, 0.316, *_NTSC),
    5: (*_D65, 0.64, 0.33, 0.29, 0.60, 0.15, 0.06),
    6: _SMPTE_C,
    7: _SMPTE_C,
    9: _BT2020,
    11: (0.314, 0.351, *_P3),
    12: (*_D65, *_P3),
    22: (*_D65, 0.630, 0.340, 0.295, 0.605, 0.155, 0.077),
}
VIDEO_CURVES = (1, 6, 11, 14, 15)
_CICP_CURVES = {
    **dict.fromkeys(VIDEO_CURVES, _VIDEO_CURVE),
    2: _SRGB_CURVE,
    4: Curve(2.2),
    5: Curve(2.8),
    7: Curve(1 / 0.45, 0.1115, 0.0913, 4.0),
    8: Curve(1.0),
    13: _SRGB_CURVE,
}
HDR_CURVES = {16: "PQ", 18: "HLG"}


def cicp_space(primaries: int, transfer: int) -> RgbSpace | None:
    """The space of two H.273 code points, or None if either is not one that we can print from."""
    if primaries not in _CICP_PRIMARIES or transfer not in _CICP_CURVES:
        return None
    space = _CICP_PRIMARIES[primaries], _CICP_CURVES[transfer]
    named = (known for known in NAMED_SPACES.values() if (known.chromaticities, known.curve) == space)
    return next(named, RgbSpace(f"H.273 primaries {primaries}, transfer {transfer}", *space))


def described_space(chromaticities: tuple[float, ...] | None, gamma: float | None) -> RgbSpace:
    """The space of a file that gives numbers. What it leaves out is as in sRGB."""
    usual = chromaticities is None or np.allclose(chromaticities, _BT709, atol=0.001)
    # Gamma 2.2 with these primaries is how writers label sRGB for readers that know no better.
    if usual and (gamma is None or abs(gamma - 2.2) < 0.03):
        return SRGB
    curve_name = "sRGB curve" if gamma is None else f"Gamma {gamma:.3g}"
    return RgbSpace(
        f"{curve_name} with {'sRGB' if usual else 'its own'} primaries",
        chromaticities or _BT709,
        _SRGB_CURVE if gamma is None else Curve(gamma),
    )
