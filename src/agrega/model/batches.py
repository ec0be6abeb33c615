"""How large a batch or an order can be. A set-up or a minimum order needs such a number."""

from collections import defaultdict
from math import inf

from agrega.case.case import Case
from agrega.case.goods import Material, Product

Ceiling = tuple[float, bool]
"""The most units in a period, and whether that is assumed rather than set by the case's own limits."""


def most_useful(case: Case) -> dict[str, list[Ceiling]]:
    """For each item, by period. Where the case sets no limit: twice what the whole plan could need."""
    ceilings: dict[str, list[Ceiling]] = {}
    needed: dict[str, float] = defaultdict(float)
    usable: dict[str, list[float]] = defaultdict(lambda: [0.0] * (case.horizon + 1))
    for product in reversed(case.parts_first):
        name = product.name
        sold = sum(case.demand_for[name]) + sum(x.quantity for x in case.late_orders if x.product == name)
        need = needed[name] + sold + _stock_needed(product) + max(product.min_batch)
        most = [
            min(limit, product.max_stock[t] + sold + usable[name][t])
            for t, limit in enumerate(_most_made(case, product))
        ]
        ceilings[name] = [(2 * need, True) if limit == inf else (limit, False) for limit in most]
        for part in case.parts_of[name]:
            needed[part.material] += need * part.quantity
            for t, limit in enumerate(most if part.quantity else []):
                usable[part.material][t] += limit * part.quantity
    for material in case.materials:
        need = needed[material.name] + _stock_needed(material) + material.min_order
        most = [
            min(material.max_purchase[t], material.max_stock[t] + used)
            for t, used in enumerate(usable[material.name])
        ]
        ceilings[material.name] = [(2 * need, True) if limit == inf else (limit, False) for limit in most]
    return ceilings


def _stock_needed(item: Product | Material) -> float:
    return max(*item.min_stock, item.closing_stock, *(room for room in item.max_stock if room < inf))


def _most_made(case: Case, product: Product) -> list[float]:
    settings, most = case.settings, list(product.max_output)
    hours = {machine.name: machine.hours for machine in case.machines}
    for step in case.routing:
        if step.product == product.name and step.hours:
            room = [max(0.0, available - step.setup_hours) / step.hours for available in hours[step.machine]]
            most = list(map(min, most, room))
    best = max([1.0, *(step.efficiency for step in case.learning)])
    for t in case.periods if case.has_labour else ():
        staff = settings.max_staff[t] * best + settings.max_temps[t] * settings.temp_efficiency[t]
        longest = min(
            settings.max_hours[t], case.standard_hours[t] + settings.max_banked[t] + settings.max_overtime[t]
        )
        if product.load[t]:
            most[t] = min(
                most[t], longest * max((x.capacity for x in case.capacity), default=staff) / product.load[t]
            )
    return most
