"""Making, buying, stock and machines."""

from collections import defaultdict
from itertools import accumulate
from math import inf

from agrega.case.choices import split_item
from agrega.case.goods import Material, Product
from agrega.milp.builder import Origin
from agrega.milp.expression import ZERO, Amount, Expr, total
from agrega.milp.marks import Family, Role
from agrega.model.batches import most_useful
from agrega.model.draft import Draft, Entries
from agrega.model.sales import deliver, invoice

LOOK_AHEAD = 6


def plan_production(draft: Draft) -> None:
    case = draft.case
    inflow: dict[tuple[str, int], list[Amount]] = defaultdict(list)
    machine_hours: dict[tuple[str, int], list[Amount]] = defaultdict(list)
    ceiling = most_useful(case)
    batches: dict[str, dict[int, tuple[Expr, Expr]]] = defaultdict(dict)
    for product in case.products:
        steps = [step for step in case.routing if step.product == product.name]
        for t, delivered in deliver(draft, product).items():
            made = _make(draft, product, t)
            set_up = ZERO
            if (
                product.min_batch[t]
                or product.setup_cost[t]
                or product.setup_load[t]
                or any(s.setup_hours for s in steps)
            ):
                set_up = _set_up(draft, product, t, made, ceiling[product.name][t])
                batches[product.name][t] = made, set_up
            inflow[product.name, t] += made, _subcontract(draft, product, t), -delivered
            for part in case.parts_of[product.name]:
                inflow[part.material, t].append(made * -part.quantity)
            for step in steps:
                machine_hours[step.machine, t] += made * step.hours, set_up * step.setup_hours
    for material in case.materials:
        for t in case.periods:
            inflow[material.name, t].append(_buy(draft, material, t, ceiling[material.name][t]))
    for order in case.orders:
        if order.arrives <= case.horizon:
            material = next(material for material in case.materials if material.name == order.material)
            price = material.price[order.arrives] if order.price is None else order.price
            invoice(draft, material, order.arrives, order.quantity * price)
            inflow[order.material, order.arrives].append(order.quantity)
    items: list[Product | Material] = [*case.products, *case.materials]
    for item in items:
        stock = _keep_stock(draft, item, [total(inflow[item.name, t]) for t in case.periods])
        if isinstance(item, Product):
            _tie_batches_to_stock(draft, item, batches[item.name], stock)
    for machine in case.machines:
        for t in case.periods:
            origin = Origin("machines", "hours", machine.name, t)
            draft.milp.limit(total(machine_hours[machine.name, t]), origin, high=machine.hours[t])


def _make(draft: Draft, product: Product, t: int) -> Expr:
    made = draft.decide("make", product.name, t)
    draft.milp.limit(made, Origin("products", "max_output", product.name, t), high=product.max_output[t])
    draft.expense_with_vat(t, made * product.unit_cost[t])
    draft.load[t].append(made * product.load[t])
    return made


def _set_up(draft: Draft, product: Product, t: int, made: Expr, ceiling: tuple[float, bool]) -> Expr:
    most, assumed = ceiling
    if assumed:
        draft.ceilings.append((Origin("products", "max_output", product.name, t), made, most))
    set_up = draft.in_lots(t, made, product.min_batch[t], most, Family.SET_UP)
    draft.expense_with_vat(t, set_up * product.setup_cost[t])
    draft.load[t].append(set_up * product.setup_load[t])
    draft.batches[t].append((made * product.load[t] + set_up * product.setup_load[t], set_up))
    return set_up


def _tie_batches_to_stock(
    draft: Draft, product: Product, batches: dict[int, tuple[Expr, Expr]], stock: list[Expr]
) -> None:
    """Until the next set-up, demand is met from stock, or in some other way. It prices set-ups far better."""
    case, name = draft.case, product.name
    if len(batches) < case.horizon:
        return
    asked = list(accumulate(case.demand_for[name][1:], initial=0.0))
    floor = [product.opening_stock, *product.min_stock[1:]]
    floor[-1] = max(floor[-1], product.closing_stock)
    if name not in {part.material for part in case.bom} | {order.product for order in case.late_orders}:
        floor = [max(least, product.opening_stock - sold) for least, sold in zip(floor, asked, strict=True)]
    otherwise: Entries = defaultdict(list)
    for (decision, item, t), units in draft.decisions.items():
        if decision in ("subcontract", "lose") and item == name:
            otherwise[t].append(units)
        elif decision == "deliver_late" and split_item(item)[0] == name:
            otherwise[split_item(item)[1]].append(units)
    for first in case.periods:
        for last in range(first, min(first + LOOK_AHEAD, case.horizon + 1)):
            span = range(first, last + 1)
            needed = {t: max(0.0, asked[last] - asked[t - 1] + floor[last] - floor[t - 1]) for t in span}
            supply = total(x for t in span for x in (batches[t][1] * needed[t], *otherwise[t]))
            if needed[first]:
                draft.milp.require(stock[first - 1] - floor[first - 1] + supply >= needed[first], Role.CUT)


def _subcontract(draft: Draft, product: Product, t: int) -> Expr:
    if (cost := product.subcontract_cost[t]) is None:
        return ZERO
    units = draft.decide("subcontract", product.name, t)
    draft.milp.limit(
        units, Origin("products", "subcontract_max", product.name, t), high=product.subcontract_max[t]
    )
    draft.expense_with_vat(t, units * cost)
    return units


def _buy(draft: Draft, material: Material, t: int, ceiling: tuple[float, bool]) -> Expr:
    """The units that arrive in t."""
    if t <= material.lead_time:
        return ZERO
    units = draft.decide("buy", material.name, t - material.lead_time)
    origin = Origin("materials", "max_purchase", material.name, t)
    draft.milp.limit(units, origin, high=material.max_purchase[t])
    if material.min_order:
        most, assumed = ceiling
        draft.in_lots(t, units, material.min_order, most, Family.SWITCH)
        if assumed:
            draft.ceilings.append((origin, units, most))
    invoice(draft, material, t, units * material.price[t])
    return units


def _keep_stock(draft: Draft, item: Product | Material, inflows: list[Expr]) -> list[Expr]:
    """stock = previous stock + what came in − what went out, within its limits."""
    milp, table = draft.milp, "products" if isinstance(item, Product) else "materials"
    value = draft.case.stock_value[item.name]
    stock = [ZERO + item.opening_stock]
    for t, inflow in enumerate(inflows, 1):
        stock.append(level := milp.variable(t, 0, inf))
        milp.require(level.equals(stock[t - 1] + inflow))
        milp.limit(level, Origin(table, "min_stock", item.name, t), low=item.min_stock[t])
        milp.limit(level, Origin(table, "max_stock", item.name, t), high=item.max_stock[t])
        draft.expense_with_vat(t, level * item.holding_cost[t])
        draft.profit[t].append((level - stock[t - 1]) * value)
    milp.limit(stock[-1], Origin(table, "closing_stock", item.name), low=item.closing_stock)
    return stock
