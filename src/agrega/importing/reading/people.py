"""The staff list: who is on the payroll, for what share of full time, and at what pay."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from agrega._language import _, number
from agrega.case.schema.names import fold, plain
from agrega.importing.patterns import matches
from agrega.importing.reading.currencies import rates
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.figures import positive, shares, timetable_hours
from agrega.importing.reading.repeats import leave_repeats
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.words import headers_for, key
from agrega.importing.tables import Floats

HOURS_A_YEAR = 1760
_PAYS_A_YEAR = {"year": 1, "month": 12, "week": 52, "hour": 2080}
_PAY_WORDS = {
    "year": r"\ban(nu|u|o)|year|ctc|jahr",
    "month": r"month|\bmes|mensu|monat",
    "week": "week|seman",
    "hour": "hour|hora|stunde",
}
_FULL_TIME = ((60, 35, 40), (300, 140, 160), (np.inf, 1500, HOURS_A_YEAR))
"""For a week, a month and a year: the most hours, the fewest that are full time, and the usual ones."""
LIKELY_PAYROLL = (0.5, 1.3)
"""The listed wages, as a share of those in the books."""


class Person(NamedTuple):
    """A row of the staff list. Days are ordinals, or 0."""

    name: str
    section: str
    heads: float
    """In full-time people."""
    wage: float | None
    """For a year of full time."""
    has_extra_pays: bool
    """The wage is known to be all of the year's pay."""
    hired: int
    leaves: int
    is_from_books: bool = False
    """The list has no wage for them."""


def read_people(exports: Exports, booked_wages: float) -> tuple[list[Person], float]:
    """Those on the payroll, and how many the lists have in all. `booked_wages` are a year's, or 0."""
    found, listed, today = [], 0.0, exports.day.toordinal()
    for rows in exports.of("staff"):
        counts = np.nan_to_num(rows.numbers("count"), nan=1.0)
        hired, left = rows.days("hired"), rows.days("left")
        facts = [rows.where(name, bool) for name in rows.columns if name != "worker"]
        if "wage" in rows and len(facts) > 1:
            rows.leave_out(~np.any(facts, axis=0), _("a total"), 10)  # A footer has none of them.
        is_person = _are_people(rows)
        rows.leave_out(((left > 0) & (left < today)) | (counts <= 0), _("no longer employed"))
        rows.leave_out(hired > today + 31, _("not yet employed"), 35)
        leave_repeats(
            rows, are_distinct=any(key(x) in headers_for("staff", "worker") for x in rows.table.columns)
        )
        share = _shares_of_full_time(rows)
        listed += (counts * share)[is_person].sum()
        wages, is_whole_year = _yearly_wages(rows, counts, share, booked_wages, exports)
        sections = _sections(rows, exports)
        for row in rows:
            found.append(
                Person(
                    rows.text("worker", row),
                    sections[rows.text("section", row)],
                    float(counts[row] * share[row]),
                    positive(wages[row]),
                    is_whole_year,
                    min(int(hired[row]), today - 1),
                    int(left[row]),
                )
            )
    return _paid_from_the_books(found, booked_wages, exports), listed


def _are_people(rows: Rows) -> np.ndarray:
    found = np.ones(len(rows.kept), dtype=bool)
    if totals := rows.reasons.get(_("a total")):
        found[totals.rows] = False
    return found


def _sections(rows: Rows, exports: Exports) -> dict[str, str]:
    """By each spelling of a section, its usual one, or the name that the mapping gives it."""
    spellings = Counter(rows.text("section", row) for row in rows)
    usual = {fold(text): text for text, _count in reversed(spellings.most_common())}
    found = {text: usual[fold(text)] for text in spellings}
    for name, patterns in reversed(exports.recipe.sections.items()):
        found |= {text: name for text in spellings if matches(usual[fold(text)], patterns)}
    return found


def _shares_of_full_time(rows: Rows) -> Floats:
    share = shares(rows, "share", is_near_one=True)
    if "hours" in rows:
        hours = timetable_hours(rows)
        longest = float(np.nanmax(hours[rows.kept], initial=0.0))
        fewest, usual = next(x[1:] for x in _FULL_TIME if longest <= x[0])
        full = longest if longest >= fewest else 8 if longest <= 8 else usual
        share = np.where(share > 0, share, hours / full)
    _ask_of_contracts(rows, share)
    share = np.where(share > 0, share, 1.0)
    if np.any(share[rows.kept] < 1):
        message = _("Part-timers count as their share of a full-time person, at the same pay in all.")
        rows.account.assume(message, 45)
    return share


def _ask_of_contracts(rows: Rows, share: Floats) -> None:
    part_time = rows.where("contract", lambda x: re.search(r"part|parcial|media jorn|teilzeit", plain(x)))
    seasonal = rows.where("contract", lambda x: re.search(r"season|discontinu|campana|saison", plain(x)))
    for subject, own in (("part time", part_time & ~(share > 0)), ("seasonal", seasonal)):
        if (own := own & rows.kept).any():
            message = _(
                "In “{table}”, {count} people have the “{header}” “{text}”. How much of the year's hours "
                "do they work? They were taken to work them all.",
                table=rows.name, count=number(own.sum()), header=rows.header("contract"),
                text=rows.text("contract", int(np.argmax(own))),
            )  # fmt: skip
            answer = _("Export their share of full time, or correct the table of staff.")
            rows.account.ask(f"staff: {subject}", message, answer, share=own.sum() / rows.kept.sum())


def _yearly_wages(
    rows: Rows, counts: Floats, share: Floats, booked: float, exports: Exports
) -> tuple[Floats, bool]:
    """For full time; and whether they are known to hold any extra pays."""
    wages = rows.numbers("wage")
    if not (wages > 0).any():
        return wages, False
    wages = wages * np.nan_to_num(rates(rows, "wage", exports.currency, exports.recipe), nan=1.0)
    pays = rows.numbers("pays")

    def yearly(span: str) -> Floats:
        times = np.where((span == "month") & (pays >= 12), pays, _PAYS_A_YEAR[span])
        return wages * times / (1 if span == "hour" else share)

    def share_of_books(span: str) -> float:
        return float(np.nansum((yearly(span) * share * counts)[rows.kept])) / (booked or np.nan)

    span = rows.unit("wage", _PAY_WORDS)
    if not span:
        fitting = [x for x in _PAYS_A_YEAR if LIKELY_PAYROLL[0] < share_of_books(x) < LIKELY_PAYROLL[1]]
        span = fitting[0] if fitting else _guess_span(rows, float(np.median(wages[wages > 0])))
        if fitting:
            rows.reading.units["wage"] = span
    if span == "month" and "pays" not in rows and abs(share_of_books(span) * 14 / 12 - 1) < 0.03:
        rows.account.assume(
            _("The listed wages are paid 14 times a year: only so do they tie to the books."), 55
        )
        return yearly(span) * 14 / 12, True
    return yearly(span), span == "year" or "pays" in rows


def _guess_span(rows: Rows, usual: float) -> str:
    spans = {"hour": _("an hour"), "month": _("a month"), "year": _("a year")}
    span = next((x for x, most in (("hour", 200), ("month", 9000)) if usual < most), "year")
    doubt = _(
        "In “{table}”, is “{header}” the pay for {span}? It was taken to be.",
        table=rows.name, header=rows.header("wage"), span=spans[span],
    )  # fmt: skip
    rows.guess("wage", span, doubt)
    return span


def _paid_from_the_books(people: list[Person], booked: float, exports: Exports) -> list[Person]:
    """Those with no listed wage share what the books pay beyond the others."""
    unpaid = sum(x.heads for x in people if not x.wage)
    rest = booked - sum(x.heads * x.wage for x in people if x.wage)
    if not unpaid or rest <= 0 or unpaid < sum(x.heads for x in people) / 2:
        return people
    message = _(
        "The staff list lacks wages, so those of the books, {amount} a year, are shared evenly.",
        amount=number(rest, 0),
    )
    exports.account.assume(message, 70)
    return [
        x if x.wage else x._replace(wage=rest / unpaid, has_extra_pays=True, is_from_books=True)
        for x in people
    ]
