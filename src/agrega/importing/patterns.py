"""How a text of a mapping is matched to a cell, a name or a topic."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from agrega.case.schema.names import plain


def matches(text: str, patterns: Sequence[str]) -> bool:
    """In any letter case, with * for any text. 4 and 4.0 are the same."""
    spellings = (plain(text), plain(text).removesuffix(".0"))
    return any(fnmatchcase(own, plain(x).replace("[", "[[]")) for x in patterns for own in spellings)
