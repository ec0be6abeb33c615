"""Runs every check on an import, and says how much money each kind of export carries."""

import numpy as np

from agrega.case.case import Case
from agrega.importing.checks.books import check_books
from agrega.importing.checks.columns import review_columns
from agrega.importing.checks.goods import check_bills, check_hours, check_prices, check_units
from agrega.importing.checks.history import check_gaps
from agrega.importing.checks.tables import review_tables
from agrega.importing.checks.totals import tie_totals
from agrega.importing.drafting.draft import Draft
from agrega.importing.drafting.grouping import Grouping
from agrega.importing.firm import Firm
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.sales import Sales

_OF_MONEY = ("unit of vat", "unit of discount", "currency", "quantity × price", "amount is", "price is")
"""How the topics of sales begin that cannot change the units."""


def review(firm: Firm, grouping: Grouping, draft: Draft, case: Case) -> None:
    """What fails becomes a question in the account."""
    exports, prices = firm.exports, _prices(firm.sales)
    firm.account.stakes = _stakes(firm, prices)
    tie_totals(firm, grouping, draft, case)
    if firm.sales:
        check_gaps(firm.account, firm.sales)
        check_prices(firm.account, firm.sales, prices)
    prices = {item: item.price for item in exports.catalogue.items if item.price and item.sold} | prices
    check_bills(firm, prices)
    check_units(firm, prices)
    check_hours(firm, grouping, case)
    vouched = check_books(firm, firm.books, grouping, case) if firm.books else []
    for rows in exports.all:
        rows.report()
    review_columns(exports, vouched)
    review_tables(exports)


def review_history(exports: Exports, sales: Sales) -> None:
    """The checks that bear on a forecast, which is of units alone."""
    account = exports.account
    check_gaps(account, sales)
    check_prices(account, sales, {})
    for rows in exports.of("sales"):
        rows.report()
    review_columns(exports, for_units=True)
    review_tables(exports, ["sales"])
    for note in account.questions:
        if note.topics[0].removeprefix("sales: ").startswith(_OF_MONEY):
            account.settle(note.topics[0])


def _prices(sales: Sales | None) -> dict[Item, float]:
    """What each item really sold for in the last year."""
    if not sales:
        return {}
    lines = sales.lines
    counted = sales.last_year & ~np.isnan(lines.amount)
    money, units = (
        np.bincount(lines.item[counted], x[counted], len(sales.items)) for x in (lines.amount, lines.quantity)
    )
    return {
        item: float(money[at] / units[at])
        for at, item in enumerate(sales.items)
        if min(money[at], units[at]) > 0
    }


def _stakes(firm: Firm, prices: dict[Item, float]) -> dict[str, float]:
    items = firm.exports.catalogue.items
    sales = sum(x.sold * (prices.get(x) or x.price or 0.0) for x in items)
    materials = sum(x.needed * (x.buying_price or 0.0) for x in items if not x.parts)
    wages = sum(x.heads * (x.wage or 0.0) for x in firm.people)
    return {
        "sales": sales,
        "orders": sum(x.quantity * (x.price or prices.get(x.item, 0.0)) for x in firm.orders),
        "purchases": sum(x.quantity * (x.price or x.item.buying_price or 0.0) for x in firm.purchases),
        "stock": sum(x.usable_stock * (x.buying_price or 0.0) for x in items),
        "invoices": sum(abs(x.amount) for x in firm.invoices),
        **dict.fromkeys(("items", "bom", "vendors"), materials),
        **dict.fromkeys(("staff", "routing", "centres"), wages or sales),
    }
