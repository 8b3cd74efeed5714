"""`evolve`: the toolkit's own heuristic, for both objectives."""

from dataclasses import dataclass

from heuristics.budget import Budget
from heuristics.parameters import BaseParameters, parameter
from heuristics.project import Project


@dataclass(frozen=True)
class Parameters(BaseParameters):
    population: int | None = parameter(None, "size; none: from the budget", low=2, high=10_000)


def search(project: Project, budget: Budget, seed: int, params: Parameters) -> None:
    from heuristics.evolve.makespan import search

    search(project, budget, seed, params.population)
