"""A step in a series: a customer won or lost, which a trend would carry on for ever."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from agrega.forecasting.history import Floats

SMALLEST = np.log(1.25)
SHORTEST = 3
"""Periods on each side of a step."""
CLEARLY = 0.5
"""A step is believed if it leaves at most this share of what a trend leaves unexplained."""
SMOOTHNESS = 0.1
"""The weight on a jump in the season. With two years, only that tells a step from a season."""
NO_TREND = np.log(1.7)
"""A steady trend of more than this in a year is rarer than a step."""
YEARS = 3
"""An older step no longer bends the forecast."""


class Step(NamedTuple):
    """Its first period, from 0, and the new level over the old."""

    at: int
    ratio: float


def find_step(values: Floats, cycle: int) -> Step | None:
    """None unless a step explains the series clearly better than a trend does, beside its season."""
    recent = values[-max(YEARS * cycle, 12) :]
    if len(recent) < 3 * SHORTEST or recent.min() <= 0:
        return None
    logs, residual = np.log(recent), _residual_maker(len(recent), cycle)
    time = np.arange(len(recent), dtype=float)
    left = residual @ logs
    after_trend = logs @ left - (time @ left) ** 2 / (time @ residual @ time)
    # For a step at each period: how it goes with what is left, and how much of it the season does not hide.
    along = np.cumsum(left[::-1])[::-1]
    own = _step_sizes(len(recent), cycle)
    at = SHORTEST + int(np.argmax((along**2 / own)[SHORTEST : len(recent) - SHORTEST + 1]))
    size, after_step = along[at] / own[at], logs @ left - along[at] ** 2 / own[at]
    if abs(size) < SMALLEST or after_step > _margin(logs, cycle, at) * after_trend:
        return None
    return Step(at + len(values) - len(recent), float(np.exp(size)))


def _margin(logs: Floats, cycle: int, at: int) -> float:
    """Two years alike but for their level fit a trend as well as a step. The smoother season wins."""
    if cycle > 1 and abs(at - cycle) <= len(logs) - 2 * cycle <= 1:
        change = logs[cycle:] - logs[:-cycle]
        if abs(np.median(change)) > 3 * np.std(change):
            return np.inf if abs(np.median(change)) > NO_TREND else 1.0
    return CLEARLY


@lru_cache(maxsize=256)
def _residual_maker(periods: int, cycle: int) -> Floats:
    """The matrix that takes a level and a smooth season out of a series. Under a year there is no season."""
    if cycle == 1 or periods < 1.25 * cycle:
        return np.eye(periods) - 1 / periods
    season = np.eye(cycle)[np.arange(periods) % cycle]
    jumps = np.eye(cycle) - np.roll(np.eye(cycle), 1, axis=1)
    weights = season.T @ season + SMOOTHNESS * jumps.T @ jumps
    return np.asarray(np.eye(periods) - season @ np.linalg.solve(weights, season.T))


@lru_cache(maxsize=256)
def _step_sizes(periods: int, cycle: int) -> Floats:
    steps = np.triu(np.ones((periods, periods)))
    return np.asarray(np.maximum(np.sum(steps @ _residual_maker(periods, cycle) * steps, axis=1), 1e-9))
