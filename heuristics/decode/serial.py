"""The serial schedule generation scheme."""

import numpy as np

from heuristics.arrays import INFINITY, Ints
from heuristics.decode import bits, dense
from heuristics.decode.decoder import NEAR, Decoder
from heuristics.decode.profile import clear, earliest_fit, reserve
from heuristics.jit import inline_kernel, kernel
from heuristics.project import predecessors


@kernel
def serial(decoder: Decoder, direction: int, order: Ints, start: Ints) -> int:
    """Give each activity of a precedence-feasible list its earliest start. Returns the makespan.

    The list may stop short of all activities, and is then charged by its share. Afterwards
    `decoder.profile` holds the schedule.
    """
    clear(decoder.profile)
    return _extend(decoder, direction, order, start, 0, INFINITY)


@kernel
def resume(
    decoder: Decoder, direction: int, time: int, order: Ints, start: Ints, deadline: int
) -> int:
    """Keep what starts before `time` in a serial schedule, and place the rest anew from `order`.

    Returns the makespan, or INFINITY as soon as some path must end after `deadline`. Only the
    activities placed are charged. None of them can finish before `time`: that part of the profile
    is unchanged, so it would have done so before. Hence the past need not be rebuilt.
    """
    profile, duration = decoder.profile, decoder.project.duration
    finish, past = decoder.work[0], time - decoder.longest
    clear(profile)
    for i in range(len(duration)):
        finish[i] = start[i] + duration[i]
    for first in range(0, len(duration) if time else 0, 64):
        recent = 0
        for bit in range(min(64, len(duration) - first)):
            j = np.uint64(first + bit)
            recent |= ((start[j] < time) & (finish[j] > past)) << bit
        while recent:
            i = first + bits.lowest(recent)
            reserve(profile, i, start[np.uint64(i)])
            recent &= recent - 1
    return _extend(decoder, direction, order, start, time, deadline)


@inline_kernel
def _extend(
    decoder: Decoder, direction: int, order: Ints, start: Ints, floor: int, deadline: int
) -> int:
    project, profile, finish = decoder.project, decoder.profile, decoder.work[0]
    size, tail = len(project.duration), project.head[np.uint64(1 - direction)]
    finish[size] = placed = 0
    end, late = profile.extent[0], False
    # The usual case has its own loop: sharing one would cost it its registers.
    if profile.dense.width == dense.GROUP:
        for position in range(len(order)):
            j = order[position]
            i, placed = np.uint64(j), position + 1
            duration = project.duration[i]
            time = max(floor - duration, precedence_start(decoder, direction, finish, i))
            time = dense.place(profile.dense, j, duration, time)
            start[i], finish[i] = time, time + duration
            end = max(end, time + duration)
            if late := deadline < INFINITY and time + duration + tail[i] > deadline:
                break
    else:
        for position in range(len(order)):
            j = order[position]
            i, placed = np.uint64(j), position + 1
            duration = project.duration[i]
            time = max(floor - duration, precedence_start(decoder, direction, finish, i))
            time = earliest_fit(profile, j, time)
            reserve(profile, j, time)
            start[i], finish[i] = time, time + duration
            end = max(end, time + duration)
            if late := deadline < INFINITY and time + duration + tail[i] > deadline:
                break
    profile.extent[0] = end
    decoder.spent[0] += placed / size
    return INFINITY if late else end


@inline_kernel
def precedence_start(decoder: Decoder, direction: int, finish: Ints, i: np.uint64) -> int:
    side = np.uint64(direction)
    time = decoder.project.release[side, i]
    for slot in range(NEAR):
        time = max(time, finish[np.uint64(decoder.near[side, i, slot])])
    if decoder.near[side, i, NEAR] > NEAR:
        before = predecessors(decoder.project, direction, int(np.int64(i)))
        for arc in range(NEAR, len(before)):
            time = max(time, finish[np.uint64(before[arc])])
    return time
