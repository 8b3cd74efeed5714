"""Facts about a precedence network given as adjacency lists of positions."""

import heapq
from collections.abc import Iterator, Sequence

Arcs = Sequence[Sequence[int]]


def reverse(arcs: Arcs) -> tuple[tuple[int, ...], ...]:
    """Successors from predecessors, or the other way round."""
    result: list[list[int]] = [[] for _ in arcs]
    for i, neighbours in enumerate(arcs):
        for j in neighbours:
            result[j].append(i)
    return tuple(map(tuple, result))


def topological_order(predecessors: Arcs, successors: Arcs) -> tuple[int, ...]:
    """The lowest-numbered free activity first. Those on or behind a cycle are left out."""
    waiting = [len(before) for before in predecessors]
    free = [i for i, count in enumerate(waiting) if count == 0]
    order = []
    while free:
        order.append(heapq.heappop(free))
        for j in successors[order[-1]]:
            waiting[j] -= 1
            if waiting[j] == 0:
                heapq.heappush(free, j)
    return tuple(order)


def find_cycle(predecessors: Arcs, ordered: Sequence[int]) -> list[int]:
    """A cycle among the activities that `topological_order` left out, in arc direction."""
    stuck = set(range(len(predecessors))) - set(ordered)
    step_at: dict[int, int] = {}
    i = min(stuck)
    while i not in step_at:
        step_at[i] = len(step_at)
        i = next(p for p in predecessors[i] if p in stuck)
    return [i, *list(step_at)[: step_at[i] : -1]]


def longest_paths(
    order: Sequence[int], before: Arcs, durations: Sequence[int], floor: Sequence[int]
) -> tuple[int, ...]:
    """For each activity, the earliest time by which everything `before` it can be done."""
    length = list(floor)
    for i in order:
        for p in before[i]:
            length[i] = max(length[i], length[p] + durations[p])
    return tuple(length)


def closure(order: Sequence[int], before: Arcs) -> tuple[int, ...]:
    """For each activity, a bit set of everything `before` it, directly or not."""
    reached = [0] * len(order)
    for i in order:
        for p in before[i]:
            reached[i] |= reached[p] | 1 << p
    return tuple(reached)


def members(bits: int) -> Iterator[int]:
    """The positions in a bit set, ascending."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
