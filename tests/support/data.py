"""Where the tests find their inputs."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
FROZEN = ROOT / "tests" / "frozen"

with open(CASES / "expected.csv", encoding="utf-8") as _table:
    EXPECTED = {
        row["file"]: int(row["expected"])
        for row in csv.DictReader(_table)
        if row["expected"] != "error"
    }


def missing(reason):
    """Skip for want of something outside the repository; under RCPSP_NO_SKIPS, fail."""
    (pytest.fail if os.environ.get("RCPSP_NO_SKIPS") else pytest.skip)(reason)


def data(name=""):
    """A path in the public benchmark data, which is not part of the repository."""
    folder = Path(os.environ.get("RCPSP_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        missing(f"no benchmark data in {folder}; set RCPSP_DATA")
    return folder / name


def best_known():
    """Instance name -> (lower bound, upper bound)."""
    with open(data("best_known.csv"), encoding="utf-8") as table:
        return {
            row["instance"]: (int(row["lower_bound"]), int(row["upper_bound"]))
            for row in csv.DictReader(table)
        }
