"""Exports in, a case out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from agrega._language import _
from agrega.case.build import build
from agrega.case.case import Case
from agrega.case.problems import CaseError, refusal
from agrega.case.timeline import PER_YEAR, Timeline
from agrega.files.parse.numbers import currency_of
from agrega.forecasting.forecast import MAX_AHEAD, Forecast
from agrega.importing.account import Account, Place, some
from agrega.importing.drafting.books import add_books
from agrega.importing.drafting.capacity import add_capacity
from agrega.importing.drafting.demand import add_demand, allow_shortfalls
from agrega.importing.drafting.draft import Draft
from agrega.importing.drafting.goods import add_goods, tie_stock
from agrega.importing.drafting.grouping import Grouping, group
from agrega.importing.horizon import period_start
from agrega.importing.mapping import Recipe
from agrega.importing.reading.balance import read_balance
from agrega.importing.reading.boms import read_boms, read_centres, read_routings
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.invoices import read_invoices
from agrega.importing.reading.items import read_items, read_stock, read_vendors
from agrega.importing.reading.orders import read_orders
from agrega.importing.reading.people import read_people
from agrega.importing.reading.sales import Sales, read_sales
from agrega.importing.roles import ROLES
from agrega.importing.tables import Table

NEEDED = ("settings", "products", "demand", "markets")
MOST_WARNINGS = 8


@dataclass(frozen=True)
class Imported:
    """The case, and the account of how it came about."""

    case: Case
    exports: Exports
    forecast: Forecast | None
    sales: Sales | None
    grouping: Grouping

    @property
    def account(self) -> Account:
        return self.exports.account

    @property
    def review(self) -> set[Place]:
        return {cell for note in self.account.notes for cell in note.cells}


def import_tables(
    tables: Sequence[Table], recipe: Recipe, account: Account, timeline: Timeline | str, periods: int | None
) -> Imported:
    """Given only a length of period, the plan starts after the last sale.

    Raises CaseError only if the mapping is wrong, or there is nothing to make a case of.
    """
    exports = Exports(
        tables, recipe, account, date.max if isinstance(timeline, str) else timeline.first_day(1)
    )
    read_items(exports)
    sales = read_sales(exports)
    if isinstance(timeline, str):
        last = date.fromordinal(int(sales.lines.day.max())) if sales else date.today()
        timeline = Timeline(timeline, Timeline(timeline, period_start(last, timeline)).first_day(2))
        exports.day = timeline.first_day(1)
    if periods and periods > MAX_AHEAD:
        raise refusal(_("A forecast reaches at most {limit} periods past the last sale.", limit=MAX_AHEAD))
    given = recipe.case.get("settings", {})
    draft = Draft(
        timeline,
        periods or PER_YEAR[timeline.length],
        account,
        dict(given) if isinstance(given, dict) else {},
    )
    has_stock = read_stock(exports)
    if not sales and not any(item.is_listed for item in exports.catalogue.items):
        raise nothing_sold(exports)
    centres, capacity = read_centres(exports)
    read_boms(exports)
    read_routings(exports, centres)
    read_vendors(exports)
    orders, purchases = read_orders(exports, "orders"), read_orders(exports, "purchases")
    grouping = group(exports, sales, orders, draft)
    add_goods(draft, grouping, purchases)
    forecast = add_demand(draft, grouping, sales, orders)
    if has_stock:
        tie_stock(draft, grouping, exports.catalogue.items)
    else:
        account.miss(
            _("No stock list: the plan starts with nothing in stock."),
            63,
            [("products", at, "opening_stock") for at in range(len(draft.tables["products"]))],
        )
    people, listed = read_people(exports)
    add_capacity(draft, grouping, people, capacity)
    if people:
        account.tie(
            "head_count",
            _("People"),
            listed,
            listed - sum(x.heads for x in people),
            sum(x["count"] for x in draft.tables["staff"]),
        )
    add_books(draft, read_balance(exports), read_invoices(exports))
    limits = (
        ("routing", "section"),
        ("machines", "hours"),
        ("products", "load"),
        ("materials", "lead_time"),
        ("suppliers", "lead_time"),
    )
    if (
        any(row.get(name) for table, name in limits for row in draft.tables[table])
        or "min_cash" in draft.given
    ):
        allow_shortfalls(draft)
    _add_currency(draft, exports)
    exports.report()
    case = _built(draft, recipe.case)
    for problem in case.warnings[:MOST_WARNINGS]:
        cells = [(problem.table, problem._row, problem._column)] if problem.table and problem._column else []
        account.ask(problem.message, 60, cells)
    return Imported(case, exports, forecast, sales, grouping)


def nothing_sold(exports: Exports) -> CaseError:
    """Says why no sales were found."""
    for rows in exports.of("sales"):
        reasons = "; ".join(rows.reasons) or _("the table is empty")
        return refusal(_("None of its rows can be used: {reasons}.", reasons=reasons), cell=rows.name)
    seen = "; ".join(f"{x.name}: {some(x.columns, 8)}" for x in exports.tables[:8]) or "–"
    return refusal(
        _(
            "No table of sales was found. It needs columns for the item, the date and the quantity. "
            "These were seen: {tables}",
            tables=seen,
        )
    )


def _add_currency(draft: Draft, exports: Exports) -> None:
    codes = {
        rows.text("currency", row) for rows in exports.of("sales") if "currency" in rows for row in rows
    } - {""}
    if len(codes) > 1:
        draft.account.ask(
            _(
                "The sales are in several currencies, and were added up as they are: {names}.",
                names=some(sorted(codes)),
            ),
            96,
        )
    money = (
        x
        for rows in exports.all
        for name, x in rows.columns.items()
        if ROLES[rows.reading.role].fields[name].type == "number"
    )
    signs = {currency_of(x) for column in money for x in column.sample[:3] if isinstance(x, str)} - {None}
    if len(found := codes or signs) == 1:
        draft.settings["currency"] = found.pop()


def _built(draft: Draft, added: dict[str, Any]) -> Case:
    """The case must open. What it cannot take is left out, and the note says why."""
    timeline = draft.timeline
    settings = {"period": timeline.length, "start": timeline.start} | draft.settings | draft.given
    tables: dict[str, Any] = {name: rows for name, rows in draft.tables.items() if rows}
    for name, rows in added.items():
        if name != "settings":
            tables[name] = [*tables.get(name, []), *(rows if isinstance(rows, list) else [rows])]
    while True:
        try:
            return build({"settings": settings} | tables)
        except CaseError as error:
            problem = next(x for x in error.problems if x.severity == "error")
            name, row, column = problem.table or "", problem._row, problem._column
            if (
                name == "settings"
                and column in draft.settings
                and column in settings
                and column not in draft.given
            ):
                del settings[str(column)]
            elif (
                name in tables
                and row is not None
                and column in tables[name][row]
                and row < len(draft.tables[name])
            ):
                tables[name][row] = {key: x for key, x in tables[name][row].items() if key != column}
            elif name in tables and name not in (*NEEDED, *added):
                del tables[name]
            else:
                raise
            draft.account.ask(_("Left out, because a case cannot take it. {problem}", problem=problem))
