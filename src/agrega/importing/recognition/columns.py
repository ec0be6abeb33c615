"""Which column of a table is which, by its header and by what it holds."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from agrega.importing.reading.catalogue import references
from agrega.importing.roles import Role, Wanted, header_words, is_known, key
from agrega.importing.shapes import line_headers
from agrega.importing.tables import Column, Table

PLAIN, LOOSE, WITHIN, BY_CONTENT = range(4)
_NOT_NET = {"iva", "vat", "tax", "cost", "coste", "descuento", "discount", "incl", "total", "min", "max"}


class Match(NamedTuple):
    """A header for a column. The least is the best."""

    tier: int
    place: int
    name: str
    header: str


class Found(NamedTuple):
    """The best header for each column, and those that fit as well."""

    best: dict[str, Match]
    rivals: dict[str, list[str]]

    @property
    def columns(self) -> dict[str, str]:
        return {name: match.header for name, match in self.best.items()}


def find_columns(table: Table, role: Role, items: Collection[str]) -> Found:
    """`items` are the keys of the items that other tables list."""
    matches = sorted(x for name, wanted in role.fields.items() for x in _matches(table, name, wanted, items))
    best: dict[str, Match] = {}
    needed = " ".join(role.needs).split()
    # What a table cannot do without has the first pick of the headers that are only loosely named.
    for match in sorted(matches, key=lambda x: (x.tier > LOOSE, x.name not in needed, x.tier, x.place)):
        if match.name not in best and match.header not in (x.header for x in best.values()):
            best[match.name] = match
    _date_of_parts(table, best)
    free = [x for x in table.columns if x not in (match.header for match in best.values())]
    for need in role.lacks(best):
        name = need.split()[0]
        fits = [x for x in free if not is_known(x) and _only_fits(table.columns[x], role.fields[name])]
        if len(fits) == 1:
            best[name] = Match(BY_CONTENT, 0, name, free.pop(free.index(fits[0])))
    rivals: dict[str, list[str]] = {}
    for match in matches:
        chosen = best.get(match.name)
        is_rival = chosen and match.tier == chosen.tier and match.header in free
        if chosen and is_rival and _differ(table.columns[match.header], table.columns[chosen.header]):
            rivals.setdefault(match.name, []).append(match.header)
    return Found({name: best[name] for name in role.fields if name in best}, rivals)


def _matches(table: Table, name: str, wanted: Wanted, items: Collection[str]) -> Iterator[Match]:
    lines = line_headers(list(table.columns))
    found = []
    for header, column in table.columns.items():
        if not _holds(column, wanted) or (wanted.of_document and header in lines):
            continue
        rank = _rank(lines.get(header, header), wanted)
        if wanted.type == "item" and items and not column.is_numbers | column.is_dates and not rank:
            rank = (BY_CONTENT, 0) if _known_share(column, items) > 0.6 else None
        if rank:
            found.append(Match(*rank, name, header))
    if wanted.type == "item" and items:
        found = [
            x for x in found if not x.tier or _known_share(table.columns[x.header], items) > 0.3
        ] or found
    if not wanted.of_document:
        found = [x for x in found if x.header in lines] or found
    yield from found


def _rank(header: str, wanted: Wanted) -> tuple[int, int] | None:
    bare = re.sub(r"\(.*?\)|\[.*?\]| #\d+$", "", header)
    for text in (header, bare, re.split(r"/|(?<=\w\w)\.(?=\w\w)", bare)[-1]):
        if key(text) in wanted.ranks:
            return wanted.ranks[key(text)]
    own = header_words(header)
    if wanted.type == "text" or is_known(bare) or (wanted.type == "number" and _NOT_NET & set(own[1:])):
        return None
    parts = ("".join(own[first:last]) for first in range(len(own)) for last in range(first + 1, len(own) + 1))
    places = [wanted.ranks[x][1] for x in parts if x in wanted.ranks and wanted.ranks[x][0] == PLAIN]
    return (WITHIN, min(places)) if places else None


def _holds(column: Column, wanted: Wanted) -> bool:
    if wanted.type == "date":
        return column.is_dates or (column.is_numbers and len(column.values) <= 600)
    if wanted.type == "number":
        return column.is_numbers or any(re.fullmatch(r"\d+ ?[^\W\d]{1,7}", str(x)) for x in column.sample[:3])
    return bool(column.sample)


def _only_fits(column: Column, wanted: Wanted) -> bool:
    if wanted.type == "date":
        return column.is_dates and not column.is_numbers
    if wanted.type == "number":
        return column.is_numbers
    return wanted.type == "item" and bool(column.sample) and not column.is_numbers and not column.is_dates


def _date_of_parts(table: Table, best: dict[str, Match]) -> None:
    """With a year and a month in columns of their own, the date is the year."""
    years = [x for x in table.columns if key(x) in ("year", "ano", "ejercicio")]
    months = [x for x in table.columns if key(x) in ("month", "mes")]
    if years and months and "date" in best and best["date"].header in (*years, *months):
        best["date"], best["month"] = Match(PLAIN, 0, "date", years[0]), Match(PLAIN, 0, "month", months[0])
        if table.columns[months[0]].is_dates:
            best["date"] = best.pop("month")._replace(name="date")
    else:
        best.pop("month", None)


def _known_share(column: Column, items: Collection[str]) -> float:
    texts = column.texts[:: max(1, len(column.values) // 200)]
    return sum(any(x in items for x in references(text)) for text in texts) / max(1, sum(map(bool, texts)))


def _differ(one: Column, other: Column) -> bool:
    rows = np.unique(np.linspace(0, len(one.codes) - 1, 2000).astype(int))
    return any(one.text(row) != other.text(row) for row in rows)
