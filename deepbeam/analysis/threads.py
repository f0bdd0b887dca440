"""Threads and compilation, for those who start analyses."""

import os
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any


def limit_threads(count: int) -> None:
    """Keep the analyses of this process to a number of threads."""
    os.environ["NUMBA_NUM_THREADS"] = str(count)


def blas_threads(count: int) -> AbstractContextManager[Any]:
    """A context in which NumPy's BLAS uses this many threads."""
    return _controller().limit(limits=count, user_api="blas")


@cache
def _controller() -> Any:
    import numpy  # noqa: F401  (its BLAS must be loaded to be found)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def is_compiled(model: str | None = None) -> bool:
    """Whether an earlier run has left kernels in numba's cache: any, or those of a model."""
    from materials.steel import _stresses  # any kernel of the package knows the folder

    kernels = "" if model is None or model == "elastic" else model.replace("-", "_")
    return any(Path(_stresses.stats.cache_path).glob(f"{kernels}*.nbc"))
