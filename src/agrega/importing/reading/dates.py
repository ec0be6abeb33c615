"""Dates that a cell does not settle alone: 03/04/2027, or a year with its week in another column."""

from datetime import date, timedelta
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from agrega._language import _
from agrega.case.schema.names import fold
from agrega.files.parse.dates import MONTHS
from agrega.importing.tables import Column, Ints, whens

if TYPE_CHECKING:
    from agrega.importing.reading.rows import Rows

ORDERS = ("dmy", "mdy")
_TIMING_MATTERS = ("sales", "orders", "purchases", "invoices")


def date_order(rows: "Rows", name: str) -> str:
    """Whether the day or the month comes first: by the column, by its table, or by the other exports."""
    column = rows.columns[name]
    if "dates" in rows.reading.units:
        return str(rows.reading.units["dates"])
    readings = [whens(x) for x in column.values[:20_000]]
    if all(x.get("dmy") == x.get("mdy") for x in readings):
        return "dmy"
    own = _shown_by([column], 20_000) or _shown_by(list(rows.table.columns.values()))
    if own:
        rows.reading.units["dates"] = own
        return own
    months = {order: _months_spanned(column.days(order)) for order in ORDERS}
    if rows.role == "sales" and max(months.values()) >= 2 * min(months.values()):
        return max(ORDERS, key=months.__getitem__)  # Sales go on through the year.
    columns = [column for table in rows.tables for column in table.columns.values()]
    if others := _shown_by(columns):
        return others
    doubt = _("In “{table}”, dates were read with the day before the month.", table=rows.name)
    if rows.role in _TIMING_MATTERS and rows.table.delimiter != ";":
        rows.guess("dates", "dmy", doubt)
    else:  # Where a semicolon parts the cells, the day comes first.
        rows.account.assume(doubt, 45)
    return "dmy"


def _months_spanned(days: Ints) -> int:
    return len({date.fromordinal(day).replace(day=1) for day in np.unique(days).tolist() if day})


def _shown_by(columns: list[Column], most: int = 1_000) -> str | None:
    """The order in which most of the dates that have only one reading are written."""
    readings = (whens(x) for column in columns if column.is_dates for x in column.values[:most])
    only = [next(iter(found)) for found in readings if len(found) == 1]
    return max(ORDERS, key=only.count) if only else None


def days_of_parts(rows: "Rows", years: Ints) -> Ints:
    """The first day of each row's week or month, where that has a column of its own."""
    for name, first_day in (("week", _in_week), ("month", _in_month)):
        if name in rows:
            column = rows.columns[name]
            parts = np.array([_part(text) for text in column.texts])[column.codes]
            return np.asarray(np.frompyfunc(first_day, 2, 1)(years, parts)).astype(np.int32)
    return years


def _part(text: str) -> int:
    when = whens(text).get("dmy")
    return (when and (when.number or when.month)) or MONTHS.get(fold(text), 0)


@cache
def _in_month(day: int, month: int) -> int:
    return date(date.fromordinal(day).year, month, 1).toordinal() if day and 1 <= month <= 12 else 0


@cache
def _in_week(day: int, week: int) -> int:
    """Spreadsheets give a 53rd week to years that have 52. It is the start of the next year's first."""
    if not day or not 1 <= week <= 53:
        return 0
    return (date.fromisocalendar(date.fromordinal(day).year, 1, 1) + timedelta(weeks=week - 1)).toordinal()
