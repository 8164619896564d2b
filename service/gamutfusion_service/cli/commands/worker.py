"""`gamutfusion worker`."""

import sys

import click


@click.command()
def worker() -> None:
    """Run a worker, against GAMUTFUSION_REDIS_URL.

    It must share GAMUTFUSION_DATA_DIR or GAMUTFUSION_S3_URL with the API.
    SIGTERM lets running jobs finish first.
    """
    from gamutfusion_service.cli.commands.startup import start_up
    from gamutfusion_worker.jobs.backend import Backend
    from gamutfusion_worker.runtime.launch import run_worker

    settings = start_up()
    Backend(settings).check_storage()
    sys.exit(run_worker(settings))
