"""`gans`: a genetic algorithm with neighbourhood search (Goncharov 2025).

Section 3 of the paper is `ranking`; section 4 is `population`, `evaluation` and `genes`; section 5
is `crossover`, `mutation` and `breeding`; section 6 is `block`, `reschedule`, `knapsack` and
`tabu`; sections 7 and 8 are `algorithm` and `tuning`.
"""

from heuristics.gans.algorithm import search
from heuristics.gans.parameters import Parameters

__all__ = ["Parameters", "search"]
