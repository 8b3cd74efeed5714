"""The path matrix of section 4-2-2. Column i is a bit set of the activities that i leads to."""

import numpy as np

from heuristics.arrays import Ints, ints
from heuristics.jit import inline_kernel, kernel
from heuristics.project import BACKWARD, Project


def precedence_paths(project: Project) -> Ints:
    """The matrix of the precedences alone, as [word, activity]."""
    size = len(project.duration)
    rows = ints(size, -(-size // 64))
    first, arcs = project.first_arc[BACKWARD], project.arcs[BACKWARD]
    for i in project.order[BACKWARD]:
        for j in arcs[first[i] : first[i + 1]]:
            rows[i] |= rows[j]
            rows[i, j >> 6] |= 1 << (j & 63)
    return np.ascontiguousarray(rows.T)


def related(paths: Ints, i: int) -> Ints:
    """1 for each activity that lies before or after i, else 0."""
    return following(paths, i) | paths[i >> 6] >> (i & 63) & 1


def following(paths: Ints, i: int) -> Ints:
    """1 for each activity that lies after i, else 0."""
    others = np.arange(paths.shape[1])
    return paths[others >> 6, i] >> (others & 63) & 1


@inline_kernel
def leads(paths: Ints, i: int, j: int) -> bool:
    return paths[np.uint64(j >> 6), np.uint64(i)] >> (j & 63) & 1 != 0


@kernel
def add_arc(paths: Ints, i: int, j: int) -> None:
    """Rules (a) to (d): i and all that lead to it now lead to j and to all that j leads to."""
    reaches_i, bit = paths[i >> 6], i & 63
    for word in range(len(paths)):
        row = paths[word]
        gained = row[j] | (1 << (j & 63) if word == j >> 6 else 0)
        row[i] |= gained
        for other in range(len(row)):
            row[other] |= gained & -(reaches_i[other] >> bit & 1)


@inline_kernel
def reset(paths: Ints, to: Ints) -> None:
    for word in range(len(paths)):
        for i in range(paths.shape[1]):
            paths[word, i] = to[word, i]
