"""`auto`: quick bounds, then `evolve`, then CP-SAT, stopping as soon as the bounds meet."""

from dataclasses import dataclass

from heuristics.parameters import BaseParameters
from rcpsp_models.methods import METHODS
from rcpsp_models.pipeline import warm_up
from rcpsp_models.run import Run


@dataclass(frozen=True)
class Parameters(BaseParameters):
    pass


def solve(run: Run, params: Parameters) -> None:
    warm_up(run, "evolve")
    if not run.over:
        METHODS["cp-sat"].load().solve(run, METHODS["cp-sat"].parameters({}))
