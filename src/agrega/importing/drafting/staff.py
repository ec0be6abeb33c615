"""The case's staff, as groups of people who cost alike."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from math import log

from agrega._language import _
from agrega.importing.drafting.draft import Draft
from agrega.importing.reading.people import HOURS_A_YEAR, Person

SERVICE_BANDS = (2, 5, 10, 20)
WAGE_BAND = 1.1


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
    if any(x.has_extra_pays for x in people):
        draft.settings["wages_include_extra_pays"] = True
    if any(row["count"] % 1 for row in draft.tables["staff"]):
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
