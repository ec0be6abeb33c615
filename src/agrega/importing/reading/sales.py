"""Sales lines, net of returns, and the history that they add up to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from datetime import date

import numpy as np
from numpy.typing import NDArray

from agrega._language import _
from agrega.case.problems import refusal
from agrega.case.timeline import PER_YEAR, Timeline
from agrega.forecasting.history import History, Series
from agrega.importing.horizon import months_from, period_start
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.lines import Lines, read_lines
from agrega.importing.reading.repeats import Dated, have_overlaps, leave_overlaps
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.recognise import MOST_MARKETS
from agrega.importing.tables import Bools, Ints, whens

MOST_YEARS = 15
MAX_SERIES = 20_000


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

    def revenue(self, first: date, end: date) -> float:
        """From one day to the one before another."""
        days = self.lines.day
        return float(np.nansum(self.lines.amount[(days >= first.toordinal()) & (days < end.toordinal())]))

    def divide_amounts(self, by: float) -> None:
        self.lines.amount /= by
        self.source_amount, self.unused_amount = self.source_amount / by, self.unused_amount / by

    @property
    def last_year(self) -> Bools:
        """The lines of the twelve months that end with the last."""
        last = int(self.lines.day.max())
        if self.grain == "week":
            return np.asarray(self.lines.day > last - 364)
        return np.asarray(self.lines.day >= months_from(last).first_day(-10).toordinal())

    @property
    def years(self) -> float:
        """How much of a year `last_year` covers."""
        days = self.lines.day[self.last_year]
        line = months_from(int(days.min()))
        is_whole = days.min() > self.lines.day.min() or self.grain in ("quarter", "year")
        return 1.0 if is_whole else min(1.0, line.period_of(date.fromordinal(int(days.max()))) / 12)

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


def read_sales(exports: Exports) -> Sales | None:
    """The lines dated before the exports' day. None if there are none."""
    items: dict[Item, int] = {}
    markets: dict[str, int] = {}
    tables = exports.of("sales")
    parts = [read_lines(rows, exports, items, markets) for rows in tables]
    for rows, lines in zip(tables, parts, strict=True):
        _leave_strays(rows, lines, exports.day)
    if not any(rows.kept.any() for rows in tables):
        return None
    if have_overlaps(tables, [x.day for x in parts]):
        leave_overlaps([Dated(rows, x.day, _digests(rows, x)) for rows, x in zip(tables, parts, strict=True)])
    every = Lines(*(np.concatenate([getattr(part, x.name) for part in parts]) for x in fields(Lines)))
    kept = np.concatenate([rows.kept for rows in tables])
    lines = Lines(*(getattr(every, x.name)[kept] for x in fields(Lines)))
    used, positions = np.unique(lines.item, return_inverse=True)
    lines.item, listed = positions.astype(np.int32), list(items)
    sales = Sales(
        lines,
        [listed[x] for x in used],
        _main_markets(lines, list(markets), exports),
        _grain(tables, lines),
        source_quantity=float(np.nansum(every.quantity)),
        source_amount=float(np.nansum(every.amount)),
        unused_quantity=float(np.nansum(every.quantity[~kept])),
        unused_amount=float(np.nansum(every.amount[~kept])),
    )
    years = sales.years
    for item, units in zip(
        sales.items, np.bincount(lines.item, lines.quantity * sales.last_year), strict=True
    ):
        item.sold = max(0.0, float(units)) / years
    return sales


def _leave_strays(rows: Rows, lines: Lines, day: date) -> None:
    rows.leave_out(lines.day >= day.toordinal(), _("dated after the start of the plan"), 40)
    if rows.kept.any():
        is_far = np.abs(lines.day - np.median(lines.day[rows.kept])) > 366 * MOST_YEARS
        rows.lose(is_far, _("dated far from all the others"), "stray dates")


def _digests(rows: Rows, lines: Lines) -> NDArray[np.int64]:
    """Of the figures as they were read, since two files may write them in two ways."""
    found = np.zeros(len(lines.day), dtype=np.int64)
    if "document" in rows:
        found = rows.table.digests([rows.headers["document"]])
    for part in (lines.day, lines.item, lines.market, 1000 * lines.quantity, 100 * lines.amount):
        found = found * 1_000_003 + np.nan_to_num(part).clip(-1e17, 1e17).round().astype(np.int64)
    return found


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
    for length in ("week", "month"):
        if any(length in rows for rows in sources):
            return length
    cells = [cell for rows in sources for cell in rows.columns["date"].sample]
    said = {when.length for cell in cells for when in whens(cell).values()}
    if len(said) == 1 and said != {""}:
        return said.pop()
    days = np.unique(lines.day)
    steps = np.diff(days)
    if len(days) > 2 and not (steps % 7).any() and np.median(steps) == 7:
        return "week"
    if len(days) > 2 and any(all(date.fromordinal(x + after).day == 1 for x in days) for after in (0, 1)):
        return "month" if steps.min() < 89 else "quarter" if steps.min() < 365 else "year"
    return ""
