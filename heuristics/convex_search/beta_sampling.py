"""The beta-biased random sampling method: lists that mostly follow a given one."""

import numpy as np

from heuristics.arrays import Ints, copy
from heuristics.budget import Budget, exhausted, offer
from heuristics.decode.decoder import NEAR, Decoder
from heuristics.decode.lists import list_by_key
from heuristics.decode.serial import serial
from heuristics.jit import kernel
from heuristics.project import FORWARD, successors
from heuristics.randomness import Random, below, uniform


@kernel
def beta_samples(
    decoder: Decoder,
    budget: Budget,
    random: Random,
    start: Ints,
    beta: float,
    work: Ints,
    starts: Ints,
) -> int:
    """Fill the rows of `starts` with schedules near `start`; returns how many were allowed."""
    guide, rank, order = work[0], work[1], work[2]
    list_by_key(decoder, FORWARD, start, guide)
    for position, i in enumerate(guide):
        rank[i] = position
    for sample in range(len(starts)):
        if exhausted(budget):
            return sample
        copy(guide, order)
        perturb(decoder, random, rank, beta, order)
        offer(budget, serial(decoder, FORWARD, order, starts[sample]), starts[sample])
    return len(starts)


@kernel
def perturb(decoder: Decoder, random: Random, rank: Ints, beta: float, order: Ints) -> None:
    """Rebuild a list sorted by `rank`: next comes the first eligible activity with probability
    beta, else another one, with weight 1 + its lead in rank over the last eligible one.
    """
    waiting, others = decoder.work[0], decoder.work[1]
    for i in range(len(order)):
        waiting[i] = decoder.near[FORWARD, i, NEAR]
    # order[position:] stays sorted by rank, so it begins with the first eligible activity.
    for position in range(len(order)):
        if uniform(random) >= beta:
            count = 0
            for later in range(position + 1, len(order)):
                others[np.uint64(count)] = later
                count += waiting[np.uint64(order[np.uint64(later)])] == 0
            if count:
                chosen = _draw(random, rank, order, others[:count])
                for later in range(chosen, position, -1):
                    order[later - 1], order[later] = order[later], order[later - 1]
        for j in successors(decoder.project, FORWARD, order[position]):
            waiting[j] -= 1


@kernel
def _draw(random: Random, rank: Ints, order: Ints, positions: Ints) -> int:
    """By rejection: the first position has the largest weight."""
    beyond = rank[order[positions[-1]]] + 1
    while True:
        position = positions[below(random, len(positions))]
        if below(random, beyond - rank[order[positions[0]]]) < beyond - rank[order[position]]:
            return position
