"""What an import owns up to: questions, gaps, assumptions, rows left out, checks and control totals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from textwrap import shorten
from typing import Literal, NamedTuple

from agrega._language import _
from agrega.case.checks.cells import LONGEST_TEXT
from agrega.case.schema.names import plain
from agrega.importing.patterns import matches

Place = tuple[str, int | None, str | int]
"""A table of the case, its row from 0 (None for a setting), and a field or a period."""
Kind = Literal["question", "missing", "assumed", "left_out"]
QUESTION, IGNORED, UNREAD = 100, 45, 6
"""The weights of a question, of one that the mapping closes, and of a list of columns that were not read."""


class Note(NamedTuple):
    """One thing to review."""

    kind: Kind
    weight: int
    """From 0 to 100, for how far it may move the plan."""
    message: str
    cells: tuple[Place, ...] = ()
    topics: tuple[str, ...] = ()
    """What a mapping's `ignore` calls a question. They are the same in every language and every month."""
    answer: str = ""
    """How to answer a question in the mapping."""
    money: float | None = None
    """What a question puts in doubt, in a year."""
    about: str = ""
    share: float = 1.0
    """With no money of its own, a question has this share of the stake of the export that it is about."""
    blank: tuple[str, str] | None = None
    """For a question that one number answers: the section of the mapping, and the key that takes it."""

    @property
    def text(self) -> str:
        return f"{self.message} {self.answer}".strip()


class Total(NamedTuple):
    """One figure, as the exports have it and as the case does."""

    name: str
    label: str
    source: float
    left_out: float
    case: float

    @property
    def difference(self) -> float:
        return round(self.source - self.left_out - self.case, 2) + 0.0


class Check(NamedTuple):
    """A figure as it was read, beside one that comes from somewhere else."""

    name: str
    label: str
    read: float
    evidence: float
    ties: bool


@dataclass
class Account:
    """Collects them."""

    found: list[Note] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    ignored: Sequence[str] = ()
    """The topics that the mapping closes."""
    stakes: dict[str, float] = field(default_factory=dict)
    """The money of a year that rests on each kind of export."""

    def ask(
        self,
        topic: str | Sequence[str],
        message: str,
        answer: str = "",
        *,
        money: float | None = None,
        about: str = "",
        share: float = 1.0,
        blank: tuple[str, str] | None = None,
        cells: Iterable[Place] = (),
    ) -> None:
        """A topic begins with the kind of export that it is `about`, unless that is given."""
        topics = (topic,) if isinstance(topic, str) else tuple(topic)
        about = about or topics[0].partition(":")[0]
        self.found.append(
            Note(
                "question", QUESTION, message, tuple(cells), topics, answer, money, about, float(share), blank
            )
        )

    def settle(self, topic: str) -> None:
        """Withdraw a question that later evidence has answered."""
        self.found = [note for note in self.found if note.topics != (topic,)]

    def miss(self, message: str, weight: int = 60, cells: Iterable[Place] = ()) -> None:
        self.found.append(Note("missing", weight, message, tuple(cells)))

    def assume(self, message: str, weight: int = 30, cells: Iterable[Place] = ()) -> None:
        self.found.append(Note("assumed", weight, message, tuple(cells)))

    def leave(self, message: str, weight: int = 10) -> None:
        self.found.append(Note("left_out", weight, message))

    def tie(self, name: str, label: str, source: float, left_out: float, case: float) -> None:
        self.totals.append(Total(name, label, float(source), float(left_out), float(case)))

    def check(self, name: str, label: str, read: float, evidence: float, *, ties: bool) -> None:
        self.checks.append(Check(name, label, round(float(read), 2), round(float(evidence), 2), bool(ties)))

    def is_ignored(self, topic: str) -> bool:
        return matches(topic, self.ignored)

    @property
    def notes(self) -> list[Note]:
        """The open questions, largest money first, and then the rest, most important first."""
        distinct: dict[object, Note] = {}
        for note in map(self._weighed, dict.fromkeys(self.found)):
            topics = tuple(map(plain, note.topics))
            first = distinct.get(topics)
            if first:  # One answer serves both.
                note = first._replace(money=(first.money or 0.0) + (note.money or 0.0))
            distinct[topics or note] = note
        return sorted(
            distinct.values(), key=lambda note: (note.kind != "question", -(note.money or 0), -note.weight)
        )

    @property
    def questions(self) -> list[Note]:
        return [note for note in self.notes if note.kind == "question"]

    @property
    def is_ready(self) -> bool:
        """A check that fails, and a total that does not tie, are questions too."""
        return not self.questions

    def _weighed(self, note: Note) -> Note:
        if note.kind != "question":
            return note
        if all(map(self.is_ignored, note.topics)):
            message = _("Ignored, as the mapping says: {question}", question=note.message)
            return Note("assumed", IGNORED, message, note.cells)
        money = note.money
        if money is None:
            money = note.share * self.stakes.get(note.about, self.stakes.get("sales", 0.0))
        return note._replace(money=float(round(abs(money))))


def question_rows(questions: Iterable[Note]) -> list[dict[str, str]]:
    """For the table open_questions of a case."""
    return [{"question": shorten(x.message, LONGEST_TEXT, placeholder="…")} for x in questions]


def some(names: Iterable[object], most: int = 5) -> str:
    """A few of a list, for a message."""
    texts = [str(name)[:60] for name in names]
    separator = "; " if any("," in text for text in texts[:most]) else ", "
    return separator.join(texts[:most]) + (f" (+{len(texts) - most})" if len(texts) > most else "")
