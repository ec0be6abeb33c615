"""Invoices that are still to be collected or paid."""

import re
from datetime import date
from typing import NamedTuple

import numpy as np

from agrega._language import _
from agrega.case.schema.names import plain
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows

_SIDES = {
    "payable": r"payab|suppl|vendor|\bbill|purchas|proveed|\bpag(o|ar)|compra|acreed|^in_|^ap\b|^p$|recibida",
    "receivable": r"receiv|custom|client|cobr|sale|venta|deudor|^out_|^ar\b|^c$|emitida",
}


class Invoice(NamedTuple):
    """`side` is receivable or payable. A credit note is negative."""

    side: str
    due: date
    amount: float


def read_invoices(exports: Exports) -> list[Invoice]:
    """Whose each is comes from its row, the table's name, its columns, or last of all its sign."""
    found = []
    for rows in exports.of("invoices"):
        days, amounts = rows.days("due", needed=True), rows.numbers("amount", needed=True)
        is_paid = rows.where("status", lambda x: re.fullmatch(r"paid|(pagad|cobrad)[oa]", plain(x)))
        rows.leave_out(is_paid | (amounts == 0), _("paid"), 0)
        sides = {row: _side(rows.text("side", row)) or _whole_side(rows, row) for row in rows}
        if not all(sides.values()):
            exports.account.ask(
                _(
                    "Are the invoices of “{table}” to collect or to pay? Positive ones were taken as to "
                    "collect.",
                    table=rows.name,
                )
            )
        sides = {
            row: side or ("receivable" if amounts[row] > 0 else "payable") for row, side in sides.items()
        }
        for side in _SIDES:
            own = [row for row in sides if sides[row] == side]
            sign = np.sign(amounts[own].sum())
            found += [Invoice(side, date.fromordinal(days[row]), float(sign * amounts[row])) for row in own]
    return found


def _whole_side(rows: Rows, row: int) -> str | None:
    parties = [
        side for side, name in (("receivable", "customer"), ("payable", "supplier")) if rows.text(name, row)
    ]
    return rows.reading.units.get("side") or (
        parties[0] if len(parties) == 1 else _side(rows.name.replace("_", " "))
    )


def _side(text: str) -> str | None:
    found = [side for side, pattern in _SIDES.items() if re.search(pattern, plain(text))]
    return found[0] if len(found) == 1 else None
