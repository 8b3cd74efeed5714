"""The population of `evolve`, which any number of threads breed from at once.

A member is one schedule seen from both ends: justified to the left and to the right. Nobody waits
for a lock. A member's version is odd while it is being replaced, and a reader who finds that it
has changed drops what it read.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.arrays import INFINITY, Floats, Ints, copy, ints
from heuristics.jit import atomic, inline_kernel, kernel
from heuristics.project import BACKWARD, FORWARD

# A member is [direction, row, activity or position]. EARLY: its starts when justified in that
# direction. LATE: its starts when justified in the other. ORDER: the activities by LATE.
EARLY, LATE, ORDER = range(3)
Member = NDArray[np.int32]


class Population(NamedTuple):
    member: Member  # [slot, ...]
    middle: NDArray[np.int32]  # [slot, activity]: where it is; distances are measured here
    makespan: Ints
    fitness: Floats  # the makespan, less a reward for slack
    version: Ints
    writers: Ints


def make_population(members: int, size: int) -> Population:
    return Population(
        np.zeros((members, 2, 3, size), np.int32),
        np.zeros((members, size), np.int32),
        np.full(members, INFINITY),
        np.full(members, np.inf),
        ints(members),
        ints(members),
    )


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


@kernel
def locate(member: Member, middle: NDArray[np.int32]) -> int:
    """Set each activity's early plus late start. Returns the distance from what was there."""
    moved = 0
    for i in range(len(middle)):
        place = member[FORWARD, EARLY, i] + member[FORWARD, LATE, i]
        moved += abs(place - middle[i])
        middle[i] = place
    return moved


@inline_kernel
def _distance(one: NDArray[np.int32], other: NDArray[np.int32]) -> int:
    total = 0
    for i in range(len(one)):
        total += int(np.uint32(max(one[i], other[i]) - min(one[i], other[i])))
    return total


@kernel
def rival(population: Population, middle: NDArray[np.int32], fitness: float, radius: float) -> int:
    """Whom a newcomer challenges: the nearest within `radius`, or with nobody there the worst.

    It is -1 if a fitter member lies within the radius, so no region can crowd out the others.
    """
    nearest, least = -1, INFINITY
    for slot in range(len(population.fitness)):
        apart = _distance(middle, population.middle[slot])
        if apart <= radius:
            if population.fitness[slot] < fitness:
                return -1
            if apart < least:
                nearest, least = slot, apart
    return nearest if nearest >= 0 else worst(population)


@kernel
def replace(population: Population, slot: int, member: Member, end: int, fitness: float) -> bool:
    """Unless the slot's member is fitter, or another thread is replacing it."""
    allowed = atomic.add(population.writers, slot, 1) == 0 and fitness <= population.fitness[slot]
    if allowed:
        atomic.add(population.version, slot, 1)
        for direction in (FORWARD, BACKWARD):
            for row in range(3):
                copy(member[direction, row], population.member[slot, direction, row])
        locate(member, population.middle[slot])
        population.makespan[slot], population.fitness[slot] = end, fitness
        atomic.add(population.version, slot, 1)
    atomic.add(population.writers, slot, -1)
    return allowed
