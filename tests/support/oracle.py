"""Small random instances, and the slow, obvious way to solve them."""

import random
from collections import Counter
from functools import cache

import rcpsp_models as rm


def random_instance(seed, size=6, *, tardiness=False, unit=False, longest=5, largest=6):
    """No dummies, shuffled numbering, zero durations, twins and unused resources."""
    rng = random.Random(seed)
    resources = []
    for k in range(rng.randint(1, 3)):
        dates = {}
        if tardiness:
            ready = rng.randint(0, longest)
            due = None if k and rng.random() < 0.15 else ready + rng.randint(0, 2 * longest)
            dates = {"ready": ready, "due": due, "weight": rng.randint(0 if k else 1, 5)}
        resources.append(rm.Resource(f"r{k}", 1 if unit else rng.randint(1, largest), **dates))
    density = rng.choice([0.0, 0.1, 0.2, 0.4])
    activities = []
    for i in range(size):
        if activities and rng.random() < 0.15:
            twin = rng.choice(activities)
            activities.append(rm.Activity(f"a{i}", twin.duration, twin.demands, twin.predecessors))
            continue
        duration = 0 if rng.random() < 0.15 else rng.randint(1, longest)
        demands = {r.id: rng.randint(1, r.capacity) for r in resources if rng.random() < 0.7}
        before = [a.id for a in activities if rng.random() < density]
        activities.append(rm.Activity(f"a{i}", duration, demands, before))
    rng.shuffle(activities)
    return rm.Instance(activities, resources, "resource_tardiness" if tardiness else "makespan")


def mirrored(instance):
    """The same project with every precedence turned round."""
    activities = [
        rm.Activity(a.id, a.duration, a.demands, [instance.ids[j] for j in after])
        for a, after in zip(instance.activities, instance.successors, strict=True)
    ]
    return rm.Instance(activities, [rm.Resource(r.id, r.capacity) for r in instance.resources])


def random_list(instance, rng):
    """A precedence-feasible activity list, as positions."""
    order = []
    while len(order) < len(instance.ids):
        done = set(order)
        free = [
            i
            for i, before in enumerate(instance.predecessors)
            if i not in done and done >= {*before}
        ]
        order.append(rng.choice(free))
    return order


def fits(instance, start, i, time):
    """Whether activity i can start at `time` beside those in `start` (position -> start)."""
    finish = time + instance.durations[i]
    for moment in {time, *(s for s in start.values() if time < s < finish)}:
        used = Counter(dict(enumerate(instance.demands[i])))
        for j, s in start.items():
            if s <= moment < s + instance.durations[j]:
                used.update(dict(enumerate(instance.demands[j])))
        if any(used[k] > capacity for k, capacity in enumerate(instance.capacities)):
            return False
    return True


def earliest_start(instance, start, i):
    finishes = {j: s + instance.durations[j] for j, s in start.items()}
    ready = max([instance.releases[i], *(finishes[p] for p in instance.predecessors[i])])
    times = sorted({ready, *(f for f in finishes.values() if f > ready)})
    return next(time for time in times if fits(instance, start, i, time))


def serial(instance, order):
    """The serial schedule generation scheme; starts by position."""
    start = {}
    for i in order:
        start[i] = earliest_start(instance, start, i)
    return [start[i] for i in range(len(order))]


def named(instance, starts):
    return dict(zip(instance.ids, map(int, starts), strict=True))


def active_schedules(instance):
    """Every schedule that the serial scheme can give; one of them is optimal."""
    size = len(instance.ids)
    level = {frozenset()}
    for _ in range(size):
        grown = set()
        for partial in level:
            start = dict(partial)
            last = max(start.values(), default=0)
            for i in range(size):
                if i not in start and all(p in start for p in instance.predecessors[i]):
                    time = earliest_start(instance, start, i)
                    if time >= last:  # listed by start time, an active schedule gives itself
                        grown.add(partial | {(i, time)})
        level = grown
    return [[time for _, time in sorted(partial)] for partial in level]


@cache
def optimum(instance):
    """The optimal objective, by enumeration. Quick up to about 8 activities."""
    return min(rm.objective_value(instance, named(instance, s)) for s in active_schedules(instance))
