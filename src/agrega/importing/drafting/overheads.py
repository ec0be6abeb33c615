"""The case's overheads and staff charges, from last year's accounts."""

from collections import defaultdict
from typing import NamedTuple

from agrega._language import _, number
from agrega.importing.account import some
from agrega.importing.drafting.draft import Draft
from agrega.importing.reading.books import TrialBalance
from agrega.importing.reading.sales import Sales

MOST_OVERHEADS = 12
MOST_CHARGES = 1.6
"""Staff costs of more times the wages are not only the employer's charges: some people are not listed."""


class Flow(NamedTuple):
    """A row of other_flows, for a year."""

    name: str
    kind: str
    amount: float


def add_overheads(draft: Draft, books: TrialBalance | None, sales: Sales | None) -> None:
    """Each period gets an even share of last year's. An account that reaches nothing is listed."""
    flows = _staff_costs(draft, books)
    if books is None:
        return
    flows = [
        *_overheads(books),
        Flow(_("Outside work"), "overhead", books.yearly("outside_work")),
        Flow(_("Rebates to customers"), "overhead", _rebates(draft, books, sales)),
        Flow(_("Depreciation"), "depreciation", books.yearly("depreciation")),
        Flow(_("Other income"), "income", -books.yearly("income")),
        *flows,
    ]
    rows = []
    for name, kind, amount in (flow for flow in flows if abs(flow.amount) > 0.005):
        if amount < 0:
            kind = "expense" if kind == "income" else "income"
        values = [round(abs(amount) / draft.per_year, 2)] * draft.periods
        rows.append(
            draft.add("other_flows", name=draft.free_name(name, _("account")), kind=kind, values=values)
        )
    if rows:
        message = _("Overheads and depreciation go on as in the trial balance, evenly.")
        draft.account.assume(message, 42, [("other_flows", row, "name") for row in rows])
    _list_unused(draft, books)


def _overheads(books: TrialBalance) -> list[Flow]:
    costs: dict[str, float] = defaultdict(float)
    for account in books.accounts["overhead"]:
        costs[account.name or account.code] += account.amount * 12 / books.months
    largest = sorted(costs, key=lambda name: -costs[name])[:MOST_OVERHEADS]
    flows = [Flow(name, "overhead", costs[name]) for name in largest if costs[name] > 0]
    return [
        *flows,
        Flow(_("Other overheads"), "overhead", sum(costs.values()) - sum(x.amount for x in flows)),
    ]


def _rebates(draft: Draft, books: TrialBalance, sales: Sales | None) -> float:
    """None, if the sales lines are already net of them: the prices then have them."""
    gross, rebates = -books.total("sales"), books.total("rebates")
    invoiced = sales.revenue(books.start, books.end) if sales else 0.0
    if rebates and abs(invoiced - (gross - rebates)) < abs(rebates) / 2:
        draft.account.assume(_("The sales lines are already net of the rebates in the books."), 45)
        return 0.0
    return books.yearly("rebates")


def _staff_costs(draft: Draft, books: TrialBalance | None) -> list[Flow]:
    """Sets the employer's charges. What the books pay beyond the staff list is an expense."""
    wages, charges = (books.yearly("wages"), books.yearly("staff_charges")) if books else (0.0, 0.0)
    if not draft.tables["staff"]:
        return [Flow(_("Wages"), "expense", wages + charges)]
    listed = sum(row.get("wage", 0.0) * row["count"] for row in draft.tables["staff"]) * draft.per_year
    rate = draft.given.get("employer_social_security", 0.0)
    if 0 < charges < (MOST_CHARGES - 1) * wages:
        message = _("The employer's social security is the share of the wages that it is in the books.")
        rate = draft.given.get("employer_social_security", round(charges / wages, 3))
        draft.guess(message, 59, employer_social_security=rate)
    elif not charges and listed < wages <= MOST_CHARGES * listed:
        message = _(
            "The employer's social security is taken as the staff costs in the books less the listed wages."
        )
        draft.guess(message, 59, employer_social_security=round(wages / listed - 1, 3))
        return []
    else:
        draft.lack(_("The employer's social security is not counted."), 68, "employer_social_security")
    rest = wages + charges - listed * (1 + (rate if isinstance(rate, float) else 0.0))
    return [Flow(_("Other staff costs"), "expense", rest)] if rest > 0.01 * wages else []


def _list_unused(draft: Draft, books: TrialBalance) -> None:
    leave = draft.account.leave
    if named := _named(books, "one_off", "other_results"):
        leave(
            _("Interest, taxes and one-off results are not carried forward: {accounts}.", accounts=named), 44
        )
    if named := _named(books, "purchases", "stock_change"):
        leave(_("The plan works out its own purchases, in place of: {accounts}.", accounts=named), 16)
    if named := _named(books, "stock"):
        leave(_("The plan values its stock at cost, in place of: {accounts}.", accounts=named), 12)


def _named(books: TrialBalance, *classes: str) -> str:
    accounts = [account for name in classes for account in books.accounts[name]]
    accounts.sort(key=lambda account: -abs(account.amount))
    return some((f"{str(x)[:46]} ({number(x.amount, 0)})" for x in accounts), 30)
