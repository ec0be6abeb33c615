"""The case's products, materials, bills of materials, suppliers and purchases under way."""

from collections import defaultdict
from collections.abc import Sequence

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.drafting.draft import Draft
from agrega.importing.drafting.grouping import Group, Grouping, distinct, explode
from agrega.importing.reading.catalogue import Item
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
    if free := [at for at, x in enumerate(products) if "unit_cost" not in x and x["product"] not in made]:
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
    if dear := [grouping.labels[x] for x in grouping.products if x.cost and _parts_cost(x) > 1.5 * x.cost]:
        message = _(
            "The materials of these cost far more than their listed cost. Are the units and prices "
            "right? {names}.",
            names=some(dear),
        )
        account.ask(message, 87, draft.cells("materials", "price"))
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
            own = grouping.materials.get(part)
            parts[(own or grouping.products[part]).name] += (
                weight * quantity * (own.units(part) if own else 1)
            )
    for name, quantity in parts.items():
        if quantity > 1e-6:
            draft.add("bom", product=product.name, material=name, quantity=quantity)
    stock = sum(max(0.0, item.stock) for item in product.weights)
    worth = product.mean(_worth)
    draft.add(
        "products",
        product=product.name,
        unit_cost=product.mean(lambda x: _unexplained_cost(x, grouping) if x.parts else x.buying_price)
        or None,
        holding_cost=worth * HOLDING_RATE / draft.per_year if worth else None,
        opening_stock=stock or None,
        min_stock=_floor(draft, product.name, sum(x.min_stock for x in product.weights), stock),
    )
    if (
        list(product.weights.values()) != [1.0]
        or product.name != grouping.labels[next(iter(product.weights))]
    ):
        for item, weight in product.weights.items() if grouping.is_flat else ():
            draft.add("family_items", product=product.name, item=grouping.labels[item], weight=weight)


def _unexplained_cost(item: Item, grouping: Grouping) -> float:
    """Parts with no price are not free: the item's listed cost has them."""
    if not item.cost or all(x.buying_price for x in explode(item) if not x.parts):
        return 0.0
    known = sum((_worth(x) or 0.0) * count for x, count in grouping.made_of(item).items())
    return max(0.0, item.cost - known)


def _parts_cost(item: Item) -> float:
    return sum((x.buying_price or 0.0) * n for x, n in explode(item).items() if not x.parts and x is not item)


def _worth(item: Item) -> float | None:
    return item.buying_price or sum((_worth(x) or 0.0) * n for x, n in item.parts.items()) or None


def _add_material(draft: Draft, grouping: Grouping, material: Group) -> None:
    own = [item for item in material.weights if item not in grouping.products]
    stock = sum(max(0.0, item.stock) * material.units(item) for item in own)
    price, first = material.mean(lambda x: x.buying_price), next(iter(material.weights))
    offers = {} if grouping.is_flat else first.offers
    draft.add(
        "materials",
        material=material.name,
        price=price,
        holding_cost=price * HOLDING_RATE / draft.per_year if price else None,
        opening_stock=stock or None,
        min_stock=_floor(draft, material.name, sum(x.min_stock * material.units(x) for x in own), stock),
        lead_time=draft.in_periods(material.mean(lambda x: x.wait_days) or 0.0) or None,
        min_order=None if grouping.is_flat or offers else first.min_order or None,
    )
    for vendor, offer in offers.items():
        lot = offer.min_order if offer.min_order > 1 else None
        wait = draft.in_periods(offer.lead_days or first.lead_days)
        draft.add(
            "suppliers", item=material.name, supplier=vendor, price=offer.price, lead_time=wait, min_order=lot
        )


def _floor(draft: Draft, name: str, wanted: float, stock: float) -> float | None:
    """A floor above today's stock might be out of reach in the first period."""
    if wanted > stock:
        draft.account.assume(_("Where stock is under its minimum, the minimum is lowered to it."), 20)
    return min(wanted, stock) or None


def _add_purchases(draft: Draft, grouping: Grouping, purchases: Sequence[Order]) -> None:
    arriving: dict[tuple[str, int], float] = defaultdict(float)
    for order in purchases:
        period = max(1, draft.timeline.period_of(order.day))
        if (material := grouping.materials.get(order.item)) and period <= draft.periods:
            arriving[material.name, period] += order.quantity * material.units(order.item)
    for (name, period), quantity in sorted(arriving.items()):
        if quantity:
            draft.add("orders", material=name, arrives=period, quantity=quantity)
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


def tie_stock(draft: Draft, grouping: Grouping, items: Sequence[Item]) -> None:
    """The control totals of stock."""
    products, materials = draft.tables["products"], draft.tables["materials"]
    outside = [x for x in items if x.stock > 0 and x not in grouping.products and x not in grouping.materials]
    if outside:
        draft.account.leave(
            _(
                "Stock of items that the plan does not sell or use: {names}.",
                names=some(grouping.labels[x] for x in outside),
            ),
            30,
        )
    bought = [x for x in items if grouping.is_flat and x in grouping.materials and x not in grouping.products]
    counted = [x for x in items if not (bought and x in grouping.materials and x not in grouping.products)]
    held = sum(row.get("opening_stock", 0.0) for row in (products if bought else products + materials))
    left = sum(x.stock for x in outside) + sum(min(0.0, x.stock) for x in counted)
    label = _("Stock but for materials, in units") if bought else _("Stock, in units")
    draft.account.tie("stock", label, sum(x.stock for x in counted), left, held)
    if bought:
        worth = [x.stock * (x.buying_price or 0.0) for x in bought]
        held = sum(row.get("opening_stock", 0.0) * row.get("price", 0.0) for row in materials)
        draft.account.tie(
            "materials", _("Stock of materials, at cost"), sum(worth), sum(min(0.0, x) for x in worth), held
        )
