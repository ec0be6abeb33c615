"""A journal, or a ledger of movements, summed to balances."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import numpy as np

from agrega._language import _
from agrega.case.schema.names import plain
from agrega.importing.horizon import months_from
from agrega.importing.reading import chart
from agrega.importing.reading.accounts import (
    Ledger,
    ask_of_unknown,
    debit_less_credit,
    gives_balances,
    leaf_accounts,
)
from agrega.importing.reading.books import Balance, TrialBalance
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Bools, Floats, Ints

_CLOSING = r"regulariza|cierre|closing|year.end close"


def is_journal(rows: Rows) -> bool:
    """A list of balances has nearly every account on each of its dates. A journal has a few."""
    if "rows" in rows.reading.units:
        return bool(rows.reading.units["rows"] == "movements")
    accounts = rows.columns["account" if "account" in rows else "name"]
    if "date" not in rows or accounts.is_unique or len(rows.columns["date"].values) < 2:
        return False
    if "debit" in rows and not gives_balances(rows):
        return "opening" not in rows
    pairs = np.unique(rows.columns["date"].codes.astype(np.int64) * len(accounts.values) + accounts.codes)
    return "document" in rows or len(pairs) < 0.5 * len(rows.columns["date"].values) * len(accounts.values)


def read_journal(journals: Sequence[Rows], exports: Exports) -> TrialBalance | None:
    """Its balances on the exports' day, and its results of the year before it. None if it has no entries."""
    read, traded = [], list[int]()
    for rows in journals:
        rows.label = _("Journal")
        amounts, days = _amounts(rows), rows.days("date", needed=True)
        rows.leave_out(days >= exports.day.toordinal(), _("dated after the start of the plan"))
        accounts = leaf_accounts(rows, amounts, exports.recipe, has_parents=False)
        ask_of_unknown(rows, accounts, amounts)
        for account in accounts:
            if account.kind in chart.RESULTS:
                traded += days[account.rows].min(), days[account.rows].max()
        read.append((accounts, amounts, days, _closing_entries(rows, accounts, amounts, days)))
    if not traded:
        return None
    line = months_from(min(traded))
    count = line.period_of(date.fromordinal(max(traded)))
    books = TrialBalance(min(12, count), line.first_day(count + 1))
    sums: dict[tuple[str, str, str], float] = defaultdict(float)
    for accounts, amounts, days, is_closing in read:
        recent = amounts * (days >= books.start.toordinal()) * ~is_closing
        for code, name, kind, own in (x for x in accounts if x.kind):
            is_result = kind in chart.RESULTS
            sums[str(kind), code, name] += float((recent if is_result else amounts)[own].sum())
            books.result += float(amounts[own].sum()) if is_result else 0.0
            books.gap += float(amounts[own].sum())
    for (kind, code, name), amount in sums.items():
        if abs(amount) >= 0.005:
            books.accounts[kind].append(Balance(code, name, round(amount, 2)))
    return books


def _amounts(rows: Rows) -> Floats:
    """Beside a debit and a credit, a balance is a running one."""
    return debit_less_credit(rows) if "debit" in rows else np.nan_to_num(rows.numbers("balance"))


def _closing_entries(rows: Rows, accounts: list[Ledger], amounts: Floats, days: Ints) -> Bools:
    """Those that carry a year's income and costs to equity, and so would cancel them."""
    is_result, is_equity = np.zeros(len(days), dtype=bool), np.zeros(len(days), dtype=bool)
    for account in accounts:
        is_result[account.rows] = account.kind in chart.RESULTS
        is_equity[account.rows] = account.kind == "equity"
    found = rows.where("name", lambda text: re.search(_CLOSING, plain(text))) & is_result
    on_a_closing_day = np.isin(days, days[is_equity])
    if "document" not in rows:
        return found & on_a_closing_day
    entries = rows.columns["document"].codes.astype(np.int64) * 10**6 + days
    is_other = rows.kept & ~is_result & ~is_equity & (amounts != 0)
    return np.asarray(
        (found & on_a_closing_day)
        | (np.isin(entries, entries[is_equity]) & ~np.isin(entries, entries[is_other]))
    )
