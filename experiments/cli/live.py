"""Both bounds, live, on standard error when that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rcpsp_models import Progress


@contextmanager
def live_bounds(cost: str) -> Iterator[Callable[[Progress], None] | None]:
    """Gives `solve`'s `on_progress`. The line is wiped at the end."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.SpinnerColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=5,
    ) as display:
        task = display.add_task("starting", total=None)
        yield lambda step: display.update(task, description=_describe(step, cost))


def _describe(step: Progress, cost: str) -> str:
    if step.objective is None:
        return f"no schedule yet, lower bound {step.lower_bound}"
    gap = 100 * (step.objective - step.lower_bound) / max(step.objective, 1)
    bounds = f"{cost} {step.objective}, lower bound {step.lower_bound}"
    return f"{bounds}, gap {gap:.1f} % ({step.source})"
