"""Check entered tables cell by cell, and keep what is sound."""

from dataclasses import replace
from typing import Any

from agrega._language import _
from agrega.case.cells import BadCell, clean
from agrega.case.fields import Field
from agrega.case.problems import Problems, Unreadable, did_you_mean
from agrega.case.tables import ITEM_TABLES, SETTINGS, TABLES, Entries, Entry, Table


def check_entries(entered: Entries, horizon: int, problems: Problems) -> Entries:
    """A copy with every cell in its type. Faulty cells are left out; rows keep their places."""
    entries: Entries = {"settings": _check_row(TABLES["settings"], None, entered["settings"], problems)}
    for name, table in TABLES.items():
        if name != "settings" and entered.get(name):
            entries[name] = [_check_row(table, at, row, problems) for at, row in enumerate(entered[name])]
            _refuse_twins(table, entries[name], problems)
    owners = item_tables(entries, problems)
    for name, table in TABLES.items():
        if name != "settings" and name in entries:
            _check_references(table, entries, problems)
        if table.periods:
            for at, row in enumerate(entries.get(name, [])):
                field = Field(table.periods, "", "")
                if name == "by_period":
                    field = _varied_field(at, row, owners, problems) or field
                row["values"] = _check_periods(
                    name, at, field, entered[name][at]["values"], horizon, problems
                )
    return entries


def item_tables(entries: Entries, problems: Problems) -> dict[str, str]:
    """The table that each item belongs to."""
    owners: dict[str, str] = {}
    for table in ITEM_TABLES:
        header = TABLES[table].key[0]
        for at, row in enumerate(entries.get(table, [])):
            if header in row and (owner := owners.setdefault(row[header], table)) != table:
                message = _(
                    "“{name}” is also in {table}. Give it another name.", name=row[header], table=owner
                )
                problems.error(table, at, header, message)
    return owners


def _check_cell(
    table: str, at: int | None, column: str | int, field: Field, value: Any, problems: Problems
) -> Any:
    if value is Unreadable:
        problems.faulty.add((table, at, column))
    elif value is not None and not (isinstance(value, str) and not value.strip()):
        try:
            return clean(field, value)
        except BadCell as fault:
            problems.error(table, at, column, str(fault))
    return None


def _check_row(table: Table, at: int | None, row: Entry, problems: Problems) -> Entry:
    for name in row:
        if name not in table.columns and not (table.periods and name == "values"):
            what = (
                _("There is no setting called “{name}”.", name=name)
                if at is None
                else _("There is no column called “{name}”.", name=name)
            )
            problems.error(table.name, at, str(name), what + did_you_mean(str(name), table.columns))
    sound = {}
    for name, field in table.columns.items():
        if (value := _check_cell(table.name, at, name, field, row.get(name), problems)) is not None:
            sound[name] = value
        elif field.required:
            problems.error(table.name, at, name, _("“{name}” must be filled in.", name=name))
    return sound


def _refuse_twins(table: Table, rows: list[Entry], problems: Problems) -> None:
    seen = set()
    for at, row in enumerate(rows if table.key else []):
        key = tuple(row.get(name) for name in table.key)
        if key in seen and all(name in row or not table.fields[name].required for name in table.key):
            name = ", ".join(str(part) for part in key if part is not None)
            problems.error(table.name, at, table.key[0], _("“{name}” has two rows. Keep one.", name=name))
        seen.add(key)


def _check_references(table: Table, entries: Entries, problems: Problems) -> None:
    for name, field in table.columns.items():
        if not field.refers:
            continue
        known = {row.get(TABLES[t].key[0]) for t in field.refers for row in entries.get(t, [])} - {None}
        for at, row in enumerate(entries[table.name]):
            if name in row and row[name] not in known:
                message = _("“{name}” has no row in {table}.", name=row[name], table=" / ".join(field.refers))
                # Guessing is slow, and pointless once nearly everything is wrong.
                hint = did_you_mean(row[name], known) if len(problems.found) < 50 else ""
                problems.error(table.name, at, name, message + hint)


def _varied_field(at: int, row: Entry, owners: dict[str, str], problems: Problems) -> Field | None:
    item = row.get("item")
    if item is not None and item not in owners:
        hint = did_you_mean(item, owners) if len(problems.found) < 50 else ""
        problems.error("by_period", at, "item", _("No item is called “{name}”.", name=item) + hint)
        return None
    fields = SETTINGS if item is None else TABLES[owners[item]].fields
    varying = {name: field for name, field in fields.items() if field.varies}
    if "field" in row and row["field"] not in varying:
        message = _(
            "“{name}” cannot vary by period in {table}. These can: {fields}.",
            name=row["field"],
            table=owners.get(item or "", "settings"),
            fields=", ".join(varying),
        )
        problems.error("by_period", at, "field", message + did_you_mean(row["field"], varying))
    field = varying.get(row.get("field", ""))
    return field and replace(field, required=False)


def _check_periods(
    table: str, at: int, field: Field, values: list[Any], horizon: int, problems: Problems
) -> list[Any]:
    if len(values) > horizon or (len(values) < horizon and table != "by_period"):
        message = _(
            "This row has {count} periods, and the plan has {horizon}.", count=len(values), horizon=horizon
        )
        problems.error(table, at, None, message)
    values = (values + [None] * horizon)[:horizon]
    return [_check_cell(table, at, t, field, value, problems) for t, value in enumerate(values, 1)]
