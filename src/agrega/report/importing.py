"""The account of an import: as a report, as JSON, and as sheets beside the case."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from agrega._language import N_, _, language
from agrega.case.schema.names import table_label
from agrega.files.atomic import Content, write_files
from agrega.files.layout.gather import CONTROL_TOTALS, TO_REVIEW
from agrega.files.write import csv_files, refuse_destination, workbook_bytes
from agrega.importing.account import Note
from agrega.importing.importer import Imported
from agrega.importing.roles import ROLES
from agrega.report.document import Column, Document, Figure, Figures, Section, Table
from agrega.report.forecast import forecast_dict

KINDS = {
    "question": N_("Question"),
    "missing": N_("Missing"),
    "assumed": N_("Assumed"),
    "left_out": N_("Left out"),
}
SHOWN_CELLS = 50


def import_dict(imported: Imported) -> dict[str, Any]:
    """The object that `--json` prints."""
    case, account = imported.case, imported.account
    return {
        "tables": [
            {
                "table": x.name,
                "role": x.reading.role,
                "rows": len(x.kept),
                "used": int(x.kept.sum()),
                "columns": x.reading.columns,
            }
            for x in imported.exports.all
        ],
        "unused": [table.name for table in imported.exports.unused()],
        "notes": [
            {"kind": x.kind, "message": x.message, "cells": [_place(*cell) for cell in x.cells[:SHOWN_CELLS]]}
            for x in account.notes
        ],
        "totals": [x._asdict() | {"difference": x.difference} for x in account.totals],
        "case": {name: len(rows) for name, rows in case.entries.items() if name != "settings"},
        "period_names": case.period_names,
        "backtest": imported.forecast and forecast_dict(imported.forecast)["backtest"],
        "mapping": imported.exports.recipe.to_toml(),
        "warnings": list(map(str, case.warnings)),
    }


def _place(table: str, row: int | None, column: str | int) -> dict[str, Any]:
    return {"table": table, "row": None if row is None else row + 1, "column": column}


def import_document(imported: Imported) -> Document:
    """What was read, what ties, and what to review."""
    case = imported.case
    sizes = (
        (_("Products"), len(case.products)),
        (_("Materials"), len(case.materials)),
        (_("Staff"), sum(x.count for x in case.staff)),
    )
    read = Table(
        "tables",
        "",
        [
            Column("table", _("Table")),
            Column("role", _("Taken for")),
            Column("rows", _("Rows"), "whole"),
            Column("used", _("Rows used"), "whole"),
        ],
        [
            [x.name, _(ROLES[x.reading.role].label), len(x.kept), int(x.kept.sum())]
            for x in imported.exports.all
        ],
    )
    sections = [
        Section(
            "read", _("What was read"), [Figures([Figure(x, size, "quantity") for x, size in sizes]), read]
        ),
        Section("totals", _("Control totals"), [totals_table(imported)] if imported.account.totals else []),
        Section("review", _("To review, most important first"), [_notes_table(imported.account.notes)]),
    ]
    span = f"{case.timeline.name(1)} – {case.timeline.name(case.horizon)}"
    return Document(_("Import"), sections, span, case.settings.currency)


def totals_table(imported: Imported) -> Table:
    """Each figure in the exports, less what was left out, against the case."""
    labels = {
        "source": _("In the exports"),
        "left_out": _("Left out"),
        "case": _("Taken in"),
        "difference": _("Difference"),
    }
    columns = [
        Column("total", _("Total")),
        *(Column(key, label, "quantity") for key, label in labels.items()),
    ]
    return Table(
        "totals",
        "",
        columns,
        [[x.label, *(round(getattr(x, key), 2) for key in labels)] for x in imported.account.totals],
    )


def _notes_table(notes: Sequence[Note]) -> Table:
    columns = [Column("kind", _("Kind")), Column("message", _("What")), Column("where", _("Sheet"))]
    rows = [
        [_(KINDS[x.kind]), x.message, ", ".join(dict.fromkeys(table_label(cell[0]) for cell in x.cells))]
        for x in notes
    ]
    return Table("notes", "", columns, rows)


def mapping_path(case_path: Path) -> Path:
    """Beside the case."""
    return case_path.with_name(f"{case_path.name.removesuffix('.xlsx')}.mapping.toml")


def write_imported(imported: Imported, path: Path) -> list[Path]:
    """A mapping that is there already is kept, and the new one gets a number. Raises CaseError."""
    refuse_destination(path)
    mapping, first, number = (
        imported.exports.recipe.to_toml(),
        mapping_path(path.absolute() if not path.name else path),
        1,
    )
    beside = first
    while beside.exists():
        beside = first.with_name(f"{first.stem}-{(number := number + 1)}.toml")
    files: dict[Path, Content] = {path / name: text for name, text in csv_files(imported.case.entries)}
    if path.suffix.lower() == ".xlsx":
        files = {path: imported_workbook(imported)}
    write_files(files | {beside: mapping})
    return [path, beside]


def imported_workbook(imported: Imported) -> bytes:
    """The case, after a sheet of what to review and one of control totals."""
    tables = {TO_REVIEW: _notes_table(imported.account.notes), CONTROL_TOTALS: totals_table(imported)}
    sheets: dict[str, list[list[Any]]] = {
        names[language() == "es"]: [
            [x.label for x in table.columns],
            *(list(row.cells) for row in table.body),
        ]
        for names, table in tables.items()
    }
    return workbook_bytes(imported.case.entries, imported.review, sheets)
