"""`gamutfusion api`."""

import logging
from typing import Any

import click

from gamutfusion_service.cli.commands.startup import setting_option, start_server, start_up

log = logging.getLogger(__name__)


@click.command()
@setting_option("host", "ADDRESS")
@setting_option("port", "PORT")
@click.option("--socket-fd", type=int, hidden=True, help="A listening socket that `serve` hands over.")
def api(socket_fd: int | None, **overrides: Any) -> None:
    """Run the HTTP API, against GAMUTFUSION_REDIS_URL.

    It must share GAMUTFUSION_DATA_DIR or GAMUTFUSION_S3_URL with its workers.
    """
    from gamutfusion_service.server.http_server import address_of, listen, run_api

    # `serve` has made the checks, and a preset that was broken since must not prevent a restart.
    settings = start_server(**overrides) if socket_fd is None else start_up(**overrides)
    settings.required_redis_url()
    if socket_fd is None:
        listener = listen(settings)
        log.info("Listening at %s", address_of(listener))
        socket_fd = listener.detach()
    run_api(settings, socket_fd)
