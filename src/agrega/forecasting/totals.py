"""Keeps the forecasts of parts in line with the forecast of their total, which has far less noise in it."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from agrega.forecasting.cleaning import INTERMITTENT
from agrega.forecasting.history import Floats, History, Series
from agrega.forecasting.methods import Prediction, predict

FEWEST = 5
"""With fewer series, their total is no less noisy than they are."""
DRIFT = 0.02
"""How far the sum of the regular series may be from the forecast of their total."""


def predict_in_line(history: History, horizon: int) -> Prediction:
    """Each series' own forecast, scaled so that markets add up to their product, and items to their sum."""
    own = predict(history, horizon)
    markets: dict[str, list[int]] = defaultdict(list)
    for row, series in enumerate(history.series):
        markets[series.product].append(row)
    if len(markets) == len(history.series):
        return own._replace(values=_pooled(history, own))
    products = _summed(history, markets)
    totals, values = _pooled(products, predict(products, horizon)), own.values.copy()
    for total, rows in zip(totals, markets.values(), strict=True):
        values[rows] = total * _shares(own.values[rows], history.values[rows])
    return own._replace(values=values)


def _summed(history: History, groups: dict[str, list[int]]) -> History:
    values = np.array([history.values[rows].sum(axis=0) for rows in groups.values()])
    return replace(history, series=tuple(map(Series, groups)), values=values)


def _shares(forecasts: Floats, past: Floats) -> Floats:
    """Of each period. Where no market expects a sale, they share as they have sold."""
    sold = np.maximum(past, 0.0).sum(axis=1, keepdims=True) + 1e-12
    weights = np.where(forecasts.sum(axis=0) > 0, forecasts, sold)
    return np.asarray(weights / weights.sum(axis=0))


def _pooled(history: History, own: Prediction) -> Floats:
    """The rare sellers and the regular ones are each brought to the forecast of their own total.

    Whether one rare seller is new, or has stopped, is mostly chance, and those guesses do not cancel out. A
    regular one that is new or has stopped keeps its own forecast, since a total would blur that.
    """
    rare = [row for row, sales in enumerate(history.values) if _is_rare(sales, history.cycle)]
    values = own.values.copy()
    if len(rare) >= FEWEST and values[rare].any():
        total = predict(_summed(history, {"": rare}), values.shape[1]).values.sum()
        values[rare] *= total / values[rare].sum()
    whole = [row for row, x in enumerate(own.cleaned) if len(x.values) == history.periods and not x.is_dead]
    regular = sorted(set(whole) - set(rare))
    if len(regular) >= FEWEST and values[regular].any():
        past = np.sum([own.cleaned[row].values for row in regular], axis=0, keepdims=True)
        total = predict(replace(history, series=(Series(""),), values=past), values.shape[1]).values.sum()
        ours = values[regular].sum()
        values[regular] *= np.clip(ours, total * (1 - DRIFT), total * (1 + DRIFT)) / ours
    return values


def _is_rare(sales: Floats, cycle: int) -> bool:
    """One that sold in every period of a long enough life is no rare seller, however new or dead it is."""
    sold = np.flatnonzero(sales > 0)
    if not len(sold) or len(sold) >= (1 - INTERMITTENT) * len(sales):
        return False
    return len(sold) < max(3, cycle // 4, (1 - INTERMITTENT) * (sold[-1] - sold[0] + 1))
