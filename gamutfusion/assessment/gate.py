"""Check the measured values against the user's limits."""

from collections.abc import Mapping

from gamutfusion.assessment.options import Limit, parse_limit
from gamutfusion.assessment.pooling import Pooled
from gamutfusion.assessment.report import BrokenLimit


def broken_limits(limits: Mapping[str, Limit], measured: Mapping[str, Pooled | str]) -> list[BrokenLimit]:
    """List the limits that are not met.

    `measured` has an entry for each limited quantity: its result, or the reason why it has none.
    """
    return [broken for name, limit in limits.items() if (broken := _check(name, limit, measured))]


def _check(name: str, limit: Limit, measured: Mapping[str, Pooled | str]) -> BrokenLimit | None:
    subject, percent = parse_limit(name)
    result = measured[subject]
    if isinstance(result, str):
        detail = f"`{name}` cannot be computed: {result}."
        return BrokenLimit(name=name, **dict(limit), value=None, worst=None, detail=detail)
    if subject == "total_ink":
        percent = 100
    value = result.score if percent is None else result.percentile(percent)
    if limit.max is not None and not value <= limit.max:
        detail = f"`{name}` is {value:.6g}, above the limit of {limit.max:g}."
    elif limit.min is not None and not value >= limit.min:
        detail = f"`{name}` is {value:.6g}, below the limit of {limit.min:g}."
    else:
        return None
    worst = result.worst(single_pixel=percent in (0, 100))
    if worst:
        detail += f" It is worst near x = {worst.x}, y = {worst.y}."
    return BrokenLimit(name=name, **dict(limit), value=value, worst=worst, detail=detail)
