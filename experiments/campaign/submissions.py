"""The results to be judged: a table of values, a folder of schedules, or a store."""

import os
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from experiments.campaign import reference_layouts
from experiments.campaign.catalogue import Catalogue
from experiments.campaign.labels import labels
from experiments.campaign.store import is_store, open_store
from rcpsp_models import InputError, objective_value, verify
from rcpsp_models.formats import files, grid, json_text, sources, text, workbook
from rcpsp_models.formats.cells import heading, is_blank, number, whole_number
from rcpsp_models.formats.faults import LineError, in_file, quoted
from rcpsp_models.formats.schedules import parse_schedule

_COLUMNS = {
    "instance": [*reference_layouts.INSTANCE, "id"],
    "value": [
        *("objective", "makespan", "cmax", "objective value", "obj", "cost", "result", "best"),
        *("best makespan", "upper bound", "ub", "ub value", "solution", "fitness", "duration"),
    ],
    "method": ["algorithm", "heuristic", "solver"],
    "configuration": [],
    "seed": ["run", "trial", "repetition", "replication"],
    "fingerprint": [],
    "critical_path": [],
}


class Submission(NamedTuple):
    instance: str
    value: float | None  # None if the run found no schedule
    method: str = ""
    seed: str = ""
    fingerprint: str = ""
    critical_path: int | None = None
    fault: str = ""  # why a schedule does not count


def read_submissions(path: files.AnyPath, catalogue: Catalogue) -> list[Submission]:
    if is_store(path):
        with open_store(path) as store:
            return from_runs(store.rows)
    with in_file(path):
        file, member = files.split(path)
        is_folder = os.path.isdir(file) or (not member and files.is_archive(file))
        content = b"" if is_folder else text.unpack(files.load(path))
        decoded = "" if is_folder or workbook.is_workbook(content) else text.decode(content)
    if is_folder or json_text.START.match(decoded):
        return [_from_schedule(source, catalogue) for source in sources.find(path)]
    if reference_layouts.PSPLIB_HEADER.search(decoded):
        return [Submission(r.instance, r.upper_bound) for r in reference_layouts.read_layout(path)]
    with in_file(path):
        if found := list(_from_table(_table(decoded or content))):
            return found
        raise InputError("the table has no results")


def from_runs(rows: Callable[[], Iterable[sqlite3.Row]]) -> list[Submission]:
    names = labels(row["settings"] for row in rows())
    return [
        Submission(
            *(row["instance"], row["objective"], names[row["settings"]], str(row["seed"])),
            *(row["fingerprint"], row["critical_path"]),
        )
        for row in rows()
    ]


def _from_schedule(source: sources.Source, catalogue: Catalogue) -> Submission:
    """The file or its folder is named for the instance, as in j301_1.csv or j301_1_seed2.json."""
    name, guesses = source.name, [source.name]
    guesses += [name[: cut.start()] for cut in re.finditer(r"[-_. ]", name)][::-1]
    guesses.append(PurePath(source.location).parent.name)
    content = source.content()
    with in_file(source.location):
        if named := re.search(rb'"instance"\s*:\s*"([^"\\]+)"', content[:1000]):
            guesses.insert(0, named[1].decode(errors="replace"))
        instance = next(filter(None, map(catalogue.find, guesses)), None)
        if instance is None:
            raise InputError(f"no instance is called {guesses[0]!r}; give them with --instances")
        schedule = parse_schedule(content, instance)
    method = schedule.result.method if schedule.result else ""
    if schedule.result and schedule.result.objective is None:
        return Submission(instance.name, None, method)
    if violations := verify(instance, schedule.starts):
        return Submission(instance.name, None, method, fault=f"{source.location}: {violations[0]}")
    value = objective_value(instance, schedule.starts)
    return Submission(instance.name, value, method, fingerprint=instance.fingerprint)


def _table(content: bytes | str) -> grid.Table:
    """Under a header that names the instance, or else two bare columns."""
    try:
        return grid.parse_table(content, _COLUMNS, required=["instance"])
    except grid.NoHeaderError:
        if isinstance(content, str):
            pairs = re.findall(r"(?m)^[ \t]*([^\s,;]+)[ \t]*[\s,;][ \t]*([\d.\"]+)[ \t]*$", content)
            if len(pairs) == len(re.findall(r"(?m)^.*\S", content)):
                rows = [grid.Row(i, [c.strip('"') for c in p]) for i, p in enumerate(pairs, 1)]
                return grid.Table(grid.Row(0, ["", ""]), {"instance": 0, "value": 1}, rows, [])
        raise


def _from_table(table: grid.Table) -> Iterator[Submission]:
    columns = _value_columns(table)
    for row in reference_layouts.data_rows(table):
        name = table.cell(row, "instance")
        if not name and all(is_blank(row.cell(column)) for column in columns):
            continue
        if not name:
            raise LineError("the row has no instance", row.line)
        method = table.cell(row, "configuration") or table.cell(row, "method")
        has_path = not is_blank(table.cell(row, "critical_path"))
        path = table.whole_number(row, "critical_path") if has_path else None
        for column in columns:
            seed = table.header.cell(column) if len(columns) > 1 else table.cell(row, "seed")
            value = _value(row.cell(column), name, row.line)
            yield Submission(name, value, method, seed, table.cell(row, "fingerprint"), path)


def _value_columns(table: grid.Table) -> list[int]:
    """One column for each run, or the column of values, or the only column left."""
    titles = {i: heading(cell) for i, cell in enumerate(table.header.cells) if cell}
    if runs := [i for i, title in titles.items() if re.fullmatch(r"(run|seed|trial)\d+", title)]:
        return runs
    if "value" in table.columns:
        return [table.columns["value"]]
    if len(others := [i for i in titles if i not in table.columns.values()]) == 1:
        return others
    raise LineError("the header has no column 'value' or 'makespan'", table.header.line)


def _value(cell: str, name: str, line: int) -> float | None:
    """It may be a mean, so it need not be whole; but 1,234 could be two things."""
    if is_blank(cell) or cell.lower() in ("inf", "failed", "timeout"):
        return None
    value = number(cell)
    if value is None or re.fullmatch(r"\d{1,3},\d{3}", cell):
        return whole_number(cell, f"the value of {quoted(name)}", line)
    return int(value) if value == int(value) else float(value)
