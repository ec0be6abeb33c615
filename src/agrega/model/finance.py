"""Credit lines, securities, loans, deposits, accounts and banks."""

from math import inf

from agrega.case.choices import offer_periods
from agrega.case.money import Account, CreditLine, Loan, Security
from agrega.milp.builder import Origin
from agrega.milp.expression import ZERO, Amount, Expr, total
from agrega.milp.marks import Family
from agrega.model.draft import Draft
from agrega.model.scale import money_scale


def plan_finance(draft: Draft) -> None:
    case, scale = draft.case, money_scale(draft.case)
    offers = [line for line in case.credit_lines if line.is_offer and line.opens <= case.horizon]
    opened = {
        line.name: draft.decide("open_line", line.name, line.opens, 0, 1, Family.CHOICE, whole=True)
        for line in offers
    }
    for line in case.credit_lines:
        _draw_on(
            draft,
            line,
            _open(draft, line, opened, scale) if line.name in opened else ZERO + (line.limit or 0.0),
        )
    for security in case.securities:
        _hold(draft, security, scale)
    for loan in case.loans:
        _take(draft, loan, "loans", scale)
    for deposit in case.deposits:
        _take(draft, deposit, "deposits", scale)
    for account in case.accounts:
        _run_account(draft, account, scale)
    for bank in case.banks:
        for t in case.periods:
            lent = total(draft.exposure[bank.name][t])
            draft.milp.limit(lent, Origin("banks", "max_exposure", bank.name, t), high=bank.max_exposure)


def _most(draft: Draft, amount: Expr, origin: Origin, maximum: float, scale: float) -> float:
    """The maximum that a yes or no opens up. One that is out of all scale would let money past a no."""
    if maximum > scale:
        draft.ceilings.append((origin, amount, scale))
    return min(maximum, scale)


def _open(draft: Draft, offer: CreditLine, opened: dict[str, Expr], scale: float) -> Expr:
    """The limit with which an offer is opened."""
    name, is_open = offer.name, opened[offer.name]
    limit = draft.decide("credit_limit", name, offer.opens)
    draft.milp.limit(limit, Origin("credit_lines", "min_limit", name), low=offer.min_limit, per=is_open)
    origin = Origin("credit_lines", "max_limit", name)
    draft.milp.limit(
        limit, origin, high=_most(draft, limit, origin, offer.max_limit or 0.0, scale), per=is_open
    )
    draft.expense(offer.opens, is_open * offer.opening_fee + limit * offer.opening_commission)
    if offer.renews in opened:
        draft.milp.require(is_open <= opened[offer.renews])
    return limit


def _draw_on(draft: Draft, line: CreditLine, limit: Expr) -> None:
    case = draft.case
    dates = [row.due for row in case.interest_dates if row.name == line.name]
    before, unpaid = ZERO + line.drawn, ZERO + line.interest_accrued
    for t in range(max(1, line.opens), min(line.closes, case.horizon) + 1):
        drawn = ZERO
        if t < line.closes:
            drawn = draft.decide("drawn", line.name, t)
            if line.limit is None:
                draft.milp.require(drawn <= limit)
            else:
                draft.milp.limit(drawn, Origin("credit_lines", "limit", line.name, t), high=line.limit)
            draft.debt[t].append(drawn)
            draft.exposure[line.bank][t].append(limit)
        draft.cash[t].append(drawn - before)
        if t > line.opens:
            interest = before * (line.drawn_rate * case.dt) + (limit - before) * (line.undrawn_rate * case.dt)
            draft.profit[t].append(-interest)
            unpaid += interest
        if t == line.closes or t in (
            dates or range(line.opens + line.interest_every, t + 1, line.interest_every)
        ):
            draft.cash[t].append(-unpaid)
            unpaid = ZERO
        before = drawn


def _hold(draft: Draft, security: Security, scale: float) -> None:
    case, milp, name = draft.case, draft.milp, security.name
    given = (security.opening_price, *security.price[1:])
    face, previous_price = ZERO + security.held, 0.0
    for t in range(min(security.matures, case.horizon) + 1):
        price = given[t] or 1 / (1 + (security.matures - t) * case.dt * security.rate)
        if t == security.matures:
            draft.profit[t].append(face * (1 - previous_price))
            draft.cash[t].append(face)
        elif t:
            draft.profit[t].append(face * (price - previous_price))
            sold = spent = ZERO
            if face:
                sold = draft.decide("sell_security", name, t)
                milp.require(sold <= face)
                draft.expense(t, sold * (price * security.sale_cost))
            if t >= security.first:
                spent = draft.decide("buy_security", name, t)
                origin = Origin("securities", "max_purchase", name, t)
                milp.limit(spent, origin, high=security.max_purchase)
                if security.min_purchase:
                    most = _most(draft, spent, origin, security.max_purchase, scale)
                    draft.in_lots(t, spent, security.min_purchase, most, Family.SWITCH)
            draft.cash[t].append(sold * price - spent)
            face = milp.define(t, face - sold + spent * (1 / price), 0)
            draft.investments[t].append(face * price)
        previous_price = price


def _take(draft: Draft, offer: Loan, table: str, scale: float) -> None:
    milp, times = draft.milp, []
    if offer.taken is not None:
        _repay(draft, offer, table, offer.taken, offer.amount)
    for t in offer_periods(draft.case, offer):
        amount = draft.decide("borrow" if table == "loans" else "deposit", offer.name, t)
        origin = Origin(table, "max_amount", offer.name, t)
        milp.limit(amount, origin, high=offer.max_amount)
        if offer.opening_fee or offer.min_amount or offer.max_times < inf:
            most = _most(draft, amount, origin, offer.max_amount, scale)
            times.append(taken := draft.in_lots(t, amount, offer.min_amount, most, Family.CHOICE))
            draft.expense(t, taken * offer.opening_fee)
        draft.expense(t, amount * offer.opening_commission)
        draft.cash[t].append(amount if table == "loans" else -amount)
        _repay(draft, offer, table, t, amount)
    milp.limit(total(times), Origin(table, "max_times", offer.name), high=offer.max_times)


def _repay(draft: Draft, offer: Loan, table: str, taken: int, amount: Amount) -> None:
    """The principal outstanding is the present value of the payments still to come."""
    every, sign = offer.repay_every or offer.term, -1 if table == "loans" else 1
    rate, count = offer.rate * draft.case.dt, offer.term // every
    annuity = [0.0]
    for _payment in range(count):
        annuity.append((annuity[-1] + 1) / (1 + rate * every))
    for t in range(max(1, taken), min(taken + offer.term, draft.case.horizon) + 1):
        if t > taken:
            draft.profit[t].append(
                amount * (sign * rate * annuity[count - (t - 1 - taken) // every] / annuity[count])
            )
            if (t - taken) % every == 0:
                draft.cash[t].append(amount * (sign / annuity[count]))
        principal = amount * (annuity[count - (t - taken) // every] / annuity[count])
        (draft.debt if table == "loans" else draft.investments)[t].append(principal)
        if table == "loans":
            draft.exposure[offer.bank][t].append(principal)


def _run_account(draft: Draft, account: Account, scale: float) -> None:
    milp, name, balance = draft.milp, account.name, ZERO + account.balance
    for t in draft.case.periods:
        interest = balance * (account.rate[t] * draft.case.dt)
        taken_out, paid_in = (
            draft.decide("take_out", name, t),
            draft.decide("pay_in", name, t, 0, account.max_balance),
        )
        milp.require(taken_out <= balance + interest)
        origin = Origin("accounts", "max_balance", name, t)
        if account.min_transfer:
            most = _most(draft, paid_in, origin, account.max_balance, scale)
            draft.in_lots(t, paid_in, account.min_transfer, most, Family.SWITCH)
        balance = milp.define(t, balance + interest - taken_out + paid_in, 0)
        milp.limit(balance, Origin("accounts", "min_balance", name, t), low=account.min_balance)
        milp.limit(balance, origin, high=account.max_balance)
        draft.profit[t].append(interest)
        draft.cash[t].append(taken_out - paid_in)
        draft.expense(t, paid_in * account.entry_fee + taken_out * account.exit_fee)
        draft.investments[t].append(balance)
