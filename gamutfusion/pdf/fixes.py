"""The options that would mend a converted page's findings. None of them loosens a check."""

from typing import Any

from gamutfusion.pdf.geometry import intersection
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.plates.separator import ALL
from gamutfusion.pdf.plates.sheet import Sheet
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.rules import is_rich_black_type


def fixes_for(page: PageContext, options: PdfOptions, *, is_drawn: bool) -> dict[str, dict[str, Any]]:
    """By the finding's code. `page` is the original. Bleed and flattening need a page that `is_drawn`."""
    marks, trim = [mark for mark in page.marks if mark.prints], Sheet.of(page).trim
    is_live = is_drawn and options.flatten == "never"
    is_transparent = is_live and any(each.is_transparent for mark in marks for each in mark.with_parts)
    # Registration colour is over the limit by itself.
    adds_up = (is_transparent or (is_live and any(mark.overprints for mark in marks))) and not any(
        mark.space and ALL in mark.space.final.inks and intersection(mark.box, trim) for mark in marks
    )
    has_rich_type = any(is_rich_black_type(mark, options.rich_black_size, page) for mark in marks)
    bleed = options.bleed or options.threshold("min_bleed")
    table: list[tuple[str, bool, dict[str, Any]]] = [
        ("wrong_size", True, {"fit": "fill"}),
        ("missing_bleed", is_drawn, {"bleed": bleed, "add_bleed": True}),
        ("rich_black_type", has_rich_type, {"clean_black_type": True}),
        ("spot_colour", not options.keep_spots, {"spots": "convert"}),
        ("transparency blend_mode", is_live, {"flatten": "always"}),
        ("appearance_changed", is_transparent, {"flatten": "auto"}),
        ("total_ink overlapping_ink", adds_up, {"flatten": "auto"}),
    ]
    return {
        code: changes
        for codes, helps, fix in table
        if helps and (changes := {name: each for name, each in fix.items() if getattr(options, name) != each})
        for code in codes.split()
    }
