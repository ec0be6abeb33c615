"""What is known of the exports of particular programs. Each program is a file: see docs/programs.md."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from agrega._language import _
from agrega.case.problems import refusal
from agrega.importing import toml
from agrega.importing.mapping import Meanings, Patterns, parse_meanings, parse_units
from agrega.importing.recognition.words import key
from agrega.importing.roles import ROLES

FORMAT = 1
SUFFIX = ".profile.toml"
_KEYS = (
    "export",
    "known_by",
    "harmless",
    "units",
    "unless",
    "meanings",
    "may_be_money",
    "row_limit",
    "opens_record",
)


@dataclass(frozen=True, eq=False)
class Export:
    """One export of one program."""

    program: str
    title: str
    role: str
    known_by: Sequence[Sequence[str]]
    """A table is this export if it has a header of each list."""
    headers: Patterns
    harmless: Sequence[str]
    units: Mapping[str, Any]
    unless: Patterns
    meanings: Meanings
    may_be_money: bool
    """The same headers are used whether the figures are units or money."""
    row_limit: int | None
    """The program stops at so many rows unless it is told otherwise."""
    opens_record: Sequence[str]
    """A header that is filled on the first row of each document, and only there."""

    def fits(self, headers: Iterable[str]) -> bool:
        present = set(map(key, headers))
        return all(present.intersection(map(key, spellings)) for spellings in self.known_by)

    def columns(self, headers: Iterable[str]) -> dict[str, str]:
        """The table's own header for each column that it has."""
        present = {key(header): header for header in reversed(list(headers))}
        found = {}
        for name, spellings in self.headers.items():
            if own := [present[key(x)] for x in spellings if key(x) in present]:
                found[name] = own[0]
        return found

    def is_harmless(self, header: str) -> bool:
        return key(header) in map(key, self.harmless)


@cache
def built_in() -> list[Export]:
    """The exports of the programs that agrega comes with."""
    folder = files("agrega.importing") / "profiles"
    profiles = sorted((x for x in folder.iterdir() if x.name.endswith(SUFFIX)), key=lambda x: x.name)
    return [x for file in profiles for x in parse_profile(tomllib.loads(file.read_text("utf-8")), file.name)]


def is_profile(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIX)


def read_profile(path: Path) -> list[Export]:
    """Raises CaseError."""
    return parse_profile(toml.read(path), path.name)


def parse_profile(content: Mapping[str, Any], name: str) -> list[Export]:
    """Raises CaseError."""
    if content.get("format", FORMAT) != FORMAT:
        raise refusal(_("This profile is from a later version of agrega."), cell=name)
    toml.known(content, ("format", "name", "checked_against", *ROLES), name)
    toml.require(content, ["name"], name)
    return [
        _export(str(content["name"]), role, given, f"{name}, {role}")
        for role in ROLES
        for given in toml.listed(content.get(role, []))
    ]


def _export(program: str, role: str, given: Any, place: str) -> Export:
    content, fields = toml.table(given, place), ROLES[role].fields
    toml.known(content, (*_KEYS, *fields), place)
    toml.require(content, ["known_by"], place)
    headers = toml.patterns({name: x for name, x in content.items() if name in fields}, place)
    known_by = [headers.get(str(x)) or toml.texts(x) for x in toml.listed(content["known_by"])]
    limit = content.get("row_limit")
    return Export(
        program,
        str(content.get("export", "")),
        role,
        known_by,
        headers,
        toml.texts(content.get("harmless", [])),
        parse_units(role, content.get("units", {}), place),
        toml.patterns(content.get("unless", {}), f"{place}, unless"),
        parse_meanings(content.get("meanings", {}), place),
        bool(content.get("may_be_money")),
        None if limit is None else int(toml.positive(limit, f"{place}, row_limit")),
        toml.texts(content.get("opens_record", [])),
    )
