"""The case's opening balance sheet and open items."""

from collections import defaultdict
from collections.abc import Sequence

from agrega._language import _, number
from agrega.importing.drafting.draft import Draft, setting_cells
from agrega.importing.reading.books import TrialBalance
from agrega.importing.reading.invoices import Invoice

LONGEST_TERMS = 6
"""In months."""
_OWED = ("payroll", "social_security", "withholding", "vat", "corporate_tax")


def add_books(draft: Draft, books: TrialBalance | None, invoices: Sequence[Invoice]) -> None:
    """Without a trial balance the plan has no cash to keep."""
    for side in ("receivable", "payable"):
        _add_trade(draft, books, [x for x in invoices if x.side == side], side)
    draft.lack(_("No corporate tax is charged until you give its rate."), 52, "tax_rate")
    if books is None:
        message = _(
            "No trial balance: the plan has no opening cash and no overheads, so its profit is a margin."
        )
        draft.lack(message, 77, "opening_cash")
        return
    message = _("VAT is left out of the cash until you give its rate and the tax calendar.")
    draft.lack(message, 48, "vat_rate", "calendar")
    _add_balance_sheet(draft, books)
    if "min_cash" not in draft.given:
        message = _(
            "No credit line is known, so cash may fall below zero and show what is needed. Enter your "
            "lines, and set the floor."
        )
        draft.guess(message, 66, cash_floor=False)


def advanced(books: TrialBalance | None) -> float:
    """The customers' bills that a bank has already paid for."""
    return max(0.0, min(books.total("factored"), -books.total("advances"))) if books else 0.0


def still_open(books: TrialBalance | None, invoices: Sequence[Invoice], side: str) -> float:
    """What is to be collected or paid, advanced bills included."""
    if not books:
        return sum(x.amount for x in invoices)
    booked = books.owed(side)
    if not invoices:
        return max(0.0, booked[0]) + (books.total("factored") if side == "receivable" else 0.0)
    listed = sum(x.amount for x in invoices)
    is_without_bills = side == "receivable" and min(booked, key=lambda x: abs(x - listed)) in booked[:2]
    return listed + (books.total("factored") if is_without_bills else 0.0)


def _add_trade(draft: Draft, books: TrialBalance | None, invoices: Sequence[Invoice], side: str) -> None:
    """Open invoices have their dates. A bare balance falls due evenly over the time that it stands for."""
    owed = still_open(books, invoices, side)
    periods = _add_terms(draft, books, owed, side) or 1
    due: dict[int, float] = defaultdict(float)
    for invoice in invoices:
        due[max(1, draft.timeline.period_of(invoice.due))] += invoice.amount
    if (undated := owed - sum(due.values())) > 0.005:
        for period in range(1, periods + 1):
            due[period] += round(undated / periods, 2)
        due[1] += owed - sum(due.values())
    factored = advanced(books) if side == "receivable" else 0.0
    rows = []
    for period, amount in _without_credits(due).items():
        parts = (
            {"factored": amount * factored / owed, side: amount * (1 - factored / owed)}
            if factored
            else {side: amount}
        )
        for account, part in parts.items():
            if part >= 0.005:
                rows.append(draft.add("opening_items", account=account, due=period, amount=round(part, 2)))
    if undated > 0.005 and not invoices:
        whose = _("customers") if side == "receivable" else _("suppliers")
        message = _("With no list of open invoices, those of {whose} fall due evenly.", whose=whose)
        draft.account.assume(message, 44, [("opening_items", row, "due") for row in rows])


def _add_terms(draft: Draft, books: TrialBalance | None, owed: float, side: str) -> int | None:
    setting, flow = ("customer_terms", "sales") if side == "receivable" else ("supplier_terms", "purchases")
    whose = _("customers") if side == "receivable" else _("suppliers")
    monthly = abs(books.yearly(flow)) / 12 if books else 0.0
    if not monthly:
        draft.lack(
            _("The terms of {whose} are unknown, so they are taken as cash.", whose=whose), 54, setting
        )
        return None
    terms = round(min(max(owed, 0.0) / monthly, LONGEST_TERMS) * draft.per_year / 12)
    draft.guess(
        _("The terms of {whose} are worked out from what is owed.", whose=whose), 46, **{setting: terms}
    )
    return terms


def _without_credits(due: dict[int, float]) -> dict[int, float]:
    """A credit note waits for a later invoice, or failing that comes off the last before it."""
    found = dict(sorted(due.items()))
    carried = 0.0
    for period in (*found, *reversed(found)):
        amount = found[period] + carried
        found[period], carried = max(0.0, amount), min(0.0, amount)
    return found


def _add_balance_sheet(draft: Draft, books: TrialBalance) -> None:
    account, total = draft.account, books.total
    assets, debts = total("other_assets"), -total("loans", "advances", "other_debts") - advanced(books)
    entered = dict.fromkeys(("receivable", "factored", "payable"), 0.0)
    for row in draft.tables["opening_items"]:
        entered[row["account"]] += row["amount"]
    # Provisions and prepayments are in the books, and in no list of invoices.
    if books.agrees("receivable", entered["receivable"] + entered["factored"]):
        debts += max(0.0, entered["receivable"] + entered["factored"] - total("receivable", "factored"))
    if books.agrees("payable", entered["payable"]):
        assets += max(0.0, entered["payable"] + total("payable"))
    rows = []
    for name in _OWED:
        if (owed := -total(name)) > 0:
            rows.append(draft.add("opening_items", account=name, due=1, amount=round(owed, 2)))
        else:
            assets -= owed
    figures = {
        "fixed_assets": max(0.0, total("fixed_assets")),
        "other_assets": max(0.0, assets) + max(0.0, -debts),
        "other_debts": max(0.0, debts) + max(0.0, -assets),
        "equity": -total("equity") - books.result,
    }
    draft.settings["opening_cash"] = round(total("cash"), 2)
    draft.settings |= {name: round(x, 2) for name, x in figures.items() if round(x, 2)}
    if rows:
        message = _("Wages and taxes that are owed are paid in the first period.")
        account.assume(message, 28, [("opening_items", row, "due") for row in rows])
    if loans := -total("loans"):
        message = _(
            "Loans of {amount} are among the other debts, with no interest or repayment. Enter them as "
            "loans or credit lines.",
            amount=number(loans),
        )
        account.miss(message, 67, setting_cells("other_debts"))
