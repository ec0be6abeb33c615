"""The accounts of a table of balances or of movements: which are leaves, and what class each is of."""

import re
from collections import defaultdict
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.mapping import Recipe
from agrega.importing.outline import groups_of
from agrega.importing.patterns import matches
from agrega.importing.reading import chart
from agrega.importing.reading.rows import Rows
from agrega.importing.shapes import FEW_LABELS
from agrega.importing.tables import Floats

IS_BALANCE = "saldo|deudor|clos|balance"
_TOTAL = re.compile(r"(?i)\W*(sub)?(total|suma)(es|s)?\b|.*\btotal\W*$")
Key = tuple[str, str]
"""A code and a name."""


class Ledger(NamedTuple):
    """One account of a table."""

    code: str
    name: str
    kind: str | None
    """Its class."""
    rows: list[int]


def debit_less_credit(rows: Rows) -> Floats:
    """Some exports write their credits as negative."""
    debit, credit = (np.nan_to_num(rows.numbers(x)) for x in ("debit", "credit"))
    return debit + credit if credit.sum() < 0 else debit - credit


def gives_balances(rows: Rows) -> bool:
    """Rather than movements alone, which balance even if a column of opening balances is overlooked."""
    return "balance" in rows or rows.says("debit", IS_BALANCE)


def leaf_accounts(rows: Rows, amounts: Floats, recipe: Recipe, *, has_parents: bool) -> list[Ledger]:
    """The rows of totals and of parent accounts are left out."""
    rows.leave_out(~rows.where("account", bool) & ~rows.where("name", bool), _("a total"), 0)
    rows.leave_out(
        rows.where("type", lambda x: re.search(r"(?i)total|heading|view|group", x)), _("a total"), 0
    )
    if has_parents:
        own, roots = _without_parents(rows, amounts)
    else:
        own, roots = _accounts(rows, is_name_steady=False), {}
    is_spanish = _is_spanish(list(own))
    found = []
    for (code, name), places in own.items():
        kind = rows.text("type", places[0]) or roots.get(places[0], "")
        found.append(Ledger(code, name, _class(recipe, code, name, kind, is_spanish=is_spanish), places))
    rows.leave_out([row for x in found if x.kind == "ignore" for row in x.rows], _("not money"), 0)
    return [x for x in found if x.kind != "ignore"]


def ask_of_unknown(rows: Rows, accounts: list[Ledger], amounts: Floats) -> None:
    """Those with a balance, and no class."""
    unknown = {f"{x.code} {x.name}".strip(): abs(amounts[x.rows].sum()) for x in accounts if x.kind is None}
    unknown = {x: n for x, n in unknown.items() if n > 0.005 and not rows.account.is_ignored(f"account: {x}")}
    if unknown:
        names = sorted(unknown, key=lambda name: -unknown[name])
        message = _("What are these accounts? They are left out: {names}.", names=some(names, 8))
        answer = _("Give each its class under [accounts] in the mapping.")
        rows.account.ask([f"account: {x}" for x in names], message, answer, money=sum(unknown.values()))


def _without_parents(rows: Rows, amounts: Floats) -> tuple[dict[Key, list[int]], dict[int, str]]:
    """The rows of each account that sums no others, and the topmost group of each row that has one."""
    rows.leave_out(rows.where("account", _TOTAL.match) | rows.where("name", _TOTAL.match), _("a total"), 0)
    roots = {} if "date" in rows or "parent" in rows else _leave_groups(rows, amounts)
    own = _accounts(rows, is_name_steady=True)
    balances = {account: float(amounts[places].sum()) for account, places in own.items()}
    for account in _parents(rows, balances, own):
        rows.leave_out(own.pop(account), _("a total of other accounts"), 0)
    return own, roots


def _leave_groups(rows: Rows, amounts: Floats) -> dict[int, str]:
    """Those that sum the accounts under them, if the rest then balance. Returns each row's topmost."""
    kept = np.flatnonzero(rows.kept)
    groups = groups_of(amounts[kept, None]) if len(kept) < FEW_LABELS else {}
    if not groups:
        return {}
    leaves = np.delete(amounts[kept], list(groups))
    is_unsigned = np.mean(leaves >= 0) > 0.9 and sum(len(own) > 2 for own in groups.values()) > 1
    if abs(leaves.sum()) > 1 and not is_unsigned:
        return {}
    roots: dict[int, str] = {}
    for group in sorted(groups):
        name = roots.get(kept[group]) or _code_and_name(rows, kept[group])[1]
        roots |= dict.fromkeys(kept[groups[group]].tolist(), name)
    rows.leave_out(kept[list(groups)].tolist(), _("a total of other accounts"), 0)
    return roots


def _accounts(rows: Rows, *, is_name_steady: bool) -> dict[Key, list[int]]:
    """The rows of each. With no codes, an asset and a cost may share a name.

    In a journal, what looks like the account's name may be the text of each entry.
    """
    kept = np.flatnonzero(rows.kept)
    digests = rows.table.digests(rows.headers[x] for x in ("account", "name", "type") if x in rows)[kept]
    _distinct, firsts, which = np.unique(digests, return_index=True, return_inverse=True)
    groups = np.split(kept[np.argsort(which, kind="stable")], np.cumsum(np.bincount(which))[:-1])
    by_type: dict[Key, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    names: dict[str, str] = {}
    for at in np.argsort(firsts).tolist():
        code, name = _code_and_name(rows, int(groups[at][0]))
        if code and not is_name_steady:
            name = names.setdefault(code, name)
        by_type[code, name][rows.text("type", int(groups[at][0]))] += groups[at].tolist()
    found = {}
    for (code, name), kinds in by_type.items():
        for kind, own in kinds.items():
            found[code, name if len(kinds) == 1 else f"{name} ({kind})"] = own
    return found


def _code_and_name(rows: Rows, row: int) -> Key:
    """A cell may hold both: “572000 Bancos”, or “1110 - Cash - AC”."""
    code, name = normalize("NFKC", rows.text("account", row)), rows.text("name", row)
    if both := re.fullmatch(r"(\d[\d.]*)[\s:-]+(\D.*)", code or name):
        return both[1], both[2]
    return (code, name) if re.search(r"\d", code) else ("", name or code)


def _parents(rows: Rows, amounts: dict[Key, float], own: dict[Key, list[int]]) -> list[Key]:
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
            for x, least in ((below, 0), (padded if amount else [], 1))
        )
        if is_sum and not named:
            found.append(account)
            continue
        if below and not named:
            message = _(
                "Account {code} is not the sum of those below it. It was counted as well as them.",
                code=account[0],
            )
            rows.account.ask(f"account: {account[0]} and those below", message, money=amount)
        for size in range(1, len(code)):
            leaves[code[:size] + "+"].append(amount)
    return found


def _is_spanish(accounts: list[Key]) -> bool:
    """Whether the codes, read as the Spanish chart's, agree with the names."""
    pairs = [(chart.by_code(code), chart.by_name(name)) for code, name in accounts if len(code) >= 3]
    agree = [code == name for code, name in pairs if name]
    if len(agree) > 2:
        return sum(agree) > len(agree) / 2
    return any(code == "cash" for code, _name in pairs) and all(agree)


def _class(recipe: Recipe, code: str, name: str, kind: str, *, is_spanish: bool) -> str | None:
    for chosen, patterns in recipe.accounts.items():
        if any(text and matches(text, patterns) for text in (code, name)):
            return chosen
    return chart.by_code(code) if is_spanish and code else chart.by_name(name, kind)
