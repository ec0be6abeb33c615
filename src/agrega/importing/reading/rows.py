"""The rows of an export as a reading takes them: joined, filtered, parsed, and all accounted for."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from agrega._language import _, number
from agrega.case.schema.fields import LARGEST
from agrega.case.schema.names import plain
from agrega.importing.account import Account, some
from agrega.importing.joins import column_named, full_header, joined, table_named
from agrega.importing.mapping import Reading
from agrega.importing.patterns import matches
from agrega.importing.reading.dates import date_order, days_of_parts
from agrega.importing.recognition.columns import Match, rank_of
from agrega.importing.recognition.recognise import export_of
from agrega.importing.recognition.words import flag
from agrega.importing.roles import ROLES
from agrega.importing.shapes import FEW_LABELS, begins_as_total, fill_down, is_total, line_headers
from agrega.importing.tables import Bools, Floats, Ints, Table
from agrega.importing.toml import written

_THOUSANDS = r"(?<!per )(?<!por )\b(thousands|miles|k ?(eur|usd|gbp)|teur|000s)\b|\bk ?[€$£]|[€$£'] ?000\b"


class LeftOut(NamedTuple):
    """Rows that do not count, for one reason."""

    rows: Ints
    weight: int
    topic: str
    """That of the question that they raise, if they do."""
    answer: str


class Rows:
    """`kept` marks the rows still in use. The others each have a reason."""

    def __init__(self, reading: Reading, tables: Sequence[Table], account: Account) -> None:
        self.reading, self.account, self.tables = reading, account, tables
        self.source = table_named(reading.table, tables, reading.role)
        self.export = export_of(self.source, reading.role)
        self.table, unmatched = joined(self.source, reading.join, tables, reading.role)
        self.headers = {name: full_header(self.table, x, self.role) for name, x in reading.columns.items()}
        self.columns = {name: self.table.columns[header] for name, header in self.headers.items()}
        self.kept = np.ones(len(self.table), dtype=bool)
        self.reasons: dict[str, LeftOut] = {}
        self.unread: list[str] = []
        """The headers that no reading uses."""
        self.label = _(ROLES[self.role].label)
        for name, count in unmatched.items():
            message = _(
                "Rows of “{table}” with no match in “{other}”: {count}.",
                table=self.name, other=name, count=number(count),
            )  # fmt: skip
            account.assume(message, 15)
        self._leave_totals()
        for filters, is_wanted in ((reading.where, True), (reading.unless, False)):
            for header, patterns in filters.items():
                fits = column_named(self.table, header, self.role).where(partial(matches, patterns=patterns))
                self.leave_out(fits != is_wanted, _("filtered by “{header}”", header=header), 12)

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def role(self) -> str:
        return self.reading.role

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(self.kept).tolist())

    def header(self, name: str) -> str:
        """Empty for a column that the table does not have."""
        return self.reading.columns.get(name, "")

    def says(self, name: str, pattern: str) -> bool:
        """Whether a column's header, in lower case and with its words apart, has this in it."""
        return bool(re.search(pattern, plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", self.header(name)))))

    def is_plain(self, name: str) -> bool:
        """Whether a column's header leaves no doubt of what it is."""
        if self.export and self.export.columns(self.source.columns).get(name) == self.header(name):
            return True
        rank = rank_of(self.unmarked(self.header(name)), self.role, name)
        return rank is not None and rank[0] == Match.PLAIN

    def unmarked(self, header: str) -> str:
        """“Quantity”, of “Order Lines/Quantity”."""
        return self._line_headers.get(header, header)

    @cached_property
    def _line_headers(self) -> dict[str, str]:
        return line_headers(self.table.columns)

    def ask(self, subject: str, message: str, answer: str = "", money: float | None = None) -> None:
        self.account.ask(f"{self.role}: {subject}", message, answer, money=money)

    def leave_out(self, rows: Bools | Sequence[int], reason: str, weight: int = 10) -> None:
        self._leave(rows, reason, LeftOut(np.zeros(0, np.int32), weight, "", ""))

    def lose(self, rows: Bools | Sequence[int], reason: str, subject: str, answer: str = "") -> None:
        """Leave out rows that may have counted, which is a question."""
        self._leave(rows, reason, LeftOut(np.zeros(0, np.int32), 0, subject, answer))

    def text(self, name: str, row: int) -> str:
        return self.columns[name].text(row) if name in self else ""

    def where(self, name: str, test: Callable[[str], object]) -> Bools:
        return self.columns[name].where(test) if name in self else np.zeros(len(self.kept), dtype=bool)

    def flags(self, name: str) -> Bools:
        return self.where(name, flag)

    def numbers(self, name: str, *, needed: bool = False) -> Floats:
        """NaN for a blank. A cell that is no number costs its row if it is `needed`, and is blank if not."""
        if name not in self:
            return np.full(len(self.kept), np.nan)
        column, header = self.columns[name], self.header(name)
        found = column.numbers(self.mark(name))
        if self.says(name, _THOUSANDS):
            found *= 1000
        is_absurd = np.abs(found) >= LARGEST
        if needed:
            self.lose(is_absurd, _("an amount out of all proportion"), "absurd amount")
        found = np.where(is_absurd, np.nan, np.where(np.abs(found) < 1 / LARGEST, 0.0, found))
        if not np.isnan(found[self.kept]).any():
            return found
        if needed:
            self.lose(np.isnan(found), _("no number in “{header}”", header=header), f"no number in {header}")
        else:
            self.ask_of_blanks(name, found)
        return found

    def ask_of_blanks(self, name: str, found: Floats) -> None:
        """Ask about the cells that are filled, and gave no figure."""
        if len(junk := np.flatnonzero(np.isnan(found) & self.where(name, bool) & self.kept)):
            message = _(
                "In “{table}”, cells of “{header}” that are not numbers were taken as blank: lines {lines}.",
                table=self.name, header=self.header(name), lines=self.lines(junk),
            )  # fmt: skip
            self.ask(f"no number in {self.header(name)}", message)

    def days(self, name: str, *, needed: bool = False) -> Ints:
        """As ordinals, with 0 for a blank."""
        if name not in self:
            return np.zeros(len(self.kept), dtype=np.int32)
        column, header = self.columns[name], self.header(name)
        found = column.days(date_order(self, name))
        if name == "date":
            found = days_of_parts(self, found)
        unread = (found == 0) & self.kept
        if needed and unread.any():
            for label in self._labels():
                self.leave_out(unread & self.table.columns[label].where(begins_as_total), _("a total"), 0)
            self.lose(unread, _("no date in “{header}”", header=header), f"no date in {header}")
        elif unread.any() and len(junk := np.flatnonzero(unread & column.where(_is_attempt))):
            message = _(
                "In “{table}”, cells of “{header}” that are not dates were taken as blank: lines {lines}.",
                table=self.name, header=header, lines=self.lines(junk),
            )  # fmt: skip
            self.ask(f"no date in {header}", message)
        return found

    def unit(self, name: str, by_header: dict[str, str]) -> str | None:
        """A column's unit, as the mapping or its header says. `by_header` has a pattern for each unit."""
        if name not in self.reading.units:
            said = next((unit for unit, pattern in by_header.items() if self.says(name, pattern)), None)
            if not said:
                return None
            self.reading.units[name] = said
        return str(self.reading.units[name])

    def guess(self, name: str, unit: str | int, doubt: str, money: float | None = None) -> None:
        """Ask about a unit that had to be guessed."""
        self.reading.guesses[name] = unit
        answer = _(
            "Answer under [[{role}]] in the mapping: units = {example}.",
            role=self.role,
            example=written({name: unit}),
        )
        self.ask(f"unit of {name}", doubt, answer, money)

    def fill_under(self, name: str) -> None:
        """A printed list gives a document once, above its lines. `name` is the column that shows where."""
        if not len(self.kept) or self.columns[name].is_numbers or not self.columns[name].text(0):
            return
        own = [x for x in self.headers if ROLES[self.role].fields[x].of == "document"]
        fill_down(self.table, [self.headers[x] for x in own], [self.headers[name]])
        self.columns |= {x: self.table.columns[self.headers[x]] for x in own}

    def lines(self, rows: Sequence[int] | np.ndarray) -> str:
        """Where the first few of these rows are."""
        places = list(dict.fromkeys(self.table.line(row) for row in sorted(rows[:200])))
        return some(places[:5]) + "…" * (len(places) > 5)

    def report(self) -> None:
        """Note the rows that were left out."""
        for reason, left in self.reasons.items():
            message = _(
                "Rows of “{table}” left out, {count} of {total}: {reason}. Lines {lines}.",
                table=self.name, count=number(len(left.rows)), total=number(len(self.kept)), reason=reason,
                lines=self.lines(left.rows),
            )  # fmt: skip
            if left.topic:
                share = len(left.rows) / len(self.kept)
                self.account.ask(f"{self.role}: {left.topic}", message, left.answer, share=share)
            else:
                self.account.leave(message, left.weight)

    def mark(self, name: str) -> str:
        """The decimal mark of a column, by its own cells, by its table, or by the tables written like it."""
        column = self.columns[name]
        if "decimal" in self.reading.units:
            return str(self.reading.units["decimal"])
        marks = column.marks() or _marks_in([self.table])
        if not marks and column.has_two_readings():
            marks = _marks_in([table for table in self.tables if table.delimiter == self.table.delimiter])
        if len(marks) == 1:
            return marks.pop()
        mark, sign = ("comma", ",") if self.table.delimiter == ";" else ("point", ".")
        if column.has_two_readings():
            doubt = _(
                "In “{table}”, is the decimal mark “{mark}”? It was taken to be.", table=self.name, mark=sign
            )
            self.guess("decimal", mark, doubt)
        return mark

    def _leave(self, rows: Bools | Sequence[int], reason: str, blank: LeftOut) -> None:
        chosen = np.zeros(len(self.kept), dtype=bool)
        chosen[rows] = True
        if len(places := np.flatnonzero(chosen & self.kept)):
            earlier = self.reasons.get(reason, blank)
            # Harmless rows that were left out first must not hide a question about later ones.
            graver = max(earlier, blank, key=lambda left: (bool(left.topic), left.weight))
            self.reasons[reason] = graver._replace(rows=np.concatenate([earlier.rows, places]))
            self.kept = self.kept & ~chosen

    def _labels(self) -> list[str]:
        return [header for header, x in self.table.columns.items() if len(x.values) < FEW_LABELS][:3]

    def _leave_totals(self) -> None:
        if self.table.totals is not None:
            self.leave_out(self.table.totals, _("a total"), 0)
        for label in () if self.role == "balance" else self._labels():
            self.leave_out(self.table.columns[label].where(is_total), _("a total"), 0)


def _marks_in(tables: Sequence[Table]) -> set[str]:
    columns = [column for table in tables for column in table.columns.values() if column.is_numbers]
    return set().union(*(column.marks() for column in columns))


def _is_attempt(text: str) -> bool:
    """Programs write “never” as a dash, as zeros, or as the last day that they can hold."""
    return bool(re.search(r"[1-9]", text)) and not re.search(r"9999|2999|4712|1753|1899|0001", text)
