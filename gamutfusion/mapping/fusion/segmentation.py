"""One candidate for each segment of the original, by a vote of its pixels (Zolliker 2011, Fig. 3)."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy import float32 as f32
from skimage.segmentation import felzenszwalb

from gamutfusion.colour.spaces import lab_to_srgb
from gamutfusion.compute.arrays import Array, Lab, Rows, as_floats
from gamutfusion.compute.compiled import kernel
from gamutfusion.compute.resample import downsample, factor_for
from gamutfusion.compute.strips import in_parallel, strips
from gamutfusion.files.maps import Map
from gamutfusion.files.previews import LabelPreview
from gamutfusion.mapping.fusion.options import CombinationOptions
from gamutfusion.mapping.fusion.weights import Weighting, most_similar, winner_takes_all

# The paper's constants suit pictures of about this size, and segmenting is slow on more.
_MAX_PIXELS = 520_000


def by_segments(original: Lab, similarities: Rows, count: int, options: CombinationOptions) -> Weighting:
    # Segmenting keeps only one thread busy, so the others find each pixel's choice meanwhile.
    choices = np.empty(original.shape[:2], np.uint8)

    def choose(rows: slice) -> None:
        choices[rows] = most_similar(similarities(rows))

    tasks: list[Callable[[], Any]] = [partial(_segments, original, options)]
    tasks += [partial(choose, rows) for rows in strips(original.shape)]
    (segments, segment_count), *_ = in_parallel(lambda task: task(), tasks)
    preview = LabelPreview(original.shape, options)

    def votes(rows: slice) -> Array:
        labels = segments(rows)
        preview.add(rows, preview.sample(rows, labels))
        ballots = labels * count + choices[rows]
        return np.bincount(ballots.reshape(-1), minlength=segment_count * count)

    winners = np.reshape(sum(in_parallel(votes, strips(original.shape))), (-1, count)).argmax(axis=1)
    # Labels are numbered in scan order, so neighbours need scattering to be told apart.
    greys = (preview.labels * 97 % 256).astype(np.uint8)
    return Weighting(
        lambda rows: winner_takes_all(winners[segments(rows)], count),
        {
            "segments": Map(
                greys, f"The {segment_count} segments, each in an arbitrary grey.", 0, 255, labels=True
            )
        },
    )


def _segments(original: Lab, options: CombinationOptions) -> tuple[Rows, int]:
    """Labels by Felzenszwalb and Huttenlocher's method, and how many there are."""
    factor = factor_for(original.shape, _MAX_PIXELS)
    small = downsample(original, factor)
    small_labels = felzenszwalb(
        lab_to_srgb(small),
        # Segments have factor² fewer pixels, but shading has steps `factor` times as large.
        scale=options.segment_scale / factor,
        sigma=options.segment_sigma / factor,
        min_size=math.ceil(options.segment_min_size / factor**2),
    ).astype(np.int32)

    def labels(rows: slice) -> Array:
        if factor == 1:
            return small_labels[rows]
        strip = np.empty(original[rows].shape[:2], np.int32)
        _nearest_labels(small_labels, small, factor, as_floats(original[rows]), rows.start, strip)
        return strip

    return labels, int(small_labels.max()) + 1


@kernel
def _nearest_labels(
    small_labels: Array, small: Lab, factor: int, colours: Lab, top: int, labels: Array
) -> None:
    """Each pixel joins the most alike of the four small pixels around it, so borders follow true edges."""
    height, width = small_labels.shape
    for y in range(labels.shape[0]):
        upper = max(top + y - factor // 2, 0) // factor
        lower = min(upper + 1, height - 1)
        for left in range(width):
            right = min(left + 1, width - 1)
            start = left * factor + factor // 2 if left else 0
            stop = min((left + 1) * factor + factor // 2, labels.shape[1])
            label = small_labels[upper, left]
            mixed = (
                not label
                == small_labels[upper, right]
                == small_labels[lower, left]
                == small_labels[lower, right]
            )
            for x in range(start, stop):
                if mixed:
                    least = f32(np.inf)
                    for i, j in ((upper, left), (upper, right), (lower, left), (lower, right)):
                        squared = f32(0)
                        for c in range(3):
                            squared += (colours[y, x, c] - small[i, j, c]) ** 2
                        if squared < least:
                            least, label = squared, small_labels[i, j]
                labels[y, x] = label
