"""Our print of a picture and the profile's own, both read back by LittleCMS."""

import numpy as np

from gamutfusion import AssessmentOptions, FusionOptions, Picture, assess, fuse
from tests.support import plain
from tests.support.pictures import LAB, lcms, press, printed


def print_of(original, name, **options):
    return printed(fuse(Picture(original), press(name), FusionOptions(**options)).device, press(name).profile)


def by_littlecms(original, name, intent, flags):
    icc = press(name).profile
    return printed(lcms(original, LAB, icc, ("lab", "cmyk"), intent, flags) / 100, icc)


def icid(original, copy):
    return assess(
        Picture(original), Picture(copy), AssessmentOptions(metrics=["icid"], diagnose=False)
    ).report.scores["icid"]


def hue(lab):
    ipt = plain.ipt(lab)
    return np.degrees(np.arctan2(ipt[..., 2], ipt[..., 1]))
