"""What is in stock before the plan starts."""

import re

import numpy as np

from agrega._language import _
from agrega.case.schema.names import plain
from agrega.importing.account import some
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.figures import positive
from agrega.importing.reading.measures import factors, items_in, units_in
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows

_NOT_USABLE = (
    r"virtual|partner|customer|clientes|vendors|scrap|desech|chatarra|quarant|cuarentena|damaged|rejected"
)
"""Places whose stock is not the firm's, or cannot be used."""


def read_stock(exports: Exports) -> bool:
    """From the stock lists, or else from the item lists. False if neither has any."""
    lists = exports.of("stock") or [rows for rows in exports.of("items") if "stock" in rows]
    for rows in lists:
        if rows.role == "stock":
            _read_list(rows, exports)
            continue
        quantity = np.nan_to_num(rows.numbers("stock"))
        for row in rows:
            item = exports.catalogue.get(rows.text("item", row) or rows.text("name", row))
            item.stock += float(quantity[row])
            item.has_bare_figures |= "unit" not in rows
    if negative := [item for item in exports.catalogue.items if item.stock < 0]:
        message = _(
            "Stock is negative, and was taken as none, for: {names}.", names=some(x.code for x in negative)
        )
        exports.account.ask("stock: negative", message, money=sum(x.stock * (x.cost or 0) for x in negative))
    return bool(lists)


def _read_list(rows: Rows, exports: Exports) -> None:
    units = units_in(rows, "quantity")
    rows.leave_out(~rows.where("quantity", bool), _("no quantity"), 0)
    quantity, expiry = rows.numbers("quantity", needed=True), rows.days("until")
    rows.leave_out((expiry > 0) & (expiry < exports.day.toordinal()), _("expired"), 45)
    rows.leave_out(rows.where("place", lambda x: re.search(_NOT_USABLE, plain(x))), _("not usable stock"), 45)
    _keep_last_count(rows, exports)
    leave_repeats(rows, are_distinct=True)
    named = items_in(rows, exports)
    rows.leave_out((named.at < 0) & (quantity == 0), _("no item"), 0)
    rows.leave_out(named.at < 0, _("no item"), 45)
    factor, cost, value = factors(rows, named, units, exports), rows.numbers("cost"), rows.numbers("value")
    for row in rows:
        item, held = named.of(row), float(quantity[row] * factor[row])
        item.stock += held
        item.cost = item.cost or positive(value[row] / (held or np.nan)) or positive(cost[row] / factor[row])


def _keep_last_count(rows: Rows, exports: Exports) -> None:
    """A list that counts everything on each of several days holds the stock several times over."""
    days = rows.days("date")
    past = rows.kept & (days <= exports.day.toordinal())
    if "period" in rows.header("date").lower():  # A month's figure is that of its end.
        past &= days < exports.day.toordinal()
    dates, counts = np.unique(days[past], return_counts=True)
    if len(np.unique(days[rows.kept])) < 2 or not len(dates):
        return
    items = rows.columns["item"].codes
    if counts.min() > 0.6 * len(np.unique(items[rows.kept])):
        rows.leave_out(days != dates[-1], _("a count of another day"))
        return
    places = rows.table.digests(rows.headers[x] for x in ("item", "place", "lot") if x in rows)[rows.kept]
    if len(np.unique(places)) < len(places):
        message = _(
            "“{table}” has the same item on several dates. Do the rows add up? They were added.",
            table=rows.name,
        )
        rows.ask(
            "several dates", message, _("If each is a count, choose one date with where in the mapping.")
        )
