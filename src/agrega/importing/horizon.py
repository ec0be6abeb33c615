"""When an imported plan starts."""

from datetime import date, timedelta

from agrega._language import _
from agrega.case.problems import refusal
from agrega.case.timeline import PER_YEAR, Timeline
from agrega.importing.tables import whens


def plan_timeline(start: date | str, length: str | None) -> Timeline:
    """2027-W05 and Q1 2027 give the length of a period too. Raises CaseError."""
    if length not in (None, *PER_YEAR):
        raise ValueError(f"period must be one of {', '.join(PER_YEAR)}, not {length!r}")
    named = whens(start).get("dmy")
    if not named or not named.day or not 1900 < named.day.year < 2200:
        message = _("Found “{found}”; expected {expected}.", found=start, expected="2027-01, 2027-W05")
        raise refusal(message, cell="--start")
    length = length or (named.length if named.length in ("week", "quarter") else "month")
    return Timeline(length, named.day if length == "week" else period_start(named.day, length))


def months_from(day: int) -> Timeline:
    """The months of the calendar, from the one that holds a day given as an ordinal."""
    return Timeline("month", date.fromordinal(day).replace(day=1))


def period_start(day: date, length: str) -> date:
    """The first day of the calendar's week, month, quarter or year that holds a day."""
    if length == "week":
        return day - timedelta(days=day.weekday())
    return date(day.year, day.month - (day.month - 1) % (12 // PER_YEAR[length]), 1)
