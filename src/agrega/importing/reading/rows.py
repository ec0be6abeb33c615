"""The rows of an export as a reading takes them: joined, filtered, in known units, and all accounted for."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from fnmatch import fnmatchcase
from functools import cache

import numpy as np

from agrega._language import _, number
from agrega.case.problems import did_you_mean, refusal
from agrega.case.schema.names import fold, plain
from agrega.files.parse.dates import MONTHS
from agrega.importing.account import Account, some
from agrega.importing.mapping import Reading
from agrega.importing.shapes import is_total
from agrega.importing.tables import Bools, Column, Floats, Ints, Table, whens

_NO = {
    "0",
    "false",
    "no",
    "n",
    "falso",
    "inactive",
    "inactivo",
    "inactiva",
    "left",
    "baja",
    "closed",
    "obsolete",
    "obsoleto",
    "underdevelopment",
    "new",
    "draft",
    "borrador",
    "archived",
    "terminated",
}


def matches(text: str, patterns: Sequence[str]) -> bool:
    """In any letter case, with * for any text. 4 and 4.0 are the same."""
    text = plain(text)
    return any(
        fnmatchcase(x, plain(y).replace("[", "[[]"))
        for y in patterns
        for x in (text, text.removesuffix(".0"))
    )


def is_no(text: str) -> bool:
    """Whether a flag or a status says that a row is not in force."""
    return fold(text) in _NO


class Rows:
    """`kept` marks the rows still in use. The others each have a reason."""

    def __init__(self, reading: Reading, tables: Sequence[Table], account: Account) -> None:
        self.reading, self.account = reading, account
        self.source = _table(reading, tables, account)
        self.table, unmatched = joined(self.source, reading.join, tables, reading.role)
        self.kept = np.ones(len(self.table), dtype=bool)
        self.reasons: dict[str, tuple[int, Ints]] = {}
        self.columns = {name: _column(self.table, x, reading.role) for name, x in reading.columns.items()}
        for name, count in unmatched.items():
            account.assume(
                _(
                    "Rows of “{table}” with no match in “{other}”: {count}.",
                    table=self.name,
                    other=name,
                    count=number(count),
                ),
                15,
            )
        labels = [x for x in self.table.columns.values() if len(x.values) < 50_000][:3]
        for column in () if reading.role == "balance" else labels:
            self.leave_out(column.where(is_total), _("a total"), 0)
        for filters, is_wanted in ((reading.where, True), (reading.unless, False)):
            for header, patterns in filters.items():
                fits = _column(self.table, header, reading.role).where(lambda x, y=patterns: matches(x, y))  # type: ignore[misc]
                self.leave_out(fits != is_wanted, _("filtered by “{header}”", header=header), 12)

    @property
    def name(self) -> str:
        return self.table.name

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(self.kept).tolist())

    def leave_out(self, rows: Bools | Sequence[int], reason: str, weight: int = 10) -> None:
        chosen = np.zeros(len(self.kept), dtype=bool)
        chosen[rows] = True
        if len(lines := self.table.lines[chosen & self.kept]):
            earlier = self.reasons.get(reason, (0, lines[:0]))[1]
            self.reasons[reason], self.kept = (weight, np.concatenate([earlier, lines])), self.kept & ~chosen

    def text(self, name: str, row: int) -> str:
        return self.columns[name].text(row) if name in self else ""

    def where(self, name: str, test: Callable[[str], object]) -> Bools:
        return self.columns[name].where(test) if name in self else np.zeros(len(self.kept), dtype=bool)

    def numbers(self, name: str, *, needed: bool = False) -> Floats:
        """NaN for a blank. A cell that is no number costs its row if it is `needed`, and is noted if not."""
        if name not in self:
            return np.full(len(self.kept), np.nan)
        column, header = self.columns[name], self.reading.columns[name]
        found = column.numbers(self._mark(name))
        if needed:
            self.leave_out(np.isnan(found), _("no number in “{header}”", header=header), 55)
        elif np.isnan(found[self.kept]).any() and len(
            junk := np.flatnonzero(np.isnan(found) & column.where(bool) & self.kept)
        ):
            message = _(
                "In “{table}”, cells of “{header}” that are not numbers were taken as blank: lines {lines}.",
                table=self.name,
                header=header,
                lines=some(self.table.lines[junk]),
            )
            self.account.ask(message, 55)
        return found

    def days(self, name: str, *, needed: bool = False) -> Ints:
        """As ordinals, with 0 for a blank."""
        if name not in self:
            return np.zeros(len(self.kept), dtype=np.int32)
        found = self.columns[name].days(self.order(name))
        if name == "date" and "month" in self:
            month = self.columns["month"]
            months = np.array([_month(text) for text in month.texts])[month.codes]
            found = np.frompyfunc(_in_month, 2, 1)(found, months).astype(np.int32)
        if needed:
            self.leave_out(found == 0, _("no date in “{header}”", header=self.reading.columns[name]), 55)
        return found

    def order(self, name: str) -> str:
        """Whether the day or the month comes first."""
        readings = [whens(x) for x in self.columns[name].values[:20_000]]
        if "dates" in self.reading.units or all(x.get("dmy") == x.get("mdy") for x in readings):
            return str(self.reading.units.get("dates", "dmy"))
        only = [next(iter(x)) for x in readings if len(x) == 1]
        are_firsts = all(x["mdy"].day.day == 1 for x in readings if "mdy" in x and x["mdy"].day)
        order = max(("dmy", "mdy"), key=only.count) if only else "mdy" if are_firsts else "dmy"
        if not only and not are_firsts:
            self.account.assume(
                _("In “{table}”, dates were read with the day before the month.", table=self.name), 45
            )
        self.reading.units["dates"] = order
        return order

    def unit(self, name: str, by_header: dict[str, str], guess: str, doubt: str = "") -> str:
        """As the mapping or the header says. `doubt` is the question to ask if it has to be guessed."""
        if name not in self.reading.units and name in self:
            header = plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", self.reading.columns[name]))
            said = next((unit for unit, pattern in by_header.items() if re.search(pattern, header)), None)
            self.reading.units[name] = said or guess
            if not said and doubt:
                self.account.ask(doubt, 75)
        return str(self.reading.units.get(name, guess))

    def report(self) -> None:
        """Note the rows that were left out."""
        for reason, (weight, lines) in self.reasons.items():
            message = _(
                "Rows of “{table}” left out, {count} of {total}: {reason}. Lines {lines}.",
                table=self.name,
                count=number(len(lines)),
                total=number(len(self.kept)),
                reason=reason,
                lines=some(np.unique(lines)[:5]) + "…" * (len(lines) > 5),
            )
            self.account.leave(message, weight)

    def _mark(self, name: str) -> str:
        column = self.columns[name]
        if "decimal" in self.reading.units:
            return str(self.reading.units["decimal"])
        marks = column.marks() or set().union(
            *(x.marks() for x in self.table.columns.values() if x.is_numbers)
        )
        if len(marks) == 1:
            return marks.pop()
        mark = "comma" if self.table.delimiter == ";" else "point"
        if column.has_two_readings():
            self.reading.units["decimal"] = mark
            sign = "," if mark == "comma" else "."
            self.account.ask(
                _(
                    "In “{table}”, is the decimal mark “{mark}”? It was taken to be.",
                    table=self.name,
                    mark=sign,
                )
            )
        return mark


def joined(
    table: Table, joins: Sequence[dict[str, str]], tables: Sequence[Table], role: str
) -> tuple[Table, dict[str, int]]:
    """With each other table's columns as “Other.Header”, and how many rows found no match in it."""
    table, unmatched = Table(table.name, dict(table.columns), table.lines, table.delimiter), {}
    for join in joins:
        other = _named(join["table"], tables, role)
        ours, _equals, theirs = (part.strip() for part in join["on"].partition("="))
        own, keys = _column(table, ours, role), _column(other, theirs or ours, role)
        order = np.arange(len(other))
        if "latest" in join:
            order = np.argsort(_column(other, join["latest"], role).days("dmy"), kind="stable")
        names = [text.removesuffix(".0") for text in keys.texts]
        last = {
            names[code]: row for row, code in zip(order.tolist(), keys.codes[order].tolist(), strict=True)
        }
        rows = np.array([last.get(x.removesuffix(".0"), -1) if x else -1 for x in own.texts], dtype=np.int32)[
            own.codes
        ]
        if count := int(np.sum((rows < 0) & own.where(bool))):
            unmatched[other.name] = count
        table.columns |= {f"{join['table']}.{header}": x.taken(rows) for header, x in other.columns.items()}
    return table, unmatched


def _table(reading: Reading, tables: Sequence[Table], account: Account) -> Table:
    """Next month's file may have next month's name."""
    if not any(fold(table.name) == fold(reading.table) for table in tables):
        own = {
            x
            for x in reading.columns.values()
            if not any(x.startswith(f"{j['table']}.") for j in reading.join)
        }
        alike = [table for table in tables if own <= table.columns.keys()]
        stem = re.sub(r"\d", "", fold(reading.table))
        alike = [table for table in alike if re.sub(r"\d", "", fold(table.name)) == stem] or alike
        if len(alike) == 1:
            account.assume(
                _(
                    "“{name}” was read in place of “{other}”, whose columns it has.",
                    name=alike[0].name,
                    other=reading.table,
                )
            )
            reading.table = alike[0].name
    return _named(reading.table, tables, reading.role)


def _named(name: str, tables: Sequence[Table], role: str) -> Table:
    for table in sorted(tables, key=lambda table: table.name != name):
        if fold(table.name) == fold(name):
            return table
    message = _("The exports have no table called “{name}”.", name=name)
    raise refusal(message + did_you_mean(name, [x.name for x in tables]), cell=f"mapping, {role}")


def _column(table: Table, header: str, role: str) -> Column:
    if (
        header not in table.columns
        and len(own := [x for x in table.columns if x.endswith(f".{header}")]) == 1
    ):
        header = own[0]  # Of a table that was joined.
    if header not in table.columns:
        message = _("“{table}” has no column “{header}”.", table=table.name, header=header)
        raise refusal(message + did_you_mean(header, table.columns), cell=f"mapping, {role}")
    return table.columns[header]


def _month(text: str) -> int:
    return int(text) if text.isdecimal() else MONTHS.get(fold(text), 0)


@cache
def _in_month(day: int, month: int) -> int:
    return date(date.fromordinal(day).year, month, 1).toordinal() if day and 1 <= month <= 12 else 0
