"""What a conversion returns."""

from dataclasses import dataclass
from pathlib import Path

from gamutfusion.base.result import Result
from gamutfusion.compute.arrays import Array, Device
from gamutfusion.conversion.options import PrintOptions
from gamutfusion.conversion.report import ConversionReport
from gamutfusion.errors import Notice
from gamutfusion.files.maps import Map
from gamutfusion.files.picture import FilePath, Metadata
from gamutfusion.files.writer import write_print
from gamutfusion.press.press import Press


@dataclass(frozen=True, kw_only=True)
class Conversion(Result[ConversionReport]):
    """A picture that is ready for the press. `convert`, `fuse` and `map_gamut` return one.

    Parameters
    ----------
    device
        The press file's pixels, as uint8 or uint16: CMYK with 0 for no ink, RGB, or one grey channel.
    alpha
        Their opacity, of the same type, if `transparency` is "keep" and the picture has any.
    proof
        How they will look in print, as 8-bit sRGB, with any alpha as a fourth channel. It has no pixels if
        the option `previews` is off.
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
    options: PrintOptions
    alpha: Array | None = None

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
        return write_print(
            Path(path),
            self.device,
            self.press.profile,
            self.metadata,
            self.options,
            alpha=self.alpha,
            ink_limit=self.press.ink_limit,
            min_dot=self.options.min_dot,
        )
