"""Lay a table out: a list of settings, demand in the long form, or a row for each item."""

from agrega._language import _, number
from agrega.case.limits import MAX_PERIODS, MAX_ROWS
from agrega.case.names import Items, Vocabulary, field_label, fold, vocabulary
from agrega.case.tables import SETTINGS, Entry
from agrega.files.columns import check_titles, find_header, finder, name_columns
from agrega.files.layout import Layout
from agrega.files.rows import data_lines
from agrega.files.sheets import Cell

SETTING_COLUMNS = {"setting": "ajuste", "value": "valor", "unit": "unidad", "help": "ayuda", "group": "grupo"}
_LISTED = finder(Vocabulary(SETTING_COLUMNS))
_LONG = Vocabulary({"period": "periodo", "quantity": "cantidad", "year": "año"})
_LONG_WORDS = {
    **dict.fromkeys(("date", "fecha", "month", "mes", "week", "semana", "quarter", "trimestre"), "period"),
    **dict.fromkeys(("demand", "demanda", "forecast", "prevision", "value", "valor"), "quantity"),
}
_WIDE = finder(vocabulary("demand"), _LONG)


def survey(layout: Layout, items: Items) -> None:
    """Fills in the layout."""
    table, sheet = layout.table, layout.sheet
    if not sheet.rows:
        return layout.warn(None, None, _("It is empty."))
    if table.name == "settings":
        return _settings(layout)
    find = finder(vocabulary(table.name))
    header = find_header(layout, _long_column if table.name == "demand" else find, items)
    required = [name for name, field in table.columns.items() if field.required]
    if header is None:
        labels = ", ".join(field_label(table.name, name) for name in required)
        message = _("No header row was found. It needs these columns: {fields}.", fields=labels)
        return layout.give_up(min(sheet.rows), None, message)
    layout.header = header
    check_titles(layout)
    named = {_long_column(cell) for cell in sheet.rows[header].values() if isinstance(cell, str)}
    if table.name == "demand" and {"period", "quantity"} <= named:
        return _long_demand(layout, items)
    if len(sheet.rows) > MAX_ROWS + 1000 or len(sheet.rows[header]) > MAX_PERIODS + 100:
        return _refuse_size(layout)
    name_columns(layout, find, required, wide=bool(table.periods))
    for line in data_lines(layout, items):
        cells = sheet.rows[line]
        row: Entry = {str(name): cells[column] for name, column in layout.columns.items() if column in cells}
        if table.periods:
            row["values"] = [cells.get(place[1]) for _text, place in layout.headings]
        layout.rows.append(row)
        layout.lines.append(line)
    if table.periods and layout.rows and not layout.headings:
        expected = _("a period, such as 1, 2027-01, Jan 2027, 2027-W05 or Q1 2027")
        layout.give_up(header, None, _("No column is headed by {expected}.", expected=expected))
    return None


def _refuse_size(layout: Layout) -> None:
    message = _(
        "The table is too large: the limit is {rows} rows and {periods} periods.",
        rows=number(MAX_ROWS),
        periods=MAX_PERIODS,
    )
    layout.give_up(layout.header, None, message)


def _long_column(text: str) -> str | None:
    return _WIDE(text) or _LONG_WORDS.get(fold(text[:40]))


def _long_demand(layout: Layout, items: Items) -> None:
    """A row for each product and period, turned into a row for each product."""
    name_columns(layout, _long_column, ["product", "period", "quantity"], wide=False)
    if layout.given_up:
        return None
    lines = list(data_lines(layout, items))
    product, period, quantity = (layout.columns[name] for name in ("product", "period", "quantity"))
    rows: dict[str, int] = {}
    labels: dict[Cell, int] = {}
    for line in lines:
        cells = layout.sheet.rows[line]
        if (label := _long_label(layout, cells)) is None or product not in cells:
            name, column = ("period", period) if label is None else ("product", product)
            layout.error(
                line, column, _("“{name}” must be filled in.", name=field_label("late_orders", name))
            )
            continue
        name = str(cells[product])
        if (at := rows.setdefault(items.find(name) or name, len(rows))) == len(layout.rows):
            layout.rows.append({"product": cells[product]})
            layout.lines.append(line)
        if (column := labels.setdefault(label, len(labels))) == len(layout.headings):
            layout.headings.append((label, (line, period)))
        if first := layout.scattered.get((at, column)):
            message = _(
                "Duplicate: {cell} has the same product and period. Add them up.",
                cell=layout.sheet.cell(*first),
            )
            layout.error(line, period, message)
        layout.scattered[at, column] = (line, quantity)
    if len(labels) > MAX_PERIODS or len(rows) * len(labels) > 1_000_000:
        layout.rows, layout.headings = [], []
        return _refuse_size(layout)
    for at, row in enumerate(layout.rows):
        places = (layout.scattered.get((at, column)) for column in range(len(labels)))
        row["values"] = [place and layout.sheet.rows[place[0]].get(quantity) for place in places]
    return None


def _long_label(layout: Layout, cells: dict[int, Cell]) -> Cell | None:
    """The year may have a column of its own."""
    label, year = cells.get(layout.columns["period"]), cells.get(layout.columns.get("year", 0))
    if label is None or year is None:
        return label
    text, year = (f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in (label, year))
    unit = str(layout.sheet.rows[layout.header][layout.columns["period"]]) if text.isdecimal() else ""
    return label if year in text else f"{unit} {text} {year}".strip()


def _settings(layout: Layout) -> None:
    sheet, find = layout.sheet, finder(vocabulary("settings"))
    layout.rows.append({})
    header = find_header(
        layout, lambda text: name if (name := _LISTED(text)) in ("setting", "value") else None
    )
    if header is not None:
        layout.header = header
        check_titles(layout)
        name_columns(layout, _settings_column, ["setting", "value"], wide=False)
    else:
        first = min(column for row in sheet.rows.values() for column in row)
        layout.columns = {"setting": first, "value": first + 1}
        for line, row in sheet.rows.items():
            if max(row) > first + 1:
                layout.give_up(
                    line,
                    None,
                    _(
                        "No header row was found. It needs these columns: {fields}.",
                        fields=_("setting, value"),
                    ),
                )
                break
    for line, row in () if layout.given_up else sheet.rows.items():
        if line > layout.header and row != sheet.rows.get(layout.header):
            text, value = (row.get(layout.columns.get(name, 0)) for name in ("setting", "value"))
            _setting(layout, line, str(text or ""), find(str(text or "")), value)


def _settings_column(text: str) -> str | None:
    others = ("name", "nombre", "key", "clave", "parameter", "parametro", "settings", "ajustes")
    return _LISTED(text) or ("setting" if fold(text) in others else None)


def _setting(layout: Layout, line: int, text: str, name: str | None, value: Cell | None) -> None:
    settings, at = layout.rows[0], layout.columns.get("setting")
    if name and (name not in settings) and (value is not None or (None, name) not in layout.scattered):
        layout.scattered[None, name] = (line, layout.columns["value"])
        settings |= {} if value is None else {name: value}
    elif name and value is not None:
        layout.error(line, at, _("“{name}” has two rows. Keep one.", name=text))
    elif not text and value is not None:
        layout.error(line, at, _("“{name}” must be filled in.", name=_("setting, value").split(",")[0]))
    elif value is not None:
        hint = layout.problems.hint(text[:60], vocabulary("settings").spellings)
        layout.error(line, at, _("There is no setting called “{name}”.", name=text[:60]) + hint)
    elif text and not name and text not in {_(field.group) for field in SETTINGS.values()}:
        layout.warn(line, at, _("“{text}” is taken for a note, and ignored.", text=text[:60]))
