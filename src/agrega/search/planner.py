"""Plan a case."""

import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from agrega.case.case import Case
from agrega.case.choices import Decisions
from agrega.milp import highs
from agrega.milp.expression import Expr
from agrega.milp.linearise import exact
from agrega.milp.program import Box, Floats, Program, compile_program
from agrega.milp.propagate import Propagator
from agrega.model.model import Model, formulate
from agrega.plan.books import Books
from agrega.plan.ledger import replay
from agrega.plan.outcome import Outcome, Status
from agrega.search.effort import Effort


class Found(NamedTuple):
    status: Status
    value: float | None = None
    bound: float | None = None
    values: Floats | None = None
    books: Books | None = None
    notes: tuple[str, ...] = ()


def plan_case(case: Case, effort: Effort, *, start: Sequence[Decisions] = ()) -> Outcome:
    started = effort.started or time.monotonic()
    model = formulate(case)
    found = optimise(model, model.profit, effort, start=start)
    return Outcome(case, found.status, found.books, found.bound, time.monotonic() - started, found.notes)


def optimise(model: Model, goal: Expr, effort: Effort, *, start: Sequence[Decisions] = ()) -> Found:
    program = compile_program(model.milp, goal)
    if (box := Propagator(program)(program.box)) is None:
        return Found("infeasible")
    linear = exact(program, box)
    solver = highs.load(
        linear, whole=linear.whole, mip_rel_gap=effort.gap, time_limit=float(effort.time_limit)
    )
    solver.run()
    verdict = highs.verdict(solver)
    if verdict == "infeasible" or verdict == "unbounded":
        return Found(verdict)
    if solver.getInfo().primal_solution_status != 2:
        return Found("no_plan")
    values = np.array(solver.getSolution().col_value)[: program.size]
    bound = -solver.getInfo().mip_dual_bound if linear.whole.any() else program.worth(values)
    values = _settled(program, box.fixing(program.whole, values.round()))
    assert values is not None
    books = replay(model.case, model.read(values))
    assert not books.violations, books.violations
    return Found(
        "optimal" if verdict == "optimal" else "feasible", program.worth(values), bound, values, books
    )


def _settled(program: Program, box: Box) -> Floats | None:
    linear = exact(program, box, cuts=False)
    solver = highs.load(linear, whole=linear.whole & (linear.box.width > 0))
    solver.run()
    return (
        np.array(solver.getSolution().col_value)[: program.size]
        if highs.verdict(solver) == "optimal"
        else None
    )


def solution_of(model: Model, program: Program, decisions: Decisions) -> Floats | None:
    """The best solution with the whole-number decisions of a plan."""
    values, where = np.zeros(program.size), np.zeros(program.size, dtype=np.bool_)
    for key, expr in model.decisions.items():
        values[expr.column], where[expr.column] = decisions.get(key, 0.0), True
    box = Propagator(program)(program.box.fixing(where & program.whole, values))
    return None if box is None else _settled(program, box)
