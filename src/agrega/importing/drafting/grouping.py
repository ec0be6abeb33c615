"""What the plan's products and materials are. A product is an item, or a family of them with weights."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from agrega._language import _
from agrega.forecasting.cleaning import clean
from agrega.importing.drafting.draft import Draft
from agrega.importing.patterns import matches
from agrega.importing.reading.catalogue import Item, bought_parts, explode
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.orders import Order
from agrega.importing.reading.sales import Sales

MOST_PRODUCTS = 2_000
"""Beyond this, the items that sell least are merged."""


@dataclass(eq=False)
class Group:
    """A product or a material of the case. The weights of its items add up to 1."""

    name: str
    weights: dict[Item, float] = field(default_factory=dict)

    def mean(self, figure: Callable[[Item], float | None]) -> float | None:
        """Over the items for which it is known."""
        known = [
            (weight + 1e-12, x) for item, weight in self.weights.items() if (x := figure(item)) is not None
        ]
        return sum(weight * x for weight, x in known) / sum(weight for weight, _x in known) if known else None


@dataclass
class Grouping:
    """Each item's place in the case. By family, an item that is sold and also bought in has two."""

    products: dict[Item, Group]
    materials: dict[Item, Group]
    labels: dict[Item, str]
    is_flat: bool
    """Sub-assemblies are not planned: their materials and hours count in what they go into."""

    def made_of(self, item: Item) -> Mapping[Item, float]:
        """What the case says that a unit takes."""
        return bought_parts(item) if self.is_flat else item.parts

    def worked_on(self, item: Item) -> Mapping[Item, float]:
        """The items whose hours count as this one's."""
        return explode(item) if self.is_flat else {item: 1.0}


def group(exports: Exports, sales: Sales | None, orders: Iterable[Order], draft: Draft) -> Grouping:
    """Items that are sold or made are products. What goes into them and is not made is a material."""
    sold = _sold(exports, sales)
    sold |= {order.item: order.quantity for order in orders if order.item not in sold}
    needed = list(dict.fromkeys(part for item in sold for part in explode(item)))
    labels = exports.catalogue.labels(exports.recipe.item_names)
    by_family = exports.recipe.by == "family"
    names = {item: _family(item, exports) or labels[item] if by_family else labels[item] for item in sold}
    if len(set(names.values())) > MOST_PRODUCTS:
        by_family = True
        small = sorted(sold, key=lambda item: -sold[item])[MOST_PRODUCTS // 2 :]
        names |= dict.fromkeys(small, _("Other items"))
        draft.account.assume(
            _(
                "There are too many items to plan one by one. Those that sell least are together as "
                "“{name}”.",
                name=_("Other items"),
            ),
            70,
        )
    if by_family:
        parts = {part for item in sold for part in bought_parts(item)}
        bought = {x: labels[x] for x in needed if x in parts}
        sold |= dict.fromkeys(_stopped(sales), 0.0)
    else:
        names |= {x: labels[x] for x in needed if x.parts or x.work}
        bought = {x: labels[x] for x in needed if x not in names}
    products = _groups(names, sold, draft, _("product"))
    return Grouping(products, _groups(bought, {}, draft, _("bought")), labels, by_family)


def _sold(exports: Exports, sales: Sales | None) -> dict[Item, float]:
    """The units of the last year. With no sales to go by, whatever goes into nothing else is for sale."""
    if sales is None:
        parts = {part for item in exports.catalogue.items for part in item.parts}
        return {item: 0.0 for item in exports.catalogue.items if item not in parts}
    return {item: item.sold for item in sales.items}


def _stopped(sales: Sales | None) -> list[Item]:
    """Items that no longer sell have no share in their family's plan."""
    if sales is None:
        return []
    months = np.maximum(sales.lines.day.max() - sales.lines.day, 0) * 12 // 365
    table = np.zeros((len(sales.items), months.max() + 1))
    np.add.at(table, (sales.lines.item, months), sales.lines.quantity)
    return [
        x for x, row in zip(sales.items, table, strict=True) if x.is_dropped or clean(row[::-1], 12).is_dead
    ]


def _family(item: Item, exports: Exports) -> str:
    texts = [x for x in (item.code, item.name, item.family) if x]
    chosen = (
        name for name, patterns in exports.recipe.families.items() if any(matches(x, patterns) for x in texts)
    )
    return next(chosen, item.family)


def _groups(
    names: Mapping[Item, str], sizes: Mapping[Item, float], draft: Draft, kind: str
) -> dict[Item, Group]:
    members = defaultdict(list)
    for item, name in names.items():
        members[name].append(item)
    found: dict[Item, Group] = {}
    for name, items in sorted(members.items()):
        total = sum(sizes.get(item, 0.0) for item in items)
        weights = {item: sizes.get(item, 0.0) / total if total else 1 / len(items) for item in items}
        found |= dict.fromkeys(items, Group(draft.free_name(name, kind), weights))
    return found


def distinct(groups: Mapping[Item, Group]) -> list[Group]:
    """Each group once."""
    return list(dict.fromkeys(groups.values()))
