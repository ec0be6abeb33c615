"""What things cost to buy: the vendor lists, and the prices of purchase orders."""

import numpy as np

from agrega._language import _, number
from agrega.importing.account import some
from agrega.importing.reading.catalogue import Offer
from agrega.importing.reading.currencies import rates
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.figures import days, positive
from agrega.importing.reading.measures import Named, factors, items_in, units_in
from agrega.importing.reading.prices import net_amounts, prices_for_one
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Bools, Floats

FAR, NEAR = 3.0, 1.5
"""How many times a price may be its item's listed cost; and must be, for another reading to be taken."""


def read_vendors(exports: Exports) -> None:
    """A vendor with several prices in force for an item is taken at the latest, for the smallest order."""
    today = exports.day.toordinal()
    for rows in exports.of("vendors"):
        rows.lose(~rows.where("item", bool) & rows.where("supplier", bool), _("no item"), "no item")
        rows.leave_out(
            ~rows.where("item", bool) | ~rows.where("supplier", bool), _("no item, or no supplier")
        )
        since, until = rows.days("from"), rows.days("until")
        named = items_in(rows, exports)
        rows.leave_out(since > today, _("not in force"))
        _leave_expired(rows, named, (until > 0) & (until < today - 1))
        factor = factors(rows, named, units_in(rows, "price"), exports, prices_for_one(rows, "price"))
        price = net_amounts(rows, np.ones(len(factor)), factor, rows.numbers("amount")) / factor
        price = buying_prices(rows, named, price, factor, exports)
        lot, wait = np.nan_to_num(rows.numbers("min_order")) * factor, days(rows, "lead_time")
        others = []
        for row in sorted(rows, key=lambda row: (0 < until[row] < today, -since[row], lot[row])):
            item, vendor = named.of(row), rows.text("supplier", row)
            if vendor in item.offers:
                others.append(row)
            else:
                item.offers[vendor] = Offer(
                    positive(price[row]), positive(wait[row]) or 0.0, max(0.0, float(lot[row]))
                )
        rows.leave_out(others, _("a second price of the same supplier"))


def _leave_expired(rows: Rows, named: Named, has_expired: Bools) -> None:
    """An old price is better than none, though it is a question."""
    is_priced = np.isin(named.at, named.at[rows.kept & ~has_expired]) | ~np.isnan(named.figures("cost"))
    rows.leave_out(has_expired & is_priced, _("not in force"))
    if len(old := np.flatnonzero(rows.kept & has_expired)):
        names = dict.fromkeys(named.of(row).code for row in old.tolist())
        message = _("These have no price in force, so an expired one was taken: {names}.", names=some(names))
        rows.account.ask(
            [f"vendors: expired {name}" for name in names], message, share=len(old) / rows.kept.sum()
        )


def buying_prices(rows: Rows, named: Named, written: Floats, factor: Floats, exports: Exports) -> Floats:
    """Prices for a stock unit, in the firm's currency, checked against the items' listed costs.

    One in a currency with no known rate is dropped if the item has a cost, and otherwise stays as written.
    """
    cost = named.figures("cost")
    rate = rates(rows, "price", exports.currency, exports.recipe, written / cost)
    price = written * np.where(np.isnan(cost), np.nan_to_num(rate, nan=1.0), rate)
    far = rows.kept & (price > 0) & ~_is_within(price / cost, FAR) & ~np.isnan(cost)
    mended = price.copy()
    for option in (price / 1000, price / 100, price * factor):
        mended = np.where(far & _is_within(option / cost, NEAR), option, mended)
    # If the price was not for the row's unit, its quantity may not be in that unit either.
    has_quantity = np.nan_to_num(rows.numbers("min_order")) > 1 if rows.role == "vendors" else rows.kept
    doubtful = far & ((mended == price) | (has_quantity & (mended != price * factor)))
    if doubtful.any():
        _ask_of_price(rows, named, int(np.argmax(doubtful)), price, mended)
    elif far.any():
        message = _(
            "In “{table}”, some prices only agree with the items' costs as prices for another quantity, and "
            "were taken so: lines {lines}.",
            table=rows.name, lines=rows.lines(np.flatnonzero(far)),
        )  # fmt: skip
        rows.account.assume(message, 50)
    return mended


def _is_within(ratios: Floats, times: float) -> np.ndarray:
    return (ratios > 1 / times) & (ratios < times)


def _ask_of_price(rows: Rows, named: Named, row: int, price: Floats, mended: Floats) -> None:
    item = named.of(row)
    message = _(
        "In “{table}”, line {line}, 1 {unit} of {item} costs {price}, and the item list says {cost}. Are "
        "both for the same unit? {taken} was taken.",
        table=rows.name, line=rows.table.line(row), unit=item.unit_name or _("unit"), item=item.label,
        price=number(price[row]), cost=number(item.cost or 0), taken=number(mended[row]),
    )  # fmt: skip
    rows.ask("price against cost", message, _("Export the unit of each row too."))
