"""The case's products, materials, bills of materials, suppliers and purchases under way."""

from collections import defaultdict
from collections.abc import Sequence

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.drafting.draft import Draft
from agrega.importing.drafting.grouping import Group, Grouping, distinct
from agrega.importing.reading.catalogue import Item, has_all_prices
from agrega.importing.reading.orders import Order

HOLDING_RATE = 0.1
"""A year, of an item's cost."""


def add_goods(draft: Draft, grouping: Grouping, purchases: Sequence[Order]) -> None:
    """All but what depends on sales."""
    for product in distinct(grouping.products):
        _add_product(draft, grouping, product)
    for material in distinct(grouping.materials):
        _add_material(draft, grouping, material)
    _add_purchases(draft, grouping, purchases)
    account, products = draft.account, draft.tables["products"]
    cells = draft.cells("products", "holding_cost") + draft.cells("materials", "holding_cost")
    if cells:
        account.assume(_("Holding stock is taken to cost a tenth of its worth a year."), 25, cells)
    made = {row["product"] for row in draft.tables["bom"]}
    costed = made | {group.name for item, group in grouping.products.items() if item.is_service}
    if free := [at for at, x in enumerate(products) if "unit_cost" not in x and x["product"] not in costed]:
        message = _(
            "With no cost and no bill of materials, these cost nothing to make: {names}.",
            names=some(products[x]["product"] for x in free),
        )
        account.miss(message, 85, [("products", at, "unit_cost") for at in free])
    if free := [at for at, x in enumerate(draft.tables["materials"]) if "price" not in x]:
        message = _(
            "These materials have no price, and cost nothing: {names}.",
            names=some(draft.tables["materials"][x]["material"] for x in free),
        )
        account.miss(message, 80, [("materials", at, "price") for at in free])
    if topped_up := [at for at, x in enumerate(products) if "unit_cost" in x and x["product"] in made]:
        message = _(
            "Some parts have no price, so the rest of the listed cost is charged as unit_cost. It may "
            "count labour twice: {names}.",
            names=some(products[at]["product"] for at in topped_up),
        )
        account.assume(message, 79, [("products", at, "unit_cost") for at in topped_up])
    elif made:
        account.assume(
            _(
                "A product with a bill of materials costs its materials alone. Its listed cost would "
                "count them twice."
            ),
            20,
        )
    if grouping.is_flat:
        account.assume(
            _(
                "A family is its items in the mix of the last year's sales. Sub-assemblies count as "
                "their materials and hours."
            ),
            35,
        )


def _add_product(draft: Draft, grouping: Grouping, product: Group) -> None:
    parts: dict[str, float] = defaultdict(float)
    for item, weight in product.weights.items():
        for part, quantity in grouping.made_of(item).items():
            parts[(grouping.materials.get(part) or grouping.products[part]).name] += weight * quantity
    for name, quantity in parts.items():
        if quantity > 1e-9:
            draft.add("bom", product=product.name, material=name, quantity=quantity)
    stock = sum(item.usable_stock for item in product.weights)
    worth = product.mean(_worth)
    draft.add(
        "products",
        product=product.name,
        unit_cost=product.mean(lambda x: _unexplained_cost(x, grouping) if x.parts else x.buying_price)
        or None,
        holding_cost=worth * HOLDING_RATE / draft.per_year if worth else None,
        opening_stock=stock or None,
        min_stock=_floor(draft, sum(x.min_stock for x in product.weights), stock),
        shelf_life=_shelf_life(draft, product),
    )
    if (
        list(product.weights.values()) != [1.0]
        or product.name != grouping.labels[next(iter(product.weights))]
    ):
        for item, weight in product.weights.items() if grouping.is_flat else ():
            draft.add("family_items", product=product.name, item=grouping.labels[item], weight=weight)


def _unexplained_cost(item: Item, grouping: Grouping) -> float:
    """Parts with no price are not free: the item's listed cost has them."""
    if not item.cost or has_all_prices(item):
        return 0.0
    known = sum((_worth(x) or 0.0) * count for x, count in grouping.made_of(item).items())
    return max(0.0, item.cost - known)


def _worth(item: Item) -> float | None:
    return item.buying_price or sum((_worth(x) or 0.0) * n for x, n in item.parts.items()) or None


def _add_material(draft: Draft, grouping: Grouping, material: Group) -> None:
    (item,) = material.weights
    is_own = item not in grouping.products  # Otherwise its stock is that of the product.
    stock, price = item.usable_stock if is_own else 0.0, item.buying_price
    draft.add(
        "materials",
        material=material.name,
        price=price,
        holding_cost=price * HOLDING_RATE / draft.per_year if price else None,
        opening_stock=stock or None,
        min_stock=_floor(draft, item.min_stock, stock) if is_own else None,
        shelf_life=_shelf_life(draft, material),
        lead_time=draft.in_periods(item.wait_days) or None,
        min_order=None if item.offers else item.min_order or None,
    )
    for vendor, offer in item.offers.items():
        lot = offer.min_order if offer.min_order > 1 else None
        wait = draft.in_periods(offer.lead_days or item.lead_days)
        draft.add(
            "suppliers", item=material.name, supplier=vendor, price=offer.price, lead_time=wait, min_order=lot
        )


def _shelf_life(draft: Draft, group: Group) -> int | None:
    """None for one that outlasts the plan."""
    days = group.mean(lambda item: item.shelf_days or None)
    if not days or draft.in_periods(days) >= draft.periods:
        return None
    draft.account.assume(_("Stock that has a shelf life is taken to be fresh when the plan starts."), 30)
    return max(1, draft.in_periods(days))


def _floor(draft: Draft, wanted: float, stock: float) -> float | None:
    """A floor above today's stock might be out of reach in the first period."""
    if wanted > stock:
        draft.account.assume(_("Where stock is under its minimum, the minimum is lowered to it."), 20)
    return min(wanted, stock) or None


def _add_purchases(draft: Draft, grouping: Grouping, purchases: Sequence[Order]) -> None:
    arriving: dict[tuple[str, int, float, str], float] = defaultdict(float)
    for order in purchases:
        period = max(1, draft.timeline.period_of(order.day))
        if (material := grouping.materials.get(order.item)) and period <= draft.periods:
            supplier = order.party if order.party in order.item.offers else ""
            arriving[material.name, period, order.price or 0.0, supplier] += order.quantity
    for (name, period, price, supplier), quantity in sorted(arriving.items()):
        cells = {"price": price or None, "supplier": supplier or None}
        draft.add("orders", material=name, arrives=period, quantity=quantity, **cells)
    late = draft.timeline.last_day(draft.periods)
    if others := {x.item.code for x in purchases if x.item not in grouping.materials or x.day > late}:
        draft.account.leave(
            _(
                "Purchase orders for what is no material of the plan, or for after its end: {names}.",
                names=some(sorted(others)),
            ),
            20,
        )
    if not purchases and draft.cells("materials", "lead_time"):
        draft.account.miss(
            _("No open purchase orders. Materials with a lead time may run short in the first periods."), 55
        )
