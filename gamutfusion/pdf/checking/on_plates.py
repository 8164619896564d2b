"""Draw a page's plates, and take from them all that a job says of the page and shows of it."""

import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from PIL import Image

from gamutfusion.base.result import Artifact
from gamutfusion.errors import Notice, quoted
from gamutfusion.files.maps import Map, new_file, write_maps, write_srgb
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.checking.bleed import check_bleed
from gamutfusion.pdf.checking.facts import facts_of, geometry_of, measured_facts
from gamutfusion.pdf.checking.total_ink import counted, measure_totals, report_overlap, report_totals
from gamutfusion.pdf.options import DocumentOptions
from gamutfusion.pdf.plates.grid import Grid
from gamutfusion.pdf.plates.pdfium import NotDrawn, Source
from gamutfusion.pdf.plates.proof import Printed, proof_of
from gamutfusion.pdf.plates.renderer import PagePlates, Plates, Renderer
from gamutfusion.pdf.plates.separator import Separator
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.report import PageFacts, PageGeometry, PreflightReport

_SMALL_PROOF = 1100
_APPROXIMATE = (
    "The proof and the ink figures are not exact for this kind of transparency. Check it in your RIP."
)


@dataclass
class PageResult:
    facts: PageFacts
    geometry: PageGeometry
    # A picture for the customer's report, in the scratch folder.
    small_proof: Path | None = None
    artifacts: list[Artifact] = field(default_factory=list)
    is_whole: bool = False
    # The options that would mend the page's findings, by their codes.
    fixes: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class PlateCheck:
    """What is the same for all pages. `as_it_came` is the copy to draw if originals are wanted."""

    renderer: Renderer
    separator: Separator
    ink_limit: float
    options: DocumentOptions
    folder: FilePath | None
    as_it_came: Path | None
    printed: Printed
    makes_proofs: bool = False

    def drawing_of(self, page: PageContext) -> PagePlates:
        size = self.options.preview_size if self.folder and (self.makes_proofs or self.options.plates) else 0
        return PagePlates(page, self.separator, self.renderer, size)

    def run(
        self, page: PageContext, drawing: PagePlates, compare: Callable[[Plates], None] | None = None
    ) -> PageResult:
        """A page that is past the limits on drawing gives what was done by then, and a finding."""
        with closing(drawing):
            sheet = drawing.sheet
            result = PageResult(facts_of(drawing), geometry_of(sheet, page.number, self.options))
            lacking = "Its ink was not measured"
            try:
                plates = drawing.measured
                on_product = counted(plates, page, sheet)
                totals = measure_totals(on_product, page, drawing, self.ink_limit)
                result.facts = measured_facts(drawing, on_product, totals, self.printed)
                report_totals(page, totals, self.ink_limit)
                check_bleed(page, on_product, sheet, self.options)
                report_inexact(page, drawing)
                lacking = "Its look was not compared with the original's"
                if compare:
                    compare(plates)
                lacking = "Some pictures of it are missing"
                for artifact in self._pictures(page.number, drawing):
                    result.artifacts.append(artifact)
                if self.folder and self.options.report:
                    result.small_proof = self._small_proof(page.number, drawing)
                result.is_whole = True
            except NotDrawn as cause:
                page.report("page_not_checked", f"This page was not fully checked, since {cause}. {lacking}.")
                if result.facts.max_ink is None:
                    report_overlap(page, sheet.bleed)
                    check_bleed(page, None, sheet, self.options)
        return result

    def _small_proof(self, number: int, drawing: PagePlates) -> Path:
        plates = drawing.draw(Grid.of(drawing.sheet.visible, _SMALL_PROOF), "resampled")
        picture = Image.fromarray(drawing.sheet.as_shown(proof_of(plates, self.printed)))
        picture.save(path := self.renderer.pdfium.folder / f"report_{number}.jpg", quality=88, subsampling=0)
        return path

    def _pictures(self, number: int, drawing: PagePlates) -> Iterator[Artifact]:
        if not self.folder:
            return
        # They wait there for the end of the job, so that one that fails leaves none behind.
        folder = self.renderer.pdfium.folder
        shown, grid = drawing.sheet.as_shown, Grid.of(drawing.sheet.visible, self.options.preview_size)
        if self.as_it_came:
            pixels = self.renderer.pdfium.draw(Source(self.as_it_came, number - 1, number), grid, "viewer")
            about = f"Page {number} as it came, as a PDF viewer shows it."
            yield write_srgb(folder, f"original_{number}", shown(pixels), about)
        if not (self.makes_proofs or self.options.plates):
            return
        plates = drawing.draw(grid, "smooth")
        if self.makes_proofs:
            about = f"How page {number} will look in print, in sRGB."
            yield write_srgb(folder, f"proof_{number}", shown(proof_of(plates, self.printed)), about)
        for place, ink in enumerate(drawing.inks if self.options.plates else (), 1):
            plate = Map(
                shown(~plates.of(ink)), f"Page {number}'s plate for {quoted(ink)}, in percent.", 100, 0
            )
            yield from write_maps(folder, {f"plate_{number}_{place}": plate})


def report_inexact(page: PageContext, drawing: PagePlates) -> None:
    for mark in drawing.inexact:
        page.report("plates_approximate", _APPROXIMATE, mark.box)


def add_pages(
    report: PreflightReport, results: Sequence[PageResult], folder: FilePath | None
) -> list[Artifact]:
    """Put the pages' facts into the report, and move their pictures into the folder."""
    artifacts = [
        replace(artifact, path=Path(shutil.move(artifact.path, new_file(folder or "", artifact.path.name))))
        for each in results
        for artifact in each.artifacts
    ]
    report.page_facts = [each.facts for each in results]
    report.page_geometry = [each.geometry for each in results] if artifacts else []
    return artifacts


def page_runs(numbers: Iterable[int]) -> str:
    """Such as "Pages 1, 4 to 6"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    named = ", ".join(" to ".join(map(str, run)) for run in runs)
    return f"{'Page' if named.isdigit() else 'Pages'} {named}"


def unchecked_pages(results: Sequence[PageResult]) -> list[Notice]:
    """The warning that names the pages that could not be drawn."""
    numbers = [number for number, each in enumerate(results, 1) if not each.is_whole]
    detail = f"{page_runs(numbers)} could not be drawn and checked in full. Look at the plates in your RIP."
    return [Notice(code="pages_not_checked", detail=detail)] if numbers else []
