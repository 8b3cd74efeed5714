"""The report's curves, as the corners of step functions."""

from bisect import bisect_right
from itertools import accumulate
from statistics import fmean

from experiments.report.runs import Runs

Curve = list[tuple[float, float]]
_CORNERS = 300  # enough for the eye; more would only make the page heavy
_LEAST = {"seconds": 1e-4, "schedules": 1}  # the axis is logarithmic


def convergence(runs: Runs, method: str, effort: str) -> Curve:
    """Mean excess after some `seconds` or `schedules`, once every run has a schedule."""
    changes, begin, end = [], _LEAST[effort], 0.0
    for key, solved in runs.solved[method].items():
        weight = 1 / len(solved) / len(runs.solved[method])
        for run in solved:
            before = 0.0
            for step in run.steps:
                excess = weight * runs.excess(key, step.objective)
                changes.append((getattr(step, effort), excess - before))
                before = excess
            begin = max(begin, getattr(run.steps[0], effort))
            end = max(end, getattr(run, effort), getattr(run.steps[-1], effort))
    if not end:
        return []
    changes.sort()
    levels = list(accumulate(change for _, change in changes))
    moments, end = [moment for moment, _ in changes], max(begin, end)
    grid = [begin * (end / begin) ** (i / _CORNERS) for i in range(_CORNERS)] + [end]
    return [(x, max(0.0, levels[bisect_right(moments, x) - 1])) for x in grid]


def quality_profile(runs: Runs, method: str) -> Curve:
    """Percent of all instances on which the method is within x % of the best."""
    return _share_within(list(runs.gaps(method).values()), len(runs.best))


def time_profiles(runs: Runs) -> dict[str, Curve]:
    """Percent of all instances on which a method reaches the store's best value in x times the
    time of the fastest one. With several seeds, a method's time is its total over its successes.
    """
    ratios: dict[str, list[float]] = {method: [] for method in runs.solved}
    for key in runs.best:
        entrants = {method: own[key] for method, own in runs.solved.items() if key in own}
        best = min(run.objective for solved in entrants.values() for run in solved)
        times = {}
        for method, solved in entrants.items():
            if share := fmean(run.objective == best for run in solved):
                spent = (r.steps[-1].seconds if r.objective == best else r.seconds for r in solved)
                times[method] = max(_LEAST["seconds"], fmean(spent) / share)
        for method, seconds in times.items():
            ratios[method].append(seconds / min(times.values()))
    return {method: _share_within(own, len(runs.best)) for method, own in ratios.items()}


def _share_within(values: list[float], count: int) -> Curve:
    return list({x: 100 * rank / count for rank, x in enumerate(sorted(values), 1)}.items())
