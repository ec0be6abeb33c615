"""A forecast with its intervals, its measured error, and an account of what was done to the history."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from statistics import NormalDist

import numpy as np

from agrega._language import _
from agrega.case.problems import refusal
from agrega.case.timeline import Timeline
from agrega.forecasting.backtest import Backtest, backtest
from agrega.forecasting.easter import may_follow
from agrega.forecasting.history import Floats, History
from agrega.forecasting.methods import Prediction, predict
from agrega.forecasting.totals import predict_in_line

COVERAGE = 0.8
MAX_AHEAD = 520
UNTESTED_ERROR = 0.3
"""For the intervals of a history that is too short to test."""


@dataclass(frozen=True)
class Forecast:
    """A row for each series of the history."""

    history: History
    timeline: Timeline
    skipped: int
    """Periods from the history's first to the one before the forecast's first."""
    values: Floats
    tested: Backtest | None
    notes: list[str]
    remarks: list[list[str]]
    """On each series."""

    def errors(self) -> Floats:
        return self.tested.errors() if self.tested else np.full(len(self.values), UNTESTED_ERROR)

    def interval(self) -> tuple[Floats, Floats]:
        """Lognormal around the forecast, as the stress test draws it."""
        sigma = np.sqrt(np.log1p(self.errors() ** 2))[:, None]
        reach = NormalDist().inv_cdf((1 + COVERAGE) / 2) * sigma
        return self.values * np.exp(-reach - sigma**2 / 2), self.values * np.exp(reach - sigma**2 / 2)

    def settings(self) -> dict[str, float]:
        """What the backtest says about the settings of the stress test."""
        if not self.tested:
            return {}
        found = {
            "forecast_error": self.tested.error(),
            "error_persistence": self.tested.persistence(),
            "error_correlation": self.tested.correlation(),
        }
        return {name: round(value, 3) for name, value in found.items() if value is not None}

    def product_errors(self) -> dict[str, float]:
        """Each product's `forecast_error`: that of its markets, weighed by their size."""
        sums: dict[str, Floats] = {}
        for series, error, size in zip(
            self.history.series, self.errors(), self.values.sum(axis=1), strict=True
        ):
            sums[series.product] = sums.get(series.product, 0.0) + np.array([error * size, size])
        return {
            name: round(min(1.0, float(x[0] / x[1])), 3) for name, x in sums.items() if self.tested and x[1]
        }

    def period_name(self, t: int) -> str:
        return self.history.timeline.name(self.skipped + t)


def forecast(history: History, periods: int, start: date | None = None) -> Forecast:
    """From `start`, or else from the period after the history's last. Raises CaseError."""
    line, notes = history.timeline, []
    skipped = history.periods if start is None or line.start is None else line.period_of(start) - 1
    if skipped < 1 or not (history.values[:, :skipped] > 0).any():
        raise refusal(_("There are no sales before the first period to forecast."))
    known = history.until(skipped) if skipped < history.periods else history
    if known.periods > 1 and (known.ends_early or _ends_thin(known)):
        message = _(
            "{period} looks incomplete, so the forecast does not learn from it.",
            period=line.phrase(known.periods),
        )
        known, notes = known.until(known.periods - 1), [message]
    if (ahead := skipped - known.periods + periods) > MAX_AHEAD:
        raise refusal(_("A forecast reaches at most {limit} periods past the last sale.", limit=MAX_AHEAD))
    if skipped > history.periods:
        notes.append(
            _(
                "The sales end in {period}. Newer ones would give a better forecast.",
                period=line.phrase(history.periods),
            )
        )
    if known.periods < 2 * known.cycle:
        notes.append(
            _("With under two years of sales, the season is hard to tell from growth and from chance.")
        )
    prediction, tested = predict_in_line(known, ahead), backtest(known)
    if not tested:
        notes.append(_("The history is too short to test the forecast on. The intervals are a guess."))
    timeline = Timeline(line.length, line.first_day(skipped + 1) if line.start else None)
    remarks = [list(_remarks(known, prediction, row)) for row in range(len(known.series))]
    return Forecast(history, timeline, skipped, prediction.values[:, -periods:], tested, notes, remarks)


def _ends_thin(history: History) -> bool:
    """Whether the last period sold far less than was to be expected, and than any other fell short."""
    totals = np.maximum(history.values, 0.0).sum(axis=0)
    if history.periods < 4 or totals[-1] > 0.9 * totals.max():
        return False
    expected = predict(history.until(history.periods - 1), 1).values.sum()
    if history.periods > history.cycle:
        change = (totals[history.cycle :] + 1e-9) / (totals[: -history.cycle] + 1e-9)
    else:
        change = (totals[1:] + 1e-9) / (totals[:-1] + 1e-9)
    return bool(
        totals[-1] < 0.6 * expected and change[-1] < 0.75 * change[:-1][-history.cycle :].min(initial=1.0)
    )


def _remarks(history: History, prediction: Prediction, row: int) -> Iterator[str]:
    cleaned, name = prediction.cleaned[row], history.timeline.phrase
    if cleaned.is_dead:
        yield _("It has stopped selling, so its forecast is zero.")
        return
    if first := history.periods - len(cleaned.values):
        yield _("New in {period}.", period=name(first + 1))
    if cleaned.is_intermittent:
        yield _("It sells now and then, so the forecast is an average rate.")
    if prediction.seasons[row].is_shared:
        yield _("Its season is partly that of its family, or of the firm.")
    if cleaned.step:
        yield _("Its level changed in {period}, and is taken to stay there.", period=name(cleaned.step))
    if row in prediction.with_easter:
        yield _("Its sales move with Easter.")
    elif not cleaned.is_intermittent and may_follow(
        history.values[row], history.timeline, prediction.values.shape[1]
    ):
        yield _("It peaks in April. If that is Easter, move the peak to March, where Easter next falls.")
    if cleaned.stock_outs:
        yield _(
            "It sold next to nothing in {periods}, which is taken as a stock-out. If it has stopped selling, "
            "correct the forecast.",
            periods=", ".join(map(name, cleaned.stock_outs)),
        )
    if cleaned.outliers:
        yield _("Set aside as one-offs: {periods}.", periods=", ".join(map(name, cleaned.outliers)))
