"""The warm start of a model, and the time windows that it allows."""

from collections.abc import Callable, Sequence
from operator import add

from rcpsp_models.problem.instance import Instance
from rcpsp_models.problem.verify import objective_value
from rcpsp_models.problem.windows import Windows, time_windows
from rcpsp_models.solving import WarmStart, checked_warm_start, solve

_SCHEDULES = 50_000


def first_schedule(
    instance: Instance, warm_start: WarmStart, seed: int = 0, seconds: float = 10.0
) -> list[int] | None:
    """The schedule, by position, that `warm_start` holds or names."""
    start = checked_warm_start(instance, warm_start)
    if not isinstance(start, str):
        return start
    heuristic = "evolve" if start == "auto" else start
    result = solve(
        instance, heuristic, time_limit=seconds, schedules=_SCHEDULES, seed=seed, workers=1
    )
    return list(result.starts.values()) or None


def search_windows(
    instance: Instance,
    starts: Sequence[int] | None,
    tightened: bool = False,
    enough: Callable[[], bool] = bool,
) -> Windows:
    """Windows around `starts` and every schedule that is as good, or if `tightened`, better.

    The tightening ends early when `enough` says so.
    """
    if starts is None:
        return time_windows(instance, None)
    cost = objective_value(instance, dict(zip(instance.ids, starts, strict=True)))
    if tightened:
        windows = _shaved(instance, time_windows(instance, cost - 1), enough)
    else:
        windows = time_windows(instance, cost)
    earliest = latest = tuple(starts)
    if not windows.empty:
        earliest = tuple(map(min, windows.earliest, starts))
        latest = tuple(map(max, windows.latest, starts))
    return Windows(earliest, latest, max(map(add, latest, instance.durations)))


def _shaved(instance: Instance, windows: Windows, enough: Callable[[], bool]) -> Windows:
    """The windows without the starts that constraint propagation refutes."""
    import numpy as np

    from rcpsp_models.bounds import propagation  # compiled, so only when needed

    windows = propagation.tighten(instance, windows)
    if windows.empty or len(instance.ids) > propagation.LARGEST:
        return windows
    last = windows.horizon - np.array(instance.durations)
    gap = np.array([windows.earliest, last - windows.latest])
    some = propagation.shave(propagation.make_rules(instance), gap, windows.horizon, enough)
    latest = last - gap[1] if some else gap[0] - 1
    return Windows(tuple(gap[0].tolist()), tuple(latest.tolist()), windows.horizon)
