"""Runs a compiled heuristic inside a `Run`: its budget, its clock and its schedules."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from heuristics.budget import Budget, make_budget, offer, signal, snapshot
from heuristics.project import Project, pack
from rcpsp_models.problem.instance import Instance
from rcpsp_models.run import Run

Search = Callable[[Project, Budget, int, Any], Mapping[str, Any] | None]


def run_heuristic(
    run: Run,
    name: str,
    search: Search,
    params: Any,
    schedules: float = math.inf,
    seconds: float = math.inf,
) -> None:
    """Search until `schedules` passes or `seconds` are spent, or the run is over."""
    project = packed(run.instance)
    budget = make_budget(len(project.duration), schedules)
    if run.starts is not None and run.objective is not None:
        offer(budget, run.objective, np.array(run.starts, np.int64))
    began, seconds = run.elapsed, min(seconds, run.remaining)
    counted = 0.0

    def exchange() -> None:
        nonlocal counted
        spent = float(budget.spent[0])
        run.count(spent - counted)
        counted = spent
        if found := snapshot(budget, better_than=run.objective):
            run.offer(found[0], name, passes=run.passes - spent + found[1])
        time_used = (run.elapsed - began) / seconds if seconds else 1.0
        signal(budget, stop=run.over, target=run.lower_bound, time_used=time_used)

    with run.watch(exchange):
        details = search(project, budget, run.seed, params)
    exchange()
    run.details.update(details or {})


@lru_cache(maxsize=1)
def packed(instance: Instance) -> Project:
    return pack(instance)
