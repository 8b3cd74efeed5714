"""Figure 2: the main loop."""

from typing import NamedTuple

from heuristics.arrays import INFINITY, Ints, total
from heuristics.budget import Budget, exhausted, offer
from heuristics.decode.decoder import Decoder
from heuristics.decode.serial import serial
from heuristics.grasp_scatter.construction import Greed, construct
from heuristics.grasp_scatter.operators import combine, invert, justify_right
from heuristics.grasp_scatter.pool import Pool, admit, keep_best, select
from heuristics.jit import kernel
from heuristics.project import FORWARD
from heuristics.randomness import Random


class Settings(NamedTuple):
    elite: int
    weight: float
    justify: bool
    scatter: bool


@kernel
def scatter_search(
    decoder: Decoder,
    budget: Budget,
    random: Random,
    greed: Greed,
    settings: Settings,
    pools: tuple[Pool, Pool, Pool],
    work: Ints,
) -> int:
    """Search until the budget is spent. Returns the number of rounds begun."""
    population, reference, updated = pools
    order, start = work[0], work[1]
    rounds = 0
    while not exhausted(budget):
        rounds += 1
        for _ in range(len(population.row) - population.filled[0]):
            end = construct(decoder, budget, random, greed, order, start)
            if end < INFINITY:
                _improve_and_admit(decoder, budget, settings, end, work, population)
            if exhausted(budget):
                return rounds

        if settings.scatter:
            select(population, settings.elite, reference)
            # Static updating: children enter a copy, so none is a parent in its own round.
            keep_best(reference, reference.filled[0], updated)
            for i in range(reference.filled[0]):
                for j in range(i + 1, reference.filled[0]):
                    better = reference.priority[reference.row[i]]
                    worse = reference.priority[reference.row[j]]
                    combine(decoder, better, worse, settings.weight, order)
                    end = serial(decoder, FORWARD, order, start)
                    _improve_and_admit(decoder, budget, settings, end, work, updated)
                    if exhausted(budget):
                        return rounds
        keep_best(updated, settings.elite, population)
    return rounds


@kernel
def _improve_and_admit(
    decoder: Decoder, budget: Budget, settings: Settings, end: int, work: Ints, pool: Pool
) -> None:
    order, start, priority = work[0], work[1], work[2]
    if settings.justify and not exhausted(budget):
        end = justify_right(decoder, order, start)
    offer(budget, end, start)
    invert(order, priority)
    admit(pool, end, total(start), priority)
