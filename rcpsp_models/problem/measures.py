"""The usual measures of an instance's shape. None changes when dummies are added or removed.

A dummy is an activity of duration 0 that has no predecessor or no successor.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from rcpsp_models.problem.instance import Instance


def order_strength(instance: Instance) -> float:
    """The share of pairs of activities that the precedences order: 0 is parallel, 1 a chain."""
    real, mask = _real_activities(instance)
    ordered = sum((instance.descendants[i] & mask).bit_count() for i in real)
    return ordered / max(1, len(real) * (len(real) - 1) // 2)


def network_complexity(instance: Instance) -> float:
    """Non-redundant arcs per node, counted as PSPLIB does: with one source and one sink."""
    real, mask = _real_activities(instance)
    arcs = 0
    for i in real:
        implied = 0
        for j in instance.successors[i]:
            implied |= instance.descendants[j]
        arcs += max(1, (instance.descendants[i] & mask & ~implied).bit_count())  # or to the sink
        arcs += not instance.ancestors[i] & mask  # from the source
    return arcs / (len(real) + 2)


def resource_factor(instance: Instance) -> float:
    """The share of (activity, resource) pairs with a demand."""
    real, _ = _real_activities(instance)
    return sum(map(len, instance.users)) / max(1, len(real) * len(instance.resources))


def resource_strength(instance: Instance) -> float:
    """Where the capacity lies in its `capacity_range`, on average over the resources in use.

    0 is the least that is feasible, and from 1 on a resource delays nothing.
    """
    strengths = []
    for k, capacity in enumerate(instance.capacities):
        if instance.users[k]:
            least, peak = capacity_range(instance, k)
            strengths.append((capacity - least) / (peak - least) if peak > least else 1.0)
    return sum(strengths) / len(strengths) if strengths else 1.0


def capacity_range(instance: Instance, k: int) -> tuple[int, int]:
    """The largest demand for resource k, and its peak use when every activity starts earliest."""
    least = max((instance.demands[i][k] for i in instance.users[k]), default=0)
    return least, max(use_over_time(instance, k, instance.heads)[1], default=0)


def use_over_time(instance: Instance, k: int, starts: Sequence[int]) -> tuple[list[int], list[int]]:
    """The times at which the use of resource k may change, and the use from each on."""
    change: Counter[int] = Counter()
    for i in instance.users[k]:
        change[starts[i]] += instance.demands[i][k]
        change[starts[i] + instance.durations[i]] -= instance.demands[i][k]
    times = sorted(change)
    return times, list(accumulate(change[time] for time in times))


def _real_activities(instance: Instance) -> tuple[list[int], int]:
    """Their positions, as a list and as a bit set."""
    real = [
        i
        for i, duration in enumerate(instance.durations)
        if duration or (instance.predecessors[i] and instance.successors[i])
    ]
    return real, sum(1 << i for i in real)
