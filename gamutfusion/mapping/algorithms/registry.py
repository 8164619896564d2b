"""The list of algorithms. It loads none of them, so the API can read it without compiling anything.

To add one, write a module here with a `map_image` of the type `Mapper`, and give it a line below.
"""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from gamutfusion.compute.arrays import Lab, Rows
    from gamutfusion.mapping.algorithms.options import AlgorithmOptions
    from gamutfusion.press.press import Press

    # Prepares whatever needs the whole picture, and returns printable CIELAB strip by strip.
    Mapper = Callable[[Lab, Press, AlgorithmOptions], Rows]


class Algorithm(NamedTuple):
    summary: str
    source: str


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
    ),
    "fitted": Algorithm(
        "Compresses lightness and chroma by as much as this picture overshoots the gamut, in IPT.",
        "gamutfusion",
    ),
    "icc_perceptual": Algorithm("The profile's own perceptual table.", "ICC.1, through LittleCMS"),
    "icc_relative_bpc": Algorithm(
        "The profile's own relative colorimetric table, with black point compensation.",
        "ICC.1, through LittleCMS",
    ),
}


if TYPE_CHECKING:
    AlgorithmName = str
else:
    AlgorithmName = Literal[tuple(ALGORITHMS)]


def mapper(name: str) -> "Mapper":
    return import_module(f"{__package__}.{name}").map_image
