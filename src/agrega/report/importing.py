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
from agrega.report.document import Cell, Column, Document, Figure, Figures, Section, Table
from agrega.report.forecast import forecast_dict
from agrega.report.readiness import not_ready_text, readiness_section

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
        "ready": account.is_ready,
        "tables": [
            {
                "table": x.name,
                "role": x.reading.role,
                "rows": len(x.kept),
                "used": int(x.kept.sum()),
                "columns": x.reading.columns,
                "program": x.export and x.export.program,
                "unread": x.unread,
            }
            for x in imported.exports.all
        ],
        "unused": [table.name for table in imported.exports.unused()],
        "notes": list(map(note_dict, account.notes)),
        "checks": [check._asdict() for check in account.checks],
        "totals": [x._asdict() | {"difference": x.difference} for x in account.totals],
        "case": {name: len(rows) for name, rows in case.entries.items() if name != "settings"},
        "period_names": case.period_names,
        "backtest": imported.forecast and forecast_dict(imported.forecast)["backtest"],
        "mapping": imported.mapping,
        "warnings": list(map(str, case.warnings)),
    }


def note_dict(note: Note) -> dict[str, Any]:
    """Only a question has topics and money."""
    return {
        "kind": note.kind,
        "message": note.text,
        "cells": [_place(*cell) for cell in note.cells[:SHOWN_CELLS]],
        "topics": list(note.topics),
        "money": note.money,
    }


def _place(table: str, row: int | None, column: str | int) -> dict[str, Any]:
    return {"table": table, "row": None if row is None else row + 1, "column": column}


def import_document(imported: Imported) -> Document:
    """Whether it is ready and what stands in the way; then what was read, what ties, and what to review."""
    case, account = imported.case, imported.account
    sizes = (
        (_("Products"), len(case.products)),
        (_("Materials"), len(case.materials)),
        (_("Staff"), sum(x.count for x in case.staff)),
    )
    sections = [
        readiness_section(account.questions),
        Section(
            "read",
            _("What was read"),
            [Figures([Figure(x, size, "quantity") for x, size in sizes]), _read_table(imported)],
        ),
        *evidence_sections(imported),
        Section("review", _("To review, most important first"), [_notes_table(account.notes)]),
    ]
    span = f"{case.timeline.name(1)} – {case.timeline.name(case.horizon)}"
    return Document(_("Import"), sections, span, case.settings.currency)


def _read_table(imported: Imported) -> Table:
    columns = [
        Column("table", _("Table")),
        Column("role", _("Taken for")),
        Column("rows", _("Rows"), "whole"),
        Column("used", _("Rows used"), "whole"),
        Column("program", _("Program")),
    ]
    rows: list[list[Cell]] = [
        [x.name, x.label, len(x.kept), int(x.kept.sum()), x.export.program if x.export else ""]
        for x in imported.exports.all
    ]
    shown = len(columns) if any(row[-1] for row in rows) else -1
    return Table("tables", "", columns[:shown], [row[:shown] for row in rows])


def evidence_sections(imported: Imported) -> list[Section]:
    """The checks and the control totals."""
    account = imported.account
    return [
        Section(
            "checks", _("Checks against other figures"), [_checks_table(imported)] if account.checks else []
        ),
        Section("totals", _("Control totals"), [_totals_table(imported)] if account.totals else []),
    ]


def _checks_table(imported: Imported) -> Table:
    columns = [
        Column("check", _("Check")),
        Column("read", _("As read"), "quantity"),
        Column("evidence", _("Against"), "quantity"),
        Column("ties", _("Result")),
    ]
    rows: list[list[Cell]] = [
        [x.label, x.read, x.evidence, _("Passes") if x.ties else _("Fails")] for x in imported.account.checks
    ]
    return Table("checks", "", columns, rows)


def _totals_table(imported: Imported) -> Table:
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
        [_(KINDS[x.kind]), x.text, ", ".join(dict.fromkeys(table_label(cell[0]) for cell in x.cells))]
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
        imported.mapping,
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
    """The case, after a sheet of what to review and one of checks and control totals."""
    questions, is_spanish = imported.account.questions, language() == "es"
    notes = _cells(_notes_table(imported.account.notes))
    if questions:
        notes.insert(1, [_("Not ready"), not_ready_text(questions), ""])
    totals = _cells(_totals_table(imported))
    if imported.account.checks:
        totals += [[*row, ""] for row in [[""] * 4, *_cells(_checks_table(imported))]]
    sheets = {TO_REVIEW[is_spanish]: notes, CONTROL_TOTALS[is_spanish]: totals}
    return workbook_bytes(imported.case.entries, imported.review, sheets)


def _cells(table: Table) -> list[list[Any]]:
    return [[column.label for column in table.columns], *(list(row.cells) for row in table.body)]
