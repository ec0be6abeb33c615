"""Overtime and hour accounts. Two fitters work ten hours each, a chair takes one, and nothing is stored."""

import pytest

from tests.helpers import best, tiny
from tests.rules.checks import each, flows, model_has_the_same_cash, optimal

STEADY = {"standard_hours": 10, "max_hires": 0, "max_dismissals": 0}
OVERTIME = {"max_overtime": 9, "overtime_cost": 3}
ACCOUNTS = {"max_banked": 9, "max_drawn": 9}


def shop(demand, staff=None, **settings):
    rows = [{"worker": "Fitters", "count": 2, **(staff or {})}]
    return tiny(demand, STEADY | settings, {"load": 1, "max_stock": 0}, staff=rows)


def worked(case, profit, *more, banked=(), overtime=()):
    made = each("make", "Chair", *case.demand_for["Chair"][1:])
    return optimal(
        case, profit, *made, *each("banked", None, *banked), *each("overtime", None, *overtime), *more
    )


def test_overtime_is_paid_to_each_worker_with_social_security():
    worked(shop([28], employer_social_security=0.5, **OVERTIME), -2 * 4 * 3 * 1.5, overtime=[4])


@pytest.mark.parametrize(
    "limit",
    [
        {"max_overtime": 3.9},
        {"max_hours": 13.9},
        {"max_overtime_total": 7.9},
        {"max_overtime_total": 9, "overtime_used": 1.1},
        {"max_overtime": 0, "max_banked": 3.9},
        {"max_overtime": 0, "max_banked": 9, "balance_max": 7.9},
        {"max_overtime": 0, "max_banked": 9, "closing_balance_max": 7.9},
    ],
    ids=str,
)
def test_four_extra_hours_twice_are_just_beyond_each_limit(limit):
    assert best(shop([28, 28], **OVERTIME | limit)).status == "infeasible"
    last = list(limit)[-1]
    eased = limit | {last: limit[last] + (-0.1 if last == "overtime_used" else 0.1)}
    assert best(shop([28, 28], **OVERTIME | eased)).status == "optimal"


def test_hours_banked_and_then_taken_off_cost_nothing():
    books = worked(shop([28, 12], hour_payout=5, **ACCOUNTS, **OVERTIME), 0, banked=[4, -4])
    assert books.figure("hour_balance", "Fitters") == [0, 4, 0]


def test_hours_taken_off_are_limited():
    worked(shop([28, 0], hour_payout=5, max_banked=9, max_drawn=1), -2 * 3 * 5, banked=[4, -1])


def test_no_more_than_the_standard_hours_can_be_taken_off():
    worked(shop([0], {"hour_balance": 15}, hour_payout=1, max_drawn=99), -10, banked=[-10])


def test_an_account_cannot_go_below_its_minimum():
    worked(shop([0, 28], hour_payout=5, balance_min=-1, **ACCOUNTS), -2 * 3 * 5, banked=[-1, 4])


def test_there_is_no_overtime_while_hours_are_taken_off():
    """Otherwise cheap overtime would buy back dear hours."""
    worked(shop([20], {"hour_balance": 4}, hour_payout=5, **ACCOUNTS, **OVERTIME), -40)


def test_a_closing_balance_is_charged_with_social_security_and_moves_no_cash():
    books = worked(shop([28], hour_payout=5, employer_social_security=0.5, **ACCOUNTS), -60, banked=[4])
    assert flows(books.cash) == [0]
    assert model_has_the_same_cash(books)


def test_a_closing_minimum_makes_up_hours_that_are_owed():
    case = shop([20], {"hour_balance": -3}, hour_payout=5, closing_balance_min=1, **ACCOUNTS)
    worked(case, -10, banked=[4])


def test_a_closing_maximum_turns_banked_hours_into_overtime():
    worked(shop([28], closing_balance_max=1, **ACCOUNTS, **OVERTIME), -18, banked=[1], overtime=[3])


def test_closing_limits_spare_those_who_have_gone():
    worked(shop([0, 0], {"hour_balance": -3, "leaves": 2}, closing_balance_min=0), 0)


def test_a_leaver_is_paid_their_balance_as_gross_pay():
    case = shop([28, 0], {"leaves": 2, "hour_payout": 5}, withholding_rate=0.25, **ACCOUNTS)
    books = worked(case, -40, banked=[4])
    assert flows(books.cash_flow["payroll"]) == [0, -30]
    assert model_has_the_same_cash(books)


def test_a_negative_balance_is_forgiven():
    case = shop([0], {"hour_balance": -4}, hour_payout=5, wage=1, max_dismissals=2)
    worked(case, 0, ("dismiss", "Fitters", 1, 2))


def test_a_hires_account_starts_at_zero():
    case = shop([24, 39], hour_payout=1, max_banked=3, max_hires=1, wage=10)
    books = worked(case, -50 - 2 * 5 - 3, ("hire", None, 2, 1), banked=[2, 3])
    assert books.figure("hour_balance", "hired:2")[2] == 3


def test_a_temp_is_paid_for_overtime_and_for_hours_that_staff_bank():
    limits = {"max_overtime": 2, "max_banked": 1, "max_temps": 1}
    case = shop([39], overtime_cost=3, temp_cost=20, temp_hour_cost=7, **limits)
    worked(case, -2 * 6 - (20 + 6 + 7), ("temps", None, 1, 1), banked=[1], overtime=[2])


def test_a_forced_dismissal_frees_the_room_in_the_accounts_of_those_who_stay():
    settings = {"standard_hours": 10, "max_banked": 5, "balance_max": 5, "max_staff": 1, "max_hires": 0}
    staff = [{"worker": "Full", "hour_balance": 5}, {"worker": "Empty"}]
    case = tiny([15], settings, {"load": 1}, staff=staff)
    optimal(case, 0, ("dismiss", "Full", 1, 1), ("banked", None, 1, 5), ("make", "Chair", 1, 15))


def test_a_minimum_staff_after_everyone_has_left_is_infeasible():
    settings = {"standard_hours": 10, "max_hires": 0, "min_staff": 1, **ACCOUNTS}
    assert (
        best(tiny([0, 0], settings, staff=[{"worker": "Fitters", "count": 2, "leaves": 2}])).status
        == "infeasible"
    )
