"""From keys, priorities and schedules to activity lists."""

import numpy as np

from heuristics.arrays import Floats, Ints, copy
from heuristics.decode.decoder import BUCKETS, NEAR, Decoder
from heuristics.jit import kernel
from heuristics.project import successors

_DIGIT = BUCKETS.bit_length() - 1


@kernel
def sort_by(decoder: Decoder, key: Ints, items: Ints) -> None:
    """Sort activities in place by key[activity] >= 0; ties keep their order. A radix sort."""
    buckets, source = decoder.buckets, decoder.work[1]
    largest = shift = 0
    for position in range(len(items)):
        largest = max(largest, key[np.uint64(items[position])])
    while largest >> shift:
        used = min(BUCKETS, (largest >> shift) + 1)
        for digit in range(used + 1):
            buckets[digit] = 0
        for position in range(len(items)):
            i = source[position] = items[position]
            buckets[np.uint64(((key[np.uint64(i)] >> shift) & (BUCKETS - 1)) + 1)] += 1
        total = 0
        for digit in range(used):
            total += buckets[digit]
            buckets[digit] = total
        for position in range(len(items)):
            i = source[position]
            bucket = np.uint64((key[np.uint64(i)] >> shift) & (BUCKETS - 1))
            items[np.uint64(buckets[bucket])] = i
            buckets[bucket] += 1
        shift = min(shift + _DIGIT, 63)


@kernel
def list_by_key(decoder: Decoder, direction: int, key: Ints, order: Ints) -> None:
    """All activities by ascending key, ties in topological order.

    The list is precedence-feasible if no key is below a predecessor's, as with start times.
    """
    copy(decoder.project.order[direction], order)
    sort_by(decoder, key, order)


@kernel
def list_by_priority(decoder: Decoder, direction: int, priority: Floats, order: Ints) -> None:
    """A precedence-feasible list: always the eligible activity with the lowest value next."""
    waiting, size = decoder.work[0], len(order)
    known = 0  # order[position:known] are the eligible activities
    for i in range(size):
        waiting[i] = decoder.near[direction, i, NEAR]
        if waiting[i] == 0:
            order[known] = i
            known += 1
    for position in range(size):
        best = position
        for slot in range(position + 1, known):
            if (priority[order[slot]], order[slot]) < (priority[order[best]], order[best]):
                best = slot
        order[position], order[best] = order[best], order[position]
        for j in successors(decoder.project, direction, order[position]):
            waiting[j] -= 1
            if waiting[j] == 0:
                order[known] = j
                known += 1
