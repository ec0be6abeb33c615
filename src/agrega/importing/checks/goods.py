"""Checks of what things cost, sell for and take to make, each against a figure from another export."""

from collections import defaultdict
from datetime import date

import numpy as np

from agrega._language import _, number
from agrega.case.case import Case
from agrega.case.timeline import PER_YEAR
from agrega.importing.account import Account, some
from agrega.importing.drafting.grouping import Grouping
from agrega.importing.firm import Firm
from agrega.importing.reading.catalogue import Item, has_all_prices, parts_cost
from agrega.importing.reading.sales import Sales

OF_LISTED_COST = (0.15, 1.3)
"""What a bill may roll up to. A listed cost has labour and overhead too, and may be a year old."""
OF_PRICE = (0.01, 1.0)
FAR_PRICE = 3.0
"""No discount explains a price of so many times the usual one. Another unit does."""
MOST_USE, LEAST_USE = 1.25, 0.03
"""Of the hours that there were. Overtime and agency staff explain no more."""


def check_bills(firm: Firm, prices: dict[Item, float]) -> None:
    """What each bill rolls up to, against its item's listed cost and its price."""
    made = [x for x in firm.exports.catalogue.items if x.parts and x.needed and parts_cost(x)]
    label = _("The cost of the bills, against the items' listed costs")
    off_cost = _off(firm.account, "bom_cost", label, {x: x.cost for x in made if x.cost}, OF_LISTED_COST)
    label = _("The cost of the bills, against the items' prices")
    off_price = _off(firm.account, "bom_price", label, {x: prices[x] for x in made if x in prices}, OF_PRICE)
    _ask_of_bills(firm.account, off_price | off_cost)


def _off(
    account: Account, name: str, label: str, figures: dict[Item, float], shares: tuple[float, float]
) -> dict[Item, float]:
    """The items whose bills roll up to too much of their figure, or to too little."""
    found, costs = {}, {item: parts_cost(item) for item in figures}
    for item, figure in figures.items():
        share = costs[item] / figure
        if share > shares[1] or (share < shares[0] and has_all_prices(item)):
            found[item] = figure
    if figures:
        rolled_up = sum(item.needed * cost for item, cost in costs.items())
        listed = sum(item.needed * figure for item, figure in figures.items())
        account.check(name, label, rolled_up, listed, ties=not found)
    return found


def _ask_of_bills(account: Account, off: dict[Item, float]) -> None:
    stakes = {
        x: x.needed * abs(parts_cost(x) - y)
        for x, y in off.items()
        if not account.is_ignored(f"bom: cost of {x.code}")
    }
    if not stakes:
        return
    items = sorted(stakes, key=lambda item: -stakes[item])
    worst = items[0]
    part = max(
        worst.parts, key=lambda x: worst.parts[x] * (parts_cost(x) if x.parts else x.buying_price or 0.0)
    )
    message = _(
        "As read, 1 {item} takes {quantity} of {part}. Its materials then cost {cost}, against {listed} "
        "for the whole item. Are the units and prices right, for: {names}?",
        item=worst.label, quantity=f"{number(worst.parts[part])} {part.unit_name}".strip(), part=part.label,
        cost=number(parts_cost(worst), 2), listed=number(off[worst], 2), names=some(x.code for x in items),
    )  # fmt: skip
    answer = _("Export the unit of each row too.")
    account.ask([f"bom: cost of {x.code}" for x in items], message, answer, money=sum(stakes.values()))


def check_units(firm: Firm, prices: dict[Item, float]) -> None:
    """An item with no stock unit, which one export counts in grams or boxes and another in nothing."""
    guessed = [
        x for x in firm.exports.catalogue.items if x.is_unit_guessed and x.has_bare_figures and x.needed
    ]
    for parent, price in prices.items():
        # If a thousand times as much would cost more than the product, grams are ruled out.
        guessed = [
            x
            for x in guessed
            if x.unit_name not in ("kg", "l") or 1000 * parent.parts.get(x, 0) * (x.cost or 0) < price
        ]
    guessed = [x for x in guessed if not firm.account.is_ignored(f"items: unit of {x.code}")]
    if guessed:
        message = _(
            "No list gives the stock unit of: {names}. Are the stock and the cost of {item} for one "
            "“{unit}”? They were taken to be.",
            names=some(x.code for x in guessed), item=guessed[0].label,
            unit=guessed[0].unit_name or _("unit"),
        )  # fmt: skip
        firm.account.ask(
            [f"items: unit of {x.code}" for x in guessed], message, _("Export the items with their units.")
        )


def check_prices(account: Account, sales: Sales, prices: dict[Item, float]) -> None:
    """Each item's price against its listed one, and each line's against the item's usual one."""
    listed = {x: x.price for x in prices if x.price and x.price != 1 and x.sold}  # 1 stands for none.
    off = [x for x, price in listed.items() if not 1 / FAR_PRICE < prices[x] / price < FAR_PRICE]
    if listed:
        charged, asked = sum(x.sold * prices[x] for x in listed), sum(x.sold * y for x, y in listed.items())
        account.check(
            "prices", _("Sales at their real prices, against the listed ones"), charged, asked, ties=not off
        )
    if off:
        message = _(
            "As read, 1 {item} sells for {price}, and its listed price is {listed}. Are both for the same "
            "unit, for: {names}?",
            item=off[0].label, price=number(prices[off[0]], 2), listed=number(listed[off[0]], 2),
            names=some(x.code for x in off),
        )  # fmt: skip
        account.ask(
            [f"sales: price of {x.code}" for x in off], message, money=sum(x.sold * prices[x] for x in off)
        )
    _ask_of_odd_lines(account, sales)


def _ask_of_odd_lines(account: Account, sales: Sales) -> None:
    lines = sales.lines
    priced = np.flatnonzero((lines.quantity > 0) & (lines.amount > 0))
    item, price = lines.item[priced], lines.amount[priced] / lines.quantity[priced]
    counts = np.bincount(item, minlength=len(sales.items))
    middles = np.minimum(np.cumsum(counts) - (counts + 1) // 2, max(0, len(priced) - 1))
    usual = price[np.lexsort((price, item))][middles][item] if len(priced) else price
    odd = np.flatnonzero((price > FAR_PRICE * usual) | (price < usual / FAR_PRICE))
    stakes = np.maximum(price[odd], usual[odd]) * lines.quantity[priced[odd]]
    if stakes.sum() > 0.02 * lines.amount[priced].sum():
        worst = odd[np.argmax(stakes)]
        message = _(
            "On {day}, {quantity} of {item} sold at {price} each, and it usually sells at {usual}. Are "
            "such lines in another unit? There are {count}.",
            day=date.fromordinal(lines.day[priced[worst]]), quantity=number(lines.quantity[priced[worst]]),
            item=sales.items[item[worst]].label, price=number(price[worst], 2), usual=number(usual[worst], 2),
            count=number(len(odd)),
        )  # fmt: skip
        share = min(1.0, stakes.sum() / lines.amount[priced].sum())
        account.ask("sales: odd prices", message, _("Export the unit of each row too."), share=float(share))


def check_hours(firm: Firm, grouping: Grouping, case: Case) -> None:
    """The hours that the case gives last year's sales, against those that its people and machines have."""
    made: dict[str, float] = defaultdict(float)
    for item, product in grouping.products.items():
        made[product.name] += item.sold if grouping.is_flat else item.needed
    needed: dict[str | None, float] = defaultdict(float)
    for step in case.routing:
        needed[step.section or step.machine] += step.hours * made.get(step.product, 0.0)
    needed[None] = sum(x.load[1] * made.get(x.name, 0.0) for x in case.products)
    per_year = PER_YEAR[case.timeline.length]
    had = {x.name: x.standard[1] * per_year * sum(y.count for y in case.staff_of(x)) for x in case.crews}
    known = firm.centres.hours
    had |= {
        x.name: x.hours[1] * per_year
        for x in case.machines
        if x.name.removesuffix(f" ({_('machine')})") in known
    }
    use = {name: needed[name] / hours for name, hours in had.items() if hours and needed[name]}
    if not use:
        return
    busiest = max(use, key=use.__getitem__)
    ties = LEAST_USE < use[busiest] <= MOST_USE
    label = _(
        "The hours that last year's sales needed, against those of “{name}”", name=busiest or _("Staff")
    )
    firm.account.check("hours", label, needed[busiest], had[busiest], ties=ties)
    if not ties:
        message = _(
            "As read, last year's sales needed {needed} hours of “{name}”, which had {had}. Are the times, "
            "the batches and the shifts right?",
            needed=number(needed[busiest], 0), name=busiest or _("Staff"), had=number(had[busiest], 0),
        )  # fmt: skip
        firm.account.ask("check: hours", message, share=min(1.0, abs(1 - 1 / use[busiest])))
    elif any(share > 0.3 for name, share in use.items() if name in known) and not any(
        x.reading.guesses for x in firm.exports.of("routing")
    ):
        # With a shorter span or a longer one, they would not fit.
        firm.account.settle("centres: unit of hours")
