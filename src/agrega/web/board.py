"""The plan as one board: a row for each figure, with what has been typed over it and what that breaks."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from agrega._language import _
from agrega.analysis.trace import Figure, decided, value_of
from agrega.case.case import Case
from agrega.case.choices import Decisions, Key, label_of, pinned
from agrega.case.problems import refusal
from agrega.case.schema.decisions import DECISIONS
from agrega.case.schema.fields import MONEY
from agrega.ledger.books import Books
from agrega.ledger.replay import replay
from agrega.ledger.violations import Violation
from agrega.report.document import formatted, money
from agrega.report.findings.review import findings
from agrega.report.plan.headline import headline, key_figures, not_ready, shows_cash, verdict
from agrega.report.plan.people import capacity_used
from agrega.web.requests import Malformed, option, typed_number
from agrega.web.results import Plan
from agrega.web.session import Session

FULL, MOST_BROKEN = 0.999, 30
_LIMITS = {
    "hire": "max_hires",
    "dismiss": "max_dismissals",
    "temps": "max_temps",
    "overtime": "max_overtime",
    "banked": "max_banked max_drawn",
}
_ROW_OF_RULE = {
    "stock": "min_stock max_stock closing_stock min_cover shelf_life",
    "load": "capacity",
    "machine_hours": "machine_hours",
    "cash": "min_cash closing_net_cash max_debt_to_ebitda",
    "staff": "min_staff max_staff people",
    "demand": "demand min_service late_orders max_delay",
    "make": "max_output min_batch batch_multiple",
    "buy": "max_purchase min_order order_multiple",
    "hire": "max_hires rehire_after",
    "overtime": "max_overtime max_hours overtime_while_drawing",
    "banked": "max_banked max_drawn",
    "temps": "max_temps",
    "drawn": "limit",
}


@dataclass
class Row:
    """A figure of the ledger, or a decision, which can be typed over."""

    group: str
    label: str
    name: str
    item: str | None
    format: str = "quantity"
    keys: dict[int, Key] = field(default_factory=dict)
    """Of a decision, in the periods that have it."""

    @property
    def id(self) -> str:
        return f"{'decision ' * bool(self.keys)}{self.name} {self.item or ''}"

    def figure(self, t: int) -> Figure | None:
        if self.keys:
            return decided(self.keys[t]) if t in self.keys else None
        return Figure(self.name, self.item, t)

    def values(self, books: Books) -> list[float | None]:
        if self.name == "load":
            return capacity_used(books, self.item)[1:]
        if self.name == "machine_hours":
            pairs = zip(
                books.figure(self.name, self.item), books.figure("machine_capacity", self.item), strict=True
            )
            return [used / most if most else None for used, most in pairs][1:]
        return [(figure := self.figure(t)) and value_of(books, figure) for t in books.case.periods]


def rows_of(books: Books) -> list[Row]:
    """Rarer decisions have a row only where the plan takes them."""
    case, groups = (
        books.case,
        (_("Demand"), _("Output"), _("Stock"), _("Load"), _("People"), _("Cash"), _("Purchases")),
    )
    demand, output, stock, load, people, cash, purchases = groups
    rows = [
        Row(demand, x.name, "demand", x.name) for x in case.products if any(books.figure("demand", x.name))
    ]
    rows += [Row(stock, x.name, "stock", x.name) for x in case.products]
    rows += [Row(load, x.name or _("Staff hours"), "load", x.name, "percent") for x in case.crews]
    rows += [
        Row(load, x.name, "machine_hours", x.name, "percent")
        for x in case.machines
        if min(books.figure("machine_capacity", x.name)[1:]) < float("inf")
    ]
    rows += [Row(people, x.name or _("Staff"), "staff", x.name) for x in case.crews]
    rows += [
        Row(cash, label, name, None, "money")
        for name, label in (("cash", _("Cash")), ("profit", _("Profit")), ("debt", _("Debt")))
        if name != "debt" or any(books.figure("debt"))
    ]
    places = {
        "make": output,
        "subcontract": output,
        "buy": purchases,
        "scrap": stock,
        "shifts": people,
        "lend": people,
    }
    for name, decision in DECISIONS.items():
        group = places.get(name) or {"hr": people, "treasury": cash}.get(decision.department, demand)
        rows += _decision_rows(books, name, group)
    rows += [Row(purchases, f"{_('Stock')}: {x.name}", "stock", x.name) for x in case.materials]
    return sorted(rows, key=lambda row: groups.index(row.group))


def _is_open(case: Case, decision: str, item: str | None) -> bool:
    """A row in which nothing but 0 is ever allowed would only be in the way."""
    limits = _LIMITS.get(decision, "").split()
    crews = [x for x in case.crews if x.name == item]
    holders = [*crews, case.settings] if decision in ("hire", "dismiss") else crews
    return not limits or all(any(any(getattr(x, limit)) for limit in limits) for x in holders)


def _decision_rows(books: Books, name: str, group: str) -> Iterator[Row]:
    decision, choices = DECISIONS[name], books.case.choices(name)
    if name == "open_line":  # Its limit says it.
        return
    taken = {key.subject for key, value in books.decisions.items() if key.decision == name and value}
    is_usual = decision.always_listed or name in ("credit_limit", "borrow")
    subjects = {
        x: periods
        for x, periods in choices.each.items()
        if periods
        and (is_usual or (name == "dismiss" and x.dated is None and len(books.case.staff) < 9))
        and _is_open(books.case, name, x.item)
    }
    subjects |= {x: choices.all.get(x, books.case.periods) for x in sorted(taken - subjects.keys(), key=str)}
    for subject, periods in subjects.items():
        item = label_of(name, subject)
        dated = {
            "hired": _("hired in {period}"),
            "due": _("due in {period}"),
            "asked": _("owed since {period}"),
        }
        when = (
            ""
            if subject.dated is None
            else dated[decision.dated or ""].format(period=books.case.timeline.name(subject.dated))
        )
        about = " ".join(filter(None, (subject.item, subject.option, when)))
        label = about if name in ("make", "buy") else f"{_(decision.label)}{': ' * bool(about)}{about}"
        yield Row(
            group,
            label,
            name,
            item,
            "money" if decision.unit is MONEY else "quantity",
            {t: Key.of(name, subject, t) for t in periods},
        )


def typed(session: Session) -> Decisions:
    """What has been typed over the plan that is shown. A new plan starts clean."""
    stored = session.shelf.desk.get("typed", {})
    is_current = session.plan and stored.get("plan") == session.plan.key
    return {Key(*key): value for key, value in stored["cells"]} if is_current else {}


def shown(session: Session) -> tuple[Plan, Books]:
    """The plan, and its books with what has been typed."""
    if not (plan := session.plan):
        raise refusal(_("Solve the case first."))
    over = typed(session)
    return plan, replay(plan.case, plan.books.decisions | over) if over else plan.books


def advice(plan: Plan) -> list[dict[str, Any]]:
    """The findings, and then the levers."""
    found = [x.to_dict() | {"kind": "finding"} for x in findings(plan.outcome)]
    return found + [lever | {"kind": "lever"} for lever in plan.levers()]


def board(session: Session, body: Any) -> dict[str, Any]:
    """First it takes what the body types or clears, if anything."""
    if session.plan and option(body, "do", ""):
        _type(session, session.plan, body)
    (plan, books), over = shown(session), typed(session)
    rows = rows_of(plan.books)
    pins = {place: pin for pin, place, _keys in pinned(session.draft.check().case or plan.case, ())}
    trouble = _trouble(books, rows)
    return {
        "periods": plan.case.period_names,
        "verdict": verdict(plan.outcome).text,
        "not_ready": not_ready(plan.case) if plan.case.open_questions else "",
        "figures": _figures(plan.books, books),
        "rows": [_row(row, books, trouble.get(row.id, {}), over, pins) for row in rows],
        "typed": len(over),
        "broken": [x._describe(plan.case.timeline) for x in _firsts(books.violations)[:MOST_BROKEN]],
        "advice": [
            {"kind": x["kind"], "message": x["message"], "can_try": bool(x["changes"])} for x in advice(plan)
        ],
        "pins": list(_pins(session)),
    }


def _firsts(violations: list[Violation]) -> list[Violation]:
    """A stock that runs out stays short in every later period, and once is enough to say so."""
    firsts: dict[tuple[str, str | None], Violation] = {}
    for broken in violations:
        firsts.setdefault((broken.rule, broken.item), broken)
    return list(firsts.values())


def _type(session: Session, plan: Plan, body: dict[str, Any]) -> None:
    over = {} if body["do"] == "clear" else typed(session)
    if body["do"] == "type":
        row = next((x for x in rows_of(plan.books) if x.id == option(body, "row", "")), None)
        if not (key := row and row.keys.get(option(body, "period", 0, 1, plan.case.horizon))):
            raise Malformed
        value = typed_number(option(body, "text", ""), session.draft.mark)
        over = {x: y for x, y in over.items() if x != key} | ({} if value is None else {key: value})
    session.shelf.put(typed={"plan": plan.key, "cells": list(over.items())})


def _row(
    row: Row, books: Books, trouble: dict[int, tuple[str, str]], over: Decisions, pins: dict[Key, Any]
) -> dict[str, Any]:
    return {
        "id": row.id,
        "group": row.group,
        "label": row.label,
        "format": row.format,
        "values": [None if x is None else round(x, 4) + 0.0 for x in row.values(books)],
        "decision": bool(row.keys),
        "trouble": trouble,
        "typed": [t for t, key in row.keys.items() if key in over],
        "pinned": [
            t for t, key in row.keys.items() if key in pins or key._replace(option=None, dated=None) in pins
        ],
    }


def _figures(planned: Books, books: Books) -> list[dict[str, str]]:
    currency, before, after = books.case.settings.currency, headline(planned), headline(books)
    changes = {
        _("Profit"): after.profit - before.profit,
        _("Total cost"): before.profit - after.profit,
        _("Lowest cash"): after.lowest_cash - before.lowest_cash,
    }
    return [
        {
            "label": x.label,
            "value": x.text(currency),
            "change": f"{'+' * (change > 0)}{money(change, currency)}"
            if abs(change := changes.get(x.label, 0.0)) > 0.005
            else "",
        }
        for x in key_figures(books)
    ]


def _trouble(books: Books, rows: list[Row]) -> dict[str, dict[int, tuple[str, str]]]:
    """By row and period: `bad` for a broken rule, and `warning` for a shortfall or a limit that is
    reached.
    """
    found = {row.id: {t: ("warning", text) for t, text in _tight(books, row)} for row in rows}
    places = {(row.name, row.item): row.id for row in rows}
    for broken in books.violations:
        if broken.period and (place := places.get((_row_of(broken), broken.item))):
            found[place][broken.period] = "bad", broken._describe(books.case.timeline)
    return found


def _row_of(broken: Violation) -> str:
    return next((name for name, rules in _ROW_OF_RULE.items() if broken.rule in rules.split()), broken.rule)


def _tight(books: Books, row: Row) -> Iterator[tuple[int, str]]:
    case = books.case
    if row.name == "demand":
        missed = map(
            sum, zip(books.figure("lost", row.item), books.figure("late_demand", row.item), strict=True)
        )
        yield from (
            (t, _("Late or lost: {units}.", units=formatted(x, "quantity")))
            for t, x in enumerate(missed)
            if x > 0.005
        )
    elif row.format == "percent":
        yield from ((t, _("It is full.")) for t, x in enumerate(row.values(books), 1) if (x or 0) >= FULL)
    elif row.name == "cash" and shows_cash(books):
        short = (
            t
            for t in case.periods
            if books.cash[t] < -0.005 and books.cash[t] <= case.settings.min_cash[t] + 0.005
        )
        yield from ((t, _("Cash is below zero.")) for t in short)


def _pins(session: Session) -> Iterator[dict[str, Any]]:
    case = session.draft.check().case
    for pin in case.pins if case else ():
        low, high = (formatted(x, "quantity") for x in pin.range)
        amount = (
            f"= {low}"
            if low == high
            else " ".join([f"≥ {low}"] * ("∞" not in low) + [f"≤ {high}"] * ("∞" not in high))
        )
        place = filter(
            None,
            (
                _(DECISIONS[pin.decision].label),
                pin.item,
                pin.period and session.draft.timeline.name(pin.period),
            ),
        )
        yield {"row": pin.row, "text": f"{', '.join(map(str, place))} {amount}"}
