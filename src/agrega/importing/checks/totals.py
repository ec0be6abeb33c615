"""Control totals: a figure of the exports, less what was left out, against the case as it is written."""

from collections.abc import Sequence

import numpy as np

from agrega._language import _, number
from agrega.case.case import Case
from agrega.case.schema.money import OpeningItem
from agrega.forecasting.history import Series
from agrega.importing.account import Account, some
from agrega.importing.drafting.books import still_open
from agrega.importing.drafting.draft import Draft
from agrega.importing.drafting.grouping import Grouping
from agrega.importing.firm import Firm

ROUNDING = 0.05


def tie_totals(firm: Firm, grouping: Grouping, draft: Draft, case: Case) -> None:
    """A total that does not tie is a question. Rows that the mapping adds are not counted."""
    account = firm.account
    if firm.orders:
        _tie_orders(firm, draft, case)
    if firm.purchases:
        inside = [
            x
            for x in firm.purchases
            if x.item in grouping.materials and draft.timeline.period_of(x.day) <= draft.periods
        ]
        source = sum(x.quantity for x in firm.purchases)
        written = sum(x.quantity for x in case.orders[: len(draft.tables["orders"])])
        account.tie(
            "purchases",
            _("Open purchases, in units"),
            source,
            source - sum(x.quantity for x in inside),
            written,
        )
    if firm.has_stock:
        _tie_stock(firm, grouping, case)
    if firm.people:
        written = sum(x.count for x in case.staff[: len(draft.tables["staff"])])
        left = firm.listed_people - sum(x.heads for x in firm.people)
        account.tie("head_count", _("People"), firm.listed_people, left, written)
    _tie_open_items(firm, case.opening_items[: len(draft.tables["opening_items"])])
    if firm.books:
        account.tie("cash", _("Cash"), firm.books.total("cash"), 0.0, case.settings.opening_cash or 0.0)
    _ask_of_differences(account, is_cash_given="opening_cash" in draft.given)


def _tie_orders(firm: Firm, draft: Draft, case: Case) -> None:
    demand = {Series(x.product, x.market or ""): np.array(x.values[1:]) for x in case.demand}
    covered = 0.0
    for series, booked in draft.booked.items():
        covered += np.minimum(demand.get(series, demand.get(Series(series.product), 0.0)), booked).sum()
    later = sum(x.quantity for x in firm.orders if draft.timeline.period_of(x.day) > draft.periods)
    firm.account.tie(
        "orders", _("Open orders, in units"), sum(x.quantity for x in firm.orders), later, covered
    )


def _tie_stock(firm: Firm, grouping: Grouping, case: Case) -> None:
    items = firm.exports.catalogue.items
    planned = [x for x in items if x in grouping.products or x in grouping.materials]
    if outside := [
        x for x in items if x.usable_stock and x not in grouping.products and x not in grouping.materials
    ]:
        message = _(
            "Stock of items that the plan does not sell or use: {names}.",
            names=some(grouping.labels[x] for x in outside),
        )
        firm.account.leave(message, 30)
    names = {group.name for groups in (grouping.products, grouping.materials) for group in groups.values()}
    source, written = sum(x.stock for x in items), sum(x.opening_stock for x in case.items if x.name in names)
    firm.account.tie(
        "stock", _("Stock, in units"), source, source - sum(x.usable_stock for x in planned), written
    )


def _tie_open_items(firm: Firm, written: Sequence[OpeningItem]) -> None:
    for side, label, accounts in (
        ("receivable", _("Owed by customers"), ("receivable", "factored")),
        ("payable", _("Owed to suppliers"), ("payable",)),
    ):
        if owed := still_open(firm.books, [x for x in firm.invoices if x.side == side], side):
            firm.account.tie(side, label, owed, 0.0, sum(x.amount for x in written if x.account in accounts))


def _ask_of_differences(account: Account, *, is_cash_given: bool) -> None:
    for total in account.totals:
        is_given = is_cash_given and total.name == "cash"
        if abs(total.difference) > ROUNDING + 1e-6 * abs(total.source) and not is_given:
            message = _(
                "{total}: the case has {case}, and the exports {source}.",
                total=total.label, case=number(total.case, 2),
                source=number(total.source - total.left_out, 2),
            )  # fmt: skip
            is_money = total.name in ("revenue", "receivable", "payable", "cash")
            account.ask(f"total: {total.name}", message, money=total.difference if is_money else None)
