"""The staff list, as groups of people who cost alike."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from math import log
from typing import NamedTuple

import numpy as np

from agrega._language import _
from agrega.case.schema.names import fold
from agrega.importing.drafting.draft import Draft
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.items import positive
from agrega.importing.reading.rows import Rows, is_no, matches

HOURS_A_YEAR = 1760
SERVICE_BANDS = (2, 5, 10, 20)
WAGE_BAND = 1.1
_PAYS_A_YEAR = {"year": 1, "month": 12, "week": 52, "hour": 2080}
_PAY_WORDS = {
    "year": r"\ban(nu|u|o)|year|ctc",
    "month": r"month|\bmes|mensual",
    "week": "week|seman",
    "hour": "hour|hora",
}


class Person(NamedTuple):
    """A row of the staff list. The wage is for a year, and days are ordinals, or 0."""

    name: str
    section: str
    heads: float
    wage: float | None
    hired: int
    leaves: int


def read_people(exports: Exports) -> tuple[list[Person], float]:
    """Those on the payroll, and how many the lists have in all."""
    found, listed, today = [], 0.0, exports.day.toordinal()
    for rows in exports.of("staff"):
        counts = np.nan_to_num(rows.numbers("count"), nan=1.0)
        listed += counts[rows.kept].sum()
        wages, hired, left = _yearly_wages(rows), rows.days("hired"), rows.days("left")
        rows.leave_out(
            rows.where("active", is_no) | ((left > 0) & (left < today)) | (counts <= 0),
            _("no longer employed"),
        )
        rows.leave_out(hired > today + 31, _("not yet employed"), 35)
        spellings = Counter(rows.text("section", row) for row in rows)
        usual = {fold(text): text for text, _count in reversed(spellings.most_common())}
        for row in rows:
            section = usual[fold(rows.text("section", row))]
            section = next(
                (name for name, x in exports.recipe.sections.items() if matches(section, x)), section
            )
            found.append(
                Person(
                    rows.text("worker", row),
                    section,
                    float(counts[row]),
                    positive(wages[row]),
                    min(int(hired[row]), today - 1),
                    int(left[row]),
                )
            )
    return found, listed


def _yearly_wages(rows: Rows) -> np.ndarray:
    wages = rows.numbers("wage")
    if not (wages > 0).any():
        return wages
    usual = float(np.median(wages[wages > 0]))
    guess = "hour" if usual < 200 else "month" if usual < 9000 else "year"
    span = {"hour": _("an hour"), "month": _("a month"), "year": _("a year")}[guess]
    doubt = _(
        "In “{table}”, is “{header}” the pay for {span}? It was taken to be.",
        table=rows.name,
        header=rows.reading.columns["wage"],
        span=span,
    )
    return wages * _PAYS_A_YEAR[rows.unit("wage", _PAY_WORDS, guess, doubt)]


def add_people(
    draft: Draft, people: Sequence[Person], sections: dict[str, str], working: Collection[str]
) -> None:
    """`sections` has the case's name for each of the list's, and `working` those that routings load."""
    usual = _mean(people, "wage")
    groups: dict[tuple[str, object, int | None, int, int], list[Person]] = defaultdict(list)
    for at, person in enumerate(people):
        years = (draft.timeline.first_day(1).toordinal() - person.hired) / 365 if person.hired else -1
        band = round(log(person.wage, WAGE_BAND)) if person.wage else None
        leaves = draft.timeline.period_of(date.fromordinal(person.leaves)) + 1 if person.leaves else 0
        groups[
            person.section,
            person.name and at,
            band,
            bisect((0, *SERVICE_BANDS), years),
            leaves * (leaves <= draft.periods),
        ].append(person)
    numbers: dict[str, int] = defaultdict(int)
    for (*_alike, leaves), own in sorted(
        groups.items(), key=lambda x: (x[1][0].section, -(x[1][0].wage or 0))
    ):
        section, wage, hired = own[0].section, _mean(own, "wage"), _mean(own, "hired")
        numbers[section] += 1
        name = own[0].name or f"{section or _('Staff')} {numbers[section]}"
        draft.add(
            "staff",
            worker=draft.free_name(name, _("staff")),
            count=sum(x.heads for x in own),
            wage=wage and round(wage / draft.per_year, 2),
            start_date=date.fromordinal(round(hired)) if hired else None,
            leaves=leaves or None,
            section=sections.get(section),
        )
    for listed, name in sections.items():
        wage = _mean([x for x in people if x.section == listed], "wage")
        fixed = {} if name in working else {"max_hires": 0, "max_dismissals": 0}
        draft.add("sections", section=name, wage=wage and round(wage / draft.per_year, 2), **fixed)
    draft.settings |= {"wage": round(usual / draft.per_year, 2)} if usual else {}
    if any(x.heads % 1 for x in people):
        draft.settings["whole_workers"] = False
    if unpaid := [at for at, row in enumerate(draft.tables["staff"]) if "wage" not in row]:
        draft.account.miss(
            _("Some people have no wage. They are paid the mean of the others, if any."),
            70,
            [("staff", at, "wage") for at in unpaid],
        )
    _add_rules(draft)


def _add_rules(draft: Draft) -> None:
    message = _("Everybody works 1,760 hours a year, spread evenly. Enter your hours and holidays.")
    draft.guess(message, 62, standard_hours=round(HOURS_A_YEAR / draft.per_year, 1))
    if not draft.given.keys() & {"hiring_cost", "severance", "severance_days"}:
        message = _(
            "Nobody is hired or dismissed. To plan that, enter what each costs and clear these limits."
        )
        draft.guess(message, 61, max_hires=0, max_dismissals=0)
    draft.lack(
        _("No overtime is allowed until you give its limit and its cost."),
        50,
        "max_overtime",
        "overtime_cost",
    )


def _mean(people: Sequence[Person], name: str) -> float | None:
    known = [x for x in people if getattr(x, name)]
    return sum(getattr(x, name) * x.heads for x in known) / sum(x.heads for x in known) if known else None
