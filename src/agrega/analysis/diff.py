"""Two plans, matched by date: what differs in their inputs and in their decisions."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, isclose, isfinite
from typing import Any, NamedTuple

from agrega._language import _
from agrega.analysis.roll.extension import extended
from agrega.analysis.roll.roll import carried
from agrega.analysis.worth import Worth
from agrega.case.case import Case
from agrega.case.choices import Key
from agrega.case.problems import refusal
from agrega.case.schema.decisions import DECISIONS
from agrega.case.schema.fields import MONEY, PER_UNIT, UNITS, Field
from agrega.case.schema.settings import SPELLING
from agrega.case.schema.tables import TABLES, Table
from agrega.ledger.books import Books
from agrega.ledger.replay import replay

NOT_INPUTS = ("by_period", "history", "open_questions", "scenarios", "history_format", *SPELLING)
KEYS = {
    "opening_items": ("account", "due"),
    "other_flows": ("name", "kind"),
    "orders": ("material", "arrives"),
    "pins": ("decision", "item", "period"),
    "due_dates": ("kind", "due"),
    "recent_dismissals": ("section", "period"),
}
"""What tells rows apart in the tables that have no key."""


class Changed(NamedTuple):
    """An input or a decision that differs.

    Over several periods, a flow is their sum and a level their mean.
    """

    table: str
    field: str | None
    item: str | None
    periods: list[int]
    before: Any
    after: Any
    worth: float | None
    """Roughly, in money."""


@dataclass(frozen=True)
class Diff:
    """Both plans from the later one's start, over the periods that they share."""

    before: Books
    after: Books
    periods: int
    inputs: list[Changed]
    decisions: list[Changed]


def diff(before: Books, after: Books) -> Diff:
    """The earlier plan is rolled on first, so that what it foresaw is no change. Raises CaseError."""
    gone = _offset(before.case, after.case)
    periods = min(before.case.horizon - max(0, gone), after.case.horizon + min(0, gone))
    if periods < 1 or before.case.settings.period != after.case.settings.period:
        raise refusal(_("The two plans have no period in common."))
    before, after = _from(before, gone, after.case), _from(after, -gone, before.case)
    inputs = [
        x
        for table in TABLES.values()
        if table.name not in NOT_INPUTS
        for x in _inputs(table, before, after, periods)
    ]
    ranked = (
        sorted(each, key=_size, reverse=True) for each in (inputs, list(_decisions(before, after, periods)))
    )
    return Diff(before, after, periods, *ranked)


def _offset(before: Case, after: Case) -> int:
    """With no dates, plans of different lengths are taken to end together."""
    if before.settings.start and after.settings.start:
        return before.timeline.period_of(after.settings.start) - 1
    return before.horizon - after.horizon


def _from(books: Books, gone: int, other: Case) -> Books:
    if gone < 1:
        return books
    case = books.case
    is_extended = gone + other.horizon > case.horizon
    rolled = carried(replay(extended(case, gone), books.decisions) if is_extended else books, gone, case)
    return replay(rolled.case, rolled.rest)


def _size(change: Changed) -> tuple[float, float]:
    before, after = change.before, change.after
    are_figures = all(isinstance(x, int | float) and isfinite(x) for x in (before, after))
    return change.worth or 0.0, abs(after - before) / (
        max(abs(before), abs(after)) or 1
    ) if are_figures else 1.0


def _rows(table: Table, case: Case) -> dict[str | None, Any]:
    if table.name == "settings":
        return {None: case.settings}
    found: dict[str | None, Any] = {}
    for at, row in enumerate(x for x in getattr(case, table.name) if x.row is not None):
        cells = (
            (table.fields[name], getattr(row, table.fields[name].attribute))
            for name in table.key or KEYS.get(table.name, ())
        )
        name = ":".join(
            case.timeline.name(x) if field.unit.type == "period" else str(x)
            for field, x in cells
            if x is not None
        )
        found[name if name and name not in found else f"{name} #{at + 1}"] = row
    return found


def _inputs(table: Table, before: Books, after: Books, periods: int) -> Iterator[Changed]:
    old, new = _rows(table, before.case), _rows(table, after.case)
    for item in old | new:
        if item not in old or item not in new:
            amount = getattr(old.get(item) or new[item], "amount", None)
            was, now = ((amount or True) if item in rows else None for rows in (old, new))
            yield Changed(table.name, None, item, [], was, now, amount and abs(amount))
            continue
        fields: dict[str | None, Field | None] = {
            x: field for x, field in table.fields.items() if x not in NOT_INPUTS
        }
        for name, field in (fields | {None: None} if table.periods else fields).items():
            was, now = (getattr(rows[item], field.attribute if field else "values") for rows in (old, new))
            is_series = isinstance(was, tuple)
            if (
                is_series
                and field
                and field.inherits
                and _follows(table, name, item, before.case, after.case)
            ):
                continue
            pairs = {t: (was[t], now[t]) for t in range(1, periods + 1)} if is_series else {0: (was, now)}
            if pairs := {t: pair for t, pair in pairs.items() if not _same(*pair)}:
                yield _changed(table, field, item, pairs, after)


def _follows(table: Table, name: str | None, item: str | None, *cases: Case) -> bool:
    """A cell that follows a setting changes with it, and the setting's change says it all."""
    given = (name in case.entries[table.name][_rows(table, case)[item].row] for case in cases)
    varied = (
        (row["field"], row.get("item")) == (name, item)
        for case in cases
        for row in case.entries.get("by_period", [])
    )
    return not any(given) and not any(varied)


def _same(one: Any, other: Any) -> bool:
    are_figures = isinstance(one, float) and isinstance(other, float)
    return bool(isclose(one, other, rel_tol=1e-9, abs_tol=1e-6) if are_figures else one == other)


def _changed(
    table: Table, field: Field | None, item: str | None, pairs: dict[int, tuple[Any, Any]], books: Books
) -> Changed:
    name, periods, unit = (
        field.name if field else None,
        [t for t in pairs if t],
        field.unit if field else table.periods,
    )
    if not all(type(x) in (int, float) and abs(x) < inf for pair in pairs.values() for x in pair):
        return Changed(table.name, name, item, periods, *next(iter(pairs.values())), None)
    before, after = (sum(each) / (len(pairs) if field else 1) for each in zip(*pairs.values(), strict=True))
    goods, steps = (item or "").partition(":")[0], {t: abs(b - a) for t, (a, b) in pairs.items()}
    worth = None
    if unit and unit.label == MONEY.label:
        worth = sum(steps.values())
    elif unit == UNITS:
        price = (
            max((x.price[1] for x in books.case.markets_of.get(goods, ())), default=0.0)
            if field is None
            else 0.0
        )
        worth = sum(steps.values()) * (price or Worth(books.case).of_item(goods))
    elif unit == PER_UNIT:
        figure = (
            "stock"
            if name == "holding_cost"
            else "arrived"
            if table.name in ("materials", "suppliers")
            else "delivered"
        )
        worth = sum(step * books.figure(figure, goods)[t] for t, step in steps.items())
    elif name == "wage":
        worth = sum(
            step * books.figure("present" if table.name == "staff" else "staff", item)[t]
            for t, step in steps.items()
        )
    return Changed(table.name, name, item, periods, before, after, worth)


def _decisions(before: Books, after: Books, periods: int) -> Iterator[Changed]:
    lines: dict[Key, dict[int, list[float]]] = defaultdict(lambda: defaultdict(lambda: [0.0, 0.0]))
    for side, books in enumerate((before, after)):
        for key, value in books.decisions.items():
            if key.period <= periods and key.decision != "open_line":
                lines[key._replace(period=0, dated=None)][key.period][side] += value
    worth = Worth(after.case)
    for key, own in lines.items():
        if differing := sorted(t for t, (was, now) in own.items() if abs(now - was) > 0.005):
            count = len(differing) if DECISIONS[key.decision].is_balance else 1
            was, now = (sum(own[t][side] for t in differing) / count for side in (0, 1))
            size = sum(abs(own[t][1] - own[t][0]) for t in differing) / count * worth.of(key)
            yield Changed("decisions", key.decision, key.label, differing, was, now, size)
