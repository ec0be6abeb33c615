"""Columns whose figures need a unit before they mean anything: shares, times and lead times."""

from collections.abc import Callable
from math import isnan

import numpy as np

from agrega._language import _
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Floats
from agrega.importing.units import clock_hours, hours_named, parse_unit, span_hours, split_measure

HOURS = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600}
DAYS = {"days": 1.0, "weeks": 7.0, "months": 30.4, "hours": 1 / 24}
PER_CENT = r"%|\bpct\b|per ?cent|porcentaje"
_TIME_WORDS = {
    "minutes": r"\bmin",
    "seconds": r"\bse[cgk]",
    "hours": r"\b(h|hrs?|hours?|horas?|stunden|heures)\b",
}
_SPAN_WORDS = {"weeks": "week|seman|woche|semaine", "months": r"month|\bmes|monat|mois", "hours": "hour|hora"}
LIKELY_LOSS = 0.3
"""A loss of more than this is rare, so that 0.5 under a sign of per cent is half of one per cent."""


def positive(value: float) -> float | None:
    """None for a blank, and for the zero that stands for one in an export."""
    return None if isnan(value) or value <= 0 else float(value)


def shares(rows: Rows, name: str, *, is_near_one: bool = False) -> Floats:
    """A column of shares, as fractions. One unit serves the whole column: 5 beside 0.5 are both per cent."""
    found = rows.numbers(name)
    if not (found[rows.kept] > 0).any():
        return found
    marked = rows.columns[name].percent_cells()
    largest = np.nanmax(found[rows.kept & ~marked], initial=0.0)
    unit = rows.reading.units.get(name)
    if is_near_one:
        unit = unit or ("percent" if largest > 2 else "fraction")
    elif largest >= 1 or marked.any():
        unit = unit or "percent"
    elif not unit and rows.says(name, PER_CENT):
        unit = "percent" if largest >= LIKELY_LOSS else "fraction"
        if unit == "fraction":
            ask_of_share(rows, name, unit, largest)
    return np.where(marked | (unit != "percent"), found, found / 100)


def ask_of_share(rows: Rows, name: str, unit: str, example: float) -> None:
    """Ask whether a column is in the unit that was guessed for it: percent or fraction."""
    per_cent = example if unit == "percent" else 100 * example
    doubt = _(
        "In “{table}”, does {value} under “{header}” mean {share}%? It was taken to.",
        table=rows.name, value=f"{example:g}", header=rows.header(name), share=f"{per_cent:g}",
    )  # fmt: skip
    rows.guess(name, unit, doubt)


def hours(
    rows: Rows, name: str, unit_column: str = "", like: str = "", fits: Callable[[Floats], bool] | None = None
) -> Floats:
    """A column of times, in hours.

    Its unit is in its cells, in `unit_column`, in the mapping or in its header; or is `like` that of another
    column; or is the only one with which the hours pass `fits`. Failing those, it is a question.
    """
    if name not in rows:
        return rows.numbers(name)
    column, unit = rows.columns[name], rows.unit(name, _TIME_WORDS) if unit_column not in rows else None
    if not column.is_numbers:
        return _written_times(rows, name, unit or "hours")
    found, unit = rows.numbers(name), rows.reading.units.get(name, unit)
    if not unit and unit_column in rows:
        units = [parse_unit(text) for text in rows.columns[unit_column].texts]
        sizes = np.array([x.size if x.kind == "time" else np.nan for x in units])[
            rows.columns[unit_column].codes
        ]
        if not np.isnan(sizes[rows.kept & (found > 0)]).any():
            return np.asarray(found * sizes)
        unit = rows.unit(name, _TIME_WORDS)
    if unit or like or not (found > 0).any():
        return found * HOURS[unit or like or "hours"]
    return found * HOURS[_guess_unit(rows, name, found, fits)]


def timetable_hours(rows: Rows) -> Floats:
    """The column of hours, which may hold names such as “Standard 40 hours/week”."""
    column = rows.columns.get("hours")
    if column is None or column.is_numbers:
        return rows.numbers("hours")
    return np.array([hours_named(text) for text in column.texts], dtype=float)[column.codes]


def _guess_unit(rows: Rows, name: str, found: Floats, fits: Callable[[Floats], bool] | None) -> str:
    labels = {"hours": _("hours"), "minutes": _("minutes"), "seconds": _("seconds")}
    fitting = [unit for unit, size in HOURS.items() if fits and fits(found * size)]
    if len(fitting) == 1:
        message = _(
            "In “{table}”, “{header}” is in {unit}: only so do last year's sales fit the hours that there "
            "were.",
            table=rows.name, header=rows.header(name), unit=labels[fitting[0]],
        )  # fmt: skip
        rows.account.assume(message, 50)
        rows.reading.units[name] = fitting[0]
        return fitting[0]
    unit = "minutes" if np.median(found[found > 0]) > 3 else "hours"
    doubt = _(
        "In “{table}”, is “{header}” in {unit}? It was taken to be.",
        table=rows.name, header=rows.header(name), unit=labels[unit],
    )  # fmt: skip
    rows.guess(name, unit, doubt)
    return unit


def _written_times(rows: Rows, name: str, unit: str) -> Floats:
    """“45 min”, or 0:45. Under a header of minutes, 12:30 is minutes and seconds."""

    def in_hours(text: str) -> float | None:
        if (clock := clock_hours(text)) is not None:
            return clock * (HOURS[unit] if text.count(":") == 1 else 1)
        figure, own = split_measure(text)
        size = parse_unit(own) if own else parse_unit(unit)
        return _plain_number(figure) * size.size if size.kind == "time" else None

    return _parsed(rows, name, in_hours)


def days(rows: Rows, name: str) -> Floats:
    """Lead times and shelf lives, in days."""
    if name not in rows:
        return rows.numbers(name)
    size = DAYS[rows.unit(name, _SPAN_WORDS) or "days"]
    if rows.columns[name].is_numbers and not any(map(span_hours, rows.columns[name].sample_texts)):
        return rows.numbers(name) * size

    def in_days(text: str) -> float:
        span = span_hours(text)
        return _plain_number(text) * size if span is None else span / 24

    return _parsed(rows, name, in_days)


def _plain_number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return np.nan


def _parsed(rows: Rows, name: str, parse: Callable[[str], float | None]) -> Floats:
    column = rows.columns[name]
    found = np.array([parse(text) for text in column.texts], dtype=float)[column.codes]
    found[np.isinf(found)] = np.nan
    rows.ask_of_blanks(name, found)
    return found
