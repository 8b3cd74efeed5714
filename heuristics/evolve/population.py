"""The population of `evolve`, which any number of threads breed from at once.

A member is one schedule seen from both ends: justified to the left and to the right. Nobody waits
for a lock. A member's version is odd while it is being replaced, and a reader who finds that it
has changed drops what it read.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.arrays import INFINITY, Floats, Ints, copy, ints
from heuristics.decode.vectors import LANES, separation
from heuristics.jit import atomic, inline_kernel, kernel
from heuristics.project import BACKWARD, FORWARD

# A member is [direction, row, activity or position]. EARLY: its starts when justified in that
# direction. LATE: its starts when justified in the other. ORDER: the activities by LATE.
EARLY, LATE, ORDER = range(3)
Member = NDArray[np.int32]
Middle = NDArray[np.uint8]  # where each activity is, in a byte; see `locate`


class Population(NamedTuple):
    member: Member  # [slot, ...]
    middle: Middle  # [slot, activity]
    makespan: Ints
    fitness: Floats  # the makespan, less a reward for slack
    version: Ints
    writers: Ints


def make_population(members: int, size: int) -> Population:
    return Population(
        np.zeros((members, 2, 3, size), np.int32),
        make_middles(members, size),
        np.full(members, INFINITY),
        np.full(members, np.inf),
        ints(members),
        ints(members),
    )


def make_middles(count: int, size: int) -> Middle:
    return np.zeros((count, -(-size // LANES) * LANES), np.uint8)


@inline_kernel
def is_intact(population: Population, slot: int, version: int) -> bool:
    """All that was read of this member since it had `version` belongs to one schedule."""
    atomic.fence()
    return version > 0 and version % 2 == 0 and atomic.load(population.version, slot) == version


@kernel
def worst(population: Population) -> int:
    slot, fitness = 0, -np.inf
    for other in range(len(population.fitness)):
        if population.fitness[other] > fitness:
            slot, fitness = other, population.fitness[other]
    return slot


@inline_kernel
def locate(member: Member, scale: float, middle: Middle) -> None:
    """Set each activity's early plus late start, times `scale` and modulo 256."""
    early, late = member[FORWARD, EARLY], member[FORWARD, LATE]
    for i in range(len(early)):
        middle[i] = int((early[i] + late[i]) * scale) & 255


@inline_kernel
def distance(one: Middle, other: Middle) -> int:
    total = 0
    for first in range(0, len(one), LANES):
        total += separation(one, first, other)
    return total


@kernel
def rival(
    population: Population, middle: Middle, fitness: float, radius: float, father: int
) -> int:
    """Whom a newcomer challenges: the nearest within `radius`, or with nobody there the worst.

    It is -1 if a fitter member lies within the radius, so no region can crowd out the others.
    Most often that is its father.
    """
    outdone = population.fitness[father] < fitness
    if outdone and distance(middle, population.middle[father]) <= radius:
        return -1
    nearest, least = -1, INFINITY
    for slot in range(len(population.fitness)):
        apart = distance(middle, population.middle[slot])
        if apart <= radius:
            if population.fitness[slot] < fitness:
                return -1
            if apart < least:
                nearest, least = slot, apart
    return nearest if nearest >= 0 else worst(population)


@kernel
def replace(
    population: Population, slot: int, member: Member, middle: Middle, end: int, fitness: float
) -> bool:
    """Unless the slot's member is fitter, or another thread is replacing it."""
    allowed = atomic.add(population.writers, slot, 1) == 0 and fitness <= population.fitness[slot]
    if allowed:
        atomic.add(population.version, slot, 1)
        for direction in (FORWARD, BACKWARD):
            for row in range(3):
                copy(member[direction, row], population.member[slot, direction, row])
        copy(middle, population.middle[slot])
        population.makespan[slot], population.fitness[slot] = end, fitness
        atomic.add(population.version, slot, 1)
    atomic.add(population.writers, slot, -1)
    return allowed
