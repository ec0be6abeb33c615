"""Invoices that are still to be collected or paid."""

import re
from collections import defaultdict
from datetime import date
from typing import NamedTuple

import numpy as np

from agrega._language import _
from agrega.case.schema.names import plain
from agrega.importing.reading.books import TrialBalance
from agrega.importing.reading.currencies import rates
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.words import meaning
from agrega.importing.tables import Floats

_SIDES = {
    "payable": (
        r"payab|suppl|vendor|\bbill|purchas|proveed|\bpag(o|ar)|compra|acreed|^in_|^ap\b|^p$|"
        r"recibida|liefer|kreditor|fourniss"
    ),
    "receivable": r"receiv|custom|client|cobr|sale|venta|deudor|^out_|^ar\b|^c$|emitida|kunde|debitor",
}
ABSURD = 1_000
"""An invoice of so many times all the others together is a slip."""


class Invoice(NamedTuple):
    """`side` is receivable or payable. A credit note, or a part payment, is negative."""

    side: str
    due: date
    amount: float


def read_invoices(exports: Exports, books: TrialBalance | None) -> list[Invoice]:
    """Whose each is comes from its row, its table, or last of all the sign of its party's balance."""
    found = []
    for rows in exports.of("invoices"):
        amounts, days = _open_amounts(rows, exports), rows.days("due")
        rows.leave_out((days == 0) & ~_names_something(rows), _("a total"), 0)
        sizes = np.abs(np.nan_to_num(amounts)) * rows.kept
        is_absurd = (rows.kept.sum() > 2) & (sizes > ABSURD * (sizes.sum() - sizes))
        rows.lose(is_absurd, _("an amount out of all proportion"), "absurd amount")
        sides = _sides(rows, amounts, books)
        for side in _SIDES:
            own = [row for row in sides if sides[row] == side]
            signed = amounts[own] * np.sign(amounts[own].sum())
            is_credit = np.array([meaning(rows.text("side", row)) == "return" for row in own], dtype=bool)
            for row, amount in zip(own, np.where(is_credit, -np.abs(signed), signed).tolist(), strict=True):
                found.append(Invoice(side, date.fromordinal(days[row]) if days[row] else exports.day, amount))
    return found


def _names_something(rows: Rows) -> np.ndarray:
    return np.asarray(
        np.any([rows.where(x, bool) for x in ("party", "customer", "supplier", "document", "side")], axis=0)
    )


def _open_amounts(rows: Rows, exports: Exports) -> Floats:
    rows.leave_out(~rows.where("amount", bool), _("paid"), 0)
    amounts = rows.numbers("amount", needed=True)
    if not rows.is_plain("amount") and not rows.says("amount", "balance|saldo"):
        amounts = amounts - np.sign(amounts) * np.abs(np.nan_to_num(rows.numbers("paid")))
    rows.leave_out(np.abs(amounts) < 0.005, _("paid"), 0)
    leave_repeats(rows, are_distinct="document" in rows)
    return amounts * np.nan_to_num(rates(rows, "amount", exports.currency, exports.recipe), nan=1.0)


def _sides(rows: Rows, amounts: Floats, books: TrialBalance | None) -> dict[int, str]:
    told = rows.reading.units.get("side")
    by_sign = _by_sign(rows, amounts)
    if told == "sign":
        return by_sign
    stated = {row: _side(rows.text("side", row)) or told or _whole_side(rows, row) for row in rows}
    options = [by_sign, dict.fromkeys(by_sign, "receivable"), dict.fromkeys(by_sign, "payable")]
    options = [{row: side or option[row] for row, side in stated.items()} for option in options]
    if all(stated.values()):
        return options[0]
    for sides in options if books else ():
        sums = {
            side: abs(sum(amounts[row] for row in sides if sides[row] == side))
            for side in set(sides.values())
        }
        if books and all(books.agrees(side, total) for side, total in sums.items()):
            return sides
    doubt = _(
        "Are the invoices of “{table}” to collect or to pay? Positive ones were taken as to collect.",
        table=rows.name,
    )
    rows.guess("side", "sign", doubt)
    return options[0]


def _by_sign(rows: Rows, amounts: Floats) -> dict[int, str]:
    """A customer's part payment is negative, and is still a customer's."""
    parties = {row: rows.text("party", row) or row for row in rows}
    balances: dict[str | int, float] = defaultdict(float)
    for row, party in parties.items():
        balances[party] += amounts[row]
    return {row: "receivable" if balances[party] > 0 else "payable" for row, party in parties.items()}


def _whole_side(rows: Rows, row: int) -> str | None:
    sides = [
        side for side, name in (("receivable", "customer"), ("payable", "supplier")) if rows.text(name, row)
    ]
    return sides[0] if len(sides) == 1 else _side(rows.name.replace("_", " "))


def _side(text: str) -> str | None:
    found = [side for side, pattern in _SIDES.items() if re.search(pattern, plain(text))]
    return found[0] if len(found) == 1 else None
