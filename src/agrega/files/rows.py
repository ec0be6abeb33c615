"""Tell a table's rows from the totals, notes and repeated headers among them."""

import re
from collections.abc import Iterator

from agrega._language import _
from agrega.case.names import Items, plain, words
from agrega.files.columns import NOTES, TOTALS, adds_up, figure
from agrega.files.layout import Layout
from agrega.files.sheets import Cell

_WITH_TOTAL = {"grand", "general", "gran", "sub"}
Row = dict[int, Cell]


def data_lines(layout: Layout, items: Items) -> Iterator[int]:
    """`items` are the names that earlier tables declare: a product may well be called Total."""
    sheet = layout.sheet
    read = {*layout.columns.values(), *(place[1] for _text, place in layout.headings)}
    header = sheet.rows.get(layout.header)
    above: list[Row] = []
    section, last = 0, layout.header
    for line, whole in sheet.rows.items():
        row = {column: cell for column, cell in whole.items() if column in read}
        if line <= layout.header or not row or whole == header:
            continue
        label = (
            whole[min(whole)] if isinstance(whole[min(whole)], str) and _is_label(whole) else row[min(row)]
        )
        text = label if isinstance(label, str) and not items.find(label) else ""
        if len(row) == 1 and _is_note(text, apart=line > last + 1 and bool(above) and len(above[-1]) > 1):
            layout.warn(line, min(row), _("“{text}” is taken for a note, and ignored.", text=text[:60]))
        elif _is_total(layout, line, text, row, [above, above[section:]]):
            layout.warn(
                line, min(row), _("“{text}” is taken for a row of totals, and ignored.", text=text[:60])
            )
            section = len(above)
        else:
            _check_width(layout, line, read)
            above.append(row)
            last = line
            yield line


def _is_label(whole: Row) -> bool:
    """“Total” may stand in a column of codes or notes, to the left of the table's own."""
    return bool(TOTALS & set(words(str(whole[min(whole)])[:60])))


def _is_note(text: str, apart: bool) -> bool:
    start = re.match(r"(\w+)\s*:", plain(text[:30]))
    marked = text.startswith(("# ", "*", "//")) or bool(start and start[1] in NOTES)
    return marked or (apart and (len(text.split()) >= 4 or ":" in text))


def _is_total(layout: Layout, line: int, text: str, row: Row, groups: list[list[Row]]) -> bool:
    found = words(text[:60]) if "t" in text.lower() or len(text) < 10 or "promedio" in text.lower() else []
    if not found or not groups[0] or not TOTALS & {found[0], found[-1]}:
        return False
    fields = {column: layout.table.fields.get(str(name)) for name, column in layout.columns.items()}
    wordy = [c for c, field in fields.items() if field and field.unit.type in ("text", "choice") and c in row]
    if any(row[column] != text for column in wordy):
        return False
    sums = [
        any(adds_up(cell, [other.get(column) for other in group]) for group in groups)
        for column, cell in row.items()
        if any(figure(cell))
    ]
    if not set(found) <= TOTALS | _WITH_TOTAL:
        return all(sums) and len(groups[0]) > 1 and (len(sums) > 1 or found[0] in TOTALS)
    # Where the table declares names, a row that does not add up may be an item that is called so.
    if (
        2 * sum(sums) >= len(sums)
        or layout.table.kind.__dataclass_fields__.get("name") is None
        or layout.table.periods
    ):
        return True
    layout.warn(
        line,
        min(row),
        _("“{text}” is not the sum of the rows above, so it is read as a row of its own.", text=text),
    )
    return False


def _check_width(layout: Layout, line: int, read: set[int]) -> None:
    width = layout.sheet.widths.get(line)
    if width and layout.headings and layout.table.name != "by_period" and width < max(read):
        layout.warn(line, width, _("The line ends before its last periods, which count as 0."))
