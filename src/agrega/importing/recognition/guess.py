"""A table as one kind of export, and how that ranks against its other readings."""

from typing import NamedTuple

from agrega.importing.recognition.columns import Found, Match
from agrega.importing.recognition.profiles import Export
from agrega.importing.roles import ROLES
from agrega.importing.tables import Table

_WORTH = {
    Match.PROFILE: 1.0,
    Match.PLAIN: 1.0,
    Match.ARITHMETIC: 1.0,
    Match.LOOSE: 0.8,
    Match.WITHIN: 0.5,
    Match.CONTENT: 0.1,
}
"""A column says as much about its table as its match is sure."""
_IN_MANY_KINDS = 0.3
"""The share of that for a unit, a currency or the like, which nearly any table may have."""


class Rank(NamedTuple):
    """The greatest is the best. Each reason outweighs all those after it."""

    is_known: bool
    """Its headers are those of a profile, which was checked against a source."""
    is_open: bool
    """Its name says that it holds open orders, whose columns are otherwise much like those of sales."""
    is_named: bool
    """Its name says what it is. People name a file for what it holds."""
    fit: float
    """How much of the table is explained. A kind that needs more columns fits by chance less often."""

    @classmethod
    def of(cls, role: str, found: Found, *, is_known: bool, is_open: bool, is_named: bool) -> "Rank":
        fields, fit = ROLES[role].fields, float(len(ROLES[role].needs))
        for name, candidate in found.best.items():
            fit += _WORTH[candidate.match] * (1 if fields[name].since == 1 else _IN_MANY_KINDS)
        return cls(is_known, is_open, is_named, fit)


class Guess(NamedTuple):
    """A table as one kind of export."""

    rank: Rank
    role: str
    table: Table
    found: Found
    join: list[dict[str, str]]
    export: Export | None
