"""The two decorators that compile hot loops, with numba."""

import hashlib
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.codegen import get_host_cpu_features

from gamutfusion import __version__
from gamutfusion.compute.machine import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Every fast-math licence but those to assume that NaN and infinity never occur.
_OPTIONS = {"fastmath": {"reassoc", "contract", "arcp", "nsz", "afn"}, "error_model": "numpy"}

# A loop that reads a table cannot be vectorised. So such kernels take this many pixels at a time: one loop
# works out where to read, with vector instructions, and a second does nothing but read.
BATCH = 512

# Left to itself, LLVM uses only half of each vector on Intel's processors with AVX-512.
if numba.config.CPU_FEATURES is None and "+avx512f" in (_features := get_host_cpu_features()):
    numba.config.CPU_FEATURES = f"{_features},-prefer-256-bit"


class NotCached(Exception):
    """A kernel would have had to be compiled."""


class _Compilations(event.Listener):
    """Tells whoever is waiting why. numba sends this event only for a kernel that is not in the cache."""

    told = refused = False

    def on_start(self, started: Any) -> None:
        if not str(started.data["dispatcher"].__module__).startswith("gamutfusion."):
            return
        if not self.told:
            self.told = True
            message = "Compiling for this machine. That can take half a minute, and is done only once"
            logging.getLogger(__name__).info(message)
        if self.refused:
            raise NotCached

    def on_end(self, ended: Any) -> None:
        """Nothing needs saying then."""


_compilations = _Compilations()
event.register("numba:compile", _compilations)


@contextmanager
def only_from_cache() -> Iterator[None]:
    """Within this, a kernel that is not in the cache raises `NotCached`, on any thread."""
    _compilations.refused = True
    try:
        yield
    finally:
        _compilations.refused = False


def kernel(function: Function) -> Function:
    """Compile a loop that Python calls. It runs without the interpreter lock and is cached on disk.

    Each combination of argument types is compiled anew, so pass arrays through `as_floats`.
    """
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    # numba notices a change only in the kernel's own file, not in the helpers and constants that it inlines.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_kernel_folder(function))
    try:
        compiled.enable_caching()
    finally:
        numba.config.CACHE_DIR = usual
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """Compile a per-pixel helper into the kernels that import it by name. It cannot allocate arrays."""
    # Without numba's runtime, array arguments are not reference-counted at every pixel.
    return cast(Function, numba.njit(forceinline=True, _nrt=False, **_OPTIONS)(function))


def _kernel_folder(function: Callable[..., Any]) -> Path:
    files, constants = {__file__}, {__version__.encode()}
    pending = [function]
    while pending:
        current = pending.pop()
        if current.__code__.co_filename not in files:
            files.add(current.__code__.co_filename)
            values = current.__globals__.values()
            pending += [
                value.py_func for value in values if isinstance(value, numba.core.dispatcher.Dispatcher)
            ]
            constants |= {value.tobytes() for value in values if isinstance(value, np.ndarray | np.generic)}
    digest = hashlib.sha256(b"".join(sorted([*map(_file_digest, files), *constants])))
    return cache_folder() / "kernels" / digest.hexdigest()[:16]


@cache
def _file_digest(path: str) -> bytes:
    return hashlib.sha256(Path(path).read_bytes()).digest()
