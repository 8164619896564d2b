"""Slow, plain statements of the metrics, in double precision and on whole pictures."""

import numpy as np
import pywt
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from tests.support.plain import colour, ssim_plus, xyz_d65


def _windows(plane, side):
    size = np.minimum(side, plane.shape)
    view = sliding_window_view(plane.astype(float), size)
    return view.reshape(*view.shape[:2], -1)


def ssim(a, b, c1=1, c2=9):
    x, y = _windows(a[..., 0], 8), _windows(b[..., 0], 8)
    mx, my, n = x.mean(-1), y.mean(-1), max(x.shape[-1] - 1, 1)
    x, y = x - mx[..., None], y - my[..., None]
    fractions = (
        (2 * mx * my + c1, mx**2 + my**2 + c1),
        (2 * (x * y).sum(-1) / n + c2, (x * x + y * y).sum(-1) / n + c2),
    )
    return np.prod(
        [np.divide(up, down, out=np.ones_like(up), where=down > 1e-12) for up, down in fractions], 0
    )


def delta_e(a, b):
    return np.linalg.norm(a.astype(float) - b, axis=-1)


def delta_lc(a, b, side):
    def contrast(lab):
        y = colour.colorimetry.luminance_CIE1976(lab[..., 0].astype(float)).clip(0)
        view = sliding_window_view(y, np.minimum(side, y.shape))
        high, low = view.max((2, 3)), view.min((2, 3))
        return np.divide(high - low, high + low, out=np.zeros_like(high), where=high > 1e-9)

    return np.abs(contrast(a) - contrast(b))


def lmse(a, b):
    squares = ndimage.laplace(a[..., 0].astype(float) - b[..., 0]) ** 2
    return squares[tuple(slice(1, -1) if size > 2 else slice(None) for size in squares.shape)]


def dwt(a, b):
    x, y = (pywt.dwtn(each[..., 0].astype(float), "db2", "periodization") for each in (a, b))
    return np.mean([np.abs(np.abs(x[band]) - np.abs(y[band])).std() for band in x])


def hue_angle(a, b):
    hues = np.floor(np.degrees(np.arctan2(a[..., 2], a[..., 1], dtype=float))) % 360
    hues[np.hypot(a[..., 1], a[..., 2]) <= 0.05] = 0
    errors, passed, score = delta_e(a, b), 0, 0
    for count, hue in sorted((np.sum(hues == hue), hue) for hue in np.unique(hues)):
        passed += count
        weight = next(w for n, w in enumerate([1 / 4, 1 / 2, 1, 9 / 4], 1) if passed <= n * hues.size / 4)
        score += weight * count / hues.size * errors[hues == hue].mean() ** 2 / 4
    return score


def icam(a, b, per_degree=40):
    opponents = np.array([[0.0556, 0.9981, -0.0254], [0.9510, -0.9038, 0], [0.0386, 1.0822, -1.0276]])

    def seen(lab):
        height, width = lab.shape[:2]
        tiled = np.pad(xyz_d65(lab) @ opponents.T, ((0, height), (0, width), (0, 0)), "symmetric")
        f = np.hypot.outer(np.fft.fftfreq(2 * height), np.fft.fftfreq(2 * width)) * per_degree
        gains = [
            np.where(f > 13.3395, 0.63 * f**0.616 / np.exp(0.085 * f), 1),
            np.average([np.exp(-0.0003 * f**2.803), np.exp(-0.0038 * f**2.601)], 0, [91.228, 74.907]),
            np.average([np.exp(-0.00001 * f**3.4066), np.exp(-0.083 * f**1.3684)], 0, [5.623, 41.9363]),
        ]
        blurred = np.fft.ifft2(np.fft.fft2(tiled, axes=(0, 1)) * np.dstack(gains), axes=(0, 1)).real
        return 100 * colour.XYZ_to_IPT(blurred[:height, :width] @ np.linalg.inv(opponents).T)

    return delta_e(seen(a), seen(b))


# Each gives a map whose mean is the score, or the score.
METRICS = {
    "ssim": ssim,
    "ssim_plus": ssim_plus,
    "uiqi": lambda a, b: ssim(a, b, 0, 0),
    "mse": lambda a, b: (a[..., 0].astype(float) - b[..., 0]) ** 2,
    "lmse": lmse,
    "dwt": dwt,
    "delta_e76": delta_e,
    "delta_e2000": lambda a, b: colour.delta_E(a, b, "CIE 2000"),
    "delta_lc": lambda a, b: delta_lc(a, b, 5),
    "delta_lc_17": lambda a, b: delta_lc(a, b, 17),
    "delta_lc_33": lambda a, b: delta_lc(a, b, 33),
    "delta_e_lc": lambda a, b: delta_e(a, b).mean() + 120 * delta_lc(a, b, 5).mean(),
    "hue_angle": hue_angle,
    "icam": icam,
}
