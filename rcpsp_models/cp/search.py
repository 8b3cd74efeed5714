"""One call of CP-SAT inside a run: its settings, and what its answers prove."""

import math
from collections.abc import Callable, Sequence

from ortools.sat.python import cp_model

from rcpsp_models.bounds.workload import Workload
from rcpsp_models.cp.model import IntervalModel
from rcpsp_models.problem.errors import SolverError
from rcpsp_models.problem.windows import time_windows
from rcpsp_models.run import Run
from rcpsp_models.solver_threads import inside_solver

NAME = "cp-sat"
_STEPS = 30  # at least, between the two bounds of an upward search

# The LP relaxation of a scheduling model is weak, and costs most of the time. Learning on
# integer bounds halves the time of a proof.
_BY_TIMES = "use_disjunctive_constraint_in_cumulative: false"
_DOWNWARD = f"linearization_level: 0 use_new_integer_conflict_resolution: true {_BY_TIMES}"
_UPWARD = f"""{_DOWNWARD} use_objective_lb_search: true
    use_timetable_edge_finding_in_cumulative: true"""
_BOTH = f"""subsolver_params {{ name: 'downward' {_DOWNWARD} }}
    subsolver_params {{ name: 'upward' {_UPWARD} }} linearization_level: 0"""
# With durations above this, branching on start times creeps on a period at a time.
_LONG, _BY_ORDER = 10_000, "use_dynamic_precedence_in_cumulative: true"


def settings(strategy: str, workers: int) -> str:
    """CP-SAT's parameters, as text. "downward" improves and proves; "upward" raises the bound."""
    if strategy == "default":
        return ""
    if strategy == "neighbourhoods":
        return f"{_DOWNWARD} use_lns_only: true interleave_search: {str(workers == 1).lower()}"
    if strategy != "auto":
        return _UPWARD if strategy == "upward" else _DOWNWARD
    if workers == 1:
        return _DOWNWARD
    if workers <= 3:  # left alone, two workers would run a single full search
        return f"{_BOTH} subsolvers: ['downward', 'upward'] num_full_subsolvers: 2"
    return f"{_BOTH} extra_subsolvers: ['downward', 'upward']"


def search(
    run: Run,
    *,
    strategy: str,
    workers: int,
    strict: bool,
    redundant: Sequence[Workload] = (),
    seconds: float = math.inf,
    outdated: Callable[[], bool] = lambda: False,
    log: Callable[[str], None] | None = None,
) -> None:
    """Search until the run is over, `seconds` have passed or the caller finds it `outdated`.

    `strict` models only schedules better than the run's best, so that finding none proves that
    one optimal. Otherwise the best is inside the model, as its first solution. Across a wide gap
    the upward search only narrows it, and is to be called again.
    """
    until, incumbent = run.elapsed + seconds, run.incumbent
    known = incumbent[0] if incumbent else None
    strict = strict and known is not None
    windows = time_windows(run.instance, known - 1 if known and strict else known)
    if known is not None and (known == 0 or (strict and windows.empty)):
        run.raise_bound(known, f"{NAME} time windows")
        return
    model = IntervalModel(run.instance, windows)
    floor = run.lower_bound
    if known is not None and floor >= known:
        return
    model.model.add_linear_constraint(model.cost, floor, _ceiling(known, strict))
    unit = max(1, (known - floor) // _STEPS) if known and strict and strategy == "upward" else 1
    if unit > 1:  # the upward search refutes one value at a time, so give it fewer
        steps = model.model.new_int_var(0, 2 * _STEPS, "steps")
        model.model.add(model.cost <= floor + unit * steps)
        model.model.minimize(steps)
    if incumbent and not strict:
        model.hint(incumbent[1])
    for workload in redundant:
        intervals = [model.interval[i] for i in workload.weights]
        model.model.add_cumulative(intervals, list(workload.weights.values()), workload.limit)

    def report_bound(bound: float) -> None:
        # Whatever the model leaves out costs at least `known`. Costs are whole numbers.
        if math.isfinite(bound):
            value = round(bound)
            if unit > 1:
                value = floor + unit * (value - 1) + 1
            run.raise_bound(value if known is None else min(value, known), NAME)

    text = settings(strategy, workers)
    if max(run.instance.durations) > _LONG:
        text = text.replace(_BY_TIMES, _BY_ORDER)
    solver = _solver(run, text, workers, log)
    solver.best_bound_callback = _guarded(run, report_bound)
    with run.watch(
        lambda: (run.over or run.elapsed > until or outdated()) and solver.stop_search()
    ):
        if run.over:
            return
        with inside_solver():
            status = solver.solve(model.model, _Schedules(run, model))
    if status == cp_model.INFEASIBLE and strict and known is not None:
        run.raise_bound(known, NAME)
    elif status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise SolverError(f"CP-SAT called a solvable model {solver.status_name(status)}")
    else:
        if status != cp_model.UNKNOWN:
            run.offer([solver.value(start) for start in model.start], NAME)
        report_bound(solver.best_objective_bound)


def _ceiling(known: int | None, strict: bool) -> int:
    return 2**60 if known is None else known - strict


def _solver(
    run: Run, text: str, workers: int, log: Callable[[str], None] | None
) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(text)
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.catch_sigint_signal = False  # or Ctrl-C kills Python ever after
    if log:
        solver.parameters.log_search_progress, solver.parameters.log_to_stdout = True, False
        solver.log_callback = log
    return solver


def _guarded(run: Run, report: Callable[[float], None]) -> Callable[[float], None]:
    """An exception must not unwind through the solver's threads."""

    def callback(value: float) -> None:
        try:
            report(value)
        except Exception as error:
            run.fail(error)

    return callback


class _Schedules(cp_model.CpSolverSolutionCallback):
    def __init__(self, run: Run, model: IntervalModel) -> None:
        super().__init__()
        self._offer = _guarded(run, lambda _: run.offer(list(map(self.value, model.start)), NAME))

    def on_solution_callback(self) -> None:
        self._offer(self.objective_value)
