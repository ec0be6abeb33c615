"""The general vocabulary of exports, which words.toml holds."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files

from agrega.case.schema.names import fold, plain, words
from agrega.importing.roles import ROLES

_WORDS: dict[str, dict[str, str]] = tomllib.loads((files(__package__) / "words.toml").read_text("utf-8"))
_FILLERS = {"de", "del", "la", "el", "of", "the", "in", "en", "por", "a"}
_YES = {"1", "true", "yes", "y", "si", "s", "x", "verdadero", "ja", "wahr", "oui", "vrai", "sim"}
_NO = {"0", "false", "no", "n", "falso", "nein", "falsch", "non", "faux", "nao"}


def header_words(text: str) -> list[str]:
    """“CodigoArticulo” and “Código del artículo” have the same."""
    return [
        x
        for x in words(re.sub(r"(?<=[a-záéíóú])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:200]))
        if x not in _FILLERS
    ]


@lru_cache(maxsize=20_000)
def key(text: str) -> str:
    """A header, as it is looked up."""
    return "".join(header_words(text))


def _spelt_out(names: str) -> str:
    return re.sub(r"@(\w+)", lambda shared: _spelt_out(_WORDS["shared"][shared[1]]), names)


@cache
def headers_for(role: str, name: str) -> dict[str, tuple[bool, int]]:
    """By the key of each usual header for a column: whether it might mean something else, and its place."""
    plainly, _bar, loosely = _spelt_out(_WORDS[role].get(name) or _WORDS["shared"][name]).partition("|")
    found: dict[str, tuple[bool, int]] = {}
    for is_loose, names in ((False, plainly), (True, loosely)):
        for header in filter(None, map(key, names.split(","))):
            found.setdefault(header, (is_loose, len(found)))
    return found


@cache
def _all_headers() -> set[str]:
    found: set[str] = set()
    for role, kind in ROLES.items():
        for name in kind.fields:
            found.update(headers_for(role, name))
    return found


def is_known(header: str) -> bool:
    """Whether some kind of export has such a column."""
    return key(header) in _all_headers()


@cache
def listed(part: str, name: str) -> frozenset[str]:
    """One of the plain lists of words."""
    return frozenset(_WORDS[part].get(name, "").split())


def is_named(name: str, beginnings: frozenset[str] | str) -> bool:
    """Whether a word of a table's name begins in one of these ways."""
    starts = tuple(beginnings.split() if isinstance(beginnings, str) else beginnings)
    return any(word.startswith(starts) for word in header_words(name))


def flag(text: str) -> bool | None:
    """None if the text is neither a yes nor a no."""
    word = fold(text.removesuffix(".0"))
    if word in _YES | _NO and not text.startswith("-"):
        return word in _YES
    return None


@lru_cache(maxsize=4096)
def meaning(text: str) -> str | None:
    """What a status or a kind of row means, by the names in words.toml. None if it is not known."""
    own = plain(text[:100])
    found = next((name for name, pattern in _WORDS["meanings"].items() if re.search(pattern, own)), None)
    is_denied = re.match(r"(not|no|non|sin|nicht)\b|un(?!restricted)", own)
    return None if is_denied and found not in ("void", "unfinished") else found
