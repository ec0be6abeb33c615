"""Hand a box whole to HiGHS, whose cuts do better than branching where many choices are yes or no."""

from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import Any

import highspy
import numpy as np

from agrega.milp import highs
from agrega.milp.linearise import exact
from agrega.milp.marks import Family
from agrega.milp.program import Box, Floats
from agrega.milp.relaxation import OutOfTime, Relaxation, Unsolved, Vertex
from agrega.search.board import Board
from agrega.search.flaws import Flaws


def has_many_choices(flaws: Flaws, vertex: Vertex, many: int) -> bool:
    fractions = flaws.fractions(vertex, flaws.rounded(vertex))
    return np.count_nonzero(fractions[flaws.program.of(Family.CHOICE, Family.SET_UP)]) > many


def solve_whole(
    board: Board, lp: Relaxation, box: Box, proved: Callable[[float], None] | None = None, **options: Any
) -> None:
    """Offer each better solution in the box. `proved` hears of each bound on the box."""
    linear = exact(lp.program, box, cuts=proved is not None)
    # Presolve has been seen to call a tight case infeasible, so that verdict is checked without it.
    for presolve in ("on", "off") if proved else ("on",):
        if (seconds := board.seconds_left()) <= 0:
            raise OutOfTime
        settings = {"mip_rel_gap": 0.0, "presolve": presolve, "time_limit": seconds, **options}
        solver = highs.load(linear, whole=linear.whole, **settings)
        _follow(solver, board, lp, box, proved)
        solver.run()
        info, verdict = solver.getInfo(), highs.verdict(solver)
        lp.steps += len(linear.rows.low) // 10 + max(0, info.simplex_iteration_count)
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            offer_whole(board, lp, np.array(solver.getSolution().col_value))
        if verdict == "optimal" and proved:
            proved(-info.mip_dual_bound if linear.whole.any() else -solver.getObjectiveValue())
        if verdict != "infeasible":
            return
    if proved:
        proved(-inf)


def offer_whole(board: Board, lp: Relaxation, values: Floats) -> None:
    """Settle the solution first: HiGHS lets a whole number be off by a millionth."""
    program = lp.program
    if program.worth(values) > board.cutoff:
        with suppress(OutOfTime, Unsolved):
            box = program.box.fixing(program.whole, values[: program.size].round())
            if vertex := lp.solve(box, details=True):
                board.offer(vertex.values)


def _follow(
    solver: Any, board: Board, lp: Relaxation, box: Box, proved: Callable[[float], None] | None
) -> None:
    given: list[Floats] = []

    def check(event: Any) -> None:
        bound = -event.data_out.mip_dual_bound
        if proved and abs(bound) < inf:
            proved(bound)
        if board.seconds_left() <= 0 or -inf < bound <= board.cutoff:
            event.interrupt()

    def give(event: Any) -> None:
        values = board.values
        if values is not None and not (given and given[-1] is values):
            given[:] = [values]
            inside = ((values >= box.lower - 1e-6) & (values <= box.upper + 1e-6)).all()
            if inside and board.worth > -event.data_out.mip_primal_bound + 1e-6:
                event.data_in.setSolution(np.arange(len(values), dtype=np.int32), values)
                event.data_in.repairSolution()

    solver.cbMipInterrupt.subscribe(check)
    solver.cbMipUserSolution.subscribe(give)
    solver.cbMipImprovingSolution.subscribe(
        lambda event: offer_whole(board, lp, np.array(event.data_out.mip_solution))
    )
