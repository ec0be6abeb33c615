"""Sales that move with Easter. It is held still in the history, and moved again in the forecast."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from dateutil.easter import easter

from agrega.case.timeline import Timeline
from agrega.forecasting.history import Floats, History

LEADS = (1, 8, 15, 29)
"""The days up to Easter Sunday over which its sales may be spread."""
CLEARLY = 4.0
"""In standard deviations of how any two months share their sales from year to year."""
LEAST_SHARE = 0.1
WEEKS_AROUND = 7


class Effect(NamedTuple):
    """For one series by months: the share of March and April together that goes with Easter."""

    lead: int
    share: float


def monthly_effect(values: Floats, timeline: Timeline) -> Effect | None:
    """None unless March's share of the two months has clearly followed Easter."""
    marches = [t for t in _marches(timeline, len(values)) if values[t : t + 2].sum() > 0]
    if len(marches) < 2:
        return None
    split = np.array([values[t] / values[t : t + 2].sum() for t in marches])
    noise, found = _noise(values, marches[0]), []
    for lead in LEADS:
        early = np.array([_in_march(timeline.first_day(t + 1).year, lead) for t in marches])
        early -= early.mean()
        if (spread := float(early @ early)) > 0.1:
            share = float(early @ split) / spread
            left = float(np.std(split - share * early))
            if abs(share) > LEAST_SHARE and abs(share) * np.sqrt(spread) > CLEARLY * max(noise, left):
                found.append((round(left, 3), Effect(lead, share)))
    return min(found)[1] if found else None


def moved_months(values: Floats, timeline: Timeline, first: int, effect: Effect, direction: int) -> Floats:
    """`values` begin after `first` periods. Direction -1 puts every Easter in April, and 1 undoes that."""
    found = values.copy()
    for t in (t - first for t in _marches(timeline, first + len(values)) if t >= first):
        early = _in_march(timeline.first_day(first + t + 1).year, effect.lead)
        change = np.clip(
            direction * effect.share * early * values[t : t + 2].sum(), -values[t], values[t + 1]
        )
        found[t : t + 2] += change, -change
    return found


def _marches(timeline: Timeline, periods: int) -> range:
    """Each, from 0, whose April is there too."""
    return range((3 - timeline.first_day(1).month) % 12, periods - 1, 12)


def _in_march(year: int, lead: int) -> float:
    return min(1.0, max(0.0, (lead - (easter(year) - date(year, 3, 31)).days) / lead))


def _noise(values: Floats, march: int) -> float:
    pairs = values[:-1] + values[1:]
    split = values[:-1] / np.where(pairs > 0, pairs, np.nan)
    changes = (split[12:] - split[:-12])[(np.arange(len(split) - 12) - march + 1) % 12 > 2]
    changes = changes[~np.isnan(changes)]
    return float(np.sqrt(np.mean(changes**2) / 2)) if len(changes) > 2 else np.inf


def may_follow(values: Floats, timeline: Timeline, ahead: int) -> bool:
    """Whether April stands out in years whose Easter was always in April, and the next is in March."""
    if timeline.length != "month" or not timeline.start:
        return False
    marches = _marches(timeline, len(values) + ahead)
    early = [t for t in marches if easter(timeline.first_day(t + 1).year).month == 3]
    if not early or early[0] < len(values):
        return False
    peaks = [values[t + 1] > 1.3 * max(values[t], values[t + 2]) for t in marches if t + 2 < len(values)]
    return len(peaks) > 0 and all(peaks)


def weekly_order(timeline: Timeline, periods: int) -> np.ndarray:
    """The weeks, from 0, in the order that puts each Easter in the same week of its year."""
    order = np.arange(periods)
    for year in range(timeline.first_day(1).year, timeline.first_day(periods).year + 1):
        middle = timeline.period_of(date(year, 4, 8)) - 1
        weeks = slice(middle - WEEKS_AROUND, middle + WEEKS_AROUND + 1)
        if weeks.start >= 0 and weeks.stop <= periods:
            order[weeks] = np.roll(
                order[weeks], middle + 1 - timeline.period_of(easter(year) - timedelta(days=1))
            )
    return order


def follows_weekly(values: Floats, order: np.ndarray) -> bool:
    """Whether the years are clearly more alike with their Easters lined up."""
    moved = np.flatnonzero(order != np.arange(len(order)))
    weeks = np.union1d(moved, moved + 52)
    weeks = weeks[(weeks >= 52) & (weeks < len(values))]
    plain, lined_up = (np.sum((x[weeks] - x[weeks - 52]) ** 2) for x in (values, values[order]))
    return bool(len(weeks) and lined_up < 0.3 * plain)


class Easter:
    """How each series of a history follows Easter, if its periods have dates."""

    def __init__(self, history: History) -> None:
        self.history, self.timeline = history, history.timeline
        length = history.timeline.length if history.timeline.start else ""
        steady = np.flatnonzero(np.mean(history.values > 0, axis=1) > 0.1).tolist()
        values = np.maximum(history.values, 0.0)
        self.effects: dict[int, Effect] = {}
        self.weekly: list[int] = []
        if length == "month":
            self.effects = {x: y for x in steady if (y := monthly_effect(values[x], self.timeline))}
        elif length == "week" and history.periods > 52:
            self.order = weekly_order(self.timeline, history.periods)
            self.weekly = [row for row in steady if follows_weekly(values[row], self.order)]

    @property
    def rows(self) -> set[int]:
        return {*self.effects, *self.weekly}

    def stilled(self) -> Floats:
        """The history, as if Easter never moved."""
        values = self.history.values.copy()
        for row, effect in self.effects.items():
            values[row] = moved_months(np.maximum(values[row], 0.0), self.timeline, 0, effect, -1)
        for row in self.weekly:
            values[row] = values[row, self.order]
        return values

    def moved(self, forecasts: Floats) -> Floats:
        """The forecasts with Easter where it will be. They should reach a year further than is wanted."""
        found, past = forecasts.copy(), self.history.periods
        for row, effect in self.effects.items():
            found[row] = moved_months(forecasts[row], self.timeline, past, effect, 1)
        if self.weekly:
            order = weekly_order(self.timeline, past + forecasts.shape[1])[past:] - past
            is_ahead = order >= 0
            found[np.ix_(self.weekly, order[is_ahead])] = forecasts[self.weekly][:, is_ahead]
        return found
