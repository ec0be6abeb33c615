"""Narrow a box to what its rows allow."""

import numpy as np

from agrega.milp.marks import Family
from agrega.milp.program import Box, Program

MARGIN = 1e-7
ROUNDS = 200


class Propagator:
    """Works on the rows that hold only counts, rates and their like: those set the products' ranges."""

    def __init__(self, program: Program) -> None:
        rows = program.rows
        self.rows = rows.only(rows.sums(program.of(Family.FLOW)[rows.column]) == 0)
        self.whole = program.whole

    def __call__(self, box: Box, since: Box | None = None) -> Box | None:
        """None if the box holds no solution. `since` is a wider box that has been through here."""
        lower, upper = box.lower.copy(), box.upper.copy()
        rows = self.rows
        if (lower > upper + MARGIN).any():
            return None
        moved = (lower > since.lower) | (upper < since.upper) if since else np.ones(len(lower), np.bool_)
        for _round in range(ROUNDS):
            entries = (rows.sums(moved[rows.column]) > 0)[rows.row]
            row, column, value = rows.row[entries], rows.column[entries], rows.value[entries]
            ends = value * lower[column], value * upper[column]
            least, most = np.minimum(*ends), np.maximum(*ends)
            size = len(rows.low)
            above = ((rows.high - np.bincount(row, least, size))[row] + least) / value
            below = ((rows.low - np.bincount(row, most, size))[row] + most) / value
            low, high = lower.copy(), upper.copy()
            np.fmax.at(low, column, np.where(value > 0, below, above))
            np.fmin.at(high, column, np.where(value > 0, above, below))
            low, high = (
                np.where(self.whole, np.ceil(low - 1e-6), low),
                np.where(self.whole, np.floor(high + 1e-6), high),
            )
            if (low > high + 1e-5).any():
                return None
            rises, falls = low > lower + 1e-4, high < upper - 1e-4
            if not (moved := rises | falls).any():
                break
            lower = np.where(rises, np.minimum(low, upper), lower)
            upper = np.where(falls, np.maximum(high, lower), upper)
        return Box(lower, np.maximum(lower, upper))
