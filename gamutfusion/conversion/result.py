"""What a conversion returns."""

from dataclasses import dataclass
from pathlib import Path

from gamutfusion.base.result import Result
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.conversion.report import ConversionReport
from gamutfusion.errors import Notice
from gamutfusion.files.maps import Map
from gamutfusion.files.options import WriteOptions
from gamutfusion.files.picture import FilePath, Metadata
from gamutfusion.files.writer import write_print
from gamutfusion.press.press import Press


@dataclass(frozen=True, kw_only=True)
class Conversion(Result[ConversionReport]):
    """A picture that is ready for the press. `convert`, `fuse` and `map_gamut` return one.

    Parameters
    ----------
    device
        The press file's pixels, as uint8 or uint16: CMYK with 0 for no ink, or RGB.
    proof
        How they will look in print, as 8-bit sRGB.
    original
        The picture in the same form as the proof, if the option `original_preview` is set.
    maps
        Grey pictures by name, such as "ink" and "out_of_gamut".
    report, notices, artifacts
        The scores and ink figures, the warnings, and the files that were written.
    press, metadata, options
        What `save` needs beside the pixels.

    Examples
    --------
    >>> import numpy as np
    >>> from gamutfusion import fuse
    >>> conversion = fuse(np.full((8, 8, 3), 255, np.uint8), "fogra39")
    >>> conversion.device.shape, conversion.report.ink.max
    ((8, 8, 4), 0.0)
    """

    device: Device
    proof: Array
    original: Array | None
    maps: dict[str, Map]
    press: Press
    metadata: Metadata
    options: WriteOptions

    def save(self, path: FilePath) -> list[Notice]:
        """Write the press file, with the profile embedded. It appears whole or not at all.

        Parameters
        ----------
        path
            Its suffix chooses the format: .tif, .jpg, or for an RGB printer also .png.

        Returns
        -------
        Warnings of what the format lost, such as ink over the limit in a JPEG. A TIFF loses nothing.

        Examples
        --------
        >>> import numpy as np
        >>> from gamutfusion import fuse
        >>> fuse(np.full((8, 8, 3), 128, np.uint8), "fogra39").save("print.tif")
        []
        """
        profile, limit = self.press.profile, self.press.ink_limit
        return write_print(Path(path), self.device, profile, self.metadata, self.options, ink_limit=limit)
