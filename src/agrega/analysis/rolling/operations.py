"""Stock, orders and staff as they stand after the periods that are past."""

from collections import defaultdict

from agrega._language import _
from agrega.analysis.rolling.draft import Draft, tidy
from agrega.case.choices import split_item
from agrega.case.goods import Stocked
from agrega.case.people import Worker
from agrega.case.tables import ITEM_TABLES, Entry


def carry_operations(draft: Draft) -> None:
    for product in draft.case.products:
        _carry_stock(draft, "products", product, product.unit_cost)
    for material in draft.case.materials:
        _carry_stock(draft, "materials", material, material.price)
    _carry_late_orders(draft)
    _carry_purchases(draft)
    _carry_staff(draft)
    _carry_hires(draft)
    _carry_overtime(draft)


def _carry_stock(draft: Draft, table: str, item: Stocked, cost: tuple[float, ...]) -> None:
    entry = draft.entry(table, item)
    draft.put(entry, opening_stock=max(0.0, draft.books.figure("stock", item.name)[draft.past]))
    # The default is the lowest cost of the plan, and that may now be past.
    if item.stock_value is None and min(cost[draft.past + 1 :]) != min(cost[1:]):
        entry["stock_value"] = tidy(draft.case.stock_value[item.name])


def _carry_late_orders(draft: Draft) -> None:
    late: dict[tuple[str, int], float] = defaultdict(float)
    for key, units in draft.books.decisions.items():
        owed = key.decision == "deliver_late" and key.period > draft.past and tidy(units) > 0
        if owed and key not in draft.books.unread:
            late[split_item(key.item)] += units
    agreed = {(order.product, order.period): order.price for order in draft.case.late_orders}
    prices = {product.name: product.price for product in draft.case.products}
    draft.drop(*draft.rows("late_orders"))
    for (name, t), units in sorted(late.items()):
        if t <= draft.past:
            price = prices[name][max(t, 1)] if agreed.get((name, t)) is None else agreed[name, t]
            draft.add("late_orders", product=name, period=t - draft.past, quantity=tidy(units), price=price)


def _carry_purchases(draft: Draft) -> None:
    for order in draft.case.orders:
        entry = draft.entry("orders", order)
        draft.shift(entry, "arrives")
        if order.arrives <= draft.past:
            draft.drop(entry)
    for material in draft.case.materials:
        for t in range(max(1, draft.past + 1 - material.lead_time), draft.past + 1):
            if (units := draft.decided("buy", material.name, t)) > 0:
                arrives = t + material.lead_time - draft.past
                draft.add("orders", material=material.name, arrives=arrives, quantity=units)


def _carry_staff(draft: Draft) -> None:
    for worker in draft.case.staff:
        entry = draft.entry("staff", worker)
        draft.shift(entry, "leaves")
        _update(draft, worker, entry)


def _carry_hires(draft: Draft) -> None:
    for t in range(1, draft.past + 1):
        worker = draft.case.hired_in(t)
        if _present(draft, worker):
            name = draft.free_name(_("Hired in {period}", period=draft.case.timeline.phrase(t)), ITEM_TABLES)
            _update(draft, worker, draft.add("staff", worker=name, trainee=True))
            draft.cohorts[worker.name] = name


def _present(draft: Draft, worker: Worker) -> float:
    count = draft.books.figure("present", worker.name)[draft.past]
    return round(count) if draft.case.settings.whole_workers else tidy(count)


def _update(draft: Draft, worker: Worker, entry: Entry) -> None:
    settings = draft.case.settings
    entry["count"], entry["seniority"] = _present(draft, worker), worker.seniority + draft.past
    balance = tidy(draft.books.figure("hour_balance", worker.name)[draft.past])
    draft.put(entry, hour_balance=balance)
    if not settings.balance_min <= balance <= settings.balance_max:  # By no more than the ledger forgives.
        entry["hour_balance"] = min(max(balance, settings.balance_min), settings.balance_max)
    if entry["seniority"] >= len(draft.case.learning):
        entry.pop("trainee", None)
    # A row for nobody is a placeholder that the planner wrote, and stays.
    if (worker.count and not entry["count"]) or (worker.leaves and worker.leaves <= draft.past):
        draft.drop(entry)


def _carry_overtime(draft: Draft) -> None:
    settings = draft.case.settings
    used = settings.overtime_used + sum(draft.books.figure("overtime")[: draft.past + 1])
    draft.put(draft.settings, overtime_used=max(0.0, min(used, settings.max_overtime_total)))
