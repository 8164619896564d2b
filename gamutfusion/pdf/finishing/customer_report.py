"""The report for the customer: the outcome, what to do, and the proof with the trim and each fault marked."""

import io
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from gamutfusion.base.result import Artifact
from gamutfusion.errors import printable
from gamutfusion.files.maps import new_file
from gamutfusion.files.picture import FilePath
from gamutfusion.pdf.checking.on_plates import PageResult, page_runs
from gamutfusion.pdf.checking.outcome import counts
from gamutfusion.pdf.finishing.advice import in_plain_words
from gamutfusion.pdf.finishing.typesetting import draw_line, lines_of
from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.report import Finding, PreflightReport

_RED, _AMBER, _GREEN, _BLUE, _INK = "#b91c1c", "#b45309", "#15803d", "#0284c7", "#1f2937"
_HEADLINES = {
    "ready": ("Your file is ready to print", _GREEN),
    "needs_approval": ("Please check your file before we print it", _AMBER),
    "rejected": ("Your file cannot be printed as it is", _RED),
}
_SECTIONS = {
    "error": ("What must be changed", _RED),
    "warning": ("What to check", _AMBER),
    "info": ("For your information", _INK),
}
_KEY = "The dashed line shows where the page is cut. Colours on a screen are only a guide to the print."
# In points: the margin, and the least height in which a page's picture is still worth showing.
_MARGIN, _MIN_PICTURE = 50, 330
# The first pages are always shown, and those with faults up to the second count.
_FIRST_PAGES, _MAX_PAGES = 2, 24
# These say nothing that a customer needs, unless they are warnings.
_SILENT = ("transparency", "blend_mode", "trim_box_added", "interactive_content_removed")

# What is the matter, what to do, and the findings that say so.
Item = tuple[str, str, list[Finding]]


def write_report(
    folder: FilePath, name: str, report: PreflightReport, results: Sequence[PageResult]
) -> Artifact:
    sheet = _Sheet(path := new_file(folder, "report.pdf"), name)
    headline, colour = _HEADLINES[report.outcome or "ready"]
    width, height = report.page_facts[0].trim_mm
    sheet.write(headline, 19, colour, is_bold=True)
    sheet.write(name, 12, gap=4)
    sheet.write(
        f"{report.pages} page{'s' * (report.pages != 1)}, {round(width, 1):g} × {round(height, 1):g} mm", 10
    )

    marked, number = defaultdict[int, list[tuple[int, Finding]]](list), 0
    for severity, (title, colour) in _SECTIONS.items():
        if items := _items(report.findings, severity):
            sheet.write(title, 13, colour, is_bold=True, gap=16)
        for matter, advice, findings in items:
            is_fault, pages = severity != "info", sorted({each.page for each in findings})
            where = (
                f" ({page_runs(pages).lower()})"
                if report.pages > 1 and findings[0].code != "wrong_page_count"
                else ""
            )
            number += is_fault
            sheet.write(
                f"{f'{number}.' if is_fault else '•'} {matter[:-1]}{where}.", 10, is_bold=is_fault, gap=6
            )
            sheet.write(advice, 10)
            for each in findings * is_fault:
                marked[each.page].append((number, each))
    first = range(1, min(report.pages, _FIRST_PAGES) + 1)
    for page in sorted({*first, *marked})[:_MAX_PAGES]:
        sheet.show(page, results[page - 1], marked[page])
    sheet.canvas.save()
    return Artifact(path, "The report for the customer.")


def _items(findings: list[Finding], severity: str) -> list[Item]:
    """One for each kind of finding and each font or ink. The first of a kind is its worst on that page."""
    alike = defaultdict[tuple[str, str | None], list[Finding]](list)
    for each in findings:
        if each.severity == severity and counts(each) and not (severity == "info" and each.code in _SILENT):
            alike[each.code, each.detail if each.code.startswith("wrong_") else each.name].append(each)
    return [(*in_plain_words(max(group, key=_excess)), group) for group in alike.values()]


def _excess(finding: Finding) -> float:
    return -1 if finding.value is None or finding.limit is None else abs(finding.value - finding.limit)


class _Sheet:
    """Pages that are filled from the top down."""

    def __init__(self, path: Path, name: str) -> None:
        self.canvas, self._y = Canvas(str(path), A4, invariant=True), A4[1] - _MARGIN
        self.canvas.setTitle(f"Print check: {printable(name)}")
        self.canvas.setAuthor("")
        self.canvas.setSubject("")

    def _make_room(self, height: float) -> None:
        if self._y - height < _MARGIN:
            self.canvas.showPage()
            self._y = A4[1] - _MARGIN

    def write(
        self, text: str, size: float, colour: str = _INK, *, is_bold: bool = False, gap: float = 0
    ) -> None:
        self._y -= gap
        for line in lines_of(text, A4[0] - 2 * _MARGIN, size, is_bold=is_bold):
            self._make_room(1.4 * size)
            self._y -= 1.4 * size
            self.canvas.setFillColor(colour)
            draw_line(self.canvas, _MARGIN, self._y, line, size, is_bold=is_bold)

    def show(self, number: int, result: PageResult, marked: list[tuple[int, Finding]]) -> None:
        if not result.small_proof:
            return
        self._make_room(_MIN_PICTURE + 60)
        self.write(f"Page {number}", 13, is_bold=True, gap=16)
        self.write(_KEY, 8)
        visible, turns = result.geometry.box, result.geometry.rotation // 90
        across, down = (visible[2] - visible[0], visible[3] - visible[1])[:: -1 if turns % 2 else 1]
        scale = min((A4[0] - 2 * _MARGIN) / across, (self._y - 20 - _MARGIN) / down, 2)
        width, height = across * scale, down * scale
        left, bottom, canvas = (A4[0] - width) / 2, self._y - 20 - height, self.canvas
        self._y = bottom

        def on_sheet(box: Box) -> Box:
            """A box of the page as its left, bottom, width and height here."""
            xs, ys = (
                [(box[at] - visible[axis]) / (visible[axis + 2] - visible[axis]) for at in (axis, axis + 2)]
                for axis in (0, 1)
            )
            for _ in range(turns):
                xs, ys = ys, [1 - xs[1], 1 - xs[0]]
            return (
                left + width * xs[0],
                bottom + height * ys[0],
                width * (xs[1] - xs[0]),
                height * (ys[1] - ys[0]),
            )

        # Given a path, ReportLab would need it to be UTF-8.
        canvas.drawImage(
            ImageReader(io.BytesIO(result.small_proof.read_bytes())), left, bottom, width, height
        )
        self._outline(on_sheet(visible), "#d1d5db", 0.5)
        self._outline(on_sheet(result.geometry.trim or visible), _BLUE, 1, is_dashed=True)
        tags: list[tuple[float, float]] = []
        for tag, finding in marked:
            for box in finding.boxes:
                x, y, _, high = place = on_sheet(box)
                self._outline(place, colour := _SECTIONS[finding.severity][1], 1.5)
                # The number stands above the box, so that it hides nothing in it.
                top = y + high + 8
                while any(abs(x - other[0]) < 14 and abs(top - other[1]) < 14 for other in tags):
                    x += 15
                tags.append((x, top))
                canvas.setFillColor(colour)
                canvas.circle(x, top, 7, stroke=0, fill=1)
                canvas.setFillColor("#ffffff")
                draw_line(canvas, x - 2.8 * len(str(tag)), top - 3, str(tag), 8, is_bold=True)

    def _outline(self, place: Box, colour: str, width: float, *, is_dashed: bool = False) -> None:
        """A white line under it keeps it clear on any ground."""
        for shade, wide, dash in (("#ffffff", width + 1, []), (colour, width, [4, 3] * is_dashed)):
            self.canvas.setStrokeColor(shade)
            self.canvas.setLineWidth(wide)
            self.canvas.setDash(dash)
            self.canvas.rect(*place)
