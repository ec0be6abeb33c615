"""A history of sales to forecast from, in whatever shape it comes."""

import shutil
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from numbers import Real
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from agrega.case.case import Case
from agrega.case.problems import CaseError
from agrega.case.schema.names import find_table
from agrega.case.timeline import Timeline
from agrega.files.formats.sheets import TooLarge
from agrega.files.formats.sources import WORKBOOKS, open_sheets
from agrega.files.read import read, read_entries
from agrega.forecasting.history import History, Series
from agrega.importing.account import Account
from agrega.importing.checks.review import review_history
from agrega.importing.firm import nothing_sold
from agrega.importing.mapping import Recipe
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.items import read_items
from agrega.importing.reading.sales import read_sales
from agrega.importing.recognition.recognise import reading_as
from agrega.importing.roles import ROLES
from agrega.importing.tables import Column, Table, whens


def given_history(given: object, length: str) -> History | None:
    """From a case, or from a list of figures for each product. None for anything else."""
    if isinstance(given, Case):
        rows = {Series(row.product, row.market or ""): row.values[1:] for row in given.demand}
        return History(given.timeline, tuple(rows), np.array(list(rows.values()), ndmin=2))
    if not (isinstance(given, Mapping) and given and all(map(_is_figures, given.values()))):
        return None
    longest = max(map(len, given.values()))
    values = np.array([[0.0] * (longest - len(x)) + list(x) for x in given.values()], dtype=float)
    return History(
        Timeline(length or "month"),
        tuple(Series(str(x)) for x in given),
        np.nan_to_num(values, posinf=0, neginf=0),
    )


def _is_figures(values: Any) -> bool:
    return (
        not hasattr(values, "columns")
        and not isinstance(values, Mapping)
        and all(isinstance(x, Real) for x in values)
    )


def history_in(
    tables: Callable[[], Sequence[Table]], path: Path | None, recipe: Recipe, length: str, account: Account
) -> History:
    """A file that is not recognised may still be in a shape that the case reader knows. Raises CaseError."""
    if path and (history := _demand_of_a_case(path, length)):
        return history
    try:
        return read_history(tables(), recipe, length, account)
    except TooLarge:
        raise
    except CaseError:
        if path and path.is_file() and (history := _as_demand(path, length)):
            account.found.clear()
            return history
        raise


def _demand_of_a_case(path: Path, length: str) -> History | None:
    names = [file.stem for file in path.iterdir()] if path.is_dir() else []
    with suppress(CaseError):
        if path.suffix.lower() in WORKBOOKS:
            names = [source.name for source in open_sheets(path)]
        if {"settings", "demand"} <= set(map(find_table, names)):
            return given_history(read(path), length)
    return None


def _as_demand(path: Path, length: str) -> History | None:
    with TemporaryDirectory() as folder:
        shutil.copyfile(path, Path(folder) / f"demand{path.suffix}")
        entries = read_entries(Path(folder)).entries
    if not all(x.get("product") for x in entries.get("demand", [])):
        return None
    rows = {
        Series(str(x.get("product")), x.get("market", "")): [v or 0.0 for v in x["values"]]
        for x in entries.get("demand", [])
    }
    if not rows or not all(map(_is_figures, rows.values())) or len(set(map(len, rows.values()))) > 1:
        return None
    timeline = Timeline(
        entries["settings"].get("period", length or "month"), entries["settings"].get("start")
    )
    return History(timeline, tuple(rows), np.array(list(rows.values())))


def read_history(tables: Sequence[Table], recipe: Recipe, length: str, account: Account) -> History:
    """In periods of this length, or else those of the table. Raises CaseError."""
    exports = Exports(tables, recipe, account, date.max)
    if not exports.of("sales"):  # Whatever its name suggests, the user says that it holds sales.
        readings = [
            x for table in tables if not ROLES["sales"].lacks((x := reading_as(table, "sales")).columns)
        ]
        exports = Exports(tables, replace(recipe, readings=readings[:1]), account, date.max)
    numbered = [
        x
        for x in exports.of("sales")
        if not x.columns.keys() & {"month", "week"} and not x.columns["date"].is_dates
    ]
    for rows in numbered:
        rows.columns["date"], length = _dated(rows.columns["date"], length)
    read_items(exports)
    if not (sales := read_sales(exports)):
        raise nothing_sold(exports)
    review_history(exports, sales)
    if recipe.by == "family":
        history = replace(
            sales.history(lambda item: item.family or item.code, sales.timeline(length)), families={}
        )
    else:
        history = sales.history(lambda item: item.code, sales.timeline(length))
    return replace(history, timeline=Timeline(history.timeline.length)) if numbered else history


def _dated(column: Column, length: str) -> tuple[Column, str]:
    """Periods that only have numbers get dates for the while."""
    found = [whens(value).get("dmy") for value in column.values]
    length = length or next((x.length for x in found if x and x.length), "month")
    timeline = Timeline(length, date(2001, 1, 1))
    numbers = [x.number or x.month if x else None for x in found]
    days = [timeline.first_day(x) if x is not None and 0 <= x < 2000 else None for x in numbers]
    return Column(days, np.asarray(column.codes)), length
