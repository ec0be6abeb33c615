"""Read a case from a folder of clean CSV files."""

import csv
from contextlib import suppress
from pathlib import Path
from typing import Any

from agrega.case.build import build
from agrega.case.case import Case
from agrega.case.tables import TABLES


def read(path: Path) -> Case:
    tables: dict[str, Any] = {}
    for file in path.glob("*.csv"):
        with file.open(encoding="utf-8", newline="") as stream:
            rows = list(csv.DictReader(stream))
        if file.stem == "settings":
            rows = [{row["setting"]: row["value"] for row in rows}]
        fields = TABLES[file.stem].fields
        for row in rows:
            for name, text in row.items():
                if name not in fields or fields[name].unit.type != "text":
                    with suppress(ValueError, TypeError):
                        row[name] = float(text)
        tables[file.stem] = rows[0] if file.stem == "settings" else rows
    return build(tables)
