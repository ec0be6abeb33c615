"""Staff and capacity. A chair takes an hour, and a worker works ten a period."""

from datetime import date

import pytest

from tests.helpers import best, tiny
from tests.rules.checks import each, flows, model_has_the_same_cash, optimal


def shop(demand, staff=None, product=None, tables=None, **settings):
    chair = {"load": 1, "max_stock": 0, **(product or {})}
    rows = [] if staff is None else [{"worker": "Fitters", **staff}]
    return tiny(demand, {"standard_hours": 10, "wage": 100, **settings}, chair, staff=rows, **(tables or {}))


def make(*units):
    return each("make", "Chair", *units)


def test_without_standard_hours_labour_is_free():
    optimal(tiny([500], {"wage": 100}, {"load": 9, "price": 1}), 500, *make(500))


def test_a_hire_works_and_is_paid_at_once_and_people_are_whole():
    optimal(shop([0, 15], hiring_cost=30), -2 * 130, *make(0, 15), ("hire", None, 2, 2))


def test_people_can_come_in_fractions():
    optimal(shop([15], hiring_cost=30, whole_workers=False), -1.5 * 130, *make(15), ("hire", None, 1, 1.5))


def test_the_dismissed_are_not_paid_in_that_period():
    case = shop([10, 0], {"count": 2}, severance=30)
    optimal(case, -100 - 60, *make(10), *each("dismiss", "Fitters", 1, 1))


def test_hiring_and_severance_bear_neither_vat_nor_charges():
    case = shop(
        [10, 0],
        wage=0,
        hiring_cost=7,
        severance=9,
        max_staff=[1, 0],
        vat_rate=0.2,
        employer_social_security=0.3,
    )
    books = optimal(case, -16, *make(10), ("hire", None, 1, 1), ("dismiss", "hired:1", 2, 1))
    assert flows(books.cash) == [-7, -16]


def test_a_planned_leaver_costs_no_severance():
    optimal(shop([0, 0], {"leaves": 2}, severance=500), -100)


def test_severance_grows_from_period_one_or_from_the_hire():
    case = shop([10, 20, 20, 0], {}, severance=5, severance_per_period=2, hiring_cost=20)
    moves = ("hire", None, 2, 1), ("dismiss", "Fitters", 4, 1), ("dismiss", "hired:2", 4, 1)
    optimal(case, -500 - 20 - (5 + 6) - (5 + 4), *make(10, 20, 20), *moves)


def test_a_workers_own_terms_beat_the_settings_by_period():
    case = shop(
        [10, 10],
        {"wage": 50},
        wage=[70, 80],
        tables={"by_period": [{"field": "wage", "item": "Fitters", 2: 60}]},
    )
    optimal(case, -110, *make(10, 10))


def test_hires_are_limited_by_period():
    optimal(shop([0, 20], max_hires=1), -300, *make(0, 20), *each("hire", None, 1, 1))


def test_a_limit_of_zero_closes_a_period_to_dismissal():
    optimal(shop([0, 0], {}, max_dismissals=[0, 1]), -100, ("dismiss", "Fitters", 2, 1))


def test_minimum_staff_varies_by_period():
    case = shop([0, 0], {"count": 2}, min_staff=[1, 2], hiring_cost=10)
    optimal(case, -310, ("dismiss", "Fitters", 1, 1), ("hire", None, 2, 1))


def test_maximum_staff_varies_by_period():
    case = shop([20, 20], product={"price": 50, "lost_sale_cost": 0}, max_staff=[1, 2])
    optimal(case, 1500 - 300, *make(10, 20), ("lose", "Chair", 1, 10), *each("hire", None, 1, 1))


def test_maximum_staff_defaults_to_four_times_the_opening_staff_and_fifty():
    assert best(shop([540], {})).profit == -5400
    assert best(shop([541], {})).status == "infeasible"


def test_a_protected_worker_stays():
    optimal(shop([0, 0], {"protected": True}), -200)


LEARNING = {"learning": [{"period": 1, "efficiency": 0.5}, {"period": 2, "efficiency": 0.8}]}
SELLING = {"price": 50, "lost_sale_cost": 0}


def test_a_hire_learns():
    case = shop([10] * 3, None, SELLING, LEARNING, max_staff=1)
    optimal(case, 23 * 50 - 300, *make(5, 8, 10), *each("lose", "Chair", 5, 2), ("hire", None, 1, 1))


def test_an_opening_trainee_goes_on_from_their_seniority():
    case = shop([10] * 2, {"trainee": True, "seniority": 1}, SELLING, LEARNING, max_hires=0)
    optimal(case, 18 * 50 - 200, *make(8, 10), ("lose", "Chair", 1, 2))


def test_seniority_alone_does_not_make_a_trainee():
    optimal(shop([10], {"seniority": 1}, SELLING, LEARNING, max_hires=0), 400, *make(10))


def test_temps_count_by_their_efficiency_and_stand_outside_the_staff_limit():
    case = shop(
        [15], max_staff=0, max_temps=3, temp_cost=40, temp_efficiency=0.5, employer_social_security=0.3
    )
    optimal(case, -120, *make(15), ("temps", None, 1, 3))


def test_temps_are_limited():
    optimal(
        shop([30], max_temps=2, temp_cost=40), -180, *make(30), ("temps", None, 1, 2), ("hire", None, 1, 1)
    )


def curve(*points):
    return {"capacity": [{"workers": workers, "capacity": capacity} for workers, capacity in points]}


def test_capacity_is_interpolated_and_flat_after_the_last_point():
    case = shop([99], None, {"price": 19, "lost_sale_cost": 0}, curve((2, 2), (4, 3.2)))
    optimal(case, 32 * 19 - 400, *make(32), ("lose", "Chair", 1, 67), ("hire", None, 1, 4))
    optimal(shop([26], tables=curve((2, 2), (4, 3.2))), -300, *make(26), ("hire", None, 1, 3))


def test_the_curve_need_not_be_concave():
    optimal(shop([10], tables=curve((2, 0.5), (3, 3))), -300, *make(10), ("hire", None, 1, 3))


@pytest.mark.parametrize(("down", "hires"), [(False, 3), (True, 4)])
def test_effective_staff_can_be_rounded_down(down, hires):
    case = shop([15], tables=LEARNING | curve((9, 9)), round_staff_down=down)
    optimal(case, -100 * hires, *make(15), ("hire", None, 1, hires))


def test_rounding_down_needs_the_curve():
    optimal(shop([15], tables=LEARNING, round_staff_down=True), -300, *make(15), ("hire", None, 1, 3))


def test_gross_pay_goes_three_ways_each_on_its_dates():
    dates = [
        {"kind": "social_security", "through": 1, "due": 2},
        {"kind": "withholding", "through": 2, "due": 3},
    ]
    rates = {"employer_social_security": 0.3, "employee_social_security": 0.05, "withholding_rate": 0.15}
    books = optimal(shop([0] * 3, {"protected": True}, tables={"due_dates": dates}, **rates), -390)
    assert flows(books.cash_flow["payroll"]) == [-80, -80, -80]
    assert flows(books.cash_flow["social_security"]) == [0, -35, 0]
    assert flows(books.cash_flow["withholding"]) == [0, 0, -30]
    assert books.liabilities["social_security"][3] == pytest.approx(70)
    assert model_has_the_same_cash(books)


def test_an_extra_pay_builds_up_and_is_paid_even_to_someone_dismissed_before_it():
    dates = {"due_dates": [{"kind": "extra_pay", "through": 3, "due": 3}]}
    rates = {"employer_social_security": 0.3, "employee_social_security": 0.05, "withholding_rate": 0.15}
    case = shop([10, 10, 0], {}, tables=dates, extra_pay_share=0.2, **rates)
    books = optimal(case, -2 * 120 * 1.3, *make(10, 10), ("dismiss", "Fitters", 3, 1))
    assert flows(books.cash_flow["social_security"]) == [-42, -42, 0]
    assert flows(books.cash_flow["withholding"]) == [-15, -15, 0]
    assert flows(books.cash_flow["extra_pay"]) == [0, 0, -2 * 20 * 0.95]
    assert model_has_the_same_cash(books)


SCALE = {"severance_scale": [{"years": 1, "amount": 50}, {"years": 3, "amount": 70, "days": 4}]}


@pytest.mark.parametrize(
    ("worker", "settings", "severance"),
    [
        ({"seniority": 3}, {"severance_per_period": 7}, 21),
        ({"seniority": 3}, {"severance_days": 20}, 600),
        ({"seniority": 3, "severance_days": 33}, {"severance_days": 20}, 990),
        ({"seniority": 30}, {"severance_days": 20, "severance_cap_days": 365}, 3650),
        ({"seniority": 3}, {"severance_days": 20, "extra_pay_share": 0.1}, 660),
        ({"start_date": date(2024, 7, 1)}, {"severance_days": 20, "start": date(2027, 1, 1)}, 500),
        ({"seniority": 0}, {"tables": SCALE}, 0),
        ({"seniority": 2}, {"tables": SCALE}, 50),
        ({"seniority": 3}, {"tables": SCALE, "severance": 1}, 111),
    ],
)
def test_severance_by_length_of_service(worker, settings, severance):
    """A day's pay is 10."""
    case = shop([0], worker, period="year", wage=3650, max_staff=0, **settings)
    optimal(case, -severance, ("dismiss", "Fitters", 1, 1))


def test_a_hire_earns_severance_days_from_their_hire():
    case = shop([0, 10, 10, 0], period="year", wage=3650, severance_days=20, hiring_cost=1)
    optimal(case, -7300 - 1 - 400, *make(0, 10, 10), ("hire", None, 2, 1), ("dismiss", "hired:2", 4, 1))


def test_a_row_for_nobody_can_have_a_leaving_date():
    staff = [{"worker": "Vacancy", "count": 0, "leaves": 2}]
    optimal(tiny([0, 0], {"standard_hours": 10, "wage": 5}, staff=staff), 0)
