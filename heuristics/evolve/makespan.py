"""`evolve` for the makespan: a steady-state genetic algorithm whose niches shrink to nothing."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.arrays import INFINITY, Ints, copy
from heuristics.budget import Budget, best_value, exhausted, progress
from heuristics.decode.decoder import Decoder, make_decoder
from heuristics.decode.lists import list_by_key
from heuristics.evolve.children import (
    Child,
    cross,
    decode,
    founder_keys,
    is_new,
    looseness,
    make_child,
    mutate,
    relist,
    settle,
    slack_weights,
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
    weight: NDArray[np.float32]  # [activity]: its share of the reward for slack
    worth: float  # the whole reward, in periods
    half_slack: np.float32  # this much earns half of an activity's share
    scale: float  # from periods to the units of a `Middle`
    tolerance: int  # how much longer than its parents a child may be before justification


class Recipe(NamedTuple):
    """How to decode the list in `Child.order`; see `resume`."""

    direction: int
    opens: int
    listed: int
    deadline: int
    father: int


def team(
    project: Project, budgets: Sequence[Budget], seed: int, params: Parameters
) -> list[Callable[[], None]]:
    size, lasting = len(project.duration), np.count_nonzero(project.duration)
    members = params.population or _members(size, budgets)
    mean = max(1.0, int(project.duration.sum()) / max(1, int(lasting)))
    plan = Plan(
        founders=math.ceil(_FOUNDERS * members / len(budgets)),
        noise=min(critical_path(project) // 2, int(10 * mean)),
        niche=params.niche,
        mutation=params.mutation,
        window=params.window,
        shortcuts=params.shortcuts,
        weight=slack_weights(project),
        worth=params.slack * mean,
        half_slack=np.float32(1.5 * mean),
        scale=6 / mean,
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
    """It grows as the root of the passes. A core places some 40 million activities a second."""
    passes = sum(b.limit if b.limit < math.inf else b.seconds * 4e7 / size for b in budgets)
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
    warm, size = best_value(budget) < INFINITY, len(given)
    last, founded, weakest, spread = 0, 0, 0, 0.0  # spread: the founders' mean distance apart
    while not exhausted(budget):
        used, founding = progress(budget), founded < plan.founders
        if founding or (warm and used > 0.5):  # any sooner, a warm start would have no rivals
            recipe = Recipe(founded % 2 if founding else FORWARD, 0, size, INFINITY, 0)
            if founding:
                noise = plan.noise * (founded > 1)
                founder_keys(decoder.project, random, recipe.direction, noise, child.start)
            else:
                warm = False
                copy(given, child.start)
            list_by_key(decoder, recipe.direction, child.start, child.order[:size])
        else:
            ceiling = population.makespan[weakest]
            recipe = _breed(decoder.project, random, plan, population, child, ceiling)
        direction, order = recipe.direction, child.order[: recipe.listed]
        if len(order) == 0:
            continue

        end = decode(decoder, direction, recipe.opens, order, child.start, recipe.deadline)
        if end == INFINITY or not (is_new(direction, child) or founding):
            continue
        end, unlisted = settle(decoder, budget, direction, end, child)
        if end == INFINITY:
            break

        fitness = end - plan.worth * looseness(child.member, plan.weight, plan.half_slack)
        if not founding and fitness > population.fitness[weakest]:
            continue
        locate(child.member, plan.scale, child.middle)
        if founding:
            if founded:
                spread += distance(child.middle, population.middle[last]) / (plan.founders - 1)
            founded, slot = founded + 1, worst(population)
        else:
            left = max(0.0, 1 - used)
            radius = plan.niche * spread * left * math.sqrt(left)
            slot = rival(population, child.middle, fitness, radius, recipe.father)
        if slot >= 0:
            relist(decoder, unlisted, child)
            if replace(population, slot, child.member, child.middle, end, fitness):
                last = slot
            weakest = worst(population)


@inline_kernel
def _breed(
    project: Project, random: Random, plan: Plan, population: Population, child: Child, ceiling: int
) -> Recipe:
    """Cross two members and mutate. Nothing is listed if one of them changed meanwhile."""
    one, other = below(random, len(population.member)), below(random, len(population.member))
    versions = atomic.load(population.version, one), atomic.load(population.version, other)
    length, direction = population.makespan[one], below(random, 2)

    width = 1 + int(length * plan.window * (0.2 + 0.8 * uniform(random)))
    opens = below(random, length + width // 2) - width // 2
    if plan.shortcuts and opens < length - opens - width:  # from the far end, more of him is kept
        direction, opens = 1 - direction, length - opens - width
    father, mother = population.member[one, direction], population.member[other, direction]
    closes, opens = opens + width, max(0, opens)
    while True:
        inside, listed = cross(father, mother, opens, closes, child)
        if listed or opens == 0:
            break
        opens = 0  # nothing starts that late, and a child must cost something for the search to end
    deadline = min(ceiling, max(length, population.makespan[other]) + plan.tolerance)

    if not (is_intact(population, one, versions[0]) and is_intact(population, other, versions[1])):
        listed = 0
    elif inside and (one == other or uniform(random) < plan.mutation):
        mutate(project, random, inside, child.order[:listed], child.marks)
    return Recipe(direction, opens, listed, deadline, one)
