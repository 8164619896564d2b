"""What a PDF job finds. These models are also the API's typed results."""

from typing import Any, Literal

from pydantic import BaseModel, Field

Severity = Literal["error", "warning", "info"]
Standard = Literal["x4", "x1a"]


class Finding(BaseModel):
    """One thing to know about a page."""

    code: str = Field(description="A stable name for this kind of finding.")
    severity: Severity
    detail: str = Field(description="What was found, and what to do about it.")
    page: int = Field(description="From 1. A finding about the whole document is on page 1.")
    box: tuple[float, float, float, float] | None = Field(
        description="Left, bottom, right and top of all the places, in points on the unrotated page; or null."
    )
    boxes: list[tuple[float, float, float, float]] = Field(
        default=[], description="The separate places within `box`. Neighbours are merged, to at most 12."
    )
    value: float | None = Field(default=None, description="The number that was measured, or null.")
    limit: float | None = Field(default=None, description="Its threshold, or null.")
    unit: str | None = Field(default=None, description="The unit of both, such as `mm`, `pt` or `ppi`.")
    name: str | None = Field(default=None, description="The font or the ink that it is about, or null.")
    fixed: bool = Field(
        default=False,
        description="Whether the delivered file no longer has the fault. Then it does not count, unless the "
        "mending is something to approve.",
    )
    fix: dict[str, Any] | None = Field(
        default=None,
        description="The options that mend it, to send on top of the job's own. Null if none does.",
    )


class PageGeometry(BaseModel):
    """How the pictures of a page lie on it, for drawing a finding's `box` over them."""

    box: tuple[float, float, float, float] = Field(
        description="Left, bottom, right and top of what the pictures show, in points on the unrotated page."
    )
    rotation: int = Field(description="How far that is turned clockwise in them: 0, 90, 180 or 270 degrees.")
    trim: tuple[float, float, float, float] | None = Field(
        default=None, description="Where the page is cut, in the same form as `box`."
    )
    bleed: tuple[float, float, float, float] | None = Field(
        default=None, description="How far its bleed reaches, in the same form."
    )
    safe: tuple[float, float, float, float] | None = Field(
        default=None, description="Where type must stay; null without `safe_margin` or `gutter`."
    )


class PageFacts(BaseModel):
    """A page's size and inks. What is measured is null if the page was past the limits on drawing."""

    trim_mm: list[float] = Field(description="The trimmed page's width and height, as it is shown.")
    bleed_mm: list[float] = Field(
        description="How far the boxes reach past the trim: left, bottom, right, top."
    )
    inks: list[str] = Field(description="Cyan, Magenta, Yellow and Black, and then any spot inks.")
    ink_colours: list[str | None] | None = Field(
        default=None,
        description="How each of `inks` looks as a solid, as sRGB hex. A technical ink has null, since it is "
        "in neither the proof nor the totals.",
    )
    coverage: list[float] | None = Field(
        default=None, description="The mean of each of `inks` over the trimmed page, in percent."
    )
    max_ink: float | None = Field(
        default=None, description="The highest total ink within the bleed, in percent."
    )
    is_colour: bool | None = Field(
        default=None, description="Whether any ink but black prints within the bleed."
    )


class PreflightReport(BaseModel):
    verdict: Literal["pass", "fail"] = Field(description="`fail` if any finding is severe enough.")
    outcome: Literal["ready", "needs_approval", "rejected"] | None = Field(
        default=None,
        description="`rejected` if an error remains, `needs_approval` if a warning does, and else `ready`. "
        "It is null only in a job of an earlier version.",
    )
    findings: list[Finding] = Field(description="By page, and the most severe first.")
    pages: int = Field(description="How many pages the document has.")
    ink_limit: float | None = Field(
        default=None, description="The total ink that the plates were held to, in percent; null for one ink."
    )
    page_geometry: list[PageGeometry] = Field(
        default=[], description="One for each page, in order; empty if no pictures of the pages were made."
    )
    page_facts: list[PageFacts] = Field(
        default=[], description="One for each page, in order, from its plates."
    )


class PdfReport(PreflightReport):
    pdfx: bool = Field(description="Whether `print.pdf` claims to be PDF/X.")
    pdf_standard: Standard | None = Field(
        default=None, description="The standard that `print.pdf` claims, or null."
    )
