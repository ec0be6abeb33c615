"""The tables in files, folders and data frames."""

import csv
import io
import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, datetime
from itertools import chain, count, islice
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from agrega._language import _, number
from agrega.case.problems import CaseError, refusal
from agrega.files.formats.delimited import DELIMITERS
from agrega.files.formats.encodings import decode
from agrega.files.formats.sheets import Budget, Cell, Sheet, TooLarge, too_large
from agrega.files.formats.sources import TEXT_FILES, WORKBOOKS, workbook_sheets
from agrega.importing.account import Account
from agrega.importing.headers import free_name, head_of, named
from agrega.importing.recognition.profiles import is_profile, read_profile
from agrega.importing.series import Stacker
from agrega.importing.shapes import reshaped
from agrega.importing.tables import Column, Table

MAX_LINES = 2_000_000
MAX_BYTES = 300_000_000
"""Of all the files together."""
MAX_COLUMNS = 2_000
WORKBOOK_SCALE = 10
"""An export may have this many times the cells of a case."""
CHUNK = 250
"""Rows at a time. So few are freed before the garbage collector looks at them, which halves the time."""
Progress = Callable[[int, int], None]


def load(paths: Sequence[Path], account: Account, progress: Progress | None = None) -> list[Table]:
    """A file that cannot be read is refused if it was named, and noted if it was only in a folder."""
    files = list(dict.fromkeys(file for path in paths for file in _files(path, account)))
    profiles = [export for file in files if is_profile(file) for export in read_profile(file)]
    files = [file for file in files if not is_profile(file)]
    sizes = [file.stat().st_size for file in files]
    if sum(sizes) > MAX_BYTES:
        raise too_large(files[sizes.index(max(sizes))].name, MAX_BYTES)
    stacker = Stacker([file.stem for file in files])
    for at, file in enumerate(files):

        def advance(share: float, at: int = at) -> None:
            if progress:
                progress(sum(sizes[:at]) + int(share * sizes[at]), max(1, sum(sizes)))

        try:
            for table in _tables(file, account, advance):
                stacker.add(table)
        except CaseError as error:
            if file in paths or isinstance(error, TooLarge):
                raise
            account.ask(f"file: {file.name}", _("Not read: {problem}", problem=error.problems[0]))
        advance(1.0)
    tables: dict[str, Table] = {}
    for table in stacker.tables():
        table.name, table.profiles = free_name(table.name, tables), profiles
        tables[table.name] = reshaped(table)
    return list(tables.values())


def frame_table(name: str, frame: Any) -> Table:
    """From a data frame, a list of dicts, or a dict of columns."""
    if hasattr(frame, "reset_index"):
        frame = frame if frame.index.dtype.kind == "i" and frame.index.name is None else frame.reset_index()
        cells = [(header, column.tolist()) for header, column in frame.items()]
    elif isinstance(frame, Mapping):
        cells = [(header, list(column)) for header, column in frame.items()]
    else:
        rows = frame.to_dicts() if hasattr(frame, "to_dicts") else list(frame)
        cells = [(key, [row.get(key) for row in rows]) for key in dict.fromkeys(chain.from_iterable(rows))]
    if len(sizes := {len(column) for _header, column in cells} or {0}) > 1:
        raise refusal(_("The columns are not all of one length."), cell=name)
    columns = [Column.of(column) for _header, column in cells]
    columns = [Column([_cell(x) for x in column.values], column.codes) for column in columns]
    headers = named(_cell(header) for header, _column in cells)
    lines = np.arange(1, sizes.pop() + 1, dtype=np.int32)
    return reshaped(Table(name, dict(zip(headers, columns, strict=True)), lines))


def _cell(value: Any) -> Cell | None:
    if value is None or str(value) in ("nan", "NaT", "<NA>"):
        return None
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, bool | date):
        return value
    return float(value) if isinstance(value, Real) else str(value)


def _files(path: Path, account: Account) -> Iterator[Path]:
    if not path.exists():
        raise refusal(_("There is no such file or folder."), cell=str(path))
    if not path.is_dir():
        if not path.is_file():
            raise refusal(_("This is not an ordinary file."), cell=path.name)
        yield path
        return
    for file in sorted(x for x in path.iterdir() if not x.name.startswith((".", "~$"))):
        if file.is_file() and (file.suffix.lower() in (*TEXT_FILES, *WORKBOOKS) or is_profile(file)):
            yield file
        elif file.suffix.lower() not in (".toml", ".md"):
            account.leave(_("“{name}” is not a workbook or a CSV file, and was not read.", name=file.name))


def _tables(file: Path, account: Account, advance: Callable[[float], None]) -> Iterator[Table]:
    if file.suffix.lower() in TEXT_FILES:
        yield _delimited(file, account, advance)
        return
    try:
        sheets = [x for source in workbook_sheets(file, Budget(WORKBOOK_SCALE)) if (x := source.load()).rows]
    except TooLarge:
        message = _("The workbook is too large to import. Save its long sheets as CSV.")
        raise TooLarge(refusal(message, cell=file.name).problems) from None
    for sheet in sheets:
        is_plain = len(sheets) == 1 and re.fullmatch(r"(?i)(sheet|hoja|data|datos)\W*\d*|.*\.\w+", sheet.name)
        yield _sheet_table(file.stem if is_plain else f"{file.stem}/{sheet.name}", sheet)


def _sheet_table(name: str, sheet: Sheet) -> Table:
    used = sorted({column for row in sheet.rows.values() for column in row})[:MAX_COLUMNS]
    lines = sorted(sheet.rows)
    headers, top = head_of([[sheet.rows[line].get(x) for x in used] for line in lines[:30]])
    rows = [sheet.rows[line] for line in lines[top:]]
    columns = {header: Column.of(row.get(x) for row in rows) for header, x in zip(headers, used, strict=True)}
    return Table(name, columns, np.array(lines[top:], dtype=np.int32), sheet.delimiter)


def _delimited(file: Path, account: Account, advance: Callable[[float], None]) -> Table:
    content = file.read_bytes()
    if (lines := max(content.count(b"\n"), content.count(b"\r"), 1)) > MAX_LINES + 30:
        message = _(
            "It has more lines than the limit of {limit}. Export totals by month, or fewer years.",
            limit=number(MAX_LINES),
        )
        raise TooLarge(refusal(message, cell=file.name).problems)
    text, _code_page, doubt = decode(file.name, content)
    if doubt:
        account.assume(
            _("“{name}” is not Unicode. Check that “{word}” is spelt right.", name=file.name, word=doubt)
        )
    delimiter, content = _delimiter(text[:100_000]), text.rstrip("\x1a").encode()
    del text
    stream = io.TextIOWrapper(io.BytesIO(content), "utf-8", newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    rows = _numbered(reader, Sheet(file.name, delimiter=delimiter))
    first = list(islice(rows, 30))
    headers, top = head_of([row[:MAX_COLUMNS] for _line, row in first])
    # One column more, to show up a row that has slipped to the right.
    seen = [defaultdict[str, int](count().__next__) for _at in range(len(headers) + 1)]
    codes, places, rest = [array("i") for _each in seen], array("i"), chain(first[top:], rows)
    while chunk := list(islice(rest, CHUNK)):
        places.extend(line for line, _row in chunk)
        padded = [row + [""] * (len(seen) - len(row)) for _line, row in chunk]
        for own, distinct, cells in zip(codes, seen, zip(*padded, strict=False), strict=False):
            own.extend(map(distinct.__getitem__, cells))
        if len(places) % (100 * CHUNK) == 0:
            advance(min(1.0, places[-1] / lines))
    stream.close()
    del content
    columns = [Column(list(seen.pop(0)), np.array(own, dtype=np.int32)) for own in codes]
    table = Table(
        file.stem, dict(zip(headers, columns, strict=False)), np.array(places, dtype=np.int32), delimiter
    )
    if len(slipped := table.lines[columns[-1].where(bool)]):
        message = _(
            "This line has more cells than there are headers. Put a cell that holds “{mark}” in quotes.",
            mark=delimiter,
        )
        raise refusal(message, cell=Sheet(file.name, delimiter=delimiter).cell(int(slipped[0])))
    return table


def _numbered(reader: Any, sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with its line."""
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and row[-1].count(sheet.delimiter) > 2 and row[-1].endswith("\n"):
                raise csv.Error
            if any(row):
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        message = _("A quotation mark opens here and is not closed, or a cell is far too long.")
        raise refusal(message, cell=sheet.cell(line)) from None


def _delimiter(text: str) -> str:
    """The one that cuts most lines into the same number of cells.

    A comma may be a decimal mark, so it is last.
    """
    lines = text.splitlines()[:60]

    def merit(delimiter: str) -> tuple[int, bool, int]:
        counts = [re.sub(r'"[^"]*"', "", line).count(delimiter) for line in lines]
        usual = max(filter(None, counts), key=counts.count, default=0)
        return counts.count(usual) if usual else 0, delimiter != ",", usual

    return max(DELIMITERS, key=merit)
