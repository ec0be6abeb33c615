"""The hours that each item takes, and those that each work centre has."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from agrega._language import _
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.figures import hours, positive, shares, timetable_hours
from agrega.importing.reading.measures import items_in
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows
from agrega.importing.reading.versions import keep_current
from agrega.importing.tables import Floats

WORKING_DAYS = 250
LIKELY_USE = (0.15, 1.3)
"""Of the hours that there were, the share that a year's sales may have needed."""
_SPANS = {
    "shift": "shift|turno|schicht",
    "day": r"\bd(ay|ia|aily)|\btag|jour",
    "week": "week|seman|woche|semaine",
    "month": r"month|\bmes\b|mensual|monat|mois",
    "year": r"year|\ban(nu|u|o)|jahr",
}


class Centres(NamedTuple):
    """The work centres."""

    names: dict[str, str]
    """By each of their codes."""
    hours: dict[str, float]
    """In a year, by name, for those that are known."""


def read_centres(exports: Exports) -> Centres:
    """A centre's hours are those of all its machines and shifts, at its efficiency."""
    found = Centres({}, {})
    for rows in exports.of("centres"):
        yearly, count = _yearly_hours(rows), rows.numbers("count")
        efficiency = shares(rows, "efficiency", is_near_one=True)
        for row in rows:
            name = rows.text("name", row) or rows.text("centre", row)
            found.names.update({rows.text(x, row): name for x in ("centre", "code") if rows.text(x, row)})
            if own := positive(yearly[row]):
                found.hours[name] = own * (positive(count[row]) or 1.0) * (positive(efficiency[row]) or 1.0)
    return found


def _yearly_hours(rows: Rows) -> Floats:
    found = timetable_hours(rows)
    if not (found > 0).any():
        return found
    span = rows.unit("hours", _SPANS) or _guess_span(rows, float(np.median(found[found > 0])))
    shifts, days = np.nan_to_num(rows.numbers("shifts"), nan=1.0), rows.numbers("days")
    days = np.select(
        [days <= 7, days <= 31, days > 31], [days * WORKING_DAYS / 5, days * 12, days], WORKING_DAYS
    )
    # Hours that one shift could work are a shift's. More are those of all the shifts.
    times = days if span in ("shift", "day") else {"week": 52, "month": 12, "year": 1}[span]
    is_one_shift = (span == "shift") | (found * times <= 9 * np.maximum(days, WORKING_DAYS))
    return np.asarray(found * times * np.where(is_one_shift, shifts, 1.0))


def _guess_span(rows: Rows, usual: float) -> str:
    spans = {"day": _("a day"), "week": _("a week"), "month": _("a month"), "year": _("a year")}
    named = [x for x in spans if any(x in text.lower() for text in rows.columns["hours"].sample_texts)]
    if len(named) == 1:
        return named[0]
    span = next((x for x, most in (("day", 24), ("week", 130), ("month", 750)) if usual <= most), "year")
    doubt = _(
        "In “{table}”, is “{header}” the hours of {span}? It was taken to be.",
        table=rows.name, header=rows.header("hours"), span=spans[span],
    )  # fmt: skip
    rows.guess("hours", span, doubt)
    return span


def read_routings(exports: Exports, centres: Centres, staff_hours: float) -> None:
    """Give each item its hours. Work orders give an operation many times over, and are averaged."""
    for rows in exports.of("routing"):
        has_place = rows.where("centre", bool) | rows.where("machine", bool)
        rows.leave_out(~rows.where("item", bool) & ~has_place, _("no item, or no work centre"), 0)
        rows.lose(~rows.where("item", bool) | ~has_place, _("no item, or no work centre"), "no work centre")
        keep_current(rows, "item", exports.day)
        if "per" not in rows:
            leave_repeats(rows, are_distinct=True)
        _read_steps(rows, exports, centres, sum(centres.hours.values()) + staff_hours)


def _read_steps(rows: Rows, exports: Exports, centres: Centres, available: float) -> None:
    named, sizes, is_fixed = items_in(rows, exports), rows.numbers("per"), rows.flags("fixed")
    per = np.where(sizes > 0, sizes, 1.0)

    def fits(times: Floats) -> bool:
        needed = np.nansum((times / per * named.figures("needed"))[rows.kept & ~is_fixed])
        return bool(LIKELY_USE[0] * available < needed <= LIKELY_USE[1] * available)

    run, rate = hours(rows, "time", "unit", fits=fits), rows.numbers("rate")
    run = np.nan_to_num(np.where((run > 0) | ~(rate > 0), run, per / np.where(rate > 0, rate, 1.0)))
    like = str((rows.reading.guesses | rows.reading.units).get("time", ""))
    setup = np.nan_to_num(hours(rows, "setup", "setup_unit" if "setup_unit" in rows else "unit", like))
    run, setup = np.where(is_fixed, 0.0, run), np.where(is_fixed, setup + run, setup)
    rows.leave_out(~(run > 0) & ~(setup > 0), _("no time"))
    steps: dict[tuple[int, str, str, object], list[int]] = defaultdict(list)
    for row in rows:
        step = rows.text("operation", row) if "per" in rows and "operation" in rows else row
        steps[named.at[row], rows.text("centre", row), rows.text("machine", row), step].append(row)
    for (at, centre, machine, _step), own in steps.items():
        work = named.items[at].work
        place = centres.names.get(centre, centre), centres.names.get(machine, machine)
        before = work.get(place, (0.0, 0.0))
        work[place] = before[0] + float(run[own].sum() / per[own].sum()), before[1] + float(setup[own].mean())
