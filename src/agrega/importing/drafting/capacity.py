"""Who and what does the work: the routings' work centres, matched to sections and machines."""

from collections import defaultdict
from collections.abc import Sequence

from agrega._language import _
from agrega.case.schema.names import fold
from agrega.importing.account import some
from agrega.importing.drafting.draft import Draft, tidy
from agrega.importing.drafting.grouping import Group, Grouping, distinct
from agrega.importing.drafting.staff import add_people
from agrega.importing.reading.people import Person

HOURS_IN_A_YEAR = 8760
Work = dict[tuple[str, str], list[float]]


def add_capacity(
    draft: Draft, grouping: Grouping, people: Sequence[Person], capacity: dict[str, float]
) -> None:
    """A centre that is a section of the staff list takes its people's hours. Any other is a machine."""
    products = distinct(grouping.products)
    work = {product: _work(grouping, product) for product in products}
    places = list(dict.fromkeys(place for own in work.values() for place in own))
    listed = list(dict.fromkeys(person.section for person in people))
    crews = {centre: crew for centre, _machine in places if (crew := _crew(centre, listed))}
    sections = {x: draft.free_name(x or _("Other staff"), _("section")) for x in listed} if crews else {}
    if people:
        add_people(draft, people, sections, {sections[x] for x in crews.values()})
    machines = {}
    for name in dict.fromkeys(machine or centre for centre, machine in places):
        if name in capacity or name not in crews:
            machines[name] = draft.free_name(name, _("machine"))
            hours = capacity.get(name, 0.0) / draft.per_year or _no_limit(draft, work, name)
            draft.add("machines", machine=machines[name], hours=hours)
    for row, product in zip(draft.tables["products"], products, strict=True):
        steps: Work = defaultdict(lambda: [0.0, 0.0])
        for (centre, machine), times in work[product].items():
            uses = [
                ("section", sections.get(crews.get(centre, "\0"))),
                ("machine", machines.get(machine or centre)),
            ]
            for kind, name in ((kind, name) for kind, name in uses if name):
                steps[kind, name] = [x + y for x, y in zip(steps[kind, name], times, strict=True)]
        for (kind, name), (run, setup) in steps.items():
            draft.add("routing", product=product.name, **{kind: name}, hours=run, setup_hours=setup or None)
        load = product.mean(lambda x: x.hours) or sum(run for run, _setup in work[product].values())
        row |= {"load": tidy(load)} if load and people and not crews else {}
    unmanned = [centre for centre, _machine in places if centre not in crews and centre not in capacity]
    _note(draft, people, list(dict.fromkeys(unmanned)), has_crews=bool(crews))
    if free := [at for at, name in enumerate(machines) if name not in capacity]:
        message = _(
            "These machines have no limit on their hours: {names}.",
            names=some(draft.tables["machines"][at]["machine"] for at in free),
        )
        draft.account.miss(message, 57, [("machines", at, "hours") for at in free])


def _no_limit(draft: Draft, work: dict[Group, Work], machine: str) -> float:
    """An empty cell would be no hours at all. These are the whole clock, or enough for a year's work."""
    needed = 0.0
    for product, steps in work.items():
        hours = sum(run for (centre, own), (run, _setup) in steps.items() if machine == (own or centre))
        needed += hours * sum(item.needed for item in product.weights)
    return float(round(max(HOURS_IN_A_YEAR / draft.per_year, needed)))


def _work(grouping: Grouping, product: Group) -> Work:
    """A family's set-ups are left out: how many there are depends on its items."""
    found: Work = defaultdict(lambda: [0.0, 0.0])
    for item, weight in product.weights.items():
        for part, count in grouping.worked_on(item).items():
            for place, (run, setup) in part.work.items():
                found[place][0] += weight * count * run
                found[place][1] += setup * (not grouping.is_flat)
    return {place: times for place, times in found.items() if max(times) > 1e-9}


def _crew(centre: str, sections: Sequence[str]) -> str | None:
    """The section of that name, or the only one whose name holds it or is held in it."""
    own = fold(centre)
    same = [x for x in sections if own and fold(x) == own]
    near = [x for x in sections if min(len(own), len(fold(x))) > 3 and (own in fold(x) or fold(x) in own)]
    return next(iter(same), near[0] if len(near) == 1 else None)


def _note(draft: Draft, people: Sequence[Person], unmanned: Sequence[str], *, has_crews: bool) -> None:
    account = draft.account
    has_loads = has_crews or draft.cells("products", "load")
    if not people:
        account.miss(_("No staff list: people neither limit the plan nor are planned."), 75)
    elif not has_loads:
        cells = [("products", at, "load") for at in range(len(draft.tables["products"]))]
        account.miss(
            _("No routings: the hours that each product takes are unknown, so staff is a cost and no limit."),
            76,
            cells,
        )
    elif not has_crews:
        account.assume(_("Everybody on the staff list can do any of the work, office staff too."), 64)
    if people and any(unmanned) and len({person.section for person in people}) > 1:
        message = _("Which section of the staff list works at: {names}?", names=some(unmanned))
        account.ask("routing: sections", message, _("Say so under [sections] in the mapping."))
