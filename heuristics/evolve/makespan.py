"""`evolve` for the makespan: a steady-state genetic algorithm whose niches shrink to nothing."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from heuristics.arrays import INFINITY, Floats, Ints, copy
from heuristics.budget import Budget, best_value, exhausted, progress
from heuristics.decode.decoder import Decoder, make_decoder
from heuristics.decode.lists import list_by_key
from heuristics.decode.serial import resume, serial
from heuristics.evolve.children import (
    Child,
    cross,
    found,
    is_new,
    looseness,
    make_child,
    mutate,
    settle,
)
from heuristics.evolve.parameters import Parameters
from heuristics.evolve.population import (
    Population,
    distance,
    is_intact,
    locate,
    make_population,
    replace,
    rival,
    worst,
)
from heuristics.jit import atomic, inline_kernel, kernel
from heuristics.project import FORWARD, Project, critical_path
from heuristics.randomness import Random, below, make_random, uniform

_FOUNDERS = 3  # for each member
_MOST_CELLS = 200_000  # members times activities: what one comparison with everybody reads


class Plan(NamedTuple):
    founders: int
    noise: int
    niche: float
    mutation: float
    window: float
    shortcuts: bool
    weight: Floats  # [activity]: the most that its slack is worth, in periods
    half_slack: float
    tolerance: int  # how much longer than its parents a child may be before justification


def team(
    project: Project, budgets: Sequence[Budget], seed: int, params: Parameters
) -> list[Callable[[], None]]:
    size, lasting = len(project.duration), np.count_nonzero(project.duration)
    members = params.population or _members(size, budgets)
    mean = max(1.0, int(project.duration.sum()) / max(1, int(lasting)))
    work = project.duration * (project.demand / project.capacity).sum(axis=1)
    plan = Plan(
        founders=math.ceil(_FOUNDERS * members / len(budgets)),
        noise=min(critical_path(project) // 2, int(10 * mean)),
        niche=params.niche,
        mutation=params.mutation,
        window=params.window,
        shortcuts=params.shortcuts,
        weight=params.slack * mean * work / max(math.fsum(work), 1e-300),
        half_slack=1.5 * mean,
        tolerance=math.ceil(0.3 * mean),
    )
    population = make_population(members, size)
    return [
        partial(
            _evolve,
            make_decoder(project, budget),
            budget,
            make_random(seed + (worker << 64)),
            plan,
            population,
            make_child(size),
            budget.best_start.copy(),
        )
        for worker, budget in enumerate(budgets)
    ]


def _members(size: int, budgets: Sequence[Budget]) -> int:
    """It grows as the root of the passes. A core places some 30 million activities a second."""
    passes = sum(b.limit if b.limit < math.inf else b.seconds * 3e7 / size for b in budgets)
    return int(max(4, min(4 * (passes / max(60, size)) ** 0.5, _MOST_CELLS / size)))


@kernel
def _evolve(
    decoder: Decoder,
    budget: Budget,
    random: Random,
    plan: Plan,
    population: Population,
    child: Child,
    given: Ints,
) -> None:
    warm = best_value(budget) < INFINITY
    spread = _found(decoder, budget, random, plan, population, child)
    ceiling = population.makespan[worst(population)]
    while not exhausted(budget):
        used = progress(budget)
        if warm and used > 0.5:  # any sooner, and it would have no rivals
            warm, direction, order = False, FORWARD, child.order[: len(given)]
            list_by_key(decoder, FORWARD, given, order)
            end = serial(decoder, FORWARD, order, child.start)
        else:
            direction, end = _breed(decoder, random, plan, population, child, ceiling)
        if end < INFINITY:
            end = settle(decoder, budget, direction, end, child)
        if end < INFINITY:
            fitness = end - looseness(child.member, plan.weight, plan.half_slack)
            locate(child.member, child.middle)
            left = max(0.0, 1 - used)
            radius = plan.niche * spread * left * math.sqrt(left)
            slot = rival(population, child.middle, fitness, radius)
            if slot >= 0:
                replace(population, slot, child.member, end, fitness)
                ceiling = population.makespan[worst(population)]


@kernel
def _found(
    decoder: Decoder,
    budget: Budget,
    random: Random,
    plan: Plan,
    population: Population,
    child: Child,
) -> float:
    """Fill the population with the fittest founders. Returns their mean distance apart."""
    total, previous = 0.0, child.marks
    for founder in range(plan.founders):
        if exhausted(budget):
            break
        end = found(decoder, random, founder % 2, plan.noise * (founder > 1), child)
        end = settle(decoder, budget, founder % 2, end, child)
        if end < INFINITY:
            fitness = end - looseness(child.member, plan.weight, plan.half_slack)
            replace(population, worst(population), child.member, end, fitness)
            locate(child.member, child.middle)
            total += distance(child.middle, previous) * (founder > 0)
            copy(child.middle, previous)
    previous[:] = 0
    return total / max(1, plan.founders - 1)


@inline_kernel
def _breed(
    decoder: Decoder, random: Random, plan: Plan, population: Population, child: Child, ceiling: int
) -> tuple[int, int]:
    """A child in `child.start`: its direction, and its makespan or INFINITY if it is of no use."""
    one, other = below(random, len(population.member)), below(random, len(population.member))
    versions = atomic.load(population.version, one), atomic.load(population.version, other)
    length, direction = population.makespan[one], below(random, 2)

    width = 1 + int(length * plan.window * (0.2 + 0.8 * uniform(random)))
    opens = below(random, length + width // 2) - width // 2
    if plan.shortcuts and opens < length - opens - width:  # from the far end, more of him is kept
        direction, opens = 1 - direction, length - opens - width
    father, mother = population.member[one, direction], population.member[other, direction]
    closes, opens = opens + width, max(0, opens)
    inside, count = cross(father, mother, opens, closes, child)
    deadline = min(ceiling, max(length, population.makespan[other]) + plan.tolerance)
    if not (is_intact(population, one, versions[0]) and is_intact(population, other, versions[1])):
        return direction, INFINITY

    order = child.order[:count]
    if inside and (one == other or uniform(random) < plan.mutation):
        mutate(decoder.project, random, inside, order, child.marks)
    end = resume(decoder, direction, opens, order, child.start, deadline)
    return direction, end if end < INFINITY and is_new(direction, child) else INFINITY
