"""Reads the books from a trial balance, from a journal, or from the one that the other bears out."""

from dataclasses import replace
from datetime import date

import numpy as np

from agrega._language import _, number
from agrega.case.timeline import Timeline
from agrega.importing.reading import chart
from agrega.importing.reading.accounts import (
    IS_BALANCE,
    Ledger,
    ask_of_unknown,
    debit_less_credit,
    gives_balances,
    leaf_accounts,
)
from agrega.importing.reading.books import Balance, TrialBalance
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.journal import is_journal, read_journal
from agrega.importing.reading.rows import Rows
from agrega.importing.reading.sales import Sales
from agrega.importing.tables import Floats, Ints


def read_balance(exports: Exports, sales: Sales | None) -> TrialBalance | None:
    """None if the exports have neither."""
    journals = [rows for rows in exports.of("balance") if is_journal(rows)]
    balances = [rows for rows in exports.of("balance") if rows not in journals]
    listed = _together([_read_list(rows, exports) for rows in balances])
    summed = read_journal(journals, exports) if journals else None
    if summed and (not listed or _bears_out(listed, summed, exports)):
        if not listed and not summed.accounts["equity"]:
            message = _(
                "“{table}” is a journal with no opening entry, so its sums are not the balances.",
                table=journals[0].name,
            )
            journals[0].ask("no opening entry", message, _("Export the trial balance too."))
        return summed
    for rows in journals:
        rows.leave_out(rows.kept, _("the trial balance is read instead"), 30)
    if listed and not any("date" in rows or "months" in rows.reading.units for rows in balances):
        _choose_months(balances[0], listed, sales)
    return listed


def _together(parts: list[TrialBalance]) -> TrialBalance | None:
    for part in parts[1:]:
        parts[0].result, parts[0].gap = parts[0].result + part.result, parts[0].gap + part.gap
        for kind, accounts in part.accounts.items():
            parts[0].accounts[kind] += accounts
    return parts[0] if parts else None


def _bears_out(listed: TrialBalance, summed: TrialBalance, exports: Exports) -> bool:
    """A journal that gives the same balances is the better source: it has a whole year, and every account."""
    sums = {
        x.code or x.name: x.amount for kind in (*chart.ASSETS, *chart.DEBTS) for x in summed.accounts[kind]
    }
    balances = [x for kind in (*chart.ASSETS, *chart.DEBTS) for x in listed.accounts[kind]]
    if not balances or any(abs(x.amount - sums.get(x.code or x.name, 0.0)) > 1 for x in balances):
        return False
    ours = sum(abs(sums.get(x.code or x.name, 0.0)) for x in balances)
    label = _("The journal's sums, against the trial balance")
    exports.account.check("journal", label, ours, sum(abs(x.amount) for x in balances), ties=True)
    message = _("The books are read from the journal, whose sums are those of the trial balance.")
    exports.account.assume(message, 30)
    return True


def _read_list(rows: Rows, exports: Exports) -> TrialBalance:
    """With several dates, it has the balances of each month's end, and the results of each month."""
    amounts, days = _amounts(rows), rows.days("date")
    if rows.columns["account" if "account" in rows else "name"].is_unique:
        days = 0 * days  # The date is that of each account's last entry.
    rows.leave_out(days >= exports.day.toordinal(), _("dated after the start of the plan"))
    _leave_thin_month(rows, days)
    accounts = leaf_accounts(rows, amounts, exports.recipe, has_parents=True)
    ask_of_unknown(rows, accounts, amounts)
    months = sorted({date.fromordinal(x).replace(day=1) for x in np.unique(days[rows.kept]).tolist() if x})
    end = Timeline("month", months[-1]).first_day(2) if months else exports.day.replace(day=1)
    books = TrialBalance(min(12, len(months)) if len(months) > 1 else _months(rows, end), end)
    signs = _signs(accounts, amounts)
    for account in (account for account in accounts if account.kind):
        since = books.start if account.kind in chart.RESULTS else Timeline("month", end).first_day(0)
        own = [row for row in account.rows if len(months) < 2 or days[row] >= since.toordinal()]
        if amount := float(amounts[own].sum()) * signs[str(account.kind)]:
            books.accounts[str(account.kind)].append(Balance(account.code, account.name, amount))
    if len(months) < 2:
        books.result, books.gap = books.total(*chart.RESULTS), books.total(*chart.CLASSES)
    if not books.has_results:
        _reopen(rows, accounts, books)
    return books


def _amounts(rows: Rows) -> Floats:
    if "balance" in rows:
        return np.nan_to_num(rows.numbers("balance"))
    amounts = debit_less_credit(rows)
    if gives_balances(rows):
        return amounts
    opening, opening_credit = (np.nan_to_num(rows.numbers(x)) for x in ("opening", "opening_credit"))
    return amounts + opening - np.abs(opening_credit)


def _signs(accounts: list[Ledger], amounts: Floats) -> dict[str, int]:
    """Some exports show every balance as positive, and some show credits so."""
    credits = sum(amounts[x.rows].sum() for x in accounts if x.kind in chart.CREDIT_SIDE)
    debits = sum(amounts[x.rows].sum() for x in accounts if x.kind in chart.ASSETS)
    return {x: -1 if credits > 0 and (x in chart.CREDIT_SIDE or debits < 0) else 1 for x in chart.CLASSES}


def _reopen(rows: Rows, accounts: list[Ledger], books: TrialBalance) -> None:
    """After the year's close, income and costs have no balance. Their movements still show what they were."""
    if rows.says("debit", IS_BALANCE):
        return
    moved = np.nan_to_num(rows.numbers("debit"))
    for account in (x for x in accounts if x.kind in chart.RESULTS and x.kind != "stock_change"):
        is_income = account.kind in ("sales", "income") and not account.code.startswith("708")
        is_income |= account.code.startswith(("606", "608", "609", "746", "76", "77"))
        if amount := abs(float(moved[account.rows].sum())):
            books.accounts[str(account.kind)].append(
                Balance(account.code, account.name, -amount if is_income else amount)
            )
    if books.has_results:
        message = _(
            "The year is closed in “{table}”, so income and costs are taken from its movements.",
            table=rows.name,
        )
        rows.account.assume(message, 56)


def _leave_thin_month(rows: Rows, days: Ints) -> None:
    """A month that is not yet closed has only a few of the accounts."""
    dates, counts = np.unique(days[rows.kept], return_counts=True)
    if len(dates) > 2 and counts[-1] < np.median(counts) / 2:
        rows.leave_out(days == dates[-1], _("of a month that looks incomplete"), 50)


def _months(rows: Rows, end: date) -> int:
    """It is not written to the mapping, since next month it is one more."""
    return int(rows.reading.units.get("months", end.month - 1 or 12))


def _choose_months(rows: Rows, books: TrialBalance, sales: Sales | None) -> None:
    """A trial balance seldom says what months it covers. Those since January, unless the sales say others."""
    booked, usual = -books.total("sales"), books.months
    gaps = {}
    if sales and booked > 0:
        for months in {usual, *range(1, 13)}:
            gaps[months] = abs(sales.revenue(replace(books, months=months).start, books.end) / booked - 1)
    if gaps and gaps[usual] > 0.03 and min(gaps.values()) < 0.003:
        books.months = min(gaps, key=gaps.__getitem__)
        doubt = _(
            "The sales in “{table}”, {amount}, are those of the last {count} months. Is that what it "
            "covers? It was taken to be.",
            table=rows.name, amount=number(booked, 0), count=books.months,
        )  # fmt: skip
        rows.guess("months", books.months, doubt)
    elif books.has_results:
        message = _(
            "The trial balance's income and costs are taken to be those of {count} months.", count=usual
        )
        rows.account.assume(message, 56)
