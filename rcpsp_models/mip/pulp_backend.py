"""Any other solver, through PuLP. It speaks only at the end, and only a finished search counts."""

import inspect
import math
import time
from collections.abc import Mapping
from typing import Any

import pulp

from rcpsp_models.mip.report import Report
from rcpsp_models.problem.errors import MethodError, SolverError, suggestion

TOLERANCE = 1e-5  # for integrality: the loosest default among the common solvers
_DEFAULT_GAP = 1e-4  # likewise, where PuLP cannot set the relative gap
_SHARE = 0.9  # of the time left; the rest is for passing the model and reading the answer


def find_solver(name: str) -> Any:
    """The class of the installed PuLP solver with this name, in any letter case."""
    known = {solver.upper(): solver for solver in pulp.listSolvers()}
    wanted = ["COIN_CMD", "PULP_CBC_CMD"] if name.lower() == "cbc" else [name.upper()]
    kinds = [getattr(pulp, known[solver]) for solver in wanted if solver in known]
    if not kinds:
        raise MethodError(f"PuLP knows no solver {name!r}{suggestion(name, ['cbc', *known])}")
    for kind in kinds:
        if kind(msg=False).available():
            return kind
    advice = "; pip install 'pulp[cbc]' adds it" if name.lower() == "cbc" else ""
    raise MethodError(f"the solver {name!r} is not installed{advice}")


def search(report: Report, warm_start: Mapping[str, float] | None) -> None:
    run, model, matrix = report.run, report.model, report.matrix
    kind = find_solver(model.params.solver)
    seconds = _SHARE * run.remaining
    wishes = {
        "msg": model.params.log,
        "timeLimit": seconds if seconds < math.inf else None,
        "gapRel": 0,
        "warmStart": bool(warm_start),
    }
    options = {key: wishes[key] for key in wishes if key in inspect.signature(kind).parameters}
    for variable in model.problem.variables():
        variable.varValue = (warm_start or {}).get(variable.name)

    began = time.perf_counter()

    def in_time() -> bool:
        """Cut short, some solvers say "optimal" or "infeasible" all the same, and CBC may crash."""
        return time.perf_counter() - began < _SHARE * seconds and not run.over

    try:
        with run.watch(lambda: run.stop() if run.over else None):
            outcome = model.problem.solve(kind(**options))
    except pulp.PulpSolverError as error:
        if in_time():
            raise SolverError(f"{model.params.solver} failed: {error}") from None
        return
    finished = in_time()
    if hasattr(outcome, "has_solution"):  # PuLP 4
        status, found, optimal = outcome.status, outcome.has_solution, outcome.status == 1
    else:
        status, optimal = outcome, model.problem.sol_status == pulp.LpSolutionOptimal
        found = optimal or model.problem.sol_status == pulp.LpSolutionIntegerFeasible

    if found:  # without a solution the variables hold zeros, or a relaxation
        values = matrix.named(matrix.low)  # for the variables that no row uses
        values.update((v.name, v.varValue or 0.0) for v in model.problem.variables())
        report.solution(values)
        if optimal and finished:
            cost = sum(c * values[name] for name, c in zip(matrix.names, matrix.cost, strict=True))
            report.bound(cost if "gapRel" in options else cost * (1 - _DEFAULT_GAP))
    elif status == -1 and finished:  # "infeasible" under both versions
        report.infeasible()
