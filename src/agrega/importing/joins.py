"""Finds the tables and columns that a mapping names, and joins them. What is missing raises CaseError."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from agrega._language import _
from agrega.case.problems import did_you_mean, refusal
from agrega.case.schema.names import fold
from agrega.importing.tables import Column, Table


def joined(
    table: Table, joins: Sequence[dict[str, str]], tables: Sequence[Table], role: str
) -> tuple[Table, dict[str, int]]:
    """With each other table's columns as “Other.Header”, and how many rows found no match in it."""
    table, unmatched = replace(table, columns=dict(table.columns)), {}
    for join in joins:
        other = table_named(join["table"], tables, role)
        ours, _equals, theirs = (part.strip() for part in join["on"].partition("="))
        own, keys = column_named(table, ours, role), column_named(other, theirs or ours, role)
        order = np.arange(len(other))
        if "latest" in join:
            order = np.argsort(column_named(other, join["latest"], role).days("dmy"), kind="stable")
        names = [text.removesuffix(".0") for text in keys.texts]
        last = {names[keys.codes[row]]: row for row in order.tolist()}
        last.pop("", None)
        rows = np.array([last.get(x.removesuffix(".0"), -1) for x in own.texts], dtype=np.int32)[own.codes]
        if count := int(np.sum((rows < 0) & own.where(bool))):
            unmatched[other.name] = count
        table.columns |= {f"{join['table']}.{header}": x.taken(rows) for header, x in other.columns.items()}
    return table, unmatched


def table_named(name: str, tables: Sequence[Table], role: str) -> Table:
    for table in sorted(tables, key=lambda table: table.name != name):
        if fold(table.name) == fold(name):
            return table
    message = _("The exports have no table called “{name}”.", name=name)
    raise refusal(message + did_you_mean(name, [x.name for x in tables]), cell=f"mapping, {role}")


def full_header(table: Table, header: str, role: str) -> str:
    """A column of a table that was joined may be called by its own header alone."""
    if header in table.columns:
        return header
    if len(own := [x for x in table.columns if x.endswith(f".{header}")]) == 1:
        return own[0]
    message = _("“{table}” has no column “{header}”.", table=table.name, header=header)
    raise refusal(message + did_you_mean(header, table.columns), cell=f"mapping, {role}")


def column_named(table: Table, header: str, role: str) -> Column:
    return table.columns[full_header(table, header, role)]
