"""A long series of files, such as one for each day, as one table.

One file alone may be too short to show its decimal mark, or its order of day and month.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from agrega.files.formats.sheets import Cell
from agrega.importing.recognition.words import headers_for, is_named, key, listed
from agrega.importing.tables import Column, Ints, Table

FEWEST = 6
_SNAPSHOTS = "order pedido open pendient balance saldo staff employ emplead plantilla existenc"
"""Each such file tells how things stood on a day, so they do not add up."""


def pattern_of(name: str) -> str:
    """The name with * for its digits."""
    return re.sub(r"\d+(?:[-_. ]\d+)*", "*", name)


class Stack:
    """Tables with the same headers, one under another. A value that many of them have is kept once."""

    def __init__(self, name: str, first: Table) -> None:
        self.name, self.like = name, replace(first, columns={})
        self.seen = {header: defaultdict[Cell | None, int](count().__next__) for header in first.columns}
        self.codes: dict[str, list[Ints]] = defaultdict(list)
        self.lines: list[Ints] = []
        self.files: list[str] = []

    def add(self, table: Table) -> None:
        for header, column in table.columns.items():
            codes = np.fromiter(
                map(self.seen[header].__getitem__, column.values), np.int32, len(column.values)
            )
            self.codes[header].append(codes[column.codes])
        self.lines.append(table.lines)
        self.files.append(table.name)

    def table(self) -> Table:
        columns = {
            x: Column(list(self.seen.pop(x)), np.concatenate(self.codes.pop(x))) for x in list(self.seen)
        }
        file_of = np.repeat(np.arange(len(self.lines), dtype=np.int32), [len(x) for x in self.lines])
        lines = np.concatenate(self.lines)
        return replace(
            self.like,
            name=self.name,
            columns=columns,
            lines=lines,
            totals=None,
            files=self.files,
            file_of=file_of,
        )


class Stacker:
    """Takes the tables of some files as they are read, and stacks those that are a series."""

    def __init__(self, names: Sequence[str]) -> None:
        self.sizes = Counter(map(pattern_of, names))
        self.found: list[Table | Stack] = []
        self.stacks: dict[tuple[str, ...], Stack] = {}

    def add(self, table: Table) -> None:
        if self.sizes[pattern_of(table.name.partition("/")[0])] < FEWEST or not _holds_movements(table):
            self.found.append(table)
            return
        kind = (pattern_of(table.name), *sorted(table.columns))
        if kind not in self.stacks:
            self.stacks[kind] = Stack(pattern_of(table.name), table)
            self.found.append(self.stacks[kind])
        self.stacks[kind].add(table)

    def tables(self) -> list[Table]:
        return [x.table() if isinstance(x, Stack) else x for x in self.found]


def files_of(table: Table) -> Iterator[Table]:
    """A series as its files again."""
    for at, name in enumerate(table.files):
        rows = np.flatnonzero(table.file_of == at).astype(np.int32)
        yield replace(table.taken(rows), name=name, files=(), file_of=None)


def _holds_movements(table: Table) -> bool:
    if is_named(table.name, _SNAPSHOTS) or is_named(table.name, listed("sales", "not_named")):
        return False
    return any(key(header) in headers_for("sales", "date") for header in table.columns)
