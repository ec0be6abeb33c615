"""What is wrong with a case, and where."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal

from agrega._language import _

Severity = Literal["error", "warning"]
Locate = Callable[[str, int | None, str | int | None], str | None]
"""The cell for a table, a row (from 0) and a column (a header, a setting or a period)."""


class Unreadable:
    """Stands in a cell that a reader has already complained of, so that it is not reported twice."""


@dataclass(frozen=True)
class Problem:
    """An error or a warning about a case. `cell` is its place as the planner would look for it."""

    severity: Severity
    table: str | None
    cell: str | None
    message: str
    _row: int | None = field(default=None, compare=False, repr=False)
    _column: str | int | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.table, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message

    def to_dict(self) -> dict[str, str | None]:
        return {"severity": self.severity, "table": self.table, "cell": self.cell, "message": self.message}


class CaseError(ValueError):
    """The input cannot be used. `problems` lists everything that was found, warnings too."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems if problem.severity == "error")


def refusal(message: str, table: str | None = None, cell: str | None = None) -> CaseError:
    return CaseError([Problem("error", table, cell, message)])


def by_position(table: str, row: int | None, column: str | int | None) -> str | None:
    """Where a cell is in a case that came from no file."""
    parts = [] if row is None else [_("row {row}", row=row + 1)]
    if column is not None:
        parts.append(_("period {period}", period=column) if isinstance(column, int) else column)
    return ", ".join(parts) or None


class Problems:
    """Collects problems. A cell gets one error at most: later ones would only follow from the first."""

    def __init__(self, locate: Locate = by_position, found: Iterable[Problem] = ()) -> None:
        self.locate = locate
        self.found = list(found)
        self.faulty: set[tuple[str, int | None, str | int | None]] = set()

    def error(self, table: str, row: int | None, column: str | int | None, message: str) -> None:
        if column is None or (table, row, column) not in self.faulty:
            self.faulty.add((table, row, column))
            self.found.append(Problem("error", table, self.locate(table, row, column), message, row, column))

    def warn(self, table: str, row: int | None, column: str | int | None, message: str) -> None:
        self.found.append(Problem("warning", table, self.locate(table, row, column), message, row, column))

    def raise_errors(self) -> None:
        if self.faulty or any(problem.severity == "error" for problem in self.found):
            raise CaseError(self.found)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, or nothing if no known word is near."""
    spellings = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold(), spellings, n=1, cutoff=0.7)
    return " " + _("Did you mean “{name}”?", name=spellings[near[0]]) if near else ""
