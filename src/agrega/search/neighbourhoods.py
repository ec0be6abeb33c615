"""Boxes around the best solution, in which a better one may be found quickly."""

import numpy as np

from agrega.milp.marks import Family
from agrega.milp.program import Box, Floats, Mask, Program

import os
SET_UPS = int(os.environ.get('SU',50))
Dice = np.random.Generator


def all_a_little(program: Program, box: Box, best: Floats, guide: Floats, dice: Dice) -> Box:
    """Every count may move by one or two, and the rates by a part of their range."""
    rates, counts = program.of(Family.RATE), program.of(Family.COUNT, Family.TALLY)
    reach = np.where(rates, box.width, 0.0) * dice.choice((0.05, 0.15, 0.3)) + counts * dice.choice((1, 2))
    near = box.within(rates | (counts & program.whole), best - reach, best + reach)
    return near.fixing(program.of(Family.CHOICE, Family.SET_UP), best)


def a_window(program: Program, box: Box, best: Floats, guide: Floats, dice: Dice) -> Box:
    """The whole numbers of one or two stretches of time are free, and all the rates."""
    inside = _window(program, dice, 0.25) | _window(program, dice, 0.15)
    counts = program.of(Family.COUNT) & program.whole
    near = box.within(counts, best - 2 - best // 2, best + 2 + best // 2)
    return near.fixing((counts | program.of(Family.CHOICE)) & ~inside | program.of(Family.SET_UP), best)


def towards_the_guide(program: Program, box: Box, best: Floats, guide: Floats, dice: Dice) -> Box:
    """Each count and choice lies between the best solution and a promising relaxation."""
    low, high = np.floor(np.minimum(best, guide) + 1e-6), np.ceil(np.maximum(best, guide) - 1e-6)
    return box.within(program.of(Family.COUNT, Family.CHOICE) & program.whole, low, high).fixing(program.of(Family.SET_UP), best)


def the_contracts(program: Program, box: Box, best: Floats, guide: Floats, dice: Dice) -> Box:
    return box.fixing(program.of(Family.COUNT, Family.SET_UP) & program.whole, best)


def some_set_ups(program: Program, box: Box, best: Floats, dice: Dice) -> Box:
    """About `SET_UPS` of them are free: those of a few items, in a window."""
    columns = np.flatnonzero(program.of(Family.SET_UP))
    item = np.cumsum(np.diff(program.period[columns], prepend=0) <= 0)
    items, periods = item.max() + 1, int(program.period.max())
    some = dice.permutation(items)[: dice.integers(max(1, SET_UPS // periods), max(2, SET_UPS // 8) + 1)] if items > SET_UPS // periods else np.arange(items)
    window = _window(program, dice, min(1.0, SET_UPS / len(some) / periods))
    held = program.of(Family.SWITCH) & ~window if os.environ.get('FS') else program.whole & False
    held[columns] = ~(np.isin(item, some) & window[columns])
    return box.fixing(held, best)


def _window(program: Program, dice: Dice, share: float) -> Mask:
    last = int(program.period.max())
    length = max(2, round(share * last))
    first = dice.integers(1 - length // 3, max(last - length * 2 // 3, 1) + 1)
    return (program.period >= first) & (program.period < first + length)


NEIGHBOURHOODS = (all_a_little, the_contracts, a_window, towards_the_guide)
