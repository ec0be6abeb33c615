"""From the optimum of a relaxation to a solution near it."""

import numpy as np

from agrega.milp.marks import Family
from agrega.milp.program import Box, Floats, Indices
from agrega.milp.relaxation import Relaxation, Vertex
from agrega.search.flaws import WHOLE, Flaws

STAGES = ((Family.COUNT, Family.TALLY), (Family.CHOICE,), (Family.SWITCH,))
BATCH = 0.25
"""Where many columns are fractional, this share of them is rounded at a time."""


def dive(lp: Relaxation, flaws: Flaws, start: Vertex, cutoff: float, careful: int = 12) -> Vertex | None:
    """Round a stage at a time. The last `careful` fractions of a stage are each tried both ways."""
    program, vertex = lp.program, start
    for families in STAGES:
        stage = program.of(*families)
        while True:
            values = flaws.rounded(vertex)
            fractions = flaws.fractions(vertex, values) * stage
            box = vertex.box
            if Family.COUNT in families:
                box = box.within(
                    stage & flaws.meant(vertex), np.floor(values + WHOLE), np.ceil(values - WHOLE)
                )
            if not fractions.any() and (box is vertex.box or (box.width == vertex.box.width).all()):
                break
            if (narrower := _round_some(lp, vertex, box, values, fractions, cutoff, careful)) is None:
                return None
            vertex = narrower
    return settled(lp, flaws, vertex, cutoff)


def settled(lp: Relaxation, flaws: Flaws, vertex: Vertex, cutoff: float) -> Vertex | None:
    """With every whole column fixed the envelopes are exact, and the optimum is a solution."""
    found: Vertex | None = vertex
    while found and not (found.detailed and not found.box.width[lp.program.whole].any()):
        box = found.box.fixing(flaws.meant(found), flaws.rounded(found).round())
        found = lp.solve(box, found, cutoff, details=True)
    return found


def _round_some(
    lp: Relaxation, vertex: Vertex, box: Box, values: Floats, fractions: Floats, cutoff: float, careful: int
) -> Vertex | None:
    columns = np.flatnonzero(fractions)
    if not len(columns) or (box.width > 1).sum() < (vertex.box.width > 1).sum():
        return lp.solve(box, vertex, cutoff)
    program = lp.program
    if program.of(Family.COUNT)[columns].any() and len(columns) > careful:
        columns = columns[program.of(Family.COUNT)[columns]]
    if len(columns) > careful:
        # A flag that is a little on is usually needed: its big-M makes a fraction go far.
        is_flag = program.of(Family.CHOICE, Family.SWITCH)[columns]
        doubt = np.where(is_flag, np.ceil(values[columns]) - values[columns], fractions[columns])
        order = np.argsort(doubt)
        target = values.round()
        target[columns[is_flag & (values[columns] > 0.2)]] = 1
        batch = columns[order][: max(2, int(BATCH * len(columns)))]
        while len(batch) > 1:
            if found := lp.solve(box.fixing(batch, target), vertex, cutoff):
                return found
            batch = batch[: len(batch) // 3]
        column = columns[order[:1]]
    else:
        column = columns[[np.argmax(fractions[columns])]]
    return _better_way(lp, vertex, box, values, column, cutoff)


def _better_way(
    lp: Relaxation, vertex: Vertex, box: Box, values: Floats, column: Indices, cutoff: float
) -> Vertex | None:
    near = values.round()
    first = lp.solve(box.fixing(column, near), vertex, cutoff)
    if first and first.worth > vertex.worth - 1e-6 * abs(vertex.worth):
        return first
    other = box.fixing(column, near + np.sign(values - near))
    return lp.solve(other, vertex, first.worth if first else cutoff) or first
