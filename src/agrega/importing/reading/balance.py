"""A trial balance, as the total of each class of account."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.reading import chart
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows, matches
from agrega.importing.tables import Floats, Ints

_TOTAL = re.compile(r"(?i)\W*(sub)?(total|suma)|.*\btotal\W*$")


class Balance(NamedTuple):
    """One account. Debits are positive."""

    code: str
    name: str
    amount: float


@dataclass
class TrialBalance:
    """The leaf accounts by class, and the months that its income and costs cover."""

    months: int
    accounts: dict[str, list[Balance]] = field(default_factory=lambda: defaultdict(list))
    is_closed: bool = False
    """Equity already holds the result."""
    is_spanish: bool = False

    def total(self, *classes: str) -> float:
        return sum(x.amount for name in classes for x in self.accounts[name])


def read_balance(exports: Exports) -> TrialBalance | None:
    """None if the exports have none."""
    found = None
    for rows in exports.of("balance"):
        amounts, days = _amounts(rows), rows.days("date")
        rows.leave_out(~rows.where("account", bool) & ~rows.where("name", bool), _("a total"), 0)
        rows.leave_out(
            rows.where("account", _TOTAL.match) | rows.where("name", _TOTAL.match), _("a total"), 0
        )
        rows.leave_out(
            rows.where("type", lambda x: re.search(r"(?i)total|heading|view|group", x)), _("a total"), 0
        )
        rows.leave_out(days >= exports.day.toordinal(), _("dated after the start of the plan"))
        _leave_thin_month(rows, days)
        own = _accounts(rows)
        for account in _parents(rows, {name: float(amounts[x].sum()) for name, x in own.items()}, own):
            rows.leave_out(own.pop(account), _("a total of other accounts"), 0)
        is_spanish = _is_spanish(list(own))
        classes = {x: _class(exports, *x, rows.text("type", own[x][0]), is_spanish) for x in own}
        rows.leave_out([row for x in own if classes[x] == "ignore" for row in own[x]], _("not money"), 0)
        if unknown := [x for x in own if classes[x] is None and amounts[own[x]].any()]:
            names = some((" ".join(x).strip() for x in unknown), 8)
            exports.account.ask(
                _(
                    "What are these accounts? They are left out until [accounts] in the mapping says: "
                    "{names}.",
                    names=names,
                ),
                74,
            )
        months = np.unique(
            [date.fromordinal(x).replace(day=1).toordinal() for x in np.unique(days[rows.kept]) if x]
        )
        is_monthly = len(months) > 1
        found = found or TrialBalance(
            min(12, len(months)) if is_monthly else _months(rows, exports),
            is_closed=is_monthly,
            is_spanish=is_spanish,
        )
        credits = sum(amounts[own[x]].sum() for x in own if classes[x] in chart.CREDIT_SIDE)
        debits = sum(amounts[own[x]].sum() for x in own if classes[x] in chart.ASSETS)
        for account, name in classes.items():
            since = (months[-12:][0] if name in chart.RESULTS else months[-1]) if is_monthly else 0
            amount = float(amounts[own[account]][days[own[account]] >= since].sum())
            # Some exports show every balance as positive, and some show credits so.
            is_turned = credits > 0 and (name in chart.CREDIT_SIDE or debits < 0)
            if name and amount:
                found.accounts[name].append(Balance(*account, -amount if is_turned else amount))
    return found


def _leave_thin_month(rows: Rows, days: Ints) -> None:
    """A month that is not yet closed has only a few of the accounts."""
    dates, counts = np.unique(days[rows.kept], return_counts=True)
    if len(dates) > 2 and counts[-1] < np.median(counts) / 2:
        rows.leave_out(days == dates[-1], _("of a month that looks incomplete"), 50)


def _accounts(rows: Rows) -> dict[tuple[str, str], list[int]]:
    """The rows of each. With no codes, an asset and a cost may share a name."""
    by_type: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        by_type[_code_and_name(rows, row)][rows.text("type", row)].append(row)
    return {
        (code, name if len(kinds) == 1 else f"{name} ({kind})"): own
        for (code, name), kinds in by_type.items()
        for kind, own in kinds.items()
    }


def _amounts(rows: Rows) -> Floats:
    if "balance" in rows:
        return np.nan_to_num(rows.numbers("balance"))
    debit, credit = (np.nan_to_num(rows.numbers(x)) for x in ("debit", "credit"))
    are_movements = not re.search(r"(?i)saldo|deudor|clos|balance", rows.reading.columns["debit"])
    credit = -credit if credit.sum() < 0 else credit
    return debit - credit + np.nan_to_num(rows.numbers("opening")) * are_movements


def _code_and_name(rows: Rows, row: int) -> tuple[str, str]:
    """A cell may hold both: “572000 Bancos”, or “1110 - Cash - AC”."""
    code, name = normalize("NFKC", rows.text("account", row)), rows.text("name", row)
    if both := re.fullmatch(r"(\d[\d.]*)[\s:-]+(\D.*)", code or name):
        return both[1], both[2]
    return (code, name) if re.search(r"\d", code) else ("", name or code)


def _parents(
    rows: Rows, amounts: dict[tuple[str, str], float], own: dict[tuple[str, str], list[int]]
) -> list[tuple[str, str]]:
    """Those named as parents; and those whose code begins others' and whose balance is theirs together."""
    named = {x.removesuffix(".0") for x in rows.columns["parent"].texts if x} if "parent" in rows else set()
    found = [x for x in amounts if {*x, rows.text("account", own[x][0])} & named]
    leaves: dict[str, list[float]] = defaultdict(list)
    stems = {x: re.sub(r"\D", "", x[0]) for x in amounts if x[0] and x not in found}
    for account in sorted(stems, key=lambda x: (-len(stems[x]), -len(stems[x].rstrip("0")))):
        code, amount = stems[account], amounts[account]
        below, padded = leaves.get(code + "+", []), leaves.get(code.rstrip("0") + "+", [])
        is_sum = any(
            len(x) > least and abs(sum(x) - amount) < 0.015 + 1e-9 * abs(amount)
            for x, least in ((below, 0), (padded, 1))
        )
        if is_sum and not named:
            found.append(account)
            continue
        if below and not named:
            message = _(
                "Account {code} is not the sum of those below it. It was counted as well as them.",
                code=account[0],
            )
            rows.account.ask(message, 74)
        for size in range(1, len(code)):
            leaves[code[:size] + "+"].append(amount)
    return found


def _is_spanish(accounts: list[tuple[str, str]]) -> bool:
    """Whether the codes, read as the Spanish chart's, agree with the names."""
    pairs = [(chart.by_code(code), chart.by_name(name)) for code, name in accounts if len(code) >= 3]
    agree = [code == name for code, name in pairs if name]
    return sum(agree) > len(agree) / 2 if agree else any(code == "cash" for code, _name in pairs)


def _class(exports: Exports, code: str, name: str, kind: str, is_spanish: bool) -> str | None:
    for chosen, patterns in exports.recipe.accounts.items():
        if any(text and matches(text, patterns) for text in (code, name)):
            return chosen
    return chart.by_code(code) if is_spanish and code else chart.by_name(name, kind)


def _months(rows: Rows, exports: Exports) -> int:
    """It is not written to the mapping, since next month it is one more."""
    if "months" not in rows.reading.units:
        months = exports.day.month - 1 or 12
        message = _(
            "The trial balance's income and costs are taken to be those of {count} months.", count=months
        )
        exports.account.assume(message, 56)
        return months
    return int(rows.reading.units["months"])
