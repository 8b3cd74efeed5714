"""A lower bound on resource tardiness from one-machine relaxations with heads and tails.

A machine is a resource, or a set of activities of which no two can overlap. For a set A of
resources, take some of a machine's activities that A waits for. The last resource of A is not
released before their least head + their work + their least tail towards A.

The resources are released in some order, and the t-th is the last of the first t. So the cost
is at least that of the cheapest order, which a recursion over the subsets finds.
"""

import heapq
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rcpsp_models.bounds.bound import Bound
from rcpsp_models.bounds.one_machine_cliques import Cliques
from rcpsp_models.problem.instance import Instance
from rcpsp_models.problem.precedence import members

_EFFORT = 150_000  # arcs and demands looked at, over all sets of resources
_LARGEST_GROUP = 8
_LARGEST_CLIQUE_SEARCH = 500  # activities


class Block(NamedTuple):
    """Activities of one machine, and the time before which they allow no release."""

    release: int
    resource: int | None  # None: no two of them can overlap
    activities: Sequence[int]


def one_machine_bound(instance: Instance) -> Bound:
    priced = [k for k, users in enumerate(instance.users) if users and instance.weights[k]]
    priced.sort(key=lambda k: -instance.weights[k])
    width = _affordable_width(instance, len(priced))
    small = width and len(instance.ids) <= _LARGEST_CLIQUE_SEARCH
    cliques = Cliques(instance, searches=len(priced) * 2**width // width) if small else None
    value, groups = 0, []
    for first in range(0, len(priced), width or 1):
        cost, evidence = _group_bound(instance, priced[first:][: width or 1], width > 0, cliques)
        if cost:
            value += cost
            groups.append(evidence)
    return Bound(value, {"kind": "one-machine", "groups": groups})


def _affordable_width(instance: Instance, resources: int) -> int:
    """How many resources to order together; 0 if even a pass for each is too dear."""
    size = len(instance.ids) + sum(map(len, [*instance.users, *instance.successors]))
    for width in range(min(resources, _LARGEST_GROUP), 0, -1):
        if -(-resources // width) * (2**width - 1) * size <= _EFFORT:
            return width
    return 0


def _group_bound(
    instance: Instance, group: list[int], thorough: bool, cliques: Cliques | None
) -> tuple[int, dict[str, Any]]:
    """The least cost of these resources, and its evidence. Subsets are bit sets over `group`."""
    release, cost, blocks = [0], [0], []
    for subset in range(1, 2 ** len(group)):
        chosen = [group[bit] for bit in members(subset)]
        known = max(release[subset ^ 1 << bit] for bit in members(subset))
        block = max(_blocks(instance, chosen, thorough, cliques), key=lambda b: b.release)
        release.append(max(known, block.release))
        cost.append(
            min(
                cost[subset ^ 1 << bit]
                + instance.weights[k] * max(0, release[-1] - instance.dues[k])
                for bit, k in zip(members(subset), chosen, strict=True)
            )
        )
        if block.release > known:
            blocks.append(_evidence(instance, chosen, block))
    return cost[-1], {"resources": [instance.resources[k].id for k in group], "blocks": blocks}


def _blocks(
    instance: Instance, chosen: list[int], thorough: bool, cliques: Cliques | None
) -> Iterator[Block]:
    """For each machine, the block that most delays the last of the chosen resources."""
    tail = {i: 0 for k in chosen for i in instance.users[k]}
    last = max(tail, key=lambda i: instance.heads[i] + instance.durations[i])
    yield Block(instance.heads[last] + instance.durations[last], None, [last])
    if thorough:
        for j in reversed(instance.order):
            if j in tail:
                for i in instance.predecessors[j]:
                    tail[i] = max(tail.get(i, 0), instance.durations[j] + tail[j])
    for k in range(len(instance.resources)) if thorough else chosen:
        if awaited := [i for i in instance.users[k] if i in tail]:
            yield _critical_block(instance, k, awaited, tail)
    if cliques and (clique := cliques.among(tail)):
        yield _critical_block(instance, None, clique, tail)


def _critical_block(
    instance: Instance, k: int | None, activities: list[int], tail: dict[int, int]
) -> Block:
    """The subset with the greatest head + work + tail. Time counts in 1 / capacity."""
    capacity = 1 if k is None else instance.capacities[k]
    jobs = sorted(
        (
            instance.heads[i] * capacity,
            instance.durations[i] * (1 if k is None else instance.demands[i][k]),
            tail[i] * capacity,
            i,
        )
        for i in activities
    )
    least_tail = _critical_tail(jobs) if any(job[2] for job in jobs) else 0
    jobs = [job for job in jobs if job[2] >= least_tail]
    best, work = (0, 0), 0
    for position in reversed(range(len(jobs))):
        work += jobs[position][1]
        best = max(best, (jobs[position][0] + work + least_tail, position))
    return Block(-(-best[0] // capacity), k, sorted(job[3] for job in jobs[best[1] :]))


def _critical_tail(jobs: list[tuple[int, int, int, int]]) -> int:
    """The tail that ends last in Jackson's preemptive schedule. Jobs come sorted by head."""
    waiting: list[tuple[int, int]] = []  # the longest tail first
    time, latest = 0, (0, 0)
    for head, work, tail, _ in [*jobs, (2**63, 0, 0, 0)]:
        while waiting and time < head:
            urgency, left = heapq.heappop(waiting)
            time += left
            if time > head:
                heapq.heappush(waiting, (urgency, time - head))
            else:
                latest = max(latest, (time - urgency, -urgency))
        time = head
        heapq.heappush(waiting, (-tail, work))
    return latest[1]


def _evidence(instance: Instance, chosen: list[int], block: Block) -> dict[str, Any]:
    return {
        "delays": [instance.resources[k].id for k in chosen],
        "machine": None if block.resource is None else instance.resources[block.resource].id,
        "activities": [instance.ids[i] for i in block.activities],
    }
