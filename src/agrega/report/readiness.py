"""What an import or a forecast says first: whether it is ready, and the questions that stand in the way."""

from collections.abc import Sequence

from agrega._language import _, number
from agrega.importing.account import Note
from agrega.report.document import Bullets, Paragraph, Section

MOST_SHOWN = 3


def not_ready_text(questions: Sequence[Note]) -> str:
    """The lead to the questions."""
    return _(
        "Some figures may be wrong. Open questions: {count}. Answer each in the mapping, or list it there "
        "under ignore, and run the command again with --mapping.",
        count=len(questions),
    )


def readiness_section(questions: Sequence[Note]) -> Section:
    """The questions come with most money first."""
    if not questions:
        text = _("No question is open. The more exports you give, the more figures can be checked.")
        return Section("ready", _("Ready"), [Paragraph(text, "good")])
    texts = [_with_money(question) for question in questions[:MOST_SHOWN]]
    if len(questions) > MOST_SHOWN:
        texts.append(_("and {count} more", count=len(questions) - MOST_SHOWN))
    return Section("ready", _("Not ready"), [Paragraph(not_ready_text(questions), "bad"), Bullets(texts)])


def _with_money(question: Note) -> str:
    if not question.money:
        return question.message
    return question.message + " " + _("At stake: {amount}.", amount=number(question.money, 0))
