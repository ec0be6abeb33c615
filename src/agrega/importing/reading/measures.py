"""Brings each quantity to its item's stock unit."""

from typing import NamedTuple

import numpy as np

from agrega._language import _, number
from agrega.importing.patterns import matches
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.words import headers_for, key
from agrega.importing.tables import Column, Floats, Ints
from agrega.importing.units import PIECE, Unit, parse_unit, split_measure, unit_in_header

DEAR_FOR_A_GRAM = 0.1
"""A cost above this is more likely that of a kilo, a litre or a metre."""
_BASE_NAMES = {"mass": "kg", "volume": "l", "length": "m", "area": "m2"}
_IS_CONVERSION = "conver|factor|faktor|per unit of measure"


class Named(NamedTuple):
    """The items that a table names, and each row's position among them, or -1."""

    items: list[Item]
    at: Ints

    def of(self, row: int) -> Item:
        return self.items[int(self.at[row])]

    def figures(self, name: str) -> Floats:
        """An attribute of each row's item. NaN where it has none."""
        return np.array([getattr(item, name) or np.nan for item in self.items] + [np.nan])[self.at]


def items_in(rows: Rows, exports: Exports, name: str = "item") -> Named:
    """A row with no code counts if its description is that of a known item."""
    column, catalogue, kept = rows.columns[name], exports.catalogue, np.flatnonzero(rows.kept)
    codes, firsts = np.unique(column.codes[kept], return_index=True)
    places: dict[Item, int] = {}
    found = np.full(len(column.values), -1, dtype=np.int32)
    for code, row in zip(codes.tolist(), kept[firsts].tolist(), strict=True):
        if text := column.texts[code]:
            item = catalogue.get(text, rows.text("name", row))
            item.family = item.family or rows.text("family", row)
            found[code] = places.setdefault(item, len(places))
    at = found[column.codes]
    for row in np.flatnonzero((at < 0) & rows.kept).tolist() if "name" in rows else ():
        if described := catalogue.find(rows.text("name", row)):
            at[row] = places.setdefault(described, len(places))
    return Named(list(places), at)


def declare_unit(item: Item, text: str) -> None:
    """The first export to give an item's stock unit decides."""
    if text and item.unit is None:
        item.unit, item.unit_name = parse_unit(text), text


def units_in(rows: Rows, name: str, unit: str = "unit") -> Column | None:
    """The unit of each cell of a column: in the cell itself, in another column, or in its header."""
    column = rows.columns.get(name)
    if column and not column.is_numbers and any(split_measure(text)[1] for text in column.sample_texts):
        rows.columns[name] = column.mapped(lambda text: split_measure(text)[0])
        rows.columns[unit] = Column([split_measure(text)[1] for text in column.texts], column.codes)
    if _is_in_stock_units(rows, name):
        return None
    if in_header := unit_in_header(rows.header(name)):
        return Column([in_header], np.zeros(len(rows.kept), dtype=np.int32))
    return rows.columns.get(unit)


def factors(
    rows: Rows,
    named: Named,
    units: Column | None,
    exports: Exports,
    prices: Floats | None = None,
    *,
    is_own: bool = True,
) -> Floats:
    """How many stock units each row's own unit is.

    `prices` are those of the rows' own units, from which the size of a pack is guessed if nothing gives it.
    Unless `is_own`, the table's factors and stock units are those of another column of items.
    """
    kept, stated = np.flatnonzero(rows.kept & (named.at >= 0)), np.full(len(rows.kept), np.nan)
    if is_own:
        stated = _stated(rows, units)
        for row in kept[np.unique(named.at[kept], return_index=True)[1]].tolist():
            declare_unit(named.of(row), rows.text("stock_unit", row))
            named.of(row).has_bare_figures |= units is None
    if units is None:
        return np.where(np.isnan(stated), 1.0, stated)
    found = np.ones(len(rows.kept))
    pairs = named.at[kept].astype(np.int64) * len(units.values) + units.codes[kept]
    order = np.argsort(pairs, kind="stable")
    groups = np.split(kept[order], np.flatnonzero(np.diff(pairs[order])) + 1) if len(kept) else []
    # An item with no stock unit takes the first that it meets, which should be no pack.
    groups.sort(
        key=lambda own: (parse_unit(units.text(own[0])).is_pack, parse_unit(units.text(own[0])).size != 1)
    )
    usual: dict[Item, float] = {}
    for own in groups:
        item, text = named.of(own[0]), units.text(own[0])
        price = float(np.median(prices[own])) if prices is not None else np.nan
        factor = _factor(item, text, stated[own], exports)
        if factor is None:
            factor = _guessed(
                rows, item, text, price / (usual.get(item) or _listed_price(rows, item) or np.nan), own
            )
        found[own] = factor
        if price > 0:
            usual.setdefault(item, price / found[own[0]])
    return found


def _listed_price(rows: Rows, item: Item) -> float | None:
    return item.price if rows.role in ("sales", "orders") else item.cost


def _is_in_stock_units(rows: Rows, name: str) -> bool:
    return key(rows.header(name)) in headers_for("sales", "stock_quantity")


def _stated(rows: Rows, units: Column | None) -> Floats:
    """The factors that the table gives itself. NaN where it gives none."""
    with np.errstate(divide="ignore", invalid="ignore"):
        found = rows.numbers("factor")
        if "stock_quantity" in rows:
            found = np.abs(rows.numbers("stock_quantity") / rows.numbers("quantity"))
    found = np.where(np.isfinite(found) & (found > 0), found, np.nan)
    if _is_in_stock_units(rows, "quantity"):
        return found * np.nan
    if units is None and "stock_quantity" not in rows and not rows.says("factor", _IS_CONVERSION):
        if np.any(found[rows.kept] > 1):
            message = _(
                "In “{table}”, are the figures for single units, or for packs of “{header}”? They were "
                "taken as for units.",
                table=rows.name, header=rows.header("factor"),
            )  # fmt: skip
            rows.ask(rows.header("factor"), message, _("Export the unit of each row too."))
        return found * np.nan
    return found


def _factor(item: Item, text: str, stated: Floats, exports: Exports) -> Floats | float | None:
    if not text:
        item.has_bare_figures = True
        return 1.0
    for topic in (f"{item.code}: {text}", text):
        for pattern, size in exports.recipe.packs.items():
            if matches(topic, [pattern]):
                return size
    unit, is_stated = parse_unit(text), not np.isnan(stated).all()
    stock_unit = item.unit or _adopt(item, unit, text, is_stated=is_stated)
    if unit.kind == stock_unit.kind:
        return unit.size / stock_unit.size
    if is_stated:
        item.packs[unit] = float(np.nanmedian(stated))
        return np.where(np.isnan(stated), item.packs[unit], stated)
    if unit.kind == PIECE.kind and PIECE in item.packs:
        return unit.size * item.packs[PIECE]
    return item.packs.get(unit)


def _adopt(item: Item, unit: Unit, text: str, *, is_stated: bool) -> Unit:
    """No list gives the item's stock unit."""
    is_dear = (item.cost or item.price or 0.0) > DEAR_FOR_A_GRAM
    if not unit.is_known and not is_stated:
        item.unit, item.unit_name = unit, text
    elif unit.is_pack or not unit.is_known:
        is_sized = is_stated or unit in item.packs
        item.unit, item.unit_name = (PIECE, "") if is_sized else (unit, text)
        item.is_unit_guessed = not is_sized
    elif unit.is_small and not is_dear:
        item.unit, item.unit_name, item.is_unit_guessed = unit, text, True
    elif unit.kind in _BASE_NAMES and (unit.is_small or any(map(str.isdecimal, text[:-1]))):
        item.unit, item.unit_name, item.is_unit_guessed = Unit(unit.kind), _BASE_NAMES[unit.kind], True
    elif unit.kind == PIECE.kind and unit != PIECE:
        item.unit, item.is_unit_guessed = PIECE, True
    else:
        item.unit, item.unit_name = unit, text
    return item.unit


def _guessed(rows: Rows, item: Item, text: str, by_price: float, own: np.ndarray) -> float:
    """Prices have discounts, so they only hint at the size of a pack."""
    factor = float(round(by_price)) if by_price > 1.5 else 1.0
    message = _(
        "In “{table}”, {item} is counted in “{unit}”, and its stock in “{other}”. How many of those is one? "
        "It was taken as {factor}.",
        table=rows.name, item=item.label, unit=text, other=item.unit_name or _("units"),
        factor=number(factor),
    )  # fmt: skip
    pack = f"{item.code}: {text}"
    answer = _("Answer in the mapping, under [packs]: {example}.", example=f'"{pack}" = …')
    rows.account.ask(
        f"{rows.role}: unit {text}", message, answer, share=len(own) / rows.kept.sum(), blank=("packs", pack)
    )
    return factor
