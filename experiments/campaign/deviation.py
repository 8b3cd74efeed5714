"""The figure that papers print."""

import math

from rcpsp_models.problem.instance import MAKESPAN, Instance


def deviation(value: float, base: float) -> float:
    """Percent by which `value` is above `base`; infinite if only the base is 0."""
    if base == 0:
        return 0.0 if value == 0 else math.inf
    return 100 * (value - base) / base


def path_bound(instance: Instance) -> int | None:
    """The critical path, where it bounds the objective."""
    return instance.critical_path if instance.objective == MAKESPAN else None
