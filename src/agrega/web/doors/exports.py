"""Exports on their way to a case: how each is read, the forecast, and the gaps."""

from copy import deepcopy
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from agrega._api.importing import Imported
from agrega._language import _, language, number
from agrega.case.problems import CaseError, refusal
from agrega.case.schema.names import field_label
from agrega.case.schema.tables import SETTINGS
from agrega.files.parse.values import read_grid
from agrega.importing.account import Account, Note
from agrega.importing.horizon import plan_timeline
from agrega.importing.importer import import_tables
from agrega.importing.loading import load
from agrega.importing.mapping import CHOICES, Reading, Recipe, parse_mapping, read_mapping
from agrega.importing.recognition.profiles import is_profile
from agrega.importing.recognition.recognise import reading_as, recognise
from agrega.importing.roles import ROLES
from agrega.importing.tables import Table
from agrega.importing.toml import positive
from agrega.report.charts import ORANGE, line
from agrega.report.document import Chart, Section
from agrega.report.forecast import forecast_plot
from agrega.report.importing import KINDS, evidence_sections
from agrega.report.render.html import sections_html
from agrega.web.doors.labels import COLUMNS, UNITS
from agrega.web.draft import Draft, storable
from agrega.web.requests import Malformed, option, typed_number
from agrega.web.schema import title
from agrega.web.shown import cell_text

State = dict[str, Any]
"""The `mapping` once it has been corrected, `start`, `periods`, the `gaps` filled and the `demand` typed."""
PREVIEW = 3
_ANSWERS = ("ignore", "packs", "rates")
"""The parts of the state, and of a mapping, that close questions."""
ASKED = (
    "tax_rate",
    "vat_rate",
    "calendar",
    "min_cash",
    "standard_hours",
    "max_overtime",
    "overtime_cost",
    "employer_social_security",
    "opening_cash",
    "customer_terms",
    "supplier_terms",
    "currency",
)
"""The settings that the page may ask for."""


@lru_cache(maxsize=1)
def _loaded(folder: Path, _language: str) -> tuple[list[Table], list[Note]]:
    """A million lines are read once, and not after each correction."""
    return load([folder], account := Account()), account.found


def forget() -> None:
    """Give back the memory that the tables took."""
    _loaded.cache_clear()


def _imported(folder: Path, state: State) -> Imported:
    """Raises CaseError."""
    tables, notes = _loaded(folder, language())
    gaps = {name: cell for name, cell in state.get("gaps", {}).items() if cell is not None}
    mapping: dict[str, Any] = {"item_names": "name"} | (state.get("mapping") or _given_mapping(folder))
    settings = mapping.get("case", {}).get("settings", {}) | gaps
    mapping = (
        mapping
        | {"case": mapping.get("case", {}) | {"settings": settings}}
        | {x: state[x] for x in ("by", "item_names") if x in state}
    )
    mapping["ignore"] = list(dict.fromkeys([*mapping.get("ignore", []), *state.get("ignore", [])]))
    for section in ("packs", "rates"):
        mapping[section] = mapping.get(section, {}) | state.get(section, {})
    recipe, account = parse_mapping(mapping), Account(list(notes))
    timeline = plan_timeline(state["start"], None) if state.get("start") else "month"
    return Imported(import_tables(tables, recipe, account, timeline, state.get("periods")), [])


def _given_mapping(folder: Path) -> dict[str, Any]:
    files = [file for file in sorted(folder.glob("*.toml")) if not is_profile(file)]
    return read_mapping(files[0]).to_dict() if files else {}


def _recipe(folder: Path, state: State, found: Imported | None) -> Recipe:
    if found:
        return deepcopy(found._imported.exports.recipe)
    recipe = parse_mapping(state.get("mapping") or _given_mapping(folder))
    return replace(recipe, readings=recipe.readings or recognise(_loaded(folder, language())[0]))


def _tried(folder: Path, state: State) -> tuple[Imported | None, str]:
    try:
        return _imported(folder, state), ""
    except CaseError as error:
        return None, str(error)


def changed(folder: Path, state: State, body: Any) -> State:
    """The state after one correction. Raises CaseError."""
    text = option(body, "text", "")
    match option(body, "do", ""):
        case "start":
            return state | {"start": text[:40], "demand": {}}
        case "by" | "item_names" as choice if text in CHOICES[choice]:
            return state | {choice: text, "demand": {}}
        case "gap" if (name := option(body, "name", "")) in ASKED:
            row, problems = read_grid(
                "settings", {name: text[:100]}, {}, "comma" if language() == "es" else "point"
            )
            if errors := [x.message for x in problems if x.severity == "error"]:
                raise refusal(errors[0])
            return state | {"gaps": state.get("gaps", {}) | {name: storable(row.get(name))}}
        case "ignore" if question := _question(_imported(folder, state), text):
            return state | {"ignore": [*state.get("ignore", []), *question.topics]}
        case "answer" if question := _question(_imported(folder, state), option(body, "name", "")):
            return _answered(state, question, text)
        case "ask_again":
            return {name: x for name, x in state.items() if name not in _ANSWERS}
        case "demand" | "scale":
            return state | {"demand": _adjusted(_imported(folder, state), state, body)}
        case "role" | "column" | "unit":
            return _remapped(folder, state, body, text)
    raise Malformed


def _question(found: Imported, topic: str) -> Note | None:
    return next((x for x in found._imported.account.questions if topic in x.topics), None)


def _answered(state: State, question: Note, text: str) -> State:
    if not question.blank:
        raise Malformed
    section, key = question.blank
    return state | {section: state.get(section, {}) | {key: positive(typed_number(text), key)}, "demand": {}}


def _remapped(folder: Path, state: State, body: dict[str, Any], text: str) -> State:
    """A table that still lacks a column that it needs waits, with its kind, until it has them all."""
    recipe, name = _recipe(folder, state, _tried(folder, state)[0]), option(body, "name", "")
    table = next((x for x in _loaded(folder, language())[0] if x.name == option(body, "table", "")), None)
    if table is None:
        raise Malformed
    waiting = dict(state.get("waiting", {}))
    reading = (
        Reading(**waiting.pop(table.name))
        if table.name in waiting
        else next((x for x in recipe.readings if x.table == table.name), None)
    )
    if body["do"] == "role" and text in ("", *ROLES):
        reading = reading_as(table, text) if text else None
        recipe.readings = [x for x in recipe.readings if x.table != table.name]
    elif (
        reading
        and body["do"] == "column"
        and name in ROLES[reading.role].fields
        and text in ("", *table.columns)
    ):
        reading.unsure = [x for x in reading.unsure if x not in (text, reading.columns.get(name))]
        reading.columns = {x: header for x, header in (reading.columns | {name: text}).items() if header}
    elif reading and body["do"] == "unit" and text in ROLES[reading.role].units.get(name, ()):
        reading.units[name] = text
    else:
        raise Malformed
    recipe.readings = [x for x in recipe.readings if x is not reading]
    if reading and body["do"] == "role":
        reading.columns.pop("worker", None)
    if reading and ROLES[reading.role].lacks({*reading.columns, "worker"}):
        waiting[table.name] = {"role": reading.role, "table": table.name, "columns": reading.columns}
    elif reading:
        recipe.readings.insert(0, reading)
    given = _given_mapping(folder)
    return state | {
        "mapping": recipe.to_dict()
        | {name: given.get(name, {}) for name in ("case", "packs", "rates")}
        | {"ignore": given.get("ignore", [])},
        "waiting": waiting,
        "demand": state.get("demand", {}),
    }


def _demand(found: Imported, state: State) -> dict[str, list[float]]:
    """By the name of each row, with what has been typed over it."""
    rows = {
        f"{x.product} ({x.market})" if x.market else x.product: list(x.values[1:]) for x in found.case.demand
    }
    return {name: state.get("demand", {}).get(name, values) for name, values in rows.items()}


def _adjusted(found: Imported, state: State, body: dict[str, Any]) -> dict[str, list[float]]:
    rows, name = _demand(found, state), option(body, "name", "")
    value = typed_number(option(body, "text", "").replace("%", "")) or 0.0
    if name not in rows:
        raise Malformed
    if value < (-100 if body["do"] == "scale" else 0):
        raise refusal(_("This figure cannot be negative."))
    if body["do"] == "scale":
        return dict(state.get("demand", {})) | {
            x: [round(y * (1 + value / 100), 2) for y in rows[x]]
            for x in (rows if option(body, "all", False) else [name])
        }
    at = option(body, "period", 1, 1, found.case.horizon) - 1
    return dict(state.get("demand", {})) | {name: [value if t == at else x for t, x in enumerate(rows[name])]}


def view(folder: Path, state: State, chosen: str) -> dict[str, Any]:
    """`chosen` is the row of demand whose forecast is shown."""
    (found, fault), tables = _tried(folder, state), _loaded(folder, language())[0]
    readings = {x.table: x for x in reversed(_recipe(folder, state, found).readings)} | {
        name: Reading(**x) for name, x in state.get("waiting", {}).items()
    }
    answer = {
        "fault": fault,
        "roles": [[name, _(role.label)] for name, role in ROLES.items()],
        "tables": [_table(table, readings.get(table.name)) for table in tables],
        "by": state.get("by", "item"),
        "item_names": state.get("item_names", "name"),
        "start": state.get("start", ""),
    }
    if not found:
        return answer
    case, imported = found.case, found._imported
    settings = case.entries["settings"]
    wanted = {cell[2] for note in imported.account.notes for cell in note.cells if cell[0] == "settings"} | {
        "min_cash",
        "currency",
        *state.get("gaps", {}),
    }
    mark = "comma" if language() == "es" else "point"
    return answer | {
        "start": f"{case.settings.start:%Y-%m}",
        "by": imported.exports.recipe.by,
        "item_names": imported.exports.recipe.item_names,
        "totals": sections_html(evidence_sections(imported)),
        "notes": list(map(_note, imported.account.notes)),
        "ready": imported.account.is_ready,
        "has_answers": any(map(state.get, _ANSWERS)),
        "gaps": [
            {
                "name": name,
                "label": title(field_label("settings", name)),
                "help": _(SETTINGS[name].help),
                "text": cell_text("settings", name, settings[name], mark) if name in settings else "",
            }
            for name in ASKED
            if name in wanted
        ],
        "forecast": _forecast(found, state, chosen) if case.demand else None,
    }


def _note(note: Note) -> dict[str, Any]:
    return {
        "kind": note.kind,
        "label": _(KINDS[note.kind]),
        "message": note.message,
        "topic": note.topics[0] if note.topics else "",
        "stake": number(note.money, 0) if note.money else "",
        "blank": note.blank[1] if note.blank else "",
    }


def _field(reading: Reading, name: str) -> dict[str, Any]:
    role = ROLES[reading.role]
    units = role.units.get(name, ()) if name in reading.columns else ()
    lacking = role.lacks({*reading.columns, "worker"})
    return {
        "name": name,
        "label": _(COLUMNS[name]),
        "header": reading.columns.get(name, ""),
        "rivals": reading.rivals.get(name, []),
        "needed": any(need.split()[0] == name for need in lacking),
        "units": [[unit, _(UNITS[unit])] for unit in units],
        "unit": reading.units.get(name, ""),
    }


def _table(table: Table, reading: Reading | None) -> dict[str, Any]:
    fields = [_field(reading, name) for name in ROLES[reading.role].fields] if reading else []
    about = {"name": table.name, "rows": len(table), "role": reading.role if reading else ""}
    return about | {
        "headers": list(table.columns)[:60],
        "preview": [row[:60] for row in table.preview(PREVIEW)],
        "fields": fields,
    }


def _forecast(found: Imported, state: State, chosen: str) -> dict[str, Any]:
    rows, forecast = _demand(found, state), found._imported.forecast
    name, chart = chosen if chosen in rows else next(iter(rows)), ""
    series = (
        [x if str(x) in rows else x._replace(market="") for x in forecast.history.series] if forecast else []
    )
    if forecast and name in (names := list(map(str, series))):
        figure = forecast_plot(forecast, names.index(name))
        if name in state.get("demand", {}):
            before = [None] * (len(figure["data"][0]["x"]) - len(rows[name]))
            figure["data"].append(
                {"x": figure["data"][0]["x"], **line(_("Your figures"), [*before, *rows[name]], ORANGE)}
            )
        chart = sections_html(
            [
                Section(
                    "", "", [Chart("forecast", name, figure, " ".join(forecast.remarks[names.index(name)]))]
                )
            ]
        )
    return {
        "names": list(rows),
        "name": name,
        "values": rows[name],
        "periods": found.case.period_names,
        "chart": chart,
        "backtest": found.to_dict()["backtest"],
    }


def finished(folder: Path, state: State) -> tuple[Draft, str]:
    """The draft, with the weightiest gaps as its notices, and the mapping for next month."""
    found = _imported(folder, state)
    entries = found.case.to_dict()
    for row, values in zip(entries.get("demand", []), _demand(found, state).values(), strict=True):
        row["values"] = values
    notes = [x for x in found._imported.account.notes if x.kind == "missing" and x.weight >= 60]
    return replace(
        Draft.of(entries), notices=[{"severity": "warning", "message": x.message} for x in notes]
    ), found.mapping
