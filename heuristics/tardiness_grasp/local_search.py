"""Algorithms 3 and 4: reversing one arc at a time, and repairing the cycles that this makes."""

from heuristics.arrays import Ints, copy
from heuristics.budget import Budget, exhausted, stopped
from heuristics.jit import kernel
from heuristics.tardiness_grasp.graph import Graph, arc, evaluate
from heuristics.tardiness_grasp.paths import add_arc, leads, reset


@kernel
def local_search(graph: Graph, budget: Budget, directions: Ints, value: int, trial: Ints) -> int:
    """One sweep over the list, which goes on from each improvement. Returns the new cost."""
    for e in range(len(directions)):
        copy(directions, trial)
        if exhausted(budget) or not reverse(graph, budget, trial, e):
            break
        cost = evaluate(graph, budget, trial)
        if cost < value:
            value = cost
            copy(trial, directions)
    return value


@kernel
def reverse(graph: Graph, budget: Budget, directions: Ints, e: int) -> bool:
    """Turn arc e round, then add the others in order, turning each that would close a cycle.

    D holds no pair that the precedences order, so the repair never ends in "infeasible". It
    returns False only if the search is stopped meanwhile.
    """
    directions[e] = 1 - directions[e]
    reset(graph.paths, graph.precedences)
    i, j = arc(graph, e, directions[e])
    add_arc(graph.paths, i, j)
    for other in range(len(directions)):
        i, j = arc(graph, other, directions[other])
        if leads(graph.paths, j, i):
            directions[other] = 1 - directions[other]
        elif not leads(graph.paths, i, j):
            if stopped(budget):
                return False
            add_arc(graph.paths, i, j)
    return True
