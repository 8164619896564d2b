"""What the rewriting of a page passes down: the page's context with its target, and each mark's own."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from gamutfusion.pdf.geometry import Box
from gamutfusion.pdf.reading.marks import Mark
from gamutfusion.pdf.reading.pages import Made, PageContext
from gamutfusion.pdf.writing.paint import Paint, paint_alone
from gamutfusion.pdf.writing.spool import Spool
from gamutfusion.pdf.writing.target import Target


@dataclass(frozen=True)
class Writing:
    page: PageContext
    target: Target
    spool: Spool
    paint_of: Callable[[Mark], Paint] = paint_alone

    def once(self, key: Hashable, make: Callable[[], Made], box: Box | None = None) -> Made:
        """`key` must hold all that the result depends on, or one page's inks would depend on another's."""
        return self.page.once((type(self.target), key), make, box)
