"""The import paths of earlier releases, which programs written against them still use."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from typing import Any

# For each module as it was named then: its names, and where in the package each of them is now.
_MOVED = {
    "assessment.assess": {"assess": "qa.job.assess"},
    "assessment.job": {"assess": "qa.job.assess", "measure": "qa.job.measure"},
    "blending.blend": {"blend": "blending.levels.blend_levels", "score_blend": "blending.levels.score_blend"},
    "conversion": {"fuse": "conversion.pipeline.fuse", "map_gamut": "conversion.pipeline.map_gamut"},
    "file_conversion": {"convert": "conversion.job.convert"},
    "options": {
        "FusionOptions": "conversion.options.FusionOptions",
        "MappingOptions": "conversion.options.MappingOptions",
    },
    "profiles": {},
    "profiles.builtin": {"builtin_profile": "colour.builtin_profiles.builtin_profile"},
    "profiles.press": {"load_press": "press.press.load_press", "Press": "press.press.Press"},
    "visibility.simulation": {"simulate": "visibility.job.simulate_visibility"},
}


def install_aliases() -> None:
    """Make each old module importable. What it stands for is loaded only when a name is taken from it."""
    for old in _MOVED:
        name = f"gamutfusion.{old}"
        if not find_spec(name):
            parent, _, child = name.rpartition(".")
            sys.modules[name] = module_from_spec(ModuleSpec(name, None, is_package=True))
            setattr(sys.modules[parent], child, sys.modules[name])
        vars(import_module(name))["__getattr__"] = partial(_moved, old)


def _moved(old: str, name: str) -> Any:
    if name not in _MOVED[old]:
        raise AttributeError(f"module 'gamutfusion.{old}' has no attribute {name!r}")
    module, _, attribute = _MOVED[old][name].rpartition(".")
    return getattr(import_module(f"gamutfusion.{module}"), attribute)
