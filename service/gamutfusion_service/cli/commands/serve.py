"""`gamutfusion serve`."""

import logging
import shlex
from functools import partial
from importlib.resources import files
from typing import Any

import click

from gamutfusion_service.cli.commands.startup import setting_option, start_server

log = logging.getLogger(__name__)


@click.command()
@setting_option("host", "ADDRESS")
@setting_option("port", "PORT")
@setting_option("data_dir", "FOLDER")
def serve(**overrides: Any) -> None:
    """Run the API, the workers and an embedded Valkey together.

    A child process that dies is started again. Ctrl-C stops them all, and SIGTERM first gives running jobs
    time to end. Jobs that had not ended are run after the next start.
    """
    from gamutfusion_service.server import supervisor

    settings = start_server(**overrides)
    log.info("Starting. The first start compiles the kernels, which can take a minute.")
    try:
        supervisor.serve(settings, partial(_announce, has_keys=bool(settings.api_keys)))
    except supervisor.ChildStopped as error:
        raise click.ClickException(str(error)) from None


def _announce(address: str, *, has_keys: bool) -> None:
    key = ' -H "Authorization: Bearer $KEY"' if has_keys else ""
    sample = str(files("gamutfusion") / "samples/astronaut.jpg")
    # curl itself splits a field at these, unless the name is in double quotes.
    image = shlex.quote(f'image=@"{sample}"' if {",", ";"} & set(sample) else f"image=@{sample}")
    click.echo(
        f"\ngamutfusion is ready at {address}\n"
        f"Open that in a browser to try it. The API is described at {address}/docs\n\n"
        "Convert a sample picture, then download from the `artifacts` in the answer:\n\n"
        f"  curl{key} -F {image} -F profile=fogra39 -H 'Prefer: wait=300' {address}/v1/fusion\n\n"
        "Ctrl-C stops everything."
    )
