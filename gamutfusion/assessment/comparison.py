"""The whole similarity job: compare reproductions with their original, pixel by pixel."""

from collections.abc import Sequence
from dataclasses import dataclass

from gamutfusion.assessment.options import SimilarityOptions
from gamutfusion.assessment.report import ComparedPicture, SimilarityReport
from gamutfusion.base.progress import Progress, no_progress
from gamutfusion.base.result import Result
from gamutfusion.errors import InputError, Notice
from gamutfusion.files.header import MAX_PIXELS
from gamutfusion.files.maps import Map, write_maps
from gamutfusion.files.picture import FilePath, PictureLike
from gamutfusion.files.previews import RecordedSimilarities
from gamutfusion.files.reader import as_picture
from gamutfusion.files.sizes import common_shape, numbered
from gamutfusion.metrics.ssim_plus import similarities


@dataclass(frozen=True, kw_only=True)
class Comparison(Result[SimilarityReport]):
    """The result of `compare`.

    `maps` has each test picture's SSIM+, and `index` shows which is the most similar at each pixel.
    """

    maps: list[Map]
    index: Map


def compare(
    reference: PictureLike,
    tests: PictureLike | Sequence[PictureLike],
    options: SimilarityOptions | None = None,
    progress: Progress = no_progress,
    *,
    folder: FilePath | None = None,
    max_pixels: int = MAX_PIXELS,
) -> Comparison:
    """Compare reproductions with their original by SSIM+, and find which is closest where.

    Parameters
    ----------
    reference
        The original: a path, a `Picture` or sRGB values.
    tests
        One reproduction of the same size, or a list of them.
    options
        By default, the constants of Zolliker, Barańczuk and Giesen (2011).
    progress
        Called with the name of each stage and the fraction of the work that is done.
    folder
        Where to write the maps as PNG files. By default they are only returned.
    max_pixels
        A larger file is refused before it is decoded.

    Returns
    -------
    The maps, and in `report.tests` each reproduction's mean SSIM+, which is 1 for a perfect one.

    Examples
    --------
    >>> from skimage.data import astronaut
    >>> from gamutfusion import compare
    >>> same, darker = compare(astronaut(), [astronaut(), astronaut() // 2]).report.tests
    >>> round(same.mean, 3), darker.mean < 0.9
    (1.0, True)
    """
    options = options or SimilarityOptions()
    labelled = numbered(
        "test", tests if isinstance(tests, Sequence) and not isinstance(tests, str) else [tests]
    )
    if not labelled:
        raise InputError("missing_field", "Give at least one picture to compare with the reference.")
    given = {"reference": reference, **labelled}
    shape = common_shape(given, options.page, max_pixels)
    notices: list[Notice] = []
    progress("reading", 0.0)
    original, *copies = (as_picture(*each, options, notices, max_pixels=max_pixels) for each in given.items())

    progress("similarity", 0.4)
    names = {f"similarity_{number}": f"test picture {number}" for number in range(1, len(copies) + 1)}
    similarity = similarities(original.lab, [copy.lab.__getitem__ for copy in copies], options)
    recorded = RecordedSimilarities(similarity, shape, list(names.values()), options)
    maps, index = {file: recorded.map(name, "SSIM+") for file, name in names.items()}, recorded.index_map()
    compared = [
        ComparedPicture(mean=recorded.mean(name), map=f"{file}.png", source=copy.source)
        for (file, name), copy in zip(names.items(), copies, strict=True)
    ]

    progress("writing", 0.9)
    return Comparison(
        report=SimilarityReport(tests=compared, source=original.source),
        maps=list(maps.values()),
        index=index,
        notices=notices,
        artifacts=write_maps(folder, maps | {"index": index}) if folder else [],
    )
