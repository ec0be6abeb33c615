"""The kinds of export, and the columns that each may have."""

from collections.abc import Container
from dataclasses import dataclass, field
from typing import Literal

from agrega._language import N_


@dataclass(frozen=True)
class Wanted:
    """A column that an export may have."""

    type: Literal["text", "item", "number", "measure", "date", "unit", "flag", "any"]
    """A measure is a number that may have its unit in the cell."""
    of: Literal["document", "line", ""] = ""
    """Whose it must be, where an export has documents with their lines."""
    since: int = 1
    """The format of mappings that first had it."""


@dataclass(frozen=True)
class Role:
    """A kind of export."""

    label: str
    needs: tuple[str, ...]
    """Each is a column, or several of which one will do."""
    fields: dict[str, Wanted]
    units: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The units that a mapping may give a column."""
    signs: tuple[str, ...] | None = None
    """For a kind that much else could pass for: it needs a telling name, or one of these columns."""
    dead: tuple[str, ...] = ("void", "ended")
    """The meanings of a status with which a row does not count."""

    def lacks(self, columns: Container[str]) -> list[str]:
        return [need for need in self.needs if not any(x in columns for x in need.split())]

    def is_needed(self, name: str) -> bool:
        return any(name in need.split() for need in self.needs)


ITEM, TEXT, DATE = Wanted("item"), Wanted("text"), Wanted("date")
NUMBER, MEASURE = Wanted("number"), Wanted("measure")
HEADING = Wanted("text", "document")
_TEXT, _NUMBER, _DATE = Wanted("text", since=2), Wanted("number", since=2), Wanted("date", since=2)
_FLAG, _UNIT = Wanted("flag", since=2), Wanted("unit", "line", since=2)
_HEADING = Wanted("text", "document", since=2)

_MEASURED = {"unit": _UNIT, "factor": _NUMBER, "stock_quantity": _NUMBER, "stock_unit": _UNIT}
_CURRENCY = {"currency": _TEXT, "exchange_rate": _NUMBER}
_PRICE_PER = {"price_per": Wanted("any", since=2)}
DISCOUNTS = ("discount", "discount_2", "discount_3")
_PRICED = _PRICE_PER | dict.fromkeys(DISCOUNTS, _NUMBER) | _CURRENCY
_ORDER = {
    "item": ITEM,
    "date": DATE,
    "quantity": MEASURE,
    "pending": NUMBER,
    "delivered": NUMBER,
    "price": NUMBER,
    "amount": _NUMBER,
    "status": TEXT,
    "void": _FLAG,
    "document": _TEXT,
    **_MEASURED,
    **_PRICED,
}

_TIMES = ("hours", "minutes", "seconds")
_SPANS = ("days", "weeks", "months", "hours")
_SHARES = ("percent", "fraction")
_DISCOUNTS: dict[str, tuple[str, ...]] = dict.fromkeys(DISCOUNTS, (*_SHARES, "money", "each"))

ROLES = {
    "sales": Role(
        N_("Sales lines"),
        ("item", "date", "quantity"),
        {
            "item": ITEM,
            "name": TEXT,
            "family": TEXT,
            "date": DATE,
            "month": TEXT,
            "week": _TEXT,
            "quantity": MEASURE,
            "amount": NUMBER,
            "price": NUMBER,
            **_PRICED,
            "discount": NUMBER,
            "tax": _NUMBER,
            **_MEASURED,
            "market": TEXT,
            "kind": TEXT,
            "status": TEXT,
            "void": _FLAG,
            "currency": TEXT,
            "document": _TEXT,
        },
        _DISCOUNTS | {"quantity": ("units", "money")},
        dead=("void", "other"),
    ),
    "orders": Role(
        N_("Open sales orders"),
        ("item", "date", "quantity pending"),
        _ORDER | {"market": TEXT},
        _DISCOUNTS,
        signs=("pending",),
        dead=("void", "ended", "delivered"),
    ),
    "items": Role(
        N_("Items"),
        ("item",),
        {
            "item": ITEM,
            "name": TEXT,
            "family": TEXT,
            "price": NUMBER,
            "cost": NUMBER,
            "stock": NUMBER,
            "min_stock": NUMBER,
            "time": MEASURE,
            "lead_time": MEASURE,
            "min_order": NUMBER,
            "id": TEXT,
            "bom": TEXT,
            "routing": TEXT,
            "unit": _UNIT,
            "pack": _NUMBER,
            **_PRICE_PER,
            **_CURRENCY,
            "shelf_life": Wanted("measure", since=2),
            "kind": _TEXT,
            "active": _TEXT,
            "void": _FLAG,
        },
        {"time": _TIMES, "lead_time": _SPANS, "shelf_life": _SPANS},
        signs=("price", "cost", "stock", "family"),
    ),
    "stock": Role(
        N_("Stock"),
        ("item", "quantity"),
        {
            "item": ITEM,
            "name": TEXT,
            "quantity": MEASURE,
            "cost": NUMBER,
            "value": NUMBER,
            "place": TEXT,
            "date": DATE,
            **_MEASURED,
            "lot": _TEXT,
            "until": _DATE,
            "status": _TEXT,
            "void": _FLAG,
        },
        signs=("place",),
        dead=("void", "ended", "lapsed", "held"),
    ),
    "bom": Role(
        N_("Bills of materials"),
        ("parent", "component", "quantity"),
        {
            "parent": Wanted("item", "document"),
            "component": ITEM,
            "quantity": MEASURE,
            **_MEASURED,
            "per": Wanted("number", "document"),
            "per_unit": Wanted("unit", "document", since=2),
            "scrap": NUMBER,
            "loss": _NUMBER,
            "yield": _NUMBER,
            "kind": _HEADING,
            "version": HEADING,
            "document": HEADING,
            "sequence": Wanted("number", "document", since=2),
            "active": HEADING,
            "void": _FLAG,
            "default": HEADING,
            "from": DATE,
            "until": DATE,
        },
        dict.fromkeys(("scrap", "loss", "yield"), _SHARES),
        dead=("void", "ended", "lapsed", "new"),
    ),
    "routing": Role(
        N_("Routings"),
        ("item", "centre machine", "time rate"),
        {
            "item": Wanted("item", "document"),
            "centre": TEXT,
            "machine": TEXT,
            "operation": TEXT,
            "time": MEASURE,
            "rate": _NUMBER,
            "setup": MEASURE,
            "per": Wanted("number", "document"),
            "unit": TEXT,
            "setup_unit": _UNIT,
            "fixed": _FLAG,
            "version": _HEADING,
            "active": _HEADING,
            "default": _HEADING,
            "from": _DATE,
            "until": _DATE,
        },
        {"time": _TIMES, "setup": _TIMES},
        dead=("void", "ended", "lapsed", "new"),
    ),
    "centres": Role(
        N_("Work centres"),
        ("centre", "hours name"),
        {
            "centre": TEXT,
            "name": TEXT,
            "code": _TEXT,
            "hours": MEASURE,
            "count": NUMBER,
            "shifts": _NUMBER,
            "days": _NUMBER,
            "efficiency": _NUMBER,
        },
        {"hours": ("month", "week", "day", "year", "shift"), "efficiency": _SHARES},
        signs=(),
    ),
    "vendors": Role(
        N_("Vendor lists"),
        ("item", "supplier", "price lead_time"),
        {
            "item": ITEM,
            "supplier": TEXT,
            "price": NUMBER,
            "lead_time": MEASURE,
            "min_order": NUMBER,
            "unit": _UNIT,
            "factor": _NUMBER,
            "stock_unit": _UNIT,
            **_PRICED,
            "from": _DATE,
            "until": _DATE,
            "active": _TEXT,
            "void": _FLAG,
        },
        _DISCOUNTS | {"lead_time": _SPANS},
        dead=("void", "ended", "lapsed", "held"),
    ),
    "purchases": Role(
        N_("Open purchase orders"),
        ("item", "date", "quantity pending"),
        _ORDER | {"supplier": TEXT},
        _DISCOUNTS,
        signs=("supplier",),
        dead=("void", "ended", "delivered"),
    ),
    "staff": Role(
        N_("Staff"),
        ("wage hired", "section worker hired count"),
        {
            "worker": TEXT,
            "section": TEXT,
            "wage": NUMBER,
            "hired": DATE,
            "left": DATE,
            "count": NUMBER,
            "active": HEADING,
            "share": _NUMBER,
            "hours": Wanted("measure", since=2),
            "pays": _NUMBER,
            "contract": _TEXT,
            **_CURRENCY,
        },
        {"wage": ("month", "year", "week", "hour"), "share": _SHARES},
        signs=("wage",),
        dead=("void", "ended", "lapsed", "new"),
    ),
    "balance": Role(
        N_("Trial balance"),
        ("account name", "balance debit"),
        {
            "account": TEXT,
            "name": TEXT,
            "balance": NUMBER,
            "debit": NUMBER,
            "credit": NUMBER,
            "opening": NUMBER,
            "opening_credit": _NUMBER,
            "parent": TEXT,
            "type": TEXT,
            "date": DATE,
            "document": _TEXT,
            "status": _TEXT,
        },
        dead=("void",),
    ),
    "invoices": Role(
        N_("Open invoices"),
        ("amount", "due"),
        {
            "amount": NUMBER,
            "paid": _NUMBER,
            "due": DATE,
            "side": TEXT,
            "customer": TEXT,
            "supplier": TEXT,
            "party": _TEXT,
            "status": TEXT,
            "void": _FLAG,
            "document": _TEXT,
            **_CURRENCY,
        },
        dead=("void", "ended", "paid"),
    ),
}
