"""One forecast for each series: the season times the mean of Theta and the damped trend."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from agrega.forecasting.cleaning import Cleaned, clean
from agrega.forecasting.easter import Easter
from agrega.forecasting.history import Floats, History
from agrega.forecasting.seasons import Season, seasons
from agrega.forecasting.smoothing import damped, theta

AT_ONCE = 200
DRIFT = (0.7, 1.4)
"""How far the level may move with under two years of sales, when a trend may be only the season."""
DEEP_TROUGH = 0.15
"""Dividing by a smaller index would turn a few units sold out of season into a boom."""


class Prediction(NamedTuple):
    """The forecasts, and how each series was treated."""

    values: Floats
    cleaned: list[Cleaned]
    seasons: list[Season]
    with_easter: set[int]
    """The rows that move with Easter."""


def predict(history: History, horizon: int) -> Prediction:
    """The periods that follow the history. Never negative."""
    easter = Easter(history)
    if not easter.rows:
        return _predict(history, horizon)
    found = _predict(replace(history, values=easter.stilled()), horizon + history.cycle)
    return found._replace(values=easter.moved(found.values)[:, :horizon], with_easter=easter.rows)


def _predict(history: History, horizon: int) -> Prediction:
    periods, cycle = history.periods, history.cycle
    cleaned = [clean(row, cycle) for row in history.values]
    families = [history.families.get(series.product, "") for series in history.series]
    found = seasons([x.values[: 0 if x.is_dead else None] for x in cleaned], periods, cycle, families)
    indices = np.array([season.indices for season in found])[:, np.arange(periods + horizon) % cycle]
    levels = np.zeros((len(cleaned), horizon))
    adjusted = np.full(history.values.shape, np.nan)
    for row, series in enumerate(cleaned):
        own = indices[row, periods - len(series.values) : periods]
        if series.is_dead:
            continue
        if series.is_intermittent or own.min() < DEEP_TROUGH:
            levels[row] = _rate(series.values, own, cycle)
        else:
            adjusted[row, -len(own) :] = series.values / own
    regular = np.flatnonzero(~np.isnan(adjusted[:, -1]))
    for first in range(0, len(regular), AT_ONCE):
        rows = regular[first : first + AT_ONCE]
        levels[rows] = (theta(adjusted[rows], horizon) + damped(adjusted[rows], horizon)) / 2
    short = [row for row in regular if len(cleaned[row].values) < 2 * cycle]
    levels[short] = np.clip(levels[short], *(bound * np.maximum(levels[short, :1], 0.0) for bound in DRIFT))
    return Prediction(np.maximum(levels * indices[:, periods:], 0.0), cleaned, found, set())


def _rate(values: Floats, indices: Floats, cycle: int) -> float:
    """Sales per period, smoothed over about a year. Unlike Croston's rate, it fades while nothing sells."""
    weights = (1 - 1 / max(cycle, 4)) ** np.arange(len(values))[::-1]
    return float(weights @ values / max(weights @ indices, 0.3 * weights.sum()))
