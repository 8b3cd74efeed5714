"""What a run was measured on, without naming the machine or its user."""

import os
import platform
import re
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from rcpsp_models import InputError
from rcpsp_models.arguments import cores

_LIBRARIES = ("rcpsp-toolkit", "numpy", "numba", "ortools", "highspy", "pulp")


@cache
def hardware() -> str:
    processor = platform.machine()
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = found[1]
    parts = [processor, f"{cores()} cores"]
    with suppress(AttributeError, ValueError, OSError):
        parts.append(f"{os.sysconf('SC_PAGE_SIZE') * os.sysconf('SC_PHYS_PAGES') / 2**30:.0f} GB")
    return ", ".join([*parts, platform.system()])


@cache
def versions() -> str:
    found = [f"Python {platform.python_version()}"]
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found.append(f"{library} {metadata.version(library)}")
    return ", ".join(found)


def cache_folder() -> Path:
    """Where fetched sets and the studies' runs are kept. It may not exist yet."""
    if chosen := os.environ.get("RCPSP_CACHE"):
        return Path(chosen).expanduser()
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return (Path(base) if base else Path.home() / ".cache") / "rcpsp"


def made_cache_folder() -> Path:
    folder = cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {folder}: {error.strerror}; set RCPSP_CACHE") from None
    return folder
