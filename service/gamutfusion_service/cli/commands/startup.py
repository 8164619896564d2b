"""What every command does first."""

import logging
from collections.abc import Callable
from typing import Any

import click

from gamutfusion_worker.logs import set_up_logging
from gamutfusion_worker.settings import Settings, load_settings, unknown_variables, variable

log = logging.getLogger(__name__)


def setting_option(name: str, metavar: str) -> Callable[[Any], Any]:
    """A command-line option that overrides a setting."""
    field = Settings.model_fields[name]
    text = f"{field.description} [default: {variable(name)}, or {field.default}]"
    return click.option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)


def start_up(**overrides: Any) -> Settings:
    settings = load_settings(**overrides)
    set_up_logging(settings)
    for name in unknown_variables():
        log.warning("%s is not a setting, and has no effect", name)
    return settings


def start_server(**overrides: Any) -> Settings:
    from gamutfusion_worker.jobs.backend import Backend

    settings = start_up(**overrides)
    Backend(settings).check_folders()
    return settings
