from agrega.report.plan.actions import actions, agenda, commitments
from tests.helpers import tiny
from tests.report.plans import outcome, weekly, workshop


def texts(planned, area):
    return [(x.period, x.text) for x in actions(planned.books) if x.area == area]


def test_production_names_set_ups_and_what_is_late_or_lost():
    assert [text for t, text in texts(workshop(), "production") if t == 4] == [
        "Make 120 × Chair, with a set-up",
        "Make 50 × Desk",
        "Deliver 20 × Chair, owed since Mar 2027",
        "Turn down orders for 20 × Desk",
    ]


def test_a_purchase_is_listed_on_its_order_date():
    assert texts(workshop(), "purchasing")[0] == (1, "Order 150 × Wood, to arrive in Feb 2027")


def test_staffing():
    assert texts(workshop(), "hr") == [
        (1, "Give 10 h off each, from the hour account"),
        (2, "Hire 1"),
        (2, "Work 10 h more each, into the hour account"),
        (2, "Work 5 h of overtime each"),
        (3, "Agency temps: 1"),
        (4, "Dismiss Ana"),
    ]


def test_a_credit_lines_balances_become_moves():
    assert texts(workshop(), "treasury") == [
        (1, "Claim a VAT refund of €200, paid in Mar 2027"),
        (2, "Open Offer A with a limit of €12,000"),
        (2, "Draw €1,000 on Offer A"),
        (2, "Factor €5,000 of invoices due in Apr 2027"),
        (3, "Draw €3,000 on Offer A"),
        (4, "Repay €4,000 of Offer A"),
    ]


def test_hires_are_dismissed_by_their_date():
    planned = outcome(tiny([0, 0], {"standard_hours": 1}), ("hire", None, 1, 3), ("dismiss", "hired:1", 2, 2))
    assert texts(planned, "hr") == [(1, "Hire 3"), (2, "Dismiss 2 hired in month 1")]


def test_planned_leavers_are_named():
    staff = [{"worker": "Ana", "leaves": 1}, {"worker": "Team", "count": 3, "leaves": 2}]
    planned = outcome(tiny([0, 0], {"standard_hours": 1}, staff=staff), ("dismiss", "Team", 1, 1))
    assert texts(planned, "hr") == [
        (1, "Dismiss 1 of Team"),
        (1, "Ana leaves, as planned"),
        (2, "Planned leavers: 2 of Team"),
    ]


def test_specks_and_decisions_that_the_case_forbids_are_no_actions():
    planned = outcome(tiny([0]), ("make", "Chair", 1, 3e-7), ("subcontract", "Chair", 1, 5))
    assert actions(planned.books) == []
    assert agenda(planned.books) == []


def test_the_page_lists_the_largest_of_many_and_no_idle_department():
    (table,) = agenda(weekly().books)
    assert [column.label for column in table.columns] == ["When", "Production"]
    assert table.rows[0] == ["2027-W01", "Make 8 × P8\nMake 7 × P7\nMake 6 × P6\n… and 5 more: 36 in all"]


def test_a_long_plan_first_lists_what_is_hard_to_undo():
    case = tiny([0] * 15, {"standard_hours": 40}, staff=[{"worker": "Cutters", "count": 3}])
    moves = [("hire", None, 2, 2), ("dismiss", "Cutters", 9, 1), ("dismiss", "hired:2", 9, 2)]
    (table,) = commitments(outcome(case, ("make", "Chair", 1, 5), *moves).books)
    assert table.rows == [["Month 2", "Hire 2"], ["Month 9", "Dismiss 3"]]
    assert commitments(workshop().books) == []


def test_a_sentence_gives_many_goods_in_whole_units():
    planned = outcome(tiny([0, 0]), ("make", "Chair", 1, 78.2), ("make", "Chair", 2, 2.25))
    assert texts(planned, "production") == [(1, "Make 78 × Chair"), (2, "Make 2.25 × Chair")]
