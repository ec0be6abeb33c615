"""Decisions, pins and scenarios in the new case's periods and names."""

import re

from agrega._language import _
from agrega.analysis.rolling.draft import Draft
from agrega.analysis.rolling.finance import OFFER_COLUMNS
from agrega.case.build import build
from agrega.case.choices import Decisions, Key
from agrega.case.problems import CaseError
from agrega.case.steering import ScenarioChange
from agrega.case.tables import TABLES, Entry, item_of


def rest_of_plan(draft: Draft) -> Decisions:
    return {
        Key(decision, _new_item(draft, decision, item), t - draft.past): value
        for (decision, item, t), value in draft.books.decisions.items()
        if t > draft.past
    }


def _new_item(draft: Draft, decision: str, item: str | None) -> str | None:
    if decision == "dismiss" and item in draft.cohorts:
        return draft.cohorts[item]
    stem = {"dismiss": "hired", "factor": "due", "pay_early": "due", "deliver_late": ".+"}.get(decision)
    if stem and (dated := re.fullmatch(rf"(?s)({stem}):(-?\d+)", item or "")):
        return f"{dated[1]}:{int(dated[2]) - draft.past}"
    return item


def carry_steering(draft: Draft) -> None:
    case = draft.case
    for pin in case.pins:
        entry = draft.entry("pins", pin)
        draft.shift(entry, "period")
        if pin.item and not (pin.decision == "deliver_late" and pin.item in case.demand_for):
            entry["item"] = _new_item(draft, pin.decision, pin.item)
        if pin.period is not None and pin.period <= draft.past:
            draft.drop(entry)
    for change in case.scenarios:
        _carry_change(draft, change, draft.entry("scenarios", change))
    if case.pins or case.scenarios:
        _drop_what_has_no_subject(draft)
    left = [entry["scenario"] for entry in draft.rows("scenarios")]
    names = [change.scenario for change in case.scenarios]
    if thinned := [name for name in dict.fromkeys(names) if left.count(name) < names.count(name)]:
        draft.note(
            _(
                "Changes to what is now past were left out of these scenarios: {names}.",
                names=", ".join(thinned),
            )
        )


def _carry_change(draft: Draft, change: ScenarioChange, entry: Entry) -> None:
    draft.shift(entry, "from", "until")
    if (change.first or 1) <= draft.past:
        entry.pop("from", None)
    field = TABLES[change.table].fields.get(change.field or "")
    if field and field.unit.type == "period" and change.value is not None:
        entry["value"] -= draft.past
    if (change.until and change.until <= draft.past) or not _follow_row(draft, change, entry):
        draft.drop(entry)


def _follow_row(draft: Draft, change: ScenarioChange, entry: Entry) -> bool:
    """A row's number or key may have changed. False if the row is gone, or is no longer an offer."""
    table = change.table
    if change.item is None or table in ("settings", "by_period"):
        return True
    old_items = [item_of(table, at, row) for at, row in enumerate(draft.case.entries.get(table, []))]
    if change.item not in old_items:
        return True
    row = draft.old_rows[table][old_items.index(change.item)]
    for at, kept in enumerate(draft.rows(table)):
        if kept is row:
            entry["item"] = item_of(table, at, row)
            return not (table == "credit_lines" and change.field in OFFER_COLUMNS and "limit" in row)
    return False


def _drop_what_has_no_subject(draft: Draft) -> None:
    """Such as a pin on someone who has left: the case's own checks know which those are."""
    try:
        build(draft.entries())
    except CaseError as error:
        rows = {table: draft.rows(table) for table in ("pins", "scenarios")}
        for problem in error.problems:
            if problem.severity == "error" and problem.table in rows and problem._row is not None:
                draft.drop(rows[problem.table][problem._row])
