"""Fill in the parts of a page that lie between `<!-- generated: NAME -->` and `<!-- end -->`."""

import re
from collections.abc import Callable

from api_spec.manual import codes, commands, jobs, library, registries

_SECTION = re.compile(r"(<!-- generated: ([\w ]+) -->\n)(.*?)(<!-- end -->)", re.S)

SECTIONS: dict[str, Callable[[], str]] = {
    "jobs": jobs.every_kind,
    "commands": commands.every_command,
    "public names": library.every_name,
    "settings": registries.settings,
    "routes": registries.routes,
    "metrics": registries.metrics,
    "presets": registries.presets,
    "profiles": registries.profiles,
    "recommended limits": registries.recommended_limits,
}
# The source says which codes exist, and the page what each means. So these are given their earlier text.
CODE_SECTIONS: dict[str, Callable[[str], str]] = {
    "errors": codes.errors,
    "warnings": codes.warnings,
    "findings": codes.findings,
}


def regenerated(page: str) -> str:
    def filled(section: re.Match[str]) -> str:
        start, name, earlier, end = section.groups()
        text = CODE_SECTIONS[name](earlier) if name in CODE_SECTIONS else SECTIONS[name]()
        return f"{start}\n{text}\n\n{end}"

    return _SECTION.sub(filled, page)
