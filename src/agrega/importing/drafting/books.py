"""The case's opening balance sheet, open items and overheads."""

from collections import defaultdict
from collections.abc import Sequence

from agrega._language import _, number
from agrega.importing.drafting.draft import Draft, setting_cells
from agrega.importing.reading import chart
from agrega.importing.reading.balance import TrialBalance
from agrega.importing.reading.invoices import Invoice

MOST_OVERHEADS = 12
MOST_CHARGES = 1.6
"""Staff costs of more times the wages are not only the employer's charges: some people are not listed."""
LONGEST_TERMS = 6
"""In months."""


def add_books(draft: Draft, books: TrialBalance | None, invoices: Sequence[Invoice]) -> None:
    """Without a trial balance the plan has no cash to keep."""
    for side, setting, flow in (
        ("receivable", "customer_terms", ("sales",)),
        ("payable", "supplier_terms", ("purchases",)),
    ):
        _add_trade(draft, books, [x for x in invoices if x.side == side], side, setting, flow)
    draft.lack(_("No corporate tax is charged until you give its rate."), 52, "tax_rate")
    if books is None:
        _add_charges(draft, 0.0)
        draft.lack(
            _("No trial balance: the plan has no opening cash and no overheads, so its profit is a margin."),
            77,
            "opening_cash",
        )
        return
    draft.lack(
        _("VAT is left out of the cash until you give its rate and the tax calendar."),
        48,
        "vat_rate",
        "calendar",
    )
    _add_balance_sheet(draft, books)
    _add_overheads(draft, books)
    if "min_cash" not in draft.given:
        message = _(
            "No credit line is known, so cash may fall below zero and show what is needed. Enter your "
            "lines, and set the floor."
        )
        draft.guess(message, 66, cash_floor=False)


def _add_trade(
    draft: Draft,
    books: TrialBalance | None,
    invoices: Sequence[Invoice],
    side: str,
    setting: str,
    flow: tuple[str, ...],
) -> None:
    """Open invoices have their dates. A bare balance falls due evenly over the time that it stands for."""
    booked = abs(books.total(side)) if books else 0.0
    owed = sum(x.amount for x in invoices) if invoices else booked
    monthly = abs(books.total(*flow)) / books.months if books else 0.0
    terms = round(min(owed / monthly, LONGEST_TERMS) * draft.per_year / 12) if monthly else None
    whose = _("customers") if side == "receivable" else _("suppliers")
    if terms is None:
        draft.lack(
            _("The terms of {whose} are unknown, so they are taken as cash.", whose=whose), 54, setting
        )
    else:
        draft.guess(
            _("The terms of {whose} are worked out from what is owed.", whose=whose), 46, **{setting: terms}
        )
    due: dict[int, float] = defaultdict(float)
    for invoice in invoices:
        due[max(1, draft.timeline.period_of(invoice.due))] += invoice.amount
    if not invoices and owed:
        due |= dict.fromkeys(range(1, (terms or 1) + 1), round(owed / (terms or 1), 2))
        due[1] += owed - sum(due.values())
    rows, carried = [], 0.0
    for period, amount in sorted(due.items()):
        amount, carried = (
            max(0.0, amount + carried),
            min(0.0, amount + carried),
        )  # Credit notes wait for an invoice.
        rows += (
            [draft.add("opening_items", account=side, due=period, amount=round(amount, 2))] if amount else []
        )
    if owed:
        entered = sum(draft.tables["opening_items"][row]["amount"] for row in rows)
        draft.account.tie(
            side,
            _("Owed by customers") if side == "receivable" else _("Owed to suppliers"),
            owed,
            0.0,
            entered,
        )
    if owed and not invoices:
        draft.account.assume(
            _("With no list of open invoices, those of {whose} fall due evenly.", whose=whose),
            44,
            [("opening_items", row, "due") for row in rows],
        )
    if books and invoices and abs(booked - owed) > 0.5:
        message = _(
            "The open invoices of {whose} come to {listed}, and the trial balance has {booked}. The "
            "invoices were taken.",
            whose=whose, listed=number(owed), booked=number(booked),
        )  # fmt: skip
        draft.account.ask(message, 73)


def _add_balance_sheet(draft: Draft, books: TrialBalance) -> None:
    account, total = draft.account, books.total
    result = 0.0 if books.is_closed else total(*chart.RESULTS)
    assets, debts = total("other_assets"), -total("loans", "other_debts")
    rows = []
    for name in ("payroll", "social_security", "withholding", "vat", "corporate_tax"):
        if (owed := -total(name)) > 0:
            rows.append(draft.add("opening_items", account=name, due=1, amount=round(owed, 2)))
        else:
            assets -= owed
    figures = {
        "fixed_assets": max(0.0, total("fixed_assets")),
        "other_assets": max(0.0, assets) + max(0.0, -debts),
        "other_debts": max(0.0, debts) + max(0.0, -assets),
        "equity": -total("equity") - result,
    }
    draft.settings |= {"opening_cash": round(total("cash"), 2)} | {
        name: round(x, 2) for name, x in figures.items() if x
    }
    account.tie(
        "cash", _("Cash"), total("cash"), 0.0, draft.given.get("opening_cash", draft.settings["opening_cash"])
    )
    if not books.accounts["cash"]:
        account.ask(
            _("No account of the trial balance looks like cash or a bank."), 85, setting_cells("opening_cash")
        )
    if rows:
        account.assume(
            _("Wages and taxes that are owed are paid in the first period."),
            28,
            [("opening_items", row, "due") for row in rows],
        )
    if loans := -total("loans"):
        message = _(
            "Loans of {amount} are among the other debts, with no interest or repayment. Enter them as "
            "loans or credit lines.",
            amount=number(loans),
        )
        account.miss(message, 67, setting_cells("other_debts"))
    if not books.is_closed and abs(gap := total(*chart.CLASSES[:-1])) > 1:
        account.ask(
            _("The accounts that were read do not balance, by {amount}.", amount=number(gap)),
            71,
            setting_cells("equity"),
        )


def _add_charges(draft: Draft, times_wages: float) -> None:
    if 1 < times_wages <= MOST_CHARGES:
        message = _(
            "The employer's social security is taken as the staff costs in the books less the listed wages."
        )
        draft.guess(message, 59, employer_social_security=round(times_wages - 1, 3))
    elif draft.tables["staff"]:
        draft.lack(_("The employer's social security is not counted."), 68, "employer_social_security")


def _add_overheads(draft: Draft, books: TrialBalance) -> None:
    """Each period gets an even share of last year's."""
    share = 12 / books.months / draft.per_year
    costs: dict[str, float] = defaultdict(float)
    for account in books.accounts["overhead"]:
        costs[account.name or account.code] += account.amount
    largest = sorted(costs, key=lambda name: -costs[name])
    lines = [(name, "overhead", costs[name]) for name in largest[:MOST_OVERHEADS] if costs[name] > 0]
    lines.append(
        (_("Other overheads"), "overhead", sum(costs.values()) - sum(x for _name, _kind, x in lines))
    )
    lines += [
        (_("Depreciation"), "depreciation", books.total("depreciation")),
        (_("Other income"), "income", -books.total("income")),
    ]
    if draft.tables["staff"]:
        listed = sum(x.get("wage", 0.0) * x["count"] for x in draft.tables["staff"]) / share
        booked = books.total("wages")
        message = _(
            "The staff list pays {listed}, and the trial balance shows {booked} of staff costs.",
            listed=number(listed, 0),
            booked=number(booked, 0),
        )
        _add_charges(draft, booked / listed if listed else 0.0)
        if listed and booked > MOST_CHARGES * listed:
            charges = draft.given.get("employer_social_security", 0.0)
            lines.append(
                (
                    _("Other staff costs"),
                    "expense",
                    booked - listed * (1 + charges if isinstance(charges, float) else 1),
                )
            )
            draft.account.ask(message + " " + _("The rest is an expense in other_flows."), 69)
        elif booked and booked < 0.7 * listed:
            draft.account.ask(message + " " + _("The list was taken."), 69)
    else:
        lines.append((_("Wages"), "expense", books.total("wages")))
    rows = []
    for name, kind, amount in lines:
        if amount > 0.005:
            values = [round(amount * share, 2)] * draft.periods
            rows.append(
                draft.add("other_flows", name=draft.free_name(name, _("account")), kind=kind, values=values)
            )
    if rows:
        draft.account.assume(
            _("Overheads and depreciation go on as in the trial balance, evenly."),
            42,
            [("other_flows", row, "name") for row in rows],
        )
    if books.total("other_results"):
        draft.account.leave(_("Interest, taxes and one-off results of the past are not carried forward."))
