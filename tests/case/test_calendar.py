from datetime import date

import pytest

from agrega.case.build import build
from agrega.case.calendar import payments
from tests.case.making import refused, tiny

TAXED = {"tax_rate": 0.25, "instalment_rate": 0.2, "tax_last_year": 1000, "tax_year_before": 500}


def spanish(periods=12, start="2027-01-01", calendar="spain", **more):
    return tiny(periods, start=start, calendar=calendar, **(TAXED | more))


def days(case, kind):
    return [str(payment.day) for payment in payments(case) if payment.kind == kind]


def known_instalments(case):
    return {t: flow.values[t] for flow in case.other_flows for t in case.periods if flow.values[t]}


def instalment_rows(case):
    return [(row.through, row.due) for row in case.due_dates if row.kind == "tax_instalment"]


def test_an_ordinary_firm_s_year():
    case = spanish(extra_pay_share=1 / 6, standard_hours=160)
    assert case.dates_of("payroll") == [(t, t) for t in range(1, 13)]
    assert case.dates_of("social_security") == [(t, t + 1) for t in range(1, 13)]
    assert case.dates_of("vat") == case.dates_of("withholding") == [(3, 4), (6, 7), (9, 10), (12, 13)]
    assert (days(case, "vat")[-1], days(case, "withholding")[-1]) == ("2028-01-30", "2028-01-20")
    assert (case.dates_of("extra_pay"), case.dates_of("corporate_tax")) == ([(6, 6), (12, 12)], [(12, 19)])
    assert case.warnings == ()


def test_an_instalment_rests_on_the_last_return_that_was_due():
    case = spanish(24)
    assert known_instalments(case) == {4: 100, 10: 200, 12: 200, 16: 200}
    assert instalment_rows(case) == [(None, 22), (None, 24)]


def test_a_plan_that_starts_in_september():
    case = spanish(start="2027-09-01")
    assert case.dates_of("vat") == [(1, 2), (4, 5), (7, 8), (10, 11), (13, 14)]
    assert known_instalments(case) == {2: 200, 4: 200, 8: 200}


def test_a_large_firm_pays_monthly_and_on_the_year_s_profit():
    case = spanish(calendar="España grande")
    assert days(case, "vat")[:2] == ["2027-02-28", "2027-03-30"]
    assert case.dates_of("withholding") == [(t, t + 1) for t in range(1, 13)]
    assert (instalment_rows(case), known_instalments(case)) == ([(3, 4), (9, 10), (11, 12)], {})


def test_a_large_firm_s_instalment_on_profit_from_before_the_plan():
    case = spanish(3, "2027-04-01", "spain-large", profit_to_date=1000, tax_paid_to_date=50)
    assert known_instalments(case) == {1: 150}


def test_weeks_take_the_dates_that_fall_in_them():
    case = spanish(52, "2027-01-04", period="week")
    assert case.dates_of("vat") == [(13, 16), (26, 29), (39, 42), (52, 56)]
    assert case.dates_of("payroll")[:2] == [(4, 4), (8, 8)]


def test_a_first_week_that_starts_in_december_belongs_to_the_new_year():
    case = spanish(52, "2025-12-29", period="week")
    assert [through for through, _due in case.dates_of("corporate_tax")] == [53]
    assert list(known_instalments(case).values()) == [100, 200, 200]


def test_a_short_plan_does_not_pay_a_quarter_s_vat_early():
    assert spanish(2).dates_of("vat") == [(3, 4)]


@pytest.mark.parametrize("calendar", ["spain", "spain-large"])
@pytest.mark.parametrize(("period", "count"), [("week", 110), ("month", 40), ("quarter", 9), ("year", 3)])
def test_any_start_gives_dates_that_hold_together(calendar, period, count):
    for month in range(1, 13):
        case = spanish(count, date(2027, month, 1), calendar, period=period, extra_pay_share=0.1)
        assert all(row.due >= (row.through or 1) for row in case.due_dates)
        assert case.dates_of("vat")[-1][0] >= count


def test_rows_in_due_dates_replace_their_kind_only():
    rows = [{"kind": "vat", "through": 6, "due": 8}, {"kind": "tax_instalment", "due": 5}]
    case = spanish(tables={"due_dates": rows})
    assert (case.dates_of("vat"), len(case.dates_of("payroll"))) == ([(6, 8)], 12)
    assert (instalment_rows(case), known_instalments(case)) == ([(None, 5)], {})


def test_a_calendar_table_replaces_the_preset_s_kind():
    case = spanish(tables={"calendar": [{"kind": "vat", "through_month": 6, "every": 6, "months_later": 2}]})
    assert (case.dates_of("vat"), len(case.dates_of("payroll"))) == ([(6, 8), (12, 14)], 12)


def test_derived_rows_are_not_entries():
    case = spanish()
    assert set(case.entries) == {"settings", "products", "demand"}
    assert build(case.to_dict()) == case


@pytest.mark.parametrize("setting", ["tax_last_year", "tax_year_before", "instalment_rate"])
def test_what_the_instalments_need_is_asked_for(setting):
    (warning,) = spanish(**{setting: None}).warnings
    assert setting in warning.message


def test_a_calendar_needs_a_start_and_a_known_name():
    assert refused(calendar="spain")[0].cell == "start"
    assert "“spain”?" in refused(calendar="spian", start="2027-01-01")[0].message
