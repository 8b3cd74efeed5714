"""`solve`: the library's front door. It checks the request, and leaves the work to the pipeline."""

import os
from collections.abc import Callable, Mapping
from dataclasses import asdict
from numbers import Integral, Real
from typing import Any, Literal

from rcpsp_models.methods import Method, find_method
from rcpsp_models.problem.errors import InputError, MethodError
from rcpsp_models.problem.instance import Instance
from rcpsp_models.problem.result import Interrupted, Progress, Result
from rcpsp_models.problem.verify import verify

DEFAULT_SECONDS = 60.0

WarmStart = str | Result | Mapping[Any, int] | None
TimeLimit = float | Literal["auto"] | None


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    time_limit: TimeLimit = "auto",
    schedules: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    warm_start: WarmStart = "auto",
    params: Mapping[str, Any] | None = None,
    bounds: bool = True,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The best schedule and lower bound that `method` reaches within the limits.

    time_limit: seconds, or None for no limit. "auto" is 60 for a method that proves, and no
        limit for a heuristic.
    schedules: passes that a heuristic may make; 50,000 when there is no time limit either.
    workers: threads; None is every core. With one, a seed and `schedules` fix the schedule.
    warm_start: "auto" (`evolve`, before an exact method), None, a heuristic's name, a `Result`,
        or a mapping from activity ids to starts.
    params: the method's own parameters; `rcpsp methods NAME` lists them.
    bounds: False withholds the quick lower bounds, so that a proof is the method's own.
    on_progress: called, from any thread, whenever either bound moves.

    Ctrl-C raises `Interrupted`, a `KeyboardInterrupt` that carries the result so far.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve needs an Instance, not {instance!r:.60}; use read(path) first")
    row = find_method(method, instance.objective)
    settings = row.parameters(params or {})
    _require_suitable(row, instance, settings)
    if time_limit == "auto":
        time_limit = None if row.kind == "heuristic" else DEFAULT_SECONDS
    start = checked_warm_start(instance, warm_start)

    # Imported late: both need our `heuristics` package, which `row.load` has just vouched for.
    from rcpsp_models.pipeline import run_pipeline
    from rcpsp_models.run import Run

    run = Run(
        instance,
        time_limit=checked_seconds(time_limit),
        schedules=None if schedules is None else _checked_count("schedules", schedules, 1),
        seed=_checked_count("seed", seed, 0),
        workers=cores() if workers is None else _checked_count("workers", workers, 1),
        on_progress=on_progress,
    )
    try:
        run.supervise(lambda: run_pipeline(run, row, settings, start, bounds))
    except KeyboardInterrupt:
        raise Interrupted(run.result(method, asdict(settings))) from None
    return run.result(method, asdict(settings))


def cores() -> int:
    """The cores that this process may use, which on a cluster node is not all of them."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def checked_warm_start(instance: Instance, warm_start: WarmStart) -> str | list[int] | None:
    """None, "auto", a heuristic's name, or a verified schedule by position."""
    if warm_start is None or warm_start == "none":
        return None
    if isinstance(warm_start, str):
        if warm_start != "auto":
            row = find_method(warm_start, instance.objective)
            if row.kind != "heuristic":
                raise MethodError(f"{warm_start} is not a heuristic, so it cannot be a warm start")
            _require_suitable(row, instance, row.parameters({}))
        return warm_start
    if isinstance(warm_start, Result):
        if warm_start.fingerprint != instance.fingerprint:
            raise InputError(
                f"the warm start belongs to another instance ({warm_start.instance!r}, "
                f"fingerprint {warm_start.fingerprint}, not {instance.fingerprint})"
            )
        warm_start = warm_start.starts
    if not isinstance(warm_start, Mapping):
        raise InputError("a warm start is a heuristic's name, a Result or a mapping of starts")
    if violations := verify(instance, warm_start):
        more = [f"and {len(violations) - 20} more"] if len(violations) > 20 else []
        raise InputError("\n  ".join(["the warm start is infeasible:", *violations[:20], *more]))
    start = {str(name): int(time) for name, time in warm_start.items()}
    return [start[name] for name in instance.ids]


def checked_seconds(time_limit: Any) -> float | None:
    if time_limit is None:
        return None
    if (
        isinstance(time_limit, bool)
        or not isinstance(time_limit, Real)
        or not float(time_limit) >= 0
    ):
        raise InputError(f"the time limit must be a number of seconds, not {time_limit!r}")
    return float(time_limit)


def _require_suitable(row: Method, instance: Instance, settings: Any) -> None:
    if check := getattr(row.load(), "check", None):
        try:
            check(instance, settings)
        except ValueError as error:  # heuristics know nothing of this package's errors
            raise MethodError(str(error)) from None


def _checked_count(name: str, value: Any, least: int) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) < 2**63
    ):
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)
