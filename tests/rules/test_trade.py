"""Invoices, factoring, early payment, known flows and VAT."""

import pytest

from tests.helpers import best, tiny
from tests.rules.checks import each, flows, model_has_the_same_cash, optimal

WOOD = [{"product": "Chair", "material": "Wood", "quantity": 1}]


def selling(sales, profit, settings, *decisions, product=None, **tables):
    """A chair sells for 1 and costs nothing."""
    case = tiny(sales, settings, {"price": 1, "max_stock": 0, **(product or {})}, **tables)
    books = optimal(case, profit, *each("make", "Chair", *sales), *decisions)
    assert model_has_the_same_cash(books)
    return books


def flow(kind, *values):
    return [{"name": kind, "kind": kind, "values": values}]


def dates(kind, *rows):
    return [{"kind": kind, "through": through, "due": due} for through, due in rows]


def early(side, periods, discount):
    return [{"side": side, "periods_early": periods, "discount": discount}]


def opening(account, due, amount):
    return [{"account": account, "due": due, "amount": amount}]


def test_customers_pay_with_vat_after_their_terms_and_the_rest_stays_owed():
    books = selling([100, 50], 150, {"customer_terms": 1, "vat_rate": 0.2})
    assert flows(books.cash) == [-20, 90]
    assert books.assets["receivable"][2] == 60


def test_a_product_has_its_own_vat_and_terms():
    own = {"vat_rate": 0, "customer_terms": 2}
    assert flows(selling([100, 0, 0], 100, {"customer_terms": 1, "vat_rate": 0.2}, product=own).cash) == [
        0,
        0,
        100,
    ]


def test_an_invoice_is_collected_in_parts():
    parts = [{"product": "Chair", "delay": 0, "share": 0.3}, {"product": "Chair", "delay": 2, "share": 0.7}]
    assert flows(selling([100, 0, 0], 100, {"customer_terms": 1}, collections=parts).cash) == [30, 30, 100]


@pytest.mark.parametrize(
    ("own", "paid"), [({}, [0, -60, 0]), ({"vat_rate": 0.1, "supplier_terms": 2}, [0, 0, -55])]
)
def test_suppliers_are_paid_with_vat_after_their_terms(own, paid):
    wood = [{"material": "Wood", "price": 0.5, "max_stock": 0, **own}]
    settings = {"supplier_terms": 1, "vat_rate": 0.2}
    books = selling([100, 0, 0], 50, settings, ("buy", "Wood", 1, 100), materials=wood, bom=WOOD)
    assert flows(books.cash_flow["payable"]) == paid


@pytest.mark.parametrize(
    ("account", "cash"),
    [("receivable", 70), ("factored", 0)]
    + [(account, -70) for account in ("payable", "payroll", "extra_pay", "social_security", "withholding")]
    + [(account, -70) for account in ("vat", "corporate_tax", "other")],
)
def test_an_opening_item_moves_cash_and_neither_profit_nor_vat(account, cash):
    books = selling([0, 0], 0, {"vat_rate": 0.2, "tax_rate": 0.25}, opening_items=opening(account, 2, 70))
    assert flows(books.cash) == [0, cash]


def test_a_tax_refund_that_is_awaited_comes_in():
    assert flows(selling([0], 0, {}, opening_items=opening("corporate_tax", 1, -70)).cash) == [70]


@pytest.mark.parametrize(
    ("kind", "profit", "cash"),
    [
        ("overhead", -100, -120),
        ("expense", -100, -100),
        ("income", 100, 100),
        ("depreciation", -100, 0),
        ("dividend", 0, -100),
        ("payment", 0, -100),
        ("tax_instalment", 0, -100),
        ("receipt", 0, 100),
    ],
)
def test_each_kind_of_known_flow(kind, profit, cash):
    assert flows(selling([0], profit, {"vat_rate": 0.2}, other_flows=flow(kind, 100)).cash) == [cash]


SHORT = {"opening_cash": 0, "customer_terms": 2}
FACTORING = {"early_payment": early("customer", 2, 0.1), "other_flows": flow("payment", 45, 0, 0)}


def test_just_enough_is_factored_and_vat_stays_as_it_is():
    books = selling([100, 0, 0], 100 - 7, SHORT | {"vat_rate": 0.18}, ("factor", "due:3", 1, 70), **FACTORING)
    assert flows(books.cash) == [0, 0, 48]
    assert flows(books.figure("factored")) == [70, 70, 0]


def test_an_opening_receivable_can_be_factored():
    selling(
        [0, 0, 0],
        -5,
        SHORT,
        ("factor", "due:3", 1, 50),
        opening_items=opening("receivable", 3, 80),
        **FACTORING,
    )


def test_nothing_is_factored_before_it_is_invoiced():
    case = tiny([0, 100, 0], SHORT, {"price": 1, "customer_terms": 1}, **FACTORING)
    assert best(case).status == "infeasible"


@pytest.mark.parametrize(("spare", "status"), [(0, "optimal"), (-1, "infeasible")])
def test_factoring_has_a_ceiling_and_counts_with_its_bank(spare, status):
    """Fifty are needed, and twenty were advanced before."""
    tables = {"opening_items": opening("factored", 2, 20), **FACTORING}
    bank = [{"bank": "North", "max_exposure": 70 + spare}]
    for settings, banks in (({"max_factored": 70 + spare}, []), ({"factoring_bank": "North"}, bank)):
        assert best(tiny([100, 0, 0], SHORT | settings, {"price": 1}, banks=banks, **tables)).status == status


def test_paying_early_earns_the_discount_as_far_as_cash_goes():
    tables = {"opening_items": opening("payable", 3, 100), "early_payment": early("supplier", 2, 0.1)}
    books = selling(
        [0, 0], 5, {"opening_cash": 45, "supplier_terms": 2}, ("pay_early", "due:3", 1, 50), **tables
    )
    assert books.liabilities["payable"] == [100, 50, 50]


def test_a_vat_return_covers_its_periods_and_what_follows_the_last_stays_owed():
    books = selling([100, 200, 400, 0], 700, {"vat_rate": 0.1}, due_dates=dates("vat", (2, 3)))
    assert flows(books.cash_flow["vat"]) == [0, 0, -30, 0]
    assert books.liabilities["vat"][4] == pytest.approx(40)


def test_a_vat_credit_is_carried_forward_and_never_refunded():
    books = selling([0, 250], 150, {"vat_rate": 0.2}, other_flows=flow("overhead", 100, 0))
    assert flows(books.cash_flow["vat"]) == [0, -30]


def test_opening_vat_and_credit_go_into_the_first_return():
    books = selling([100], 100, {"vat_rate": 0.2, "vat_to_date": 7, "vat_credit": 12})
    assert flows(books.cash_flow["vat"]) == [-15]


def test_a_vat_refund_pays_the_credit_that_stands_and_no_more():
    tables = {"other_flows": flow("overhead", 100, 0, 0), "due_dates": dates("vat_refund", (2, 3))}
    books = selling([0, 25, 50], -25, {"vat_rate": 0.2, "cash_rate": 0}, **tables)
    assert flows(books.cash_flow["vat_refund"]) == [0, 0, 15]
    assert flows(books.cash_flow["vat"]) == [0, 0, -10]


def test_cash_earns_interest_on_the_previous_balance():
    assert flows(selling([0, 0], 21, {"period": "year", "opening_cash": 100, "cash_rate": 0.1}).cash) == [
        110,
        121,
    ]


@pytest.mark.parametrize(("period", "interest"), [("week", 3), ("month", 13), ("quarter", 39), ("year", 156)])
def test_a_rate_is_yearly(period, interest):
    selling([0], interest, {"period": period, "opening_cash": 1560, "cash_rate": 0.1})


@pytest.mark.parametrize(
    ("settings", "status"),
    [
        ({}, "optimal"),
        ({"opening_cash": 100}, "optimal"),
        ({"opening_cash": 100, "min_cash": 1}, "infeasible"),
        ({"opening_cash": 99}, "infeasible"),
        ({"opening_cash": 99, "cash_floor": False}, "optimal"),
    ],
)
def test_cash_has_a_floor_only_with_an_opening_balance(settings, status):
    assert best(tiny([0], settings, other_flows=flow("payment", 100))).status == status


def test_a_plan_cannot_overpay_vat_to_have_it_refunded_first():
    dates = [{"kind": "vat", "through": 1, "due": 3}, {"kind": "vat_refund", "through": 1, "due": 1}]
    case = tiny(
        [1, 0], {"period": "year", "vat_rate": 0.2, "cash_rate": 0.1}, {"price": 100}, due_dates=dates
    )
    optimal(case, 112, ("make", "Chair", 1, 1))
