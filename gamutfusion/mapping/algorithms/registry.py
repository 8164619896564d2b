"""The list of algorithms. It loads none of them, so the API can read it without compiling anything.

To add one, write a module here and give it a line below. One that looks at a pixel's neighbours has a
`map_image`, and one that is `pointwise` has a `fit`; their types are `ImageMapper` and `ColourFitter`.
"""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

from gamutfusion.mapping.algorithms.sampling import sample_of

if TYPE_CHECKING:
    from gamutfusion.compute.arrays import Lab, Rows
    from gamutfusion.mapping.algorithms.options import AlgorithmOptions
    from gamutfusion.press.press import Press

    # Prepares whatever needs the whole picture, and returns printable CIELAB strip by strip.
    ImageMapper = Callable[[Lab, Press, AlgorithmOptions], Rows]
    # Takes a sample of the colours to make room for, and returns a function from colours to printable ones.
    ColourFitter = Callable[[Lab, Press, AlgorithmOptions], Callable[[Lab], Lab]]


class Algorithm(NamedTuple):
    summary: str
    source: str
    pointwise: bool = False


ALGORITHMS = {
    "hpminde": Algorithm(
        "Clips to the nearest printable colour of the same hue, then recovers local contrast.",
        "CIE 156:2004; Zolliker and Simon 2007",
    ),
    "sgck": Algorithm(
        "Compresses lightness along a sigmoid and chroma toward the cusp, in IPT, then recovers contrast.",
        "CIE 156:2004; Zolliker and Simon 2007",
    ),
    "multiscale": Algorithm(
        "Compresses toward the gamut's centre, from broad areas down to single pixels.",
        "Farup, Gatta and Rizzi 2007",
    ),
    "frequency_split": Algorithm(
        "Fits the grey axis, clips the broad shading, and adds the detail back, in IPT.",
        "after Meili et al. 2010",
    ),
    "open_shadows": Algorithm(
        "Lifts the shadows just enough to keep them open, then clips smoothly at constant hue, in IPT.",
        "gamutfusion",
        pointwise=True,
    ),
    "fitted": Algorithm(
        "Compresses lightness and chroma by as much as this picture overshoots the gamut, in IPT.",
        "gamutfusion",
        pointwise=True,
    ),
    "hue_shift": Algorithm(
        "Like `open_shadows`, but turns a colour a few degrees in hue where that keeps it more vivid.",
        "gamutfusion",
        pointwise=True,
    ),
    "icc_perceptual": Algorithm(
        "The profile's own perceptual table.", "ICC.1, through LittleCMS", pointwise=True
    ),
    "icc_relative_bpc": Algorithm(
        "The profile's own relative colorimetric table, with black point compensation.",
        "ICC.1, through LittleCMS",
        pointwise=True,
    ),
}


if TYPE_CHECKING:
    AlgorithmName = str
else:
    AlgorithmName = Literal[tuple(ALGORITHMS)]


def fitter(name: str) -> "ColourFitter":
    return import_module(f"{__package__}.{name}").fit


def mapper(name: str) -> "ImageMapper":
    if not ALGORITHMS[name].pointwise:
        return import_module(f"{__package__}.{name}").map_image

    def map_image(original: "Lab", press: "Press", options: "AlgorithmOptions") -> "Rows":
        mapped = fitter(name)(sample_of(original), press, options)
        return lambda rows: mapped(original[rows])

    return map_image
