"""How `evolve` makes one schedule: founding, crossover, mutation, and justification both ways."""

import hashlib
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.arrays import INFINITY, Floats, Ints, copy, ints
from heuristics.budget import Budget, exhausted
from heuristics.decode.decoder import Decoder
from heuristics.decode.justify import mirror, offer_makespan
from heuristics.decode.lists import append_those, list_by_key
from heuristics.decode.serial import resume
from heuristics.evolve.population import EARLY, LATE, ORDER, Member
from heuristics.jit import inline_kernel, kernel
from heuristics.project import FORWARD, Project, predecessors, successors
from heuristics.randomness import Random, below

_KEPT, _INSIDE, _AFTER = range(3)
_HASH_BITS = 14
_BEYOND_WINDOW = 5  # places that a mutation may move an activity past the window's end


class Child(NamedTuple):
    """One thread's working memory."""

    start: Ints
    order: Ints  # twice as long as need be: parents may change while they are read
    part: Ints
    marks: Ints  # all 0 between calls
    member: Member
    middle: NDArray[np.int32]
    salt: NDArray[np.uint64]  # a random word for each activity and each direction
    seen: NDArray[np.uint64]  # hashes of recent schedules


def make_child(size: int) -> Child:
    member, middle = np.zeros((2, 3, size), np.int32), np.zeros(size, np.int32)
    salt = np.frombuffer(hashlib.shake_128().digest(8 * (size + 2)), "<u8").astype(np.uint64)
    seen = np.zeros(2**_HASH_BITS, np.uint64)
    return Child(ints(size), ints(2 * size), ints(size), ints(size), member, middle, salt, seen)


@kernel
def founder_keys(project: Project, random: Random, direction: int, noise: int, key: Ints) -> None:
    """Twice the latest midpoints, each up to `noise` periods later, in precedence order."""
    tail, longest = project.head[1 - direction], 0
    for i in range(len(key)):
        longest = max(longest, 2 * tail[i] + project.duration[i])
    for i in project.order[direction]:
        key[i] = longest - 2 * tail[i] - project.duration[i] + below(random, 2 * noise + 1)
        for j in predecessors(project, direction, i):
            key[i] = max(key[i], key[j])


@inline_kernel
def cross(father: Member, mother: Member, opens: int, closes: int, child: Child) -> tuple[int, int]:
    """Clear a window in the father, to be filled in the mother's order. Both are in one direction.

    What starts before `opens` in his early schedule stays. What starts after `closes` in his late
    one keeps that order, and so is justified by the same pass. The window has the slack of both
    sides. Returns how many activities are in it, and how many are listed in all.
    """
    start, part, late = child.start, child.part, father[LATE]
    copy(father[EARLY], start)
    for i in range(len(start)):
        part[i] = _KEPT if start[i] < opens else _INSIDE if late[i] < closes else _AFTER
    inside = append_those(mother[ORDER], part, _INSIDE, child.order, 0)
    return inside, append_those(father[ORDER], part, _AFTER, child.order, inside)


@inline_kernel
def mutate(project: Project, random: Random, inside: int, order: Ints, marks: Ints) -> None:
    """Move one of the first `inside` activities, but past none that it precedes or follows."""
    place = low = high = below(random, inside)
    i, last = order[place], min(len(order), inside + _BEYOND_WINDOW) - 1
    _mark_neighbours(project, i, marks, 1)
    while low > 0 and not marks[order[low - 1]]:
        low -= 1
    while high < last and not marks[order[high + 1]]:
        high += 1
    _mark_neighbours(project, i, marks, 0)
    target = low + below(random, high - low + 1)
    step = 1 if target > place else -1
    for position in range(place, target, step):
        order[position] = order[position + step]
    order[target] = i


@inline_kernel
def _mark_neighbours(project: Project, i: int, marks: Ints, value: int) -> None:
    for j in predecessors(project, FORWARD, i):
        marks[j] = value
    for j in successors(project, FORWARD, i):
        marks[j] = value


@inline_kernel
def is_new(direction: int, child: Child) -> bool:
    """Whether `child.start` has not been asked about lately."""
    code = child.salt[len(child.start) + direction]
    for i in range(len(child.start)):
        code += np.uint64(child.start[i]) * child.salt[i]
    slot = code >> np.uint64(64 - _HASH_BITS)
    before, child.seen[slot] = child.seen[slot], code
    return before != code


@kernel
def settle(decoder: Decoder, budget: Budget, direction: int, end: int, child: Child) -> int:
    """Justify `child.start` to and fro until it stays as long, and fill in `child.member`.

    Returns the makespan, or INFINITY if the budget ran out first.
    """
    start, order, settled = child.start, child.order[: len(child.start)], False
    while True:
        offer_makespan(decoder, budget, direction, end, start)
        is_new(direction, child)
        copy(start, child.member[direction, EARLY])
        mirror(decoder.project, start, start)
        direction = 1 - direction
        list_by_key(decoder, direction, start, order)
        copy(start, child.member[direction, LATE])
        copy(order, child.member[direction, ORDER])
        if settled:
            return end
        if exhausted(budget):
            return INFINITY
        justified = resume(decoder, direction, 0, order, start, INFINITY)
        settled, end = justified == end, justified


@kernel
def looseness(member: Member, weight: Floats, half: float) -> float:
    """The weighted sum of the activities' slack, each on a scale from 0 to 1.

    Of two schedules with one makespan, the looser is nearer to being shortened.
    """
    total = 0.0
    for i in range(len(weight)):
        slack = max(0, member[FORWARD, LATE, i] - member[FORWARD, EARLY, i])
        total += weight[i] * slack / (slack + half)
    return total
