"""What each table is, with no mapping to say so: a known program's export, or else the likeliest kind."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from agrega.importing.joins import joined
from agrega.importing.mapping import Reading
from agrega.importing.reading.catalogue import references
from agrega.importing.recognition.arithmetic import by_arithmetic
from agrega.importing.recognition.columns import Match, find_columns, places_within, rank_of
from agrega.importing.recognition.doubles import without_doubles
from agrega.importing.recognition.guess import Guess, Rank
from agrega.importing.recognition.profiles import Export, built_in
from agrega.importing.recognition.words import header_words, headers_for, is_named, key, listed
from agrega.importing.roles import ROLES
from agrega.importing.tables import Table
from agrega.importing.units import parse_unit

MOST_MARKETS = 6
_DESCRIPTIVE = (
    "name",
    "id",
    "kind",
    "status",
    "place",
    "document",
    "lot",
    "party",
    "tax",
    "code",
    "family",
    "market",
    "worker",
    "supplier",
    "customer",
    "contract",
)
"""Which of two headers is taken for these changes no figure."""


def recognise(tables: Sequence[Table]) -> list[Reading]:
    """A reading for each table that is understood, and that does not repeat another."""
    first = {table.name: best_guess(table, ()) for table in tables}
    lists = [x for x in first.values() if x and x.role == "items"]
    texts = [text for guess in lists for text in _item_texts(guess)]
    items = {name for text in texts for name in references(text)}
    guesses: list[Guess] = []
    for table in tables:
        guess = first[table.name]
        if items and not (guess and guess.role == "items"):
            guess = best_guess(table, items)
        guesses += filter(None, [_joined_sales(table, tables, guess, items) or guess])
    headings = {join["table"] for guess in guesses for join in guess.join}
    guesses = [x for x in guesses if x.table.name not in headings or x.role == "invoices"]
    if not any(x.role == "sales" for x in guesses):
        guesses = _orders_as_sales(guesses, items)
    kept = without_doubles(guesses)
    kept += [x for guess in kept if guess.role == "sales" and (x := _open_part(guess, items))]
    kept.sort(key=lambda x: (list(ROLES).index(x.role), x.table.name))
    return [_reading(guess) for guess in kept]


def reading_as(table: Table, role: str) -> Reading:
    """The table as this kind of export, with such columns as can be found."""
    return _reading(_as(table, role, (), export_of(table, role)))


def export_of(table: Table, role: str | None = None) -> Export | None:
    """The known export that has these headers. A user's own profile comes before those of agrega."""
    for exports in (table.profiles, built_in()):
        fitting = [x for x in exports if role in (None, x.role) and x.fits(table.columns)]
        if fitting:
            return max(fitting, key=lambda x: (len(x.known_by), len(x.columns(table.columns))))
    return None


def completed(reading: Reading, table: Table) -> Reading:
    """A reading of the first format, with the columns that it had no way to name."""
    export, fields = export_of(table, reading.role), ROLES[reading.role].fields
    kept = {name: x for name, x in reading.columns.items() if not _was_mistaken(reading.role, name, x)}
    reading = replace(reading, columns=kept)
    known = export.columns(table.columns) if export else {}
    used = {*reading.columns.values(), *reading.where, *reading.unless}
    given = {name: x for name, x in known.items() if x not in used} | reading.columns
    found = find_columns(table, reading.role, (), {n: x for n, x in given.items() if x in table.columns})
    added = {
        name: x.header
        for name, x in found.best.items()
        if fields[name].since > 1 and x.match <= Match.LOOSE and x.header not in used
    }
    return replace(reading, columns=added | reading.columns)


def _was_mistaken(role: str, name: str, header: str) -> bool:
    """The first format had no column for “Expiry date”, and might take it for the date."""
    own = rank_of(header, role, name)
    is_usual = own is not None and own[0] < Match.WITHIN
    if ROLES[role].is_needed(name) or is_usual or not places_within(header, role, name):
        return False
    newer = [rank_of(header, role, x) for x, wanted in ROLES[role].fields.items() if wanted.since > 1]
    return any(rank and rank[0] == Match.PLAIN for rank in newer)


def best_guess(table: Table, items: Collection[str]) -> Guess | None:
    """The kind of export that a table is most like, if any."""
    if not len(table):
        return None
    export = export_of(table)
    if export and not ROLES[export.role].lacks((known := _as(table, export.role, items, export)).found.best):
        return known
    guesses = [guess for role in ROLES if (guess := _guess(table, role, items))]
    return max(guesses, key=lambda x: x.rank, default=None)


def _title(table: Table) -> str:
    """A sheet's own name, if it tells anything. Otherwise that of its file too."""
    own = table.name.rpartition("/")[2]
    return own if any(is_named(own, listed(role, "named")) for role in ROLES) else table.name


def _as(table: Table, role: str, items: Collection[str], export: Export | None) -> Guess:
    given = export.columns(table.columns) if export else {}
    shown = {x: column for x, column in table.columns.items() if not (export and export.is_harmless(x))}
    table_shown = replace(table, columns=shown | {x: table.columns[x] for x in given.values()})
    found = find_columns(table_shown, role, items, given)
    if role == "sales" and {"item", "date"} <= found.best.keys():
        found = by_arithmetic(table_shown, found)
    title = _title(table)
    is_open = role == "orders" and is_named(title, "open pendient backlog cartera offen")
    rank = Rank.of(
        role, found, is_known=bool(export), is_named=is_named(title, listed(role, "named")), is_open=is_open
    )
    return Guess(rank, role, table, found, [], export)


def _guess(table: Table, role: str, items: Collection[str]) -> Guess | None:
    if is_named(_title(table), listed(role, "not_named")):
        return None
    guess = _as(table, role, items, None)
    return guess if not ROLES[role].lacks(guess.found.best) and _is_credible(guess) else None


def _is_credible(guess: Guess) -> bool:
    """Whether more than chance says that the table is of this kind."""
    best, is_titled, signs = guess.found.best, guess.rank.is_named, ROLES[guess.role].signs
    by_content = sum(x.match == Match.CONTENT for x in best.values())
    if by_content and not is_titled and (guess.role != "sales" or by_content > 2):
        return False
    if guess.role == "stock" and best["quantity"].match == Match.PLAIN:
        return True
    if signs is not None and not (is_titled or best.keys() & signs):
        return False
    if guess.role == "items":
        return not by_content and guess.table.columns[best["item"].header].is_unique
    if guess.role == "bom":
        return is_titled or Match.PLAIN in (best["parent"].match, best["component"].match)
    return True


def _item_texts(guess: Guess) -> Iterator[str]:
    for name in guess.found.best.keys() & {"item", "name", "id", "bom", "routing"}:
        yield from guess.table.columns[guess.found.columns[name]].texts


def _orders_as_sales(guesses: list[Guess], items: Collection[str]) -> list[Guess]:
    """With no invoices, the orders are the history of sales."""
    options = [
        x for guess in guesses if guess.role == "orders" and (x := _guess(guess.table, "sales", items))
    ]
    if not options:
        return guesses
    sales = max(options, key=lambda x: x.rank)
    return [x for x in guesses if x.table is not sales.table] + [sales]


def _open_part(sales: Guess, items: Collection[str]) -> Guess | None:
    """Lines that say what has been delivered are the open orders too."""
    guess = _as(sales.table, "orders", items, export_of(sales.table, "orders"))
    best = guess.found.best
    says_so = any(best[name].match <= Match.LOOSE for name in best.keys() & {"pending", "delivered"})
    return guess if says_so and not ROLES["orders"].lacks(best) else None


def _joined_sales(
    table: Table, tables: Sequence[Table], guess: Guess | None, items: Collection[str]
) -> Guess | None:
    """Sales lines whose date is in a table of their documents."""
    export = export_of(table, "sales")
    is_other = guess and (guess.rank.is_known or (guess.rank.is_named and not export))
    if is_other or (guess and guess.role == "sales") or not len(table):
        return None
    if ROLES["sales"].lacks(_as(table, "sales", items, export).found.best) != ["date"]:
        return None
    options = []
    for join in _joins(table, tables):
        both = joined(table, [join], tables, "")[0]
        option = _as(both, "sales", items, export) if export else _guess(both, "sales", items)
        if option and "date" in option.found.best:
            options.append(option._replace(join=[join]))
    return max(options, key=lambda x: x.rank, default=None)


def _joins(table: Table, tables: Sequence[Table]) -> Iterator[dict[str, str]]:
    """To each dated table that has one row for every document that a column of this one names."""
    for other in tables:
        if other is table or not any(x.is_dates for x in other.columns.values()):
            continue
        keys = {x: set(column.texts) for x, column in other.columns.items() if column.is_unique}
        pairs = [
            (ours != theirs, ours, theirs)
            for ours, column in table.columns.items()
            for theirs, texts in keys.items()
            if _are_among(column.sample_texts, texts, may_be_chance=column.is_numbers and ours != theirs)
        ]
        for is_renamed, ours, theirs in sorted(pairs)[:1]:
            yield {"table": other.name, "on": f"{ours} = {theirs}" if is_renamed else ours}


def _are_among(texts: Sequence[str], keys: Collection[str], *, may_be_chance: bool) -> bool:
    """Small numbers, such as quantities, are among any table's keys by chance."""
    if may_be_chance and min(map(len, texts)) < 4:
        return False
    return sum(text in keys for text in texts) > 0.8 * len(texts)


def _reading(guess: Guess) -> Reading:
    table, found = guess.table, guess.found
    columns = found.columns
    is_loose_market = "market" in columns and found.best["market"].match > Match.PLAIN
    if is_loose_market and len(table.columns[columns["market"]].values) > MOST_MARKETS:
        del columns["market"]
    reading = Reading(guess.role, table.name, columns, guess.join)
    if export := guess.export:
        reading.units = {
            x: unit for x, unit in export.units.items() if x in columns or x not in ROLES[guess.role].fields
        }
        reading.unless = {header: texts for header, texts in export.unless.items() if header in table.columns}
    reading.rivals = {
        name: x for name, x in found.rivals.items() if name in columns and name not in _DESCRIPTIVE
    }
    if table.heading and table.heading not in columns.values() and _is_description(columns.get("item", "")):
        reading.rivals.setdefault("item", []).append(table.heading)
    reading.unsure = [x for name, x in columns.items() if name in reading.rivals or _is_a_guess(guess, name)]
    return reading


def _is_description(header: str) -> bool:
    """People edit a line's description, so it may not name the item."""
    own = key(header.rpartition("/")[2])
    return own in headers_for("sales", "name") and own not in headers_for("routing", "item")


def _is_a_guess(guess: Guess, name: str) -> bool:
    """Dates and items show by their cells what they are. A column of figures might be any figure."""
    candidate = guess.found.best[name]
    if ROLES[guess.role].fields[name].type not in ("number", "measure") or candidate.match < Match.WITHIN:
        return False
    if candidate.match == Match.CONTENT:
        return True
    words = header_words(candidate.header.rpartition("/")[2])
    usual = "".join(headers_for(guess.role, name))
    extra = [
        x for x in words if x not in usual and x not in listed("columns", "qualifiers") and not x.isdecimal()
    ]
    return not all(parse_unit(word).is_known for word in extra)
