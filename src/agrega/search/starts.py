"""Complete the decisions of an earlier plan to a solution."""

import numpy as np

from agrega.milp import highs
from agrega.milp.linearise import exact
from agrega.milp.program import Floats, Program
from agrega.milp.propagate import Propagator


def completed(program: Program, start: Floats, seconds: float) -> Floats | None:
    """A solution that keeps the columns of `start` that are not NaN, but for rounding."""
    given = ~np.isnan(start)
    slack = np.where(program.whole, 0.0, 1e-4 + 1e-9 * np.abs(start))
    box = Propagator(program)(program.box.within(given, start - slack, start + slack))
    if box is None or seconds <= 0:
        return None
    linear = exact(program, box, cuts=False)
    solver = highs.load(linear, whole=linear.whole, time_limit=seconds, mip_rel_gap=1e-9)
    solver.run()
    if highs.verdict(solver) != "optimal":
        return None
    return np.array(solver.getSolution().col_value)[: program.size]
