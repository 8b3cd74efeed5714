"""Two populations, left- and right-justified, each bred from the other."""

from typing import NamedTuple

import numpy as np

from heuristics.arrays import INFINITY, Floats, Ints, copy, ints
from heuristics.budget import Budget, exhausted
from heuristics.decode.decoder import Decoder, make_decoder
from heuristics.decode.justify import mirror, offer_makespan
from heuristics.decode.lists import list_by_key
from heuristics.decode.serial import serial
from heuristics.jit import kernel
from heuristics.priorities import priorities
from heuristics.project import Project
from heuristics.randomness import Random, below, make_random
from heuristics.regret import sample_list


class Populations(NamedTuple):
    """Indexed by the direction in which a member is to be decoded next."""

    order: Ints
    start: Ints
    value: Ints
    priority: Floats
    work: Ints


def search(project: Project, budget: Budget, seed: int, members: int | None) -> None:
    size = len(project.duration)
    members = members or int(min(100, max(4, budget.limit**0.5 / 4)))
    populations = Populations(
        ints(2, members, size),
        ints(2, members, size),
        np.full((2, members), INFINITY),
        np.array([priorities(project, direction, "lft") for direction in range(2)]),
        ints(3, size),
    )
    _evolve(make_decoder(project, budget), budget, make_random(seed), populations)


@kernel
def _evolve(decoder: Decoder, budget: Budget, random: Random, pool: Populations) -> None:
    order, start, group = pool.work[0], pool.work[1], pool.work[2]
    members, size, step = pool.value.shape[1], len(order), 0
    while not exhausted(budget):
        direction, slot = step % 2, step // 2
        step += 1
        if slot < members or below(random, 50) == 0:
            sample_list(decoder, random, direction, pool.priority[direction], 1.0, order)
        else:
            father = pool.order[direction, below(random, members)]
            mother = pool.order[direction, below(random, members)]
            first = below(random, size)
            last = first + below(random, size - first + 1)
            for position in range(size):
                order[position] = father[position]
                group[father[position]] = (position >= first) + (position >= last)
            front, back = 0, last
            for i in mother:
                if group[i] == 0:
                    order[front] = i
                    front += 1
                elif group[i] == 2:
                    order[back] = i
                    back += 1
        end = serial(decoder, direction, order, start)
        offer_makespan(decoder, budget, direction, end, start)
        mirror(decoder.project, start, start)
        other = 1 - direction
        if slot >= members:
            nearest = INFINITY
            for member in range(members):
                distance = 0
                for i in range(size):
                    distance += abs(pool.start[other, member, i] - start[i])
                if distance < nearest:
                    nearest, slot = distance, member
        if end <= pool.value[other, slot]:
            pool.value[other, slot] = end
            copy(start, pool.start[other, slot])
            list_by_key(decoder, other, start, pool.order[other, slot])
