"""The one way to get a HiGHS solver."""

import atexit
import threading
import time
from typing import Any

import highspy

_solving: set[threading.Thread] = set()


class _Highs(highspy.Highs):
    def run(self) -> Any:
        # HiGHS keeps a pool of workers for each calling thread, sized by the first solve there,
        # and returns unsolved if a later one asks for another size. We neither inherit the
        # caller's pool nor leave ours behind.
        self.resetGlobalScheduler(True)
        _solving.add(threading.current_thread())
        try:
            return super().run()
        finally:
            self.resetGlobalScheduler(True)
            _solving.discard(threading.current_thread())


@atexit.register
def _let_solvers_end() -> None:
    """A run leaves a slow solver behind, and Python aborts if it shuts down around one."""
    while any(thread.is_alive() for thread in _solving.copy()):
        time.sleep(0.01)


def new_highs() -> Any:
    """A silent, single-threaded `highspy.Highs` whose `run()` works in any thread."""
    highs = _Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs
