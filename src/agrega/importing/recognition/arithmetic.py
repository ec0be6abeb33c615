"""Tells a sales line's quantity, price and amount apart by their figures: the first two give the third."""

from itertools import permutations

import numpy as np

from agrega.case.schema.fields import LARGEST
from agrega.importing.recognition.columns import Candidate, Found, Match, rank_of
from agrega.importing.recognition.words import header_words, is_known, listed
from agrega.importing.tables import Floats, Table

NAMES = ("quantity", "price", "amount")
MOST_COLUMNS, ROWS = 12, 200
UNNAMED = Match.CONTENT


def by_arithmetic(table: Table, found: Found) -> Found:
    """The columns that multiply out, where their headers allow it. Otherwise those that were found."""
    settled = {x.header for name, x in found.best.items() if name not in NAMES and x.match <= Match.LOOSE}
    headers = [x for x, column in table.columns.items() if column.is_numbers and x not in settled]
    rows = np.unique(np.linspace(0, len(table) - 1, ROWS).astype(np.int32))
    figures = {x: _figures(table, x, rows) for x in headers[:MOST_COLUMNS]}
    options = []
    current = tuple(found.columns.get(name) for name in NAMES)
    for three in permutations(figures, 3):
        matches = [_match(header, name, found) for header, name in zip(three, NAMES, strict=True)]
        quantity, price, amount = (figures[header] for header in three)
        if None not in matches and _multiplies(quantity, price, amount):
            # With no header to go by, a quantity is more often whole than a price is.
            options.append(
                (sum(x or 0 for x in matches), three != current, -np.mean(quantity % 1 == 0), matches, three)
            )
    if not options:
        return found
    options.sort()
    *_rank, matches, three = options[0]
    best = {name: x for name, x in found.best.items() if x.header not in three}
    rivals = {name: x for name, x in found.rivals.items() if name not in NAMES}
    for name, header, match in zip(NAMES, three, matches, strict=True):
        best[name] = Candidate(min(match or Match.PROFILE, Match.ARITHMETIC), 0, name, header)
    if matches[0] == matches[1] == UNNAMED:
        rivals["quantity"] = [three[1]]
    return Found(best, rivals)


def _figures(table: Table, header: str, rows: np.ndarray) -> Floats:
    column = table.columns[header].taken(rows)
    mark = next(iter(column.marks()), "comma" if table.delimiter == ";" else "point")
    return np.abs(np.nan_to_num(column.numbers(mark))).clip(max=LARGEST)


def _match(header: str, name: str, found: Found) -> Match | None:
    """None if the header rules the column out, or another header is surer."""
    chosen, rank = found.best.get(name), rank_of(header.rpartition("/")[2], "sales", name)
    if chosen and chosen.header == header:
        return chosen.match
    if chosen and chosen.match <= Match.PLAIN and (not rank or rank[0] > chosen.match):
        return None
    if rank:
        return rank[0]
    other_things = listed("sales", "harmless") | listed("columns", "harmless") | listed("columns", "alarming")
    return None if is_known(header) or other_things.intersection(header_words(header)) else UNNAMED


def _multiplies(quantity: Floats, price: Floats, amount: Floats) -> bool:
    filled = amount > 0
    if not filled.any() or np.all(quantity[filled] == 1) or np.all(price[filled] == 1):
        return False
    return bool(np.mean(np.isclose(quantity * price, amount, rtol=0.002, atol=0.011)[filled]) > 0.9)
