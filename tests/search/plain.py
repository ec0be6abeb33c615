"""The optimum by a plain exact solve, which shares none of the search."""

from math import inf

from agrega.milp import highs
from agrega.milp.linearise import exact
from agrega.milp.program import compile_program


def plain_optimum(milp, goal):
    program = compile_program(milp, goal)
    linear = exact(program, program.box, cuts=False)
    solver = highs.load(linear, whole=linear.whole, mip_rel_gap=0.0)
    solver.run()
    return {"optimal": -solver.getObjectiveValue(), "infeasible": -inf, "unbounded": inf}[
        highs.verdict(solver)
    ]
