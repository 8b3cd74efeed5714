"""The steps of every solve: quick lower bounds, a warm start, then the method."""

import math
from collections.abc import Sequence
from typing import Any

from rcpsp_models.bounds import quick_bounds
from rcpsp_models.methods import METHODS, Method
from rcpsp_models.problem.instance import Instance
from rcpsp_models.run import Run

DEFAULT_SCHEDULES = 50_000
WARM_START_SHARE = 0.2  # of the time limit, at most


def run_pipeline(
    run: Run, method: Method, params: Any, warm_start: str | list[int] | None, bounds: bool
) -> None:
    if bounds:
        for name, bound in quick_bounds(run.instance).items():
            run.raise_bound(bound.value, name, bound.witness)
    if warm_start == "auto":
        warm_start = "evolve" if method.kind == "exact" else None
    warm_up(run, warm_start)
    if method.kind == "heuristic":
        timed = run.time_limit < math.inf
        _search(run, method, params, math.inf if timed else DEFAULT_SCHEDULES, math.inf)
    elif run.starts is None or not run.over:
        method.load().solve(run, params)


def warm_up(run: Run, warm_start: str | list[int] | None) -> None:
    """Give the run its first schedule: the user's own, or that of a heuristic by name."""
    if isinstance(warm_start, str):
        heuristic = METHODS[warm_start]
        seconds = WARM_START_SHARE * run.time_limit
        _search(run, heuristic, heuristic.parameters({}), DEFAULT_SCHEDULES, seconds)
    elif warm_start is not None:
        run.offer(_within_horizon(run.instance, warm_start), "warm start")


def _search(run: Run, method: Method, params: Any, default: float, seconds: float) -> None:
    from rcpsp_models.heuristic_driver import run_heuristic

    if run.starts is not None and run.over:
        return
    schedules = run.schedules or (math.inf if method.ends_itself else default)
    run_heuristic(run, method, params, schedules, seconds, run.seed, run.workers)


def _within_horizon(instance: Instance, starts: Sequence[int]) -> Sequence[int]:
    """A schedule that ends after the horizon has idle stretches, and is no worse without them."""
    if max(s + d for s, d in zip(starts, instance.durations, strict=True)) <= instance.horizon:
        return starts
    shifted, busy_until, idle = list(starts), max(instance.releases), 0
    for i in sorted(range(len(starts)), key=starts.__getitem__):
        idle += max(0, starts[i] - busy_until)
        busy_until = max(busy_until, starts[i] + instance.durations[i])
        shifted[i] -= idle
    return shifted
