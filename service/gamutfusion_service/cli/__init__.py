"""The `gamutfusion` command."""

import atexit
import gc
import os
import signal
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from gamutfusion import __version__
from gamutfusion.errors import printable

# Each is a module of `commands`, loaded only when it is run, so that `--help` answers at once.
# For the same reason, they import the server's modules inside their functions.
_COMMANDS = {
    "serve": "Run the API, a worker and an embedded Valkey together.",
    "api": "Run the HTTP API, against GAMUTFUSION_REDIS_URL.",
    "worker": "Run a worker, against GAMUTFUSION_REDIS_URL.",
    "convert": "Convert pictures for print, with no server.",
    "pdf": "Make PDFs ready for the press, with no server.",
    "preflight": "Check PDFs for print, with no server.",
    "colours": "Tell how single colours will print.",
    "link": "Write an ICC device link, for a RIP to apply.",
    "assess": "Score reproductions against their originals, with no server.",
    "profiles": "List the printer profiles, or describe one.",
}

# Jobs run on threads of their own, and a second pool inside numpy would compete with those.
_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
        return getattr(import_module(f"gamutfusion_service.cli.commands.{cmd_name}"), cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        from gamutfusion.errors import InputError

        # Left to click and Python, each of these would exit with 1.
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise Refused(printable(error.detail)) from None
        except OSError as error:
            raise Refused(printable(error)) from None
        except KeyboardInterrupt as stop:
            # Ctrl-C can leave numba's lock held, and Python would wait for ever for the threads that need it.
            with suppress(OSError):
                sys.stdout.flush()
            os._exit(128 + next(iter(stop.args), signal.SIGINT))
        except (click.ClickException, click.exceptions.Exit):
            raise
        except Exception:
            traceback.print_exc()
            raise Refused("The command failed unexpectedly.") from None


class Refused(click.ClickException):
    # The same as for a mistake on the command line. 1 is kept for a picture that fails a check.
    exit_code = 2


@click.group(
    "gamutfusion",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(__version__, prog_name="gamutfusion")
def main() -> None:
    """Prepare pictures for print by fusing several gamut mappings."""
    # Otherwise Python spends a tenth of a small job's time on freeing modules, just before it exits.
    atexit.register(gc.freeze)
