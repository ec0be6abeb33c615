"""Checks of the case against the firm's own books."""

from datetime import date

import numpy as np

from agrega._language import _, number
from agrega.case.case import Case
from agrega.case.timeline import PER_YEAR, Timeline
from agrega.importing.account import Account
from agrega.importing.drafting.draft import setting_cells
from agrega.importing.drafting.grouping import Grouping, distinct
from agrega.importing.drafting.overheads import MOST_CHARGES
from agrega.importing.firm import Firm
from agrega.importing.reading.accounts import gives_balances
from agrega.importing.reading.books import TrialBalance
from agrega.importing.reading.catalogue import Item, has_all_prices, parts_cost
from agrega.importing.reading.sales import Sales

SALES_GAP, PART_YEAR_GAP = 0.03, 0.25
WAGES_GAP, STOCK_GAP = 0.1, 0.15
COSTS_GAP = 0.05
"""Of sales."""
SMALL = 0.01
"""Of a year's sales: a gap in stock that moves no plan."""


def check_books(firm: Firm, books: TrialBalance, grouping: Grouping, case: Case) -> list[str]:
    """Returns the kinds of export that the checks vouch for, whatever their other columns hold."""
    account = firm.account
    is_whole = _check_whole(account, books, firm.timeline)
    if firm.sales and books.total("sales"):
        _check_sales(account, books, firm.sales)
        _check_costs(account, books, grouping, case)
    if firm.has_stock and books.accounts["stock"]:
        _check_stock(firm, books)
    if any(not x.is_from_books for x in firm.people) and books.total("wages"):
        _check_wages(account, books, case)
    sides = dict.fromkeys(x.side for x in firm.invoices)
    invoices_tie = [_check_invoices(firm, books, side) for side in sides]
    is_whole &= all(gives_balances(x) or "opening" in x or "date" in x for x in firm.exports.of("balance"))
    return [role for role, ties in (("balance", is_whole), ("invoices", all(invoices_tie))) if ties]


def _check_whole(account: Account, books: TrialBalance, timeline: Timeline) -> bool:
    is_balanced = abs(books.gap) <= 1
    if not is_balanced:
        message = _("The accounts that were read do not balance, by {amount}.", amount=number(books.gap))
        account.ask("check: debits and credits", message, money=books.gap, cells=setting_cells("equity"))
    if not books.accounts["cash"]:
        message = _("No account of the trial balance looks like cash or a bank.")
        answer = _("Give each its class under [accounts] in the mapping.")
        account.ask("balance: no cash", message, answer, cells=setting_cells("opening_cash"))
    if not books.has_results:
        message = _(
            "The books show no income and no costs, so the plan has no overheads. Is the year closed?"
        )
        account.ask("balance: no results", message, _("Export the trial balance from before the close."))
    if (timeline.first_day(1) - books.end).days > 31:
        message = _(
            "The books end on {day}, so cash and debts are those of that day.",
            day=date.fromordinal(books.end.toordinal() - 1),
        )
        account.ask("balance: old", message, money=books.total("cash"))
    return is_balanced and books.has_results


def _check_sales(account: Account, books: TrialBalance, sales: Sales) -> None:
    """Where the lines cover only some of the books' months, the season leaves only a rough check."""
    days = sales.lines.day[~np.isnan(sales.lines.amount)]
    if not len(days):
        return
    line = Timeline("month", books.start)
    first, last = (line.period_of(date.fromordinal(int(x))) for x in (days.min(), days.max()))
    covered = min(last, books.months) - max(first, 1) + 1
    if covered < 1:
        return
    invoiced = sales.revenue(books.start, books.end)
    options = [-books.total(*x) * covered / books.months for x in (["sales"], ["sales", "rebates"])]
    booked = min(options, key=lambda x: abs(x - invoiced))
    ties = abs(invoiced - booked) <= abs(booked) * (SALES_GAP if covered == books.months else PART_YEAR_GAP)
    account.check(
        "ledger_sales", _("The sales lines, against the sales in the books"), invoiced, booked, ties=ties
    )
    if not ties:
        message = _(
            "The sales lines of {first} to {last} come to {lines}, and the books have {booked}. Are lines "
            "missing, or there twice, or with VAT?",
            first=line.name(max(first, 1)), last=line.name(min(last, books.months)),
            lines=number(invoiced, 0),
            booked=number(booked, 0),
        )  # fmt: skip
        answer = _(
            "If the books cover other months, give them in the mapping: units = {example}.",
            example="{ months = … }",
        )
        account.ask("check: ledger_sales", message, answer, money=invoiced - booked)


def _check_costs(account: Account, books: TrialBalance, grouping: Grouping, case: Case) -> None:
    """Shares of sales are compared, so that a gap in the sales is not told twice."""
    sold = {x.name: sum(item.sold for item in x.weights) for x in distinct(grouping.products)}
    revenue = sum(sold.get(x.name, 0.0) * x.price[1] for x in case.products)
    if revenue <= 0:
        return
    ours = sum(units * case.direct_cost[name] for name, units in sold.items()) / revenue
    theirs = books.total("purchases", "stock_change") / -books.total("sales")
    # Within a year, books that count their stock only at its end show what was bought, and not what was used.
    is_rough = books.months < 12 and not books.accounts["stock_change"]
    ties = abs(ours - theirs) <= COSTS_GAP * (12 / books.months) ** (0.5 if is_rough else 0)
    label = _("The cost of last year's sales, against purchases in the books")
    account.check("item_costs", label, ours * revenue, theirs * revenue, ties=ties)
    if not ties:
        message = _(
            "The item costs are {ours}% of sales, and the books' {theirs}%. Are costs missing, or do they "
            "have labour and overheads in them?",
            ours=number(100 * ours, 0), theirs=number(100 * theirs, 0),
        )  # fmt: skip
        account.ask("check: item_costs", message, money=(ours - theirs) * revenue)


def _check_stock(firm: Firm, books: TrialBalance) -> None:
    """Books value a product at anything from its materials to its full cost."""
    held = [x for x in firm.exports.catalogue.items if x.usable_stock]
    least, most = (sum(x.usable_stock * choose(_costs(x)) for x in held) for choose in (min, max))
    booked = books.total("stock")
    nearest = min(max(booked, least), most)
    is_last_years = books.end.month != 1 and not any(x.amount for x in books.accounts["stock_change"])
    slack = max(booked * (0.5 if is_last_years else STOCK_GAP), SMALL * -books.yearly("sales"))
    ties = abs(nearest - booked) <= slack
    firm.account.check(
        "stock_value", _("Stock × cost, against the stock in the books"), most, booked, ties=ties
    )
    if not ties:
        message = _(
            "Stock × cost comes to {worth}, and the books have {booked}. Are the units, the costs and the "
            "date right?",
            worth=number(nearest, 0), booked=number(booked, 0),
        )  # fmt: skip
        firm.account.ask("check: stock_value", message, money=nearest - booked)


def _costs(item: Item) -> list[float]:
    rolled_up = parts_cost(item) if has_all_prices(item) or not item.buying_price else None
    return [cost for cost in (item.buying_price, rolled_up) if cost] or [0.0]


def _check_wages(account: Account, books: TrialBalance, case: Case) -> None:
    extra_pays = 1 + case.settings.extra_pay_share[1]
    listed = sum(x.wage[1] * x.count for x in case.staff) * extra_pays * PER_YEAR[case.timeline.length]
    booked = books.yearly("wages")
    # With no account of its own, the employer's social security is among the wages.
    most = 1 + WAGES_GAP if books.total("staff_charges") else MOST_CHARGES
    ties = (1 - WAGES_GAP) * listed <= booked <= most * listed
    account.check("wages", _("The listed wages, against those in the books"), listed, booked, ties=ties)
    if not ties:
        message = _(
            "The staff list pays {listed}, and the trial balance shows {booked} of staff costs.",
            listed=number(listed, 0), booked=number(booked, 0),
        )  # fmt: skip
        taken = _("The rest is an expense in other_flows.") if booked > listed else _("The list was taken.")
        account.ask("check: wages", f"{message} {taken}", money=booked - listed)


def _check_invoices(firm: Firm, books: TrialBalance, side: str) -> bool:
    listed = sum(x.amount for x in firm.invoices if x.side == side)
    booked, ties = min(books.owed(side), key=lambda x: abs(x - listed)), books.agrees(side, listed)
    whose = _("customers") if side == "receivable" else _("suppliers")
    firm.account.check(
        side, _("The open invoices of {whose}, against the books", whose=whose), listed, booked, ties=ties
    )
    if not ties:
        message = _(
            "The open invoices of {whose} come to {listed}, and the trial balance has {booked}. The "
            "invoices were taken.",
            whose=whose, listed=number(listed), booked=number(booked),
        )  # fmt: skip
        firm.account.ask(f"check: {side}", message, money=listed - booked)
    return ties
