"""What an import could not settle. It travels with the case, so that every plan of the case says so."""

from dataclasses import dataclass

from agrega.case.schema.fields import TEXT, Row, required


@dataclass(frozen=True, kw_only=True)
class OpenQuestion(Row):
    """One doubt about the figures of the case."""

    question: str = required(TEXT, "pregunta", "Delete the row once the case has the right figure.")
