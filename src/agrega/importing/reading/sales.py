"""Sales lines, net of returns, and the history that they add up to."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from datetime import date

import numpy as np

from agrega._language import _
from agrega.case.problems import refusal
from agrega.case.timeline import PER_YEAR, Timeline
from agrega.forecasting.history import History, Series
from agrega.importing.horizon import period_start
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.recognise import MOST_MARKETS, is_hinted
from agrega.importing.roles import key
from agrega.importing.tables import Floats, Ints, whens

MOST_YEARS = 15
MAX_SERIES = 20_000
_RETURN = re.compile(r"credit|refund|return|abono|devoluc|rectific")


@dataclass
class Lines:
    """An array for each column. `item` and `market` are positions in their lists."""

    item: Ints
    market: Ints
    day: Ints
    quantity: Floats
    amount: Floats
    """NaN where it is not known."""


@dataclass
class Sales:
    """The lines that count, and what all the lines of the exports come to."""

    lines: Lines
    items: list[Item]
    markets: list[str]
    grain: str
    """The length of period that the lines are totals of. Empty if they have their own dates."""
    source_quantity: float
    source_amount: float
    unused_quantity: float
    unused_amount: float

    def by(self, group: Callable[[Item], str]) -> tuple[list[Series], Ints]:
        """The series, and each line's position among them."""
        names: dict[str, int] = {}
        products = np.array([names.setdefault(group(item), len(names)) for item in self.items])
        pairs, rows = np.unique(
            products[self.lines.item] * len(self.markets) + self.lines.market, return_inverse=True
        )
        listed = list(names)
        found = [Series(listed[x // len(self.markets)], self.markets[x % len(self.markets)]) for x in pairs]
        return found, rows.astype(np.int32)

    def history(self, group: Callable[[Item], str], timeline: Timeline) -> History:
        """In the periods of a timeline, from the first sale to the last."""
        if self.grain and PER_YEAR[self.grain] < PER_YEAR[timeline.length]:
            raise refusal(_("The sales are totals of longer periods than those asked for."))
        series, rows = self.by(group)
        if len(series) > MAX_SERIES:
            raise refusal(_("There are more items than the limit of {limit}.", limit=MAX_SERIES))
        days, at = np.unique(self.lines.day, return_inverse=True)
        periods = np.array([timeline.period_of(date.fromordinal(day)) for day in days])
        first, last = int(periods[0]), int(periods[-1])
        values = np.zeros((len(series), last - first + 1))
        np.add.at(values, (rows, periods[at] - first), self.lines.quantity)
        # A firm may not invoice for some days on end; a period is short of its start or end only past that.
        pause = np.quantile(np.diff(days), 0.95) + 1 if len(days) > 1 else 366
        length = (timeline.last_day(last) - timeline.first_day(last)).days + 1
        slack = np.inf if self.grain or len(days) < 2 * len(values[0]) else max(pause, 0.2 * length)
        late = int(days[0] - timeline.first_day(first).toordinal() > slack and last > first)
        ends_early = bool(timeline.last_day(last).toordinal() - days[-1] > slack)
        families = {group(item): item.family for item in self.items}
        own = Timeline(timeline.length, timeline.first_day(first + late))
        return History(own, tuple(series), values[:, late:], families, ends_early)

    def timeline(self, length: str = "") -> Timeline:
        length = length or self.grain or "month"
        first = date.fromordinal(int(self.lines.day.min()))
        return Timeline(length, first if length == self.grain == "week" else period_start(first, length))


def read_sales(exports: Exports, since: date | None = None) -> Sales | None:
    """The lines dated before the exports' day. None if there are none."""
    items: dict[Item, int] = {}
    markets: dict[str, int] = {}
    parts: list[Lines] = []
    in_all, unused = np.zeros(2), np.zeros(2)
    for rows in exports.of("sales"):
        lines = _lines(rows, exports, items, markets)
        rows.leave_out(lines.day >= exports.day.toordinal(), _("dated after the start of the plan"), 40)
        rows.leave_out(lines.day < (since or date.min).toordinal(), _("of an earlier period"), 0)
        if rows.kept.any():
            middle = np.median(lines.day[rows.kept])
            rows.leave_out(
                np.abs(lines.day - middle) > 366 * MOST_YEARS, _("dated far from all the others"), 55
            )
        _leave_repeats(rows, lines, parts)
        in_all += np.nansum(lines.quantity), np.nansum(lines.amount)
        unused += np.nansum(lines.quantity[~rows.kept]), np.nansum(lines.amount[~rows.kept])
        parts.append(Lines(*(getattr(lines, x.name)[rows.kept] for x in fields(Lines))))
    if not sum(len(x.day) for x in parts):
        return None
    lines = Lines(*(np.concatenate([getattr(part, x.name) for part in parts]) for x in fields(Lines)))
    used, positions = np.unique(lines.item, return_inverse=True)
    lines.item, listed = positions.astype(np.int32), list(items)
    names = _main_markets(lines, list(markets), exports)
    return Sales(
        lines, [listed[x] for x in used], names, _grain(exports.of("sales"), lines), *in_all, *unused
    )


def _lines(rows: Rows, exports: Exports, items: dict[Item, int], markets: dict[str, int]) -> Lines:
    item = _items(rows, exports, items)
    rows.leave_out(item < 0, _("no item"), 45)
    day, quantity = rows.days("date", needed=True), rows.numbers("quantity", needed=True)
    amount = np.abs(rows.numbers("amount"))
    if "price" in rows:
        discount = np.nan_to_num(rows.numbers("discount"))
        discount = np.where(np.abs(discount) < 1, discount, discount / 100)
        amount = np.where(np.isnan(amount), np.abs(quantity * rows.numbers("price") * (1 - discount)), amount)
    is_flag = "return" in key(rows.reading.columns.get("kind", ""))
    is_return = rows.where(
        "kind", lambda x: key(x) in ("1", "yes", "true", "si") if is_flag else _RETURN.search(key(x))
    )
    is_return |= is_hinted(rows.name, "return devoluc abono") and not is_hinted(
        rows.name, "sale venta factura"
    )
    if np.sum(quantity[rows.kept & ~is_return]) < 0:
        quantity = -quantity
        exports.account.assume(
            _("In “{table}”, sales are negative quantities, as in a stock ledger.", table=rows.name), 15
        )
    quantity = np.where(is_return, -np.abs(quantity), quantity)
    column = rows.columns.get("market")
    codes = [markets.setdefault(x, len(markets)) for x in (column.texts if column else [""])]
    market = np.array(codes, dtype=np.int32)[column.codes if column else 0 * day]
    signs = np.where(quantity == 0, np.sign(rows.numbers("amount")), np.sign(quantity))
    return Lines(item, market, day, quantity, amount * signs)


def _items(rows: Rows, exports: Exports, items: dict[Item, int]) -> Ints:
    """Each row's item, or -1. A line with no code counts if its description is that of a known item."""
    column, catalogue = rows.columns["item"], exports.catalogue
    codes, firsts = np.unique(column.codes, return_index=True)
    found = np.full(len(column.values), -1, dtype=np.int32)
    for code, row in zip(codes.tolist(), firsts.tolist(), strict=True):
        if text := column.texts[code]:
            item = catalogue.get(text, rows.text("name", row))
            item.family = item.family or rows.text("family", row)
            found[code] = items.setdefault(item, len(items))
    each = found[column.codes]
    for row in np.flatnonzero(each < 0).tolist() if "name" in rows else ():
        if named := catalogue.find(rows.text("name", row)):
            each[row] = items.setdefault(named, len(items))
    return each


def _leave_repeats(rows: Rows, lines: Lines, earlier: Sequence[Lines]) -> None:
    """Two exports may overlap. A day on which both have the very same lines is in both."""

    def digest(day: Ints, item: Ints, quantity: Floats) -> set[tuple[int, int, float]]:
        days, at, counts = np.unique(day, return_inverse=True, return_counts=True)
        sums = np.bincount(at, quantity * np.sqrt(item + 2.0)).round(6)
        return set(zip(days.tolist(), counts.tolist(), sums.tolist(), strict=True))

    for part in earlier:
        own = digest(lines.day[rows.kept], lines.item[rows.kept], lines.quantity[rows.kept])
        days = [day for day, _count, _sum in own & digest(part.day, part.item, part.quantity)]
        rows.leave_out(np.isin(lines.day, days), _("already in another file"), 50)


def _main_markets(lines: Lines, names: list[str], exports: Exports) -> list[str]:
    """The small ones are merged, and one alone needs no name."""
    sizes = np.bincount(lines.market, np.abs(lines.quantity) + 1e-9, len(names))
    used = [int(x) for x in np.argsort(-sizes, kind="stable") if sizes[x]]
    main = [x for x in used if names[x]][: MOST_MARKETS - (len(used) > MOST_MARKETS)]
    lines.market = np.array(
        [main.index(x) if x in main else len(main) for x in range(len(names))], dtype=np.int32
    )[lines.market]
    if 1 < len(used) > len(main):
        exports.account.assume(
            _("Small markets, and sales with no market, are together as “{name}”.", name=_("Other markets")),
            15,
        )
    return [names[x] for x in main] + [_("Other markets")] if len(used) > 1 else ["", ""]


def _grain(sources: Sequence[Rows], lines: Lines) -> str:
    said = {
        x.length for rows in sources for cell in rows.columns["date"].sample for x in whens(cell).values()
    }
    if any("month" in rows for rows in sources):
        return "month"
    if len(said) == 1 and said != {""}:
        return said.pop()
    days = np.unique(lines.day)
    steps = np.diff(days)
    if len(days) > 2 and not (steps % 7).any() and np.median(steps) == 7:
        return "week"
    if len(days) > 2 and any(all(date.fromordinal(x + after).day == 1 for x in days) for after in (0, 1)):
        return "month" if steps.min() < 89 else "quarter" if steps.min() < 365 else "year"
    return ""
