"""A random stream for kernels (SplitMix64): the same on every machine and numpy version."""

import hashlib

import numpy as np
from numpy.typing import NDArray

from heuristics.arrays import Floats, Ints
from heuristics.jit import inline_kernel, kernel

Random = NDArray[np.uint64]


def make_random(seed: int) -> Random:
    state = np.zeros(16, np.uint64)  # one word, padded so that threads share no cache line
    state[0] = int.from_bytes(hashlib.sha256(str(seed).encode()).digest()[:8], "little")
    return state


@inline_kernel
def _next(random: Random) -> np.uint64:
    random[0] += np.uint64(0x9E3779B97F4A7C15)
    word = random[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@inline_kernel
def uniform(random: Random) -> float:
    """A number in [0, 1)."""
    return float(np.int64(_next(random) >> np.uint64(11))) / 2.0**53


@inline_kernel
def below(random: Random, count: int) -> int:
    """One of 0, ..., count - 1."""
    return int(uniform(random) * count)


@kernel
def weighted(random: Random, weights: Floats) -> int:
    """An index, with probability proportional to its weight."""
    total = 0.0
    for weight in weights:
        total += weight
    ticket = uniform(random) * total
    for i in range(len(weights) - 1):
        ticket -= weights[i]
        if ticket < 0:
            return i
    return len(weights) - 1


@kernel
def shuffle(random: Random, items: Ints) -> None:
    for i in range(len(items) - 1, 0, -1):
        j = below(random, i + 1)
        items[i], items[j] = items[j], items[i]
