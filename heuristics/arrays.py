"""Array types, and the few array operations that kernels need without allocating."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from heuristics.jit import inline_kernel

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

INFINITY = 2**62


def ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


@inline_kernel
def copy(source: NDArray[Any], target: NDArray[Any]) -> None:
    for i in range(len(source)):
        target[i] = source[i]
