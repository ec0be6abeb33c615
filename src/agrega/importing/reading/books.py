"""The firm's books, as the total of each class of account."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from agrega.case.timeline import Timeline
from agrega.importing.reading import chart


class Balance(NamedTuple):
    """One account. Debits are positive."""

    code: str
    name: str
    amount: float

    def __str__(self) -> str:
        return f"{self.code} {self.name}".strip()


@dataclass
class TrialBalance:
    """The leaf accounts by class. Its income and costs are those of some months that end before a day."""

    months: int
    end: date
    accounts: dict[str, list[Balance]] = field(default_factory=lambda: defaultdict(list))
    result: float = 0.0
    """The loss, or with a minus the profit, that equity does not hold yet."""
    gap: float = 0.0
    """Debits less credits."""

    @property
    def start(self) -> date:
        return Timeline("month", self.end).first_day(1 - self.months)

    def total(self, *classes: str) -> float:
        return sum(x.amount for name in classes for x in self.accounts[name])

    def yearly(self, *classes: str) -> float:
        return self.total(*classes) * 12 / self.months

    def owed(self, side: str) -> list[float]:
        """What a list of open invoices may come to: with or without provisions, and discounted bills."""
        sign = 1 if side == "receivable" else -1
        amounts = [sign * x.amount for x in self.accounts[side]]
        options = [sum(amounts), sum(x for x in amounts if x > 0)]
        if side == "receivable" and self.total("factored"):
            options += [x + self.total("factored") for x in options]
        return options

    def agrees(self, side: str, listed: float) -> bool:
        return any(abs(listed - booked) <= max(1.0, 0.005 * booked) for booked in self.owed(side))

    @property
    def has_results(self) -> bool:
        return any(self.accounts[name] for name in chart.RESULTS)
