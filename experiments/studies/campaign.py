"""What the campaign runner costs: speed-up with two jobs, time for each run, and memory."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from experiments.studies._commands import measure_command
from experiments.studies.harness import Study, Table
from rcpsp_models import Activity, Instance, Resource, write

_BUSY_RUNS, _FEW, _MANY = 40, 2_000, 20_000


def tables(study: Study) -> Iterator[Table]:
    """Whole `rcpsp bench` commands are timed, start-up included. --limit caps their runs."""
    if study.wants("speed-up"):
        runs = min(_BUSY_RUNS, study.limit or _BUSY_RUNS)
        seconds = {jobs: _bench("busy", runs, jobs)[0] for jobs in (1, 2)}
        rows = [[jobs, runs, taken, seconds[1] / taken] for jobs, taken in seconds.items()]
        yield Table("A CPU-bound campaign", ["jobs", "runs", "seconds", "speed-up"], rows)
    if study.wants("overhead"):
        rows = []
        for runs in (min(count, study.limit or count) for count in (_FEW, _MANY)):
            taken, megabytes = _bench("in_series", runs, jobs=1)
            rows.append([runs, taken, 1000 * taken / runs, megabytes])
        columns = ["runs", "seconds", "ms a run", "peak MB"]
        yield Table("A method that does nothing, 30 activities, one job", columns, rows)


def in_series(instance: Instance) -> dict[str, int]:
    starts, clock = {}, 0
    for i in instance.order:
        starts[instance.ids[i]] = clock
        clock += instance.durations[i]
    return starts


def busy(instance: Instance) -> dict[str, int]:
    """A fixed amount of work, not of time, so that jobs that share a core are seen to."""
    sum(i * i % 7 for i in range(12_000_000))
    return in_series(instance)


def _bench(function: str, runs: int, jobs: int) -> tuple[float, float]:
    activities = [Activity(str(i), 1 + i % 9, demands={"crew": 1 + i % 3}) for i in range(30)]
    with TemporaryDirectory() as folder:
        file = Path(folder, "project.json")
        write(Instance(activities, [Resource("crew", 4)]), file)
        options = "--method", f"{__name__}:{function}", "--seeds", runs, "--jobs", jobs
        return measure_command("bench", file, *options, "--store", Path(folder, "runs.sqlite"))
