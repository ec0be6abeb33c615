"""How each item is made: its current bill of materials, and its routing."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import numpy as np

from agrega._language import _
from agrega.importing.account import some
from agrega.importing.reading.catalogue import Item
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.items import hours, positive
from agrega.importing.reading.rows import Rows, is_no
from agrega.importing.shapes import fill_down

_HOURS_A_YEAR = {"day": 250, "week": 52, "month": 12, "year": 1}
_SPANS = {
    "day": r"\bd(ay|ia|aily)",
    "week": "week|seman",
    "month": "month|mes|mensual",
    "year": "year|an(nu|u|o)",
}


def read_boms(exports: Exports) -> None:
    """Give each item its parts."""
    day = exports.day.toordinal()
    for rows in exports.of("bom"):
        _under_headings(rows, "parent")
        rows.leave_out(~rows.where("parent", bool) | ~rows.where("component", bool), _("no item"))
        quantity, until = rows.numbers("quantity", needed=True), rows.days("until")
        rows.leave_out(quantity <= 0, _("no quantity, or a by-product"), 35)
        rows.leave_out(
            rows.where("active", is_no) | (rows.days("from") > day) | ((until > 0) & (until < day)),
            _("not in force"),
        )
        _keep_current_version(rows)
        per, scrap = rows.numbers("per"), np.nan_to_num(rows.numbers("scrap"))
        quantity = quantity / np.where(per > 0, per, 1) * (1 + np.where(scrap < 1, scrap, scrap / 100))
        for row in rows:
            parent, part = (exports.catalogue.get(rows.text(x, row)) for x in ("parent", "component"))
            parent.parts[part] = parent.parts.get(part, 0.0) + float(quantity[row])
    _break_loops(exports)


def _under_headings(rows: Rows, name: str) -> None:
    """A printed list names the product once, above its lines."""
    header = rows.reading.columns[name]
    if rows.columns[name].text(0) and not rows.columns[name].is_numbers:
        fill_down(rows.table, [header])
        rows.columns[name] = rows.table.columns[header]


def _keep_current_version(rows: Rows) -> None:
    """The one marked as the default, or else the last."""
    if "version" not in rows and "document" not in rows:
        return
    versions: dict[str, dict[tuple[object, ...], list[int]]] = defaultdict(lambda: defaultdict(list))
    is_line_number = "document" in rows and rows.columns["document"].is_unique
    for row in rows:
        name = rows.text("version", row) or ("" if is_line_number else rows.text("document", row))
        order = re.sub(r"\d+", lambda digits: digits[0].zfill(12), name)
        versions[rows.text("parent", row)][not is_no(rows.text("default", row)), order].append(row)
    older = [row for own in versions.values() for name in own if name != max(own) for row in own[name]]
    rows.leave_out(older, _("an older version"), 20)


def _break_loops(exports: Exports) -> None:
    while True:
        try:
            TopologicalSorter({item: item.parts for item in exports.catalogue.items}).prepare()
        except CycleError as error:
            loop: list[Item] = error.args[1]
            del loop[1].parts[loop[0]]
            message = _(
                "The bills of materials go round in a loop, which was cut: {names}.",
                names=some(x.code for x in loop),
            )
            exports.account.ask(message)
        else:
            return


def read_centres(exports: Exports) -> tuple[dict[str, str], dict[str, tuple[float, float]]]:
    """Each work centre's name by its code; and by name, the hours a year of one machine, and how many."""
    names, capacity = {}, {}
    for rows in exports.of("centres"):
        found, count = rows.numbers("hours"), rows.numbers("count")
        usual = float(np.median(found[found > 0])) if (found > 0).any() else 0.0
        guess = "day" if usual <= 24 else "week" if usual < 130 else "month" if usual < 750 else "year"
        doubt = _(
            "In “{table}”, check the span of time that the hours are for. The mapping has the guess.",
            table=rows.name,
        )
        times = _HOURS_A_YEAR[rows.unit("hours", _SPANS, guess, doubt)]
        for row in rows:
            name = names[rows.text("centre", row)] = rows.text("name", row) or rows.text("centre", row)
            if own := positive(found[row]):
                capacity[name] = own * times, positive(count[row]) or 1.0
    return names, capacity


def read_routings(exports: Exports, centres: dict[str, str]) -> None:
    """Give each item its hours. Work orders give an operation many times over, and are averaged."""
    for rows in exports.of("routing"):
        _under_headings(rows, "item")
        run = hours(rows, "time")
        setup = np.nan_to_num(hours(rows, "setup", str(rows.reading.units.get("time", ""))))
        per = np.where((sizes := rows.numbers("per")) > 0, sizes, 1.0)
        rows.leave_out(
            ~rows.where("item", bool) | ~(rows.where("centre", bool) | rows.where("machine", bool)),
            _("no item, or no work centre"),
            35,
        )
        rows.leave_out(~(run > 0), _("no time"))
        steps: dict[tuple[str, str, str, object], list[int]] = defaultdict(list)
        for row in rows:
            step = rows.text("operation", row) if "per" in rows and "operation" in rows else row
            steps[rows.text("item", row), rows.text("centre", row), rows.text("machine", row), step].append(
                row
            )
        for (code, centre, machine, _step), own in steps.items():
            work, place = (
                exports.catalogue.get(code).work,
                (centres.get(centre, centre), centres.get(machine, machine)),
            )
            before = work.get(place, (0.0, 0.0))
            work[place] = (
                before[0] + float(run[own].sum() / per[own].sum()),
                before[1] + float(setup[own].mean()),
            )
