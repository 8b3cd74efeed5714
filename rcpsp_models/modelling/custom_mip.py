"""Solving a PuLP problem that holds constraints of the user's own."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from rcpsp_models.mip import driver
from rcpsp_models.mip.formulation import Stopped
from rcpsp_models.mip.report import Report
from rcpsp_models.modelling.custom import CustomModel
from rcpsp_models.problem.errors import InputError
from rcpsp_models.run import Run


class CustomMip(CustomModel):
    def __init__(self, core: Any, problem: Any, chosen_horizon: bool) -> None:
        super().__init__(core, problem, chosen_horizon)
        for start in self.start.values():
            for variable, _ in start.items():
                variable.cat = "Integer"  # a user's rows can make a continuous start fractional

    def _objective(self) -> object:
        objective = self.problem.objective
        terms = {variable.name: weight for variable, weight in objective.items()}
        return terms, objective.constant, self.problem.sense

    def _search(self, run: Run, warm_start: Sequence[int] | None) -> None:
        self._refuse_unsupported()
        owner = self

        class CustomReport(Report):
            def solution(self, values: Mapping[str, float]) -> None:
                # Rebuilding would move activities, which the user's rows may forbid.
                if self.matrix.holds(values):
                    before = run.objective
                    run.offer([round(start) for start in self.starts(values)], self.model.name)
                    if run.objective != before:
                        owner._best = values

            def infeasible(self) -> None:
                run.infeasible = self.trusted and run.starts is None

            @property
            def proof(self) -> str:
                return owner._proof

        with suppress(Stopped):
            driver.search(run, self._core, warm_start, CustomReport)

    def _value(self, variable: Any) -> float:
        value = self._best[variable.name]
        return round(value) if variable.cat == "Integer" else value

    def _refuse_unsupported(self) -> None:
        problem = self.problem
        if problem is not self._core.problem:
            raise InputError("`problem` was replaced; add constraints to the one that was built")
        if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
            raise InputError("special ordered sets are not supported; state them with binaries")
        variables = {*self._core.variables, *problem.variables()}
        name, count = Counter(variable.name for variable in variables).most_common(1)[0]
        if count > 1:
            raise InputError(f"two variables are called {name}; give yours another name")
