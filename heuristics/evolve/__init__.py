"""`evolve`: the toolkit's own heuristic, for both objectives."""

from collections.abc import Callable, Sequence
from functools import partial

from heuristics.budget import Budget
from heuristics.evolve import makespan, tardiness
from heuristics.evolve.parameters import Parameters
from heuristics.project import Project

__all__ = ["Parameters", "search", "team"]


def search(project: Project, budget: Budget, seed: int, params: Parameters) -> None:
    team(project, [budget], seed, params)[0]()


def team(
    project: Project, budgets: Sequence[Budget], seed: int, params: Parameters
) -> list[Callable[[], None]]:
    if not project.tardiness:
        return makespan.team(project, budgets, seed, params)
    return [
        partial(tardiness.search, project, budget, seed + (worker << 64), params.population)
        for worker, budget in enumerate(budgets)
    ]
