"""Decode with Pillow, which composes the frames of an animation. It is used for 8-bit formats only."""

import numpy as np
from PIL import Image
from PIL.ImageFile import ImageFile

from gamutfusion.compute.arrays import Array
from gamutfusion.files.formats.raster import File


def frame_pixels(plugin: type[ImageFile], file: File, index: int) -> Array:
    """Decode one frame to grey, RGB or RGBA. Calling the plugin itself leaves the limit on pixels to us."""
    with file.path.open("rb") as stream:
        image = plugin(stream)
        try:
            image.seek(index)
            image.load()
        except Image.DecompressionBombError as error:
            raise ValueError("a frame is larger than the picture") from error
        mode = "RGBA" if image.has_transparency_data else "L" if image.mode in ("1", "L") else "RGB"
        return np.asarray(image if image.mode == mode else image.convert(mode))
