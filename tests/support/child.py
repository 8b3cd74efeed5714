"""Running Python in a process of its own."""

import os
import subprocess
import sys

from tests.support.data import ROOT

HANG = 600  # seconds; a cold compilation on a busy machine comes well within it


def start(*arguments, folder=ROOT, **variables):
    """Packages in `folder` come first. A variable given as None is removed."""
    merged = os.environ | {"PYTHONPATH": folder} | variables
    environment = {name: str(value) for name, value in merged.items() if value is not None}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, *arguments], cwd=folder, env=environment, **pipes)


def output(child):
    """What the child printed; it must end well, and say nothing on standard error."""
    with child:
        try:
            printed, complaints = child.communicate(timeout=HANG)
        finally:
            child.kill()
    assert (child.returncode, complaints) == (0, ""), printed + complaints
    return printed.strip()
