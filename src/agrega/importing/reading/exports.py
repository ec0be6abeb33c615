"""A set of exports, opened for reading."""

from collections.abc import Sequence
from copy import deepcopy
from datetime import date

from agrega._language import _
from agrega.importing.account import Account, some
from agrega.importing.mapping import Recipe
from agrega.importing.reading.catalogue import Catalogue
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.recognise import recognise
from agrega.importing.tables import Table


class Exports:
    """The tables, how each is read, and the items that they name.

    `day` is the first that they do not cover.
    """

    def __init__(self, tables: Sequence[Table], recipe: Recipe, account: Account, day: date) -> None:
        self.tables, self.recipe, self.account, self.day = tables, deepcopy(recipe), account, day
        self.is_mapped = bool(recipe.readings)
        self.recipe.readings = self.recipe.readings or recognise(tables, account)
        for reading in self.recipe.readings:
            if reading.role == "staff" and not (self.is_mapped or recipe.keeps_names):
                reading.columns.pop("worker", None)
        self.all = [Rows(reading, tables, account) for reading in self.recipe.readings]
        self.catalogue = Catalogue()

    def of(self, role: str) -> list[Rows]:
        return [rows for rows in self.all if rows.reading.role == role]

    def unused(self) -> list[Table]:
        names = {join["table"] for rows in self.all for join in rows.reading.join}
        return [x for x in self.tables if x.name not in names | {rows.name for rows in self.all}]

    def report(self) -> None:
        """Note what was not used."""
        for rows in self.all:
            rows.report()
        for table in self.unused():
            if any(list(table.columns) == list(rows.source.columns) for rows in self.all) and self.is_mapped:
                self.account.ask(
                    _(
                        "“{name}” is like a table of the mapping, but is not in it. Add it if it counts.",
                        name=table.name,
                    )
                )
            else:
                message = _(
                    "“{name}” was not used. Its columns are: {headers}.",
                    name=table.name,
                    headers=some(table.columns, 8),
                )
                self.account.leave(message, 5 if self.is_mapped else 50)
