"""Closed nodes, remembered by the set of activities not yet started (the cutset rule).

A closed node dominates another with the same set if it is no later, and each of its running
activities ends by the other's time or no later than it does there.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.arrays import ints
from heuristics.jit import inline_kernel, kernel
from rcpsp_models.branch_and_bound.network import Network
from rcpsp_models.branch_and_bound.path import ACTIVITY, CARRIED, END, FINISH, FIRST, TIME, Path

# A record: these three cells, the set in half words, then (activity, finish) for each running one.
_NEXT, _TIME, _RUNNING, _SET = range(4)
_CELLS_PER_CHAIN = 16


class Memo(NamedTuple):
    chain: NDArray[np.uint32]  # [hash]: the first record; 0 is none
    cells: NDArray[np.uint32]
    used: NDArray[np.int64]  # [0]: cells


def make_memo(cells: int) -> Memo:
    chains = 1 << max(0, (cells // _CELLS_PER_CHAIN).bit_length() - 1)
    return Memo(np.zeros(chains, np.uint32), np.empty(cells, np.uint32), ints(1) + 1)


def record_cells(network: Network) -> int:
    """The most that one record can take."""
    return _SET + 2 * network.descendants.shape[1] + 2 * len(network.duration)


def grown(memo: Memo, cells: int, words: int) -> Memo:
    larger = make_memo(cells)
    _move(memo, larger, np.zeros(words, np.uint64))
    return larger


def forget(memo: Memo) -> None:
    memo.chain[:], memo.used[0] = 0, 1


@inline_kernel
def _chain_of(memo: Memo, unstarted: NDArray[np.uint64]) -> np.uint64:
    mixed = np.uint64(0)
    for word in range(len(unstarted)):
        mixed = (mixed ^ unstarted[word]) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ mixed >> np.uint64(32)) * np.uint64(0x9E3779B97F4A7C15)
    return mixed >> np.uint64(32) & np.uint64(len(memo.chain) - 1)


@inline_kernel
def _stored_word(memo: Memo, record: np.uint64, word: int) -> np.uint64:
    cell = record + np.uint64(_SET + 2 * word)
    return np.uint64(memo.cells[cell]) | np.uint64(memo.cells[cell + np.uint64(1)]) << np.uint64(32)


@inline_kernel
def dominated(
    memo: Memo, network: Network, path: Path, unstarted: NDArray[np.uint64], time: int
) -> bool:
    """Whether a closed node dominates the one being opened, whose runs are in `path.left`."""
    cells, chain = memo.cells, _chain_of(memo, unstarted)
    record, previous = np.uint64(memo.chain[chain]), np.uint64(0)
    while record:
        better = cells[record + np.uint64(_TIME)] <= time
        for word in range(len(unstarted)):
            better &= _stored_word(memo, record, word) == unstarted[word]
        if better:
            cell = record + np.uint64(_SET + 2 * len(unstarted))
            for _ in range(cells[record + np.uint64(_RUNNING)]):
                i, finish = cells[cell], cells[cell + np.uint64(1)]
                left = path.left[i] if path.left[i] < network.duration[i] else 0
                better &= finish <= time + left
                cell += np.uint64(2)
            if better:
                if previous:  # to the front: it is likely to be asked for again
                    cells[previous] = cells[record]
                    cells[record], memo.chain[chain] = memo.chain[chain], record
                return True
        record, previous = np.uint64(cells[record]), record
    return False


@inline_kernel
def remember(memo: Memo, path: Path, depth: int, unstarted: NDArray[np.uint64]) -> None:
    """Store the node at `depth`; the caller has made sure that there is room."""
    cells, record = memo.cells, memo.used[0]
    cell = first_run = record + _SET + 2 * len(unstarted)
    for position in range(path.node[depth, FIRST], path.node[depth, END]):
        entry = path.entry[np.uint64(position)]
        cells[np.uint64(cell)], cells[np.uint64(cell + 1)] = entry[ACTIVITY], entry[FINISH]
        cell += 2 * entry[CARRIED]
    cells[record + _TIME], cells[record + _RUNNING] = (
        path.node[depth, TIME],
        (cell - first_run) // 2,
    )
    for word in range(len(unstarted)):
        cells[record + _SET + 2 * word] = unstarted[word]
        cells[record + _SET + 2 * word + 1] = unstarted[word] >> np.uint64(32)
    _link(memo, record, unstarted)
    memo.used[0] = cell
    _unlink_dominated(memo, np.uint64(record), unstarted)


@inline_kernel
def _unlink_dominated(memo: Memo, new: np.uint64, unstarted: NDArray[np.uint64]) -> None:
    """Keep the chain short: what the new record dominates can prune nothing that it cannot."""
    cells, runs = memo.cells, np.uint64(_SET + 2 * len(unstarted))
    previous, record = new, np.uint64(cells[new])
    while record:
        time = cells[record + np.uint64(_TIME)]
        worse = time >= cells[new + np.uint64(_TIME)]
        for word in range(len(unstarted)):
            worse &= _stored_word(memo, record, word) == unstarted[word]
        if worse:
            for mine in range(cells[new + np.uint64(_RUNNING)]):
                own, allowed = new + runs + np.uint64(2 * mine), time
                for theirs in range(cells[record + np.uint64(_RUNNING)]):
                    other = record + runs + np.uint64(2 * theirs)
                    allowed = cells[other + np.uint64(1)] if cells[other] == cells[own] else allowed
                worse &= cells[own + np.uint64(1)] <= allowed
        if worse:
            cells[previous] = cells[record]
        else:
            previous = record
        record = np.uint64(cells[record])


@inline_kernel
def _link(memo: Memo, record: int, unstarted: NDArray[np.uint64]) -> None:
    chain = _chain_of(memo, unstarted)
    memo.cells[record + _NEXT], memo.chain[chain] = memo.chain[chain], record


@kernel
def _move(memo: Memo, larger: Memo, unstarted: NDArray[np.uint64]) -> None:
    for cell in range(memo.used[0]):
        larger.cells[cell] = memo.cells[cell]
    larger.used[0] = memo.used[0]
    for chain in range(len(memo.chain)):
        record = np.uint64(memo.chain[chain])
        while record:
            for word in range(len(unstarted)):
                unstarted[word] = _stored_word(memo, record, word)
            _link(larger, int(np.int64(record)), unstarted)
            record = np.uint64(memo.cells[record])
