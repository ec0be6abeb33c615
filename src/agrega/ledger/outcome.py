"""What came of planning a case."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from agrega._version import __version__
from agrega.case.case import Case
from agrega.case.choices import in_order
from agrega.ledger.books import Books

if TYPE_CHECKING:
    from agrega.search.statistics import Statistics

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "no_plan"]
PLAN_FORMAT = 1


@dataclass(frozen=True)
class Ahead:
    """What was planned beyond the last period."""

    periods: int
    total_profit: float
    """Of the plan and these periods together, which is what was maximised."""
    bound: float | None
    """On that total."""
    assumptions: list[str]
    decisions: list[dict[str, Any]]
    """The later ones, and the orders that are placed within the plan and arrive after it."""


@dataclass(frozen=True)
class Outcome:
    """`books` holds the plan, and is None if there is none. Only a planner's own plan can break rules."""

    case: Case
    status: Status
    books: Books | None = None
    bound: float | None = None
    """A proved upper limit on profit, if one is known."""
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    """What the planner should know of this run, in the current language."""
    flags: dict[str, Any] = field(default_factory=dict)
    """The options that produced it."""
    assumptions: tuple[str, ...] = ()
    """The maxima, not given by the case, within which `bound` is proved. In the current language."""
    statistics: "Statistics | None" = None
    ahead: Ahead | None = None
    """With it, `status` and `gap` refer to the total profit, and there is no `bound` on the plan's own."""

    @property
    def profit(self) -> float | None:
        return None if self.books is None else round(self.books.profit, 6) + 0.0

    @property
    def gap(self) -> float | None:
        profit, bound = (
            (self.ahead.total_profit, self.ahead.bound) if self.ahead else (self.profit, self.bound)
        )
        if profit is None or bound is None:
            return None
        return max(0.0, bound - profit) / max(1.0, abs(profit))

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints and `plan.json` stores."""
        case = self.case
        decisions = self.books.decisions if self.books else {}
        return {
            "status": self.status,
            "ready": not case.open_questions,
            "profit": self.profit,
            "bound": self.bound,
            "gap": self.gap,
            "assumptions": list(self.assumptions),
            "look_ahead": self.ahead and asdict(self.ahead),
            "book_profit": self.books and round(self.books.book_profit, 6) + 0.0,
            "seconds": round(self.seconds, 3),
            "decisions": [{**key.to_dict(), "value": decisions[key]} for key in in_order(decisions)],
            "period_names": case.period_names,
            "warnings": [*map(str, case.warnings), *self.notes],
            "format": PLAN_FORMAT,
            "version": __version__,
            "fingerprint": case.fingerprint,
        }
