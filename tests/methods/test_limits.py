"""Seeds, schedule budgets and time limits, for every method."""

from itertools import pairwise

import pytest

import rcpsp_models as rm
from tests.methods.table import assert_no_work_goes_on, assert_sound, each, suited
from tests.support.projects import crowded


@each("heuristic")
def test_the_same_seed_and_budget_give_the_same_schedule(method, objective):
    instance = suited(crowded, method, objective, 0, 30)
    first, _, again = (
        rm.solve(instance, method, schedules=1500, seed=seed, workers=1) for seed in (5, 6, 5)
    )
    assert (first.starts, first.schedules) == (again.starts, again.schedules)


@each("heuristic")
@pytest.mark.parametrize("workers", [1, 2])
def test_the_schedule_budget_is_kept(method, objective, workers):
    instance = suited(crowded, method, objective, 1, 30)
    for schedules in (1, 2, 3, 4, 10, 101, 1000) if workers == 1 else (4001,):
        result = rm.solve(instance, method, schedules=schedules, workers=workers)
        assert_sound(instance, result)
        assert 1 <= result.schedules <= schedules
        assert result.history[-1].schedules <= result.schedules


@each()
@pytest.mark.parametrize("seconds", [0, 0.25])
def test_a_run_cut_short_has_a_schedule_and_is_not_optimal(method, objective, seconds):
    size = 30 if method == "feasible-subsets" else 60  # it refuses the larger one
    instance, seen = suited(crowded, method, objective, 2, size), []
    result = rm.solve(instance, method, time_limit=seconds, workers=1, on_progress=seen.append)
    assert_no_work_goes_on()
    assert_sound(instance, result)
    assert result.status == "feasible"
    assert list(result.history) == seen[: len(result.history)]
    assert result.history[-1][2:4] == (result.objective, result.lower_bound)
    for earlier, later in pairwise(result.history):
        assert earlier.lower_bound <= later.lower_bound
        assert earlier.objective is None or later.objective <= earlier.objective


@each("exact")
def test_with_no_time_and_no_warm_start_nothing_is_claimed(method, objective):
    instance = suited(crowded, method, objective, 2, 20)
    result = rm.solve(instance, method, time_limit=0, warm_start=None, workers=1)
    assert (result.status, result.objective, result.starts) == ("unknown", None, {})
    assert result.lower_bound > 0
