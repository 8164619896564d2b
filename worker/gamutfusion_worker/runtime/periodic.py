"""Run a task periodically, on a background thread."""

import logging
import threading
import time
from collections.abc import Callable

from redis import RedisError

from gamutfusion_worker.storage.files import StorageUnavailable

log = logging.getLogger(__name__)


def run_periodically(name: str, task: Callable[[], object], seconds: float) -> None:
    """Run `task` now, and `seconds` after each run, until the process ends. No failure stops it."""

    def loop() -> None:
        failing = False
        while True:
            try:
                task()
                failing = False
            except Exception as error:
                # Once for each outage, not once a second.
                if not failing:
                    expected = isinstance(error, RedisError | StorageUnavailable)
                    log.warning("Cannot %s: %s", name, error, exc_info=not expected)
                failing = True
            time.sleep(seconds)

    threading.Thread(target=loop, name=name, daemon=True).start()
