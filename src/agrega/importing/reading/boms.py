"""What each item is made of: its current bill of materials."""

import re
from collections.abc import Collection
from graphlib import CycleError, TopologicalSorter

import numpy as np

from agrega._language import _, number
from agrega.case.schema.names import plain
from agrega.importing.account import some
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.figures import shares
from agrega.importing.reading.measures import Named, factors, items_in, units_in
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows
from agrega.importing.reading.statuses import ask_of_unknown
from agrega.importing.reading.versions import keep_current
from agrega.importing.recognition.words import flag
from agrega.importing.tables import Floats

_KIT = r"\bkit|phantom|fantasma|bausatz"
_OUTPUT = r"(by|co|sub)-?product|^output|nebenprodukt|sous-produit"
_INPUT = (
    _KIT + r"|manufact|fabric|normal|standard|item|artic|product|mat|compon|ingred|semi|assembl|pack|envas"
)


def read_boms(exports: Exports, sold: Collection[Item]) -> None:
    """Give each item its parts."""
    for rows in exports.of("bom"):
        rows.leave_out(~rows.where("parent", bool) | ~rows.where("component", bool), _("no item"))
        _check_direction(rows, exports, sold)
        keep_current(rows, "parent", exports.day)
        leave_repeats(rows, are_distinct=True)
        parents, parts = items_in(rows, exports, "parent"), items_in(rows, exports, "component")
        told = [row for row in rows if parents.of(row).parts]
        rows.lose(told, _("of an item that has a bill in another file"), "two bills for one item")
        quantity = _quantities(rows, parents, parts, exports)
        is_kit = rows.flags("kind") if rows.says("kind", _KIT) else rows.where("kind", names_a_kit)
        for row in rows:
            parent, part = parents.of(row), parts.of(row)
            parent.parts[part] = parent.parts.get(part, 0.0) + float(quantity[row])
            parent.is_kit |= bool(is_kit[row])
    _break_loops(exports)
    _empty_kits(exports)


def names_a_kit(text: str) -> bool:
    return bool(re.search(_KIT, plain(text)))


def _quantities(rows: Rows, parents: Named, parts: Named, exports: Exports) -> Floats:
    """Of the part, in its stock unit, for one good stock unit of the parent."""
    units = units_in(rows, "quantity")
    quantity = rows.numbers("quantity", needed=True)
    rows.leave_out(quantity == 0, _("no quantity"), 35)
    is_output = rows.where("kind", lambda text: re.search(_OUTPUT, plain(text)))
    rows.lose((quantity < 0) | is_output, _("a by-product, which a plan cannot have yet"), "by-products")
    _ask_of_kinds(rows)
    if units and units.texts == ["%"]:
        quantity, units = quantity / 100, None
        doubt = _(
            "In “{table}”, is “{header}” a share of the product, in the same unit? It was taken to be.",
            table=rows.name, header=rows.header("quantity"),
        )  # fmt: skip
        rows.ask("shares", doubt)
    quantity = quantity * factors(rows, parts, units, exports)
    batch = rows.numbers("per")
    batch = np.where(batch > 0, batch, 1.0) * factors(
        rows, parents, units_in(rows, "per", "per_unit"), exports, is_own=False
    )
    scrap, loss = np.nan_to_num(shares(rows, "scrap")), np.nan_to_num(shares(rows, "loss"))
    good = shares(rows, "yield", is_near_one=True)
    good = np.where(good > 0, good, 1.0) * (1 - loss)
    rows.lose(good <= 0, _("all of it is lost"), "all is lost")
    return np.asarray(quantity / batch * (1 + scrap) / np.where(good > 0, good, 1.0))


def _ask_of_kinds(rows: Rows) -> None:
    """A line of an unknown kind may be a tool, an alternative or a cost."""
    if rows.header("kind") not in (*rows.reading.where, *rows.reading.unless):
        ask_of_unknown(
            rows, "kind", lambda text: not text or flag(text) is not None or re.search(_INPUT, plain(text))
        )


def _check_direction(rows: Rows, exports: Exports, sold: Collection[Item]) -> None:
    """What is sold is at the top of a bill, and what is bought at the bottom."""
    upper, lower = ({*items_in(rows, exports, name).items} for name in ("parent", "component"))
    tops, bottoms = upper - lower, lower - upper
    if not sold or not tops:
        return
    buying = [*exports.of("vendors"), *exports.of("purchases")]
    bought = {item for table in buying for item in items_in(table, exports).items}
    agree = len(tops.intersection(sold)) + len(bottoms & bought)
    against = len(bottoms.intersection(sold)) + len(tops & bought)
    is_upside_down = against > agree and not tops.intersection(sold)
    if is_upside_down and not exports.is_mapped and "per" not in rows:
        for names in (rows.reading.columns, rows.headers, rows.columns):
            names["parent"], names["component"] = names["component"], names["parent"]  # type: ignore[assignment]
        message = _(
            "In “{table}”, “{header}” holds the products: they are what is sold.",
            table=rows.name, header=rows.header("parent"),
        )  # fmt: skip
        rows.account.assume(message, 55)
        agree, against, is_upside_down = against, agree, False
    ties = not is_upside_down and (agree > 0 or bool(upper.intersection(sold)))
    label = _("Items that are sold or bought on the right side of a bill, against all of them")
    rows.account.check("bom_direction", label, agree, agree + against, ties=ties)
    if not ties:
        row = next(iter(rows))
        message = _(
            "No product of “{table}” is sold. Is it the right way up, with the same codes? As read, 1 "
            "{parent} takes {quantity} of {part}.",
            table=rows.name, parent=rows.text("parent", row), quantity=rows.text("quantity", row),
            part=rows.text("component", row),
        )  # fmt: skip
        rows.ask("direction", message, _("Check parent and component under [[bom]] in the mapping."))


def _break_loops(exports: Exports) -> None:
    while True:
        try:
            TopologicalSorter({item: item.parts for item in exports.catalogue.items}).prepare()
        except CycleError as error:
            loop: list[Item] = error.args[1]
            del loop[1].parts[loop[0]]
            message = _(
                "The bills of materials go round in a loop, which was cut: {names}.",
                names=some(x.code for x in loop),
            )
            exports.account.ask(f"bom: loop of {loop[0].code}", message)
        else:
            return


def _empty_kits(exports: Exports) -> None:
    """A kit is never assembled, so what a program shows as its stock is that of its parts, seen twice."""
    for kit in (x for x in exports.catalogue.items if x.is_kit and x.stock > 0 and x.parts):
        if all(part.stock >= quantity * kit.stock - 1e-6 for part, quantity in kit.parts.items()):
            kit.is_stock_of_parts = True
            message = _("The stock of a kit is that of its parts, and is not counted again.")
            exports.account.leave(message, 45)
        else:
            message = _(
                "{item} is a kit, with {count} in stock. Are those assembled, apart from its parts? They "
                "were taken to be.",
                item=kit.label, count=number(kit.stock),
            )  # fmt: skip
            exports.account.ask("stock: kits", message, money=kit.stock * (kit.cost or 0.0))
