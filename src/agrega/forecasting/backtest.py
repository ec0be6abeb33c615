"""How wrong the method would have been on the firm's own past."""

from dataclasses import dataclass

import numpy as np

from agrega.forecasting.history import Floats, History
from agrega.forecasting.totals import predict_in_line

SHORTEST = 6
PRIOR = 3
"""A series' error is drawn towards that of the others as if by this many more periods."""


@dataclass(frozen=True)
class Backtest:
    """Arrays by series, trial and period ahead. They hold NaN where there is nothing to judge."""

    actual: Floats
    forecast: Floats
    last_year: Floats
    """Or the last period, where the history was under a year."""
    had_a_year: bool

    def miss(self, guess: Floats, rows: int | slice = slice(None)) -> float | None:
        """Absolute errors as a share of what was sold."""
        sold = np.nansum(self.actual[rows])
        return float(np.nansum(np.abs(guess - self.actual)[rows]) / sold) if sold else None

    def errors(self) -> Floats:
        """For each series, the standard deviation of demand as a share of the forecast."""
        counts = np.sum(~np.isnan(self.actual), axis=(1, 2))
        squares, sizes = self._sums()
        own = np.minimum(squares / np.maximum(sizes, 1e-12), 4.0)
        return np.asarray(np.sqrt((counts * own + PRIOR * self.error() ** 2) / (counts + PRIOR)))

    def error(self) -> float:
        """The same for the firm, with each series weighed by its size."""
        squares, sizes = self._sums()
        return min(float(np.sqrt(squares).sum() / max(np.sqrt(sizes).sum(), 1e-12)), 1.0)

    def persistence(self) -> float:
        """The correlation of an error with the next period's."""
        z = self._standard()
        return _share(np.sum(z[..., 1:] * z[..., :-1]), np.sum(z[..., 1:] ** 2 + z[..., :-1] ** 2) / 2)

    def correlation(self) -> float | None:
        """The mean correlation between the errors of two series."""
        z = self._standard()
        count = int(z.any(axis=(1, 2)).sum())
        return (
            _share(np.sum(z.sum(axis=0) ** 2) - np.sum(z**2), (count - 1) * np.sum(z**2))
            if count > 1
            else None
        )

    def _sums(self) -> tuple[Floats, Floats]:
        squares = np.nansum((self.actual - self.forecast) ** 2, axis=(1, 2))
        return squares, np.nansum(self.forecast**2, axis=(1, 2))

    def _standard(self) -> Floats:
        size = np.sqrt(np.maximum(self._sums()[0], 1e-12))
        return np.asarray(np.nan_to_num(self.actual - self.forecast) / size[:, None, None])


def backtest(history: History) -> Backtest | None:
    """Hide the end of the history and forecast it, from up to three points. None if it is too short."""
    periods, cycle = history.periods, history.cycle
    if periods < SHORTEST:
        return None
    kept = cycle if periods >= cycle + 2 and cycle > 1 else periods // 2
    ahead = min(max(cycle, 2), periods - kept)
    origins = sorted({max(kept, periods - ahead - step * max(1, cycle // 2)) for step in range(3)})
    trials = []
    for origin in origins:
        forecast = predict_in_line(history.until(origin), ahead).values
        unseen = np.where(history.values[:, :origin].max(axis=1) > 0, 0.0, np.nan)[:, None]
        before = origin - cycle + np.arange(ahead) % cycle if origin >= cycle else np.full(ahead, origin - 1)
        parts = history.values[:, origin : origin + ahead], forecast, history.values[:, before]
        trials.append([np.maximum(part, 0.0) + unseen for part in parts])
    actual, forecast, last_year = np.array(trials).transpose(1, 2, 0, 3)
    return Backtest(actual, forecast, last_year, origins[0] >= cycle) if np.nansum(forecast) else None


def _share(part: float, whole: float) -> float:
    return float(np.clip(part / whole, 0.0, 0.95)) if whole > 1e-12 else 0.0
