"""Entered tables to a case, or to every problem with them at once."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from math import inf
from typing import Any

from agrega._language import _
from agrega.case.calendar import preset_settings, with_calendar
from agrega.case.case import Case
from agrega.case.checks.cells import BadCell, period_number
from agrega.case.checks.entries import check_entries
from agrega.case.checks.errors import refuse_contradictions
from agrega.case.checks.size import refuse_oversized_entries, refuse_oversized_model
from agrega.case.checks.warnings import warn_of_mistakes
from agrega.case.problems import Problems
from agrega.case.schema.sections import OF_THE_FIRM
from agrega.case.schema.tables import TABLES, VARYING_TABLES, Entries, Entry, Table, item_of
from agrega.case.shorthand import spell_out
from agrega.case.timeline import Timeline
from agrega.case.wages import without_extra_pays

PARENTS = {
    "staff": ("sections", "section"),
    "recipes": ("products", "product"),
    "markets": ("products", "product"),
    "suppliers": ("materials", "item"),
}
"""For a table whose empty cells follow another row: that row's table, and the column that names it."""


def build(tables: Mapping[str, Any], problems: Problems | None = None) -> Case:
    """Raises CaseError. A reader passes `problems` with what it found, and with its way to name a cell."""
    problems = problems or Problems()
    entered = spell_out(tables, problems)
    horizon = _horizon(entered, problems)
    before = len(problems.faulty)
    refuse_oversized_entries(entered, horizon, problems)
    if len(problems.faulty) > before:
        problems.raise_errors()
    case = Resolver(check_entries(entered, horizon, problems), max(horizon, 1), problems).case()
    if not problems.unread:
        case = with_calendar(without_extra_pays(case), problems)
        refuse_contradictions(case, problems)
        refuse_oversized_model(case, problems)
        warn_of_mistakes(case, problems)
    problems.raise_errors()
    return replace(case, warnings=tuple(problems.found))


def _horizon(entered: Entries, problems: Problems) -> int:
    for table in ("demand", "other_flows"):
        if horizon := max((len(row["values"]) for row in entered.get(table, [])), default=0):
            return horizon
    if not problems.unread & {"demand", "other_flows"}:
        message = _("A case needs a demand or other_flows table: its period columns set the horizon.")
        problems.error("demand", None, None, message)
    return max((len(row["values"]) for row in entered.get("by_period", [])), default=0)


class Resolver:
    """Fills in defaults, settings and `by_period`, and turns dates into periods."""

    def __init__(self, entries: Entries, horizon: int, problems: Problems) -> None:
        self.entries, self.horizon, self.problems = entries, horizon, problems
        given = entries["settings"]
        self.timeline = Timeline(given.get("period", "month"), given.get("start"))
        self.varied = {
            (row.get("item"), row.get("field")): row["values"] for row in entries.get("by_period", [])
        }
        self.constants: dict[object, tuple[Any, ...]] = {}
        opening_staff = sum(
            row.get("count", 1) for row in entries.get("staff", []) if not row.get("seasonal")
        )
        defaults = {"max_staff": 4.0 * opening_staff + 50} | preset_settings(given.get("calendar"))
        if entries.get("sections"):
            defaults["max_temps"] = inf  # Each section then says whether it can have any.
        self.settings = self.row(TABLES["settings"], None, defaults | given)
        self._parents: dict[str, dict[str, Any]] = {}

    def case(self) -> Case:
        """The case, before any check across its tables."""
        tables: dict[str, Any] = {}
        for name, table in TABLES.items():
            if name not in ("settings", "by_period"):
                rows = (self.row(table, at, entry) for at, entry in enumerate(self.entries.get(name, [])))
                tables[name] = tuple(row for row in rows if row is not None)
        return Case(horizon=self.horizon, settings=self.settings, entries=self.entries, **tables)

    def row(self, table: Table, at: int | None, entry: Entry) -> Any:
        """None if a required cell is missing, which has been reported."""
        cells: dict[str, Any] = {"row": at}
        item = item_of(table.name, 0, entry) if table.name in VARYING_TABLES else None
        defaults = self._defaults(table, entry)
        for name, field in table.fields.items():
            value = entry.get(name)
            if field.unit.type == "period" and isinstance(value, date):
                try:
                    value = period_number(field, value, self.timeline)
                except BadCell as fault:
                    self.problems.error(table.name, at, name, str(fault))
                    value = None
            if field.may_be_overdue and value is not None and value < 1:
                message = _("This is before the plan starts, so it is taken to fall in period 1.")
                self.problems.warn(table.name, at, name, message)
                value = 1
            if value is None:
                if field.required:
                    return None
                value = defaults.get(name, field.default)
            cells[field.attribute] = (
                self.series(value, self.varied.get((item, name))) if field.varies else value
            )
        if table.periods:
            cells["values"] = self.series(0.0, entry["values"])
        if table.name == "sections":
            cells |= {name: getattr(self.settings, name) for name in OF_THE_FIRM}
        return table.kind(**cells)

    def _defaults(self, table: Table, entry: Entry) -> dict[str, Any]:
        """What a row's empty cells stand for, where that depends on other cells."""
        if table.name == "settings":
            return {}
        parents = [self.settings]
        if table.name in PARENTS:
            home, column = PARENTS[table.name]
            parents.insert(0, self._named(home).get(entry.get(column, "")))
        defaults = {}
        for field in (field for field in table.fields.values() if field.inherits):
            if parent := next((row for row in parents if hasattr(row, field.attribute)), None):
                defaults[field.name] = getattr(parent, field.attribute)
        if table.name == "sections":
            defaults["max_temps"] = tuple(inf if most < inf else 0.0 for most in self.settings.max_temps)
        if table.name == "machines" and "section" in entry:
            defaults["hours"] = inf
        return defaults

    def _named(self, table: str) -> dict[str, Any]:
        if table not in self._parents:
            rows = [self.row(TABLES[table], at, x) for at, x in enumerate(self.entries.get(table, []))]
            self._parents[table] = {row.name: row for row in rows if row}
        return self._parents[table]

    def series(self, base: Any, cells: list[Any] | None) -> tuple[Any, ...]:
        """A value for each period: the cell's, except where `by_period` has one."""
        if not isinstance(base, tuple):
            base = self.constants.get(base) or self.constants.setdefault(base, (base,) * (self.horizon + 1))
        if not cells:
            return tuple(base)
        return (base[0], *(base[t] if cell is None else cell for t, cell in enumerate(cells, 1)))
