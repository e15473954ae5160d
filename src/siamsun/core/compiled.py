"""The one way in which loops are compiled.

Kernels are serial and release the GIL, so dask owns the threads. Fast-math stays off: with it a value would
depend on its place in a vector register, and so on the box and the chunks.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where there is a writable place."""
    compile_: Any = partial(numba.njit, nogil=True, error_model="numpy")
    try:
        return compile_(function, cache=True)
    except RuntimeError:
        return compile_(function)


def formula(function: Function) -> Function:
    """Leave a function as it is for arrays, and let kernels call the same code on scalars."""
    return register_jitable(error_model="numpy", forceinline=True)(function)


@cache
def keep_freed_memory() -> None:
    """Make glibc keep large freed arrays for reuse. It otherwise hands them back to the system, and faulting them in
    again for each batch doubles the cost of hours. Once it has seen a block freed, it keeps all smaller ones."""
    np.empty(30_000_000, np.uint8)
