"""The firm's items, whichever way an export refers to them."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache, lru_cache

from agrega.case.schema.names import Items
from agrega.importing.units import Unit

LONGEST_NAME = 80


@dataclass(eq=False)
class Item:
    """What the exports say of one item. None is unknown."""

    code: str
    name: str = ""
    family: str = ""
    is_listed: bool = False
    is_service: bool = False
    is_kit: bool = False
    is_dropped: bool = False
    """The item list says that it is no longer sold."""
    unit: Unit | None = None
    """Its stock unit. Every quantity and price here is in it."""
    unit_name: str = ""
    is_unit_guessed: bool = False
    has_bare_figures: bool = False
    """Some export gives a figure of it with no unit, which is then taken to be the stock unit."""
    packs: dict[Unit, float] = field(default_factory=dict)
    """How many stock units each of its packs holds."""
    price: float | None = None
    cost: float | None = None
    stock: float = 0.0
    is_stock_of_parts: bool = False
    """It is a kit, whose stock is only what its parts would make."""
    min_stock: float = 0.0
    hours: float = 0.0
    lead_days: float = 0.0
    min_order: float = 0.0
    shelf_days: float = 0.0
    sold: float = 0.0
    """In the last year."""
    needed: float = 0.0
    """For the sales of the last year: its own, and those of what it goes into."""
    parts: dict["Item", float] = field(default_factory=dict)
    work: dict[tuple[str, str], tuple[float, float]] = field(default_factory=dict)
    """Hours for a unit and for a set-up, by work centre and machine."""
    offers: dict[str, "Offer"] = field(default_factory=dict)

    @property
    def buying_price(self) -> float | None:
        return self.cost or min((x.price for x in self.offers.values() if x.price), default=None)

    @property
    def usable_stock(self) -> float:
        return 0.0 if self.is_stock_of_parts else max(0.0, self.stock)

    @property
    def label(self) -> str:
        """How a question names it."""
        return self.name or self.code

    @property
    def wait_days(self) -> float:
        return self.lead_days or min((x.lead_days for x in self.offers.values()), default=0.0)


@dataclass(frozen=True)
class Offer:
    """A vendor's terms for an item."""

    price: float | None
    lead_days: float
    min_order: float


def explode(top: Item) -> dict[Item, float]:
    """A unit of an item, and all that goes into it at any level."""

    @cache
    def within(item: Item) -> dict[Item, float]:
        found: dict[Item, float] = defaultdict(float, {item: 1.0})
        for part, quantity in item.parts.items():
            for inner, count in within(part).items():
                found[inner] += quantity * count
        return found

    return within(top)


def bought_parts(item: Item) -> dict[Item, float]:
    """What a unit of it takes, at any level, of the items that have no bill of their own."""
    return {part: count for part, count in explode(item).items() if not part.parts and part is not item}


def has_all_prices(item: Item) -> bool:
    """Whether all that is bought for it has a price."""
    return all(part.buying_price for part in explode(item) if not part.parts)


def parts_cost(item: Item) -> float:
    """What its bill of materials rolls up to."""
    return sum((x.buying_price or 0.0) * n for x, n in bought_parts(item).items())


@lru_cache(maxsize=50_000)
def references(text: str) -> list[str]:
    """The keys by which a cell may name an item. Odoo writes “[CODE] Name”, and ERPNext “CODE: Name”."""
    parts = re.fullmatch(r"\[(.+?)\] *(.*)|(\S+): (.+)", text)
    texts = [re.sub(r"^(\d+)\.0$", r"\1", text), *(parts.groups() if parts else ())]
    return [Items.key(x) for x in texts if x]


class Catalogue:
    """Finds an item by its code, its name or any other reference to it."""

    def __init__(self) -> None:
        self.items: list[Item] = []
        self._by_code: dict[str, Item] = {}
        self._by_alias: dict[str, Item] = {}

    def find(self, text: str) -> Item | None:
        keys = references(text)
        return next((x[key] for x in (self._by_code, self._by_alias) for key in keys if key in x), None)

    def get(self, text: str, name: str = "") -> Item:
        """The item, which is added if it is new."""
        return self.find(text) or self.add(text, name)

    def add(self, text: str, name: str = "") -> Item:
        code = re.sub(r"^(\d+)\.0$", r"\1", text)
        if parts := re.fullmatch(r"\[(.+?)\] *(.*)", text):
            code, name = parts[1], parts[2]
        if Items.key(code) not in self._by_code:
            self.items.append(Item(code, name))
            self._by_code[Items.key(code)] = self.items[-1]
        self.alias(name, item := self._by_code[Items.key(code)])
        return item

    def alias(self, text: str, item: Item) -> None:
        if text:
            self._by_alias.setdefault(Items.key(text), item)

    def labels(self, style: str) -> dict[Item, str]:
        """What the case calls each item. By default that is its code, unless the code is a bare number."""
        uses = Counter(Items.key(x.name[:LONGEST_NAME]) for x in self.items)
        found = {}
        for item in self.items:
            own = style or ("name" if item.code.isdecimal() else "code")
            is_clear = uses[Items.key(item.name[:LONGEST_NAME])] == 1 and self.find(item.name) is item
            if own == "code" or item.name in ("", item.code):
                found[item] = item.code
            else:
                found[item] = item.name if own == "name" and is_clear else f"{item.code} {item.name}"
        return {item: " ".join(label.split())[:LONGEST_NAME] for item, label in found.items()}
