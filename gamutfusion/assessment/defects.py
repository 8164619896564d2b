"""List the local faults, which vanish in a mean (Pedersen 2008, section 4.2.6): patches and banding."""

from collections.abc import Callable

import numpy as np
from scipy import ndimage

from gamutfusion.assessment.banding import Bands
from gamutfusion.assessment.options import CheckOptions
from gamutfusion.assessment.report import Defect, Defects, Place, Region
from gamutfusion.colour.tables import LookupTable
from gamutfusion.compute.arrays import Array, Floats, Lab, Rows, as_floats
from gamutfusion.compute.strips import each_strip, with_margin
from gamutfusion.metrics.delta_e2000 import ciede2000
from gamutfusion.metrics.field import Pair

_MAX_LISTED = 50
# Once found, a defect extends over the adjoining pixels with at least this fraction of the threshold.
_EXTENT = 0.6
# Banded areas with fewer cells than this between them are joined.
_BAND_GAP = 9


def with_banding(defects: Defects, bands: Bands, frame: Region, min_area: int) -> Defects:
    """Add each banded area to the patches. `frame` is the part of the reference that `bands` maps."""
    if not bands.banded.any():
        return defects
    # The bands of one gradient are one defect, though its flattest or steepest part may show none.
    labels = ndimage.label(ndimage.maximum_filter(bands.banded, _BAND_GAP))[0] * bands.banded
    heights, widths = (
        np.minimum(bands.side, size - np.arange(0, size, bands.side)) for size in (frame.height, frame.width)
    )
    found = []
    for number, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        inside = labels[rows, columns] == number
        steps, area = bands.steps[rows, columns] * inside, int(heights[rows] @ inside @ widths[columns])
        if area >= min_area and steps.any():
            left, top = frame.left + columns.start * bands.side, frame.top + rows.start * bands.side
            box = Region(
                left=left, top=top, width=int(widths[columns].sum()), height=int(heights[rows].sum())
            )
            y, x = (bands.side * each for each in divmod(int(steps.argmax()), steps.shape[1]))
            worst = Place(x=left + x, y=top + y, value=float(steps.max()), region=box)
            mean = float(steps[steps > 0].mean())
            found.append(Defect(kind="banding", box=box, area=area, delta_e=mean, worst=worst))
    return Defects(
        count=defects.count + len(found),
        area=defects.area + sum(each.area for each in found),
        delta_e=max([defects.delta_e, *(each.delta_e for each in found)]),
        found=sorted(defects.found + found, key=lambda each: -each.area * each.delta_e)[:_MAX_LISTED],
    )


def find_patches(
    pair: Pair, change: LookupTable, options: CheckOptions, weights: Rows | None, origin: tuple[int, int]
) -> Defects:
    """Find the patches whose colour is not the original's, nor what `change` makes of it, nor between.

    Pixels without weight are skipped. `origin` is the row and column at which the pair's boxes start.
    """
    threshold = options.defect_delta_e
    errors, certain = np.empty(pair.shape, np.float32), np.zeros(pair.shape, bool)

    def look(rows: slice) -> None:
        wide, inner = with_margin(rows, 1, pair.shape[0])
        reference, test = pair.reference[wide], pair.test(wide)
        expected = reference + change(reference)
        low, high = np.minimum(reference, expected), np.maximum(reference, expected)
        allowed = test.clip(low, high)
        error = ciede2000(test, allowed)[inner]
        errors[rows] = error = error * (weights(rows) > 0) if weights else error
        if error.max() > threshold:
            added, lost = _beyond_neighbours(test, low, high), _beyond_neighbours(allowed, test, test)
            certain[rows] = np.minimum(error, np.maximum(added, lost)[inner]) > threshold

    each_strip(look, pair.shape)
    if np.count_nonzero(certain) < options.defect_area:
        return Defects(count=0, area=0, delta_e=0, found=[])
    suspect = errors > _EXTENT * threshold
    labels, count = ndimage.label(suspect, np.ones((3, 3)))
    kept = np.flatnonzero(np.bincount(labels[certain]) >= options.defect_area)
    areas, totals = (np.bincount(labels[suspect], each)[kept] for each in (None, errors[suspect]))
    listed = kept[np.argsort(-totals, kind="stable")[:_MAX_LISTED]]
    # Only the patches that are listed keep a number, since noise can make millions.
    numbers = np.zeros(count + 1, np.uint8)
    numbers[listed] = np.arange(1, len(listed) + 1)
    labels = numbers[labels]
    return Defects(
        count=len(kept),
        area=int(areas.sum()),
        delta_e=float((totals / areas).max(initial=0)),
        found=[
            _described(
                errors[box] * (labels[box] == number), box[0].start + origin[0], box[1].start + origin[1]
            )
            for number, box in enumerate(ndimage.find_objects(labels), 1)
        ],
    )


def _beyond_neighbours(colours: Lab, low: Lab, high: Lab) -> Floats:
    """Measure how far each colour lies outside the range of the other picture's 3×3 pixels there.

    An edge that is a little softer, or a pixel out of place, stays within that range.
    """
    return ciede2000(colours, colours.clip(_around(low, np.minimum), _around(high, np.maximum)))


def _around(picture: Lab, extreme: Callable[[Array, Array], Array]) -> Floats:
    padded = np.pad(picture, ((1, 1), (1, 1), (0, 0)), "edge")
    down = extreme(extreme(padded[:-2], padded[1:-1]), padded[2:])
    return as_floats(extreme(extreme(down[:, :-2], down[:, 1:-1]), down[:, 2:]))


def _described(errors: Floats, top: int, left: int) -> Defect:
    """Describe a defect from the errors in its box, which are 0 for the pixels that are not part of it."""
    box = Region(left=left, top=top, width=errors.shape[1], height=errors.shape[0])
    y, x = divmod(int(errors.argmax()), box.width)
    area = int(np.count_nonzero(errors))
    worst = Place(x=left + x, y=top + y, value=float(errors[y, x]), region=box)
    return Defect(box=box, area=area, delta_e=float(errors.sum(dtype=float)) / area, worst=worst)
