"""The size of a product, as people write it."""

import re

from gamutfusion.errors import quoted, suggestion

_MM = {"": 1.0, "mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "inch": 25.4, "inches": 25.4, '"': 25.4}
_SERIES = {"a": (841, 1189), "b": (1000, 1414), "c": (917, 1297)}
_NUMBER, _UNIT = r"(\d{1,6}(?:[.,]\d{1,6})?)", '([a-z"]*?)'


def _halved(short: int, long: int, times: int) -> tuple[int, int]:
    """Each size of ISO 216 is half the one before, rounded down to a millimetre."""
    return _halved(long // 2, short, times - 1) if times else (short, long)


NAMED_SIZES: dict[str, tuple[float, float]] = {
    **{
        f"{letter}{number}": _halved(*first, number)
        for letter, first in _SERIES.items()
        for number in range(9)
    },
    "dl": (99, 210),
    "sra3": (320, 450),
    "sra4": (225, 320),
    "letter": (215.9, 279.4),
    "halfletter": (139.7, 215.9),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
    "ledger": (279.4, 431.8),
}


def size_in_mm(text: str) -> list[float]:
    """From a name such as `A 5` or `US Letter`, or from figures such as `148 x 210` or `6x9 in`."""
    plain = re.sub(r"[\s_]+", "", text.casefold())
    if (name := re.sub(r"^(din|iso|us)|-", "", plain)) in NAMED_SIZES:
        return list(map(float, NAMED_SIZES[name]))
    found = re.fullmatch(f"{_NUMBER}{_UNIT}[x×*]{_NUMBER}{_UNIT}", plain)
    # One comma between whole numbers parts them, as in a list.
    found = found or re.fullmatch(r"\[?(\d{1,6}(?:\.\d{1,6})?)(),(\d{1,6}(?:\.\d{1,6})?)()\]?", plain)
    if found and found[4] in _MM and found[2] in ("", found[4]):
        return [round(float(each.replace(",", ".")) * _MM[found[4]], 3) for each in (found[1], found[3])]
    raise ValueError(
        f"{quoted(text)} is no size that is known here.{suggestion(name, NAMED_SIZES)} "
        "Give a name such as A5 or Letter, or the width and height, such as [148, 210] or `6 x 9 in`"
    )
