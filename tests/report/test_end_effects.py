import pytest

from agrega._language import speaking
from agrega.report.plan.end_effects import end_effects
from tests.helpers import tiny
from tests.report.plans import outcome

CREW = {"standard_hours": 100, "max_banked": 20, "max_drawn": 20}
STAFF = [{"worker": "Team", "count": 5}]
LINE = [{"name": "Line", "opens": 0, "closes": 20, "limit": 500}]


def effects(decisions, settings=None, product=None, demand=(0,) * 6, **tables):
    return end_effects(outcome(tiny(demand, settings, product, **tables), *decisions).books)


def test_dismissals_at_the_end_name_the_floor_on_staff():
    found = effects([("dismiss", "Team", 6, 2)], CREW, staff=STAFF)
    assert list(found) == ["min_staff"]
    assert "From month 6 the plan dismisses 2, and ends with a staff of 3 against 5" in found["min_staff"]


@pytest.mark.parametrize(
    ("decisions", "settings"),
    [
        ([("dismiss", "Team", 1, 2)], {}),
        ([("hire", None, 2, 2), ("dismiss", "hired:2", 6, 2)], {}),
        ([("dismiss", "Team", 6, 2)], {"min_staff": [0, 0, 0, 0, 0, 3]}),
    ],
    ids=["early", "a season's hires", "guarded"],
)
def test_other_dismissals_are_no_end_effect(decisions, settings):
    assert effects(decisions, CREW | settings, staff=STAFF) == {}


@pytest.mark.parametrize(("hours", "field"), [(-15, "closing_balance_min"), (15, "closing_balance_max")])
def test_hour_accounts_left_open(hours, field):
    decisions = [("banked", None, 6, hours)]
    assert "15 h" in effects(decisions, CREW, staff=STAFF)[field]
    assert effects(decisions, CREW | {field: hours}, staff=STAFF) == {}
    assert effects([*decisions, ("banked", None, 1, -hours)], CREW, staff=STAFF) == {}


def test_stock_that_is_sold_off():
    sold = {"demand": [0, 8]}
    assert "Chair" in effects([], product={"opening_stock": 10}, **sold)["closing_stock"]
    assert effects([], product={"opening_stock": 10, "closing_stock": 2}, **sold) == {}
    assert effects([], product={"opening_stock": 20}, **sold) == {}


def test_debt_that_is_left_behind():
    cash, drawn = {"opening_cash": 0}, [("drawn", "Line", 6, 300)]
    assert "300 of debt" in effects(drawn, cash, credit_lines=LINE)["closing_net_cash"]
    assert effects(drawn, cash | {"closing_net_cash": 0}, credit_lines=LINE) == {}
    assert effects([("drawn", "Line", 3, 300)], cash, credit_lines=LINE) == {}


def test_the_field_is_named_as_a_spanish_workbook_spells_it():
    with speaking("es"):
        assert "«plantilla_mín»" in effects([("dismiss", "Team", 6, 2)], CREW, staff=STAFF)["min_staff"]


@pytest.mark.parametrize(
    ("spare", "product", "found"),
    [(16, {}, ["max_stock"]), (15, {}, []), (16, {"max_stock": 20}, []), (16, {"closing_stock": 16}, [])],
)
def test_a_hoard_at_the_end_names_the_ceiling_on_stock(spare, product, found):
    decisions = [("make", "Chair", 1, 60), ("make", "Chair", 6, spare)]
    assert list(effects(decisions, product=product, demand=(10,) * 6)) == found
