"""Where a table's headers are: below any title, and on one row or on two."""

from collections.abc import Container, Iterable, Sequence
from itertools import chain, count

from agrega.files.formats.sheets import Cell, shown
from agrega.files.parse.numbers import currency_of
from agrega.importing.recognition.words import is_known
from agrega.importing.tables import whens
from agrega.importing.units import parse_unit

Cells = Sequence[Cell | None]
UNDER = " | "
"""Stands between a period and the measure under it."""


def head_of(rows: Sequence[Cells]) -> tuple[list[str], int]:
    """The headers of a table that begins with these rows, and the position of its first row of data."""
    if not rows:
        return [], 0
    top = _header_row(rows)
    for upper in (top, top - 1):
        if 0 <= upper < len(rows) - 1 and (both := _two_rows(rows[upper], rows[upper + 1])):
            return named(both), upper + 2
    below = top + 1
    if below < len(rows) and (units := _units_in(rows[below])):
        headers = [f"{_text(cell)} {units.get(at, '')}".strip() for at, cell in enumerate(rows[top])]
        return named(headers), below + 1
    # A template says on more rows what each column is, and labels each such row: “Type:”.
    while below < len(rows) and _is_labelled(rows[top]) and _is_labelled(rows[below]):
        below += 1
    return named(rows[top]), below


def named(cells: Iterable[Cell | None]) -> list[str]:
    """Each header once. A blank one is called by its position, as “#1”."""
    headers: dict[str, None] = {}
    for at, cell in enumerate(cells, 1):
        headers[free_name(_text(cell) or f"#{at}", headers)] = None
    return list(headers)


def free_name(name: str, taken: Container[str]) -> str:
    return next(x for x in chain([name], (f"{name} #{n}" for n in count(2))) if x not in taken)


def periods_among(headers: Iterable[str]) -> list[str]:
    """Those that name a period: by a date, or by numbers that count up."""
    found = {x: when for x in headers if (when := whens(x).get("dmy") or whens(x).get("mdy"))}
    numbers = [when.number for when in found.values() if when.number is not None]
    counts_up = numbers == list(range(numbers[0], numbers[0] + len(numbers))) if numbers else False
    return [x for x, when in found.items() if when.day or (counts_up and when.number is not None)]


def _header_row(rows: Sequence[Cells]) -> int:
    """The first wide row, unless it has no known header and one soon after it has two."""
    filled = [list(filter(None, map(_text, row[:200]))) for row in rows]
    widest = max(map(len, filled))
    wide = [at for at, texts in enumerate(filled) if len(texts) > widest / 2] or [0]
    first = wide[0]
    if _is_labelled(rows[first]):
        return max((at for at in wide if at < first + 8), key=lambda at: sum(map(is_known, filled[at])))
    if len(periods_among(filled[first])) > 2:
        return first
    least = 2 if not any(map(is_known, filled[first])) else 0
    return next((at for at in wide if at < first + 8 and sum(map(is_known, filled[at])) >= least), first)


def _two_rows(upper: Cells, lower: Cells) -> list[str] | None:
    """A pivot table has each period above the same few measures."""
    above = [_text(cell) for cell in upper] + [""] * (len(lower) - len(upper))
    periods = set(periods_among(above))
    places = [at for at, text in enumerate(above[: len(lower)]) if text in periods]
    measures = [_text(cell) for cell in lower]
    if len(periods) < 3 or not places or not all(is_known(measures[at]) for at in places):
        return None
    headers = [measure or text for text, measure in zip(above, measures, strict=False)]
    period, seen = "", set[str]()
    for at in range(places[0], len(measures)):
        if above[at] and above[at] != period:
            period, seen = above[at], set()
        is_total = period not in periods or measures[at] in seen
        headers[at] = "Total" if is_total else f"{period}{UNDER}{measures[at]}"
        seen.add(measures[at])
    return headers


def _units_in(row: Cells) -> dict[int, str]:
    """By position, the units of a row that has nothing else. They are part of the headers above them."""
    texts = {at: text for at, cell in enumerate(row) if (text := _text(cell).strip("()[]-"))}
    if all(map(_is_unit, texts.values())):
        return {at: f"({text})" for at, text in texts.items()}
    return {}


def _is_unit(text: str) -> bool:
    is_currency = len(text) < 4 and not text[0].isdecimal() and currency_of(text) is not None
    return text == "%" or is_currency or (parse_unit(text).is_known and not text[0].isdecimal())


def _is_labelled(row: Cells) -> bool:
    return bool(row) and _text(row[0]).endswith(":")


def _text(cell: Cell | None) -> str:
    return "" if cell is None else " ".join(shown(cell).split())[:200]
