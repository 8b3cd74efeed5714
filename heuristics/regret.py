"""Regret-based biased random sampling of activity lists (Drexl 1991, Kolisch 1996)."""

import numpy as np

from heuristics.arrays import Floats, Ints
from heuristics.decode.decoder import Decoder
from heuristics.decode.lists import begin_list, extend_list
from heuristics.jit import kernel
from heuristics.randomness import Random, uniform


@kernel
def sample_list(
    decoder: Decoder, random: Random, direction: int, priority: Floats, bias: float, order: Ints
) -> None:
    """Draw each next activity among the eligible with weight (regret + 1) ** bias.

    An activity's regret is how much lower its priority value is than the worst eligible one's.
    """
    known = begin_list(decoder, direction, order)
    for position in range(len(order)):
        worst = -np.inf
        for slot in range(position, known):
            worst = max(worst, priority[order[slot]])
        total = 0.0
        for slot in range(position, known):
            total += _weight(worst - priority[order[slot]], bias)
        ticket, slot = uniform(random) * total, position
        while slot < known - 1:
            ticket -= _weight(worst - priority[order[slot]], bias)
            if ticket < 0:
                break
            slot += 1
        known = extend_list(decoder, direction, order, position, slot, known)


@kernel
def _weight(regret: float, bias: float) -> float:
    return regret + 1 if bias == 1 else (regret + 1) ** bias
