"""BMP, with the colour space that its longer headers can carry."""

import struct

from PIL.BmpImagePlugin import BmpImageFile

from gamutfusion.colour.rgb_spaces import SRGB, RgbSpace, described_space
from gamutfusion.files.formats.pillow_frames import frame_pixels
from gamutfusion.files.formats.raster import File, Layout, Raster
from gamutfusion.files.formats.samples import grey_or_rgb

# The info header follows the 14 bytes of the file header.
_INFO = 14
# Where the fields lie in the info header. Its names of colour spaces are stored backwards.
_RESOLUTION, _SPACE, _ENDPOINTS, _GAMMAS, _PROFILE = 24, 56, 60, 96, 112
_EMBEDDED, _LINKED, _STANDARD, _CALIBRATED = b"DEBM", b"KNIL", (b"BGRs", b" niW"), bytes(4)


def inspect(file: File, index: int) -> Layout:
    oldest = file.data[_INFO] == 12
    width, height = struct.unpack_from("<HH" if oldest else "<ii", file.data, _INFO + 4)
    return Layout(width, abs(height))


def decode(file: File, index: int) -> Raster:
    raster = grey_or_rgb(frame_pixels(BmpImageFile, file, 0), 8)
    info = file.data[_INFO : _INFO + file.data[_INFO]]
    if len(info) >= 40:
        across, down = struct.unpack_from("<ii", info, _RESOLUTION)
        # BMP states pixels per metre.
        raster.metadata.dpi = across * 0.0254, down * 0.0254
    kind = info[_SPACE : _SPACE + 4] if len(info) >= 108 else None
    if kind == _EMBEDDED:
        start, length = struct.unpack_from("<II", info, _PROFILE)
        raster.profile = file.data[_INFO + start : _INFO + start + length]
    elif kind == _LINKED:
        # The profile is a file on the sender's machine.
        raster.profile = b""
    elif kind in _STANDARD:
        raster.space = SRGB
    elif kind == _CALIBRATED:
        raster.space = _calibrated(info)
    return raster


def _calibrated(info: bytes) -> RgbSpace | None:
    """Read the primaries and gamma. Most writers leave them at zero, which also says "calibrated"."""
    ends = list(struct.iter_unpack("<3i", info[_ENDPOINTS:_GAMMAS]))
    gamma = sum(struct.unpack_from("<3I", info, _GAMMAS)) / 3 / 65536
    if not gamma or not all(map(sum, ends)):
        return None
    primaries = (value / sum(end) for end in ends for value in end[:2])
    return described_space((*SRGB.chromaticities[:2], *primaries), gamma)
