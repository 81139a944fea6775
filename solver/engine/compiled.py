"""How hot loops are compiled, and where the machine code is kept.

Numba's own cache sits beside the source, which may be read-only, and it misses a change in a
function that another file inlines. So kernels are cached in the user's cache folder, under a
digest of their module and of every `solver` module that it imports.
"""

import hashlib
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.int32]
Flags = NDArray[np.bool_]
# A structured array, and one of its records. Kernels read fields as attributes.
Records = Any
Record = Any

# A number as a 64-bit integer. Numba's `int` leaves a narrower one as it is, and compiles a step
# anew for each mix of widths and for each constant.
wide = cast(Callable[[Any], int], np.int64)

# Numba takes more options than its type hints list.
_njit: Any = numba.njit
_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (solver[\w.]*) import", re.MULTILINE)


def record(**fields: type) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It keeps the GIL: handing it over costs more."""
    return _cached(function)


def long_kernel(function: Function) -> Function:
    """A kernel that runs long enough to let other threads have the GIL meanwhile."""
    return _cached(function, nogil=True)


def step(function: Function) -> Function:
    """Compile a part of a kernel, to be inlined. It counts no references, so cannot allocate."""
    return _part(function, inline=True)


def subroutine(function: Function) -> Function:
    """A step that is called from many places or rarely, and is not worth a copy in each."""
    return _part(function, inline=False)


def _part(function: Function, inline: bool) -> Function:
    compiled = _njit(
        error_model="numpy",
        forceinline=inline,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        _nrt=False,
    )(function)
    return cast(Function, compiled)


def _cached(function: Function, **options: bool) -> Function:
    folder = cache_folder(Path(function.__code__.co_filename))
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, folder
    try:
        compiled = _njit(cache=bool(folder), error_model="numpy", no_cfunc_wrapper=True, **options)(
            function
        )
    finally:
        config.CACHE_DIR = before
    return cast(Function, compiled)


def cache_folder(module: Path) -> str:
    """A writable folder, or "" if there is none and each process must compile for itself."""
    home = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    digest = _digest(module)
    try:
        folder = (Path(home) if home else Path.home() / ".cache") / "kouro" / "kernels" / digest
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return ""
    return str(folder) if os.access(folder, os.W_OK) else ""


@cache
def _digest(path: Path) -> str:
    source = path.read_bytes()
    digest = hashlib.sha256(source)
    for name in _IMPORT.findall(source):
        imported = _ROOT.joinpath(*name.decode().split(".")).with_suffix(".py")
        if imported.is_file():
            digest.update(_digest(imported).encode())
    return digest.hexdigest()[:16]
