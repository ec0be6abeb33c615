"""The mapping file: which export is what, and how it is read. docs/importing.md describes it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from agrega._language import _
from agrega.case.problems import refusal
from agrega.importing import toml
from agrega.importing.account import Note
from agrega.importing.reading.chart import CLASSES
from agrega.importing.roles import ROLES

FORMAT = 2
CHOICES = {"by": ("item", "family"), "item_names": ("code", "name", "both")}
MEANINGS = ("live", "void", "ended", "delivered", "paid", "held", "return", "other")
_CONVENTIONS = {"decimal": ("point", "comma"), "dates": ("dmy", "mdy"), "repeats": ("count", "drop")}
_OF_A_TABLE: dict[str, dict[str, Sequence[Any]]] = {
    "balance": {"months": range(1, 25), "rows": ("balances", "movements")},
    "invoices": {"side": ("receivable", "payable", "sign")},
    **{role: {"vat": range(41)} for role in ("sales", "orders", "items", "vendors", "purchases")},
}
_PATTERNS, _FIGURES = ("families", "sections", "accounts"), ("packs", "rates")
_SECTIONS = (*_PATTERNS, *_FIGURES, "case")
Patterns = dict[str, list[str]]
Meanings = dict[str, Patterns]
"""By column and by meaning, the texts that have it."""


@dataclass
class Reading:
    """One table, taken as one kind of export."""

    role: str
    table: str
    columns: dict[str, str]
    join: list[dict[str, str]] = field(default_factory=list)
    where: Patterns = field(default_factory=dict)
    unless: Patterns = field(default_factory=dict)
    units: dict[str, Any] = field(default_factory=dict)
    meanings: Meanings = field(default_factory=dict)
    unsure: list[str] = field(default_factory=list)
    """Headers that were taken on a guess. Each is a question for as long as it is in use and listed here."""
    rivals: Patterns = field(default_factory=dict)
    """Other headers that might be the column."""
    guesses: dict[str, Any] = field(default_factory=dict)
    """Units that are in doubt. They are not written as settled, so that their questions stay open."""

    def to_dict(self) -> dict[str, Any]:
        more = {
            name: getattr(self, name) for name in ("join", "where", "unless", "units", "meanings", "unsure")
        }
        return {"table": self.table, **self.columns, **{name: x for name, x in more.items() if x}}


@dataclass
class Recipe:
    """All that a mapping file says. With no readings, the exports are recognised afresh."""

    readings: list[Reading] = field(default_factory=list)
    by: str = "item"
    item_names: str = ""
    ignore: list[str] = field(default_factory=list)
    families: Patterns = field(default_factory=dict)
    sections: Patterns = field(default_factory=dict)
    accounts: Patterns = field(default_factory=dict)
    packs: dict[str, float] = field(default_factory=dict)
    rates: dict[str, float] = field(default_factory=dict)
    case: dict[str, Any] = field(default_factory=dict)
    format: int = FORMAT
    keeps_names: bool = False
    """Of the people on a staff list that is recognised."""

    @property
    def settings(self) -> dict[str, Any]:
        given = self.case.get("settings", {})
        return dict(given) if isinstance(given, dict) else {}

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = {x: getattr(self, x) for x in ("format", *CHOICES, "ignore")}
        for role in ROLES:
            content[role] = [x.to_dict() for x in self.readings if x.role == role]
        content |= {name: getattr(self, name) for name in _SECTIONS}
        return {name: value for name, value in content.items() if value}

    def to_toml(self, questions: Sequence[Note] = ()) -> str:
        return "\n".join(self._lines(questions)) + "\n"

    def _lines(self, questions: Sequence[Note]) -> Iterator[str]:
        yield toml.comment(_("How agrega read the exports. Edit it, and import again with --mapping."))
        content = self.to_dict()
        yield from (toml.pair(name, content[name]) for name in ("format", *CHOICES) if name in content)
        if questions or self.ignore:
            yield from _ignore_lines(self.ignore, questions)
        for reading in self.readings:
            yield from _reading_lines(reading)
        for name in _SECTIONS:
            if name in content:
                yield from ("", f"[{name}]", *(toml.pair(*each) for each in content[name].items()))


def _ignore_lines(ignored: Sequence[str], questions: Sequence[Note]) -> Iterator[str]:
    yield ""
    yield toml.comment(_("To accept what a question says and close it, remove the # before its topic."))
    yield "ignore = ["
    yield from (f"  {toml.written(topic)}," for topic in ignored)
    for question in questions:
        yield "  #" + toml.comment(question.text)
        yield from ("  " + toml.comment(f"{toml.written(topic)},") for topic in question.topics)
    yield "]"


def _reading_lines(reading: Reading) -> Iterator[str]:
    yield from ("", f"[[{reading.role}]]")
    for name, value in reading.to_dict().items():
        line = toml.pair(name, value)
        if rivals := reading.rivals.get(name):
            line += "  " + toml.comment(_("or {others}?", others=", ".join(map(toml.written, rivals))))
        yield line
    if reading.guesses:
        yield toml.comment(
            _("A guess, to confirm or correct in units: {guess}", guess=toml.written(reading.guesses))
        )


def read_mapping(path: Path) -> Recipe:
    """Raises CaseError."""
    return parse_mapping(toml.read(path), path.name)


def parse_mapping(content: Mapping[str, Any], name: str = "mapping") -> Recipe:
    """Raises CaseError."""
    if content.get("format", 1) not in range(1, FORMAT + 1):
        raise refusal(_("This mapping is from a later version of agrega."), cell=name)
    toml.known(content, ("format", *CHOICES, "ignore", *ROLES, *_SECTIONS), name)
    recipe = Recipe(
        ignore=toml.texts(content.get("ignore", [])),
        case=dict(toml.table(content.get("case", {}), f"{name}, case")),
        format=content.get("format", 1),
    )
    for option, choices in CHOICES.items():
        if option in content:
            setattr(recipe, option, toml.choice(content[option], choices, f"{name}, {option}"))
    for part in _PATTERNS:
        setattr(recipe, part, toml.patterns(content.get(part, {}), f"{name}, {part}"))
    for part in _FIGURES:
        for text, figure in toml.table(content.get(part, {}), f"{name}, {part}").items():
            getattr(recipe, part)[str(text)] = toml.positive(figure, f"{name}, {part}, {text}")
    toml.known(recipe.accounts, CLASSES, f"{name}, accounts")
    for role in ROLES:
        recipe.readings += [_reading(role, x, f"{name}, {role}") for x in toml.listed(content.get(role, []))]
    return recipe


def _reading(role: str, given: Any, place: str) -> Reading:
    fields, content = ROLES[role].fields, toml.table(given, place)
    toml.known(content, ("table", "join", "where", "unless", "units", "meanings", "unsure", *fields), place)
    columns = {name: str(header) for name, header in content.items() if name in fields and header}
    # A staff list is known by its names, which are not read.
    toml.require(content, [need.split()[0] for need in ROLES[role].lacks({*columns, "worker"})], place)
    toml.require(content, ["table"], place)
    return Reading(
        role,
        str(content["table"]),
        columns,
        [_join(x, f"{place}, join") for x in toml.listed(content.get("join", []))],
        toml.patterns(content.get("where", {}), f"{place}, where"),
        toml.patterns(content.get("unless", {}), f"{place}, unless"),
        parse_units(role, content.get("units", {}), place),
        parse_meanings(content.get("meanings", {}), place),
        toml.texts(content.get("unsure", [])),
    )


def _join(given: Any, place: str) -> dict[str, str]:
    join = {name: str(text) for name, text in toml.table(given, place).items()}
    toml.known(join, ("table", "on", "latest"), place)
    toml.require(join, ("table", "on"), place)
    return join


def parse_units(role: str, given: Any, place: str) -> dict[str, Any]:
    """Raises CaseError."""
    units = dict(toml.table(given, place))
    allowed = {**ROLES[role].units, **_CONVENTIONS, **_OF_A_TABLE.get(role, {})}
    toml.known(units, allowed, f"{place}, units")
    for name, unit in units.items():
        toml.choice(unit, allowed[name], f"{place}, units, {name}")
    return units


def parse_meanings(given: Any, place: str) -> Meanings:
    """Raises CaseError."""
    place += ", meanings"
    found = {name: toml.patterns(texts, place) for name, texts in toml.table(given, place).items()}
    toml.known(found, ("status", "kind", "active"), place)
    for texts in found.values():
        toml.known(texts, MEANINGS, place)
    return found
