"""The list of metrics. It loads none of them, so the API can read it without compiling anything.

To add one, write a module here with a function of the metric's name, and give it a line below.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any, Literal, NamedTuple


class Metric(NamedTuple):
    """The description of one metric. `module` is needed only where several metrics share a file."""

    summary: str
    better: Literal["higher", "lower"]
    low: float | None
    high: float | None
    unit: str
    source: str
    has_map: bool = True
    module: str | None = None


def _difference(summary: str, unit: str, source: str, high: float | None = None, **rest: Any) -> Metric:
    return Metric(summary, "lower", 0, high, unit, source, **rest)


def _similarity(summary: str, source: str, low: float = -1, **rest: Any) -> Metric:
    return Metric(summary, "higher", low, 1, "none", source, **rest)


def _contrast(side: int) -> Metric:
    summary = f"Mean change of Michelson contrast in {side}×{side} windows."
    return _difference(summary, "none", _BARANCZUK, 1, module="delta_lc")


def _of_blend(summary: str, source: str, module: str, low: float = -1) -> Metric:
    return _similarity(summary, source, low, has_map=False, module=module)


# What identical pictures score, since JSON has no infinity.
MAX_PSNR = 100.0

_BARANCZUK = "Barańczuk, Zolliker and Giesen 2009"
_PIELLA = "Piella and Heijmans 2003"
_QU = "Qu, Zhang and Yan 2002"

# Each takes a `Pair` and returns a `Field`.
METRICS = {
    "ssim": _similarity("Structural similarity of L* in 8×8 windows.", f"Wang et al. 2004; {_BARANCZUK}"),
    "ssim_plus": _similarity(
        "Structural similarity of lightness, times a penalty for hue shifts, in IPT.",
        "Zolliker, Barańczuk and Giesen 2011",
        module="ssim",
    ),
    "uiqi": _similarity("Universal quality index of L* in 8×8 windows.", "Wang and Bovik 2002"),
    "mse": _difference("Mean squared difference of L*.", "L*²", _BARANCZUK),
    "psnr": Metric(
        "Peak signal-to-noise ratio of L*.", "higher", 0, MAX_PSNR, "dB", "From `mse`", False, "mse"
    ),
    "lmse": _difference("Mean squared difference of the Laplacians of L*.", "L*²", _BARANCZUK),
    "dwt": _difference("Spread of the changes in the wavelet magnitudes of L*.", "L*", "Gayle et al. 2005"),
    "delta_e76": _difference("Mean distance in CIELAB.", "ΔE*ab", "CIE 1976"),
    "delta_e2000": _difference("Mean CIEDE2000 colour difference.", "ΔE00", "CIE 142-2001"),
    "delta_lc": _contrast(5),
    "delta_lc_17": _contrast(17),
    "delta_lc_33": _contrast(33),
    "delta_e_lc": _difference("`delta_e76` plus `delta_lc_weight` times `delta_lc`.", "ΔE*ab", _BARANCZUK),
    "s_cielab": _difference("Mean ΔE*ab after the eye's blur.", "ΔE*ab", "Zhang and Wandell 1996"),
    "icam": _difference("Mean distance in IPT after the eye's blur.", "ΔIm", "Fairchild and Johnson 2004"),
    "hue_angle": _difference("Squared ΔE*ab, weighted toward common hues.", "ΔE*ab²", "Hong and Luo 2002"),
    "icid": _difference(
        "Loss of lightness, chroma, hue, contrast and structure.",
        "none",
        "Preiss, Fernandes and Urban 2014",
        1,
    ),
    "saliency_difference": _difference(
        "Mean change of the GBVS saliency map.", "none", "Harel, Koch and Perona 2006", 1
    ),
}

# Each takes a `BlendInput` and returns a number.
BLEND_METRICS = {
    "qb": _of_blend("UIQI against each source, weighted by likeness to it.", "Cvejic et al. 2006", "qb"),
    "piella_q": _of_blend("UIQI against each source, weighted by its variance.", _PIELLA, "piella"),
    "piella_qw": _of_blend("`piella_q`, with busy windows counting more.", _PIELLA, "piella"),
    "piella_qe": _of_blend("`piella_qw` of the pictures and of their edges.", _PIELLA, "piella", 0),
    "petrovic": _of_blend(
        "Q^AB/F: the share of edges that is kept.", "Xydeas and Petrović 2000", "petrovic", 0
    ),
    "mutual_information": _of_blend("The share of information that is kept.", _QU, "mutual_information", 0),
    "mutual_information_bits": Metric(
        "I(A, F) + I(B, F) at 256 levels.", "higher", 0, 16, "bits", _QU, False, "mutual_information"
    ),
}


def implementation(name: str) -> Callable[..., Any]:
    """Import and return the function that computes a metric."""
    module = (METRICS | BLEND_METRICS)[name].module or name
    return getattr(import_module(f"gamutfusion.metrics.{module}"), name)
