"""What each table is, with no mapping to say so."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from agrega._language import _
from agrega.importing.account import Account
from agrega.importing.mapping import Reading
from agrega.importing.reading.catalogue import references
from agrega.importing.reading.rows import joined
from agrega.importing.recognition.columns import BY_CONTENT, PLAIN, WITHIN, Found, find_columns
from agrega.importing.roles import ROLES, header_words, key
from agrega.importing.tables import Table

HINT = 4
MOST_MARKETS = 6
SIGNS = {
    "orders": ("pending",),
    "purchases": ("supplier",),
    "stock": ("place",),
    "centres": (),
    "items": ("price", "cost", "stock", "family"),
    "staff": ("wage",),
}
"""Tables that much else could pass for. They need a telling name, or one of these columns."""
_VOID = re.compile(r"cancel|anulad|draft|borrador|void|quotation|presupuesto")
_SOLD = {"sale", "sales", "venta", "ventas", "item", "producto"}
_NOT_SOLD = {"purchase", "compra", "output", "consumption", "consumo", "transfer", "glaccount", "cuenta"}


class Guess(NamedTuple):
    """A table as one kind of export."""

    merit: float
    role: str
    table: Table
    found: Found
    join: list[dict[str, str]]


def recognise(tables: Sequence[Table], account: Account) -> list[Reading]:
    """A reading for each table that is understood."""
    listed = [x for table in tables if (x := _best(table, ())) and x.role == "items"]
    columns = (
        x.table.columns[x.found.columns[n]]
        for x in listed
        for n in ("item", "name", "id")
        if n in x.found.best
    )
    items = {name for column in columns for text in column.texts for name in references(text)}
    own = {x.table.name: x for x in listed}
    guesses = [x for table in tables if (x := own.get(table.name) or _best(table, items))]
    if not any(x.role == "sales" for x in guesses) and (sales := _sales_after_all(tables, guesses, items)):
        headings = [join["table"] for join in sales.join]
        guesses = [x for x in guesses if x.table.name not in (sales.table.name, *headings)] + [sales]
    kept = _without_doubles(sorted(guesses, key=lambda x: -x.merit), account)
    for guess in [x for x in kept if x.role == "sales"]:
        found = find_columns(guess.table, ROLES["orders"], items)
        if found.best.keys() & {"pending", "delivered"} and not ROLES["orders"].lacks(found.best):
            kept.append(guess._replace(role="orders", found=found))
    kept.sort(key=lambda x: (list(ROLES).index(x.role), x.table.name))
    return [_reading(guess, account) for guess in kept]


def reading_as(table: Table, role: str) -> Reading:
    """The table as this kind of export, with such columns as can be found."""
    return _reading(Guess(0, role, table, find_columns(table, ROLES[role], ()), []), Account())


def is_hinted(name: str, beginnings: str) -> bool:
    """Whether a word of a table's name begins in one of these ways."""
    return any(word.startswith(tuple(beginnings.split())) for word in header_words(name))


def _best(table: Table, items: Collection[str]) -> Guess | None:
    guesses = [guess for role in ROLES if len(table) and (guess := _guess(table, role, items))]
    return max(guesses, key=lambda x: x.merit, default=None)


def _guess(table: Table, name: str, items: Collection[str]) -> Guess | None:
    role, own_name = ROLES[name], table.name.rpartition("/")[2]
    title = own_name if any(is_hinted(own_name, x.hints) for x in ROLES.values()) else table.name
    if is_hinted(title, role.vetoes):
        return None
    found, has_hint = find_columns(table, role, items), is_hinted(title, role.hints)
    guessed = sum(x.tier == BY_CONTENT for x in found.best.values())
    if role.lacks(found.best) or (guessed and not has_hint and (name != "sales" or guessed > 2)):
        return None
    is_stock = name == "stock" and found.best["quantity"].tier == PLAIN
    if name in SIGNS and not (has_hint or is_stock or found.best.keys() & SIGNS[name]):
        return None
    if name == "items" and (guessed or not table.columns[found.columns["item"]].is_unique):
        return None
    if name == "bom" and not has_hint and PLAIN not in (found.best[x].tier for x in ("parent", "component")):
        return None
    merit = sum((1, 0.8, 0.5, 0.1)[x.tier] for x in found.best.values()) + len(role.needs) + HINT * has_hint
    is_open = name == "orders" and is_hinted(title, "open pendient backlog cartera")
    return Guess(merit + HINT * is_open, name, table, found, [])


def _sales_after_all(
    tables: Sequence[Table], guesses: Sequence[Guess], items: Collection[str]
) -> Guess | None:
    """Orders, where there are no invoices; or lines whose date is in a table of their documents."""
    options = [_guess(x.table, "sales", items) for x in guesses if x.role == "orders"]
    for table in tables:
        for join in _joins(table, tables):
            guess = _guess(joined(table, [join], tables, "")[0], "sales", items)
            options.append(guess and guess._replace(join=[join]))
    return max(filter(None, options), key=lambda x: x.merit, default=None)


def _joins(table: Table, tables: Sequence[Table]) -> Iterator[dict[str, str]]:
    for other in tables:
        shared = [x for x in other.columns if x in table.columns and other.columns[x].is_unique]
        if other is not table and shared and any(x.is_dates for x in other.columns.values()):
            yield {"table": other.name, "on": shared[0]}


def _without_doubles(guesses: Sequence[Guess], account: Account) -> list[Guess]:
    """Invoices and delivery notes tell of the same sales, and two trial balances of the same money."""
    kept: list[Guess] = []
    for guess in guesses:
        first = next((x for x in kept if x.role == guess.role), None)
        if first and guess.role in ("sales", "balance", "staff", "stock") and not _adds_to(guess, first):
            message = _(
                "“{name}” looks like “{other}”, and was left out so as not to count twice. If both "
                "count, add it to the mapping.",
                name=guess.table.name,
                other=first.table.name,
            )
            account.ask(message)
        else:
            kept.append(guess)
    return kept


def _adds_to(guess: Guess, first: Guess) -> bool:
    if guess.role == "balance":
        return False
    if guess.role == "sales":
        days = [x.table.columns[x.found.columns["date"]].days("dmy") for x in (guess, first)]
        low, high = zip(*((x[x > 0].min(initial=10**7), x.max()) for x in days), strict=True)
        is_returns = any(is_hinted(x.table.name, "return devoluc abono credit") for x in (guess, first))
        return is_returns or list(guess.table.columns) == list(first.table.columns) or max(low) > min(high)
    name = "item" if guess.role == "stock" else "worker"
    if name not in guess.found.best or name not in first.found.best:
        return list(guess.table.columns) == list(first.table.columns)
    ours, theirs = (set(x.table.columns[x.found.columns[name]].texts) for x in (guess, first))
    return len(ours & theirs) < 0.5 * len(ours)


def _reading(guess: Guess, account: Account) -> Reading:
    table, columns = guess.table, guess.found.columns
    if (
        "market" in columns
        and guess.found.best["market"].tier
        and len(table.columns[columns["market"]].values) > MOST_MARKETS
    ):
        del columns["market"]
    reading = Reading(guess.role, table.name, columns, guess.join)
    for name, header in columns.items():
        if name in guess.found.rivals and name not in ("name", "id", "kind", "status", "place", "document"):
            reading.rivals[name] = guess.found.rivals[name]
            message = _(
                "In “{table}”, is the {field} “{header}” or “{other}”? The first was taken.",
                table=table.name, field=name, header=header, other="”, “".join(reading.rivals[name]),
            )  # fmt: skip
            account.ask(message, 95 if name in " ".join(ROLES[guess.role].needs) else 70)
        elif guess.found.best[name].tier >= WITHIN:
            message = _(
                "In “{table}”, “{header}” was taken for the {field}.",
                table=table.name,
                header=header,
                field=name,
            )
            account.assume(message, 65 if guess.found.best[name].tier == BY_CONTENT else 25)
    return _filtered(reading, table)


def _filtered(reading: Reading, table: Table) -> Reading:
    """Leave out void documents, and the movements of a stock ledger that are not sales."""
    where, unless = {}, {}
    if (header := reading.columns.get("status")) and (
        void := [x for x in table.columns[header].texts if _VOID.search(key(x))]
    ):
        unless[header] = sorted(set(void))[:20]
    for header, column in table.columns.items():
        if (
            reading.role == "sales"
            and len(column.values) < 20
            and key(header) in ROLES["sales"].fields["kind"].ranks
        ):
            kinds = {key(text): text for text in column.texts}
            if kinds.keys() & _SOLD and kinds.keys() & _NOT_SOLD:
                where[header] = [
                    text
                    for kind, text in kinds.items()
                    if kind in _SOLD or re.search("return|devol|abono", kind)
                ]
    return replace(reading, where=where, unless=unless)
