"""Destructive improvement (Klein and Scholl 1999): refute a makespan, and the bound is one more."""

from collections.abc import Callable

from rcpsp_models.bounds.bound import Bound
from rcpsp_models.bounds.propagation import LARGEST, make_rules, propagate, shave
from rcpsp_models.problem.instance import Instance


def destructive_bound(instance: Instance, known: int, stop: Callable[[], bool]) -> Bound:
    """Climbs from the valid bound `known`, in steps that double while they succeed."""
    if len(instance.ids) > LARGEST:
        return Bound(known)
    rules, step = make_rules(instance), 1
    while step and not stop():
        horizon, gap = known + step - 1, rules.project.head.copy()
        if propagate(rules, gap, horizon) and shave(rules, gap, horizon, stop):
            step //= 4 if step > 3 else 2
        else:
            known, step = horizon + 1, step * 2
    return Bound(known)
