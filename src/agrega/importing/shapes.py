"""Exports that are not one plain row for each fact: lines under a heading, groups, and periods across."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from agrega.importing.headers import UNDER, periods_among
from agrega.importing.outline import groups_of
from agrega.importing.recognition.words import headers_for, is_known, key
from agrega.importing.tables import Bools, Column, Floats, Table

PERIOD, FIGURE = "period", "figure"
"""The columns that a table with periods across, or products across, gets in their place."""
_TOTAL = re.compile(r"(?i)\W*(sub-?|grand |gran )?(total(es|s|e)?|sumas?|sum|summe|gesamt)\b")
_GROUP = re.compile(r".*\S \((\d+)\)")
FEW_LABELS, FEW_GROUPED = 50_000, 1_000


def is_total(text: str) -> bool:
    """Whether a label is that of a total. “Total Care 500” is a product."""
    found = _TOTAL.match(text)
    return bool(found and re.fullmatch(r"(?i)\W*(general|\d{4})?\W*| for .+", text[found.end() :]))


def begins_as_total(text: str) -> bool:
    return bool(_TOTAL.match(text))


def line_headers(columns: Mapping[str, Column]) -> dict[str, str]:
    """Those of a document's lines, without their mark: Odoo's “Order Lines/…”, ERPNext's “… (Items)”.

    Of two such groups, the lines are the one that fills more rows.
    """
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for header in columns:
        parts = re.fullmatch(r"(?P<group>[^/]{4,})/(?P<own>.+)", header) or re.fullmatch(
            r"(?P<own>.+) \((?P<group>[A-Z][^\W\d][a-záéíóú][\w ]*s)\)", header
        )
        if parts:
            groups[parts["group"]][header] = parts["own"]
    several = [group for group in groups.values() if len(group) > 1]
    if len(several) > 1:
        several.sort(key=lambda group: (-columns[next(iter(group))].where(bool).sum(), -len(group)))
    return several[0] if several else {}


def reshaped(table: Table) -> Table:
    """With one whole row for each fact."""
    headers = [x for x in table.columns if not is_total(re.sub(r" #\d+$", "", x))]
    if not headers or not len(table):
        return table
    if measures := _measures_across(headers):
        return _stacked(table, measures, PERIOD, [x for x in headers if UNDER not in x])
    if len(periods := periods_among(headers)) > 2:
        return _stacked(
            table, {FIGURE: {x: x for x in periods}}, PERIOD, [x for x in headers if x not in periods]
        )
    if _has_products_across(table, headers):
        turned = replace(table, columns=table.columns | {PERIOD: table.columns[headers[0]]})
        return _stacked(turned, {FIGURE: {x: x for x in headers[1:]}}, "item", [PERIOD])
    if len(table.columns[headers[0]].values) < FEW_LABELS:
        table = _with_headings(_with_groups(table, headers), headers)
    if lines := line_headers(table.columns):
        own = [x for x, column in table.columns.items() if x not in lines and column.sample]
        gapped = [x for x in own if not table.columns[x].where(bool).all()]
        # A column or two that a user has added may be filled on every row.
        if len(gapped) > 2 * (len(own) - len(gapped)):
            fill_down(table, gapped, gapped)
    return table


def fill_down(table: Table, headers: Sequence[str], marks: Sequence[str]) -> None:
    """Where all the columns `marks` are blank, a row takes its cells under `headers` from the one above."""
    filled = np.any([table.columns[x].where(bool) for x in marks], axis=0)
    if marks and not filled.all():
        above = np.maximum.accumulate(np.where(filled, np.arange(len(table)), 0))
        table.columns = table.columns | {x: table.columns[x].taken(above) for x in headers}


def _with_groups(table: Table, headers: Sequence[str]) -> Table:
    """A grouped list has a row “Label (3)”, with the sums of the three records that follow it."""
    first = table.columns[headers[0]]
    is_label = first.where(_GROUP.fullmatch)
    if not is_label.any() or is_label.all():
        return table
    records = np.flatnonzero(~is_label)
    columns = [table.columns[x] for x in headers[1:] if table.columns[x].is_numbers]
    figures = list(map(_figures, columns))
    totals = np.zeros(len(table), dtype=bool)
    for row in np.flatnonzero(is_label).tolist():
        start = int(np.searchsorted(records, row))
        own = records[start : start + int(first.text(row).rpartition("(")[2][:-1])]
        is_sum = [np.isclose(x[row], x[own].sum()) for x in figures if x[row]]
        totals[row] = len(own) and (any(is_sum) or not is_sum)
    return replace(table, totals=totals)


def _with_headings(table: Table, headers: Sequence[str]) -> Table:
    """A printed report names each group on a row of its own, in a column that its lines leave blank."""
    named = table.columns[headers[0]].where(bool)
    if not named[0] or named.mean() > 0.7 or len(headers) < 3:
        return table
    has_more = np.any([table.columns[x].where(bool) for x in headers[1:]], axis=0)
    if (named & has_more & ~table.columns[headers[0]].where(begins_as_total)).any():
        return table
    fill_down(table, headers[:1], headers[:1])
    return replace(table, totals=named, heading=headers[0])


def _measures_across(headers: Sequence[str]) -> dict[str, dict[str, str]]:
    """By measure and by period, the header of a pivot table."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for header in headers:
        period, is_under, measure = header.partition(UNDER)
        if is_under:
            found[measure][period] = header
    is_pivot = found and all(len(periods_among(own)) == len(own) > 2 for own in found.values())
    return found if is_pivot else {}


def _has_products_across(table: Table, headers: Sequence[str]) -> bool:
    if len(headers) < 2 or len(table) < 3:
        return False
    first, others = table.columns[headers[0]], headers[1:]
    is_time = key(headers[0]) in headers_for("sales", "date") or (
        first.is_dates and not first.is_numbers and not is_known(headers[0])
    )
    named = any(key(x) in headers_for("sales", name) for x in others for name in ("item", "month", "week"))
    are_figures = all(table.columns[x].is_numbers or not table.columns[x].sample for x in others)
    return is_time and first.is_unique and are_figures and not named


def _stacked(
    table: Table, measures: Mapping[str, Mapping[str, str]], label: str, kept: Sequence[str]
) -> Table:
    """A row for each row and label that has a filled cell, and a column for each measure."""
    labels = list(dict.fromkeys(text for headers in measures.values() for text in headers))
    blank = Column([None], np.zeros(len(table), dtype=np.int32))
    parts = {
        name: [table.columns.get(own.get(x, ""), blank) for x in labels] for name, own in measures.items()
    }
    filled = np.any([[part.where(bool) for part in own] for own in parts.values()], axis=0)
    rows, across = (x.astype(np.int32) for x in np.nonzero(filled.T))
    narrow = replace(
        table, columns={x: table.columns[x] for x in kept}, totals=_groups(next(iter(parts.values())))
    )
    stacked = narrow.taken(rows)
    stacked.columns[label] = Column(labels, across)
    for name, own in parts.items():
        starts = np.cumsum([0, *(len(part.values) for part in own)])
        codes = np.array([part.codes for part in own])[across, rows] + starts[across]
        stacked.columns[name] = Column([x for part in own for x in part.values], codes.astype(np.int32))
    return stacked


def _groups(columns: Sequence[Column]) -> Bools | None:
    """A pivot table may have a row for each family, above those of its items."""
    if len(columns[0].codes) > FEW_GROUPED:
        return None
    figures = np.transpose([_figures(column) for column in columns])
    groups = {row: own for row, own in groups_of(figures).items() if len(np.unique(figures[row])) > 3}
    # A row may well be the same as the next. It is its group only in a table that has other groups.
    if not any(len(own) > 1 and row > 0 for row, own in groups.items()) and len(groups.get(0, ())) < 2:
        return None
    return np.isin(np.arange(len(figures)), list(groups))


def _figures(column: Column) -> Floats:
    return np.nan_to_num(column.numbers(next(iter(column.marks()), "point")))
