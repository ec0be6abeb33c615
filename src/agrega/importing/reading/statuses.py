"""Rows that do not count, by what their status, their kind or a flag says."""

from collections.abc import Callable
from functools import partial

import numpy as np

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.patterns import matches
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.words import flag, meaning
from agrega.importing.roles import ROLES
from agrega.importing.tables import Bools

MOST_STATUSES = 200
_RETURN_FLAG = "return|abono|credit|devoluc"


def meaning_in(rows: Rows, name: str, text: str) -> str | None:
    """As the mapping says, or the program's profile, or the general vocabulary. None if nobody knows."""
    if not text:
        return "live"
    for meanings in (rows.reading.meanings, rows.export.meanings if rows.export else {}):
        for found, patterns in meanings.get(name, {}).items():
            if matches(text, patterns):
                return found
    if flag(text) is not None and name == "active" and not rows.says(name, "stat|estado"):
        return "live" if flag(text) else "ended"
    if flag(text) is not None and name == "kind" and rows.says(name, _RETURN_FLAG):
        return "return" if flag(text) else "live"
    return meaning(text)


def meaning_is(rows: Rows, name: str, *meanings: str) -> Bools:
    return rows.where(name, lambda text: meaning_in(rows, name, text) in meanings)


def leave_dead(rows: Rows) -> None:
    """Leave out the rows that do not count, and ask about statuses that nobody knows."""
    rows.leave_out(rows.flags("void"), _("filtered by “{header}”", header=rows.header("void")), 12)
    for name in ("status", "active", "kind"):
        if (
            name not in rows
            or (name == "kind" and rows.role != "sales")
            or rows.header(name) in rows.reading.where
        ):
            continue
        dead = meaning_is(rows, name, *ROLES[rows.role].dead)
        rows.leave_out(dead, _("filtered by “{header}”", header=rows.header(name)), 12)
        if rows.header(name) not in rows.reading.unless:
            ask_of_unknown(rows, name, partial(meaning_in, rows, name))


def ask_of_unknown(rows: Rows, name: str, is_known: Callable[[str], object]) -> None:
    """A status that every row has tells none from another."""
    if name not in rows:
        return
    column = rows.columns[name]
    texts = {column.texts[code] for code in np.unique(column.codes[rows.kept])[:MOST_STATUSES]}
    unknown = sorted(text for text in texts if not is_known(text))
    if not unknown or len(texts) < 2:
        return
    share = np.mean(column.where(unknown.__contains__)[rows.kept])
    message = _(
        "In “{table}”, do the rows count whose “{header}” is {texts}? They were counted.",
        table=rows.name, header=rows.header(name), texts=some(f"“{text}”" for text in unknown),
    )  # fmt: skip
    answer = _("Choose the rows with where or unless in the mapping, or give their meanings.")
    topics = [f"{rows.role}: {rows.header(name)} = {text}" for text in unknown[:20]]
    rows.account.ask(topics, message, answer, share=float(share))
