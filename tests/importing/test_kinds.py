"""One stored input for each way in which an export can be misread, with its right figure."""

import pytest

import agrega
from tests.importing.conftest import EXPORTS, notes, totals


def january(product):
    return lambda case: case.demand_for[product][1]


def takes(product, material):
    return lambda case: case.parts_of[product][material]


def price(case):
    return case.products[0].price[1]


def held(name):
    return lambda case: next(x.opening_stock for x in case.items if x.name == name)


def machine_hours(case):
    return case.machines[0].hours[1]


READY = {
    "bom-grams": (takes("JAM", "SUG"), 0.25),
    "sales-in-boxes": (january("MUG"), 300),
    "purchase-in-boxes": (lambda case: (case.orders[0].quantity, case.orders[0].price), (3000, 0.1)),
    "scrap-below-one-percent": (takes("P1", "M2"), 8.04),
    "discount-in-money": (price, 19.4),
    "vat-inclusive-total": (price, 20),
    "credit-note-sign-in-amount": (january("Stool"), 180),
    "bom-qty-column": (lambda case: (case.parts_of["SAUCE"]["TOM"], case.routing[0].hours), (0.4, 0.006)),
    "kit-stock-twice": (held("K1"), 0),
    "process-loss": (takes("P1", "M1"), 2.5),
    "second-discount": (price, 13.5),
    "centre-shifts": (machine_hours, 333.333),
    "centre-efficiency": (lambda case: machine_hours(case) / case.routing[0].hours, 480),
    "fixed-time-step": (lambda case: (case.routing[0].hours, case.routing[0].setup_hours), (0.05, 0.75)),
    "money-as-quantity": (january("K9"), 90),
    "year-as-stock": (held("P1"), 40),
    "closed-orders": (lambda case: case.demand_for["P1"][2:5], (300, 500, 300)),
    "vendor-expired-price": (lambda case: [x["price"] for x in case.to_dict()["suppliers"]], [3]),
    "expired-lots": (held("YOG"), 200),
    "overlap-late-lines": (january("P1"), 300),
    "two-branches-same-day": (january("P1"), 312),
}
NOT_READY = {
    "vendor-currencies": (lambda case: case.materials[0].price[1], 3, "What is one SEK worth"),
    "dollars": (lambda case: case.orders[0].price, 30, "What is one USD worth"),
    "part-time": (lambda case: case.staff[0].count * sum(case.crews[0].standard[1:]), 3520.8, "6,000 hours"),
    "capacity-is-not-hours": (machine_hours, 173.333, "3,600 hours of “Press”"),
    "other-table-as-sales": (january("Stool"), 100, "“days_of_cover” looks like “sales”"),
    "closed-trial-balance": (lambda case: sum(x.values[1] for x in case.other_flows), 2000, "books' 50%"),
}


@pytest.mark.parametrize("name", READY)
def test_it_is_right_and_ready(name, stored):
    result, (figure, right) = stored(f"kinds/{name}"), READY[name]
    assert figure(result.case) == pytest.approx(right) and not notes(result, "question")


@pytest.mark.parametrize("name", NOT_READY)
def test_it_is_right_and_asks_what_the_files_leave_open(name, stored):
    result, (figure, right, asked) = stored(f"kinds/{name}"), NOT_READY[name]
    assert figure(result.case) == pytest.approx(right) and asked in notes(result, "question")
    assert len(result.case.open_questions) == 1


def test_overlapping_lines_are_counted_once(stored):
    assert totals(stored("kinds/overlap-late-lines"))["sales"]["case"] == 7200


def test_a_rate_in_the_mapping_answers_for_a_currency(stored):
    result = stored("kinds/dollars", mapping={"rates": {"USD": 0.9}})
    assert result.ready and result.case.to_dict()["suppliers"][0]["price"] == 43.2


def test_a_machine_with_no_hours_is_no_limit(stored):
    result = agrega.solve(stored("kinds/machine-without-hours").case)
    assert (result.status, result.profit) == ("optimal", pytest.approx(18_000 * (3 - 0.32)))


def test_a_family_keeps_its_materials_apart_and_its_dead_item_out(stored):
    result = agrega.solve(stored("kinds/by-family", by="family").case)
    assert sum(x["made"] for x in result.tables["item_plan"] if x["item"] == "OLD") == 0
    motors = sum(x["value"] for x in result.decisions if x["decision"] == "buy" and "Motor" in x["item"])
    assert 1500 <= motors <= 1800


def test_rebates_and_outside_work_reach_the_plan(stored):
    result = stored("kinds/rebates-and-outside-work")
    assert result.ready and agrega.solve(result.case).profit == pytest.approx(300_000, abs=1)


def test_extra_pays_added_after_the_import_do_not_raise_the_payroll(stored):
    tables = stored("kinds/fourteen-pays").case.to_dict()
    before = agrega.solve(agrega.build_case(tables)).profit
    tables["settings"]["extra_pay_share"] = 1 / 6
    case = agrega.build_case(tables)
    assert sum(14 * x.count * x.wage[1] for x in case.staff) == pytest.approx(112_000, abs=1)
    assert agrega.solve(case).profit == pytest.approx(before, abs=0.01)


def test_a_rise_that_every_row_of_staff_overrides_is_a_warning(stored):
    tables = stored("kinds/fourteen-pays").case.to_dict()
    tables["by_period"] = [{"field": "wage", "values": [2500] * 12}]
    assert ["does not reach the rows of staff" in x.message for x in agrega.build_case(tables).warnings] == [
        True
    ]


@pytest.mark.parametrize(
    ("name", "figure", "right"),
    [
        ("year-and-week-columns", lambda x: x["Lamp"][0], 70),
        ("stock-out-last", lambda x: x["Lamp"][0], 200),
        ("step-up", lambda x: x["Lamp"][0], 170),
        ("sparse-by-market", lambda x: sum(map(sum, x.values())), 576),
        ("moving-easter", lambda x: x["Egg"][2:4], [900, 100]),
    ],
)
def test_a_forecast_is_right(name, figure, right):
    found = agrega.forecast(EXPORTS / "kinds" / name / "sales.csv")
    assert found.ready and figure(found.forecasts) == pytest.approx(right, rel=0.01)


def test_a_history_with_no_known_column_of_products_is_refused():
    with pytest.raises(agrega.CaseError, match="part_number"):
        agrega.forecast(EXPORTS / "kinds" / "unknown-headers-forecast" / "history.csv")
