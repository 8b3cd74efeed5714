"""A random precedence network of a given order strength."""

import math
from collections.abc import Sequence

from experiments.generate.draws import Draws
from rcpsp_models.problem.precedence import closure

_TOLERANCE = 2000  # the order strength is met to one pair in this many


def random_network(draws: Draws, size: int, order_strength: float) -> list[list[int]]:
    """Each activity's predecessors, which have lower numbers. No arc is redundant.

    Random arcs are added a batch at a time. A batch that orders too many pairs is dropped, and
    the next is half as large. One arc can always order exactly one more pair, so this ends.
    """
    pairs = size * (size - 1) // 2
    wanted, slack = round(order_strength * pairs), pairs // _TOLERANCE
    if wanted == pairs:
        return [[j - 1] if j else [] for j in range(size)]
    # Long arcs would reach a high order strength only in their millions.
    span = math.ceil(2 * size * (1 - order_strength))
    before: list[list[int]] = [[] for _ in range(size)]
    ancestors: Sequence[int] = [0] * size
    ordered, batch = 0, size
    while ordered < wanted - slack:
        drawn = (_random_arc(draws, size, span if batch > 1 else size) for _ in range(batch))
        arcs = [(i, j) for i, j in drawn if not ancestors[j] >> i & 1]
        if not arcs:
            continue
        for i, j in arcs:
            before[j].append(i)
        grown = closure(range(size), before)
        count = sum(bits.bit_count() for bits in grown)
        if count <= wanted + slack:
            ancestors, ordered = grown, count
        else:
            for _, j in arcs:
                before[j].pop()
            batch = max(1, batch // 2)
    return [_not_implied(direct, ancestors) for direct in before]


def _random_arc(draws: Draws, size: int, span: int) -> tuple[int, int]:
    """Uniform over the pairs i < j <= i + span."""
    while True:
        i = draws.between(0, size - 2)
        j = i + draws.between(1, min(span, size - 1))
        if j < size:
            return i, j


def _not_implied(direct: list[int], ancestors: Sequence[int]) -> list[int]:
    implied = 0
    for i in direct:
        implied |= ancestors[i]
    return sorted({i for i in direct if not implied >> i & 1})
