"""Stinson's critical sequence bound. It lives in `heuristics`, where a search stops at it."""

from rcpsp_models.bounds.bound import Bound
from rcpsp_models.methods import require_own_heuristics
from rcpsp_models.problem.instance import Instance


def stinson_bound(instance: Instance) -> Bound:
    require_own_heuristics()
    from heuristics import stinson
    from heuristics.project import pack

    return Bound(stinson.stinson_bound(pack(instance)))
