"""Slow, plain statements of what the tuned kernels compute, written from the papers."""

import warnings

import numpy as np
from scipy import ndimage

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # it announces the optional packages that it lacks
    import colour

D50, D65 = np.array([0.9642, 1, 0.8249]), np.array([0.950456, 1, 1.088754])


def xyz_d65(lab):
    xyz = colour.Lab_to_XYZ(np.asarray(lab, float), colour.XYZ_to_xy(D50))
    return colour.adaptation.chromatic_adaptation_VonKries(xyz, D50, D65, "Bradford")


def ipt(lab):
    return 100 * colour.XYZ_to_IPT(xyz_d65(lab))


def chroma(colours):
    return np.hypot(colours[..., 1], colours[..., 2])


def ssim(x, y, window=9, c1=1, c2=9):
    x, y = np.asarray(x, float), np.asarray(y, float)
    mx, my, xx, yy, xy = (
        ndimage.uniform_filter(z, window, mode="reflect") for z in (x, y, x * x, y * y, x * y)
    )
    return (
        (2 * mx * my + c1)
        * (2 * (xy - mx * my) + c2)
        / ((mx**2 + my**2 + c1) * (xx - mx**2 + yy - my**2 + c2))
    )


def ssim_plus(original, copy, c3=0.05, **constants):
    a, b = ipt(original), ipt(copy)
    hue_squared = ((a - b)[..., 1:] ** 2).sum(-1) - (chroma(a) - chroma(b)) ** 2
    return ssim(a[..., 0], b[..., 0], **constants) / (c3 * hue_squared.clip(0) + 1)


def broad_similarity(original, copy):
    """iCID's lightness and chroma terms, without its prefilter, and with our constants."""

    def scales(lab):
        lightness, a, b = np.moveaxis(colour.XYZ_to_Lab(xyz_d65(lab), colour.XYZ_to_xy(D65)), -1, 0)
        steps = np.arange(0.05, 100, 0.1)
        uniform = np.cumsum(0.1 / (1 + 0.015 * (steps - 50) ** 2 / np.sqrt(20 + (steps - 50) ** 2)))
        stretched = np.hypot(a * (1 + 0.5 / (1 + (np.hypot(a, b) / 25) ** 4)), b)
        return np.interp(lightness, steps, uniform), np.log1p(0.045 * stretched) / 0.045

    result = 1
    for x, y, weight, exponent in zip(scales(original), scales(copy), (0.002, 0.003), (3, 1), strict=True):
        mx, my, xx, yy, xy = (ndimage.gaussian_filter(z, 2, radius=5) for z in (x, y, x * x, y * y, x * y))
        vx, vy = xx - mx**2 + 0.2, yy - my**2 + 0.2
        contrast = (10 + 2 * np.sqrt(vx * vy)) / (10 + vx + vy)
        structure = (10.2 + xy - mx * my).clip(5) / (10 + np.sqrt(vx * vy))
        result = result * contrast * structure**exponent / (1 + weight * (mx - my) ** 2)
    return result


def guided_upsampling(values, small, guide, factor, edge):
    def spline(offset):
        return 0.75 - offset**2 if abs(offset) < 0.5 else (1.5 - abs(offset)) ** 2 / 2

    result = np.empty((*guide.shape[:2], 3))
    for y, x in np.ndindex(guide.shape[:2]):
        total, weights = 0, 7e-4
        for i, j in np.ndindex(3, 3):
            i, j = y // factor + i - 1, x // factor + j - 1
            at = min(max(i, 0), small.shape[0] - 1), min(max(j, 0), small.shape[1] - 1)
            nearness = spline((y + 0.5) / factor - i - 0.5) * spline((x + 0.5) / factor - j - 0.5)
            weight = nearness / (1 + ((guide[y, x] - small[at]) ** 2).sum() / edge**2) ** 2
            total, weights = total + weight * values[at], weights + weight
        result[y, x] = total / weights
    return result


def bilateral(values, guide, sigma_space, sigma_colour):
    """Eqs. 9 and 10, every pixel against every other."""
    height, width = guide.shape[:2]
    places = np.argwhere(np.ones((height, width))) / (sigma_space * np.hypot(height, width))
    features = np.hstack([places, guide.reshape(-1, 3) / sigma_colour])
    flat = values.reshape(height * width, -1)
    lengths = (features**2).sum(1)
    kernel = np.exp(2 * features @ features.T - lengths - lengths[:, None])
    return (kernel @ flat / kernel.sum(1, keepdims=True)).reshape(values.shape)


def weights_eq8(similarities):
    lead = (similarities - similarities.mean(-1, keepdims=True)).clip(0)
    total = lead.sum(-1, keepdims=True)
    return np.where(total > 2e-5, lead / total.clip(1e-12), 1 / similarities.shape[-1])


def weights_eq11(weights, gain):
    pushed = np.tanh(gain * np.arctanh((2 * weights - 1).clip(-1 + 1e-15, 1 - 1e-15))) + 1
    return pushed / pushed.sum(-1, keepdims=True)


def nearest_on_polygon(point, polygon):
    start, edge = polygon[:-1], np.diff(polygon, axis=0)
    along = (((point - start) * edge).sum(1) / (edge**2).sum(1).clip(1e-12)).clip(0, 1)
    feet = start + along[:, None] * edge
    return feet[np.linalg.norm(feet - point, axis=1).argmin()]


def multiscale(original, gamut, sigma_angle=np.pi / 20):
    """Farup 2007, every level at full size."""
    centre = np.array([gamut.centre, 0, 0])
    levels = max(1, int(np.ceil(np.log2(max(original.shape[:2])))) - 2)
    f = original.astype(float)
    for level in range(levels):
        sigma = 2.0 ** (levels - 2 - level) if level < levels - 1 else 0
        g = ndimage.gaussian_filter(f, (sigma, sigma, 0), mode="reflect")
        needed = 1 - gamut.fraction_inside(g)
        u, v = f - centre, g - centre
        cosine = (u * v).sum(-1) / (np.linalg.norm(u, axis=-1) * np.linalg.norm(v, axis=-1))
        alike = np.exp(-(np.arccos(cosine.clip(-1, 1)) ** 2) / (2 * sigma_angle**2))
        pull = (needed * ndimage.gaussian_filter(alike, sigma, mode="reflect"))[..., None]
        f = (1 - pull) * f + pull * centre
    return f


def frequency_split_in_ipt(original, gamut, sigma):
    lifted = ipt(original)
    cubed = (1.5 * chroma(lifted)) ** 3
    black, luminance = ((each / 100) ** (1 / 0.43) for each in (gamut.darkest_grey, lifted[..., 0].clip(0)))
    compensated = 100 * (black + (1 - black) * luminance) ** 0.43
    lifted[..., 0] += (1 - np.sqrt(cubed / (cubed + 500000))) * (compensated - lifted[..., 0])
    pixels = sigma * np.hypot(*original.shape[:2])
    low = ndimage.gaussian_filter(lifted, (pixels, pixels, 0), mode="reflect")
    return gamut.clip(gamut.clip(low) + lifted - low)


def identity_distance(original, copy, drift):
    """Both in IPT. `drift` is each colour's full turn, in radians."""
    one, other = chroma(original), chroma(copy)
    lost = np.maximum(one - other, 0) / one
    hue, copy_hue = (np.arctan2(each[..., 2], each[..., 1]) for each in (original, copy))
    turn = 2 * np.sin((copy_hue - hue - drift * lost / (lost + 0.2)) / 2)
    terms = (
        copy[..., 0] - original[..., 0],
        1.4 * (other - one) / (1 + 0.02 * one),
        1.4 * turn * np.sqrt(one * other * (1 + (turn / 0.3) ** 2)),
    )
    return np.linalg.norm(terms, axis=0)


def colour_texture(lab):
    """The local strength of a* and b* in the band that the eye takes for texture."""
    fine, coarse = (ndimage.gaussian_filter(lab[..., 1:], (sigma, sigma, 0)) for sigma in (1, 4))
    return np.sqrt(ndimage.gaussian_filter(np.square(fine - coarse).sum(axis=-1), 5))
