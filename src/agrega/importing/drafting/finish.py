"""From the draft to a case that opens."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from agrega._language import _
from agrega.case.build import build
from agrega.case.case import Case
from agrega.case.problems import CaseError
from agrega.case.schema.tables import TABLES
from agrega.importing.account import Account, question_rows
from agrega.importing.drafting.draft import Draft

NEEDED = ("products", "demand", "markets")
MOST_WARNINGS, MOST_FAULTS = 8, 20


def built(draft: Draft, added: Mapping[str, Any]) -> Case:
    """`added` are the mapping's own rows. What a case cannot take is left out, and a question says why."""
    for tries in count():
        try:
            case = build(_tables(draft, added))
        except CaseError as error:
            problem = next(x for x in error.problems if x.severity == "error")
            if not _drop(
                draft, problem.table or "", problem._row, problem._column, whole=tries > MOST_FAULTS
            ):
                raise
            message = _("Left out, because a case cannot take it. {problem}", problem=problem)
            draft.account.ask(f"case: {problem.table} {problem._column or ''}".strip(), message)
        else:
            break
    for problem in case.warnings[:MOST_WARNINGS]:
        cells = [(problem.table, problem._row, problem._column)] if problem.table and problem._column else []
        draft.account.ask(
            f"warning: {problem.table} {problem._column or ''}".strip(),
            problem.message,
            cells=cells,
            share=0.1,
        )
    return case


def _tables(draft: Draft, added: Mapping[str, Any]) -> dict[str, Any]:
    timeline = draft.timeline
    tables: dict[str, Any] = {name: rows for name, rows in draft.tables.items() if rows}
    for name, rows in added.items():
        tables[name] = [*tables.get(name, []), *(rows if isinstance(rows, list) else [rows])]
    tables.pop("settings", None)
    return {
        "settings": {"period": timeline.length, "start": timeline.start} | draft.settings | draft.given
    } | tables


def _drop(draft: Draft, table: str, row: int | None, column: str | int | None, *, whole: bool) -> bool:
    """The least that mends a fault: its cell, its row, or its table. False if it is not the draft's."""
    if table == "settings":
        return column not in draft.given and draft.settings.pop(str(column), None) is not None
    rows = draft.tables.get(table, [])
    if not rows or (row is not None and row >= len(rows)):
        return False
    if row is not None and column in rows[row] and not TABLES[table].fields[str(column)].required:
        del rows[row][str(column)]
    elif table in NEEDED:
        return False
    elif row is None or whole:
        rows.clear()
    else:
        del rows[row]
    return True


def with_questions(case: Case, account: Account) -> Case:
    """The case with its open questions in it, so that a plan of it says that it is not ready."""
    if account.is_ready:
        return case
    return build(case.entries | {"open_questions": question_rows(account.questions)})
