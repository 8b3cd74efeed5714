"""`evolve`: the toolkit's own heuristic, for both objectives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from heuristics.budget import Budget
from heuristics.evolve import makespan, tardiness
from heuristics.parameters import BaseParameters, parameter
from heuristics.project import Project


@dataclass(frozen=True)
class Parameters(BaseParameters):
    population: int | None = parameter(None, "size; none: from the budget", low=2, high=10_000)


def search(project: Project, budget: Budget, seed: int, params: Parameters) -> None:
    team(project, [budget], seed, params)[0]()


def team(
    project: Project, budgets: Sequence[Budget], seed: int, params: Parameters
) -> list[Callable[[], None]]:
    module = tardiness if project.tardiness else makespan
    return [
        partial(module.search, project, budget, seed + (worker << 64), params.population)
        for worker, budget in enumerate(budgets)
    ]
