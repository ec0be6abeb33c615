"""The mapping file: which export is what, and how it is read. docs/importing.md describes it."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from agrega._language import _
from agrega.case.problems import CaseError, did_you_mean, refusal
from agrega.files.formats.encodings import decode
from agrega.importing.reading.chart import CLASSES
from agrega.importing.roles import ROLES

FORMAT = 1
MAX_BYTES = 1_000_000
CHOICES = {"by": ("item", "family"), "item_names": ("code", "name", "both")}
CONVENTIONS = {"decimal": ("point", "comma"), "dates": ("dmy", "mdy")}
Patterns = dict[str, list[str]]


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
    rivals: Patterns = field(default_factory=dict)
    """Other headers that might be the column."""

    def to_dict(self) -> dict[str, Any]:
        more = {"join": self.join, "where": self.where, "unless": self.unless, "units": self.units}
        return {"table": self.table, **self.columns, **{name: x for name, x in more.items() if x}}


@dataclass
class Recipe:
    """All that a mapping file says. With no readings, the exports are recognised afresh."""

    readings: list[Reading] = field(default_factory=list)
    by: str = "item"
    item_names: str = ""
    families: Patterns = field(default_factory=dict)
    sections: Patterns = field(default_factory=dict)
    accounts: Patterns = field(default_factory=dict)
    case: dict[str, Any] = field(default_factory=dict)
    keeps_names: bool = False
    """Of the people on a staff list that is recognised."""

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = {"format": FORMAT, "by": self.by, "item_names": self.item_names}
        for role in ROLES:
            content[role] = [x.to_dict() for x in self.readings if x.role == role]
        content |= {name: getattr(self, name) for name in ("families", "sections", "accounts", "case")}
        return {name: value for name, value in content.items() if value}

    def to_toml(self) -> str:
        return "\n".join(self._lines()) + "\n"

    def _lines(self) -> Iterator[str]:
        yield "# " + _("How agrega read the exports. Edit it, and import again with --mapping.")
        content = self.to_dict()
        yield from (_pair(name, content[name]) for name in ("format", *CHOICES) if name in content)
        for reading in self.readings:
            yield from ("", f"[[{reading.role}]]")
            for name, value in reading.to_dict().items():
                rivals = ", ".join(map(_value, reading.rivals.get(name, [])))
                yield _pair(name, value) + ("  # " + _("or {others}?", others=rivals) if rivals else "")
        for name in ("families", "sections", "accounts", "case"):
            if name in content:
                yield from ("", f"[{name}]", *(_pair(*each) for each in content[name].items()))


def read_mapping(path: Path) -> Recipe:
    """Raises CaseError."""
    if not path.is_file():
        raise refusal(_("There is no such file or folder."), cell=str(path))
    if path.stat().st_size > MAX_BYTES:
        raise refusal(_("This is too large to be a mapping."), cell=path.name)
    try:
        return parse_mapping(tomllib.loads(decode(path.name, path.read_bytes()).text), path.name)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise refusal(_("The mapping is not valid TOML: {cause}", cause=error), cell=path.name) from None


def parse_mapping(content: Mapping[str, Any], name: str = "mapping") -> Recipe:
    """Raises CaseError."""
    if content.get("format", FORMAT) != FORMAT:
        raise refusal(_("This mapping is from a later version of agrega."), cell=name)
    _known(content, ("format", *CHOICES, *ROLES, "families", "sections", "accounts", "case"), name)
    recipe = Recipe(case=dict(_table(content.get("case", {}), f"{name}, case")))
    for option, choices in CHOICES.items():
        if option in content:
            setattr(recipe, option, _choice(content[option], choices, f"{name}, {option}"))
    for part in ("families", "sections", "accounts"):
        setattr(recipe, part, _patterns(content.get(part, {}), f"{name}, {part}"))
    _known(recipe.accounts, CLASSES, f"{name}, accounts")
    for role in ROLES:
        recipe.readings += [_reading(role, x, f"{name}, {role}") for x in _listed(content.get(role, []))]
    return recipe


def _reading(role: str, given: Any, place: str) -> Reading:
    fields, content = ROLES[role].fields, _table(given, place)
    _known(content, ("table", "join", "where", "unless", "units", *fields), place)
    columns = {name: str(header) for name, header in content.items() if name in fields and header}
    # A staff list is known by its names, which are not read.
    if lacking := ROLES[role].lacks({*columns, "worker"}) + ["table"] * ("table" not in content):
        raise _needs(lacking[0].split()[0], place)
    joins = [{k: str(x) for k, x in _table(x, place).items()} for x in _listed(content.get("join", []))]
    for join in joins:
        _known(join, ("table", "on", "latest"), f"{place}, join")
        if lacking := [name for name in ("table", "on") if name not in join]:
            raise _needs(lacking[0], f"{place}, join")
    units, allowed = dict(_table(content.get("units", {}), place)), ROLES[role].units | CONVENTIONS
    _known(units, [*allowed, *{"balance": ["months"], "invoices": ["side"]}.get(role, [])], f"{place}, units")
    allowed |= {"side": ("receivable", "payable")}
    for name, unit in units.items():
        _choice(unit, allowed.get(name, range(1, 25)), f"{place}, units, {name}")
    where, unless = (_patterns(content.get(x, {}), f"{place}, {x}") for x in ("where", "unless"))
    return Reading(role, str(content["table"]), columns, joins, where, unless, units)


def _needs(name: str, place: str) -> CaseError:
    return refusal(_("“{name}” must be filled in.", name=name), cell=place)


def _known(content: Mapping[str, Any], names: Any, place: str) -> None:
    for name in content:
        if name not in names:
            hint = did_you_mean(str(name), names) or " " + _("It takes: {names}.", names=", ".join(names))
            raise refusal(_("A mapping has no “{name}” here.", name=name) + hint, cell=place)


def _choice(value: Any, choices: Any, place: str) -> Any:
    if value not in choices:
        raise refusal(_("It takes: {names}.", names=", ".join(map(str, choices))), cell=place)
    return value


def _table(value: Any, place: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise refusal(_("Expected pairs of a name and a value here."), cell=place)
    return value


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _patterns(value: Any, place: str) -> Patterns:
    return {str(name): [str(x) for x in _listed(texts)] for name, texts in _table(value, place).items()}


def _pair(name: str, value: Any) -> str:
    return f"{name if re.fullmatch(r'[A-Za-z_]+', name) else _value(name)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pair(*each) for each in value.items() if each[1] is not None) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, date | float):
        return str(value)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
