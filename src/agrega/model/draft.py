"""The model while it is written: each section posts its entries here, and reaches into no other."""

from collections import defaultdict
from functools import cached_property
from math import inf

from agrega.case.case import Case
from agrega.case.choices import Key
from agrega.milp.builder import Milp, Origin
from agrega.milp.expression import Amount, Expr
from agrega.milp.marks import Family

Entries = defaultdict[int, list[Amount]]
"""Amounts to add up, by period."""


class Draft:
    def __init__(self, case: Case, *, cash_is_a_goal: bool = False) -> None:
        self.case, self.settings, self.milp = case, case.settings, Milp()
        self.cash_matters = cash_is_a_goal or case.has_cash_floor or case.settings.closing_net_cash > -inf
        self.decisions: dict[Key, Expr] = {}
        self.heads: dict[Key, Expr] = {}
        """For a decision that is modelled as a total over the staff: the head count to divide it by."""
        self.ceilings: list[tuple[Origin, Expr, float]] = []
        """Maxima that the model had to assume. A plan that reaches one must say so."""
        self.profit: Entries = defaultdict(list)
        self.cash: Entries = defaultdict(list)
        self.vat: Entries = defaultdict(list)
        self.spent_with_vat: Entries = defaultdict(list)
        self.load: Entries = defaultdict(list)
        self.debt: Entries = defaultdict(list)
        self.investments: Entries = defaultdict(list)
        self.shortfall: list[Amount] = []
        """Units that are late or lost."""
        self.exposure: dict[str | None, Entries] = defaultdict(lambda: defaultdict(list))
        self.invoices: dict[tuple[str, int, int, float], list[Amount]] = defaultdict(list)
        """Net amounts by side, period, delay and VAT rate."""

    def decide(
        self,
        decision: str,
        item: str | None,
        t: int,
        low: float = 0.0,
        high: float = inf,
        family: Family = Family.FLOW,
        *,
        whole: bool = False,
    ) -> Expr:
        self.decisions[Key(decision, item, t)] = variable = self.milp.variable(
            t, low, high, family, whole=whole
        )
        return variable

    def expense(self, t: int, amount: Amount) -> None:
        if amount:
            self.profit[t].append(-amount)
            self.cash[t].append(-amount)

    def expense_with_vat(self, t: int, amount: Amount) -> None:
        if amount:
            self.spent_with_vat[t].append(amount)

    def in_lots(self, t: int, amount: Expr, least: float, most: float, family: Family) -> Expr:
        """Keep an amount at 0 or between `least` and `most`, and return whether it is not 0."""
        used = self.milp.flag(t, family)
        self.milp.require(amount <= used * most)
        if least:
            self.milp.require(amount >= used * least)
        return used

    def due(self, kind: str, t: int) -> float:
        """When what builds up in t is paid."""
        dates = self.case.dates_of(kind)
        return min((due for through, due in dates if through >= t), default=inf) if dates else t

    @cached_property
    def money_scale(self) -> float:
        """Far more than any profit, loss or VAT of a sensible plan: ten times all the money in the case."""
        case, settings, values = self.case, self.settings, self.case.stock_value
        money = (
            abs(settings.profit_to_date) + settings.losses_brought_forward + abs(settings.opening_cash or 0)
        )
        money += (
            abs(settings.vat_to_date) + settings.vat_credit + sum(abs(x.amount) for x in case.opening_items)
        )
        money += sum(abs(value) for flow in case.other_flows for value in flow.values)
        for p in case.products:
            units = sum(case.demand_for[p.name]) + sum(
                x.quantity for x in case.late_orders if x.product == p.name
            )
            costs = (p.price, p.unit_cost, p.subcontract_cost, p.lost_sale_cost, p.backlog_cost)
            money += units * (values[p.name] + sum(max(x or 0 for x in cost) for cost in costs)) + sum(
                p.setup_cost
            )
        for item in (*case.products, *case.materials):
            room = max(
                x
                for x in (*item.min_stock, *item.max_stock, item.opening_stock, item.closing_stock)
                if x < inf
            )
            money += room * (values[item.name] + max(item.price) + sum(item.holding_cost))
        money += sum(w.count * (sum(w.wage) + max(w.severance)) for w in case.staff)
        money += max(settings.max_staff) * (sum(settings.wage) + max(settings.hiring_cost))
        lent = [x.amount + (x.max_amount if x.max_amount < inf else 0) for x in (*case.loans, *case.deposits)]
        lent += [x.limit or x.max_limit or 0 for x in case.credit_lines]
        money += sum(lent) + sum(x.held for x in case.securities) + sum(x.balance for x in case.accounts)
        return 10 * money + 1000
