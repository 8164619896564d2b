"""Read the two pictures of an assessment. A PDF's page is drawn to fit the other picture."""

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from gamutfusion.assessment.checks import is_pdf, page_of
from gamutfusion.assessment.options import MAX_SIZE_DIFFERENCE, AssessmentOptions
from gamutfusion.errors import InputError, Notice, about
from gamutfusion.files.options import ReadOptions
from gamutfusion.files.picture import Picture, PictureLike
from gamutfusion.files.reader import as_picture
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.options import PdfLimits
from gamutfusion.pdf.page_picture import PagePicture, page_picture
from gamutfusion.press.press import Press
from gamutfusion.vision.viewing import stated_resolution

# Two PDFs are drawn at this resolution unless one is asked for, but with at most so many pixels.
_PPI, _MAX_PIXELS = 150, 16_000_000
# Sizes that differ by this fraction are the same.
_ROUNDING = 0.005


class Inputs(NamedTuple):
    options: AssessmentOptions
    target: Press | None
    max_pixels: int
    pdf_limits: PdfLimits
    notices: list[Notice]

    def read(self, reference: PictureLike, test: PictureLike) -> tuple[Picture, Picture]:
        with ExitStack() as open_pages:
            one = self._opened("reference", reference, test, open_pages)
            other = self._opened("test", test, reference, open_pages)
            if isinstance(one, PagePicture):
                fit = (
                    self._for_pages(one, other)
                    if isinstance(other, PagePicture)
                    else self._fitted(one, other)
                )
                one = self._drawn("reference", one, *fit)
                if isinstance(other, PagePicture):
                    other = self._drawn("test", other, other.sheet.trim, fit[1])
            elif isinstance(other, PagePicture):
                other = self._drawn("test", other, *self._fitted(other, one))
        cmyk = self.target and self.target.cmyk_profile
        if cmyk and other.separation and other.separation.profile != cmyk and not self.options.test_profile:
            detail = (
                "`test` was read through its own profile, which is not the target's. To score its numbers as "
                "the target prints them, set `test_profile` to `target`."
            )
            fix = {"test_profile": "target"}
            self.notices.append(Notice(code="test_profile_differs", detail=detail, fix=fix))
        return one, other

    def _opened(
        self, label: str, given: PictureLike, other: PictureLike, stack: ExitStack
    ) -> Picture | PagePicture:
        options, target = self.options, self.target
        named = options.test_profile if label == "test" else options.source_profile
        named, stated = (None, target.profile) if target and named == "target" else (named, None)
        cmyk, page = (
            target.cmyk_profile if target else None,
            page_of(given, other, options.page, self.max_pixels),
        )
        with self._advising(label) as notices:
            if is_pdf(given):
                with about(label):
                    return stack.enter_context(
                        page_picture(
                            Path(given), page, named or stated, cmyk, self.pdf_limits, self.max_pixels
                        )
                    )
            reading = ReadOptions(page=page, source_profile=named)
            return as_picture(
                label,
                given,
                reading,
                notices,
                source_profile=stated,
                cmyk_profile=cmyk,
                max_pixels=self.max_pixels,
                settable=options,
            )

    def _drawn(self, label: str, page: PagePicture, box: Box, shape: tuple[int, ...]) -> Picture:
        with self._advising(label) as notices, about(label):
            picture = page.drawn(box, shape)
            notices += [
                Notice(code=each.code, detail=f"`{label}`: {each.detail}") for each in picture.notices
            ]
        return picture

    def _fitted(self, page: PagePicture, picture: Picture) -> tuple[Box, tuple[int, ...]]:
        """The box that a picture shows, as far as its proportions tell, and the picture's shape."""
        rows, columns = shape = picture.colours.shape[:2]
        tall, wide = stated_resolution(picture)[1]

        def misfit(box: Box) -> float:
            height, width = page.sides(box)
            return max(abs(math.log(height * columns * wide / (width * rows * tall))) - 1 / min(shape), 0)

        box = min(page.sheet.trim, page.sheet.bleed, page.sheet.visible, key=misfit)
        if misfit(box) > self._tolerance:
            detail = f"The page is {_size_of(page)}, and the picture is {columns}×{rows} pixels."
            raise InputError("size_mismatch", f"{detail} Send a picture of the same proportions.")
        return box, shape

    def _for_pages(self, reference: PagePicture, test: PagePicture) -> tuple[Box, tuple[int, ...]]:
        sides, others = (each.sides(each.sheet.trim) for each in (reference, test))
        if any(abs(other / one - 1) > self._tolerance for one, other in zip(sides, others, strict=True)):
            detail = f"`test` is {_size_of(test)} and `reference` is {_size_of(reference)}, when trimmed."
            raise InputError("size_mismatch", f"{detail} Send pages of one size.")
        most = 0.99 * math.sqrt(min(_MAX_PIXELS, self.max_pixels) / math.prod(sides))
        shape = tuple(max(round(side * (self.options.dpi or min(_PPI, most))), 1) for side in sides)
        if math.prod(shape) > self.max_pixels:
            detail = f"At this `dpi`, the page has more than {self.max_pixels:,} pixels. Lower it."
            raise InputError("image_too_large", detail)
        return reference.sheet.trim, shape

    @property
    def _tolerance(self) -> float:
        return MAX_SIZE_DIFFERENCE if self.options.align else _ROUNDING

    @contextmanager
    def _advising(self, label: str) -> Iterator[list[Notice]]:
        """The readers' advice names `source_profile`, but here that option belongs to the reference."""
        names, notices = (
            ("`source_profile`", f"`{'test' if label == 'test' else 'source'}_profile`"),
            list[Notice](),
        )
        try:
            yield notices
        except InputError as error:
            raise InputError(error.code, error.detail.replace(*names)) from error
        self.notices.extend(Notice(code=each.code, detail=each.detail.replace(*names)) for each in notices)


def _size_of(page: PagePicture) -> str:
    height, width = page.sides(page.sheet.trim)
    return f"{25.4 * width:.0f}×{25.4 * height:.0f} mm"
