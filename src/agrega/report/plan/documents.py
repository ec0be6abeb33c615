"""A plan's page, workbook and notebook view, put together from the same tables and charts.

`extra_sections` come after the action list. An outcome with no plan, or with broken rules, says so first.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime

from agrega._language import _, number
from agrega._version import __version__
from agrega.ledger.books import Books
from agrega.ledger.outcome import Outcome
from agrega.report.document import (
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Document,
    Figures,
    Paragraph,
    Section,
    Table,
)
from agrega.report.findings.review import findings
from agrega.report.plan import crews, goods, money_charts, people, statements, treasury
from agrega.report.plan.actions import action_list, agenda, commitments
from agrega.report.plan.broken_rules import broken_rules, violations_table
from agrega.report.plan.budget import budget_blocks
from agrega.report.plan.decisions import decisions_section
from agrega.report.plan.families import family_blocks
from agrega.report.plan.first_screen import ahead_section, open_questions, to_check, to_decide
from agrega.report.plan.grid import Grid, Span, each_month, each_period, has_months
from agrega.report.plan.headline import horizon_text, key_figures, shows_cash, verdict
from agrega.report.plan.selling import selling_blocks
from agrega.report.reading import reading_section

Statement = Callable[[Books, Sequence[Span]], Grid]
MOST_RULES = 15


def plan_document(outcome: Outcome, extra_sections: Iterable[Section] = ()) -> Document:
    """What report.html shows. Section names: summary, violations, actions, the extra ones, production,
    people, treasury, profit_and_loss, cash_flow, balance_sheet, taxes, warnings, reading and about."""
    books, warnings = outcome.books, _warnings(outcome)
    if books is None:
        why = Section("summary", _("Summary"), [verdict(outcome)])
        return _document(outcome, [why, *extra_sections, warnings, _reading(outcome), _about(outcome)])
    first_charts = [*goods.output_chart(books), *crews.load_map(books), money_charts.waterfall(books)]
    top, extra_sections = _top(outcome, books, extra_sections)
    sections = [
        Section("summary", _("Summary"), [*top, *first_charts]),
        _violations(books),
        Section("actions", _("What to do, and when"), [*commitments(books), *agenda(books)]),
        *extra_sections,
        Section("budget", _("The year against the budget"), budget_blocks(books.case, books)),
        Section("selling", _("Markets and promotions"), selling_blocks(books)),
        Section("items", _("By item"), family_blocks(books)),
        Section("production", _("Production"), _production_blocks(books)),
        Section("people", _("Staff and hours"), _people_blocks(books)),
        *crews.pages(books),
        Section("treasury", _("Treasury"), _treasury_blocks(books) if shows_cash(books) else []),
        *(_statement_section(books, *each) for each in _statements(books)[: 3 if shows_cash(books) else 1]),
        Section("ratios", _("Ratios"), statements.ratios(books) if shows_cash(books) else []),
        Section("taxes", _("Tax calendar"), treasury.tax_calendar(books)),
        ahead_section(outcome),
    ]
    return _document(outcome, [*sections, warnings, _reading(outcome), _about(outcome)])


def workbook_document(outcome: Outcome, extra_sections: Iterable[Section] = ()) -> Document:
    """What plan.xlsx holds: every row of every table, and the decisions."""
    books, warnings = outcome.books, _warnings(outcome)
    if books is None:
        return plan_document(outcome, extra_sections)
    shown = ("output", "load", "head_count", "hours", "cash", "flows")
    charts = [chart for chart in plan_charts(books) if chart.name in shown]
    staff = people.staff(books).tables("staff") + people.head_counts(books).tables("groups", _("Head count"))
    top, extra_sections = _top(outcome, books, extra_sections)
    sections = [
        Section("summary", _("Summary"), [*top, *charts]),
        _violations(books),
        warnings,
        Section("actions", _("Actions"), action_list(books)),
        *extra_sections,
        Section("budget", _("The year against the budget"), budget_blocks(books.case, books)),
        Section("selling", _("Markets and promotions"), selling_blocks(books)),
        Section("items", _("By item"), family_blocks(books)),
        Section("production", _("Production"), goods.production(books).tables("production")),
        Section("machines", _("Machines"), goods.machines(books).tables("machines")),
        Section("purchases", _("Purchases"), goods.purchases(books).tables("purchases")),
        Section("stores", _("Stores"), goods.stores(books).tables("stores")),
        Section("staff", _("Staff"), staff),
        *_hours_sheets(books),
        Section("financing", _("Financing"), treasury.financing(books).tables("financing")),
        Section("taxes", _("Taxes"), treasury.tax_calendar(books)),
    ]
    for name, title, statement in _statements(books):
        sections.append(Section(name, title, statement(books, each_period(books.case)).tables(name)))
        if has_months(books.case):
            monthly = statement(books, each_month(books.case)).tables(name, note=_month_note(books))
            sections.append(Section(f"{name}_by_month", _("{title} by month", title=title), monthly))
    sections += [Section("ratios", _("Ratios"), statements.ratios(books)), ahead_section(outcome)]
    return _document(outcome, [*sections, decisions_section(books), _reading(outcome), _about(outcome)])


def notebook_sections(outcome: Outcome) -> list[Section]:
    """The headlines and tables, with no chart: a notebook may not run scripts."""
    kept = ("summary", "violations", "actions", "profit_and_loss", "warnings")
    return [
        Section("", section.title, [block for block in section.blocks if not isinstance(block, Chart)])
        for section in plan_document(outcome).sections
        if section.name in kept
    ]


def plan_charts(books: Books) -> list[Chart]:
    """Those that the plan has of: output, load, capacity_curve, head_count, hours, hour_balances, cash,
    flows and waterfall."""
    cash = [money_charts.cash_chart(books), money_charts.flows_chart(books)] if shows_cash(books) else []
    making = [*goods.output_chart(books), *goods.load_chart(books), *_curve(books), *crews.load_map(books)]
    return [*making, *_people_charts(books), *cash, money_charts.waterfall(books)]


def _curve(books: Books) -> list[Chart]:
    return [x for crew in books.case.crews if crew.name is None for x in people.curve_chart(books, crew)]


def _people_charts(books: Books) -> list[Chart]:
    if books.case.sections:
        return [people.head_count_chart(books, None)]
    return [chart for crew in books.case.crews for chart in people.people_charts(books, crew)]


def _hours_sheets(books: Books) -> Iterator[Section]:
    if books.case.sections:
        yield Section(
            "sections", _("Sections"), [*crews.bottleneck(books), *crews.overview(books).tables("sections")]
        )
        yield from crews.pages(books, with_charts=False)
        return
    for crew in books.case.crews:
        yield Section("hours", _("Hours"), people.hours(books, crew).tables("hours"))
        yield Section(
            "hour_accounts", _("Hour accounts"), people.hour_accounts(books, crew).tables("hour_accounts")
        )


def _document(outcome: Outcome, sections: list[Section]) -> Document:
    case = outcome.case
    subtitle = horizon_text(case)
    if case.settings.currency:
        subtitle += " · " + _("amounts in {currency}", currency=case.settings.currency)
    return Document(case.name or _("Aggregate plan"), sections, subtitle, case.settings.currency)


def _top(outcome: Outcome, books: Books, extra: Iterable[Section]) -> tuple[list[Block], list[Section]]:
    """The first screen, which takes in the levers; and the other extra sections."""
    sections = list(extra)
    blocks: list[Block] = [Figures(key_figures(books))]
    if outcome.case.open_questions:
        blocks = [verdict(outcome), open_questions(outcome.case), *blocks]
    else:
        blocks.insert(0 if books.violations else 1, verdict(outcome))
    blocks += [*crews.bottleneck(books), *to_decide(books), *to_check(outcome)]
    if outcome.notes or outcome.case.warnings:
        blocks.append(Paragraph(_("Before you act on this plan, read the part called “Warnings”."), "note"))
    blocks += [block for section in sections if section.name == "levers" for block in section.blocks]
    return blocks, [section for section in sections if section.name != "levers"]


def _violations(books: Books) -> Section:
    blocks: list[Block] = [Bullets(broken_rules(books, MOST_RULES)), violations_table(books)]
    return Section("violations", _("Broken rules"), blocks if books.violations else [])


def _production_blocks(books: Books) -> list[Block]:
    return [
        *goods.load_chart(books),
        *_curve(books),
        *goods.stores_chart(books),
        *goods.production(books).tables("production", _("Output, deliveries and stock"), folded=True),
        *goods.purchases(books).tables("purchases", _("Purchases"), folded=True),
        *goods.machines(books).tables("machines", _("Machines"), folded=True),
        *goods.stores(books).tables("stores", _("Stores"), folded=True),
    ]


def _people_blocks(books: Books) -> list[Block]:
    blocks: list[Block] = [
        *_people_charts(books),
        *people.staff(books).tables("staff", _("Staff"), folded=True),
    ]
    if books.case.sections:
        return [*blocks, *crews.overview(books).tables("sections", _("The sections side by side"))]
    for crew in books.case.crews:
        blocks += people.hours(books, crew).tables("hours", _("Hours"), folded=True)
    return blocks


def _treasury_blocks(books: Books) -> list[Block]:
    return [
        money_charts.cash_chart(books),
        money_charts.flows_chart(books),
        *treasury.facilities(books),
        *treasury.financing(books).tables("financing", _("Cash, debt and limits by period"), folded=True),
    ]


def _statements(books: Books) -> list[tuple[str, str, Statement]]:
    return [
        ("profit_and_loss", statements.profit_and_loss_title(books), statements.profit_and_loss),
        ("cash_flow", _("Cash flow"), statements.cash_flow),
        ("balance_sheet", _("Balance sheet"), statements.balance_sheet),
    ]


def _statement_section(books: Books, name: str, title: str, statement: Statement) -> Section:
    by_period = statement(books, each_period(books.case))
    if not has_months(books.case):
        return Section(name, title, by_period.tables(name))
    by_month = statement(books, each_month(books.case)).tables(f"{name}_by_month", note=_month_note(books))
    return Section(name, title, [*by_month, *by_period.tables(name, _("By week"), folded=True)])


def _month_note(books: Books) -> str:
    if books.case.timeline.start:
        return _("Each week counts in the month that holds most of its days.")
    return _("The case has no dates, so a month is four or five weeks: 13 in each quarter.")


def _warnings(outcome: Outcome) -> Section:
    lists = [
        Bullets([finding.message for finding in findings(outcome)], _("About the plan")),
        Bullets(outcome.notes, _("About this run")),
        Bullets([str(warning) for warning in outcome.case.warnings], _("About the case")),
    ]
    return Section("warnings", _("Warnings"), [bullets for bullets in lists if bullets.items])


def _reading(outcome: Outcome) -> Section:
    case = outcome.case
    return reading_section(case if case.reading else None, case.reading)


def _about(outcome: Outcome) -> Section:
    flags = [
        _flag(name, value)
        for name, value in outcome.flags.items()
        if value is not None and value is not False
    ]
    rows: list[list[Cell]] = [
        [_("Program"), f"agrega {__version__}"],
        [_("Case fingerprint"), outcome.case.fingerprint],
        [_("Options"), " ".join(flags)],
        [_("Time taken"), f"{number(outcome.seconds, 1)} s"],
        [_("Written on"), f"{datetime.now().astimezone():%Y-%m-%d %H:%M (UTC%z)}"],
    ]
    columns = [Column("fact", _("Item")), Column("value", _("Value"))]
    table = Table("about", "", columns, [row for row in rows if row[1]])
    return Section("about", _("About this plan"), [table])


def _flag(name: str, value: object) -> str:
    shown = "" if value is True else f" {value:g}" if isinstance(value, float) else f" {value}"
    return f"--{name.replace('_', '-')}{shown}"
