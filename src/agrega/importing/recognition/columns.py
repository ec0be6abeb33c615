"""Which column of a table is which, by its header and by what it holds."""

import re
from collections.abc import Collection, Iterator, Mapping
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from agrega.importing.reading.catalogue import references
from agrega.importing.recognition.words import flag, header_words, headers_for, is_known, key, listed
from agrega.importing.roles import ROLES, Wanted
from agrega.importing.shapes import line_headers
from agrega.importing.tables import Column, Table
from agrega.importing.units import hours_named, span_hours, split_measure

_NOT_NET = {"iva", "vat", "tax", "cost", "coste", "descuento", "discount", "incl", "total", "min", "max"}
_BATCHES = {"1", "10", "100", "1000"}
_YEARS = ("year", "ano", "ejercicio", "jahr", "annee", "anno")


class Match(IntEnum):
    """Why a header is taken for a column, from the surest reason to the least."""

    PROFILE = 0
    """The profile of its program says so."""
    PLAIN = 1
    """It is a usual header for this column, and for nothing else."""
    ARITHMETIC = 2
    """With it, quantity × price gives the amount."""
    LOOSE = 3
    """It is a usual header for this column, and for other things too."""
    WITHIN = 4
    """A usual header is part of it."""
    CONTENT = 5
    """No other column holds the right kind of cells."""


class Candidate(NamedTuple):
    """A header for a column. The least is the best."""

    match: Match
    place: int
    """In the list of usual headers."""
    name: str
    header: str


class Found(NamedTuple):
    """The best header for each column, and those that fit as well."""

    best: dict[str, Candidate]
    rivals: dict[str, list[str]]

    @property
    def columns(self) -> dict[str, str]:
        return {name: candidate.header for name, candidate in self.best.items()}


def find_columns(
    table: Table, role: str, items: Collection[str] = (), given: Mapping[str, str] = {}
) -> Found:
    """`items` are the keys of the items that other tables list, and `given` the columns that are settled."""
    kind, lines = ROLES[role], line_headers(table.columns)
    candidates = sorted(x for name in kind.fields for x in _candidates(table, lines, role, name, items))
    best = {name: Candidate(Match.PROFILE, 0, name, header) for name, header in given.items()}
    free = [header for header in table.columns if header not in given.values()]
    # What a table cannot do without has the first pick of the headers that are only loosely named.
    for candidate in sorted(candidates, key=lambda x: (x.match > Match.LOOSE, not kind.is_needed(x.name))):
        if candidate.name not in best and candidate.header in free:
            best[candidate.name] = candidate
            free.remove(candidate.header)
    if role == "sales":
        _date_of_parts(table, best)
    if role == "balance":
        _code_before_name(table, best, candidates)
    free = [x for x in table.columns if x not in Found(best, {}).columns.values()]
    for need in kind.lacks(best):
        name = need.split()[0]
        fits = [x for x in free if _only_fits(x, table.columns[x], kind.fields[name])]
        if len(fits) == 1:
            best[name] = Candidate(Match.CONTENT, 0, name, fits[0])
            free.remove(fits[0])
    ordered = {name: best[name] for name in kind.fields if name in best}
    return Found(ordered, _rivals(table, best, [x for x in candidates if x.header in free]))


def _rivals(table: Table, best: Mapping[str, Candidate], others: list[Candidate]) -> dict[str, list[str]]:
    rivals: dict[str, list[str]] = {}
    for other in others:
        chosen = best.get(other.name)
        if (
            chosen
            and other.match == chosen.match
            and differ(table.columns[other.header], table.columns[chosen.header])
        ):
            rivals.setdefault(other.name, []).append(other.header)
    return rivals


def _candidates(
    table: Table, lines: Mapping[str, str], role: str, name: str, items: Collection[str]
) -> Iterator[Candidate]:
    wanted, found = ROLES[role].fields[name], []
    for header, column in table.columns.items():
        is_misplaced = (
            header in lines if wanted.of == "document" else wanted.of and lines and header not in lines
        )
        rank = rank_of(lines.get(header, header), role, name)
        if not rank and wanted.type == "item" and items and _names_items(column, items):
            rank = (Match.CONTENT, 0)
        if name == "price" and key(header) == "priceunit" and set(column.sample_texts) <= _BATCHES:
            continue  # In one program that is the price, and in another the quantity that it is for.
        if rank and not is_misplaced and _holds(column, wanted):
            found.append(Candidate(*rank, name, header))
    if wanted.type == "item" and items:
        likely = [
            x for x in found if x.match == Match.PLAIN or known_share(table.columns[x.header], items) > 0.3
        ]
        found = likely or found
    yield from [x for x in found if x.header in lines] or found


@lru_cache(maxsize=50_000)
def rank_of(header: str, role: str, name: str) -> tuple[Match, int] | None:
    """How well a header names a column, and its place among the usual ones."""
    usual, wanted = headers_for(role, name), ROLES[role].fields[name]
    bare = re.sub(r"\(.*?\)|\[.*?\]| #\d+$", "", header)
    for text in (header, bare, re.split(r"/|(?<=\w\w)\.(?=\w\w)", bare)[-1]):
        if key(text) in usual:
            is_loose, place = usual[key(text)]
            return Match.LOOSE if is_loose else Match.PLAIN, place
    own, is_figure = header_words(header), wanted.type in ("number", "measure")
    if is_known(bare) or not (is_figure or wanted.type in ("item", "date")):
        return None
    if is_figure and (_NOT_NET & set(own[1:]) or (wanted.since > 1 and name not in ("share", "efficiency"))):
        return None
    places = places_within(header, role, name)
    return (Match.WITHIN, min(places)) if places else None


def places_within(header: str, role: str, name: str) -> list[int]:
    """The places of a column's plain headers that are part of this one."""
    usual, own = headers_for(role, name), header_words(header)
    parts = ("".join(own[first:last]) for first in range(len(own)) for last in range(first + 1, len(own) + 1))
    return [usual[part][1] for part in parts if part in usual and not usual[part][0]]


def _holds(column: Column, wanted: Wanted) -> bool:
    texts = column.sample_texts
    match wanted.type:
        case "date":
            return column.is_dates or (column.is_numbers and len(column.values) <= 600)
        case "number":
            return column.is_numbers
        case "measure":
            return column.is_numbers or any(map(_is_measure, texts[:5]))
        case "unit":
            return bool(texts) and not column.is_numbers
        case "flag":
            return bool(texts) and all(flag(text) is not None for text in texts)
    return bool(texts)


def _is_measure(text: str) -> bool:
    return bool(split_measure(text)[1]) or span_hours(text) is not None or hours_named(text) is not None


def _only_fits(header: str, column: Column, wanted: Wanted) -> bool:
    if is_known(header):
        return False
    if wanted.type == "date":
        return column.is_dates and not column.is_numbers
    if wanted.type in ("number", "measure"):
        other_things = listed("columns", "harmless") | listed("columns", "numbering")
        return column.is_numbers and not other_things.intersection(header_words(header))
    return wanted.type == "item" and bool(column.sample) and not column.is_numbers and not column.is_dates


def _date_of_parts(table: Table, best: dict[str, Candidate]) -> None:
    """With a year in one column and a week or a month in another, the date is the year."""
    for name in ("week", "month"):
        best.pop(name, None)
    years = [x for x in table.columns if key(x) in _YEARS]
    parts = [
        (name, x) for name in ("week", "month") for x in table.columns if key(x) in headers_for("sales", name)
    ]
    if not (years and parts and "date" in best and best["date"].header in (*years, *dict(parts).values())):
        return
    name, header = parts[0]
    if table.columns[header].is_dates:
        best["date"] = Candidate(Match.PLAIN, 0, "date", header)
    else:
        best["date"] = Candidate(Match.PLAIN, 0, "date", years[0])
        best[name] = Candidate(Match.PLAIN, 0, name, header)


def _code_before_name(table: Table, best: dict[str, Candidate], candidates: list[Candidate]) -> None:
    """“Account” is the name, if its cells have no digits and those of “Code” do."""
    chosen = best.get("account")
    codes = [x for x in candidates if x.name == "account" and table.columns[x.header].is_numbers]
    if chosen and codes and chosen.match != Match.PROFILE and not table.columns[chosen.header].is_numbers:
        best["account"], best["name"] = codes[0], chosen._replace(name="name")


def _names_items(column: Column, items: Collection[str]) -> bool:
    return not column.is_numbers and not column.is_dates and known_share(column, items) > 0.6


def known_share(column: Column, items: Collection[str]) -> float:
    """How many of a column's distinct cells name one of these items."""
    texts = column.sample_texts[::3] if len(column.sample) > 200 else column.sample_texts
    return sum(any(x in items for x in references(text)) for text in texts) / max(1, len(texts))


def differ(one: Column, other: Column) -> bool:
    rows = np.unique(np.linspace(0, len(one.codes) - 1, min(len(one.codes), 2000)).astype(int))
    return any(one.text(row) != other.text(row) for row in rows)
