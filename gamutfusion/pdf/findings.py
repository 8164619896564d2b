"""Collect findings, so that a thousand like objects on a page make one."""

from gamutfusion.pdf.geometry import Box, rounded, union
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
        "overlapping_ink",
        "page_not_checked",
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
        "flattened",
        "ink_reduced",
        "interactive_content_removed",
        "output_intent_changed",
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
_SEVERITY_OF = {code: severity for severity, codes in SEVERITIES.items() for code in codes}
# Further findings of one code on one page make a single one. Those that name an ink or a font may be more.
_MAX_PER_CODE, _MAX_NAMED = 5, 64
_NAMED = {code for code in _SEVERITY_OF if any(word in code for word in ("font", "glyph", "spot"))}
_OTHERS = "There are more findings of this kind on the page than are listed."


class Findings:
    def __init__(self) -> None:
        self._boxes: dict[tuple[int, str, Severity], dict[str, Box | None]] = {}

    def add(
        self, code: str, detail: str, box: Box | None = None, page: int = 1, severity: Severity | None = None
    ) -> None:
        """A finding about the whole document is on page 1. Its severity is usually its code's."""
        boxes = self._boxes.setdefault((page, code, severity or _SEVERITY_OF[code]), {})
        if detail not in boxes and len(boxes) >= (_MAX_NAMED if code in _NAMED else _MAX_PER_CODE):
            detail = _OTHERS
        earlier = boxes.get(detail)
        boxes[detail] = union(earlier, box) if earlier and box else earlier or box

    def listed(self) -> list[Finding]:
        found = [
            Finding(code=code, severity=severity, detail=detail, page=page, box=box and rounded(box))
            for (page, code, severity), boxes in self._boxes.items()
            for detail, box in boxes.items()
        ]
        return sorted(found, key=lambda each: (each.page, list(SEVERITIES).index(each.severity), each.code))
