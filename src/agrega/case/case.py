"""A case: frozen, typed, and valid once built."""

import copy
import hashlib
import json
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from itertools import groupby
from typing import Any

from agrega.case.choices import Choices, label_of
from agrega.case.goods import Goods
from agrega.case.problems import Problem
from agrega.case.reading import SheetRead
from agrega.case.schema import dates, money, people, steering
from agrega.case.schema.agreements import Terms
from agrega.case.schema.fields import declared
from agrega.case.schema.history import Past
from agrega.case.schema.questions import OpenQuestion
from agrega.case.schema.sections import Dismissal, Section, Shift, Skill
from agrega.case.schema.settings import SPELLING, Settings
from agrega.case.schema.subjects import Subject
from agrega.case.schema.tables import Entries
from agrega.case.sizes import Sizes, sizes_of
from agrega.case.timeline import PER_YEAR, Timeline


@dataclass(frozen=True, repr=False)
class Case(Goods):
    """What the planner gives. Get one from `read_case` or `build_case`.

    `name`, `periods`, `period_names`, `warnings` and `to_dict` are public; the rest is private.
    """

    settings: Settings
    sections: tuple[Section, ...]
    shifts: tuple[Shift, ...]
    skills: tuple[Skill, ...]
    recent_dismissals: tuple[Dismissal, ...]
    staff: tuple[people.Worker, ...]
    learning: tuple[people.Learning, ...]
    capacity: tuple[people.CapacityPoint, ...]
    severance_scale: tuple[people.SeveranceStep, ...]
    other_flows: tuple[money.Flow, ...]
    opening_items: tuple[money.OpeningItem, ...]
    early_payment: tuple[money.EarlyPayment, ...]
    credit_lines: tuple[money.CreditLine, ...]
    interest_dates: tuple[money.InterestDate, ...]
    loans: tuple[money.Loan, ...]
    deposits: tuple[money.Loan, ...]
    securities: tuple[money.Security, ...]
    accounts: tuple[money.Account, ...]
    banks: tuple[money.Bank, ...]
    due_dates: tuple[dates.DueDate, ...]
    calendar: tuple[dates.CalendarRule, ...]
    pins: tuple[steering.Pin, ...]
    scenarios: tuple[steering.ScenarioChange, ...]
    history: tuple[Past, ...]
    open_questions: tuple[OpenQuestion, ...]
    entries: Entries = field(compare=False)
    """As entered, with no defaults filled in. Never changed: edit a copy from `to_dict`."""
    warnings: tuple[Problem, ...] = field(default=(), compare=False)
    reading: tuple[SheetRead, ...] = field(default=(), compare=False)
    """Empty for a case that came from no file."""
    added: int = 0
    """So many of its last periods only look ahead. Closing limits apply before them."""

    def __repr__(self) -> str:
        return f"<Case {self.name!r}: {len(self.products)} products, {self.horizon} periods>"

    @property
    def name(self) -> str:
        return self.settings.name

    @property
    def period_names(self) -> list[str]:
        return [self.timeline.name(t) for t in self.periods]

    def to_dict(self) -> Entries:
        """The tables as plain dicts, to change and give to `build_case`."""
        return copy.deepcopy(self.entries)

    @cached_property
    def fingerprint(self) -> str:
        """The same for the same figures, however they were spelt or stored."""
        derived = [(row.kind, row.through, row.due) for row in self.due_dates]
        flows = [(flow.kind, flow.values) for flow in self.other_flows]
        settings = {name: value for name, value in self.entries["settings"].items() if name not in SPELLING}
        tables = {name: rows for name, rows in self.entries.items() if name != "open_questions"}
        text = json.dumps([tables | {"settings": settings}, derived, flows], sort_keys=True, default=str)
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    @cached_property
    def sizes(self) -> Sizes:
        return sizes_of(self)

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.settings.period, self.settings.start)

    @property
    def dt(self) -> float:
        return 1 / PER_YEAR[self.settings.period]

    @property
    def has_labour(self) -> bool:
        return bool(self.sections) or self.settings.standard_hours[1] is not None

    @cached_property
    def crews(self) -> tuple[Section, ...]:
        """The sections. A case with none has one with no name, on the settings' terms."""
        if self.sections or not self.has_labour:
            return self.sections
        terms = {
            field.attribute: getattr(self.settings, field.attribute) for field in declared(Terms).values()
        }
        return (Section(name=None, shifts=None, shift_change_cost=0.0, **terms),)

    def staff_of(self, section: Section) -> list[people.Worker]:
        """Its rows of `staff`, the seasonal ones aside."""
        return [x for x in self.staff if x.section == section.name and not x.seasonal]

    def seasonal_of(self, section: Section) -> list[people.Worker]:
        """Its seasonal rows of `staff`."""
        return [x for x in self.staff if x.section == section.name and x.seasonal]

    def learning_of(self, section: Section) -> dict[int, float]:
        """The efficiency of its hires, by their period in the firm."""
        own = [step for step in self.learning if step.section == section.name]
        return {x.period: x.efficiency for x in own or self.learning if own or x.section is None}

    def capacity_of(self, section: Section) -> list[people.CapacityPoint]:
        """The points of its capacity curve, if it has one."""
        own = [point for point in self.capacity if point.section == section.name]
        return own or [point for point in self.capacity if point.section is None]

    def shifts_of(self, section: Section) -> list[Shift]:
        """Its rows of `shifts`, from the fewest up."""
        return sorted((row for row in self.shifts if row.section == section.name), key=lambda row: row.shifts)

    @cached_property
    def years(self) -> list[range]:
        """The plan's periods, by the year that they belong to."""

        def year(t: int) -> int:
            if self.timeline.start is None:
                return (t - 1 + self.settings.year_elapsed) // PER_YEAR[self.settings.period]
            # A week belongs to the year that holds most of it, as an ISO week does.
            return (self.timeline.first_day(t) + timedelta(days=3)).year

        runs = [list(periods) for _year, periods in groupby(self.periods, year)]
        return [range(run[0], run[-1] + 1) for run in runs]

    @property
    def has_cash_floor(self) -> bool:
        return self.settings.opening_cash is not None and self.settings.cash_floor

    @property
    def closing(self) -> int:
        """The plan's own last period."""
        return self.horizon - self.added

    @property
    def year_end(self) -> int:
        """The period at whose end the closing limits apply."""
        return min(self.settings.closing_period or self.closing, self.closing)

    @property
    def stretches(self) -> list[range]:
        """The plan's own periods, and then any that look ahead. A limit on a total holds in each."""
        return [x for x in (range(1, self.closing + 1), range(self.closing + 1, self.horizon + 1)) if x]

    def dates_of(self, kind: str) -> list[tuple[int, int]]:
        """(through, due) of a kind's rows that have a `through`, in order."""
        return sorted((row.through, row.due) for row in self.due_dates if row.kind == kind and row.through)

    def offer_periods(self, loan: money.Loan) -> range:
        """When a loan or a deposit can be taken."""
        if loan.taken is not None:
            return range(0)
        last = self.horizon if loan.until is None else min(loan.until, self.horizon)
        return range(max(1, loan.first), last + 1)

    def choices(self, decision: str) -> Choices:
        """What a kind of decision can be about here."""
        if decision not in self._choices:
            self._choices[decision] = Choices(self, decision)
        return self._choices[decision]

    @cached_property
    def _choices(self) -> dict[str, Choices]:
        return {}

    def hired_in(self, t: int, section: Section) -> people.Worker:
        """Someone hired in t, as a staff row: their section's terms, and service that starts then."""
        cells: dict[str, Any] = {
            column.attribute: getattr(section, name) if column.inherits else column.default
            for name, column in declared(people.Worker).items()
        }
        label = label_of("dismiss", Subject(section.name, dated=t))
        cells |= {"name": label, "section": section.name, "hired": t, "seniority": 1 - t, "trainee": True}
        return people.Worker(**cells)
