"""The case's demand, prices and markets."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from agrega._language import _
from agrega.forecasting.forecast import Forecast, forecast
from agrega.forecasting.history import History, Series
from agrega.importing.account import some
from agrega.importing.drafting.draft import Draft, setting_cells, tidy
from agrega.importing.drafting.grouping import Grouping, distinct
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.orders import Order
from agrega.importing.reading.sales import Sales

LATE_SHARE, LOST_SHARE = 0.03, 0.1
"""Of the price: what a period's delay is taken to cost, and a lost sale beside its margin."""
MOST_REMARKS = 10


def add_demand(
    draft: Draft, grouping: Grouping, sales: Sales | None, orders: Sequence[Order]
) -> Forecast | None:
    """The forecast, raised to the open orders where those are more."""
    found, prices = None, {}
    if sales:
        history = sales.history(lambda item: grouping.products[item].name, draft.timeline)
        found, prices = forecast(history, draft.periods, draft.timeline.start), _prices(grouping, sales)
        demand = dict(zip(history.series, found.values, strict=True))
        _tie_sales(draft, sales, history)
        _stop_dropped(draft, grouping, demand)
    else:
        demand = {Series(x.name): np.zeros(draft.periods) for x in distinct(grouping.products)}
    _book_orders(draft, grouping, orders, demand)
    split = {name for name, count in Counter(x.product for x in demand).items() if count > 1}
    for series, values in sorted(demand.items()):
        market = series.market if series.product in split else None
        if market:
            draft.add("markets", product=series.product, market=market, price=prices.get(series))
        digits = 0 if values.mean() >= 20 else 2
        values = np.maximum(values.round(digits), draft.booked.get(series, 0.0))
        draft.add("demand", product=series.product, market=market, values=values.tolist())
    _price_products(
        draft, grouping, prices, {x.item: x.price for x in orders if x.price}, {x.product for x in demand}
    )
    cells = [
        ("demand", at, t) for at in range(len(draft.tables["demand"])) for t in range(1, draft.periods + 1)
    ]
    if found:
        message = _(
            "Demand is a forecast from past sales. Put in what you know of new customers, launches and "
            "prices."
        )
        draft.account.assume(message, 78, cells)
        _note_forecast(draft, found)
    else:
        draft.account.miss(_("No sales were found to forecast from. Enter the demand."), 100, cells)
    return found


def _tie_sales(draft: Draft, sales: Sales, history: History) -> None:
    lines, account = sales.lines, draft.account
    skipped = lines.day < history.timeline.first_day(1).toordinal()
    left = sales.unused_quantity + lines.quantity[skipped].sum()
    account.tie("sales", _("Sales, in units"), sales.source_quantity, left, history.values.sum())
    if sales.source_amount:
        left = sales.unused_amount + np.nansum(lines.amount[skipped])
        account.tie(
            "revenue", _("Sales, in money"), sales.source_amount, left, np.nansum(lines.amount[~skipped])
        )
    if skipped.any():
        account.leave(_("The sales begin in the middle of a period, which is left out of the history."))


def _stop_dropped(draft: Draft, grouping: Grouping, demand: dict[Series, np.ndarray]) -> None:
    dropped = {x.name: x for x in distinct(grouping.products) if all(item.is_dropped for item in x.weights)}
    selling = [series for series, values in demand.items() if series.product in dropped and values.any()]
    if selling:
        names = dict.fromkeys(series.product for series in selling)
        message = _(
            "The item list says that these are no longer sold, yet they still sell. Their demand was set to "
            "zero: {names}.",
            names=some(names),
        )
        share = sum(demand[x].sum() for x in selling) / sum(x.sum() for x in demand.values())
        draft.account.ask([f"sales: dropped {name}" for name in names], message, share=float(share))
        demand |= {series: 0 * demand[series] for series in selling}


def _book_orders(
    draft: Draft, grouping: Grouping, orders: Sequence[Order], demand: dict[Series, np.ndarray]
) -> None:
    """Orders for a period are part of its forecast. Overdue ones come on top of the first."""
    booked: dict[Series, np.ndarray] = defaultdict(lambda: np.zeros(draft.periods + 2))
    largest = {series.product: series for series in sorted(demand, key=lambda x: demand[x].sum())}
    for order in orders:
        series = Series(grouping.products[order.item].name, order.party)
        series = series if series in demand else largest.get(series.product, Series(series.product))
        booked[series][min(max(0, draft.timeline.period_of(order.day)), draft.periods + 1)] += order.quantity
    for series, own in booked.items():
        demand[series] = np.maximum(demand.get(series, 0.0), own[1:-1])
        demand[series][0] += own[0]
        own[1] += own[0]
        draft.booked[series] = own[1:-1]
    if orders:
        draft.account.assume(
            _("Demand is at least the open orders of each period. Overdue ones are added to the first."), 35
        )


def _prices(grouping: Grouping, sales: Sales) -> dict[Series, float]:
    """What was really charged in the last year, or ever: by market, and under no market for the product."""
    series, rows = sales.by(lambda item: grouping.products[item].name)
    lines = sales.lines
    found: dict[Series, float] = {}
    known = ~np.isnan(lines.amount)
    for counted in (known, known & sales.last_year):
        sums = [np.bincount(rows[counted], x[counted], len(series)) for x in (lines.amount, lines.quantity)]
        totals: dict[Series, np.ndarray] = defaultdict(lambda: np.zeros(2))
        for one, pair in zip(series, np.transpose(sums), strict=True):
            for name in {one, Series(one.product)}:
                totals[name] += pair
        found |= {name: float(x[0] / x[1]) for name, x in totals.items() if x.min() > 0}
    return found


def _price_products(
    draft: Draft, grouping: Grouping, prices: dict[Series, float], quoted: dict[Item, float], sold: set[str]
) -> None:
    listed: list[int] = []
    unknown: list[int] = []
    for at, (row, product) in enumerate(
        zip(draft.tables["products"], distinct(grouping.products), strict=True)
    ):
        if product.name in sold:
            price = prices.get(Series(product.name)) or product.mean(lambda x: quoted.get(x) or x.price)
            if Series(product.name) not in prices:
                (listed if price else unknown).append(at)
            row |= {"price": tidy(price)} if price else {}
    names = [row["product"] for row in draft.tables["products"]]
    if listed:
        message = _(
            "The sales show no price, so the listed one is taken, for: {names}.",
            names=some(names[at] for at in listed),
        )
        draft.account.assume(message, 55, [("products", at, "price") for at in listed])
    if unknown:
        message = _(
            "These have no price, and earn nothing: {names}.", names=some(names[at] for at in unknown)
        )
        draft.account.miss(message, 88, [("products", at, "price") for at in unknown])
    items = [x for x in grouping.products if grouping.products[x].name in sold]
    strays = [x for x in items if x.sold and not x.is_listed]
    if strays and any(x.is_listed for x in items):
        labels = some(grouping.labels[x] for x in strays)
        message = _("Sold, but not in the item list: {names}. Are they products?", names=labels)
        share = sum(x.sold for x in strays) / (sum(x.sold for x in items) or 1)
        draft.account.ask("sales: items not in the list", message, share=share)


def _note_forecast(draft: Draft, found: Forecast) -> None:
    for note in found.notes:
        draft.account.assume(note, 58)
    remarked = defaultdict(list)
    for at in np.argsort(-found.history.values.sum(axis=1), kind="stable").tolist():
        for remark in found.remarks[at]:
            remarked[remark].append(found.history.series[at])
    for remark, names in list(remarked.items())[:MOST_REMARKS]:
        draft.account.assume(f"{some(names)}: {remark}", 18)
    if len(remarked) > MOST_REMARKS:
        draft.account.assume(_("“agrega forecast” has more such remarks, on smaller sellers."), 17)
    if measured := found.settings():
        draft.settings |= measured
        errors = found.product_errors()
        for row in draft.tables["products"]:
            row |= {"forecast_error": errors[row["product"]]} if row["product"] in errors else {}
        draft.account.assume(
            _("The forecast's errors are those that it would have made on your past sales."),
            8,
            setting_cells(*measured),
        )


def allow_shortfalls(draft: Draft) -> None:
    """Where something limits output, demand that had to be met might leave no plan at all."""
    sold = {row["product"] for row in draft.tables["demand"]}
    for row in draft.tables["products"]:
        if row["product"] in sold:
            worth = row.get("price") or 30 * row.get("unit_cost", 1.0)
            row |= {
                "backlog_cost": round(LATE_SHARE * worth, 4),
                "max_delay": 1,
                "lost_sale_cost": round(LOST_SHARE * worth, 4),
            }
    message = _("An order may be a period late, at 3% of its price, or be lost, at 10% and its margin.")
    draft.account.assume(
        message, 40, draft.cells("products", "backlog_cost") + draft.cells("products", "lost_sale_cost")
    )
