"""Free capacity as one byte per period and resource, searched 64 periods at a time.

Cells are laid out as [block of 64 periods, resource, period]. Only whole, aligned blocks are read
and written, so that the processor can hand a store straight to the next load. An activity touches
at most two blocks.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.decode import bits
from heuristics.decode.vectors import EVERY_BYTE, LANES, at_least, fill, subtract
from heuristics.jit import inline_kernel
from heuristics.project import Project

GROUP = 4  # resources come in fours, padded, so that the loop over them unrolls
_LONGEST = 48  # a search step moves 65 - duration periods ahead; beyond this it gains too little
_MOST_CELLS = 2**27
_ONE, _LAST = np.uint64(1), np.uint64(63)
_SHIFTS = (1, 1), (1, 2), (1, 3), (4, 1), (4, 2), (4, 3), (16, 1), (16, 2)  # runs so far, how many


class Dense(NamedTuple):
    width: int  # resources, padded; 0 when this representation is not in use
    cells: NDArray[np.uint8]
    amounts: NDArray[np.uint32]  # [activity * width + resource], then the capacities
    shifts: NDArray[np.uint64]  # [activity]: eight shifts, a byte each; see `long_enough`


def suits(project: Project) -> bool:
    return (
        project.capacity.max(initial=0) <= 255
        and project.duration.max() <= _LONGEST
        and project.release.max() <= _LONGEST * len(project.duration)
        and _cell_count(project) <= _MOST_CELLS
    )


def make_dense(project: Project, used: bool) -> Dense:
    if not used:
        return Dense(0, np.zeros(0, np.uint8), np.zeros(0, np.uint32), np.zeros(0, np.uint64))
    size, resources = project.demand.shape
    amounts = np.zeros((size + 1, _width(project)), np.uint32)
    amounts[:, :resources] = np.vstack([project.demand, project.capacity]) * EVERY_BYTE
    store = np.empty(_cell_count(project) + LANES, np.uint8)
    cells = store[-store.ctypes.data % LANES :][: len(store) - LANES]
    cells.reshape(-1, _width(project), LANES)[:] = amounts[size, :, None].astype(np.uint8)
    shifts = sum(
        np.clip(project.duration - run, 0, run * times) << 8 * byte
        for byte, (run, times) in enumerate(_SHIFTS)
    )
    return Dense(_width(project), cells, amounts.ravel(), np.asarray(shifts, np.uint64))


def _width(project: Project) -> int:
    return GROUP * max(1, -(-len(project.capacity) // GROUP))


def _cell_count(project: Project) -> int:
    horizon = int(project.release.max() + project.duration.sum())
    return (2 * horizon // LANES + 3) * LANES * _width(project)


@inline_kernel
def clear(dense: Dense, until: int) -> None:
    capacities = len(dense.amounts) - dense.width
    for block in range(until // LANES + 1):
        for k in range(dense.width):
            amount = dense.amounts[np.uint64(capacities + k)]
            fill(dense.cells, (block * dense.width + k) * LANES, amount)


@inline_kernel
def earliest_fit(dense: Dense, i: int, duration: int, time: int) -> int:
    time, starts = _search(dense, dense.width, i, duration, time)
    return time + bits.lowest(starts)


@inline_kernel
def take(dense: Dense, i: int, duration: int, time: int, sign: int) -> None:
    _take(dense, dense.width, i, time, (_ONE << np.uint64(duration)) - _ONE, sign)


@inline_kernel
def place(dense: Dense, i: int, duration: int, time: int) -> int:
    """`earliest_fit`, then `take`, for a width of GROUP.

    The cells stay in registers meanwhile, and where it writes does not wait for the start.
    """
    time, starts = _search(dense, GROUP, i, duration, time)
    first = starts & (~starts + _ONE)
    _take(dense, GROUP, i, time, (first << np.uint64(duration)) - first, 1)
    return time + bits.lowest(starts)


@inline_kernel
def _search(dense: Dense, width: int, i: int, duration: int, time: int) -> tuple[int, np.uint64]:
    """The first window of 64 periods that holds the activity: its time, and a bit per start."""
    stride = width * LANES
    shifts = dense.shifts[np.uint64(i)]
    while True:
        block = (time >> 6) * stride
        low = high = ~np.uint64(0)
        group = 0
        while True:
            for member in range(GROUP):
                k = group + member
                amount = dense.amounts[np.uint64(i * width + k)]
                low &= at_least(dense.cells, block + k * LANES, amount)
                high &= at_least(dense.cells, block + k * LANES + stride, amount)
            group += GROUP
            if group == width or not low | high:
                break
        skip = np.uint64(time & 63)
        room = long_enough((low >> skip) | (high << _ONE << (_LAST - skip)), shifts)
        if duration > 16:
            room = long_enough(room, shifts >> np.uint64(48))
        if room:
            return time, room
        time += LANES + 1 - duration


@inline_kernel
def _take(dense: Dense, width: int, i: int, time: int, periods: np.uint64, sign: int) -> None:
    """Bit t of `periods` stands for period time + t."""
    stride, skip = width * LANES, np.uint64(time & 63)
    block, low, high = (
        (time >> 6) * stride,
        periods << skip,
        periods >> _ONE >> (_LAST - skip),
    )
    group = 0
    while True:
        for member in range(GROUP):
            k = group + member
            amount = dense.amounts[np.uint64(i * width + k)]
            if sign < 0:
                amount = np.uint32((-np.int64(amount) & 255) * EVERY_BYTE)
            subtract(dense.cells, block + k * LANES, amount, low)
            subtract(dense.cells, block + k * LANES + stride, amount, high)
        group += GROUP
        if group == width:
            break


@inline_kernel
def long_enough(room: np.uint64, shifts: np.uint64) -> np.uint64:
    """From a bit for each period with room, to a bit for each start with room throughout.

    Three shifts make the run that a bit stands for four times as long, or at most the duration.
    It takes two such rounds, whose shifts run side by side, to reach 16 periods.
    """
    for _ in range(2):
        a, b, c = shifts, shifts >> np.uint64(8), shifts >> np.uint64(16)
        room = (room & room >> (a & _LAST)) & (room >> (b & _LAST) & room >> (c & _LAST))
        shifts >>= np.uint64(24)
    return room
