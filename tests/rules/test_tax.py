"""Corporate tax at 25%, with instalments at 20%, on known profits."""

import pytest

from agrega.case.build import build
from tests.helpers import best
from tests.rules.checks import flows, model_has_the_same_cash, optimal


def taxed(profits, tax, years=(), instalments=(), known=None, **settings):
    """The books, if the tax on the plan's periods is `tax`."""
    dates = [{"kind": "corporate_tax", "through": through, "due": due} for through, due in years]
    dates += [{"kind": "tax_instalment", "through": through, "due": due} for through, due in instalments]
    other = [{"name": "Profit", "kind": "income", "values": profits}]
    other += [{"name": "Known", "kind": "tax_instalment", "values": known}] if known else []
    settings = {"tax_rate": 0.25, "instalment_rate": 0.2, **settings}
    books = optimal(
        build({"settings": settings, "other_flows": other, "due_dates": dates}), sum(profits) - tax
    )
    assert model_has_the_same_cash(books)
    return books


def test_with_no_dates_the_horizon_is_one_year_settled_after_it():
    books = taxed([300, -100], 50)
    assert flows(books.cash) == [300, 200]
    assert books.liabilities["corporate_tax"][2] == 50


def test_a_loss_is_not_refunded():
    taxed([-100], 0)


def test_a_loss_carries_forward():
    books = taxed([-100, 300, 0], 50, years=[(1, 2), (2, 3)])
    assert flows(books.cash_flow["corporate_tax"]) == [0, 0, -50]


def test_a_loss_never_carries_back():
    books = taxed([400, -100, 300], 150, years=[(1, 1), (2, 2), (3, 3)])
    assert flows(books.cash_flow["corporate_tax"]) == [-100, 0, -50]


def test_tax_on_earlier_profit_is_paid_but_not_charged():
    books = taxed([100], 25, years=[(1, 1)], profit_to_date=400, tax_paid_to_date=30)
    assert flows(books.cash_flow["corporate_tax"]) == [-95]


@pytest.mark.parametrize(
    ("profit", "settings", "tax"),
    [
        (-100, {"profit_to_date": 400}, -25),
        (100, {"profit_to_date": -60}, 10),
        (100, {"losses_brought_forward": 60}, 10),
        (100, {"losses_brought_forward": 60, "profit_to_date": 80}, 25),
        (100, {"losses_brought_forward": 500}, 0),
    ],
)
def test_what_went_before_is_offset(profit, settings, tax):
    taxed([profit], tax, **settings)


def test_advances_beyond_the_tax_are_refunded():
    books = taxed([100, 0], 25, years=[(1, 2)], known=[40, 7])
    assert flows(books.cash_flow["corporate_tax"]) == [0, 15]


def test_an_instalment_rests_on_last_years_tax_and_is_nothing_in_the_first_year():
    books = taxed([400, 0, 200], 150, years=[(1, 2), (3, 3)], instalments=[(None, 1), (None, 2)])
    assert flows(books.cash_flow["tax_instalment"]) == [0, -20, 0]
    assert flows(books.cash_flow["corporate_tax"]) == [0, -100, -30]


def test_an_instalment_on_the_years_profit_deducts_earlier_advances_and_is_never_negative():
    rows = [(1, 1), (2, 2), (3, 3)]
    books = taxed([100, -80, 200], 55, instalments=rows, profit_to_date=50, tax_paid_to_date=4)
    assert flows(books.cash_flow["tax_instalment"]) == [-26, 0, -24]


def test_an_instalment_belongs_to_the_year_of_its_through():
    books = taxed([100, 400, 0], 125, years=[(1, 3)], instalments=[(1, 2), (2, 3)])
    assert flows(books.cash_flow["tax_instalment"]) == [0, -20, -80]
    assert flows(books.cash_flow["corporate_tax"]) == [0, 0, -5]


def test_on_one_date_the_instalment_without_through_goes_first():
    books = taxed([400, 150], 137.5, years=[(1, 1)], instalments=[(2, 2), (None, 2)])
    assert flows(books.cash_flow["tax_instalment"]) == [0, -30]


def test_a_plan_cannot_overpay_one_year_to_lower_the_next():
    books = taxed([40, 400, 0], 110, years=[(1, 9), (2, 9)], instalments=[(None, 3)])
    assert flows(books.cash) == [40, 440, 420]


def test_nor_can_it_do_so_to_earn_interest_where_cash_has_no_floor():
    """Year 2's tax is 25% of 400 + 4 of interest, and 20% of that leaves in period 3."""
    dates = [{"kind": "corporate_tax", "through": through, "due": 9} for through in (1, 2)]
    case = build(
        {
            "settings": {
                "period": "year",
                "tax_rate": 0.25,
                "instalment_rate": 0.2,
                "cash_rate": [0, 0.1, 0, 0.1],
            },
            "other_flows": [{"name": "Profit", "kind": "income", "values": [40, 400, 0, 0]}],
            "due_dates": [*dates, {"kind": "tax_instalment", "due": 3}],
        }
    )
    optimal(case, 0.75 * (444 + 0.1 * (444 - 20.2)))


def test_a_plan_cannot_overpay_temps_even_where_a_cost_saves_more_tax_than_itself():
    """Year 1 earns 100 and pays 90 in tax, and as much again as an instalment."""
    settings = {"standard_hours": 1, "max_temps": 1, "max_banked": 1, "temp_hour_cost": 1, "max_hires": 0}
    settings |= {"tax_rate": 0.9, "instalment_rate": 1, "opening_cash": 0, "min_cash": [0, -79]}
    tables = {
        "other_flows": [{"name": "Profit", "kind": "income", "values": [100, 0]}],
        "due_dates": [
            {"kind": "corporate_tax", "through": 1, "due": 2},
            {"kind": "tax_instalment", "due": 2},
        ],
    }
    assert best(build({"settings": settings, **tables})).status == "infeasible"
