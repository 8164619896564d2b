"""Warn of pictures that are out of register, or lay the test picture over the reference."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from gamutfusion.assessment.registration import find_transform, largest_move, move_of_centre, scaling
from gamutfusion.assessment.report import Region, Registration
from gamutfusion.compute.arrays import Array, Lab, as_floats
from gamutfusion.compute.strips import in_parallel
from gamutfusion.errors import InputError, Notice

# The most pixels by which a picture may be out of register without a warning.
_NOTICED = 0.4
# The fraction of the reference that an aligned picture must cover, or it could pass on a small part.
_MIN_OVERLAP = 0.75


class Overlap(NamedTuple):
    """The two pictures where both have pixels, and where that lies in the reference."""

    reference: Lab
    test: Lab
    region: Region
    registration: Registration | None


def overlap_of(reference: Lab, test: Lab, notices: list[Notice], *, align: bool) -> Overlap:
    """Measure how the pictures lie on each other. Without `align` they have one size and stay as they are."""
    shape = reference.shape[:2]
    whole = Region(left=0, top=0, width=shape[1], height=shape[0])
    planes = [as_floats(each[..., 0]) for each in (reference, test)]
    finite = all(math.isfinite(plane.sum()) for plane in planes)
    transform = find_transform(*planes) if finite else None
    if transform is None and align:
        detail = "The pictures share too little detail to be aligned, so they were laid edge to edge."
        notices.append(Notice(code="alignment_failed", detail=detail))
        if test.shape != reference.shape:
            test = _resampled(test, scaling(np.divide(test.shape[:2], shape)), whole)
    if transform is None:
        return Overlap(reference, test, whole, None)

    region = _covered(transform, shape, test.shape[:2]) if align else whole
    found = _described(transform, shape, region, aligned=align)
    if not align:
        if found.largest > _NOTICED:
            detail = (
                f"`test` is out of register: it is {_in_words(found)}. That counts as error along every "
                "edge. Set `align` to score the pictures in register."
            )
            notices.append(Notice(code="out_of_register", detail=detail, fix={"align": True}))
        return Overlap(reference, test, whole, found)
    if region.width * region.height < _MIN_OVERLAP * shape[0] * shape[1]:
        raise InputError(
            "overlap_too_small",
            f"`test` is {_in_words(found)}, so it covers less than {_MIN_OVERLAP:.0%} of `reference`. "
            "Crop both to the part that they share.",
        )
    return Overlap(reference[region.slices], _resampled(test, transform, region), region, found)


def _described(transform: Array, shape: tuple[int, ...], region: Region, *, aligned: bool) -> Registration:
    y, x = move_of_centre(transform, shape)
    scale_y, scale_x = np.linalg.norm(transform[:2, :2], axis=0)
    return Registration(
        x=round(x, 2) + 0.0,
        y=round(y, 2) + 0.0,
        scale_x=round(scale_x, 5),
        scale_y=round(scale_y, 5),
        rotation=round(math.degrees(math.atan2(transform[0, 1], transform[1, 1])), 3) + 0.0,
        largest=round(largest_move(transform - np.eye(3), shape), 2),
        aligned=aligned,
        region=region,
    )


def _in_words(found: Registration) -> str:
    moves = [
        f"{abs(move):.1f} px {ways[move > 0]}"
        for move, ways in ((found.x, ("left", "right")), (found.y, ("up", "down")))
        if abs(move) >= 0.1
    ]
    parts = [f"moved {' and '.join(moves)}"] if moves else []
    if max(abs(found.scale_x - 1), abs(found.scale_y - 1)) >= 1e-4:
        parts.append(f"scaled to {found.scale_x:.2%} by {found.scale_y:.2%}")
    if abs(found.rotation) >= 0.01:
        parts.append(
            f"turned {abs(found.rotation):.2f}° {'clockwise' if found.rotation > 0 else 'anticlockwise'}"
        )
    return ", ".join(parts) or f"off by up to {found.largest:.1f} px"


def _covered(transform: Array, shape: tuple[int, ...], test_shape: tuple[int, ...]) -> Region:
    """Find an upright rectangle of the reference's pixels whose centres all lie in the test picture."""
    # Half a pixel at the very edge would be made up by mirroring, so only a little of it is allowed.
    low, (down, across) = -0.25, np.subtract(test_shape, 0.75)
    corners = np.linalg.solve(
        transform, np.array([[low, low, down, down], [low, across, low, across], [1] * 4])
    )
    (_, top, bottom, _), (_, left, right, _) = np.sort(corners[:2])
    top, left = max(math.ceil(top), 0), max(math.ceil(left), 0)
    bottom, right = min(math.floor(bottom) + 1, shape[0]), min(math.floor(right) + 1, shape[1])
    return Region(left=left, top=top, width=max(right - left, 0), height=max(bottom - top, 0))


def _resampled(test: Lab, transform: Array, region: Region) -> Lab:
    """Return the test picture's colours at this region of the reference."""
    matrix, start = transform[:2, :2], (transform @ (region.top, region.left, 1))[:2]
    if (matrix == np.eye(2)).all() and (start == start.round()).all():
        return test[int(start[0]) :, int(start[1]) :][: region.height, : region.width]
    result = np.empty((region.height, region.width, 3), np.float32)

    def fill(channel: int) -> None:
        ndimage.affine_transform(
            test[..., channel], matrix, start, output=result[..., channel], mode="reflect"
        )

    list(in_parallel(fill, range(3)))
    return result
