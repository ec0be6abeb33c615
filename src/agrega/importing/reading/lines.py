"""One table of sales lines, in stock units and net money, with returns negative."""

import re
from dataclasses import dataclass

import numpy as np

from agrega._language import _, number
from agrega.files.parse.numbers import currency_of
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.currencies import rates
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.measures import Named, factors, items_in, units_in
from agrega.importing.reading.prices import net_amounts, prices_for_one
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows
from agrega.importing.reading.statuses import meaning_is
from agrega.importing.recognition.doubles import RETURNS
from agrega.importing.recognition.words import is_named, key
from agrega.importing.shapes import FIGURE
from agrega.importing.tables import Bools, Floats, Ints

SMALL_SHARE = 0.02
MOST_RETURNS = 0.3
"""Of the units sold. More suggests a stock ledger, with movements that are not sales."""
_CREDIT_NOTE = re.compile(r"(?i)(rinv|cn|crn|cm|abono|ab|rect|nc)[-/ _.\d]")
_MONEY_NAMES = "value valor importe revenue amount eur usd money facturacion turnover umsatz"


@dataclass
class Lines:
    """An array for each column. `item` and `market` are positions in their lists."""

    item: Ints
    market: Ints
    day: Ints
    quantity: Floats
    amount: Floats
    """NaN where it is not known."""


def read_lines(rows: Rows, exports: Exports, items: dict[Item, int], markets: dict[str, int]) -> Lines:
    """A line for every row, kept or not. `items` and `markets` get those that are new."""
    units, stated = units_in(rows, "quantity"), rows.numbers("amount")
    rows.leave_out(~rows.where("quantity", bool) & ~(np.abs(stated) > 0), _("no quantity"), 0)
    day = rows.days("date", needed=True)
    written = rows.numbers("quantity", needed=True)
    named = items_in(rows, exports)
    _leave_unnamed(rows, named, stated if "amount" in rows else written)
    leave_repeats(rows, are_distinct="document" in rows, days=day * (written != 0))
    if _are_money(rows, named, written):
        stated, written = written, written / named.figures("price")
        rows.lose(np.isnan(written), _("money, with no listed price to turn it into units"), "no price")
    with np.errstate(divide="ignore", invalid="ignore"):
        prices = np.abs(stated / written) if "amount" in rows else prices_for_one(rows, "price")
        factor = factors(rows, named, units, exports, prices)
        quantity, amount = np.abs(written) * factor, net_amounts(rows, written, factor, stated)
        amount = _in_own_currency(rows, named, quantity, amount, exports)
    is_of_returns = (
        len(exports.of("sales")) > 1 and is_named(rows.name, RETURNS) and not _has_both(rows, written)
    )
    sign = np.where(is_of_returns or _are_returns(rows, written, stated), -1.0, 1.0)
    places = np.array([items.setdefault(item, len(items)) for item in named.items] + [-1], dtype=np.int32)
    column = rows.columns.get("market")
    codes = np.array(
        [markets.setdefault(x, len(markets)) for x in (column.texts if column else [""])], np.int32
    )
    return Lines(
        places[named.at], codes[column.codes if column else 0 * day], day, sign * quantity, sign * amount
    )


def _leave_unnamed(rows: Rows, named: Named, figures: Floats) -> None:
    sizes = np.abs(np.nan_to_num(figures)) * rows.kept
    if sizes[named.at < 0].sum() > SMALL_SHARE * sizes.sum():
        rows.lose(named.at < 0, _("no item"), "no item")
    rows.leave_out(named.at < 0, _("no item"), 45)


def _are_money(rows: Rows, named: Named, figures: Floats) -> bool:
    """A table with one kind of figure may not say whether it is units or money."""
    if "quantity" in rows.reading.units:
        return bool(rows.reading.units["quantity"] == "money")
    if "amount" in rows or "price" in rows or key(rows.header("quantity")) not in (FIGURE, "sales", "ventas"):
        return False
    filled = rows.kept & (figures > 0)
    own, counts = figures[filled], (figures / named.figures("price"))[filled]
    if (
        len(np.unique(own)) > 5
        and np.all(counts < own / 2)
        and np.allclose(counts, counts.round(), atol=1e-3)
    ):
        message = _(
            "The figures of “{table}” are money: each is a multiple of its item's price.", table=rows.name
        )
        rows.account.assume(message, 60)
        rows.reading.units["quantity"] = "money"
        return True
    has_cents = len(own) and np.mean(own % 1 > 0) > 0.5 and not np.isnan(counts).all()
    has_signs = any(map(currency_of, rows.columns["quantity"].sample_texts))
    if (
        has_cents
        or has_signs
        or is_named(rows.name, _MONEY_NAMES)
        or (rows.export and rows.export.may_be_money)
    ):
        doubt = _(
            "Are the figures of “{table}” units sold, or money? They were taken as units.", table=rows.name
        )
        rows.guess("quantity", "units", doubt)
    return False


def _in_own_currency(rows: Rows, named: Named, quantity: Floats, amount: Floats, exports: Exports) -> Floats:
    """An amount with no known rate is unknown. Its units still count."""
    name = "amount" if "amount" in rows else "price"
    usual, each = named.figures("price"), amount / quantity
    if "exchange_rate" in rows:
        at_home = rows.kept & (rows.numbers("exchange_rate") == 1) & (each > 0) & np.isfinite(each)
        sums = [np.bincount(named.at[at_home], x[at_home], len(named.items) + 1) for x in (amount, quantity)]
        usual = np.where(np.isnan(usual), (sums[0] / sums[1])[named.at], usual)
    return amount * rates(rows, name, exports.currency, exports.recipe, each / usual)


def _are_returns(rows: Rows, quantity: Floats, amount: Floats) -> Bools:
    """A return shows in its kind or its number, or in a sign against that of most lines."""
    found = meaning_is(rows, "kind", "return")
    ordinary = rows.kept & ~found
    for figures in (quantity, amount, rows.numbers("price")):
        usual = 1 if np.sum(figures[ordinary] > 0) >= np.sum(figures[ordinary] < 0) else -1
        found |= figures * usual < 0
        if usual < 0 and figures is quantity:
            message = _("In “{table}”, sales are negative quantities, as in a stock ledger.", table=rows.name)
            rows.account.assume(message, 15)
    if not found[rows.kept].any() and "document" in rows:
        found = _by_number(rows)
    _ask_of_returns(rows, np.abs(np.nan_to_num(quantity)), found)
    return found


def _has_both(rows: Rows, quantity: Floats) -> bool:
    """“Sales and returns” is not a table of returns."""
    signs = np.unique(np.sign(quantity[rows.kept & (quantity != 0)]))
    return is_named(rows.name, "sale venta factura invoice") and (len(signs) > 1 or "kind" in rows)


def _by_number(rows: Rows) -> Bools:
    column = rows.columns["document"]
    found: Bools = (
        np.array(list(map(bool, map(_CREDIT_NOTE.match, map(str, column.values)))))[column.codes] & rows.kept
    )
    if not found.any() or found.sum() > rows.kept.sum() / 2:
        return np.zeros_like(found)
    message = _(
        "In “{table}”, are documents such as {number} credit notes? They were taken to be.",
        table=rows.name, number=rows.text("document", int(np.argmax(found))),
    )  # fmt: skip
    rows.account.ask("sales: credit notes", message, share=float(np.mean(found)))
    return found


def _ask_of_returns(rows: Rows, sizes: Floats, is_return: Bools) -> None:
    sold, returned = sizes[rows.kept & ~is_return].sum(), sizes[rows.kept & is_return].sum()
    if returned > MOST_RETURNS * sold:
        message = _(
            "In “{table}”, {returned} units come back for {sold} sold. Are all its rows sales?",
            table=rows.name, returned=number(returned, 0), sold=number(sold, 0),
        )  # fmt: skip
        rows.ask("returns", message, _("Choose the rows with where or unless in the mapping."))
    if returned > 2 * MOST_RETURNS * sold > 0:  # Netted, they would leave hardly any sales.
        rows.leave_out(is_return, _("too many to be returns"), 60)
    unsigned = meaning_is(rows, "status", "return") & rows.kept & ~is_return
    if unsigned.any():
        message = _(
            "In “{table}”, do the rows count whose “{header}” is {texts}? They were counted.",
            table=rows.name, header=rows.header("status"),
            texts=f"“{rows.text('status', int(np.argmax(unsigned)))}”",
        )  # fmt: skip
        rows.ask("returned", message, _("Choose the rows with where or unless in the mapping."))
