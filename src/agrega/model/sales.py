"""Demand that is delivered on time, late or never, and the invoices of sales and purchases."""

from collections import defaultdict

from agrega.case.goods import Material, Product
from agrega.milp.builder import Origin
from agrega.milp.expression import ZERO, Amount, Expr, total
from agrega.model.draft import Draft, Entries


def invoice(draft: Draft, item: Product | Material, t: int, net: Amount) -> None:
    side = "customer" if isinstance(item, Product) else "supplier"
    for delay, share in draft.case.payment_terms[item.name] if net else ():
        draft.invoices[side, t, delay, item.vat_rate[t]].append(net * share)


def deliver(draft: Draft, product: Product) -> dict[int, Expr]:
    """The units delivered in each period."""
    case, milp = draft.case, draft.milp
    caught_up: Entries = defaultdict(list)
    backlog = ZERO
    for order in case.late_orders:
        if order.product == product.name:
            price = product.price[1] if order.price is None else order.price
            milp.require(_deliver_late(draft, product, order.period, price, caught_up).equals(order.quantity))
            backlog += order.quantity
    delivered = {}
    for t in case.periods:
        # A fixed column, whose reduced cost is what one more unit of demand is worth.
        demand, asked = milp.variable(t), case.demand_for[product.name][t]
        milp.limit(demand, Origin("demand", None, product.name, t), low=asked, high=asked)
        put_off = _deliver_late(draft, product, t, product.price[t], caught_up)
        missed = put_off + _lose(draft, product, t)
        if missed:
            milp.require(missed <= demand)
            draft.shortfall.append(missed)
        invoice(draft, product, t, (demand - missed) * product.price[t])
        delivered[t] = total([demand, -missed, *caught_up[t]])
        backlog = milp.define(t, backlog + put_off - total(caught_up[t]), 0)
        draft.expense(t, backlog * (product.backlog_cost[t] or 0.0))
    return delivered


def _lose(draft: Draft, product: Product, t: int) -> Expr:
    if (cost := product.lost_sale_cost[t]) is None:
        return ZERO
    lost = draft.decide("lose", product.name, t)
    draft.expense(t, lost * cost)
    return lost


def _deliver_late(draft: Draft, product: Product, asked: int, price: float, caught_up: Entries) -> Expr:
    """The units of one period's demand that are delivered in later periods."""
    parts = []
    for t in range(max(asked, 0) + 1, int(min(draft.case.horizon, asked + product.max_delay)) + 1):
        if asked > 0 and product.backlog_cost[t - 1] is None:
            break
        parts.append(units := draft.decide("deliver_late", f"{product.name}:{asked}", t))
        caught_up[t].append(units)
        invoice(draft, product, t, units * price)
    return total(parts)
