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


@inline_kernel
def total(values: Ints) -> int:
    result = 0
    for i in range(len(values)):
        result += values[i]
    return result


@inline_kernel
def distance(one: Ints, other: Ints) -> int:
    """The sum of the absolute differences."""
    result = 0
    for i in range(len(one)):
        result += abs(one[i] - other[i])
    return result


@inline_kernel
def fits(demand: Ints, i: int | np.uint64, free: Ints) -> bool:
    """Row i of `demand` is nowhere above `free`."""
    spare = 0
    for k in range(demand.shape[1]):
        spare |= free[k] - demand[i, k]
    return spare >= 0


@inline_kernel
def hold(demand: Ints, i: int | np.uint64, free: Ints, sign: int) -> None:
    """Take row i of `demand` from `free` (sign 1), or give it back (-1)."""
    for k in range(demand.shape[1]):
        free[k] -= sign * demand[i, k]
