"""Plan a case, and explain the answer: ways out if there is no plan, and the limits that bind if there is."""

from collections.abc import Sequence
from dataclasses import replace

from agrega._language import _
from agrega.analysis.clock import Clock
from agrega.analysis.explained import Explained as Explained
from agrega.analysis.limits import Limits, find_limits, seconds_needed
from agrega.analysis.objectives import pursue
from agrega.analysis.remedies import find_remedies
from agrega.case.case import Case
from agrega.case.choices import Decisions
from agrega.plan.outcome import Outcome
from agrega.search.effort import Effort
from agrega.search.planner import plan_case

MOST_RESERVED = 0.15
"""The share of the time that the search gives up for the limits. A better plan matters more."""


def explain(
    case: Case,
    effort: Effort,
    *,
    start: Sequence[Decisions] = (),
    objective: str = "profit",
    give_up: float | None = None,
) -> Explained:
    """All within the effort's time limit."""
    clock, trade_off = Clock(effort), None
    if objective == "profit":
        needed, spare = seconds_needed(case), MOST_RESERVED * effort.time_limit
        reserved = min(needed, spare) if spare > needed * 0.6 else 0.0
        outcome = plan_case(case, replace(clock.effort, time_limit=effort.time_limit - reserved), start=start)
    else:
        outcome, trade_off = pursue(case, clock, objective, give_up, start)
    remedies = find_remedies(case, clock.effort) if outcome.status == "infeasible" else ()
    limits = _limits(outcome, clock) if objective == "profit" else None
    notes = outcome.notes
    if outcome.status == "infeasible" and not remedies:
        notes += (_("No way out was found in the time allowed."),)
    flags: dict[str, object] = {"time_limit": effort.time_limit, "gap": effort.gap, "threads": effort.threads}
    flags |= {} if objective == "profit" else {"objective": objective, "give_up": give_up}
    return Explained(
        replace(outcome, seconds=clock.spent, notes=notes, flags=flags), remedies, limits, trade_off
    )


def _limits(outcome: Outcome, clock: Clock) -> Limits | None:
    if outcome.books is None:
        return None
    # A plan that was quick to find is not kept waiting long for its footnotes.
    patience = min(clock.left, max(2.0, 2 * seconds_needed(outcome.case), clock.spent / 4))
    try:
        return find_limits(outcome.books, replace(clock.share(1), time_limit=patience))
    except KeyboardInterrupt:
        clock.stop.set()
        return Limits()
