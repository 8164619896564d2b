"""Collect findings, so that a thousand like objects on a page make one."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypedDict, Unpack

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


class Facts(TypedDict, total=False):
    """The fields of a finding that a check may set. Its severity is usually its code's."""

    severity: Severity
    value: float
    limit: float
    unit: str
    name: str
    fixed: bool


_Added = tuple[str, str, Box | None, int, Facts]


class Findings:
    def __init__(self) -> None:
        self._found: dict[tuple[int, str, Severity], dict[str, tuple[Box | None, Facts]]] = {}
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
        earlier, facts = found.get(detail, (None, facts))
        found[detail] = union(earlier, box) if earlier and box else earlier or box, facts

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

    def listed(self, severities: Mapping[str, str] = {}) -> list[Finding]:
        """`severities` replace those of their codes, and may be `ignore`."""
        listed = [
            Finding.model_validate(
                {"code": code, "severity": chosen, "detail": detail, "page": page, "fixed": code in MENDINGS}
                | {"box": box and rounded(box), **facts}
            )
            for (page, code, severity), found in self._found.items()
            if (chosen := severities.get(code, severity)) != "ignore"
            for detail, (box, facts) in found.items()
        ]
        return sorted(listed, key=lambda each: (each.page, list(SEVERITIES).index(each.severity), each.code))
