"""Runs on Dask distributed. Each Dask thread drives a worker process of its own, as at home."""

import threading
import time
from typing import Any

from experiments.campaign.task import Outcome, Task
from experiments.campaign.worker import Worker
from rcpsp_models import InputError, SolverError

_local = threading.local()


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: install the toolkit with its extra 'cluster'"
            ) from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        self._address = address
        self._slots, self._counted = 1, -float("inf")

    def slots(self) -> int:
        """Counted again every second, because workers come and go."""
        if time.monotonic() > self._counted + 1:
            self._slots = max(1, sum(self._ask(self._client.nthreads).values()))
            self._counted = time.monotonic()
        return self._slots

    def submit(self, task: Task) -> Any:
        return self._ask(self._client.submit, run_on_this_thread, task, self._client.id, pure=False)

    def outcome(self, future: Any) -> Outcome:
        try:
            return future.result()
        except Exception as error:
            return Outcome(None, f"lost on the cluster: {type(error).__name__}: {error}")

    def close(self) -> None:
        self._client.close()

    def _ask(self, request: Any, *arguments: Any, **options: Any) -> Any:
        try:
            return request(*arguments, **options)
        except Exception as error:
            raise SolverError(f"the scheduler at {self._address} is gone: {error}") from None


def run_on_this_thread(task: Task, client: str) -> Outcome:
    if not hasattr(_local, "worker"):
        _local.worker, _local.client = Worker(), client
    if _local.client != client:  # the process may hold an earlier version of the user's code
        _local.worker.retire()
        _local.client = client
    return _local.worker.run(task)
