"""Make a program linear within a box. The narrower the box, the tighter and the smaller the result."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from agrega.milp.marks import Curve, Role
from agrega.milp.program import Box, Floats, Indices, Mask, Products, Program, Rows


@dataclass(frozen=True)
class Linear:
    """What a solver takes. The program's own columns and rows come first."""

    objective: Floats
    offset: float
    box: Box
    whole: Mask
    rows: Rows


def relaxed(program: Program, box: Box, *, details: bool = False) -> Linear:
    """A relaxation whose shape is the same for every box, so that a basis carries over."""
    keep = (Role.RULE, Role.CUT, Role.DETAIL) if details else (Role.RULE, Role.CUT)
    sheet = _Sheet(program, box, np.isin(program.role, keep))
    _envelop(sheet, box, program.products.only(np.isin(program.products.role, keep)))
    for curve in program.curves:
        _hull(sheet, box, curve)
    return sheet.linear()


def exact(program: Program, box: Box, *, cuts: bool = True) -> Linear:
    """Just the program's own solutions in the box. Cuts only slow the solver where the box is narrow."""
    products = program.products
    sheet = _Sheet(program, box, (program.role != Role.CUT) | cuts)
    _envelop(sheet, box, products.only((products.role != Role.CUT) | cuts))
    # An envelope is exact already where a count has two values at most, or the amount has one.
    loose = (box.width[products.factor] > 1) & (box.width[products.amount] > 0)
    _link_digits(sheet, box, products.only(loose & (products.role != Role.CUT)))
    for curve in program.curves:
        _hull(sheet, box, curve)
    return sheet.linear()


class _Sheet:
    """The columns and rows so far."""

    def __init__(self, program: Program, box: Box, keep: Mask) -> None:
        self.program, self.box = program, box
        self.blocks = [program.rows.only(keep)]
        self.uppers: list[Floats] = []
        self.wholes = [program.whole]
        self.columns, self.rows = program.size, int(keep.sum())

    def add_columns(self, upper: Floats, *, whole: bool = False) -> Indices:
        self.uppers.append(upper)
        self.wholes.append(np.full(len(upper), whole))
        self.columns += len(upper)
        return np.arange(self.columns - len(upper), self.columns)

    def add_rows(self, low: ArrayLike, high: ArrayLike, *terms: tuple[Indices, ArrayLike]) -> None:
        """One row for each position in the terms' arrays of columns."""
        columns = np.column_stack([column for column, _value in terms])
        values = np.column_stack([np.broadcast_to(value, len(columns)) for _column, value in terms])
        self.add_table(low, high, columns, values)

    def add_table(self, low: ArrayLike, high: ArrayLike, columns: Indices, values: Floats) -> None:
        count, used = len(columns), np.abs(values) > 1e-11
        ends = (np.broadcast_to(np.asarray(end, dtype=np.float64), count) for end in (low, high))
        self.blocks.append(Rows(np.nonzero(used)[0] + self.rows, columns[used], values[used], *ends))
        self.rows += count

    def linear(self) -> Linear:
        added = np.zeros(self.columns - self.program.size)
        rows = Rows(
            *(
                np.concatenate(parts)
                for parts in zip(*(vars(block).values() for block in self.blocks), strict=True)
            )
        )
        box = Box(np.concatenate([self.box.lower, added]), np.concatenate([self.box.upper, *self.uppers]))
        return Linear(
            np.concatenate([self.program.objective, added]),
            self.program.offset,
            box,
            np.concatenate(self.wholes),
            rows,
        )


def _envelop(sheet: _Sheet, box: Box, products: Products) -> None:
    """McCormick: (count − a) × (amount − b) has a known sign at each corner (a, b) of the box."""
    for count_end, amount_end in product((box.lower, box.upper), repeat=2):
        below = count_end is amount_end
        some = products if below else products.only((products.at_least == 0))
        a, b = count_end[some.factor], amount_end[some.amount]
        low, high = (-a * b, np.inf) if below else (-np.inf, -a * b)
        sheet.add_rows(low, high, (some.result, 1.0), (some.amount, -a), (some.factor, -b))


def _link_digits(sheet: _Sheet, box: Box, products: Products) -> None:
    """Write each count in binary digits, once for all its products: digit × amount can be made exact."""
    counts, owner = np.unique(products.factor, return_inverse=True)
    length = np.floor(np.log2(box.width[counts])).astype(np.int64) + 1
    for size in np.unique(length):
        group, worth = counts[length == size], 2.0 ** np.arange(size)
        digits = sheet.add_columns(np.ones(len(group) * size), whole=True).reshape(-1, size)
        sheet.add_rows(box.lower[group], box.lower[group], (group, 1.0), *zip(digits.T, -worth, strict=True))
        some = products.only(length[owner] == size)
        least, low, span = box.lower[some.factor], box.lower[some.amount], box.width[some.amount]
        parts = sheet.add_columns(np.repeat(span, size)).reshape(-1, size)
        both = some.at_least == 0
        for digit, part in zip(digits[np.searchsorted(group, some.factor)].T, parts.T, strict=True):
            # part = digit × (amount − low)
            sheet.add_rows(-low - span, np.inf, (part, 1.0), (some.amount, -1.0), (digit, -span))
            sheet.add_rows(-np.inf, 0.0, (part[both], 1.0), (digit[both], -span[both]))
            sheet.add_rows(-np.inf, -low[both], (part[both], 1.0), (some.amount[both], -1.0))
        sheet.add_rows(
            -least * low,
            np.where(both, -least * low, np.inf),
            (some.result, 1.0),
            (some.amount, -least),
            (some.factor, -low),
            *zip(parts.T, -worth, strict=True),
        )


def _hull(sheet: _Sheet, box: Box, curve: Curve) -> None:
    """A weighted mean of the curve's bends, each at each corner of the amounts' box: its convex hull.

    So a relaxation that fakes a product by mixing few and many workers pays for the curve's bend.
    """
    low, high = box.lower[curve.x], box.upper[curve.x]
    xs, ys, stretch, useful = [], [], [], []
    for index, points in enumerate(curve.stretches):
        bends, heights = zip(*points, strict=True)
        inside = np.clip(np.clip(bends, low, high), bends[0], bends[-1])
        xs.append(inside)
        ys.append(np.interp(inside, bends, heights))
        stretch += [index] * len(bends)
        useful += [True, *(np.diff(inside) > 1e-9)]
    ends = [(box.lower[amount], box.upper[amount]) for amount in curve.amounts]
    corners = np.array(list(product(*ends))).reshape(2 ** len(ends), len(ends))
    distinct = [
        all(high > low or not end for end, (low, high) in zip(which, ends, strict=True))
        for which in product((0, 1), repeat=len(ends))
    ]
    x, y = np.repeat(np.concatenate(xs), len(corners)), np.repeat(np.concatenate(ys), len(corners))
    amounts = np.tile(corners, (len(stretch), 1))
    weights = sheet.add_columns(np.where(np.outer(useful, distinct).ravel(), np.inf, 0.0))
    means = [
        (curve.x, x),
        *zip(curve.amounts, amounts.T, strict=True),
        *zip(curve.products, x * amounts.T, strict=True),
    ]
    means += [
        (pick, np.repeat(stretch, len(corners)) == index) for index, pick in enumerate(curve.indicators)
    ]
    means.append((curve.result, y * (curve.base + amounts.sum(axis=1))))
    columns = np.array([[column, *weights] for column, _values in means])
    values = np.column_stack([np.full(len(means), -1.0), np.array([values for _column, values in means])])
    sheet.add_table(0.0, [0.0] * (len(means) - 1) + [np.inf], columns, values)
    if not curve.indicators:
        sheet.add_table(1.0, 1.0, weights[None], np.ones((1, len(weights))))
