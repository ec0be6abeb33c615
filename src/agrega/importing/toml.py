"""Reading and writing the TOML of mappings and profiles. What is wrong raises CaseError, with its place."""

import json
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from agrega._language import _
from agrega.case.problems import did_you_mean, refusal
from agrega.files.formats.encodings import decode

MAX_BYTES = 1_000_000


def read(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise refusal(_("There is no such file or folder."), cell=str(path))
    if path.stat().st_size > MAX_BYTES:
        raise refusal(_("This is too large to be a mapping."), cell=path.name)
    try:
        return tomllib.loads(decode(path.name, path.read_bytes()).text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise refusal(_("The mapping is not valid TOML: {cause}", cause=error), cell=path.name) from None


def known(content: Mapping[str, Any], names: Collection[str], place: str) -> None:
    for name in content:
        if name not in names:
            hint = did_you_mean(str(name), names) or " " + _("It takes: {names}.", names=", ".join(names))
            raise refusal(_("A mapping has no “{name}” here.", name=name) + hint, cell=place)


def require(content: Mapping[str, Any], names: Iterable[str], place: str) -> None:
    for name in names:
        if not content.get(name):
            raise refusal(_("“{name}” must be filled in.", name=name), cell=place)


def choice(value: Any, choices: Collection[Any], place: str) -> Any:
    if value not in tuple(choices):
        raise refusal(_("It takes: {names}.", names=", ".join(map(str, choices))), cell=place)
    return value


def positive(value: Any, place: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < 1e12:
        raise refusal(_("Expected a number above zero here."), cell=place)
    return value


def table(value: Any, place: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise refusal(_("Expected pairs of a name and a value here."), cell=place)
    return value


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def texts(value: Any) -> list[str]:
    return [str(x) for x in listed(value)]


def patterns(value: Any, place: str) -> dict[str, list[str]]:
    return {str(name): texts(own) for name, own in table(value, place).items()}


def pair(name: str, content: Any) -> str:
    """A line of TOML."""
    return f"{name if re.fullmatch(r'[A-Za-z_][A-Za-z_0-9]*', name) else written(name)} = {written(content)}"


def written(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(pair(*each) for each in value.items() if each[1] is not None) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(written, value)) + "]"
    if isinstance(value, date | float):
        return str(value)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def comment(text: str) -> str:
    """Whatever a user's text holds, it stays on its line."""
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
