"""How kernels are compiled, and shared out between threads.

A kernel takes `(first, last, ...)` and writes only to that range of its outputs, so results do
not depend on the number of threads. Numba's cache watches only the file of a kernel: after
editing an inlined helper in another file, delete the `__pycache__` folders.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

import numba

# Handing work to another thread pays only above this many Gauss points a thread.
GRAIN = 12_000

_OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "reassoc", "arcp", "nsz"},
    "error_model": "numpy",
}
_NO_ALLOCATION: dict[str, Any] = {"_nrt": False, **_OPTIONS}
kernel: Callable[..., Any] = numba.njit(cache=True, nogil=True, **_OPTIONS)
# For code that creates no array: without reference counts, passing tables around costs nothing.
leaf: Callable[..., Any] = numba.njit(cache=True, nogil=True, **_NO_ALLOCATION)
# For helpers, which only kernels call: they compile sooner without an entry from Python.
_NO_ENTRY: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
inline: Callable[..., Any] = numba.njit(forceinline=True, **_NO_ENTRY, **_NO_ALLOCATION)


def thread_count() -> int:
    """The cores that this process may use, or NUMBA_NUM_THREADS where that is set."""
    default: int = numba.config.NUMBA_DEFAULT_NUM_THREADS  # type: ignore[attr-defined]
    return int(os.environ.get("NUMBA_NUM_THREADS") or default)


def share(function: Callable[..., None], count: int, *arguments: Any, grain: int = GRAIN) -> None:
    """Run a kernel over `range(count)`, on several threads if there is enough to do."""
    parts = min(count // grain, thread_count()) if count >= 2 * grain else 1
    if parts == 1:
        function(0, count, *arguments)
        return
    # Cuts on multiples of 64 keep packs whole, and the same for any number of threads.
    unit = 64 if grain >= 64 else 1
    cuts = [count * part // parts // unit * unit for part in range(parts)] + [count]
    pool = _pool(os.getpid())
    others = [pool.submit(function, cuts[i], cuts[i + 1], *arguments) for i in range(1, parts)]
    function(0, cuts[1], *arguments)
    for other in others:
        other.result()


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process: threads do not survive a fork."""
    return ThreadPoolExecutor(os.cpu_count(), thread_name_prefix=f"kernels-{process}")
