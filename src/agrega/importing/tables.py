"""An export as columns. Each distinct value is kept, and read, once: a million lines have few of them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import islice
from math import isfinite, nan
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from agrega.files.formats.delimited import unguard
from agrega.files.formats.sheets import Cell, Percent, shown
from agrega.files.parse.dates import When, date_readings, numbered
from agrega.files.parse.numbers import is_dash, number_readings

if TYPE_CHECKING:
    from agrega.importing.recognition.profiles import Export

Ints = NDArray[np.int32]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
SAMPLE = 300
_NULLS = {"NULL", "null", "\\N", "NaN", "nan", "None"}
_PLAIN = {"point": re.compile(r"-?\d{1,15}(\.\d+)?", re.A), "comma": re.compile(r"-?\d{1,15}(,\d+)?", re.A)}
_CLOCK = re.compile(r"[T ]\d\d?:\d\d.*")


@dataclass
class Column:
    """`codes` holds each row's position in `values`."""

    values: Sequence[Cell | None]
    codes: Ints

    @classmethod
    def of(cls, cells: Iterable[Cell | None]) -> "Column":
        # By type too, since True equals 1.
        seen: dict[tuple[type, Cell | None], int] = {}
        codes = np.array([seen.setdefault((type(x), x), len(seen)) for x in cells], dtype=np.int32)
        return cls([cell for _type, cell in seen], codes)

    @cached_property
    def texts(self) -> list[str]:
        return [_text(value) for value in self.values]

    @cached_property
    def sample(self) -> list[Cell]:
        """Some of the distinct values that are not blank, from all over the column."""
        spread = self.values[:: max(1, len(self.values) // SAMPLE)]
        return list(islice((x for x in spread if x is not None and _text(x)), 2 * SAMPLE))

    @cached_property
    def is_numbers(self) -> bool:
        return self._mostly(_readings)

    @cached_property
    def is_dates(self) -> bool:
        return self._mostly(lambda cell: any(when.day for when in whens(cell).values()))

    def _mostly(self, test: Callable[[Cell | None], object]) -> bool:
        """Of the filled cells. With few distinct ones, by rows: one slip beside one figure is no half."""
        if len(self.values) > SAMPLE:
            return sum(bool(test(x)) for x in self.sample) >= 0.6 * len(self.sample) > 0
        counts = np.bincount(self.codes, minlength=len(self.values)) * list(map(bool, self.texts))
        passed = sum(count for cell, count in zip(self.values, counts.tolist(), strict=True) if test(cell))
        return bool(passed >= 0.6 * counts.sum() > 0)

    @cached_property
    def sample_texts(self) -> list[str]:
        return [_text(value) for value in self.sample]

    @property
    def is_unique(self) -> bool:
        return len(self.values) >= 0.95 * len(self.codes)

    def text(self, row: int) -> str:
        return _text(self.values[self.codes[row]])

    def where(self, test: Callable[[str], object]) -> Bools:
        return np.array([bool(test(text)) for text in self.texts], dtype=bool)[self.codes]

    def numbers(self, mark: str) -> Floats:
        """NaN where a cell is blank, or is no number."""
        plain = _PLAIN[mark].fullmatch
        found = [
            float(x.replace(",", ".")) if isinstance(x, str) and plain(x) else _readings(x).get(mark, nan)
            for x in self.values
        ]
        return np.array(found, dtype=float)[self.codes]

    def percent_cells(self) -> Bools:
        """The cells that are written, or shown, with a sign of per cent."""
        marked = [isinstance(x, Percent) or (isinstance(x, str) and "%" in x) for x in self.values]
        return np.array(marked, dtype=bool)[self.codes]

    def mapped(self, change: Callable[[str], str]) -> "Column":
        """With each text changed. Cells that are no text stay as they are."""
        return Column([change(_text(x)) if isinstance(x, str) else x for x in self.values], self.codes)

    def days(self, order: str) -> Ints:
        """As ordinals, and 0 where a cell is no date."""
        found = (whens(x).get(order) for x in self.values)
        return np.array([x.day.toordinal() if x and x.day else 0 for x in found], dtype=np.int32)[self.codes]

    def marks(self) -> set[str]:
        """The decimal marks that some value can only be read with."""
        return {next(iter(found)) for x in self.sample if len(found := _readings(x)) == 1}

    def has_two_readings(self) -> bool:
        return any(len(set(_readings(x).values())) > 1 for x in self.sample)

    def taken(self, rows: Ints) -> "Column":
        """The cells of these rows. Row -1 is a blank."""
        used, codes = np.unique(np.append(self.codes, np.int32(-1))[rows], return_inverse=True)
        return Column([self.values[x] if x >= 0 else None for x in used.tolist()], codes.astype(np.int32))


@dataclass
class Table:
    """A file, a sheet or a data frame."""

    name: str
    columns: dict[str, Column]
    lines: Ints
    """Where each row is in the file."""
    delimiter: str = ""
    totals: Bools | None = None
    """The rows that its layout shows to be headings or sums of others."""
    heading: str = ""
    """The column that was filled in from rows of headings."""
    files: Sequence[str] = ()
    """Of a table that is a series of files, with each row's position among them in `file_of`."""
    file_of: Ints | None = None
    profiles: Sequence["Export"] = field(default=(), repr=False)
    """Those of the user's own that came with it."""

    def __len__(self) -> int:
        return len(self.lines)

    def taken(self, rows: Ints) -> "Table":
        columns = {header: column.taken(rows) for header, column in self.columns.items()}
        return replace(
            self,
            columns=columns,
            lines=self.lines[rows],
            totals=None if self.totals is None else self.totals[rows],
            file_of=None if self.file_of is None else self.file_of[rows],
        )

    def line(self, row: int) -> str:
        """Where a user finds a row."""
        if self.file_of is None:
            return str(self.lines[row])
        return f"{self.lines[row]} ({self.files[self.file_of[row]]})"

    def digests(self, headers: Iterable[str]) -> NDArray[np.int64]:
        """A number for each row, which rows share if their cells under these headers are the same."""
        found = np.zeros(len(self), dtype=np.int64)
        for column in (self.columns[header] for header in headers):
            hashes = np.fromiter(map(hash, map(str, column.values)), np.int64, len(column.values))
            found = found * 1_000_003 + hashes[column.codes]
        return found

    def preview(self, rows: int) -> list[list[str]]:
        return [[column.text(row) for column in self.columns.values()] for row in range(min(rows, len(self)))]


def whens(cell: Cell | None) -> dict[str, When]:
    """What a cell names if the day comes first, and if the month does."""
    if isinstance(cell, str):
        return date_readings(_CLOCK.sub("", cell.strip()))
    when = When(cell) if isinstance(cell, date) else None
    if isinstance(cell, float) and isfinite(cell):
        when = numbered(int(cell))
    return {"dmy": when, "mdy": when} if when else {}


def _text(cell: Cell | None) -> str:
    if isinstance(cell, str):
        return "" if cell in _NULLS else unguard(cell.strip())
    return "" if cell is None else str(cell) if isinstance(cell, bool) else shown(cell)


def _readings(cell: Cell | None) -> dict[str, float]:
    if isinstance(cell, str):
        return {"point": 0.0, "comma": 0.0} if is_dash(cell) else number_readings(cell)
    return {"point": cell, "comma": cell} if isinstance(cell, float) else {}
