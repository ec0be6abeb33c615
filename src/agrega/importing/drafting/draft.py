"""The case that an import is writing."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from agrega.case.schema.names import Items
from agrega.case.timeline import PER_YEAR, Timeline
from agrega.forecasting.history import Floats, Series
from agrega.importing.account import Account, Place

_TO_TIE = {
    "products": ("opening_stock",),
    "materials": ("opening_stock",),
    "orders": ("quantity",),
    "opening_items": ("amount",),
}
"""These keep all their digits, since control totals are summed from them."""


@dataclass
class Draft:
    """`given` holds the settings of the mapping, which no guess replaces."""

    timeline: Timeline
    periods: int
    account: Account
    given: dict[str, Any]
    settings: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, list[dict[str, Any]]] = field(default_factory=lambda: defaultdict(list))
    booked: dict[Series, Floats] = field(default_factory=dict)
    """The open orders of each period."""
    _names: set[str] = field(default_factory=set)

    @property
    def per_year(self) -> int:
        return PER_YEAR[self.timeline.length]

    def add(self, table: str, **cells: Any) -> int:
        """Returns the row. Figures lose their noise, and None is a blank."""
        row = {name: tidy(value) for name, value in cells.items() if value is not None}
        for name in row.keys() & _TO_TIE.get(table, ()):
            row[name] = round(cells[name], 6)
        self.tables[table].append(row)
        return len(self.tables[table]) - 1

    def guess(self, message: str, weight: int, **settings: Any) -> None:
        """Set what the exports cannot say, and own up to it."""
        if own := {name: value for name, value in settings.items() if name not in self.given}:
            self.settings |= own
            self.account.assume(message, weight, setting_cells(*own))

    def lack(self, message: str, weight: int, *settings: str) -> None:
        """Say that these settings are wanted, unless the mapping gives one."""
        if not self.given.keys() & settings:
            self.account.miss(message, weight, setting_cells(*settings))

    def free_name(self, name: str, kind: str) -> str:
        """Products, materials, machines, sections and people share one set of names."""
        tries = (name, f"{name} ({kind})", *(f"{name} ({kind} {n})" for n in range(2, len(self._names) + 3)))
        name = (
            next(x for x in tries if Items.key(x) not in self._names)
            if Items.key(name) in self._names
            else name
        )
        self._names.add(Items.key(name))
        return name

    def in_periods(self, days: float) -> int:
        return round(days * self.per_year / 365)

    def cells(self, table: str, name: str) -> list[Place]:
        """Those of a column that are filled in."""
        return [(table, at, name) for at, row in enumerate(self.tables[table]) if name in row]


def setting_cells(*names: str) -> list[Place]:
    """The places of some settings."""
    return [("settings", None, name) for name in names]


def tidy(value: Any) -> Any:
    """Cents for large figures, and six digits for small ones."""
    if isinstance(value, list):
        return [tidy(x) for x in value]
    if isinstance(value, float):
        return float(round(value, 2) if abs(value) >= 10_000 else float(f"{value:.6g}")) + 0.0
    return value
