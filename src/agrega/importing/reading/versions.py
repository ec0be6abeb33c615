"""Of the bills or the routings of an item, the one that is in force."""

import re
from collections import defaultdict
from datetime import date
from typing import NamedTuple

import numpy as np

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.words import flag


class Version(NamedTuple):
    """The greatest is the one in force."""

    is_default: bool
    priority: float
    name: str
    """With its numbers padded, so that 10 comes after 9."""


def keep_current(rows: Rows, owner: str, day: date) -> None:
    """The one marked as the default, or else the first in sequence, or else the last."""
    today, until = day.toordinal(), rows.days("until")
    rows.leave_out((rows.days("from") > today) | ((until > 0) & (until < today)), _("not in force"))
    if not rows.columns.keys() & {"version", "document", "default", "sequence"}:
        return
    sequence, document = _priorities(rows, owner), _document(rows, owner)
    versions: dict[str, dict[Version, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        name = rows.text("version", row) or rows.text(document, row)
        padded = re.sub(r"\d+", lambda digits: digits[0].zfill(12), name)
        version = Version(flag(rows.text("default", row)) is not False, -sequence[row], padded)
        versions[rows.text(owner, row)][version].append(row)
    older = []
    for own in versions.values():
        for version in sorted(own)[:-1]:
            older += own[version]
    rows.leave_out(older, _("an older version"), 20)
    tied = [item for item, own in versions.items() if sum(x[:2] == max(own)[:2] for x in own) > 1]
    if tied and "version" not in rows:
        message = _(
            "In “{table}”, these have several bills, and none is marked as the one in use. The last was "
            "taken: {names}.",
            table=rows.name, names=some(tied),
        )  # fmt: skip
        rows.ask("several bills", message, _("Choose the rows with where or unless in the mapping."))


def _document(rows: Rows, owner: str) -> str:
    """Empty if the column numbers the lines, and not the bills."""
    if "document" not in rows:
        return ""
    is_line_number = rows.columns["document"].is_unique and not rows.columns[owner].is_unique
    return "" if is_line_number and "default" not in rows else "document"


def _priorities(rows: Rows, owner: str) -> np.ndarray:
    """A sequence with no part in it twice orders the lines of one bill, and not several bills."""
    sequence = np.nan_to_num(rows.numbers("sequence"))
    if "sequence" in rows and not rows.is_plain("sequence"):
        lines = rows.table.digests([rows.headers[owner], rows.headers["sequence"]])[rows.kept]
        if len(np.unique(lines)) == len(lines):
            return 0 * sequence
    return sequence
