"""Rows that are there twice: in one table, or in two whose dates overlap."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from agrega._language import _, number
from agrega.importing.reading.rows import Rows
from agrega.importing.series import pattern_of
from agrega.importing.tables import Bools, Ints

Digests = NDArray[np.int64]
BY_CHANCE = 0.005
"""The share of a table's rows that may be alike without being copies."""
PASTED = 5
"""So many repeated rows on end, of more than one day, are a copy even if they name no document."""
SAME_SALES, OTHER_SALES = 0.8, 0.3
"""Of the lines of the days that two files share: with more alike they overlap, and with fewer they add up."""


class Dated(NamedTuple):
    """A table of sales, with each row's day and a number that its copies in other files share."""

    rows: Rows
    days: Ints
    digests: Digests


def _ranks(digests: Digests) -> Ints:
    """How many times each has come before."""
    order = np.argsort(digests, kind="stable")
    places = np.arange(len(digests))
    starts = np.where(np.r_[True, np.diff(digests[order]) != 0], places, 0) if len(digests) else places
    ranks = np.zeros(len(digests), dtype=np.int32)
    ranks[order] = places - np.maximum.accumulate(starts)
    return ranks


def leave_repeats(rows: Rows, *, are_distinct: bool, is_sure: bool = False, days: Ints | None = None) -> None:
    """Within a file. `are_distinct`: its rows name a document or the like, so two alike are a copy.

    With `is_sure`, that needs no question. Where rows may be alike, only a block of them is a copy, and
    `days` has the day of each, or 0 for one that sold nothing.
    """
    table = rows.table
    if rows.reading.units.get("repeats") == "count" or any(
        len(x.values) == len(table) for x in table.columns.values()
    ):
        return
    digests = table.digests(table.columns) + (0 if table.file_of is None else table.file_of)
    repeats = np.zeros(len(table), dtype=bool)
    repeats[rows.kept] = _ranks(digests[rows.kept]) > 0
    if is_sure or rows.reading.units.get("repeats") == "drop":
        rows.leave_out(repeats, _("there twice"), 40)
        return
    if not are_distinct:
        repeats = _pasted(repeats & (days > 0), days) if days is not None else np.zeros_like(repeats)
    if repeats.sum() > BY_CHANCE * rows.kept.sum():
        answer = _("If they count, write in the mapping: units = {example}.", example='{ repeats = "count" }')
        rows.lose(repeats, _("there twice"), "rows that are there twice", answer)
    elif repeats.any():
        message = _(
            "Rows of “{table}” that are just like an earlier one were counted: lines {lines}.",
            table=rows.name, lines=rows.lines(np.flatnonzero(repeats)),
        )  # fmt: skip
        rows.account.assume(message, 14)


def _pasted(repeats: Bools, days: Ints) -> Bools:
    edges = np.flatnonzero(np.diff(np.r_[0, repeats, 0])).reshape(-1, 2)
    found = np.zeros(len(repeats), dtype=bool)
    for first, end in edges[edges[:, 1] - edges[:, 0] >= PASTED].tolist():
        found[first:end] = days[first] != days[end - 1]
    return found


def leave_copies(tables: Sequence[Rows]) -> None:
    """Rows that an earlier table with the same columns has too."""
    seen: dict[tuple[str, ...], Digests] = {}
    for rows in tables if len(tables) > 1 else ():
        headers = tuple(sorted(rows.table.columns))
        digests = rows.table.digests(headers)
        earlier = seen.get(headers, digests[:0])
        copies = np.isin(digests, earlier) & rows.kept
        if copies.sum() > OTHER_SALES * rows.kept.sum() or "document" in rows:
            rows.lose(copies, _("already in another file"), "rows that are in two files")
        seen[headers] = np.concatenate([earlier, digests[rows.kept]])


def have_overlaps(tables: Sequence[Rows], days: Sequence[Ints]) -> bool:
    """Whether two files of sales have a day in common."""
    pairs = [
        np.unique(_files(rows)[rows.kept] * 10**6 + own[rows.kept]) % 10**6
        for rows, own in zip(tables, days, strict=True)
    ]
    every = np.concatenate(pairs)
    return len(np.unique(every)) < len(every)


def _files(rows: Rows) -> NDArray[np.int64]:
    files = rows.table.file_of
    return np.zeros(len(rows.kept), dtype=np.int64) if files is None else files.astype(np.int64)


def leave_overlaps(tables: Sequence[Dated]) -> None:
    """A line that an earlier file has too is a copy if it names its document, or if most around it are."""
    names = [name for x in tables for name in x.rows.table.files or [x.rows.name]]
    starts = np.cumsum([0, *(len(x.rows.table.files) or 1 for x in tables)])
    files = np.concatenate([_files(x.rows)[x.rows.kept] + at for x, at in zip(tables, starts, strict=False)])
    days = np.concatenate([x.days[x.rows.kept] for x in tables])
    digests = np.concatenate([x.digests[x.rows.kept] for x in tables])
    _kinds, firsts, kind = np.unique(
        digests * 31 + _ranks(digests + files), return_index=True, return_inverse=True
    )
    pairs = files * len(names) + files[firsts][kind]
    alike = Counter(pairs[files != files[firsts][kind]].tolist())
    if not all("document" in x.rows for x in tables):
        ends = np.searchsorted(files, np.arange(len(names) + 1))
        spans = [np.sort(days[first:end]) for first, end in pairwise(ends)]
        alike = Counter(
            {
                x: n
                for x, n in alike.items()
                if _overlap(tables[0].rows, names, spans, divmod(x, len(names)), n)
            }
        )
    copies = np.split(np.isin(pairs, list(alike)), np.cumsum([x.rows.kept.sum() for x in tables]))
    for table, own in zip(tables, copies, strict=False):
        table.rows.leave_out(np.flatnonzero(table.rows.kept)[own].tolist(), _("already in another file"), 50)


def _overlap(
    rows: Rows, names: Sequence[str], spans: Sequence[Ints], pair: tuple[int, int], alike: int
) -> bool:
    """Two branches may sell the same on the same day, but not day after day."""
    ours, theirs = spans[pair[0]], spans[pair[1]]
    first, last = max(ours[0], theirs[0]), min(ours[-1], theirs[-1])
    share = alike / min(np.searchsorted(x, last, "right") - np.searchsorted(x, first) for x in (ours, theirs))
    name, other = names[pair[0]], names[pair[1]]
    if share > OTHER_SALES and (share < SAME_SALES or pattern_of(name) != pattern_of(other)):
        message = _(
            "“{name}” and “{other}” have {count} lines alike. Are they the same sales?",
            name=name, other=other, count=number(alike),
        )  # fmt: skip
        taken = _("They were counted once.") if share >= SAME_SALES else _("Both were counted.")
        rows.ask("lines alike in two files", f"{message} {taken}", _("Export the invoice numbers too."))
    return bool(share >= SAME_SALES)
