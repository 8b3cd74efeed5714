"""Lower bounds, one to a module."""

from rcpsp_models.bounds.bound import Bound
from rcpsp_models.problem.instance import MAKESPAN, Instance


def quick_bounds(instance: Instance) -> dict[str, Bound]:
    """The bounds that cost about as much as reading the instance."""
    if instance.objective != MAKESPAN:
        return {}
    energy = max(
        (
            -(-sum(instance.durations[i] * instance.demands[i][k] for i in users) // capacity)
            for k, (users, capacity) in enumerate(
                zip(instance.users, instance.capacities, strict=True)
            )
            if users
        ),
        default=0,
    )
    return {"critical path": Bound(instance.critical_path), "energy": Bound(energy)}
