"""Seeded instances of the kinds that `oracle.random_instance` does not give."""

import os
import random
from dataclasses import replace

import rcpsp_models as rm
from rcpsp_models.problem.limits import MAX_COST, MAX_VALUE
from tests.support.oracle import random_instance


def seeds(count):
    """The seeds of a property test; RCPSP_SEEDS=20 makes them twenty times as many."""
    return range(count * int(os.environ.get("RCPSP_SEEDS", "1")))


def crowded(seed, size, *, tardiness=False, unit=False, resources=4, longest=10, arcs=1):
    """Few precedences and scarce resources. From 60 activities on, no method proves it quickly."""
    rng = random.Random(seed)
    count, capacity, demand = (3 * resources, 1, 1) if unit else (resources, 20, 10)
    pools = [rm.Resource(f"r{k}", capacity) for k in range(count)]
    if tardiness:
        pools = [replace(r, due=rng.randint(0, size), weight=rng.randint(1, 5)) for r in pools]
    activities = []
    for i in range(size):
        used = rng.sample(pools, 3) if unit else pools
        before = rng.sample(range(i), min(i, rng.randint(0, arcs)))
        demands = {r.id: rng.randint(1, demand) for r in used}
        activities.append(rm.Activity(i, rng.randint(1, longest), demands, before))
    return rm.Instance(activities, pools, "resource_tardiness" if tardiness else "makespan")


def at_the_limits(seed, size=6, *, tardiness=False, unit=False):
    """Times, capacities and costs about as large as an instance may have them."""
    longest = MAX_VALUE // (size + 1)
    instance = random_instance(
        seed, size, tardiness=tardiness, unit=unit, longest=longest, largest=MAX_VALUE
    )
    if not tardiness:
        return instance
    factor = MAX_COST // MAX_VALUE // 16
    resources = [replace(r, weight=r.weight * factor + 1) for r in instance.resources]
    return replace(instance, resources=resources)


def scaled(instance, time=1, units=1):
    """The same makespan instance in finer units; its optimum is `time` times as large."""
    activities = [
        replace(a, duration=a.duration * time, demands={k: r * units for k, r in a.demands.items()})
        for a in instance.activities
    ]
    resources = [replace(r, capacity=r.capacity * units) for r in instance.resources]
    return rm.Instance(activities, resources)


def in_series(instances):
    """One project after the other, joined by milestones, so that the optima add up."""
    activities, resources, gate = [], [], []
    for place, part in enumerate(instances):
        resources += [replace(r, id=f"{place}.{r.id}") for r in part.resources]
        for a in part.activities:
            demands = {f"{place}.{k}": amount for k, amount in a.demands.items()}
            before = [*gate, *(f"{place}.{p}" for p in a.predecessors)]
            activities.append(rm.Activity(f"{place}.{a.id}", a.duration, demands, before))
        gate = [f"gate {place}"]
        activities.append(rm.Activity(gate[0], 0, {}, [f"{place}.{name}" for name in part.ids]))
    return rm.Instance(activities, resources)
