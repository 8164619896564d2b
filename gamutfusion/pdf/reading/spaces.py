"""PDF's colour spaces, reduced to the few families that a conversion treats differently."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pikepdf

from gamutfusion.colour.cms import colour_space
from gamutfusion.colour.rgb_spaces import SRGB, RgbSpace, SampledCurves
from gamutfusion.compute.arrays import Array, Device, Lab
from gamutfusion.files.picture import Separation
from gamutfusion.files.source_colour import stated_colour
from gamutfusion.files.to_lab import converter, to_lab
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.reading.bits import decoded
from gamutfusion.pdf.reading.errors import Damaged, failing_as, too_complex
from gamutfusion.pdf.reading.functions import Function, read_function
from gamutfusion.pdf.reading.objects import (
    PdfObject,
    integer,
    key_of,
    listed,
    number,
    numbers,
    pairs,
    text_of,
)
from gamutfusion.pdf.reading.streams import unpacked

Family = Literal["grey", "rgb", "lab", "cmyk", "spot", "indexed", "pattern"]

PROCESS_INKS: tuple[str, ...] = ("Cyan", "Magenta", "Yellow", "Black")
DEVICE_NAMES = {1: "/DeviceGray", 3: "/DeviceRGB", 4: "/DeviceCMYK"}
_FAMILIES: dict[int, Family] = {1: "grey", 3: "rgb", 4: "cmyk"}
_PROFILE_CHANNELS = {"gray": 1, "rgb": 3, "cmyk": 4}
# How many items the array of each kind of space has at least.
_LENGTHS = dict.fromkeys(("CalGray", "CalRGB", "Lab", "ICCBased", "Pattern"), 2) | dict.fromkeys(
    ("Indexed", "Separation", "DeviceN"), 4
)
# What the ends of 16-bit Lab samples stand for.
_LAB_RANGES = np.array([[0, 100], [-128, 127.996], [-128, 127.996]])


@dataclass(frozen=True, eq=False)
class Space:
    """A colour space. A spot space is a Separation or a DeviceN, whatever inks it names."""

    family: Family
    # The low and high end of each component.
    ranges: Array
    # What grey, RGB or CMYK values mean.
    profile: bytes | RgbSpace | None = None
    # How the file wrote it.
    source: PdfObject = None
    # A palette's space, a spot's alternate, or that of an uncoloured pattern's colour.
    base: "Space | None" = None
    palette: Array | None = None
    inks: tuple[str, ...] = ()
    limits: PdfLimits = field(default_factory=PdfLimits)
    # Whether it stands in for a space or a profile that is unusable, or that does not fit its colours.
    is_assumed: bool = False
    # Whether the file names DeviceCMYK, and its resources put this one in that place.
    is_default: bool = False
    # For a spot space, the resources' colour spaces, which the definitions of its single inks may need.
    named: PdfObject = None

    @property
    def count(self) -> int:
        return len(self.ranges)

    @property
    def final(self) -> "Space":
        """The space that colours are in beyond any palette."""
        return self.base if self.base and self.family == "indexed" else self

    @property
    def is_device(self) -> bool:
        return isinstance(self.source, pikepdf.Name)

    @property
    def printing(self) -> list[int]:
        """Which of a spot space's components add to the total ink. `All` is for printer's marks."""
        return [index for index, ink in enumerate(self.inks) if ink not in ("None", "All")]

    @property
    def process(self) -> list[int]:
        """Which of a spot space's components are C, M, Y and K, if it has all four."""
        return list(map(self.inks.index, PROCESS_INKS)) if set(PROCESS_INKS) <= set(self.inks) else []

    def as_cmyk(self, values: Array) -> Array:
        """What rows of values put on the four process plates."""
        if self.family == "cmyk":
            return values
        return values @ np.array([[ink == each for each in PROCESS_INKS] for ink in self.inks])

    @cached_property
    def tint_transform(self) -> Function:
        return read_function(self.source[3], self.limits)

    def initial(self) -> tuple[float, ...]:
        """The colour that selecting this space sets."""
        if self.family == "cmyk" and self.is_device:
            return 0, 0, 0, 1
        return tuple(np.full(self.count, self.family == "spot").clip(*self.ranges.T).tolist())

    def resolved(self, values: Array) -> tuple["Space", Array]:
        """Rows of values as they are in the end: within range, and looked up if this is a palette."""
        if values.shape[-1] != self.count:
            raise Damaged("a colour has the wrong number of components")
        values = values.clip(*self.ranges.T)
        if self.base and self.palette is not None:
            return self.base, self.palette[np.rint(values[..., 0]).astype(int)]
        return self, values

    def in_alternate(self, tints: Array) -> tuple["Space", Array]:
        """How a spot space's tints look, in the space that stands in for it."""
        assert self.base
        return self.base.resolved(self.tint_transform(tints))

    def samples(self, values: Array) -> Device:
        """Values as the 16-bit samples of an image."""
        low, high = (_LAB_RANGES if self.family == "lab" else self.ranges).T
        return np.rint(((values - low) / (high - low)).clip(0, 1) * 65535).astype(np.uint16)

    def values(self, samples: Device) -> Array:
        return decoded(
            samples / np.iinfo(samples.dtype).max, _LAB_RANGES if self.family == "lab" else self.ranges
        )

    def separation(self, samples: Device) -> Separation | None:
        return (
            Separation(samples, self.profile)
            if self.family == "cmyk" and isinstance(self.profile, bytes)
            else None
        )

    def lab(self, values: Array) -> Lab:
        """The colours of rows of values."""
        space, values = self.in_alternate(values) if self.family == "spot" else self.resolved(values)
        return space.to_lab(space.samples(values)[None])[0]

    def to_lab(self, samples: Device) -> Lab:
        # A CMYK profile's table is slow to make, so it is not tried until it is needed.
        with failing_as("a profile gives no sensible colours", ValueError):
            converter(self.profile, self.count, np.iinfo(samples.dtype).max + 1)
        return to_lab(samples, self.profile)


LAB = Space("lab", _LAB_RANGES)


def _unit(count: int) -> Array:
    return np.tile([0.0, 1.0], (count, 1))


SCREEN = Space("rgb", _unit(3), SRGB)


class Spaces:
    """Reads a document's colour spaces, each once. `rgb` and `cmyk` say what untagged colour is in."""

    def __init__(self, rgb: bytes | RgbSpace, cmyk: bytes, limits: PdfLimits) -> None:
        self._limits = limits
        self.device = {
            count: Space(_FAMILIES[count], _unit(count), profile, pikepdf.Name(DEVICE_NAMES[count]))
            for count, profile in ((1, SRGB), (3, rgb), (4, cmyk))
        }
        self._by_name = {DEVICE_NAMES[count]: space for count, space in self.device.items()}
        self._by_name["/Pattern"] = Space("pattern", _unit(0))
        self._known: dict[Hashable, Space] = {}
        self._assumed = {count: self.assumed(space) for count, space in self.device.items()}

    def get(self, given: PdfObject, named: PdfObject = None, depth: int = 0) -> Space:
        """`named` is the resources' dictionary of colour spaces, which may also redefine the device's."""
        if depth > (limit := self._limits.nesting):
            raise too_complex(f"colour spaces more than {limit} deep, or that hold each other", "NESTING")
        if isinstance(given, pikepdf.Array) and len(given) == 1:
            given = given[0]
        if isinstance(given, pikepdf.Name):
            name = f"/{text_of(given)}"
            if name not in self._by_name:
                if named is None or given not in named:
                    raise Damaged("a colour space is missing")
                return self.get(named[given], named, depth + 1)
            plain, default = (
                self._by_name[name],
                named.get(name.replace("Device", "Default")) if named else None,
            )
            if default is None or plain.family == "pattern":
                return plain
            redefined = self.get(default, None, depth + 1)
            if redefined.family not in (plain.family, "lab") or redefined.count != plain.count:
                return plain
            if redefined.family == "cmyk" and redefined not in self._known:
                self._known[redefined] = replace(redefined, is_default=True)
            return self._known.get(redefined, redefined)
        kind = text_of((listed(given) or [None])[0])
        if kind not in _LENGTHS or len(given) < _LENGTHS[kind]:
            raise Damaged("a colour space is missing, or of an unknown kind")
        inner = {"Indexed": 1, "Pattern": 1, "Separation": 2, "DeviceN": 2}.get(kind)
        base = self.get(given[inner], named, depth + 1) if inner else None
        if (key := (key_of(given), base)) not in self._known:
            self._known[key] = (
                self._on_base(kind, given, base, named) if base else self._calibrated(kind, given)
            )
        return self._known[key]

    def assumed(self, space: Space) -> Space:
        """The same space, for colours that are only a guess."""
        if not space.is_assumed and ("assumed", space) not in self._known:
            self._known["assumed", space] = replace(space, is_assumed=True)
        return self._known.get(("assumed", space), space)

    def tagged(self, profile: bytes, count: int, source: PdfObject = None) -> Space:
        """The space of an embedded profile. If that is unusable, the device's, as in any reader."""
        if _PROFILE_CHANNELS.get(colour_space(profile)) != count:
            return self._assumed[count]
        try:
            stated_colour(profile)
            if count != 4:
                converter(profile, count, 1 << 16)
        except ValueError:
            return self._assumed[count]
        return Space(_FAMILIES[count], _unit(count), profile, source)

    def _on_base(self, kind: str, given: PdfObject, base: Space, named: PdfObject) -> Space:
        if base.family == "pattern" or (kind != "Pattern" and base.family == "indexed"):
            raise Damaged("a colour space is built on one that cannot be")
        if kind == "Pattern":
            return Space("pattern", base.ranges, source=given, base=base)
        if kind != "Indexed":
            inks = tuple(map(text_of, listed(given[1])))
            if base.family == "spot" or not inks:
                raise Damaged("a spot colour is not properly defined")
            ranges = _unit(len(inks))
            return Space("spot", ranges, source=given, base=base, inks=inks, limits=self._limits, named=named)
        last, table = min(max(int(number(given[2])), 0), 255), given[3]
        data = bytes(table) if isinstance(table, pikepdf.String) else unpacked(table)
        # Writers leave off entries that no pixel uses.
        size = (last + 1) * base.count
        entries = np.frombuffer(data[:size].ljust(size, b"\0"), np.uint8).reshape(last + 1, -1)
        palette = decoded(entries / 255, base.ranges)
        return Space("indexed", np.array([[0.0, last]]), source=given, base=base, palette=palette)

    def _calibrated(self, kind: str, given: PdfObject) -> Space:
        if not isinstance(details := given[1], pikepdf.Dictionary | pikepdf.Stream):
            raise Damaged("a colour space lacks its definition")
        if kind == "Lab":
            return Space(
                "lab", np.vstack([(0, 100), pairs(details.get("/Range", [-100, 100] * 2), 2)]), source=given
            )
        if kind == "ICCBased":
            if (count := integer(details, "/N")) not in _FAMILIES:
                raise Damaged("a profile has an impossible number of channels")
            try:
                profile = unpacked(details)
            except Damaged:
                return self._assumed[count]
            if colour_space(profile) == "lab" and count == 3:
                return Space("lab", pairs(details.get("/Range", _LAB_RANGES), 3), source=given)
            return self.tagged(profile, count, given)
        count = 1 if kind == "CalGray" else 3
        with np.errstate(all="ignore"):
            gammas = numbers(details.get("/Gamma", 1))
            curves = SampledCurves(tuple(map(tuple, np.linspace(0, 1, 1024) ** gammas[:, None])))
            primaries = numbers(details.get("/Matrix", np.eye(3)), 9).reshape(3, 3)
            xyz = np.vstack([primaries.sum(axis=0), primaries])
            chromaticities = tuple((xyz[:, :2] / xyz.sum(axis=1, keepdims=True)).ravel().tolist())
            space = replace(SRGB, curve=curves) if count == 1 else RgbSpace(kind, chromaticities, curves)
            if len(gammas) not in (1, count) or not space.is_plausible():
                return self._assumed[count]
        return Space(_FAMILIES[count], _unit(count), space, given)
