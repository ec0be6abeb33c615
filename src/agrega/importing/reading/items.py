"""What the item lists, stock lists and vendor lists say of each item."""

import re
from math import isnan

import numpy as np

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.reading.catalogue import Offer
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Floats

HOURS = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600}
TIME_WORDS = {"minutes": r"\bmin", "seconds": r"\bse[cg]", "hours": r"\b(h|hrs?|hours?|horas?)\b"}
DAYS = {"days": 1.0, "weeks": 7.0, "months": 30.4}
_LETTERS = {"d": "days", "w": "weeks", "s": "weeks", "m": "months"}


def read_items(exports: Exports) -> None:
    """Fill the catalogue from the item lists."""
    for rows in exports.of("items"):
        price, cost, floor, lot = (rows.numbers(x) for x in ("price", "cost", "min_stock", "min_order"))
        work, wait = hours(rows, "time"), lead_days(rows)
        rows.leave_out(~rows.where("item", bool) & ~rows.where("name", bool), _("no item"))
        for row in rows:
            item = exports.catalogue.add(
                rows.text("item", row) or rows.text("name", row), rows.text("name", row)
            )
            item.is_listed, item.family = True, rows.text("family", row) or item.family
            item.price, item.cost = positive(price[row]) or item.price, positive(cost[row]) or item.cost
            item.min_stock, item.min_order = positive(floor[row]) or 0.0, positive(lot[row]) or 0.0
            item.hours, item.lead_days = positive(work[row]) or 0.0, positive(wait[row]) or 0.0
            for name in ("id", "bom", "routing"):
                exports.catalogue.alias(rows.text(name, row), item)


def read_stock(exports: Exports) -> bool:
    """From the stock lists, or else from the item lists. False if neither has any."""
    lists = exports.of("stock") or [rows for rows in exports.of("items") if "stock" in rows]
    for rows in lists:
        is_list = rows.reading.role == "stock"
        quantity = np.nan_to_num(rows.numbers("quantity" if is_list else "stock", needed=is_list))
        cost, value, days = rows.numbers("cost"), rows.numbers("value"), rows.days("date")
        if is_list:
            rows.leave_out(~rows.where("item", bool), _("no item"), 45)
            _keep_last_count(rows, days, exports)
        for row in rows:
            item = exports.catalogue.get(
                rows.text("item", row) or rows.text("name", row), rows.text("name", row)
            )
            item.stock += float(quantity[row])
            item.cost = item.cost or positive(cost[row]) or positive(value[row] / (quantity[row] or np.nan))
    if negative := [item.code for item in exports.catalogue.items if item.stock < 0]:
        exports.account.ask(
            _("Stock is negative, and was taken as none, for: {names}.", names=some(negative)), 50
        )
    return bool(lists)


def _keep_last_count(rows: Rows, days: np.ndarray, exports: Exports) -> None:
    """A list that counts everything on each of several days holds the stock several times over."""
    counts = np.unique(days[rows.kept & (days < exports.day.toordinal() + 1)], return_counts=True)
    if len(counts[0]) > 1 and counts[1].min() > 0.6 * len(rows.columns["item"].values):
        rows.leave_out(days != counts[0][-1], _("a count of another day"))


def read_vendors(exports: Exports) -> None:
    """A vendor with several prices for an item is taken at that for the smallest order."""
    for rows in exports.of("vendors"):
        price, lot, wait = rows.numbers("price"), np.nan_to_num(rows.numbers("min_order")), lead_days(rows)
        rows.leave_out(
            ~rows.where("item", bool) | ~rows.where("supplier", bool), _("no item, or no supplier")
        )
        others = []
        for row in sorted(rows, key=lambda row: lot[row]):
            item, vendor = exports.catalogue.get(rows.text("item", row)), rows.text("supplier", row)
            if vendor in item.offers:
                others.append(row)
            else:
                item.offers[vendor] = Offer(
                    positive(price[row]), positive(wait[row]) or 0.0, max(0.0, float(lot[row]))
                )
        rows.leave_out(others, _("a second price of the same supplier"))


def hours(rows: Rows, name: str, like: str = "") -> Floats:
    """A column of times, in hours. `like` is the unit to take if its header names none."""
    found = rows.numbers(name)
    if not (found > 0).any():
        return found
    if "unit" in rows and name not in rows.reading.units:
        column = rows.columns["unit"]
        said = [
            next((x for x, y in TIME_WORDS.items() if re.search(y, text.lower())), "hours")
            for text in column.texts
        ]
        return np.asarray(found * np.array([HOURS[x] for x in said])[column.codes])
    guess = like or ("minutes" if np.median(found[found > 0]) > 3 else "hours")
    doubt = _(
        "In “{table}”, is “{header}” in {unit}? It was taken to be.",
        table=rows.name,
        header=rows.reading.columns[name],
        unit=_("minutes") if guess == "minutes" else _("hours"),
    )
    return found * HOURS[rows.unit(name, TIME_WORDS, guess, "" if like else doubt)]


def lead_days(rows: Rows) -> Floats:
    """Lead times in days. Business Central writes 2W for two weeks."""
    column = rows.columns.get("lead_time")
    if column and not column.is_numbers:
        parts = [re.fullmatch(r"(\d+) ?(?:([dwsm])\w*)?", text.lower()) for text in column.texts]
        days = [int(x[1]) * DAYS[_LETTERS[x[2] or "d"]] if x else np.nan for x in parts]
        return np.array(days)[column.codes]
    return (
        rows.numbers("lead_time")
        * DAYS[rows.unit("lead_time", {"weeks": "week|seman", "months": "month|mes"}, "days")]
    )


def positive(value: float) -> float | None:
    """None for a blank, and for the zero that stands for one in an export."""
    return None if isnan(value) or value <= 0 else float(value)
