"""Notice that a CMYK reproduction has lost a plate."""

import numpy as np

from gamutfusion.colour import cms
from gamutfusion.colour.channels import CMYK
from gamutfusion.compute.arrays import Lab
from gamutfusion.compute.strips import each_strip
from gamutfusion.errors import InputError
from gamutfusion.files.picture import Separation
from gamutfusion.metrics.delta_e2000 import ciede2000

# A plate is empty if no dot exceeds this fraction, and needed if some colours change this much without it.
_EMPTY, _NEEDED_DELTA_E = 0.01, 5


def missing_plates(reference: Lab, test: Lab, separation: Separation) -> list[str]:
    """Name the plates that are empty, but that the picture needs. The colours are a sample of its pixels.

    An empty plate may be meant, as when greys print in black alone. So it counts only if the print looks
    more like the profile's own conversion without that plate than with it.
    """
    values, profile = separation.values, separation.profile

    def is_empty(plate: int) -> bool:
        highest = max(each_strip(lambda rows: values[rows, :, plate].max(), values.shape))
        return highest <= _EMPTY * np.iinfo(values.dtype).max

    empty = [plate for plate in range(CMYK.count) if is_empty(plate)]
    if not empty:
        return []
    try:
        inks = cms.lab_to_device(reference, profile, cms.Intent.RELATIVE_BPC)
    except InputError:
        # A profile that can only be read from says nothing of which plates a colour needs.
        return []
    whole = cms.device_to_lab(inks, profile)

    def is_missed(plate: int) -> bool:
        without = cms.device_to_lab(inks * (np.arange(CMYK.count) != plate), profile)
        needed = ciede2000(whole, without) > _NEEDED_DELTA_E
        return ciede2000(test, without)[needed].sum() < ciede2000(test, whole)[needed].sum()

    return [CMYK.plates[plate] for plate in empty if is_missed(plate)]
