"""Collect findings, so that a thousand like objects on a page make one."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import Any, TypedDict, Unpack

from gamutfusion.pdf.geometry import Box, Matrix, area_of, grown, intersection, margin, placed, rounded, union
from gamutfusion.pdf.report import Finding, Severity

SEVERITIES: dict[Severity, tuple[str, ...]] = {
    "error": (
        "colour_not_converted",
        "content_unreadable",
        "external_content",
        "font_not_embedded",
        "glyph_missing",
        "low_resolution",
        "overprinting_white",
        "page_boxes_invalid",
        "preseparated",
        "rgb_content",
        "standard_not_met",
        "total_ink",
        "wrong_page_count",
        "wrong_size",
    ),
    "warning": (
        "annotation_removed",
        "appearance_changed",
        "blend_mode",
        "colour_space_assumed",
        "deep_nesting",
        "file_repaired",
        "font_faulty",
        "font_substituted",
        "form_fields_redrawn",
        "gradient_approximated",
        "hairline",
        "layer_state_changed",
        "lzw_compression",
        "missing_bleed",
        "missing_trim_box",
        "not_flattened",
        "out_of_gamut",
        "outside_safe_margin",
        "overlapping_ink",
        "page_not_checked",
        "picture_in_doubt",
        "plates_approximate",
        "postscript_ignored",
        "registration_colour",
        "restrictions_removed",
        "rich_black_type",
        "signature_removed",
        "spot_defined_twice",
        "spots_alike",
        "spots_merged",
        "standard_changed",
        "technical_spot_knocks_out",
        "tiny_type",
        "transfer_function",
        "transparency",
        "unused_font_not_embedded",
    ),
    "info": (
        "annotation_merged",
        "bleed_added",
        "flattened",
        "ink_reduced",
        "interactive_content_removed",
        "output_intent_changed",
        "page_scaled",
        "spot_colour",
        "spot_converted",
        "technical_spot",
        "trim_box_added",
    ),
}
# A file is not called PDF/X if it has any of these.
AGAINST_PDFX = {
    "colour_not_converted",
    "content_unreadable",
    "deep_nesting",
    "external_content",
    "font_faulty",
    "font_not_embedded",
    "glyph_missing",
    "lzw_compression",
    "page_boxes_invalid",
    "preseparated",
    "unused_font_not_embedded",
}
# These say what a conversion changed. One that is a warning is a change for the customer to approve.
MENDINGS = {
    *("annotation_merged", "annotation_removed", "bleed_added", "flattened", "font_substituted"),
    *("form_fields_redrawn", "ink_reduced", "interactive_content_removed", "layer_state_changed"),
    *("page_scaled", "restrictions_removed", "signature_removed", "spot_converted", "spots_merged"),
    *("transfer_function", "trim_box_added"),
}
SEVERITY_OF = {code: severity for severity, codes in SEVERITIES.items() for code in codes}
# Further findings of one code on one page make a single one. Those that name an ink or a font may be more.
_MAX_PER_CODE, _MAX_NAMED = 5, 64
_OTHERS = "There are more findings of this kind on the page than are listed."
_MAX_PLACES = 12
# Two boxes are one place if they meet when grown by this many points, and fill this much of their union.
_NEAR, _FILLED = 6, 0.65


class Facts(TypedDict, total=False):
    """The fields of a finding that a check may set. Its severity is usually its code's."""

    severity: Severity
    value: float
    limit: float
    unit: str
    name: str
    fixed: bool
    fix: dict[str, Any] | None


_Added = tuple[str, str, Box | None, int, Facts]


class _Places:
    """A few boxes that hold all that were added. The more there are, the further apart neighbours may be."""

    def __init__(self) -> None:
        self.boxes, self._near = list[Box](), float(_NEAR)

    def add(self, box: Box) -> None:
        if not self.boxes or margin(self.boxes[-1], box) < 0:
            self._merge(box)
        while len(self.boxes) > _MAX_PLACES:
            boxes, self.boxes, self._near = self.boxes, [], 1.5 * self._near
            for each in boxes:
                self._merge(each)

    def _merge(self, box: Box) -> None:
        wide = grown(box, self._near)
        for each in reversed(self.boxes):
            if intersection(wide, other := grown(each, self._near)) and (
                area_of(wide) + area_of(other) >= _FILLED * area_of(union(wide, other))
            ):
                self.boxes.remove(each)
                return self._merge(union(box, each))
        return self.boxes.append(box)

    def fields(self, shown: Box | None) -> dict[str, object]:
        boxes = [rounded(box) for each in self.boxes if (box := intersection(each, shown or each))]
        return {"box": reduce(union, boxes) if boxes else None, "boxes": boxes}


class Findings:
    def __init__(self) -> None:
        self._found: dict[tuple[int, str, Severity], dict[str, tuple[_Places, Facts]]] = {}
        self._noted: list[_Added] | None = None

    def add(
        self, code: str, detail: str, box: Box | None = None, page: int = 1, **facts: Unpack[Facts]
    ) -> None:
        """A finding about the whole document is on page 1. Those with one text make one finding."""
        if self._noted is not None:
            self._noted.append((code, detail, box, page, Facts(**facts)))
        found = self._found.setdefault((page, code, facts.pop("severity", SEVERITY_OF[code])), {})
        if detail not in found and len(found) >= (_MAX_NAMED if "name" in facts else _MAX_PER_CODE):
            detail, facts = _OTHERS, Facts(fixed=facts.get("fixed", code in MENDINGS))
        places, _ = found.get(detail) or found.setdefault(detail, (_Places(), facts))
        if box:
            places.add(box)

    def move(self, page: int, matrix: Matrix) -> None:
        """Take what was found on a page so far along with its artwork."""
        for (number, _, _), found in self._found.items():
            for places, _ in found.values() if number == page else ():
                places.boxes = [placed(each, matrix) for each in places.boxes]

    @contextmanager
    def noted(self) -> Iterator[list[_Added]]:
        """Keep a note of all that is added meanwhile, for `add_noted` in another process."""
        self._noted = noted = list[_Added]()
        try:
            yield noted
        finally:
            self._noted = None

    def add_noted(self, noted: list[_Added]) -> None:
        for code, detail, box, page, facts in noted:
            self.add(code, detail, box, page, **facts)

    def listed(self, severities: Mapping[str, str] = {}, shown: Sequence[Box] = ()) -> list[Finding]:
        """`severities` replace those of their codes, and may be `ignore`. Boxes are cut to those `shown`."""
        listed = [
            Finding.model_validate(
                {"code": code, "severity": chosen, "detail": detail, "page": page, "fixed": code in MENDINGS}
                | places.fields(shown[page - 1] if shown else None)
                | dict(facts)
            )
            for (page, code, severity), found in self._found.items()
            if (chosen := severities.get(code, severity)) != "ignore"
            for detail, (places, facts) in found.items()
        ]
        return sorted(listed, key=lambda each: (each.page, list(SEVERITIES).index(each.severity), each.code))
