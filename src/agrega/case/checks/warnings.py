"""Warnings: figures that are allowed, and are probably not what the planner meant."""

from collections.abc import Iterator
from math import inf
from statistics import median

from agrega._language import _, number
from agrega.case.case import Case
from agrega.case.checks.labour import place_of
from agrega.case.checks.minimums import warn_of_minimums
from agrega.case.problems import Problems
from agrega.case.schema.agreements import AGREEMENT
from agrega.case.schema.fields import Field
from agrega.case.schema.labour_settings import STAFF, TEMPS, WORKING_TIME
from agrega.case.schema.names import Items, field_label, table_label
from agrega.case.schema.options import Recipe
from agrega.case.schema.sections import Section
from agrega.case.schema.tables import ITEM_TABLES, SETTINGS, TABLES, owners

Place = tuple[str, int | None, str | int]


def warn_of_mistakes(case: Case, problems: Problems) -> None:
    """Add a warning for each likely mistake."""
    for check in (
        _open_questions, _percentages, _hours, _empty_sections, _wages, _gaps, _idle_settings, _overridden,
        _terms_in_days, _prices, _signs, _factoring, _banks, _twins, _last_days, _free_making, _silent_loans,
        warn_of_minimums,
    ):  # fmt: skip
        check(case, problems)


def _cells(case: Case) -> Iterator[tuple[Place, Field, float]]:
    """Each number that was entered in a column or setting, and the largest of each `by_period` row."""
    tables = owners(case.entries)
    for table, content in case.entries.items():
        for at, row in [(None, content)] if table == "settings" else enumerate(content):
            for name, value in row.items():
                if isinstance(value, int | float):
                    yield (table, at, name), TABLES[table].fields[name], value
            if table == "by_period":
                field = TABLES[tables.get(row.get("item"), "settings")].fields.get(row.get("field"))
                filled = [(value, -t) for t, value in enumerate(row["values"], 1) if value is not None]
                if field and filled:
                    yield (table, at, -max(filled)[1]), field, max(filled)[0]


def _open_questions(case: Case, problems: Problems) -> None:
    for open_question in case.open_questions:
        message = _("Not ready: {question}", question=open_question.question)
        problems.warn("open_questions", open_question.row, "question", message)


def _percentages(case: Case, problems: Problems) -> None:
    for place, field, value in _cells(case):
        if not (field.usual and value):
            continue
        low, high = field.usual
        message = _("{value} means {percent}%.", value=number(value), percent=number(100 * value))
        if abs(value) > high:
            mend = _("For {a}%, write {b}.", a=number(value), b=number(value / 100))
            problems.warn(*place, f"{message} {mend}")
        elif abs(value) < low:
            usual = _("It is usually from {low}% to {high}%.", low=number(100 * low), high=number(100 * high))
            problems.warn(*place, f"{message} {usual}")


def _hours(case: Case, problems: Problems) -> None:
    for section in {median(x.standard[1:]): x for x in reversed(case.crews)}.values():
        hours = median(section.standard[1:])
        weekly = hours / (52 * case.dt)
        if hours and not 12 <= weekly <= 84:
            message = _(
                "{hours} hours in each period are {weekly} a week. "
                "Are they the hours of another length of period? A 40-hour week is about {usual} here.",
                hours=number(hours),
                weekly=number(weekly, 1),
                usual=number(40 * 52 * case.dt, 0),
            )
            is_inherited = section.standard_hours == case.settings.standard_hours
            problems.warn(*place_of(case.settings if is_inherited else section), "standard_hours", message)
    used = {step.machine for step in case.routing if step.hours}
    for machine in case.machines:
        if machine.name in used and not any(machine.hours[1:]):
            message = _("“{name}” has no hours, so nothing that needs it can be made.", name=machine.name)
            problems.warn("machines", machine.row, "hours", message)


def _empty_sections(case: Case, problems: Problems) -> None:
    busy = {step.place for step in case.routing if step.hours or step.setup_hours}
    runners = {machine.section for machine in case.machines if machine.name in busy}
    helped = {skill.helps for skill in case.skills}
    for section in case.sections:
        has_work = section.name in runners or section.name in busy - helped
        if has_work and not _can_have_people(case, section):
            message = _(
                "“{name}” has work and can never have anyone, so nothing that needs it can be made. "
                "Give it staff, or let it hire.",
                name=section.name,
            )
            problems.warn("sections", section.row, "section", message)
        elif (
            not case.staff_of(section) and not any(section.wage[1:]) and any(any(x.wage) for x in case.staff)
        ):
            message = _("“{name}” has no wage, so its hires work for nothing.", name=section.name)
            problems.warn("sections", section.row, "wage", message)


def _can_have_people(case: Case, section: Section) -> bool:
    firm, rows = case.settings, [x for x in case.staff if x.section == section.name]
    return any(x.count and x.leaves != 1 for x in rows) or any(
        min(section.max_hires[t], section.max_staff[t], firm.max_hires[t], firm.max_staff[t])
        or min(section.max_temps[t], firm.max_temps[t])
        for t in case.periods
    )


def _wages(case: Case, problems: Problems) -> None:
    """Money has no scale of its own, but an hour of overtime costs about as much as a standard one."""
    hours = median([hours for section in case.crews for hours in section.standard[1:]] or [0.0])
    overtime = median(case.settings.overtime_cost[1:])
    for place, field, value in _cells(case) if hours and overtime else ():
        if field.name == "wage" and value and not 1 / 8 < value / hours / overtime < 3:
            message = _(
                "This wage is {hourly} an hour, and overtime costs {overtime}. Is it the wage of one period?",
                hourly=number(value / hours, 2),
                overtime=number(overtime),
            )
            problems.warn(*place, message)


def _gaps(case: Case, problems: Problems) -> None:
    """An empty price or load is 0, which is seldom meant where the other products have one."""
    if problems.touch("products", "demand"):
        return
    sold = [product for product in case.products if any(case.demand_for[product.name][1:])]
    priced = {x.item for x in case.all_markets if any(x.price[1:])}
    loaded = {x.item for recipes in case.recipes_of.values() for x in recipes if any(x.load[1:])}
    loaded |= {step.product for step in case.routing if step.section}
    loaded |= {product.name for product in sold if not any(product.max_output[1:])}
    filled = (
        {"price": priced, "load": loaded} if case.has_labour and len(case.sections) < 2 else {"price": priced}
    )
    for name, having in filled.items():
        zeros = [product for product in sold if product.name not in having]
        for product in zeros if len(zeros) < len(sold) else ():
            if name not in case.entries["products"][product.row or 0]:
                message = _(
                    "“{name}” has no {field}, so it counts as 0. If that is meant, write 0.",
                    name=product.name,
                    field=field_label("products", name),
                )
                problems.warn("products", product.row, name, message)


def _idle_settings(case: Case, problems: Problems) -> None:
    given = [name for name, value in case.entries["settings"].items() if value != SETTINGS[name].default]
    given += [row.get("field") for row in case.entries.get("by_period", []) if "item" not in row]
    labour = [
        name for name, field in SETTINGS.items() if field.group in (WORKING_TIME, STAFF, TEMPS, AGREEMENT)
    ]
    needs = {
        "standard_hours": [] if case.has_labour else labour,
        "opening_cash": [] if case.settings.opening_cash is not None else ["min_cash"],
        "calendar": [] if case.settings.calendar or case.calendar else ["tax_last_year", "tax_year_before"],
    }
    for missing, dependants in needs.items():
        idle = [name for name in dependants if name in given]
        if idle and ("settings", None, missing) not in problems.faulty:
            message = _(
                "Without the setting {setting}, these have no effect: {fields}.",
                setting=field_label("settings", missing),
                fields=", ".join(field_label("settings", name) for name in idle),
            )
            problems.warn("settings", None, idle[0], message)


def _overridden(case: Case, problems: Problems) -> None:
    """A rise in the firm's wage, or in a section's, does not reach people who have a wage of their own."""
    changes, staff = case.entries.get("by_period", []), case.entries.get("staff", [])
    named = {change.get("item") for change in changes if change.get("field") == "wage"}
    for at, change in enumerate(changes):
        rows = [row for row in staff if change.get("item") in (None, row.get("section"))]
        is_missed = rows and all("wage" in row and row.get("worker") not in named for row in rows)
        if change.get("field") == "wage" and is_missed:
            message = _(
                "This does not reach the rows of {table}, since each has its own {field}. Name them "
                "here, or clear their cells.",
                table=table_label("staff"),
                field=field_label("staff", "wage"),
            )
            problems.warn("by_period", at, "field", message)


def _terms_in_days(case: Case, problems: Problems) -> None:
    for place, field, value in _cells(case):
        delay = field.name in ("customer_terms", "supplier_terms", "lead_time", "delay")
        if delay and value >= 15 and value * case.dt > 0.55:
            message = _(
                "This is counted in periods, not days. For {days} days, write {periods}.",
                days=number(value),
                periods=round(value / (365 * case.dt)),
            )
            problems.warn(*place, message)


def _prices(case: Case, problems: Problems) -> None:
    if problems.touch("bom", "materials"):
        return
    costs = {x.name: min(min(y.price[1:]) for y in case.suppliers_of[x.name]) for x in case.materials}
    for product in case.parts_first:
        ways = [
            case.cost_by(recipe, costs) + _labour(case, recipe) for recipe in case.recipes_of[product.name]
        ]
        ways += [cost for cost in product.subcontract_cost[1:] if cost is not None]
        cost = costs[product.name] = min(ways + [min(x.price[1:]) for x in case.suppliers_of[product.name]])
        if 0 < (price := max(max(x.price[1:]) for x in case.markets_of[product.name])) < cost - 1e-9:
            message = _(
                "“{name}” sells for {price} and costs at least {cost} to make.",
                name=product.name,
                price=number(price),
                cost=number(cost, 2),
            )
            problems.warn("products", product.row, "price", message)


def _labour(case: Case, product: Recipe) -> float:
    """The cheapest standard hours that a unit takes. A capacity curve makes them too hard to tell."""
    if len(case.crews) != 1 or case.capacity or not (hours := max(case.crews[0].standard[1:])):
        return 0.0
    wage = min(min(worker.wage[1:]) for worker in case.staff or [case.hired_in(1, case.crews[0])])
    return min(product.load[1:]) * wage * (1 + min(case.settings.employer_social_security[1:])) / hours


def _signs(case: Case, problems: Problems) -> None:
    for flow in case.other_flows:
        if max(flow.values) <= 0 and min(flow.values) < 0 and flow.kind not in ("income", "receipt"):
            message = _(
                "These amounts are negative, so they count in the firm's favour. Enter costs as positive."
            )
            problems.warn("other_flows", flow.row, flow.values.index(min(flow.values)), message)


def _factoring(case: Case, problems: Problems) -> None:
    settings = case.settings
    offers = [offer for offer in case.early_payment if offer.side == "customer"]
    capped = settings.factoring_bank in {bank.name for bank in case.banks}
    if offers and not capped and max(settings.max_factored[1:]) == inf:
        message = _("Factoring has no ceiling, so the plan may advance every invoice. Set max_factored.")
        problems.warn("early_payment", offers[0].row, "side", message)


def _banks(case: Case, problems: Problems) -> None:
    lenders = {row.bank for row in (*case.credit_lines, *case.loans)} | {case.settings.factoring_bank}
    for bank in case.banks:
        if bank.name not in lenders:
            message = _("No credit line, loan or factoring is with “{name}”.", name=bank.name)
            problems.warn(
                "banks", bank.row, "bank", message + problems.hint(bank.name, filter(None, lenders))
            )


def _twins(case: Case, problems: Problems) -> None:
    for table in ITEM_TABLES:
        seen: dict[str, str] = {}
        for row in getattr(case, table):
            if (other := seen.setdefault(Items.key(row.name), row.name)) != row.name:
                message = _(
                    "“{name}” and “{other}” count as two different items.", name=row.name, other=other
                )
                problems.warn(table, row.row, TABLES[table].key[0], message)


def _free_making(case: Case, problems: Problems) -> None:
    routed = {step.product for step in case.routing}
    for product in case.products:
        entered = case.entries["products"][product.row or 0]
        is_outside = any(product.subcontract_cost[1:]) or bool(case.suppliers_of[product.name])
        is_outside = is_outside and case.recipes_of[product.name][0].option is None
        takes_work = case.has_labour and any(product.load[1:])
        has_cost = any(product.unit_cost[1:]) or "unit_cost" in entered or any(product.setup_cost[1:])
        has_needs = takes_work or case.parts_of[product.name] or product.name in routed
        if is_outside and not (has_cost or has_needs) and any(product.max_output[1:]):
            message = _(
                "“{name}” costs nothing to make, so the plan makes it rather than pay a subcontractor. "
                "Give its {cost}, or set {most} to 0 if it is only bought in.",
                name=product.name,
                cost=field_label("products", "unit_cost"),
                most=field_label("products", "max_output"),
            )
            problems.warn("products", product.row, "unit_cost", message)


def _silent_loans(case: Case, problems: Problems) -> None:
    for loan in case.loans:
        ends_later = loan.taken is not None and loan.taken + loan.term > case.horizon and loan.term > 1
        if loan.repay_every is None and (ends_later or loan.term * case.dt > 1):
            message = _(
                "With {field} empty, “{name}” pays nothing, not even interest, until its {term} periods end. "
                "Write 1 for a payment in each period, or {term} if that is meant.",
                field=field_label("loans", "repay_every"),
                name=loan.name,
                term=loan.term,
            )
            problems.warn("loans", loan.row, "repay_every", message)


def _last_days(case: Case, problems: Problems) -> None:
    """Excel turns a typed “Jul 2027” into 1 July, which is then a day worked."""
    for worker in case.staff:
        if worker.leaves and worker.row is not None and case.settings.start:
            day = case.entries["staff"][worker.row]["leaves"]
            if not isinstance(day, int) and day == case.timeline.first_day(worker.leaves - 1):
                message = _(
                    "{day} is taken as their last day worked, so they are paid for all of {period}.",
                    day=day,
                    period=case.timeline.phrase(worker.leaves - 1),
                )
                problems.warn("staff", worker.row, "leaves", message)
