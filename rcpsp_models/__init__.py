"""Resource-constrained project scheduling: read an instance, solve it, verify the answer."""

from rcpsp_models.formats import read, read_result, write, write_result
from rcpsp_models.problem.errors import InputError, InstanceError, MethodError, SolverError
from rcpsp_models.problem.instance import Instance
from rcpsp_models.problem.parts import Activity, Resource
from rcpsp_models.problem.result import Interrupted, Progress, Result, Status
from rcpsp_models.problem.verify import objective_value, verify
from rcpsp_models.solving import solve

__all__ = [
    "Activity",
    "InputError",
    "Instance",
    "InstanceError",
    "Interrupted",
    "MethodError",
    "Progress",
    "Resource",
    "Result",
    "SolverError",
    "Status",
    "objective_value",
    "read",
    "read_result",
    "solve",
    "verify",
    "write",
    "write_result",
]
