"""Tables that were not used, or that were read on a guess, or that may be cut short."""

from collections.abc import Collection

import numpy as np

from agrega._language import _, number
from agrega.importing.account import some
from agrega.importing.reading.catalogue import references
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.columns import known_share
from agrega.importing.recognition.doubles import RETURNS
from agrega.importing.recognition.guess import Guess
from agrega.importing.recognition.recognise import best_guess
from agrega.importing.recognition.words import header_words, is_named, listed
from agrega.importing.roles import ROLES
from agrega.importing.series import pattern_of
from agrega.importing.tables import Table

_NEVER_EMPTY = ("sales", "items", "stock", "bom", "routing", "vendors", "staff", "balance")


def review_tables(exports: Exports, roles: Collection[str] = ROLES) -> None:
    """`roles` are the kinds of export that matter."""
    for rows in (rows for rows in exports.all if rows.role in roles):
        _ask_of_guesses(rows)
        _ask_of_profile(rows)
    items = {name for item in exports.catalogue.items for name in references(item.code)}
    unknown = []
    for table in exports.unused():
        guess = best_guess(table, items)
        alike = [x for x in exports.all if _is_like(x, table, guess) and x.role in roles]
        if not len(table) and any(
            is_named(table.name, listed(x, "named")) for x in _NEVER_EMPTY if x in roles
        ):
            _ask_if_failed(exports, table)
        if alike and len(table):
            _ask_if_double(exports, table, alike[0])
            continue
        message = _(
            "“{name}” was not used. Its columns are: {headers}.",
            name=table.name,
            headers=some(table.columns, 8),
        )
        exports.account.leave(message, 20)
        is_doubtful = len(roles) > 1 and (guess or _has_figures(table, items))
        if is_doubtful and not exports.account.is_ignored(_topic(table)):
            unknown.append(table)
    if unknown:
        message = _(
            "These have figures, and were not used. What do they hold? {names}.",
            names=some(x.name for x in unknown),
        )
        exports.account.ask(
            list(map(_topic, unknown)), message, _("If it counts, add it to the mapping."), share=0.5
        )


def _topic(table: Table) -> str:
    return f"file: {pattern_of(table.name)}"


def _is_like(rows: Rows, table: Table, guess: Guess | None) -> bool:
    return table.columns.keys() == rows.source.columns.keys() or (
        guess is not None and guess.role == rows.role
    )


def _ask_if_failed(exports: Exports, table: Table) -> None:
    if not is_named(table.name, f"{RETURNS} order pedido open pendient"):
        message = _("“{name}” has no rows. Did its export fail?", name=table.name)
        exports.account.ask(_topic(table), message, share=0.5)


def _ask_if_double(exports: Exports, table: Table, used: Rows) -> None:
    message = _(
        "“{name}” looks like “{other}”, and was left out so as not to count twice. Does it count too?",
        name=table.name, other=used.name,
    )  # fmt: skip
    exports.account.ask(_topic(table), message, _("If it counts, add it to the mapping."), about=used.role)


def _has_figures(table: Table, items: Collection[str]) -> bool:
    """A list of customers has numbers too, but they are codes and telephones."""
    labels = listed("columns", "harmless") | listed("columns", "numbering")
    numbers = [
        x
        for x, column in table.columns.items()
        if column.is_numbers and not labels.intersection(header_words(x))
    ]
    return (
        bool(numbers)
        or sum(known_share(x, items) > 0.5 for x in table.columns.values() if not x.is_numbers) > 1
    )


def _ask_of_guesses(rows: Rows) -> None:
    reading = rows.reading
    for name, header in reading.columns.items():
        if header not in reading.unsure:
            continue
        if rivals := reading.rivals.get(name):
            message = _(
                "In “{table}”, is the {field} “{header}” or “{other}”? The first was taken.",
                table=rows.name, field=name, header=header, other="”, “".join(rivals),
            )  # fmt: skip
        else:
            message = _(
                "In “{table}”, is the {field} “{header}”? It was taken to be.",
                table=rows.name,
                field=name,
                header=header,
            )
        rows.ask(f"{name} is {header}", message, _("Correct it in the mapping, or take it out of unsure."))


def _ask_of_profile(rows: Rows) -> None:
    export = rows.export
    if not export:
        return
    records = len(rows.columns["document"].values) if "document" in rows else 0
    if export.row_limit in (len(rows.source), records):
        message = _(
            "“{table}” has just {count} records, which is where {program} stops unless it is told "
            "otherwise. Is it whole?",
            table=rows.name, count=number(export.row_limit or 0), program=export.program,
        )  # fmt: skip
        rows.ask("cut short", message)
    for header in set(export.opens_record).intersection(rows.table.columns):
        if len(strays := np.flatnonzero(~rows.table.columns[header].where(bool))):
            message = _(
                "In “{table}”, a record has a second product, such as a by-product, and was read as two: "
                "lines {lines}.",
                table=rows.name, lines=rows.lines(strays),
            )  # fmt: skip
            rows.ask("second product", message)
