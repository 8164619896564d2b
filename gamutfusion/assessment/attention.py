"""Turn a weight map, fixations or saliency into a weight from 0 to 1 for each pixel."""

from pathlib import Path

import numpy as np

from gamutfusion.assessment.checks import weight_picture
from gamutfusion.assessment.options import AssessmentOptions, chosen_weighting
from gamutfusion.assessment.report import Weighting
from gamutfusion.base.options import Options
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.resample import downsampled_shape
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.options import ReadOptions
from gamutfusion.files.picture import FilePath
from gamutfusion.files.previews import srgb_levels
from gamutfusion.files.reader import as_picture
from gamutfusion.files.sizes import check_proportions
from gamutfusion.vision.fixations import Fixations, read_fixations
from gamutfusion.vision.gaze import frequency_map
from gamutfusion.vision.saliency import resize_plane, saliency
from gamutfusion.vision.sensitivity import Pixel

# The saliency map is upsampled smoothly to at most this long side, and beyond that by repeating pixels.
_SALIENCY_SIDE = 1024


def read_attention(
    gaze: FilePath | None, weight_map: FilePath | None, notices: list[Notice], max_pixels: int
) -> Floats | Fixations | None:
    """Read whichever file says where people look: a table of fixations, or a weight map."""
    if not (weights := weight_picture(gaze, weight_map)):
        return read_fixations(Path(gaze).read_bytes()) if gaze else None
    label, path = weights
    # Its levels are data. Read as sRGB and encoded again, they come back as they were stored.
    reading = ReadOptions(source_profile="srgb")
    picture = as_picture(label, path, reading, notices, max_pixels=max_pixels, settable=Options())
    levels = srgb_levels(picture)
    if levels.ndim == 3 or (picture.source and picture.source.transparency):
        raise InputError(
            "weights_invalid",
            f"`{label}` has colour or transparency, so its weights are unclear. Send an opaque grey picture.",
        )
    return as_floats(levels) / (256**levels.itemsize - 1)


def attention_weights(
    reference: Lab,
    attention: Array | Fixations | None,
    options: AssessmentOptions,
    per_degree: float,
    pixel: Pixel,
    notices: list[Notice],
) -> tuple[Weighting, Rows | None]:
    """Return the weighting that applies, and its weights at the picture's size (None for no weighting)."""
    shape = reference.shape[:2]
    if isinstance(attention, Fixations):
        weighting = chosen_weighting(options, "gaze")
        notices += attention.notices
        fixations = attention.on_picture(shape, options.gaze_units, notices)
        weights = frequency_map(fixations, shape, options.gaze_sigma or per_degree, pixel)
    elif attention is not None:
        weighting = chosen_weighting(options, "map")
        weights = _checked(as_floats(attention), shape)
    elif (weighting := chosen_weighting(options, None)) == "saliency":
        size = downsampled_shape(shape, -(-max(shape) // _SALIENCY_SIDE))
        weights = resize_plane(saliency(reference.__getitem__, shape), size).clip(0, 1)
    else:
        return weighting, None
    down, across = (
        ((np.arange(size) + 0.5) * have / size).astype(int)
        for size, have in zip(shape, weights.shape, strict=True)
    )
    return weighting, lambda rows: weights[down[rows]].take(across, axis=1)


def _checked(weights: Floats, shape: tuple[int, ...]) -> Floats:
    if weights.ndim != 2 or not 0 <= weights.min() <= weights.max() <= 1:
        raise InputError("weights_invalid", "A weight map must be one plane of values from 0 to 1.")
    check_proportions(weights.shape, shape)
    if not weights.any():
        raise InputError("weights_empty", "The weight map is black all over. Make what counts white.")
    return weights
