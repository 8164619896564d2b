"""A real worker whose jobs do no work. Each waits for as long as the data folder has a file named `hold`."""

import sys
import time
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from pydantic import BaseModel

from gamutfusion.base.result import Result
from gamutfusion_service.cli import main
from gamutfusion_worker.kinds.registry import KINDS
from gamutfusion_worker.settings import load_settings


class Nothing(BaseModel):
    pass


def _run(job_input: Any, folder: Path, progress: Any) -> Result[BaseModel]:
    hold = load_settings().data_dir / "hold"
    while hold.exists():
        time.sleep(0.5)
    return Result(report=Nothing(), artifacts=[])


# The worker's processes import this module too.
sys.modules["gamutfusion.warmup"] = SimpleNamespace(load_kernels=lambda **_: None)
KINDS["similarity"] = replace(KINDS["similarity"], result=Nothing, run=_run)

if __name__ == "__main__":
    main(["worker"])
