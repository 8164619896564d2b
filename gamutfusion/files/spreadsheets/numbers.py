"""Numbers as spreadsheets write them: a decimal point or comma, and perhaps grouped thousands."""

import math
import re

_PLAIN = re.compile(r"[+-]?[0-9]{1,15}")


def _pattern(decimal: str, groups: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{groups}][0-9]{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_BY_DECIMAL_MARK = {".": _pattern(".", ", '’"), ",": _pattern(",", ". '’")}


def readings(text: str) -> dict[str, float]:
    """Parse a number under each decimal mark that makes it valid and finite. `1,234` has two readings."""
    if _PLAIN.fullmatch(text):
        return dict.fromkeys(_BY_DECIMAL_MARK, float(text))
    text = text.replace("−", "-")
    values = {
        mark: float(re.sub(rf"[^0-9eE+\-{mark}]", "", text).replace(",", "."))
        for mark, pattern in _BY_DECIMAL_MARK.items()
        if pattern.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if math.isfinite(value)}
