"""What a reader needs after the key figures: what to decide now, what to check, and what was assumed."""

from agrega._language import _
from agrega.case.case import Case
from agrega.ledger.books import Books
from agrega.ledger.outcome import Outcome
from agrega.report.document import Block, Bullets, Paragraph, Section, formatted, money
from agrega.report.findings.review import findings
from agrega.report.plan.actions import actions

MOST = 4
HARD_TO_UNDO = ("dismiss", "hire", "open_line", "borrow", "promote", "shifts", "call")


def to_decide(books: Books) -> list[Block]:
    """The first period's commitments, and then its largest batches and orders."""
    now = [action for action in actions(books) if action.period == 1]
    now.sort(key=lambda action: (action.action not in HARD_TO_UNDO, action.area != "production"))
    texts = [action.text for action in now[:MOST]]
    texts += [_("and {count} more", count=len(now) - MOST)] * (len(now) > MOST)
    title = _("To decide now, for {period}", period=books.case.timeline.phrase(1))
    return [Bullets(["; ".join(texts) + "."], title)] if now else []


def to_check(outcome: Outcome) -> list[Block]:
    """The findings with most at stake. The warnings have them all."""
    texts = [finding.message for finding in findings(outcome)]
    return [Bullets(_first_few(texts), _("To check before signing"))] if texts else []


def open_questions(case: Case) -> Bullets:
    """The first of them. The warnings have them all."""
    texts = [row.question for row in case.open_questions]
    return Bullets(_first_few(texts), _("Open questions"))


def _first_few(texts: list[str]) -> list[str]:
    if len(texts) <= MOST:
        return texts
    return [*texts[: MOST - 1], _("and {count} more", count=len(texts) - MOST + 1)]


def ahead_section(outcome: Outcome) -> Section:
    """What the look-ahead assumes, and the orders that it needs within the plan."""
    blocks: list[Block] = []
    if (ahead := outcome.ahead) and outcome.books:
        case = outcome.case
        text = _(
            "The plan was chosen together with the {count} periods after it, which would earn {amount}. All "
            "other figures in this report are those of the plan's own periods.",
            count=ahead.periods,
            amount=money(ahead.total_profit - outcome.books.profit, case.settings.currency),
        )
        orders = [
            f"{case.timeline.phrase(x['period'])}: {formatted(x['value'], 'quantity')} × {x['item']}"
            for x in ahead.decisions
            if x["period"] <= case.horizon
        ]
        blocks = [Paragraph(text), Bullets(ahead.assumptions, _("What is assumed"))]
        blocks += [Bullets(orders, _("To order within the plan, to arrive after it"))] if orders else []
    return Section("look_ahead", _("Beyond the plan"), blocks)
