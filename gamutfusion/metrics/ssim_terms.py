"""SSIM's formula (Wang et al. 2004), for every measure that is built on it.

Each measure gathers its window's moments in the way that is fastest for it, and ends here.
"""

from numpy import float32 as f32

from gamutfusion.compute.compiled import inline

# Moments are taken about mid grey, where float32 loses least to cancellation.
MID_GREY = f32(50)


@inline
def ssim_index(mean_difference: f32, mean_squares: f32, difference_variance: f32, variances: f32) -> f32:
    """SSIM from μx − μy, μx² + μy² + c1, the variance of x − y, and σx² + σy² + c2.

    Each factor is written as 1 − loss, so that identical windows score exactly 1.
    """
    level = f32(1) - mean_difference * mean_difference / mean_squares
    return level * (f32(1) - difference_variance / variances)
