"""Orders that are still open, from customers or to suppliers."""

from datetime import date
from typing import NamedTuple

import numpy as np

from agrega._language import _
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.items import positive
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Floats, Ints

STALE_DAYS = 90


class Order(NamedTuple):
    """What is still to be delivered."""

    item: Item
    day: date
    quantity: float
    price: float | None
    market: str


def _price_by_last_purchase(rows: Rows, days: Ints, price: Floats, exports: Exports) -> None:
    for row in sorted(rows, key=lambda row: -days[row]):
        if (
            (item := exports.catalogue.find(rows.text("item", row)))
            and not item.buying_price
            and price[row] > 0
        ):
            item.cost = float(price[row])
            exports.account.assume(_("An item with no cost is taken at the price of its last purchase."), 30)


def read_orders(exports: Exports, role: str) -> list[Order]:
    """Of the role `orders` or `purchases`."""
    found, today = [], exports.day.toordinal()
    for rows in exports.of(role):
        rows.leave_out(~rows.where("item", bool), _("no item"))
        days, price = rows.days("date", needed=True), rows.numbers("price")
        if role == "purchases":
            _price_by_last_purchase(rows, days, price, exports)
        if "pending" in rows:
            left = rows.numbers("pending")
        else:
            left = rows.numbers("quantity", needed=True) - np.nan_to_num(rows.numbers("delivered"))
        rows.leave_out(~(left > 0), _("delivered"), 0)
        if role == "purchases" and "pending" not in rows and "delivered" not in rows:
            rows.leave_out(days < today, _("taken as delivered"), 20)
        rows.leave_out(days < today - STALE_DAYS, _("over three months overdue"), 35)
        for row in rows:
            item, day = exports.catalogue.get(rows.text("item", row)), date.fromordinal(days[row])
            found.append(Order(item, day, float(left[row]), positive(price[row]), rows.text("market", row)))
    return found
