"""Borrowing and investing. A period is a year, so that a rate is a period's interest."""

import pytest

from agrega.case.build import build
from tests.helpers import best
from tests.rules.checks import each, flows, model_has_the_same_cash, optimal


def treasury(needs, cash=0, settings=None, **tables):
    """`needs` are payments, or receipts where negative."""
    payments = [{"name": "Needs", "kind": "payment", "values": needs}]
    return build(
        {
            "settings": {"period": "year", "opening_cash": cash, **(settings or {})},
            "other_flows": payments,
            **tables,
        }
    )


def solved(case, profit, *decisions):
    books = optimal(case, profit, *decisions)
    assert model_has_the_same_cash(books)
    return books


def line(**cells):
    return {"name": "Line", "opens": 1, "closes": 3, **cells}


def test_a_line_bears_interest_on_what_is_drawn_and_on_the_rest():
    case = treasury([40, -100, 0, 0], credit_lines=[line(limit=100, drawn_rate=0.1, undrawn_rate=0.02)])
    books = solved(case, -(4 + 1.2) - 2, ("drawn", "Line", 1, 40))
    assert flows(books.cash_flow["interest"]) == [0, -5.2, -2, 0]


@pytest.mark.parametrize(
    ("needs", "cells"), [([101, -200, 0], {}), ([0, 0, 1], {}), ([1, -9, 0], {"opens": 2})]
)
def test_a_line_lends_within_its_limit_and_its_dates(needs, cells):
    assert best(treasury(needs, credit_lines=[line(limit=100, **cells)])).status == "infeasible"


@pytest.mark.parametrize(
    ("listed", "paid"), [((), [-7, 0, -4, -2]), ((2,), [0, -9, 0, -4]), ((9,), [0, 0, 0, -13])]
)
def test_interest_is_paid_on_its_dates_and_at_the_close(listed, paid):
    old = line(
        opens=-1,
        closes=4,
        limit=100,
        drawn_rate=0.02,
        undrawn_rate=0.02,
        interest_every=2,
        interest_accrued=5,
    )
    case = treasury(
        [0] * 4, 50, credit_lines=[old], interest_dates=[{"name": "Line", "due": t} for t in listed]
    )
    assert flows(solved(case, -8).cash_flow["interest"]) == paid


def test_what_is_drawn_before_the_plan_bears_interest_and_is_repaid():
    case = treasury([0], 100, credit_lines=[line(opens=0, closes=1, limit=80, drawn=50, drawn_rate=0.1)])
    assert flows(solved(case, -5).cash) == [45]


OFFER = line(min_limit=100, max_limit=500, opening_fee=4, opening_commission=0.01)


def test_an_offer_is_opened_with_at_least_its_minimum():
    moves = ("open_line", "Line", 1, 1), ("credit_limit", "Line", 1, 100), ("drawn", "Line", 1, 25)
    solved(treasury([20, -99], credit_lines=[OFFER]), -5, *moves)


def test_an_offer_that_is_not_needed_is_declined():
    solved(treasury([0, 0], credit_lines=[OFFER]), 0)


def test_an_offer_has_a_maximum():
    assert best(treasury([492, -999], credit_lines=[OFFER])).status == "infeasible"


def test_a_renewal_needs_the_line_that_it_renews():
    renewal = {"name": "Next", "opens": 3, "closes": 9, "max_limit": 50, "renews": "Line"}
    first = ("open_line", "Line", 1, 1), ("credit_limit", "Line", 1, 100)
    second = ("open_line", "Next", 3, 1), ("credit_limit", "Next", 3, 50), ("drawn", "Next", 3, 50)
    solved(treasury([0, 0, 50], 5, credit_lines=[OFFER, renewal]), -5, *first, *second)


def bill(**cells):
    """It costs 2/3 in period 1, and 0.8 in period 2."""
    return [{"name": "Bill", "matures": 3, "yield": 0.25, **cells}]


def test_a_security_accrues_and_is_redeemed():
    books = solved(treasury([0, 0, 0], 100, securities=bill()), 50, ("buy_security", "Bill", 1, 100))
    assert flows(books.profit_and_loss["interest_earned"]) == [0, 20, 30]
    assert flows(books.cash) == [0, 0, 150]


def test_a_security_is_bought_from_its_first_period_up_to_its_maximum():
    case = treasury([0, 0, 0], 100, securities=bill(max_purchase=80, **{"from": 2}))
    solved(case, 20, ("buy_security", "Bill", 2, 80))


def test_a_security_is_not_bought_below_its_minimum():
    solved(treasury([0, 0, 0], 100, securities=bill(min_purchase=101, max_purchase=200)), 0)


def test_a_security_is_sold_early_at_a_cost():
    case = treasury([0, 72], securities=bill(held=100, sale_cost=0.1, opening_price=0.5))
    solved(case, 100 * (0.8 - 0.5) - 8, ("sell_security", "Bill", 2, 100))


def test_a_given_price_replaces_the_formula_but_not_before_the_plan():
    case = treasury([0], securities=bill(held=70, price=[0.9]))
    solved(case, 70 * 0.9 - 70 / 1.75)


def loan(**cells):
    return [{"name": "Loan", "term": 2, "rate": 0.1, "until": 1, **cells}]


def test_a_loan_comes_back_in_equal_payments():
    books = solved(treasury([210, -121, -121], loans=loan(repay_every=1)), -32, ("borrow", "Loan", 1, 210))
    assert flows(books.figure("loan_principal", "Loan")) == [210, 110, 0]
    assert flows(books.cash) == [0, 0, 0]


def test_principal_falls_only_at_a_payment():
    books = solved(treasury([100, 0, -120], loans=loan()), -20, ("borrow", "Loan", 1, 100))
    assert flows(books.profit_and_loss["interest"]) == [0, -10, -10]
    assert flows(books.cash_flow["interest"]) == [0, 0, -20]


def test_a_free_loan_comes_back_in_equal_parts():
    case = treasury([100, -50, -50], loans=loan(rate=0, repay_every=1))
    assert flows(solved(case, 0, ("borrow", "Loan", 1, 100)).cash_flow["loans"]) == [100, -50, -50]


def test_a_loan_has_a_minimum_and_opening_costs():
    offer = loan(min_amount=200, max_amount=300, opening_fee=3, opening_commission=0.01)
    solved(treasury([10, 0], loans=offer), -5 - 20, ("borrow", "Loan", 1, 200))


def test_a_loan_is_taken_at_most_so_many_times():
    solved(treasury([50, 45], loans=loan(until=2, max_amount=999)), -5, *each("borrow", "Loan", 50, 45))
    solved(
        treasury([50, 45], loans=loan(until=2, max_amount=999, max_times=1)), -9.5, ("borrow", "Loan", 1, 95)
    )


@pytest.mark.parametrize(
    ("needs", "cells"),
    [([0, 0, 1], {"max_amount": 9}), ([1], {"from": 2, "until": 2}), ([10], {"max_amount": 9})],
)
def test_a_loan_is_taken_within_its_dates_and_maximum(needs, cells):
    assert best(treasury(needs, loans=loan(**cells))).status == "infeasible"


def test_a_deposit_earns_what_a_loan_would_cost():
    case = treasury([0, 0, 0], 300, deposits=loan(repay_every=1, max_amount=210))
    assert flows(solved(case, 32, ("deposit", "Loan", 1, 210)).cash) == [90, 211, 332]


@pytest.mark.parametrize(("table", "sign"), [("loans", -1), ("deposits", 1)])
def test_a_running_contract_goes_on_and_is_not_on_offer(table, sign):
    running = [{"name": "Old", "term": 2, "rate": 0.1, "repay_every": 1, "taken": -1, "amount": 210}]
    books = solved(treasury([0, 0], 500, **{table: running}), sign * 11)
    assert flows(books.cash) == [500 + sign * 121] * 2


def test_borrowing_without_limit_to_lend_dearer_is_unbounded():
    assert best(treasury([0, 0], loans=loan(), deposits=loan(rate=0.2))).status == "unbounded"


def fund(**cells):
    return [{"name": "Fund", "rate": 0.1, **cells}]


def test_interest_stays_in_an_account():
    books = solved(treasury([0, 0], accounts=fund(balance=100)), 21)
    assert flows(books.figure("account_balance", "Fund")) == [110, 121]


def test_an_account_charges_for_money_in_and_out():
    case = treasury([0, 107.8], 101, accounts=fund(entry_fee=0.01, exit_fee=0.02))
    solved(case, 10 - 1 - 2.2, ("pay_in", "Fund", 1, 100), ("take_out", "Fund", 2, 110))


def test_an_account_keeps_between_its_balances():
    solved(
        treasury([0, 0], 500, accounts=fund(max_balance=100)),
        10,
        ("pay_in", "Fund", 1, 100),
        ("take_out", "Fund", 2, 10),
    )
    solved(
        treasury([0, 0], accounts=fund(balance=100, rate=[0, -0.1], min_balance=45)),
        -4.5,
        ("take_out", "Fund", 1, 55),
        ("pay_in", "Fund", 2, 4.5),
    )


def test_a_transfer_below_the_minimum_is_not_made():
    solved(treasury([0, 0], 50, accounts=fund(min_transfer=60, max_balance=500)), 0)


def test_a_bank_counts_the_limits_of_open_lines_and_the_principal_of_loans():
    offers = [*loan(bank="North"), *loan(name="Dear", rate=0.2)]
    lines = [
        line(bank="North", limit=30, drawn_rate=0.5),
        line(name="Shut", bank="North", opens=-1, closes=1, limit=99),
    ]
    case = treasury(
        [100, 0], loans=offers, credit_lines=lines, banks=[{"bank": "North", "max_exposure": 100}]
    )
    solved(case, -7 - 6, ("borrow", "Loan", 1, 70), ("borrow", "Dear", 1, 30))


@pytest.mark.parametrize(
    "tables",
    [
        {"loans": loan()},
        {"credit_lines": [line(limit=500)]},
        {
            "early_payment": [{"side": "customer", "periods_early": 1, "discount": 0}],
            "opening_items": [{"account": "receivable", "due": 2, "amount": 500}],
        },
    ],
    ids=["loan", "line", "factoring"],
)
def test_borrowing_does_not_help_closing_net_cash(tables):
    for least, status in ((-30, "optimal"), (-29, "infeasible")):
        case = treasury([50], 20, {"closing_net_cash": least, "customer_terms": 1}, **tables)
        assert best(case).status == status


def test_investments_count_in_closing_net_cash():
    deposit = [{"name": "Old", "term": 5, "rate": 0, "taken": 0, "amount": 7}]
    tables = {"deposits": deposit, "accounts": fund(balance=100), "securities": bill(held=30)}
    assert best(treasury([0], 3, {"closing_net_cash": 3 + 7 + 110 + 20}, **tables)).status == "optimal"
    assert best(treasury([0], 3, {"closing_net_cash": 141}, **tables)).status == "infeasible"
