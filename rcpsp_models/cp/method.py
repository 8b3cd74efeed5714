"""`cp-sat`: the interval model, solved by OR-Tools."""

from dataclasses import dataclass

from ortools.sat.python import cp_model

from heuristics.parameters import BaseParameters
from rcpsp_models.cp.model import IntervalModel
from rcpsp_models.problem.windows import time_windows
from rcpsp_models.run import Run


@dataclass(frozen=True)
class Parameters(BaseParameters):
    pass


def solve(run: Run, params: Parameters) -> None:
    model = IntervalModel(run.instance, time_windows(run.instance, run.objective))
    if run.starts is not None:
        model.hint(run.starts)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = run.workers
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = 0
    with run.watch(lambda: solver.stop_search() if run.over else None):
        status = solver.solve(model.model)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        run.offer([solver.value(start) for start in model.start], "cp-sat")
    run.raise_bound(round(solver.best_objective_bound), "cp-sat")
