"""The one way in which loops are compiled.

Kernels are serial and release the GIL, so dask owns the threads. Fast-math stays off: with it a value would
depend on its place in a vector register, and so on the box and the chunks.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, overload, register_jitable

from siamsun.core import system

_SETTINGS: Any = numba.config
Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _can_cache() -> bool:
    """Find a writable place for the machine code, and point numba at it. Its own search, in a protected folder on
    Windows, would not end for hours."""
    beside = Path(__file__).parent / "__pycache__"
    for folder in map(Path, filter(None, (_SETTINGS.CACHE_DIR, beside, system.cache_folder()))):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            system.try_writing(folder)
            if folder != beside:
                # numba reads its settings again from the environment.
                _SETTINGS.CACHE_DIR = os.environ["NUMBA_CACHE_DIR"] = str(folder)
            return True
    return False


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where there is a writable place."""
    compile_: Any = partial(numba.njit, nogil=True, error_model="numpy")
    try:
        return compile_(function, cache=_can_cache())
    except RuntimeError:
        return compile_(function)


def formula(function: Function) -> Function:
    """Leave a function as it is for arrays, and let kernels call the same code on scalars."""
    return register_jitable(error_model="numpy", forceinline=True)(function)


def multiply_add(a: Any, b: Any, c: Any) -> Any:
    """a · b + c. In a kernel it is one instruction where the processor has it, for every value alike."""
    return a * b + c


@intrinsic
def _fused(_: Any, a: Any, b: Any, c: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = values[0].type
        function = builder.module.declare_intrinsic("llvm.fmuladd", [kind], ir.FunctionType(kind, [kind] * 3))
        return builder.call(function, values)

    return a(a, b, c), build


@overload(multiply_add, jit_options={"forceinline": True})
def _multiply_add(a, b, c):  # type: ignore[no-untyped-def]
    if a == b == c == numba.float32:
        return lambda a, b, c: _fused(a, b, c)
    return lambda a, b, c: a * b + c


@cache
def keep_freed_memory() -> None:
    """Make glibc keep large freed arrays for reuse. It otherwise hands them back to the system, and faulting them in
    again for each batch doubles the cost of hours. Once it has seen a block freed, it keeps all smaller ones."""
    np.empty(30_000_000, np.uint8)
