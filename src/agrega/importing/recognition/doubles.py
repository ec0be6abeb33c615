"""Tables that tell of the same thing, as invoices and delivery notes do. Only the best of them is read."""

from collections.abc import Sequence

from agrega.importing.recognition.guess import Guess
from agrega.importing.recognition.words import is_named
from agrega.importing.series import pattern_of
from agrega.importing.shapes import FIGURE

RETURNS = "return devoluc abono credit rectific gutschrift avoir"
"""How the words in the name of a table of credit notes begin."""


def without_doubles(guesses: Sequence[Guess]) -> list[Guess]:
    """Of two that rank alike, the later name is kept: it is most often the later date."""
    kept: list[Guess] = []
    for guess in sorted(guesses, key=lambda x: (x.rank, x.table.name), reverse=True):
        alike = [x for x in kept if x.role == guess.role][:3]
        if all(_adds_to(guess, other) for other in alike):
            kept.append(guess)
    return kept


def _adds_to(guess: Guess, other: Guess) -> bool:
    match guess.role:
        case "balance":  # A journal and a trial balance check each other.
            return ("date" in guess.found.best) != ("date" in other.found.best)
        case "sales":
            return _are_other_sales(guess, other)
        case "stock":
            return _name_others(guess, other, "item") or _differ_in(guess, other, "place")
        case "staff":
            return _name_others(guess, other, "worker")
    return True


def _are_other_sales(guess: Guess, other: Guess) -> bool:
    if any(is_named(x.table.name, RETURNS) for x in (guess, other)):
        return True
    (first, last), (other_first, other_last) = _span(guess), _span(other)
    if first > other_last or last < other_first:
        return True
    if guess.table.columns.keys() != other.table.columns.keys():
        return False
    if pattern_of(guess.table.name) == pattern_of(other.table.name):
        return True
    if FIGURE in guess.table.columns:  # Nothing in such a table says what its figures are.
        return _name_others(guess, other, "item")
    return guess.rank.is_named == other.rank.is_named


def _span(guess: Guess) -> tuple[int, int]:
    column = guess.table.columns[guess.found.columns["date"]]
    days = max((column.days(order) for order in ("dmy", "mdy")), key=lambda x: (x > 0).sum())
    return int(days[days > 0].min(initial=10**7)), int(days.max())


def _name_others(guess: Guess, other: Guess, name: str) -> bool:
    if name not in guess.found.best or name not in other.found.best:
        return guess.table.columns.keys() == other.table.columns.keys()
    ours, theirs = (set(x.table.columns[x.found.columns[name]].texts) for x in (guess, other))
    return len(ours & theirs) < 0.5 * len(ours)


def _differ_in(guess: Guess, other: Guess, name: str) -> bool:
    return name in guess.found.best and name in other.found.best and _name_others(guess, other, name)
