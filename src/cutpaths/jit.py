"""How kernels are compiled, cached and run side by side.

Numba's cache watches only the file that defines a function, so kernels that
call each other stay in one file. Kernels allocate nothing: their wrappers do,
through NumPy, which compiles faster and gets huge pages for large arrays.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.cpu import CPUTargetOptions

F = TypeVar("F", bound=Callable[..., Any])
A = TypeVar("A")
B = TypeVar("B")

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
if hasattr(CPUTargetOptions, "_nrt"):
    # With no allocation, counting references to arrays only slows calls between kernels.
    _OPTIONS["_nrt"] = False

_SMALLEST_THREADED = 20_000


def kernel(function: F) -> F:
    """Compile `function` on its first call, and keep the result wherever a cache is writable."""
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(F, numba.njit(**_OPTIONS)(function))


def both(first: Callable[[], A], second: Callable[[], B], size: int) -> tuple[A, B]:
    """The results of two independent jobs, on two threads when `size` arcs repay starting one."""
    if size < _SMALLEST_THREADED:
        return first(), second()
    results: list[B] = []
    failures: list[BaseException] = []

    def run_second() -> None:
        try:
            results.append(second())
        except BaseException as failure:
            failures.append(failure)

    thread = threading.Thread(target=run_second, daemon=True)
    thread.start()
    result = first()
    thread.join()
    if failures:
        raise failures[0]
    return result, results[0]
