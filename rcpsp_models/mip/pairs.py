"""The pairs of activities that the sequencing formulations must put in order."""

from collections.abc import Iterator

from rcpsp_models.problem.instance import Instance
from rcpsp_models.problem.windows import Windows


def rivals(instance: Instance) -> Iterator[int]:
    """For each activity, a bit set of those that share a resource but no path with it."""
    users = [sum(1 << j for j in group) for group in instance.users]
    for i, demands in enumerate(instance.demands):
        sharing = 0
        for k, demand in enumerate(demands):
            if demand:
                sharing |= users[k]
        yield sharing & ~(instance.ancestors[i] | instance.descendants[i] | 1 << i)


def overhang(instance: Instance, windows: Windows, i: int, j: int) -> int:
    """The most by which i can finish after j starts: the smallest valid M for "i before j"."""
    return max(0, windows.latest[i] + instance.durations[i] - windows.earliest[j])
