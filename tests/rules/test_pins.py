"""Pins. Left alone, the plan makes its ten chairs in period 3, where they are cheapest."""

from agrega.case.build import build
from tests.helpers import best, tiny
from tests.rules.checks import each, optimal


def chairs(*pins, **product):
    return tiny([0, 0, 10], product={"unit_cost": [3, 2, 1], "stock_value": 0, **product}, pins=pins)


def test_a_value_fixes_a_decision_and_the_rest_is_optimised():
    case = chairs({"decision": "make", "item": "Chair", "period": 1, "value": 4})
    optimal(case, -18, *each("make", "Chair", 4, 0, 6))


def test_a_blank_period_means_each_period():
    optimal(chairs({"decision": "make", "item": "Chair", "max": 4}), -18, *each("make", "Chair", 2, 4, 4))
    optimal(chairs({"decision": "make", "item": "Chair", "min": 1}), -13, *each("make", "Chair", 1, 1, 8))


def test_a_blank_item_means_each_item():
    products = [{"product": name, "unit_cost": 1, "stock_value": 0} for name in ("Chair", "Table")]
    case = build({"products": products, "demand": {"Chair": [0]}, "pins": [{"decision": "make", "min": 2}]})
    optimal(case, -4, ("make", "Chair", 1, 2), ("make", "Table", 1, 2))


def test_a_pin_cannot_open_what_the_case_closes():
    assert (
        best(chairs({"decision": "subcontract", "item": "Chair", "period": 1, "min": 1})).status
        == "infeasible"
    )


def test_a_pin_on_a_product_limits_its_late_deliveries_together():
    chair = {"unit_cost": [5, 5, 1], "backlog_cost": 0}
    case = tiny([5, 5, 0], product=chair, pins=[{"decision": "deliver_late", "item": "Chair", "max": 6}])
    optimal(
        case,
        -26,
        *each("make", "Chair", 4, 0, 6),
        ("deliver_late", "Chair:1", 3, 1),
        ("deliver_late", "Chair:2", 3, 5),
    )


def test_a_pinned_hire_is_made_and_then_dismissed():
    pins = [{"decision": "hire", "period": 1, "value": 2}]
    case = tiny([0, 0], {"standard_hours": 10, "wage": 100}, pins=pins)
    optimal(case, -200, ("hire", None, 1, 2), ("dismiss", "hired:1", 2, 2))


def test_a_pinned_offer_is_opened():
    offer = [{"name": "Line", "opens": 1, "closes": 9, "max_limit": 100, "opening_fee": 7}]
    case = tiny([0], {"opening_cash": 50}, credit_lines=offer, pins=[{"decision": "open_line", "value": 1}])
    optimal(case, -7, ("open_line", "Line", 1, 1))
