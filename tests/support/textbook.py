"""A second opinion on instances too large to enumerate. It uses none of the toolkit's solving."""

from functools import cache

from ortools.sat.python import cp_model


@cache
def textbook_optimum(instance):
    """The least makespan."""
    model, horizon = cp_model.CpModel(), sum(instance.durations)
    start = {a.id: model.new_int_var(0, horizon, "") for a in instance.activities}
    finish = {a.id: start[a.id] + a.duration for a in instance.activities}
    makespan = model.new_int_var(0, horizon, "")
    for a in instance.activities:
        model.add(makespan >= finish[a.id])
        for before in a.predecessors:
            model.add(start[a.id] >= finish[before])
    for r in instance.resources:
        users = [a for a in instance.activities if a.duration and r.id in a.demands]
        runs = [model.new_fixed_size_interval_var(start[a.id], a.duration, "") for a in users]
        model.add_cumulative(runs, [a.demands[r.id] for a in users], r.capacity)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(
        "num_workers: 1 linearization_level: 0 catch_sigint_signal: false"
    )
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.value(makespan)
