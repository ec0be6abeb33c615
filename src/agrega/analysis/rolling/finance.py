"""Cash, borrowing and investments as they stand after the periods that are past."""

from agrega.analysis.rolling.draft import Draft, tidy
from agrega.case.choices import Key, offer_periods
from agrega.case.money import CreditLine, Loan, Security
from agrega.case.tables import Entry
from agrega.plan.books import NOTHING

OFFER_COLUMNS = ("min_limit", "max_limit", "opening_fee", "opening_commission", "renews")


def carry_finance(draft: Draft) -> None:
    case = draft.case
    draft.settings["opening_cash"] = tidy(draft.books.cash[draft.past])
    if not case.has_cash_floor:
        draft.settings["cash_floor"] = False
    _carry_lines(draft)
    for table, decision in (("loans", "borrow"), ("deposits", "deposit")):
        for loan in getattr(case, table):
            _carry_contract(draft, table, decision, loan)
    for security in case.securities:
        _carry_security(draft, security)
    for account in case.accounts:
        balance = draft.books.figure("account_balance", account.name)[draft.past]
        draft.put(draft.entry("accounts", account), balance=max(0.0, balance))


def _carry_lines(draft: Draft) -> None:
    lines = {line.name: line for line in draft.case.credit_lines}
    declined = _declined(draft)
    for line in lines.values():
        entry = draft.entry("credit_lines", line)
        draft.shift(entry, "opens", "closes")
        if line.renews and lines[line.renews].opens <= draft.past:
            del entry["renews"]
        if gone := line.name in declined or line.closes <= draft.past:
            draft.drop(entry)
        elif line.opens <= draft.past:
            _keep_open(draft, line, entry)
        _carry_interest_dates(draft, line, gone=gone)


def _declined(draft: Draft) -> set[str]:
    """The offers that were let pass, and those that would have renewed them."""
    offers = [line for line in draft.case.credit_lines if line.is_offer]
    declined = {
        offer.name
        for offer in offers
        if offer.opens <= draft.past and Key("open_line", offer.name, offer.opens) not in draft.books.implied
    }
    while renewals := {offer.name for offer in offers if offer.renews in declined} - declined:
        declined |= renewals
    return declined


def _keep_open(draft: Draft, line: CreditLine, entry: Entry) -> None:
    limit, drawn, accrued = (
        max(0.0, draft.books.figure(name, line.name)[draft.past])
        for name in ("limit", "drawn", "interest_accrued")
    )
    for name in OFFER_COLUMNS:
        entry.pop(name, None)
    entry["limit"] = tidy(limit)
    draft.put(entry, drawn=drawn, interest_accrued=accrued)


def _carry_interest_dates(draft: Draft, line: CreditLine, *, gone: bool) -> None:
    dates = [row for row in draft.case.interest_dates if row.name == line.name]
    for row in dates:
        entry = draft.entry("interest_dates", row)
        draft.shift(entry, "due")
        if gone or row.due <= draft.past:
            draft.drop(entry)
    # With no row left, the line would go back to its regular dates.
    if dates and not gone and all(row.due <= draft.past for row in dates):
        draft.add("interest_dates", name=line.name, due=line.closes - draft.past)


def _carry_contract(draft: Draft, table: str, decision: str, loan: Loan) -> None:
    entry = draft.entry(table, loan)
    if loan.taken is not None:
        draft.shift(entry, "taken", "from", "until")
        if loan.taken + loan.term <= draft.past:
            draft.drop(entry)
        return
    amounts = {t: draft.decided(decision, loan.name, t) for t in offer_periods(draft.case, loan)}
    taken = {t: amount for t, amount in amounts.items() if t <= draft.past and amount > NOTHING}
    terms = {name: entry.get(name) for name in ("bank", "term", "rate", "repay_every")}
    for t, amount in taken.items():
        if t + loan.term > draft.past:
            name = draft.free_name(f"{loan.name[:150]}, {draft.case.timeline.phrase(t)}", [table])
            draft.add(table, name=name, **terms, taken=t - draft.past, amount=amount)
    _shift_offer(draft, entry, loan.first)
    if "max_times" in entry:
        entry["max_times"] -= len(taken)
    if (taken and not entry.get("max_times", 1)) or (loan.until is not None and loan.until <= draft.past):
        draft.drop(entry)


def _shift_offer(draft: Draft, entry: Entry, first: int) -> None:
    draft.shift(entry, "from", "until", "matures")
    if first <= draft.past:
        entry.pop("from", None)


def _carry_security(draft: Draft, security: Security) -> None:
    entry = draft.entry("securities", security)
    _shift_offer(draft, entry, security.first)
    draft.put(entry, held=max(0.0, draft.books.figure("face_value", security.name)[draft.past]))
    entry.pop("opening_price", None)
    if "held" in entry and security.price[draft.past] is not None:
        entry["opening_price"] = security.price[draft.past]
    if security.matures <= draft.past:
        draft.drop(entry)
