"""Exports in, a case out: recognise the tables, read the firm, draft the case, and check it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from agrega._language import _
from agrega.case.case import Case
from agrega.case.problems import refusal
from agrega.case.timeline import PER_YEAR, Timeline
from agrega.files.parse.numbers import currency_of
from agrega.forecasting.forecast import MAX_AHEAD, Forecast
from agrega.importing.account import Account, Place
from agrega.importing.checks.review import review
from agrega.importing.drafting.books import add_books
from agrega.importing.drafting.capacity import add_capacity
from agrega.importing.drafting.demand import add_demand, allow_shortfalls
from agrega.importing.drafting.draft import Draft
from agrega.importing.drafting.finish import built, with_questions
from agrega.importing.drafting.goods import add_goods
from agrega.importing.drafting.grouping import Grouping, group
from agrega.importing.drafting.overheads import add_overheads
from agrega.importing.firm import read_firm
from agrega.importing.mapping import Recipe
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.sales import Sales
from agrega.importing.tables import Table

_LIMITS = (
    ("routing", "section"),
    ("machines", "hours"),
    ("products", "load"),
    ("materials", "lead_time"),
    ("suppliers", "lead_time"),
)
"""The cells with which a case may be unable to meet its demand."""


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

    @property
    def mapping(self) -> str:
        return self.exports.recipe.to_toml(self.account.questions)


def import_tables(
    tables: Sequence[Table], recipe: Recipe, account: Account, timeline: Timeline | str, periods: int | None
) -> Imported:
    """Given only a length of period, the plan starts after the last sale.

    Raises CaseError only if the mapping is wrong, or there is nothing to make a case of.
    """
    if periods and periods > MAX_AHEAD:
        raise refusal(_("A forecast reaches at most {limit} periods past the last sale.", limit=MAX_AHEAD))
    exports = Exports(
        tables, recipe, account, date.max if isinstance(timeline, str) else timeline.first_day(1)
    )
    firm = read_firm(exports, timeline)

    draft = Draft(firm.timeline, periods or PER_YEAR[firm.timeline.length], account, recipe.settings)
    grouping = group(exports, firm.sales, firm.orders, draft)
    add_goods(draft, grouping, firm.purchases)
    if not firm.has_stock:
        cells = [("products", at, "opening_stock") for at in range(len(draft.tables["products"]))]
        account.miss(_("No stock list: the plan starts with nothing in stock."), 63, cells)
    forecast = add_demand(draft, grouping, firm.sales, firm.orders)
    add_capacity(draft, grouping, firm.people, firm.centres.hours)
    add_books(draft, firm.books, firm.invoices)
    add_overheads(draft, firm.books, firm.sales)
    if "min_cash" in draft.given or any(
        row.get(name) for table, name in _LIMITS for row in draft.tables[table]
    ):
        allow_shortfalls(draft)
    _add_currency(draft, exports)

    case = built(draft, recipe.case)
    review(firm, grouping, draft, case)
    return Imported(with_questions(case, account), exports, forecast, firm.sales, grouping)


def _add_currency(draft: Draft, exports: Exports) -> None:
    """As its sign, unless a column gives its code."""
    if exports.currency:
        has_code = any("currency" in rows for rows in exports.all)
        draft.settings["currency"] = (
            exports.currency if has_code else currency_of(exports.currency) or exports.currency
        )
