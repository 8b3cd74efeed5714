"""The dearer bounds inside a run. They also yield workloads that the exact searches can use."""

from rcpsp_models.bounds.clique import clique_bound, clique_workloads
from rcpsp_models.bounds.workload import Workload, resource_workloads
from rcpsp_models.run import Run

_RESOURCES = 6  # the busiest ones; the rest would crowd out the cliques


class Workloads:
    """The workloads found so far, the most telling first. `report`: raise the run's bound too."""

    def __init__(self, run: Run, report: bool = True) -> None:
        self.run, self.report = run, report
        self.resources = sorted(resource_workloads(run.instance).values(), key=self._length)[::-1]
        self.cliques: list[Workload] = []
        self.duals: list[Workload] = []

    @property
    def all(self) -> list[Workload]:
        return [*self.duals, *self.resources[:_RESOURCES], *self.cliques]

    @property
    def redundant(self) -> list[Workload]:
        """Those worth a cumulative constraint: they say more than any resource does."""
        busiest = max(map(self._length, self.resources), default=0.0)
        return [dual for dual in self.duals if self._length(dual) > 1.01 * busiest]

    def add_cliques(self) -> None:
        self.cliques = clique_workloads(self.run.instance)
        if self.report:
            bound = clique_bound(self.run.instance)
            self.run.raise_bound(bound.value, "clique", bound.witness)

    def add_duals(self, seconds: float) -> None:
        from rcpsp_models.bounds.subset_lp import dual_workload, subset_lp_bound

        run, until = self.run, self.run.elapsed + seconds
        # Far below the known bound, the weights would neither raise it nor prune a node.
        useful = int(0.85 * max(run.lower_bound, run.instance.critical_path))
        workload = dual_workload(run.instance, lambda: run.over or run.elapsed > until, useful)
        if workload is not None:
            self.duals = [workload]
            if self.report:
                bound = subset_lp_bound(run.instance, workload)
                run.raise_bound(bound.value, "subset LP", bound.witness)

    def _length(self, workload: Workload) -> float:
        durations = self.run.instance.durations
        return sum(w * durations[i] for i, w in workload.weights.items()) / workload.limit
