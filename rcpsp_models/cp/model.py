"""The CP-SAT model: an interval for each activity, a cumulative constraint for each resource."""

from collections.abc import Sequence

from ortools.sat.python import cp_model

from rcpsp_models.problem.instance import MAKESPAN, Instance
from rcpsp_models.problem.windows import Windows


class IntervalModel:
    def __init__(self, instance: Instance, windows: Windows) -> None:
        self.instance, self.windows = instance, windows
        self.model = cp_model.CpModel()
        self.start = [
            self.model.new_int_var(first, last, f"start[{name}]")
            for name, first, last in zip(
                instance.ids, windows.earliest, windows.latest, strict=True
            )
        ]
        self.interval = [
            self.model.new_fixed_size_interval_var(start, duration, f"runs[{name}]")
            for name, start, duration in zip(
                instance.ids, self.start, instance.durations, strict=True
            )
        ]
        # (variable, due date, activities): the variable is how long after the date they finish.
        self._overruns: list[tuple[cp_model.IntVar, int, Sequence[int]]] = []
        self._precedences()
        self._capacities()
        self.cost = self._makespan() if instance.objective == MAKESPAN else self._tardiness()
        self.model.minimize(self.cost)

    def hint(self, starts: Sequence[int]) -> None:
        """A value for every variable: CP-SAT takes a hint as a solution only if it is complete."""
        self.model.clear_hints()
        for variable, start in zip(self.start, starts, strict=True):
            self.model.add_hint(variable, start)
        for variable, due, activities in self._overruns:
            last = max(starts[i] + self.instance.durations[i] for i in activities)
            self.model.add_hint(variable, max(0, last - due))

    def _precedences(self) -> None:
        """S_j >= S_i + d_i for each arc (i, j)."""
        for j, before in enumerate(self.instance.predecessors):
            for i in before:
                self.model.add(self.start[j] >= self.start[i] + self.instance.durations[i])

    def _capacities(self) -> None:
        """cumulative([S_i, S_i + d_i), r_ik, R_k) for each resource k.

        `users` leaves out activities of duration 0, which may lie inside another.
        """
        for k, users in enumerate(self.instance.users):
            demands = [self.instance.demands[i][k] for i in users]
            if sum(demands) > self.instance.capacities[k]:
                intervals = [self.interval[i] for i in users]
                self.model.add_cumulative(intervals, demands, self.instance.capacities[k])

    def _makespan(self) -> cp_model.LinearExprT:
        """C >= S_i + d_i for each activity i without successors."""
        last = [i for i, after in enumerate(self.instance.successors) if not after]
        return self._overrun("makespan", 0, last)

    def _tardiness(self) -> cp_model.LinearExprT:
        """The sum of w_k T_k, with T_k >= 0 and T_k >= S_i + d_i - due_k for each user i of k."""
        instance = self.instance
        return sum(
            weight * self._overrun(f"tardiness[{resource.id}]", due, users)
            for resource, due, weight, users in zip(
                instance.resources, instance.dues, instance.weights, instance.users, strict=True
            )
            if weight and users
        )

    def _overrun(self, name: str, due: int, activities: Sequence[int]) -> cp_model.IntVar:
        durations = self.instance.durations
        latest = max(self.windows.latest[i] + durations[i] for i in activities)
        variable = self.model.new_int_var(0, max(0, latest - due), name)
        for i in activities:
            self.model.add(variable >= self.start[i] + durations[i] - due)
        self._overruns.append((variable, due, activities))
        return variable
