"""A table for each list that the code keeps."""

from pathlib import Path
from typing import Any

from api_spec.manual.markdown import literal, literals, table
from gamutfusion.assessment.options import RECOMMENDED
from gamutfusion.colour.builtin_profiles import BUILTIN_PROFILES, builtin_profile
from gamutfusion.conversion.options import PRESETS, FusionOptions
from gamutfusion.metrics.registry import BLEND_METRICS, METRICS
from gamutfusion.press.profile import describe_profile
from gamutfusion_service.api.app import ROUTES
from gamutfusion_worker.settings import Settings, variable


def settings() -> str:
    def default(value: Any) -> str:
        return literal(str(value) if isinstance(value, Path) else value) if value not in (None, ()) else ""

    rows = [
        (
            literal(variable(name)),
            "" if field.default_factory else default(field.default),
            str(field.description),
        )
        for name, field in Settings.model_fields.items()
    ]
    return table(("Variable", "Default", "Meaning"), rows)


def routes() -> str:
    return table(
        ("Route", "What it does"), [(f"`{each.method} {each.path}`", each.summary) for each in ROUTES]
    )


def metrics() -> str:
    rows = [
        (
            literal(name) + " (blends)" * (name in BLEND_METRICS),
            each.summary,
            each.better,
            each.unit,
            each.source,
        )
        for name, each in (METRICS | BLEND_METRICS).items()
    ]
    return table(("Metric", "Meaning", "Better", "Unit", "Source"), rows)


def presets() -> str:
    filled = [FusionOptions.model_validate({"preset": preset}).model_dump() for preset in PRESETS]
    rows = [
        (literal(name), *(literals(each[name] if name == "algorithms" else [each[name]]) for each in filled))
        for name in dict.fromkeys(name for options in PRESETS.values() for name in options)
    ]
    return table(("Option", *map(literal, PRESETS)), rows)


def profiles() -> str:
    rows = [
        (literal(name), condition, f"{describe_profile(builtin_profile(name)).ink_limit:g}%")
        for name, condition in BUILTIN_PROFILES.items()
    ]
    return table(("Name", "Printing condition and measurements", "Ink limit"), rows)


def recommended_limits() -> str:
    def cell(options: dict[str, Any], name: str) -> str:
        if name in options:
            return literal(options[name])
        return ", ".join(f"{end} {value:g}" for end, value in options["limits"].get(name, {}).items())

    names = {name for options in RECOMMENDED.values() for name in options | options["limits"]} - {"limits"}
    rows = [(literal(name), *(cell(each, name) for each in RECOMMENDED.values())) for name in sorted(names)]
    return table(("Limit or option", *map(literal, RECOMMENDED)), rows)
