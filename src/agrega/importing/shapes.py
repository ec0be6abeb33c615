"""Exports that are not one plain row for each fact: titles, lines under a heading, and periods across."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from agrega.files.formats.sheets import Cell
from agrega.importing.roles import ROLES, is_known, key
from agrega.importing.tables import Column, Table, whens

PERIOD, FIGURE = "period", "figure"
"""The columns that a table with periods across, or products across, gets in their place."""
_TOTAL = re.compile(r"(?i)\W*(sub|grand |gran )?(total(es|s)?|sumas?|sum)\b")


def header_row(rows: Sequence[Sequence[Cell | None]]) -> int:
    """The first of the rows with the most known headers or periods, below any title."""

    def merit(row: Sequence[Cell | None]) -> tuple[bool, int]:
        filled = [cell for cell in row[:200] if cell not in (None, "")]
        return len(filled) > widest / 2, min(2, sum(isinstance(x, str) and is_known(x) for x in filled))

    widest = max((sum(cell not in (None, "") for cell in row[:200]) for row in rows), default=0)
    merits = [merit(row) for row in rows]
    first = next((at for at, (is_wide, _known) in enumerate(merits) if is_wide), 0)
    if not rows or merits[first][1] or len(_periods(map(str, rows[first]))) > 2:
        return first
    return next((at for at in range(first, min(first + 8, len(rows))) if merits[at] == (True, 2)), first)


def is_total(text: str) -> bool:
    """Whether a label is that of a total. “Total Care 500” is a product."""
    found = _TOTAL.match(text)
    return bool(found and re.fullmatch(r"(?i)\W*(general|\d{4})?\W*", text[found.end() :]))


def line_headers(headers: Sequence[str]) -> dict[str, str]:
    """Those of a document's lines, without their mark: Odoo's “Order Lines/…”, ERPNext's “… (Items)”."""
    found = {}
    for header in headers:
        if parts := re.fullmatch(r"(?P<group>[^/]{5,})/(?P<own>.+)", header) or re.fullmatch(
            r"(?P<own>.+) \((?P<group>[A-Z][^\W\d][a-záéíóú][\w ]*s)\)", header
        ):
            found[header] = parts["group"], parts["own"]
    group, size = next(iter(Counter(group for group, _own in found.values()).most_common()), ("", 0))
    return {header: own for header, (of, own) in found.items() if of == group and size > 1}


def reshaped(table: Table) -> Table:
    """With one whole row for each fact."""
    headers = [x for x in table.columns if not is_total(x)]
    if len(periods := _periods(headers)) > 2:
        return _stacked(table, periods, PERIOD, [x for x in headers if x not in periods])
    if _has_products_across(table, headers):
        turned = Table(
            table.name, table.columns | {PERIOD: table.columns[headers[0]]}, table.lines, table.delimiter
        )
        return _stacked(turned, headers[1:], "item", [PERIOD])
    if lines := line_headers(headers):
        fill_down(table, [x for x in headers if x not in lines])
    return table


def fill_down(table: Table, headers: Sequence[str]) -> None:
    """Where all these columns are blank, the row belongs to the one above."""
    filled = np.any([table.columns[x].where(bool) for x in headers], axis=0)
    if headers and not filled.all():
        above = np.maximum.accumulate(np.where(filled, np.arange(len(table)), 0))
        table.columns = table.columns | {x: table.columns[x].taken(above) for x in headers}


def _periods(headers: Iterable[str]) -> list[str]:
    found = {x: when for x in headers if (when := whens(x).get("dmy") or whens(x).get("mdy"))}
    numbers = [when.number for when in found.values() if when.number is not None]
    counts_up = numbers == list(range(numbers[0], numbers[0] + len(numbers))) if numbers else False
    return [x for x, when in found.items() if when.day or (counts_up and when.number is not None)]


def _has_products_across(table: Table, headers: Sequence[str]) -> bool:
    if len(headers) < 2 or len(table) < 3:
        return False
    first, others = table.columns[headers[0]], headers[1:]
    words = ROLES["sales"].fields
    is_time = key(headers[0]) in words["date"].ranks or (first.is_dates and not first.is_numbers)
    named = any(key(x) in words[name].ranks for x in others for name in ("item", "month"))
    are_figures = all(table.columns[x].is_numbers or not table.columns[x].sample for x in others)
    return is_time and first.is_unique and are_figures and not named


def _stacked(table: Table, headers: Sequence[str], label: str, kept: Sequence[str]) -> Table:
    """A row for each filled cell under these headers."""
    parts = [table.columns[x] for x in headers]
    rows = [np.flatnonzero(part.where(bool)).astype(np.int32) for part in parts]
    starts = np.cumsum([0, *(len(part.values) for part in parts)])
    codes = [part.codes[own] + start for part, own, start in zip(parts, rows, starts, strict=False)]
    every, across = np.concatenate(rows), np.repeat(np.arange(len(parts)), [len(x) for x in rows])
    order = np.argsort(every, kind="stable")
    columns = {x: table.columns[x].taken(every[order]) for x in kept}
    columns[label] = Column(list(headers), across[order].astype(np.int32))
    figures = [value for part in parts for value in part.values]
    columns[FIGURE] = Column(figures, np.concatenate(codes)[order].astype(np.int32))
    return Table(table.name, columns, table.lines[every[order]], table.delimiter)
