"""The columns that no reading uses. Each is known to be harmless, or is listed, or is a question."""

import re
from collections.abc import Collection
from enum import Enum, auto

import numpy as np

from agrega._language import _
from agrega.importing.account import UNREAD, some
from agrega.importing.joins import full_header
from agrega.importing.reading.currencies import CURRENCY
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.rows import Rows
from agrega.importing.recognition.columns import Match, rank_of
from agrega.importing.recognition.words import flag, header_words, listed, meaning
from agrega.importing.roles import DISCOUNTS, ROLES
from agrega.importing.tables import SAMPLE, Bools, Column
from agrega.importing.units import PIECE, parse_unit, span_hours, split_measure

FEW_VALUES, MOST_STATUSES = 6, 30
_EACH_COUNTS = ("status", "active", "kind", "void", "unit", "currency", "scrap", "loss", *DISCOUNTS)
"""A second column of these is not a rival to the first: it may change the figure again."""
_MAY_LAPSE = ("items", "stock", "bom", "routing", "vendors", "staff")
_ONE_ROW_EACH = ("items", "centres", "staff")


class Verdict(Enum):
    """What an unused column is."""

    HARMLESS = auto()
    LISTED = auto()
    """Text or dates that nobody knows, and that no figure is made of."""
    DOUBTFUL = auto()
    """It could change a figure."""


def review_columns(exports: Exports, vouched: Collection[str] = (), *, for_units: bool = False) -> None:
    """`vouched` are the kinds of export whose figures have tied to others, whatever else they hold.

    With `for_units`, only the sales matter, and not their money.
    """
    tables, today = exports.of("sales") if for_units else exports.all, exports.day.toordinal()
    for first in {rows.name: rows for rows in reversed(tables)}.values():
        readings = [rows for rows in tables if rows.name == first.name]
        used = {header for rows in readings for header in _used(rows)}
        kept = np.any([rows.kept for rows in readings], axis=0)
        verdicts = {}
        for header in (x for x in first.table.columns if x not in used):
            own = {Unused(rows, header, kept, today, for_units=for_units).verdict() for rows in readings}
            verdicts[header] = min(own, key=lambda verdict: verdict.value)
        for rows in readings:
            rows.unread = list(verdicts)
        _report(first, verdicts, is_vouched=first.role in vouched)


def _used(rows: Rows) -> list[str]:
    reading = rows.reading
    keys = [join["on"].partition("=")[0].strip() for join in reading.join]
    named = [full_header(rows.table, x, rows.role) for x in (*reading.where, *reading.unless, *keys)]
    return [*rows.headers.values(), *named]


def _report(rows: Rows, verdicts: dict[str, Verdict], *, is_vouched: bool) -> None:
    doubtful = [x for x, verdict in verdicts.items() if verdict is Verdict.DOUBTFUL and not is_vouched]
    doubtful = [x for x in doubtful if not rows.account.is_ignored(f"{rows.role}: {x}")]
    if doubtful:
        examples = [
            f"“{x}” ({some(rows.table.columns[x].sample_texts, 2).partition(' (+')[0]})" for x in doubtful
        ]
        message = _(
            "Could these columns of “{table}” change a figure? They were not read: {headers}.",
            table=rows.name, headers=some(examples, 8),
        )  # fmt: skip
        answer = _("Say what each is under [[{role}]] in the mapping.", role=rows.role)
        rows.account.ask([f"{rows.role}: {header}" for header in doubtful], message, answer)
    if others := [
        x for x, verdict in verdicts.items() if verdict is not Verdict.HARMLESS and x not in doubtful
    ]:
        message = _(
            "Columns of “{table}” that were not read: {headers}.", table=rows.name, headers=some(others, 40)
        )
        rows.account.leave(message, UNREAD)


class Unused:
    """A column that a reading does not use, as it is in the rows that count."""

    def __init__(self, rows: Rows, header: str, kept: Bools, today: int, *, for_units: bool) -> None:
        self.today = today
        self.rows, self.header, self.kept, self.column = rows, header, kept, rows.table.columns[header]
        own = rows.unmarked(header)
        for join in rows.reading.join:
            own = own.removeprefix(f"{join['table']}.")
        self.own, self.words, self.for_units = own, set(header_words(re.sub(r" #\d+$", "", own))), for_units
        codes = np.flatnonzero(np.bincount(self.column.codes[kept], minlength=1))
        self.count = len(codes)
        spread = codes[:: max(1, len(codes) // SAMPLE)].tolist()
        self.cells = Column(
            [self.column.values[code] for code in spread], np.arange(len(spread), dtype=np.int32)
        )
        self.texts = set(self.cells.texts)

    def verdict(self) -> Verdict:
        export = self.rows.export
        if self._says_nothing() or (export and export.is_harmless(self.header)) or self._was_passed_over():
            return Verdict.HARMLESS
        if self.cells.is_dates and not self.cells.is_numbers:
            return self._of_dates()
        if all(flag(text) is not None for text in self.texts - {""}):
            return self._of_flags()
        if self.cells.is_numbers or all(map(_is_figure, self.texts - {""})):
            return self._of_numbers()
        return self._of_texts()

    def _has(self, name: str) -> bool:
        return bool(self.words & listed("columns", name))

    def _is_harmless(self) -> bool:
        """By its header. A number is harmless only if every word of it is: “Batch size” is no batch."""
        if self._has("alarming") and "id" not in self.words:
            return False
        if self._has("harmless") or self.words & listed(self.rows.role, "harmless"):
            return True
        labels = listed("columns", "labels") | listed("columns", "numbering") | listed("columns", "calendar")
        return (
            bool(self.words) and self.words <= labels and not (len(self.words) > 1 and "size" in self.words)
        )

    def _says_nothing(self) -> bool:
        """Blank, or all noughts, or all the same no."""
        return all(re.fullmatch(r"[0.,%\s€$£-]*", text) or flag(text) is False for text in self.texts)

    def _was_passed_over(self) -> bool:
        """Another header was chosen for the same column, or another column has the same cells."""
        rows = self.rows
        names = [
            x for x in (*rows.headers, "worker") if x in ROLES[rows.role].fields and x not in _EACH_COUNTS
        ]
        ranks = [rank_of(self.own, rows.role, name) for name in names]
        if any(rank and rank[0] <= Match.LOOSE for rank in ranks):
            return True
        twins = (x for x in rows.columns.values() if len(x.values) == len(self.column.values))
        return not self._has("alarming") and any(
            x.values == self.column.values and np.array_equal(x.codes, self.column.codes) for x in twins
        )

    def _of_dates(self) -> Verdict:
        """A date that has passed in some rows, and not in others, may be the day that those lapsed."""
        if self._has("lapsing"):
            return Verdict.DOUBTFUL
        if self._is_harmless() or self._has("events") or self.rows.role not in _MAY_LAPSE:
            return Verdict.HARMLESS
        days = np.maximum(self.cells.days("dmy"), self.cells.days("mdy"))
        has_passed = (days > 0) & (days < self.today)
        return Verdict.DOUBTFUL if has_passed.any() and not has_passed.all() else Verdict.LISTED

    def _of_flags(self) -> Verdict:
        is_constant = len({flag(text) or False for text in self.texts}) < 2
        if self._is_harmless() or (is_constant and (self.texts == {"1"} or not self._has("alarming"))):
            return Verdict.HARMLESS
        return Verdict.DOUBTFUL

    def _of_numbers(self) -> Verdict:
        if self._is_harmless() or self._counts_rows():
            return Verdict.HARMLESS
        is_whole = all(text.isdecimal() for text in self.texts - {""})
        if is_whole and self._has("numbering") and not self._has("alarming") and not self._is_a_count():
            return Verdict.HARMLESS
        if self.for_units and self.words & listed("columns", "money"):
            return Verdict.HARMLESS
        return Verdict.DOUBTFUL

    def _is_a_count(self) -> bool:
        """“No. of moulds” is a count, and “Mould no.” a name."""
        return header_words(self.own)[0] in listed("columns", "numbering") and max(map(len, self.texts)) < 3

    def _counts_rows(self) -> bool:
        if len(self.column.values) != len(self.kept) or len(self.kept) < 5:
            return False
        return bool(np.all(np.abs(np.diff(self.column.numbers("point"))) == 1))

    def _of_texts(self) -> Verdict:
        filled = self.texts - {""}
        is_label = self._has("labels") or self._has("numbering") or self._is_harmless()
        if self._has("alarming") and any(re.search(r"\d", text) for text in filled) and not is_label:
            return Verdict.DOUBTFUL
        if self.count <= MOST_STATUSES and (self._has("status") or not is_label):
            dead = {*ROLES[self.rows.role].dead, "return"}
            if self.count > 1 and any(meaning(text) in dead for text in filled):
                return Verdict.DOUBTFUL
            if all(map(meaning, filled)):
                return Verdict.HARMLESS
        if not self._is_harmless() and (_are_units(filled) or _are_currencies(filled)):
            return Verdict.DOUBTFUL
        if is_label and not self._has("status"):
            return Verdict.HARMLESS
        return Verdict.DOUBTFUL if self._sorts_rows() else Verdict.LISTED

    def _sorts_rows(self) -> bool:
        """A few words that tell one row of an item from another may be statuses, in any language."""
        if not 2 <= self.count <= FEW_VALUES:
            return False
        if self._has("status"):
            return True
        owner = next((self.rows.columns[x] for x in ("item", "component") if x in self.rows), None)
        if self.rows.role in _ONE_ROW_EACH or self.kept.sum() < 2 * self.count:
            return False
        if owner is None:
            return True
        pairs = (
            owner.codes[self.kept].astype(np.int64) * len(self.column.values) + self.column.codes[self.kept]
        )
        return len(np.unique(pairs)) > len(np.unique(owner.codes[self.kept]))


def _is_figure(text: str) -> bool:
    return bool(split_measure(text)[1]) or span_hours(text) is not None


def _are_units(texts: set[str]) -> bool:
    """Pieces, and nothing else, are what every figure is taken to be in."""
    units = [parse_unit(text) for text in texts]
    return sum(unit.is_known for unit in units) > len(units) / 2 and set(units) != {PIECE}


def _are_currencies(texts: set[str]) -> bool:
    return len(texts) > 1 and all(map(CURRENCY.fullmatch, texts))
