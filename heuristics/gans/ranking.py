"""Section 3: resources ranked by what is left of them when they can be stored."""

import numpy as np

from heuristics.arrays import Floats
from heuristics.project import BACKWARD, Project, critical_path


def relaxed_makespan(project: Project) -> int:
    """Problem (5)-(8), in which capacity unused in one period is kept for the later ones.

    Starting late never hurts there, so the latest-start schedule is delayed as a whole until no
    resource is consumed ahead of its supply. A deficit peaks at a start or a finish.
    """
    length = critical_path(project)
    finish = length - project.head[BACKWARD]
    time = np.concatenate([finish - project.duration, finish])
    events = np.argsort(time, kind="stable")
    # Floats, because a duration times a demand, summed, may not fit a 64-bit integer.
    rate = np.vstack([project.demand, -project.demand])[events].cumsum(axis=0, dtype=float)
    consumed = (rate[:-1] * np.diff(time[events])[:, None]).cumsum(axis=0)
    delay = consumed / project.capacity - time[events][1:, None]
    return length + int(np.ceil(delay.max(initial=0)))


def unused_shares(project: Project) -> Floats:
    """Of each resource's supply in the relaxed problem. The scarcest has the least."""
    work = (project.duration[:, None].astype(float) * project.demand).sum(axis=0)
    return 1 - work / project.capacity / max(relaxed_makespan(project), 1)


def weightings(project: Project) -> Floats:
    """Section 8's four choices of resource weights, one a row.

    With four resources the first three are, by rank, (1, .8, .6, .4), (1, .9, .8, .7) and all 1.
    """
    unused = unused_shares(project)
    rank = unused.argsort(kind="stable").argsort() / max(len(unused) - 1, 1)
    return np.array([1 - 0.6 * rank, 1 - 0.3 * rank, np.ones(len(unused)), 1 - unused])


def loads(project: Project, weights: Floats) -> Floats:
    """Each activity's weighted share of the capacities: the sum over k of w_k r_jk / R_k."""
    return (project.demand * (weights / project.capacity)).sum(axis=1)
