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

from siamsun.core import sources, system

_SETTINGS: Any = numba.config
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function on its first use, and keep the machine code on disk where there is a writable place.

    numba would notice a change only in the kernel's own file. So the name under which the code is kept holds a
    fingerprint of that file and of all that it imports, and a changed formula or constant is compiled afresh.
    """
    # No kernel is passed to another as a value, so the wrapper for that need not be compiled.
    compile_lazily: Any = partial(numba.njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    if not _can_cache():
        return compile_lazily(function)
    function.__qualname__ += f"_{sources.fingerprint(function.__module__)}"
    try:
        compiled = compile_lazily(function, cache=True)
    except RuntimeError:
        # numba found no source file, as in an installation of bytecode alone.
        return compile_lazily(function)
    _remove_outdated_code(Path(compiled.stats.cache_path), function.__module__)
    return compiled


def formula(function: Function) -> Function:
    """Leave a function as it is for arrays, and let kernels call the same code on scalars."""
    # Its sources are read now, so that a later edit is not mistaken for the code that this process runs.
    sources.fingerprint(function.__module__)
    return register_jitable(error_model="numpy", forceinline=True, no_cfunc_wrapper=True)(function)


@cache
def _can_cache() -> bool:
    """Find a writable place for the machine code, point numba at it, and say whether there is one.

    numba's own search, in a protected folder on Windows, would not end for hours.
    """
    beside_sources = Path(__file__).parent / "__pycache__"
    folders = [beside_sources, system.cache_folder()]
    if _SETTINGS.CACHE_DIR:
        folders.insert(0, Path(_SETTINGS.CACHE_DIR))
    for folder in folders:
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            system.try_writing(folder)
            if folder != beside_sources:
                _SETTINGS.CACHE_DIR = str(folder)
                # numba reads its settings again from the environment.
                os.environ["NUMBA_CACHE_DIR"] = str(folder)
            return True
    return False


@cache
def _remove_outdated_code(folder: Path, module: str) -> None:
    """Delete the machine code that was compiled from earlier sources of a module."""
    file_stem = module.rpartition(".")[2]
    for path in folder.glob(f"{file_stem}.*.nb[ci]"):
        if sources.fingerprint(module) not in path.name:
            with suppress(OSError):
                path.unlink()


def multiply_add(a: Any, b: Any, c: Any) -> Any:
    """Return a · b + c. In a kernel it is one instruction where the processor has it, for every value alike."""
    return a * b + c


@intrinsic
def _fused_multiply_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    """Give numba the signature of LLVM's `fmuladd`, and the function that emits a call to it."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = values[0].type
        function = builder.module.declare_intrinsic("llvm.fmuladd", [kind], ir.FunctionType(kind, [kind] * 3))
        return builder.call(function, values)

    return a(a, b, c), emit


@overload(multiply_add, jit_options={"forceinline": True})
def _multiply_add_in_kernels(a, b, c):  # type: ignore[no-untyped-def]
    """Choose, by the types of the arguments, the code that `multiply_add` compiles to."""
    if a == b == c == numba.float32:
        return lambda a, b, c: _fused_multiply_add(a, b, c)
    return lambda a, b, c: a * b + c


@cache
def keep_freed_memory() -> None:
    """Make glibc keep large freed arrays for reuse.

    It otherwise hands them back to the system, and faulting them in again for each batch doubles the cost of hours.
    Once it has seen a block freed, it keeps all smaller ones.
    """
    np.empty(30_000_000, np.uint8)
