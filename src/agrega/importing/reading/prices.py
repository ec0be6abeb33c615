"""What a line comes to, net of discounts and VAT. Where it has an amount too, that picks the reading."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from agrega._language import _, number
from agrega.case.schema.names import plain
from agrega.importing.reading.figures import PER_CENT, ask_of_share
from agrega.importing.reading.rows import Rows
from agrega.importing.reading.vat import VAT_RATES, without_vat
from agrega.importing.roles import DISCOUNTS
from agrega.importing.tables import Floats
from agrega.importing.units import parse_unit

TOLERANCE = 0.01
"""Of all the amounts. Prices are often rounded to the cent."""
SAMPLE = 2_000
_KINDS = ("percent", "fraction", "money", "each")
_IN_MONEY = r"amount|importe|betrag|montant|value|valor|[€$£]|\beur\b"
_LIST_PRICE = r"list|pvp|tarifa|standard"


class Way(NamedTuple):
    """One reading of a table's prices and discounts."""

    kinds: tuple[str, ...]
    """Of each discount: per cent, a fraction, money for the line, or money for each unit."""
    add_up: bool = False
    """The discounts are all on the gross amount, and not each on what the one before left."""
    per: float = 1.0
    is_per_stock_unit: bool = False


@dataclass
class Figures:
    """The figures of some lines, without their signs."""

    quantity: Floats
    factor: Floats
    price: Floats
    discounts: list[Floats]

    def net(self, way: Way, rows: np.ndarray | slice = slice(None)) -> Floats:
        quantity = self.quantity[rows]
        gross = quantity * self.price[rows] / way.per * (self.factor[rows] if way.is_per_stock_unit else 1)
        net = gross
        for kind, discount in zip(way.kinds, self.discounts, strict=True):
            base = gross if way.add_up else net
            sizes: dict[str, Floats | float] = {
                "percent": base / 100,
                "fraction": base,
                "money": 1.0,
                "each": quantity,
            }
            net = net - discount[rows] * sizes[kind]
        return net


def prices_for_one(rows: Rows, name: str) -> Floats:
    """A column of prices, where its header or another column may say that they are for 100."""
    found = np.abs(rows.numbers(name))
    if said := re.search(r"(?:per|por|/|x|je|pour) ?(10+|1[.,]000)\b", plain(rows.header(name))):
        return found / float(re.sub(r"\D", "", said[1]))
    if "price_per" not in rows:
        return found
    column, units = rows.columns["price_per"], rows.columns.get("unit")
    if column.is_numbers:
        per = rows.numbers("price_per")
        return found / np.where(per > 0, per, 1.0)
    per = np.ones(len(found))
    for row in np.flatnonzero(rows.kept & column.where(bool)).tolist():
        priced, counted = parse_unit(column.text(row)), parse_unit(units.text(row) if units else "unit")
        per[row] = priced.size / counted.size if priced.kind == counted.kind else np.nan
    if np.isnan(per).any():
        message = _(
            "In “{table}”, prices are for the “{header}”, which is not the unit of their rows: lines "
            "{lines}.",
            table=rows.name, header=rows.header("price_per"), lines=rows.lines(np.flatnonzero(np.isnan(per))),
        )  # fmt: skip
        rows.ask(rows.header("price_per"), message)
    return found / np.nan_to_num(per, nan=1.0)


def net_amounts(rows: Rows, quantity: Floats, factor: Floats, stated: Floats) -> Floats:
    """Without their signs, and NaN where a line has neither a price nor an amount."""
    names = [x for x in DISCOUNTS if x in rows and np.nan_to_num(rows.numbers(x)).any()]
    figures = Figures(
        np.abs(quantity), factor, prices_for_one(rows, "price"), [_discounts(rows, x) for x in names]
    )
    stated = np.abs(stated)
    both = np.flatnonzero(rows.kept & (figures.price > 0) & ~np.isnan(stated * quantity))
    if len(both):
        return _checked(rows, figures, names, stated, both)
    if not np.isnan(stated[rows.kept]).all():
        return _amounts_alone(rows, figures, names, stated)
    return without_vat(rows, "price", figures.net(_likeliest_way(rows, figures, names)))


def _discounts(rows: Rows, name: str) -> Floats:
    found = np.abs(np.nan_to_num(rows.numbers(name)))
    return np.where(rows.columns[name].percent_cells(), 100 * found, found)


def _told_kind(rows: Rows, name: str) -> str | None:
    return "percent" if rows.columns[name].percent_cells().any() else rows.reading.units.get(name)


def _likeliest_way(rows: Rows, figures: Figures, names: list[str]) -> Way:
    """With no amounts to check it against."""
    discounts = zip(names, figures.discounts, strict=True)
    return Way(tuple(_likeliest_kind(rows, name, own) for name, own in discounts))


def _likeliest_kind(rows: Rows, name: str, discounts: Floats) -> str:
    largest = discounts[rows.kept].max(initial=0.0)
    if told := _told_kind(rows, name):
        return told
    if rows.says(name, _IN_MONEY) or largest > 100:
        return "each" if rows.says(name, r"unit|each|\bud\b") else "money"
    kind = "percent" if largest >= 1 else "fraction"
    if rows.says(name, PER_CENT) != (kind == "percent"):
        ask_of_share(rows, name, kind, largest)
    return kind


def _amounts_alone(rows: Rows, figures: Figures, names: list[str], stated: Floats) -> Floats:
    if names and rows.says("amount", "gross|brut"):
        way = _likeliest_way(rows, figures, names)
        with np.errstate(divide="ignore", invalid="ignore"):
            figures.price = stated / figures.quantity
        return np.where(figures.quantity > 0, figures.net(way), stated)
    if names and not rows.is_plain("amount"):
        _ask_if_deducted(rows, names[0])
    return without_vat(rows, "amount", stated)


def _ask_if_deducted(rows: Rows, name: str) -> None:
    message = _(
        "In “{table}”, is “{header}” already taken off “{other}”? It was taken to be.",
        table=rows.name, header=rows.header(name), other=rows.header("amount"),
    )  # fmt: skip
    rows.ask(rows.header(name), message, _("If it is not, map the price and not the amount."))


def _ways(rows: Rows, names: list[str]) -> Iterator[Way]:
    """The plainest first."""
    told = [_told_kind(rows, name) for name in names]
    kinds = [[kind] if kind else _KINDS for kind in told]
    for per, is_per_stock_unit, add_up in product((1, 100, 1000), (False, True), (False, True)):
        yield from (Way(own, add_up, per, is_per_stock_unit) for own in product(*kinds))


def _checked(rows: Rows, figures: Figures, names: list[str], stated: Floats, both: np.ndarray) -> Floats:
    sample = both[:: max(1, len(both) // SAMPLE)]
    way = min(_ways(rows, names), key=lambda x: round(_distance(figures.net(x, sample), stated[sample]), 3))
    worked = figures.net(way)
    if _has_vat_on_top(worked[both], stated[both]) and not rows.is_plain("amount"):
        message = _(
            "In “{table}”, “{header}” has VAT in it, so quantity × price was taken.",
            table=rows.name, header=rows.header("amount"),
        )  # fmt: skip
        rows.account.assume(message, 30)
        _record(rows, worked[both], stated[both] / _vat_on_top(worked[both], stated[both]), ties=True)
        return np.where(np.isnan(worked), stated, worked)
    net = without_vat(rows, "amount", np.where(np.isnan(stated), worked, stated))
    gap = min(_gap(worked[both], x[both]) for x in (stated, net))
    gross = figures.quantity[both] * figures.price[both]
    if gap > TOLERANCE and names and _gap(gross, stated[both]) <= TOLERANCE:
        if rows.says("amount", "gross|brut"):
            return _amounts_alone(rows, figures, names, stated)
        if not rows.is_plain("amount") and not rows.says("price", "net"):
            _ask_if_deducted(rows, names[0])
    elif gap > TOLERANCE and rows.says("price", _LIST_PRICE) and np.mean(net[both] <= 1.01 * gross) > 0.95:
        rows.account.assume(
            _("In “{table}”, the amounts are below the list prices, and were taken.", table=rows.name), 15
        )
    else:
        _record(rows, worked[both], stated[both], ties=gap <= TOLERANCE)
        if gap > TOLERANCE:
            _ask_of_worst(rows, worked, stated, both)
    return net


def _gap(worked: Floats, stated: Floats) -> float:
    return float(np.abs(worked - stated).sum() / max(stated.sum(), 1e-9))


def _distance(worked: Floats, stated: Floats) -> float:
    """A reading that is right but for VAT is nearly as good as one that is right."""
    return min(_gap(worked, stated), _gap(worked * _vat_on_top(worked, stated), stated) + 0.002)


def _vat_on_top(worked: Floats, stated: Floats) -> Floats:
    """For each line, 1 and the usual rate of VAT that brings it nearest to its amount."""
    options = 1 + np.array((0, *VAT_RATES)) / 100
    ratios = stated / np.maximum(worked, 1e-9)
    return np.asarray(options[np.searchsorted((options[1:] + options[:-1]) / 2, ratios)])


def _has_vat_on_top(worked: Floats, stated: Floats) -> bool:
    on_top = _vat_on_top(worked, stated)
    return (
        _gap(worked, stated) > TOLERANCE
        and _gap(worked * on_top, stated) < 0.001
        and len(np.unique(on_top)) <= 4
    )


def _record(rows: Rows, worked: Floats, stated: Floats, *, ties: bool) -> None:
    label = _("Quantity × price, less discounts, against the amounts of “{table}”", table=rows.name)
    rows.account.check("line_amounts", label, worked.sum(), stated.sum(), ties=ties)


def _ask_of_worst(rows: Rows, worked: Floats, stated: Floats, both: np.ndarray) -> None:
    gaps = np.abs(worked[both] - stated[both])
    row = int(both[np.argmax(gaps)])
    message = _(
        "In “{table}”, quantity × price is not the amount. Line {line} has {quantity} of {item} at {price}, "
        "which makes {worked} and not {amount}. The amounts were taken.",
        table=rows.name, line=rows.table.line(row), quantity=rows.text("quantity", row),
        item=rows.text("item", row),
        price=rows.text("price", row), worked=number(worked[row], 2), amount=number(stated[row], 2),
    )  # fmt: skip
    answer = _("Look for a discount, a pack or a tax that is not mapped.")
    rows.ask("quantity × price", message, answer, float(gaps.sum()))
