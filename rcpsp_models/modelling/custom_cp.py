"""Solving a CP-SAT model that holds constraints of the user's own."""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from rcpsp_models.modelling.custom import CustomModel
from rcpsp_models.problem.errors import InputError
from rcpsp_models.run import Run


class CustomCp(CustomModel):
    def _objective(self) -> object:
        return str(self.problem.proto.objective) if self.problem.proto.has_objective() else None

    def _search(self, run: Run, warm_start: Sequence[int] | None) -> None:
        self.problem.clear_hints()
        if warm_start is not None:
            self._core.hint(warm_start)
        # A longer horizon costs this model no variable, so it grows while it is in the way.
        for horizon in sorted(
            {self.horizon, min(10 * self.horizon, self._deadline), self._deadline}
        ):
            if not run.over:
                self._search_within(run, horizon)

    def _search_within(self, run: Run, horizon: int) -> None:
        problem = self._core.widened(horizon - self.horizon)
        if fault := problem.validate():
            raise InputError(f"CP-SAT refuses the model: {fault}")
        owner = self

        class Listener(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                before = run.objective
                run.offer([self.value(start) for start in owner._core.start], "cp-sat")
                if run.objective != before:
                    owner._best = list(self.response_proto.solution)

        solver = cp_model.CpSolver()
        solver.parameters.num_workers = run.workers
        solver.parameters.random_seed = run.seed % 2**31
        solver.parameters.catch_sigint_signal = False  # or a later Ctrl-C kills Python outright
        solver.best_bound_callback = lambda bound: self._prove(run, round(bound), horizon)
        with run.watch(lambda: solver.stop_search() if run.over else None):
            status = solver.solve(problem, Listener())
        bound = None if status == cp_model.INFEASIBLE else round(solver.best_objective_bound)
        self._prove(run, bound, horizon)

    def _value(self, variable: Any) -> float | None:
        known = isinstance(variable, cp_model.IntVar) and variable.index < len(self._best)
        return self._best[variable.index] if known else None
