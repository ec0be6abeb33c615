"""What the item lists say of each item."""

import re

import numpy as np

from agrega._language import _
from agrega.case.schema.names import plain
from agrega.importing.reading.boms import names_a_kit
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.currencies import rates
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.figures import days, hours, positive
from agrega.importing.reading.measures import declare_unit, items_in
from agrega.importing.reading.prices import prices_for_one
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows
from agrega.importing.reading.statuses import meaning_is
from agrega.importing.reading.vat import without_vat
from agrega.importing.tables import Floats
from agrega.importing.units import PIECE, Unit, parse_unit, unit_in_header


def read_items(exports: Exports) -> None:
    """Fill the catalogue from the item lists, and give each item its stock unit."""
    for rows in exports.of("items"):
        rows.leave_out(~rows.where("item", bool) & ~rows.where("name", bool), _("no item"))
        leave_repeats(rows, are_distinct=True, is_sure=True)
        _read_list(rows, exports)
    for rows in exports.of("stock"):
        named = items_in(rows, exports)
        for row in np.flatnonzero(rows.kept & (named.at >= 0)).tolist():
            unit = rows.text("unit", row) or unit_in_header(rows.header("quantity"))
            is_pack = parse_unit(unit).is_pack or re.search(r"\d\D|\D\D\d", unit)  # m2 is none.
            declare_unit(named.of(row), rows.text("stock_unit", row))
            if not is_pack:
                declare_unit(named.of(row), unit)


def _read_list(rows: Rows, exports: Exports) -> None:
    price, cost = _money(rows, "price", exports), _money(rows, "cost", exports)
    floor, lot, pack = rows.numbers("min_stock"), rows.numbers("min_order"), rows.numbers("pack")
    work, wait, life = hours(rows, "time"), days(rows, "lead_time"), days(rows, "shelf_life")
    is_dropped = rows.flags("void") | meaning_is(rows, "active", "void", "ended")
    for row in rows:
        item = exports.catalogue.add(rows.text("item", row) or rows.text("name", row), rows.text("name", row))
        item.is_listed, item.is_dropped = True, bool(is_dropped[row])
        item.is_service = bool(re.search("servic|dienst", plain(rows.text("kind", row))))
        item.is_kit = names_a_kit(rows.text("kind", row))
        item.family = rows.text("family", row) or item.family
        item.price, item.cost = positive(price[row]) or item.price, positive(cost[row]) or item.cost
        item.min_stock, item.min_order = positive(floor[row]) or 0.0, positive(lot[row]) or 0.0
        item.hours, item.lead_days = positive(work[row]) or 0.0, positive(wait[row]) or 0.0
        item.shelf_days = positive(life[row]) or 0.0
        declare_unit(item, rows.text("unit", row) or unit_in_header(rows.header("cost")))
        item.has_bare_figures |= item.unit is None and bool(item.cost or item.price)
        if size := positive(pack[row]):
            _add_pack(item, unit_in_header(rows.header("pack")), size)
        for name in ("id", "bom", "routing"):
            exports.catalogue.alias(rows.text(name, row), item)


def _money(rows: Rows, name: str, exports: Exports) -> Floats:
    """A figure in a currency with no known rate stays as it is written."""
    if name not in rows:
        return rows.numbers(name)
    found = without_vat(rows, name, prices_for_one(rows, name))
    return found * np.nan_to_num(rates(rows, name, exports.currency, exports.recipe), nan=1.0)


def _add_pack(item: Item, kind: str, size: float) -> None:
    if item.unit and item.unit.is_pack:
        item.packs[PIECE] = 1 / size
    else:
        item.packs |= dict.fromkeys([parse_unit(kind)] if kind else [Unit("box"), Unit("pack")], size)
