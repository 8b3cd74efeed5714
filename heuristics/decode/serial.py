"""The serial schedule generation scheme."""

import numpy as np

from heuristics.arrays import Ints
from heuristics.decode import dense, steps
from heuristics.decode.decoder import NEAR, Decoder
from heuristics.decode.profile import clear
from heuristics.jit import inline_kernel, kernel
from heuristics.project import predecessors


@kernel
def serial(decoder: Decoder, direction: int, order: Ints, start: Ints) -> int:
    """Give each activity of a precedence-feasible list its earliest start. Returns the makespan.

    The list may stop short of all activities, and is then charged by its share. Afterwards
    `decoder.profile` holds the schedule.
    """
    project, profile, finish = decoder.project, decoder.profile, decoder.work[0]
    size = len(project.duration)
    clear(profile)
    finish[size] = end = 0
    # One loop per representation: sharing one costs the dense path its registers.
    if profile.dense.width:
        for position in range(len(order)):
            i = np.uint64(order[position])
            duration = project.duration[i]
            time = _precedence_start(decoder, direction, finish, i)
            time = dense.earliest_fit(profile.dense, order[position], duration, time)
            dense.take(profile.dense, order[position], duration, time, 1)
            start[i], finish[i] = time, time + duration
            end = max(end, time + duration)
    else:
        for position in range(len(order)):
            i = np.uint64(order[position])
            duration = project.duration[i]
            time = _precedence_start(decoder, direction, finish, i)
            time = steps.earliest_fit(profile.steps, project.demand[i], duration, time)
            steps.take(profile.steps, project.demand[i], duration, time, 1)
            start[i], finish[i] = time, time + duration
            end = max(end, time + duration)
    profile.extent[0] = end
    decoder.spent[0] += len(order) / size
    return end


@inline_kernel
def _precedence_start(decoder: Decoder, direction: int, finish: Ints, i: np.uint64) -> int:
    side = np.uint64(direction)
    time = decoder.project.release[side, i]
    for slot in range(NEAR):
        time = max(time, finish[np.uint64(decoder.near[side, i, slot])])
    if decoder.near[side, i, NEAR] > NEAR:
        before = predecessors(decoder.project, direction, int(np.int64(i)))
        for arc in range(len(before)):
            time = max(time, finish[np.uint64(before[arc])])
    return time
