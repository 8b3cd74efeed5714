"""What a generated instance should look like."""

from dataclasses import dataclass

from heuristics.parameters import BaseParameters, parameter
from rcpsp_models.problem.errors import InputError
from rcpsp_models.problem.instance import MAKESPAN, OBJECTIVES, TARDINESS
from rcpsp_models.problem.limits import MAX_ACTIVITIES, MAX_RESOURCES, MAX_VALUE


@dataclass(frozen=True)
class Design(BaseParameters):
    objective: str = parameter(MAKESPAN, "what to minimise", choices=OBJECTIVES)
    activities: int = parameter(30, "how many; there are no dummies", low=1, high=MAX_ACTIVITIES)
    resources: int = parameter(4, "how many", low=0, high=MAX_RESOURCES)
    order_strength: float = parameter(0.35, "share of pairs that are ordered", low=0, high=1)
    resource_factor: float = parameter(0.5, "share of demands that are not 0", low=0, high=1)
    resource_strength: float | None = parameter(
        None, "none: 0.3 for the makespan, and single units for tardiness", low=0, high=1
    )
    min_duration: int = parameter(1, "durations are uniform from here", low=1, high=MAX_VALUE)
    max_duration: int = parameter(10, "up to here", low=1, high=MAX_VALUE)
    max_demand: int = parameter(10, "demands are uniform from 1 to this", low=1, high=MAX_VALUE)

    def __post_init__(self) -> None:
        if self.objective == "tardiness":
            vars(self)["objective"] = TARDINESS
        try:
            super().__post_init__()
        except ValueError as error:
            raise InputError(str(error)) from None
        if self.min_duration > self.max_duration:
            raise InputError(
                f"the least duration, {self.min_duration}, is above the most, {self.max_duration}"
            )
        if self.objective == MAKESPAN and self.resource_strength is None:
            vars(self)["resource_strength"] = 0.3
