"""Cuts and the search lose no plan: on crews with every corner, they agree with the bare rules in HiGHS."""

import pytest
from pytest import approx

from agrega.milp import highs
from agrega.milp.linearise import exact
from agrega.milp.program import compile_program
from agrega.model.model import formulate
from tests.helpers import best, tiny
from tests.rules.dice import Dice


def odd_crew(seed):
    """With no staff, no hours, forced dismissals, leavers, useless trainees and any curve."""
    d = Dice(seed)
    d.horizon = d.randint(2, 3)

    def any_of(*values):
        return d.choice((d.choice(values), [d.choice(values) for _t in range(d.horizon)]))

    settings = {"standard_hours": any_of(0, 5, 10, 10), "wage": any_of(0, 10, 30), "severance": any_of(0, 40)}
    settings |= {
        "max_staff": any_of(0, 1, 2, 3, 4),
        "max_banked": any_of(0, 3, 6),
        "max_drawn": any_of(0, 4, 20),
    }
    settings |= d.some(
        0.5, max_hires=any_of(0, 0, 1), max_dismissals=any_of(1, 2), max_hours=any_of(10, 14), hour_payout=4,
        balance_min=-4, balance_max=4, max_overtime=any_of(0, 5), overtime_cost=3, round_staff_down=True,
        max_temps=any_of(0, 2), temp_cost=20, temp_hour_cost=2, temp_efficiency=any_of(0, 0.5, 1.2),
    )  # fmt: skip
    settings |= d.some(0.2, closing_balance_min=d.randint(-2, 1), closing_balance_max=1, max_overtime_total=4)
    for name in ["Fitters", "Joiners", "Packers"][: d.randint(0, 3)]:
        own = d.some(0.2, leaves=d.period(beyond=1), count=d.choice((0, 2)), hour_payout=9, trainee=True)
        d.add("staff", worker=name, hour_balance=d.randint(-3, 3), **own)
    if d.chance(0.4):
        d.add("learning", period=1, efficiency=d.choice((0, 0.5, 1.25)))
    capacity = 0
    for workers in sorted(d.sample((0.5, 1, 2, 3, 5), d.choice((0, 0, 2, 3)))):
        capacity += d.choice((0, 0.3, 1, 2.5))
        d.add("capacity", workers=workers, capacity=capacity)
    chair = {"price": any_of(2, 5, 9), "load": 1, "lost_sale_cost": 0, "holding_cost": d.choice((0.5, 9))}
    return tiny(d.series(0, 45), product=chair, **d.tables | {"settings": settings})


def bare_optimum(case):
    model = formulate(case)
    program = compile_program(model.milp, model.profit)
    if (program.box.width < 0).any():
        return None
    linear = exact(program, program.box, cuts=False)
    solver = highs.load(linear, whole=linear.whole, mip_rel_gap=0)
    solver.run()
    return None if highs.verdict(solver) == "infeasible" else -solver.getObjectiveValue()


@pytest.mark.parametrize("seed", range(60))
def test_the_search_finds_the_optimum_of_the_bare_rules(seed):
    case = odd_crew(seed)
    assert best(case).profit == approx(bare_optimum(case), abs=1e-3)
