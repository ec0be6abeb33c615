"""Every error and warning of a case, how it was read, and the dates that its calendar gives."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from textwrap import fill
from typing import Any

from agrega._language import _, number
from agrega.case.calendar import Payment, payments
from agrega.case.case import Case
from agrega.case.problems import Problem
from agrega.case.schema.money import DUE_KINDS
from agrega.case.schema.names import choice_label, field_label
from agrega.case.schema.tables import TABLES
from agrega.case.totals import control_totals
from agrega.files.read import Entered
from agrega.report.document import Bullets, Document, Paragraph, Section
from agrega.report.plan.headline import not_ready
from agrega.report.reading import reading_section


def checked_dict(entered: Entered) -> dict[str, Any]:
    """The object that `--json` prints."""
    case, problems = entered.case, sorted(entered.problems, key=lambda problem: problem.severity)
    answer: dict[str, Any] = {"problems": [problem.to_dict() for problem in problems]}
    if case and (dates := payments(case)):
        answer["calendar"] = [_as_json(payment) for payment in dates]
    answer["reading"] = [asdict(sheet) for sheet in entered.reading]
    return answer | {"totals": control_totals(case) if case else {}}


def checked_document(entered: Entered) -> Document:
    """Errors come first."""
    case, problems = entered.case, sorted(entered.problems, key=lambda problem: problem.severity)
    listed = [Paragraph(str(x), "bad" if x.severity == "error" else "warning") for x in problems]
    dates = [line.strip() for line in calendar_lines(case)]
    sections = [
        Section("problems", _("Summary"), [*map(Paragraph, verdict(case, problems)), *listed]),
        *([reading_section(case, entered.reading, folded=False)] if case else []),
        Section("calendar", _("Taxes"), [Bullets(dates[1:], dates[0])] if dates else []),
    ]
    return Document(_("Check"), sections)


def _as_json(payment: Payment) -> dict[str, object]:
    amount = round(payment.amount, 2) if payment.rests_on else None
    return {
        "kind": payment.kind,
        "date": str(payment.day),
        "through": payment.through,
        "due": payment.due,
        "amount": amount,
    }


def verdict(case: Case | None, problems: Sequence[Problem]) -> Iterator[str]:
    """The last lines of a check."""
    errors = sum(problem.severity == "error" for problem in problems)
    yield _("Errors: {errors}. Warnings: {warnings}.", errors=errors, warnings=len(problems) - errors)
    if case and case.open_questions:
        yield not_ready(case)
    elif case:
        yield _(
            "Ready to solve, from {first} to {last}. Products: {products}. Staff: {staff}.",
            first=case.timeline.phrase(1),
            last=case.timeline.phrase(case.horizon),
            products=len(case.products),
            staff=number(sum(worker.count for worker in case.staff)),
        )


def calendar_lines(case: Case | None) -> Iterator[str]:
    """The dates that a calendar gives, if the case has one."""
    if not (case and (dates := payments(case))):
        return
    yield _("Dates derived from the calendar:")
    for kind in DUE_KINDS:
        if chosen := [payment for payment in dates if payment.kind == kind]:
            yield choice_label(TABLES["due_dates"].fields["kind"], kind)
            yield from (f"  {p.day}  {case.timeline.name(p.due)}  {_covers(case, p)}" for p in chosen)
    advice = _(
        "These are planning defaults: confirm them with your adviser. Rows in due_dates replace those of "
        "their kind. What is owed from before the plan, such as the rest of last year's corporate tax, goes "
        "in opening_items."
    )
    yield f"\n{fill(advice, 79)}\n"


def _covers(case: Case, payment: Payment) -> str:
    if payment.rests_on:
        setting = field_label("settings", payment.rests_on)
        return _("{amount}, from {setting}", amount=number(payment.amount, 2), setting=setting)
    if payment.through is None and payment.years_back > 1:
        return _("a share of the tax of the year before last")
    if payment.through is None:
        return _("a share of the previous year's tax")
    return _("covers up to {period}", period=case.timeline.name(payment.through))
