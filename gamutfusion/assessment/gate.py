"""Judge a reproduction: hold the measured values to the user's limits, and let no defect go unsaid."""

from collections.abc import Mapping

from gamutfusion.assessment.options import Limit, parse_limit
from gamutfusion.assessment.pooling import Pooled
from gamutfusion.assessment.report import BrokenLimit, Checks, Defects, Place, Shift
from gamutfusion.errors import Notice

# The result for each quantity, or the reason why it has none.
Measured = dict[str, Pooled | Defects | Shift | str]


def judge(limits: Mapping[str, Limit], measured: Measured, notices: list[Notice]) -> Checks:
    """Give the verdict, the outcome and the reasons. `measured` has an entry for each limited quantity."""
    if broken := [each for name, limit in limits.items() if (each := _check(name, limit, measured))]:
        return Checks(verdict="fail", outcome="rejected", broken_limits=broken)
    defects = measured.get("defects")
    if isinstance(defects, Defects) and defects.count:
        found, _, finding = _read("defects.count", defects)
        detail = f"{found} defect{' was' if found == 1 else 's were'} found. {finding}"
        notices.append(Notice(code="defects_found", detail=detail))
        # Clients rely on `verdict` to speak of their own limits alone.
        return Checks(verdict="pass" if limits else None, outcome="needs_approval")
    return Checks(verdict="pass", outcome="ready") if limits else Checks()


def _check(name: str, limit: Limit, measured: Measured) -> BrokenLimit | None:
    result = measured[parse_limit(name)[0]]
    if isinstance(result, str):
        detail = f"`{name}` cannot be computed: {result}."
        return BrokenLimit(name=name, **dict(limit), value=None, worst=None, detail=detail)
    value, worst, finding = _read(name, result)
    if limit.max is not None and not value <= limit.max:
        detail = f"`{name}` is {value:.6g}, above the limit of {limit.max:g}. {finding}"
    elif limit.min is not None and not value >= limit.min:
        detail = f"`{name}` is {value:.6g}, below the limit of {limit.min:g}. {finding}"
    else:
        return None
    return BrokenLimit(name=name, **dict(limit), value=value, worst=worst, detail=detail.rstrip())


def _read(name: str, result: Pooled | Defects | Shift) -> tuple[float, Place | None, str]:
    """Return the value that a limit names, its worst place, and a sentence on what was found."""
    if isinstance(result, Pooled):
        percent = 100 if name == "total_ink" else parse_limit(name)[1]
        worst = result.worst(single_pixel=percent in (0, 100))
        where = f"It is worst near x = {worst.x}, y = {worst.y}." if worst else ""
        return result.score if percent is None else result.percentile(percent), worst, where
    value = getattr(result, name.partition(".")[2])
    if isinstance(result, Shift):
        return value, None, result.summary
    if result.missing_plates and name == "defects.count":
        return value, None, " ".join(f"The {plate} plate is missing." for plate in result.missing_plates)
    if not result.found:
        return value, None, ""
    defect = (
        max(result.found, key=lambda each: each.delta_e) if name == "defects.delta_e" else result.found[0]
    )
    box = defect.box
    where = f"{box.width}×{box.height} pixels from x = {box.left}, y = {box.top}"
    if defect.kind == "banding":
        return value, defect.worst, f"Banding spans {where}, with steps of {defect.delta_e:.1f} ΔE00."
    return value, defect.worst, f"The worst defect spans {where}, and is off by {defect.delta_e:.1f} ΔE00."
