"""Production, purchases, deliveries and stock, each on a case that can be worked out by hand."""

from agrega.case.build import build
from tests.helpers import best, tiny
from tests.rules.checks import each, flows, model_has_the_same_cash, optimal

WOOD = [{"product": "Chair", "material": "Wood", "quantity": 2}]


def make(*units):
    return each("make", "Chair", *units)


def wooden(demand, product=None, settings=None, orders=(), **wood):
    return tiny(demand, settings, product, materials=[{"material": "Wood", **wood}], bom=WOOD, orders=orders)


def test_demand_is_made_and_sold():
    books = optimal(tiny([10, 20], product={"price": 5, "unit_cost": 2}), 90, *make(10, 20))
    assert flows(books.cash) == [30, 90]


def test_what_cannot_be_made_in_time_is_made_ahead_and_held():
    books = optimal(tiny([0, 30], product={"max_output": 20, "holding_cost": 1}), -10, *make(10, 20))
    assert books.figure("stock", "Chair") == [0, 10, 0]


def test_opening_stock_is_used_and_its_value_charged():
    optimal(tiny([10], product={"opening_stock": 4, "unit_cost": 3, "stock_value": 1}), -6 * 3 - 4, *make(6))


def test_minimum_stock_is_held_in_the_last_period_too():
    optimal(tiny([0, 0], product={"min_stock": [2, 5], "holding_cost": 1}), -7, *make(2, 3))


def test_maximum_stock_limits_making_ahead():
    case = tiny([0, 10], product={"unit_cost": [1, 3], "max_stock": 4})
    optimal(case, -4 - 6 * 3, *make(4, 6))


def test_closing_stock_binds_only_at_the_end():
    optimal(tiny([0, 0], product={"closing_stock": 5, "holding_cost": 1}), -5, *make(0, 5))


def test_a_change_in_stock_goes_to_profit_and_not_to_cash():
    books = optimal(tiny([0], product={"unit_cost": 2, "stock_value": 5, "max_stock": 10}), 30, *make(10))
    assert flows(books.cash) == [-20]


def test_stock_is_valued_at_the_lowest_cost_of_the_product_and_its_parts():
    case = wooden([0, 0], {"unit_cost": [3, 1], "closing_stock": 1}, price=[4, 5], max_stock=0)
    books = optimal(case, (1 + 2 * 4) - (3 + 2 * 4), *make(1), ("buy", "Wood", 1, 2))
    assert books.assets["products"] == [0, 9, 9]


def test_a_product_can_go_into_another():
    case = build(
        {
            "products": [{"product": "Chair", "price": 20}, {"product": "Leg", "unit_cost": 1}],
            "bom": [{"product": "Chair", "material": "Leg", "quantity": 4}],
            "demand": {"Chair": [5]},
        }
    )
    optimal(case, 100 - 20, *make(5), ("make", "Leg", 1, 20))


def test_a_cheap_material_is_bought_ahead_up_to_its_maximum():
    case = wooden([0, 10], {"max_stock": 0}, price=[1, 3], max_purchase=15, holding_cost=0.5)
    optimal(case, -15 - 7.5 - 15, *make(0, 10), *each("buy", "Wood", 15, 5))


def test_subcontracted_units_use_no_material():
    case = wooden([10], {"subcontract_cost": 3, "subcontract_max": 6, "stock_value": 0}, price=2)
    optimal(case, -6 * 3 - 8 * 2, *make(4), ("subcontract", "Chair", 1, 6), ("buy", "Wood", 1, 8))


def test_subcontracting_is_open_only_where_it_has_a_cost():
    case = tiny([0, 10], product={"max_output": 0, "subcontract_cost": [0, None], "holding_cost": 1})
    optimal(case, -10, ("subcontract", "Chair", 1, 10))


def test_making_holding_and_subcontracting_bear_vat():
    chair = {"unit_cost": 1, "max_output": 10, "subcontract_cost": 2, "min_stock": 15, "holding_cost": 1}
    books = optimal(tiny([0], {"vat_rate": 0.2}, chair), 15 - 35, *make(10), ("subcontract", "Chair", 1, 5))
    assert flows(books.cash) == [-42]
    assert model_has_the_same_cash(books)


def test_demand_that_can_be_neither_lost_nor_late_must_be_met():
    assert best(tiny([10], product={"max_output": 9})).status == "infeasible"


def test_a_lost_sale_forgoes_its_price_and_bears_no_vat():
    case = tiny([10], {"vat_rate": 0.2}, {"price": 5, "max_output": 6, "lost_sale_cost": 1})
    assert flows(optimal(case, 30 - 4, *make(6), ("lose", "Chair", 1, 4)).cash) == [26]


def test_a_cost_of_zero_opens_the_way_to_lose_a_sale():
    optimal(
        tiny([10], product={"price": 1, "unit_cost": 2, "lost_sale_cost": 0}), 0, ("lose", "Chair", 1, 10)
    )


def test_a_late_unit_costs_each_period_and_is_invoiced_on_delivery_at_its_old_price():
    chair = {"price": [10, 50, 90], "max_output": [0, 0, 5], "backlog_cost": [1, 2, 40]}
    books = optimal(
        tiny([5, 0, 0], product=chair), 50 - 15, *make(0, 0, 5), ("deliver_late", "Chair:1", 3, 5)
    )
    assert flows(books.cash) == [-5, -15, 35]
    assert books.figure("late", "Chair") == [0, 5, 5, 0]
    assert model_has_the_same_cash(books)


def test_a_delay_is_bounded_needs_every_cost_and_ends_with_the_plan():
    late = {"max_output": [0, 0, 5], "backlog_cost": 1}
    for change in ({"max_delay": 1}, {"backlog_cost": [1, None, 1]}, {"max_output": 0}):
        assert best(tiny([5, 0, 0], product=late | change)).status == "infeasible"


def test_an_order_that_is_already_late_is_delivered_at_its_agreed_price():
    orders = [{"product": "Chair", "period": -1, "quantity": 4, "price": 7}]
    case = tiny([0, 0], product={"price": 100, "max_output": 3, "backlog_cost": 2}, late_orders=orders)
    optimal(case, 28 - 2, *make(3, 1), *each("deliver_late", "Chair:-1", 3, 1))


def test_a_late_order_keeps_to_max_delay_from_its_own_period():
    orders = [{"product": "Chair", "period": -1, "quantity": 4}]
    case = tiny([0, 0], product={"price": [9, 20], "unit_cost": [5, 1], "max_delay": 2}, late_orders=orders)
    optimal(case, 4 * (9 - 5), *make(4), ("deliver_late", "Chair:-1", 1, 4))


def sawn(demand, **step):
    routing = [{"product": "Chair", "machine": "Saw", "hours": 2, **step}]
    chair = {"price": 1, "lost_sale_cost": 0}
    return tiny(demand, product=chair, machines=[{"machine": "Saw", "hours": 12}], routing=routing)


def test_a_machine_limits_output():
    optimal(sawn([10]), 6, *make(6), ("lose", "Chair", 1, 4))


def test_a_set_up_takes_machine_hours():
    optimal(sawn([10], setup_hours=4), 4, *make(4), ("lose", "Chair", 1, 6))


def test_a_set_up_cost_joins_batches_and_bears_vat():
    case = tiny([5, 5], {"vat_rate": 0.1}, {"setup_cost": 20, "holding_cost": 1})
    assert flows(optimal(case, -25, *make(10)).cash_flow["setups"]) == [-22, 0]


def test_a_set_up_takes_labour():
    chair = {"price": 1, "load": 1, "setup_load": 3, "lost_sale_cost": 0}
    case = tiny([10], {"standard_hours": 10, "max_hires": 0}, chair, staff=[{"worker": "Fitter"}])
    optimal(case, 7, *make(7), ("lose", "Chair", 1, 3))


def test_a_batch_is_nothing_or_at_least_the_minimum():
    optimal(tiny([0, 3], product={"min_batch": 8, "holding_cost": 1}), -5, *make(0, 8))


def test_an_order_is_nothing_or_at_least_the_minimum():
    case = wooden([0, 1], {"max_stock": 0}, min_order=10, holding_cost=1)
    optimal(case, -8, *make(0, 1), ("buy", "Wood", 2, 10))


def test_an_order_arrives_after_its_lead_time_at_the_price_of_arrival():
    case = wooden([0, 0, 5], price=[1, 1, 4], lead_time=2)
    books = optimal(case, -40, *make(0, 0, 5), ("buy", "Wood", 1, 10))
    assert flows(books.cash) == [0, 0, -40]
    assert best(wooden([0, 5], lead_time=2)).status == "infeasible"


def test_orders_already_placed_arrive_and_are_invoiced():
    orders = [
        {"material": "Wood", "arrives": 1, "quantity": 4, "price": 5},
        {"material": "Wood", "arrives": 2, "quantity": 6},
        {"material": "Wood", "arrives": 3, "quantity": 99},
    ]
    books = optimal(wooden([0, 5], orders=orders, price=2, max_purchase=0), -32, *make(0, 5))
    assert flows(books.cash) == [-20, -32]
    assert model_has_the_same_cash(books)
