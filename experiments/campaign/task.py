"""One run: what is sent to a worker, what the worker does, and what comes back."""

import os
import pickle
import sys
import time
import traceback
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from experiments.campaign import machine, peer
from experiments.campaign.configuration import Configuration
from rcpsp_models import InputError, Instance, Result, SolverError, solve
from rcpsp_models.formats import result_to_json

_REPEAT_BELOW = 12.0  # seconds


@dataclass(frozen=True)
class Task:
    """Holds the instance itself, so that a worker needs no access to the files."""

    instance: bytes  # pickled once for all of its runs
    configuration: Configuration
    seed: int
    patience: float | None
    peer_source: str | None = None


class Outcome(NamedTuple):
    result: dict[str, Any] | None  # as in a result file; None if the run failed
    error: str = ""
    cpu_seconds: float = 0.0
    hardware: str = ""
    versions: str = ""


def execute(task: Task) -> Outcome:
    where = machine.hardware(), machine.versions()
    try:
        measure = _measure_peer if task.configuration.is_peer else _measure_method
        result, cpu_seconds = measure(_unpickled(task.instance), task)
        return Outcome(result_to_json(result), "", cpu_seconds, *where)
    except (InputError, SolverError) as error:
        return Outcome(None, f"{type(error).__name__}: {error}", 0.0, *where)
    except (Exception, SystemExit) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
        return Outcome(None, f"{type(error).__name__}: {error} ({place})", 0.0, *where)


def _measure_peer(instance: Instance, task: Task) -> tuple[Result, float]:
    asked = task.configuration
    peer.load(asked.method, task.peer_source)
    limits = {key: getattr(task if key == "seed" else asked, key) for key in peer.LIMITS}
    began = _cpu_clock()
    result = peer.solve(asked.method, task.peer_source, instance, limits, asked.params)
    return result, _cpu_clock() - began


def _measure_method(instance: Instance, task: Task) -> tuple[Result, float]:
    """A short run that had to import or compile code is repeated, or that would be its time."""
    from heuristics import compile_clock

    for _ in range(2):
        modules, compiled, began = len(sys.modules), compile_clock.seconds(), _cpu_clock()
        result = solve(instance, seed=task.seed, **task.configuration.arguments)
        compiling = compile_clock.seconds() - compiled
        if result.seconds > _REPEAT_BELOW or (len(sys.modules) == modules and not compiling):
            break
    return result, max(0.0, _cpu_clock() - began - compiling)


def _cpu_clock() -> float:
    """Of all threads, and of the programs that they have run."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


@lru_cache(maxsize=1)
def _unpickled(instance: bytes) -> Instance:
    return pickle.loads(instance)
