"""The options that answer a picture's warnings, where only the user knows the value."""

from collections.abc import Iterable

from gamutfusion.base.options import Options
from gamutfusion.errors import Notice

# By option, the last sentence of a warning that asks for it.
ADVICE = {
    "dpi": " If that gives the wrong size, set `dpi`.",
    "page": " Choose with `page`.",
    "source_profile": " If that is wrong, set `source_profile`.",
}


def open_warnings(notices: Iterable[Notice], options: Options) -> list[Notice]:
    """The warnings that these options have not answered. None asks for an option that they lack."""

    def advisable(notice: Notice) -> Notice:
        detail = notice.detail
        for name in ADVICE.keys() - type(options).model_fields.keys():
            detail = detail.removesuffix(ADVICE[name])
        return notice.model_copy(update={"detail": detail})

    has_dpi = getattr(options, "dpi", None)
    return [advisable(each) for each in notices if not (has_dpi and each.code == "resolution_conflict")]
