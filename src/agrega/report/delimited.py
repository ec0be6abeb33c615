"""Tables as CSV: UTF-8, commas and a decimal point, with the same headers in every language."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

from agrega.report.document import Table

FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def table_csv(table: Table) -> str:
    return records_csv([column.key for column in table.columns], table.records())


def records_csv(keys: Sequence[str], records: Iterable[Mapping[str, object]]) -> str:
    """It starts with a byte order mark if it is not all ASCII: without one, Excel garbles accents."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(_inert, keys))
    writer.writerows([_inert(record.get(key)) for key in keys] for record in records)
    text = stream.getvalue()
    return text if text.isascii() else "\ufeff" + text


def _inert(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running a text as a formula.

    Spanish Excel splits at semicolons whatever the quotes say, so what follows one starts a cell too.
    """
    if isinstance(value, float):
        return f"{value:.9f}".rstrip("0").rstrip(".") if abs(value) >= 1e-9 else 0
    if not isinstance(value, str):
        return value
    for mark in ";\t\r\n":
        parts: list[str] = str(value).split(mark)
        value = mark.join("'" + x if x.lstrip(' \t\r\n"').startswith(FORMULA_STARTS) else x for x in parts)
    return value
