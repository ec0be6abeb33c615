"""The case as it will stand some periods on, if its plan is followed."""

from dataclasses import dataclass

from agrega._language import _
from agrega.analysis.rolling.dates import carry_dates
from agrega.analysis.rolling.debts import carry_debts
from agrega.analysis.rolling.draft import Draft, Review
from agrega.analysis.rolling.extension import PERIOD_TABLES, extended, mark_extension
from agrega.analysis.rolling.finance import carry_finance
from agrega.analysis.rolling.operations import carry_operations
from agrega.analysis.rolling.steering import carry_steering, rest_of_plan
from agrega.case.build import build
from agrega.case.case import Case
from agrega.case.choices import Decisions
from agrega.case.problems import refusal
from agrega.case.tables import ITEM_TABLES, TABLES
from agrega.plan.books import Books
from agrega.plan.ledger import replay


@dataclass(frozen=True)
class Rolled:
    case: Case
    rest: Decisions
    """The rest of the old plan, in the new case's periods and names."""
    review: Review
    """The cells that are guesses."""
    notes: tuple[str, ...]


def roll(books: Books, periods: int, *, extend: bool = False) -> Rolled:
    """`extend` adds as many periods at the end as have gone by."""
    case = books.case
    _refuse_misuse(books, periods, extend=extend)
    # Extending comes first, so that what the past owes finds its date among the added ones.
    draft = Draft(replay(extended(case, periods), books.decisions) if extend else books, periods)
    if extend:
        mark_extension(draft, case)
    carry_operations(draft)
    carry_finance(draft)
    _move_on(draft)
    carry_dates(draft, carry_debts(draft))
    carry_steering(draft)
    return Rolled(_finish(draft), rest_of_plan(draft), draft.review(), tuple(draft.notes))


def _refuse_misuse(books: Books, periods: int, *, extend: bool) -> None:
    horizon = books.case.horizon
    if books.violations:
        broken = books.violations[0]._describe(books.case.timeline)
        raise refusal(_("A plan that breaks a rule cannot be rolled on. {broken}", broken=broken))
    if not 1 <= periods <= horizon:
        raise refusal(
            _(
                "The plan has {horizon} periods, so it cannot be rolled on by {periods}.",
                horizon=horizon,
                periods=periods,
            )
        )
    if periods == horizon and not extend:
        raise refusal(_("That would leave no period to plan. Roll on by fewer, or add --extend."))


def _move_on(draft: Draft) -> None:
    if draft.case.settings.start:
        draft.settings["start"] = draft.case.timeline.first_day(draft.past + 1)
    for table in PERIOD_TABLES:
        for entry in draft.rows(table):
            del entry["values"][: draft.past]
    items = {None, *(entry[TABLES[table].key[0]] for table in ITEM_TABLES for entry in draft.rows(table))}
    for entry in draft.rows("by_period"):
        if entry.get("item") not in items or all(value is None for value in entry["values"]):
            draft.drop(entry)


def _finish(draft: Draft) -> Case:
    case = build(draft.entries())
    # The default ceiling on staff follows the opening staff, which may have shrunk.
    planned = draft.books.figure("staff")[draft.past :]
    if "max_staff" not in draft.settings and any(
        planned[t] > case.settings.max_staff[t] for t in case.periods
    ):
        draft.settings["max_staff"] = draft.case.settings.max_staff[0]
        return build(draft.entries())
    return case
