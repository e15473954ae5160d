"""Broadcasting inside kernels, so that one loop over cells serves both sites and terrain.

Each site has a sun, a sky and air of its own, while all the cells of a patch of terrain share theirs.
"""

from typing import TypeAlias

import numba
import numpy as np
from numba.extending import overload

PerCell: TypeAlias = np.ndarray | np.float32
"""A (cell,) array, or one number that all cells share."""


def at_cell(values: PerCell, cell: int) -> np.float32:
    """Return one cell's value. In a kernel the choice is made when it is compiled, and so costs nothing."""
    return values[cell] if isinstance(values, np.ndarray) else values


@overload(at_cell, jit_options={"forceinline": True})
def _at_cell_in_kernels(values, cell):  # type: ignore[no-untyped-def]
    """Choose, by the type of `values`, the code that `at_cell` compiles to."""
    if isinstance(values, numba.types.Array):
        return lambda values, cell: values[cell]
    return lambda values, cell: values
