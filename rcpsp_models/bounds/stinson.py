"""The critical sequence bound of Stinson, Davis and Khumawala (1978).

Lay out a critical path. Any other activity needs an unbroken stretch inside its time window,
beside path activities that it may overlap. What the longest such stretch lacks, the project must
grow by.
"""

from bisect import bisect_right

from rcpsp_models.bounds.bound import Bound
from rcpsp_models.bounds.critical_path import critical_chain
from rcpsp_models.bounds.incompatibility import incompatible
from rcpsp_models.problem.instance import Instance


def stinson_bound(instance: Instance) -> Bound:
    heads, durations, length = instance.heads, instance.durations, instance.critical_path
    chain, against = critical_chain(instance), incompatible(instance)
    finishes = [heads[c] + durations[c] for c in chain]
    lacking = 0
    for i in set(range(len(durations))) - set(chain):
        opens, closes, longest = heads[i], length - instance.tails[i], 0
        for place in range(bisect_right(finishes, opens), len(chain)):
            c = chain[place]
            if heads[c] >= closes or max(longest, heads[c] - opens) >= durations[i]:
                break
            if against[i] >> c & 1:
                longest, opens = max(longest, heads[c] - opens), finishes[place]
        lacking = max(lacking, durations[i] - max(longest, closes - opens))
    return Bound(length + lacking)
