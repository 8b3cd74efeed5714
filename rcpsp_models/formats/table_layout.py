"""Which rows and columns of a project table mean what."""

import re
from dataclasses import dataclass

from rcpsp_models.formats.cells import Names, heading, is_blank, number
from rcpsp_models.formats.faults import LineError, check_version, quoted, unsupported
from rcpsp_models.formats.grid import Row, Table

VERSION = 1


def _words(text: str) -> list[str]:
    return text.split()


_NAMES = _words("name activity_name task_name job_name activity task job")
COLUMNS = {
    "id": _words(
        "activity_id task_id job_id activity task job activities tasks jobs jobnr activity_no "
        "task_no job_no activity_number task_number job_number code name activity_name task_name "
        "job_name no nr number # vorgang aktivität tâche activité actividad tarea"
    ),
    "duration": _words(
        "durations dur duration_days duration_hours duration_weeks duration_in_days "
        "activity_duration task_duration processing_time length time days weeks hours periods "
        "dauer durée duración durata"
    ),
    "predecessors": _words(
        "predecessor pred preds predecessor_ids immediate_predecessors immediate_predecessor "
        "depends_on depends dependencies dependency preceded_by prerequisites after follows "
        "vorgänger prédécesseurs predecesoras predecesores"
    ),
    "successors": _words(
        "successor succ succs successor_ids immediate_successors followed_by precedes "
        "nachfolger successeurs sucesoras sucesores"
    ),
}
_LABELS = {
    heading(word): label
    for label, words in {
        "capacity": "capacity capacities cap available availability resource_capacity "
        "resource_availability limit max supply kapazität capacité capacidad",
        "ready": "ready ready_date ready_time release release_date",
        "due": "due due_date due_time",
        "weight": "weight weights penalty tardiness_cost",
        "total": "total totals sum grand_total",
    }.items()
    for word in words.split()
}
_REMARK = re.compile(r"notes?|comments?|remarks?|description|wbs|phase|cost|start|finish|end|index")
_CONSTRAINTS = {
    r"modes?": "multi-mode files",
    r"(time|min|max)?lags?": "time lags (RCPSP/max)",
    r"deadline|(release|ready|due)(date|time)?": "dates for single activities",
    r"calendar": "calendars",
}


@dataclass(frozen=True)
class Layout:
    activities: list[Row]
    labelled: dict[str, Row]  # the capacity, ready, due and weight rows
    resources: dict[str, int]  # the column of each


def layout(table: Table) -> Layout:
    activities, labelled = _sort_rows(table)
    width = max(len(row.cells) for row in [table.header, *table.rows])
    resources: dict[str, int] = {}
    for column in range(width):
        if column in table.columns.values():
            continue
        if _is_resource(table, column, activities, labelled.get("capacity")):
            name = table.header.cell(column)
            if name in resources:
                raise LineError(f"two columns are called {quoted(name)}", table.header.line)
            resources[name] = column
    return Layout(activities, labelled, resources)


def _sort_rows(table: Table) -> tuple[list[Row], dict[str, Row]]:
    names = {heading(word) for word in _NAMES}
    label_columns = [table.columns["id"], 0]
    label_columns += [i for i, cell in enumerate(table.header.cells) if heading(cell) in names]
    activities: list[Row] = []
    labelled: dict[str, Row] = {}
    for row in table.above + table.rows:
        labels = (_LABELS.get(heading(row.cell(column))) for column in label_columns)
        label = next(filter(None, labels), None)
        filled = [cell for cell in row.cells if cell]
        duration = table.cell(row, "duration")
        if version := re.fullmatch(r"(?i)version (\d+)", table.cell(row, "id")):
            if len(filled) == 1 and row.line > table.header.line:
                check_version(version[1], VERSION, row.line)
                continue
        if label == "total" and (is_blank(duration) or _is_sum(table, row, activities)):
            continue
        if label and is_blank(duration):
            if label in labelled:
                raise LineError(f"a second {label} row", row.line)
            labelled[label] = row
        elif row.line > table.header.line and not _is_comment(row, duration):
            if label and number(duration) == 0 and sum(bool(number(c)) for c in row.cells[2:]):
                raise LineError(
                    f"this could be an activity or the {label} row; "
                    "rename the activity, or leave the row's duration empty",
                    row.line,
                )
            activities.append(row)
    return activities, labelled


def _is_comment(row: Row, duration: str) -> bool:
    return row.cells[0].startswith(("# ", "//")) and number(duration) is None


def _is_sum(table: Table, row: Row, others: list[Row]) -> bool:
    total = sum(number(table.cell(other, "duration")) or 0 for other in others)
    if len(others) < 2 or not is_blank(table.cell(row, "predecessors")):
        return False
    return number(table.cell(row, "duration")) == total


def _is_resource(table: Table, column: int, activities: list[Row], capacities: Row | None) -> bool:
    """A column with a capacity is a resource. One without must be plainly no constraint."""
    title = table.header.cell(column)
    capacity = capacities.cell(column) if capacities else ""
    if title and number(capacity) is not None:
        return True
    used = [row for row in activities if not is_blank(row.cell(column))]
    if not title:
        stray = [row for row in used if number(row.cell(column)) is not None]
        if column >= len(table.header.cells):
            stray = used
        if stray and column > min(table.columns.values()):  # before them stand row numbers
            raise LineError(
                f"{quoted(stray[0].cell(column))} stands in a column with no header; if the row "
                "lists several predecessors, put the list in quotes or separate it by spaces",
                stray[0].line,
            )
        return False
    if not used or _REMARK.fullmatch(heading(title)) or heading(title) in _OTHER_NAMES:
        return False
    values = [row.cell(column) for row in used]
    for pattern, feature in _CONSTRAINTS.items():
        if re.fullmatch(pattern, heading(title)):
            if set(values) <= ({"1"} if "mode" in feature else {"0"}):
                return False
            raise unsupported(f"column {quoted(title)}: {feature}", table.header.line)
    if _lists_activities(table, values, activities):
        raise LineError(
            f"column {quoted(title)} lists activities; call it 'predecessors' or 'successors', "
            "or 'notes' to have it ignored" + _OR_CAPACITY * (number(values[0]) is not None),
            table.header.line,
        )
    if 2 * sum(number(value) is not None for value in values) < len(values):
        return False
    if capacities is None:
        raise LineError(
            f"column {quoted(title)} holds numbers, but the table has no capacity row; "
            "add a row with the id 'capacity', no duration, and each resource's capacity",
            table.header.line,
        )
    found = f"its capacity is {quoted(capacity)}" if capacity else "it has no capacity"
    raise LineError(
        f"column {quoted(title)} holds numbers, but {found}; "
        "give it a number, or call the column 'notes' to have it ignored",
        capacities.line,
    )


_OTHER_NAMES = {heading(word) for word in COLUMNS["id"]}
_OR_CAPACITY = "; if it is a resource, give it a number in a 'capacity' row"


def _lists_activities(table: Table, values: list[str], activities: list[Row]) -> bool:
    """Precedences under a header that we do not know must not pass for notes."""
    names = Names(table.cell(row, "id") for row in activities)
    firsts = (re.split(r"[;,\n]", value)[0].strip() for value in values)
    found = sum(bool(names.find(f) or all(map(names.find, f.split() or [f]))) for f in firsts)
    if "predecessors" in table.columns and all(number(value) is not None for value in values):
        return False
    return 2 * found > len(values)
