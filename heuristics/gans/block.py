"""Section 6: the block of activities around a core activity."""

from heuristics.arrays import Floats, Ints
from heuristics.jit import kernel
from heuristics.randomness import Random, uniform


@kernel
def create_block(
    duration: Ints, start: Ints, core: int, random: Random, reach: Floats, block: Ints
) -> None:
    """CreateBlock(j, S): fill `block` with the core and the activities nearest to it in time.

    The paper goes round the activities in random order and widens b until the block is full.
    That takes them by the least b that admits each, ties at random, which one sweep can do.
    `reach` is scratch.
    """
    block[0], reach[0], filled = core, -1.0, 1
    for i in range(len(duration)):
        b = max(0, start[core] - duration[i] - start[i], start[i] - start[core] - duration[core])
        if i == core or (filled == len(block) and b > reach[filled - 1]):
            continue
        key, slot = b + uniform(random), filled
        filled = min(filled + 1, len(block))
        while reach[slot - 1] > key:
            if slot < filled:
                block[slot], reach[slot] = block[slot - 1], reach[slot - 1]
            slot -= 1
        if slot < filled:
            block[slot], reach[slot] = i, key
