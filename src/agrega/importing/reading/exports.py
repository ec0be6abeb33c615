"""A set of exports, opened for reading."""

import re
from collections.abc import Sequence
from copy import deepcopy
from datetime import date

from agrega._language import _
from agrega.case.schema.names import fold
from agrega.importing.account import Account
from agrega.importing.joins import joined, table_named
from agrega.importing.mapping import FORMAT, Reading, Recipe
from agrega.importing.patterns import matches
from agrega.importing.reading.catalogue import Catalogue
from agrega.importing.reading.currencies import home_currency
from agrega.importing.reading.repeats import leave_copies
from agrega.importing.reading.rows import Rows
from agrega.importing.reading.statuses import leave_dead
from agrega.importing.recognition.recognise import completed, recognise
from agrega.importing.series import Stack, files_of
from agrega.importing.tables import Table

_HEADINGS = {"bom": "parent", "routing": "item"}


class Exports:
    """The tables, how each is read, and the items that they name.

    `day` is the first that they do not cover.
    """

    def __init__(self, tables: Sequence[Table], recipe: Recipe, account: Account, day: date) -> None:
        self.recipe, self.account, self.day = deepcopy(recipe), account, day
        self.is_mapped, account.ignored = bool(recipe.readings), self.recipe.ignore
        self.tables = _as_mapped(tables, self.recipe.readings)
        self.recipe.readings = [self._fitted(x) for x in self.recipe.readings] or recognise(tables)
        self.recipe.format = FORMAT
        for reading in self.recipe.readings:
            if reading.role == "staff" and not (self.is_mapped or recipe.keeps_names):
                reading.columns.pop("worker", None)
        self.all = [Rows(reading, self.tables, account) for reading in self.recipe.readings]
        for rows in self.all:
            if rows.role in _HEADINGS:
                rows.fill_under(_HEADINGS[rows.role])
            if rows.role != "items":  # An item that is no longer sold may still be in stock, or in a bill.
                leave_dead(rows)
        for role in ("orders", "purchases", "invoices", "routing"):
            leave_copies(self.of(role))
        self.catalogue = Catalogue()
        self.currency = home_currency(self.all, self.recipe)

    def of(self, role: str) -> list[Rows]:
        return [rows for rows in self.all if rows.role == role]

    def unused(self) -> list[Table]:
        used = [fold(join["table"]) for rows in self.all for join in rows.reading.join]
        return [
            x for x in self.tables if fold(x.name) not in used and all(x is not y.source for y in self.all)
        ]

    def _fitted(self, reading: Reading) -> Reading:
        """A mapping's reading, for the files and the format of today."""
        if not any(fold(table.name) == fold(reading.table) for table in self.tables):
            self._find_renamed(reading)
        if self.recipe.format == FORMAT:
            return reading
        table = table_named(reading.table, self.tables, reading.role)
        return completed(reading, joined(table, reading.join, self.tables, reading.role)[0])

    def _find_renamed(self, reading: Reading) -> None:
        """Next month's file may have next month's name."""
        others = tuple(f"{join['table']}." for join in reading.join)
        own = {header for header in reading.columns.values() if not header.startswith(others)}
        alike = [table for table in self.tables if own <= table.columns.keys()]
        stem = re.sub(r"\d", "", fold(reading.table))
        alike = [table for table in alike if re.sub(r"\d", "", fold(table.name)) == stem] or alike
        if len(alike) == 1:
            message = _(
                "“{name}” was read in place of “{other}”, whose columns it has.",
                name=alike[0].name, other=reading.table,
            )  # fmt: skip
            self.account.assume(message)
            reading.table = alike[0].name


def _as_mapped(tables: Sequence[Table], readings: Sequence[Reading]) -> list[Table]:
    """A mapping may name the files of a series one by one, or any files at once with a *."""
    names = {reading.table for reading in readings}
    found: list[Table] = []
    for table in tables:
        found += files_of(table) if names.intersection(table.files) else [table]
    for name in sorted(x for x in names - {table.name for table in found} if "*" in x):
        parts = [
            x for table in found if matches(table.name, [name]) for x in list(files_of(table)) or [table]
        ]
        parts = [x for x in parts if x.columns.keys() == parts[0].columns.keys() and x.totals is None]
        if parts:
            stack = Stack(name, parts[0])
            for part in parts:
                stack.add(part)
            found = [x for x in found if not {x.name, *x.files} & set(stack.files)] + [stack.table()]
    return found
