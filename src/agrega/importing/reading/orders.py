"""Orders that are still open, from customers or to suppliers."""

from datetime import date
from typing import NamedTuple

import numpy as np

from agrega._language import _
from agrega.importing.reading.buying import buying_prices
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.currencies import rates
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.figures import positive
from agrega.importing.reading.measures import Named, factors, items_in, units_in
from agrega.importing.reading.prices import net_amounts, prices_for_one
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Floats, Ints

STALE_DAYS = 90


class Order(NamedTuple):
    """What is still to be delivered, in stock units."""

    item: Item
    day: date
    quantity: float
    price: float | None
    party: str
    """The market of a sale, or the supplier of a purchase."""


def read_orders(exports: Exports, role: str) -> list[Order]:
    """Of the role `orders` or `purchases`."""
    found = []
    for rows in exports.of(role):
        rows.leave_out(~rows.where("item", bool), _("no item"))
        leave_repeats(rows, are_distinct="document" in rows)
        counted = "quantity" if "quantity" in rows else "pending"
        units, named = units_in(rows, counted), items_in(rows, exports)
        factor = factors(rows, named, units, exports, prices_for_one(rows, "price"))
        price, days = _prices(rows, named, rows.numbers(counted), factor, exports), rows.days("date")
        if role == "purchases":
            _price_by_last_purchase(rows, named, days, price)
        left = _still_to_come(rows, days, exports.day.toordinal()) * factor
        for row in rows:
            day = date.fromordinal(days[row]) if days[row] else exports.day
            party = rows.text("market" if role == "orders" else "supplier", row)
            found.append(Order(named.of(row), day, float(left[row]), positive(price[row]), party))
    return found


def _prices(rows: Rows, named: Named, quantity: Floats, factor: Floats, exports: Exports) -> Floats:
    stated = rows.numbers("amount") if "quantity" in rows else quantity * np.nan
    with np.errstate(divide="ignore", invalid="ignore"):
        written = net_amounts(rows, quantity, factor, stated) / np.abs(quantity * factor)
    written = np.where(np.isfinite(written), written, np.nan)
    if rows.role == "purchases":
        return buying_prices(rows, named, written, factor, exports)
    return written * rates(rows, "price", exports.currency, exports.recipe, written / named.figures("price"))


def _still_to_come(rows: Rows, days: Ints, today: int) -> Floats:
    """The rows with nothing to come are left out."""
    if "pending" in rows:
        left = rows.numbers("pending")
    else:
        left = rows.numbers("quantity", needed=True) - np.nan_to_num(rows.numbers("delivered"))
    rows.leave_out(~(left > 0), _("delivered"), 0)
    if rows.role == "purchases" and "pending" not in rows and "delivered" not in rows:
        rows.leave_out((days > 0) & (days < today), _("taken as delivered"), 20)
    rows.leave_out((days > 0) & (days < today - STALE_DAYS), _("over three months overdue"), 35)
    if (undated := rows.kept & (days == 0)).any():
        message = _(
            "In “{table}”, what has no date is due in the first period: lines {lines}.",
            table=rows.name, lines=rows.lines(np.flatnonzero(undated)),
        )  # fmt: skip
        rows.account.assume(message, 45)
    return left


def _price_by_last_purchase(rows: Rows, named: Named, days: Ints, price: Floats) -> None:
    for row in sorted(rows, key=lambda row: -days[row]):
        if not named.of(row).buying_price and price[row] > 0:
            named.of(row).cost = float(price[row])
            rows.account.assume(_("An item with no cost is taken at the price of its last purchase."), 30)
