"""What in a history should not be carried forward: the time before a launch, after an end, and accidents."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from agrega.forecasting.history import Floats
from agrega.forecasting.steps import find_step

INTERMITTENT = 0.25
"""The share of periods with no sale above which demand is intermittent (Syntetos and Boylan, 2005)."""
FAR, NEAR = 5.0, 2.0
"""In robust standard deviations: an outlier, and the echo in another year that makes it a season."""
EMPTY = 0.15
"""A steady seller that sells less than this share of what is usual had nothing to sell."""
JUMPY = 0.3
"""One whose usual change from period to period is above this share may sell nothing by chance."""


class Cleaned(NamedTuple):
    """A series from its first sale on, with its outliers replaced."""

    values: Floats
    is_dead: bool = False
    is_intermittent: bool = False
    outliers: tuple[int, ...] = ()
    """Periods of the history, from 1."""
    stock_outs: tuple[int, ...] = ()
    step: int | None = None
    """The first period at a new level. Those before it are scaled to that level."""


def clean(row: Floats, cycle: int) -> Cleaned:
    """Returns that exceed a period's sales count as no sale."""
    row = np.maximum(row, 0.0)
    sold = np.flatnonzero(row)
    if not len(sold):
        return Cleaned(row, is_dead=True)
    before, since = int(sold[0]), len(row) - 1 - int(sold[-1])
    pause = int(np.diff(sold).max(initial=1)) - 1
    idle = 1 - len(sold) / (len(row) - before - since + 1)
    # An item that seldom sells was not new just because its first sale came late.
    is_rare = _is_rare(sold)
    is_new = (before > max(pause, since) or before >= cycle) and (idle**before < 0.02 or not is_rare)
    first = before if is_new and len(sold) > (1 if since else 0) else 0
    values = row[first:]
    idle = 1 - len(sold) / (len(values) - since + 1)
    is_off_season = since < cycle and len(row) < 2 * cycle and before >= since
    if since >= max(2, cycle // 4) and since > 1.5 * pause and idle**since < 0.02 and not is_off_season:
        return Cleaned(values, is_dead=True)
    if np.mean(values == 0) > INTERMITTENT:
        return Cleaned(values, is_intermittent=True)
    values, empty = _without_stock_outs(values, cycle)
    usual, odd = _outliers(values, cycle)
    values = np.where(odd, usual, values)
    if step := find_step(values, cycle):
        values = np.concatenate([values[: step.at] * step.ratio, values[step.at :]])
    return Cleaned(
        values,
        outliers=tuple(int(x) + first + 1 for x in np.flatnonzero(odd)),
        stock_outs=tuple(int(x) + first + 1 for x in np.flatnonzero(empty)),
        step=step.at + first + 1 if step else None,
    )


def _is_rare(sold: NDArray[np.intp]) -> bool:
    return bool(len(sold) < (1 - INTERMITTENT) * (sold[-1] - sold[0] + 1))


def _without_stock_outs(values: Floats, cycle: int) -> tuple[Floats, NDArray[np.bool_]]:
    """A stock-out sold next to nothing, when the same period of other years sold as usual."""
    empty = values < EMPTY * np.median(values)
    if not empty.any() or len(values) < 8 or empty.mean() > INTERMITTENT or empty.sum() > max(2, cycle / 3):
        return values, np.zeros_like(empty)
    if np.median(np.abs(np.diff(values[~empty]))) > JUMPY * np.median(values):
        return values, np.zeros_like(empty)
    filled, is_steady = values.copy(), values[~empty].min() > 0.5 * np.median(values)
    for t in np.flatnonzero(empty).tolist():
        others = np.delete(values[t % cycle :: cycle], t // cycle) if cycle > 1 else values[~empty]
        near = np.flatnonzero(~empty)[np.argsort(np.abs(np.flatnonzero(~empty) - t), kind="stable")[:4]]
        if (
            len(others)
            and np.median(others) > 2 * EMPTY * np.median(values)
            and values[near].min() > 4 * values[t]
        ):
            filled[t] = _usual_at(values, empty, t, near, cycle)
        elif not len(others) and is_steady and t >= len(values) - 2:
            filled[t] = np.median(values[near])
    return filled, filled != values


def _usual_at(values: Floats, empty: NDArray[np.bool_], t: int, near: NDArray[np.intp], cycle: int) -> float:
    """The same period of the nearest other year, changed as the periods around it have changed."""
    for shift in (-cycle, cycle):
        pairs = [x for x in near if 0 <= x + shift < len(values) and not empty[x + shift]]
        if pairs and 0 <= t + shift < len(values) and not empty[t + shift]:
            return float(values[t + shift] * values[pairs].sum() / values[np.add(pairs, shift)].sum())
    return float(np.median(values[near]))


def _outliers(values: Floats, cycle: int) -> tuple[Floats, Floats]:
    """A period is odd if it is far from its neighbours, and the same period of another year is not."""
    if len(values) <= max(cycle, 8):
        return values, np.zeros(len(values))
    usual = np.median(sliding_window_view(np.pad(values, 2, mode="reflect"), 5), axis=1)
    floor = 0.05 * values.mean()
    swing = np.log((values + floor) / (usual + floor))
    swing /= max(float(np.median(np.abs(np.diff(np.log(values + floor))))), 0.03)
    odd = np.zeros(len(values))
    for t in np.flatnonzero(np.abs(swing) > FAR):
        others = np.delete(swing[t % cycle :: cycle], t // cycle) * np.sign(swing[t])
        odd[t] = len(others) and np.median(others) < NEAR
    return usual, odd
