"""The few figures that sum a plan up, and how far it can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor

from agrega._language import N_, _, number
from agrega.case.case import Case
from agrega.case.schema.fields import HALF_A_CENT
from agrega.ledger.books import Books
from agrega.ledger.outcome import Outcome
from agrega.report.document import Figure, Paragraph, formatted, money, money_format
from agrega.report.plan.grid import clean, decided_in_all, in_use

FEW_ASSUMPTIONS = 2
AIMS = {
    "cash": N_("its closing cash"),
    "debt": N_("its low debt"),
    "stability": N_("its steady staff"),
    "service": N_("its service"),
}


@dataclass(frozen=True)
class Headline:
    """None marks what the case does not have: no staff, no demand, no debt."""

    profit: float
    revenue: float
    lowest_cash: float
    lowest_cash_period: int
    peak_debt: float
    """Credit drawn, loans, and invoices factored and not yet due, at a period's end."""
    peak_debt_period: int | None
    fewest_staff: float | None
    most_staff: float | None
    service_level: float | None
    """The share of the units asked for that are delivered on time."""


def headline(books: Books) -> Headline:
    """The few figures that sum a plan up."""
    case, debt = books.case, books.figure("debt")
    staff = books.figure("staff")[1:] if case.has_labour else None
    demand = sum(sum(books.figure("demand", product.name)) for product in case.products)
    lowest = min(case.periods, key=lambda t: round(books.cash[t], 2))
    peak = max(case.periods, key=lambda t: round(debt[t], 2))
    return Headline(
        profit=clean(books.profit),
        revenue=clean(sum(books.profit_and_loss["revenue"])),
        lowest_cash=clean(books.cash[lowest]),
        lowest_cash_period=lowest,
        peak_debt=clean(debt[peak]),
        peak_debt_period=peak if debt[peak] > HALF_A_CENT else None,
        fewest_staff=clean(min(staff)) if staff else None,
        most_staff=clean(max(staff)) if staff else None,
        service_level=round(1 - sum(_missed(books)) / demand, 9) if demand else None,
    )


def is_cost_plan(books: Books) -> bool:
    """With nothing sold at a price, a negative profit is a cost and not a loss."""
    priced = any(any(product.price[1:]) for product in books.case.products)
    return not priced and not in_use(books.profit_and_loss["revenue"]) and books.profit < HALF_A_CENT


def shows_cash(books: Books) -> bool:
    """Whether the case says anything of cash."""
    return books.case.settings.opening_cash is not None or not is_cost_plan(books)


def key_figures(books: Books) -> list[Figure]:
    """The figures at the top of a report."""
    case, top = books.case, headline(books)
    if is_cost_plan(books):
        figures = [_amount(_("Total cost"), -top.profit, _("the case gives no selling prices"))]
    else:
        figures = [_amount(_("Profit"), top.profit, _("after tax") if case.settings.tax_rate else "")]
    if top.revenue:
        margin = _("net margin {share}", share=formatted(top.profit / top.revenue, "percent"))
        figures.append(_amount(_("Revenue"), top.revenue, margin))
    if shows_cash(books):
        when = _in(case, top.lowest_cash_period)
        if (lows := sum(cash < top.lowest_cash + HALF_A_CENT for cash in books.cash[1:])) > 1:
            first = _("in {period} and later", period=case.timeline.phrase(top.lowest_cash_period))
            when = _("in every period") if lows == case.horizon else first
        if case.settings.opening_cash is None:
            when = _("{when}, starting from 0", when=when)
        figures.append(_amount(_("Lowest cash"), top.lowest_cash, when))
    if top.peak_debt_period:
        figures.append(_amount(_("Peak debt"), top.peak_debt, _in(case, top.peak_debt_period)))
    elif case.settings.opening_cash is not None:
        note = _("apart from cash below 0") if top.lowest_cash < -HALF_A_CENT else _("no borrowing")
        figures.append(_amount(_("Peak debt"), 0.0, note))
    if top.fewest_staff is not None and top.most_staff is not None:
        ends = dict.fromkeys(formatted(count, "quantity") for count in (top.fewest_staff, top.most_staff))
        temps = max(books.figure("temps"))
        note = _("plus temps, up to {count}", count=number(temps)) if temps else _("on the payroll")
        figures.append(Figure(_("Staff"), "–".join(ends), note=note))
    if top.service_level is not None:
        # Rounded down, so that 100% means that nothing is late or lost.
        level = floor(top.service_level * 1000 + 1e-6) / 1000
        figures.append(Figure(_("Service level"), level, "percent", _("of units on time")))
    return figures


def verdict(outcome: Outcome) -> Paragraph:
    """The status and the gap in plain words, with what their proof assumes."""
    plain = _status(outcome)
    text = f"{plain.text} {assumptions_text(outcome.assumptions)}".strip()
    if outcome.case.open_questions:
        return Paragraph(f"{not_ready(outcome.case)} {text}", "bad")
    return Paragraph(text, plain.tone)


def not_ready(case: Case) -> str:
    """What every report of a case with open questions says first."""
    return _(
        "Not ready: the figures of this case may be wrong. Questions still open from its import: {count}.",
        count=len(case.open_questions),
    )


def assumptions_text(assumptions: Sequence[str]) -> str:
    """Empty if the proof assumes nothing."""
    if not assumptions:
        return ""
    listed = "; ".join(assumptions[:FEW_ASSUMPTIONS])
    if len(assumptions) > FEW_ASSUMPTIONS:
        listed = _("{listed}; and {count} more", listed=listed, count=len(assumptions) - FEW_ASSUMPTIONS)
    return _("The proof assumes maxima that the case does not give: {listed}.", listed=listed)


def _status(outcome: Outcome) -> Paragraph:
    books = outcome.books
    if books is None:
        return Paragraph(_why_no_plan(outcome.status), "bad")
    if books.violations:
        text = _(
            "This plan cannot be carried out as it stands. Rules broken: {count}.",
            count=len(books.violations),
        )
        return Paragraph(text, "bad")
    if aim := AIMS.get(str(outcome.flags.get("objective"))):
        text = _("This plan keeps every rule. It was chosen for {aim}, not for profit alone.", aim=_(aim))
        if outcome.status != "optimal":
            text += " " + _("It is not proved the best for that aim.")
            return Paragraph(f"{text} {_room_left(outcome, books)}".strip(), "warning")
        return Paragraph(f"{text} {_room_left(outcome, books)}".strip(), "good")
    if outcome.flags.get("hedge"):
        text = _(
            "This plan keeps every rule. It is the forecast's, under commitments that serve all the "
            "scenarios."
        )
        return Paragraph(text, "good" if outcome.status == "optimal" else "warning")
    if outcome.ahead and outcome.ahead.bound is not None:
        return _status_ahead(outcome, outcome.ahead.bound - outcome.ahead.total_profit)
    if outcome.bound is None:
        return Paragraph(_("This plan keeps every rule. How near it is to the best is not known."), "warning")
    pinned = " " + _("That is with the pinned decisions kept.") if outcome.case.pins else ""
    if outcome.status != "optimal":
        text = _("This plan keeps every rule, but is not proved the best.")
        return Paragraph(f"{text} {_room_left(outcome, books)}{pinned}", "warning")
    if outcome.bound - books.profit >= HALF_A_CENT:
        text = _("This plan is optimal within the gap asked for.")
        return Paragraph(f"{text} {_room_left(outcome, books)}{pinned}", "good")
    if is_cost_plan(books):
        return Paragraph(_("This plan is optimal: it is proved that no other costs less.") + pinned, "good")
    return Paragraph(_("This plan is optimal: it is proved that no other earns more.") + pinned, "good")


def _status_ahead(outcome: Outcome, room: float) -> Paragraph:
    text = _(
        "This plan keeps every rule, and looks {count} periods ahead.", count=outcome.case.settings.look_ahead
    )
    if room < HALF_A_CENT:
        proof = _("It is proved that no other earns more over both stretches together.")
    else:
        proof = _(
            "Over both stretches together, no plan can earn more than a further {amount} ({share}%).",
            amount=money(ceil(room), outcome.case.settings.currency),
            share=number(ceil((outcome.gap or 0.0) * 1e4 - 1e-9) / 100),
        )
    return Paragraph(f"{text} {proof}", "good" if outcome.status == "optimal" else "warning")


def horizon_text(case: Case) -> str:
    """The plan's first and last periods, in words."""
    first, last = case.timeline.phrase(1), case.timeline.phrase(case.horizon)
    if case.horizon == 1:
        return _("Plan for {period}", period=first)
    return _("Plan from {first} to {last}", first=first, last=last)


def _amount(label: str, value: float, note: str) -> Figure:
    return Figure(label, value, money_format([value]), note)


def _why_no_plan(status: str) -> str:
    if status == "infeasible":
        return _("There is no plan: the case is infeasible, as its limits cannot all be kept.")
    if status == "unbounded":
        return _("There is no best plan: the case is unbounded, as profit can grow without limit.")
    return _("No plan was found before the search stopped. One may exist: allow more time.")


def _room_left(outcome: Outcome, books: Books) -> str:
    """Rounded up, as it is a promise."""
    if outcome.bound is None or outcome.gap is None:
        return ""
    room = outcome.bound - books.profit
    if room < HALF_A_CENT:
        return _("No plan can cost less.") if is_cost_plan(books) else _("No plan can earn more.")
    room = ceil(room - 1e-6) if room >= 100 else ceil(room * 100 - 1e-4) / 100
    amount, share = money(room, books.case.settings.currency), number(ceil(outcome.gap * 1e4 - 1e-9) / 100)
    if is_cost_plan(books):
        return _("No plan can save more than a further {amount} ({share}%).", amount=amount, share=share)
    return _("No plan can earn more than a further {amount} ({share}%).", amount=amount, share=share)


def _missed(books: Books) -> tuple[float, float]:
    """Units late, and units lost."""
    late = sum(sum(books.figure("late_demand", product.name)) for product in books.case.products)
    return late, sum(decided_in_all(books, "lose"))


def _in(case: Case, t: int) -> str:
    return _("in {period}", period=case.timeline.phrase(t))
