"""From a firm's own exports to a forecast, and to a case."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from agrega._api.arguments import Language, Location, Progress, check_count, path_of
from agrega._api.report import Report
from agrega._language import speaking
from agrega.case.case import Case
from agrega.files.atomic import Content

if TYPE_CHECKING:
    from agrega.forecasting import forecast as forecasting
    from agrega.importing import importer
    from agrega.importing.account import Account
    from agrega.importing.mapping import Recipe
    from agrega.importing.tables import Table

Period = Literal["week", "month", "quarter", "year"]
Sources = Location | Iterable[Location] | Mapping[str, Any]
"""Files and folders, or data frames by name."""


class Imported(Report):
    """A case made from exports, with an account of what was assumed. Get one from `import_case`."""

    def __init__(self, imported: "importer.Imported", inputs: Iterable[Path | None]) -> None:
        from agrega.report.importing import import_dict, import_document

        super().__init__("import", import_document(imported), import_dict(imported), inputs)
        self._imported = imported

    @property
    def case(self) -> Case:
        """It holds the open questions, if there are any, so that its plans say that it is not ready."""
        return self._imported.case

    @property
    def ready(self) -> bool:
        """False while a question is open or a check fails."""
        return self._imported.account.is_ready

    @property
    def mapping(self) -> str:
        """How the exports were read, as the text of a mapping file."""
        with speaking(self._language):
            return self._imported.mapping

    def write_case(self, path: Location) -> list[Path]:
        """Write the case with its cells to review marked, and its mapping beside it.

        Nothing is overwritten.
        """
        from agrega.report.importing import write_imported

        with speaking(self._language):
            return write_imported(self._imported, Path(path))


class Forecast(Report):
    """Demand to come, with its intervals and its measured error. Get one from `forecast`."""

    def __init__(
        self, found: "forecasting.Forecast", account: "Account", inputs: Iterable[Path | None]
    ) -> None:
        from agrega.importing.account import UNREAD
        from agrega.report.forecast import forecast_dict, forecast_document

        questions = account.questions
        notes = [note.text for note in account.notes if note.weight > UNREAD]
        found = replace(found, notes=[*found.notes, *notes])
        super().__init__(
            "forecast", forecast_document(found, questions), forecast_dict(found, questions), inputs
        )
        self._found, self._questions = found, questions

    @property
    def ready(self) -> bool:
        """False while a question about the sales is open."""
        return not self._questions

    @property
    def forecasts(self) -> dict[str, list[float]]:
        """For each product, a figure for each period."""
        return dict(self.to_dict()["forecasts"])

    def _files(self) -> dict[str, Content]:
        from agrega.report.forecast import demand_workbook

        return super()._files() | {"demand.xlsx": demand_workbook(self._found, self._questions)}


def import_case(
    sources: Sources,
    *,
    start: date | str | None = None,
    periods: int | None = None,
    period: Period | None = None,
    mapping: Location | Mapping[str, Any] | None = None,
    by: Literal["item", "family"] | None = None,
    names: bool = False,
    progress: Progress | None = None,
    language: Language = "en",
) -> Imported:
    """Make a case of a firm's exports. Raises CaseError only if they hold neither sales nor items.

    The plan is for a year, from the period after the last sale, unless `start` and `periods` say otherwise.
    `names` keeps the names of a staff list.
    """
    from agrega.importing.account import Account
    from agrega.importing.horizon import plan_timeline
    from agrega.importing.importer import import_tables

    if periods is not None:
        check_count("periods", periods)
    with speaking(language):
        account, recipe = Account(), replace(recipe_of(mapping, by), keeps_names=names)
        timeline = None if start is None else plan_timeline(start, period)
        tables, paths = tables_of(sources, account, progress)
        imported = import_tables(tables, recipe, account, timeline or period or "month", periods)
        return Imported(imported, [*paths, path_of(mapping)])


def forecast(
    history: Any,
    *,
    periods: int = 12,
    start: date | str | None = None,
    period: Period | None = None,
    mapping: Location | Mapping[str, Any] | None = None,
    by: Literal["item", "family"] | None = None,
    progress: Progress | None = None,
    language: Language = "en",
) -> Forecast:
    """Forecast demand from past sales. Raises CaseError.

    `history` is a file, a folder, a data frame, or a list of figures for each product: sales lines, or a
    table in any shape that `demand` may have.
    """
    from agrega.forecasting.forecast import forecast as forecast_of
    from agrega.importing.account import Account
    from agrega.importing.horizon import plan_timeline
    from agrega.importing.past import given_history, history_in

    check_count("periods", periods)
    with speaking(language):
        account, recipe = Account(), recipe_of(mapping, by)
        timeline = None if start is None else plan_timeline(start, period)
        length, path = (
            timeline.length if timeline and timeline.length != "month" else period or "",
            path_of(history),
        )
        if not (past := given_history(history, length)):
            sources = {"sales": history} if hasattr(history, "columns") else history
            past = history_in(lambda: tables_of(sources, account, progress)[0], path, recipe, length, account)
        found = forecast_of(past, periods, timeline.start if timeline else None)
        return Forecast(found, account, [path, path_of(mapping)])


def recipe_of(mapping: Location | Mapping[str, Any] | None, by: str | None = None) -> "Recipe":
    """A mapping in any of its forms."""
    from agrega.importing.mapping import CHOICES, parse_mapping, read_mapping

    if by not in (None, *CHOICES["by"]):
        raise ValueError(f"by must be item or family, not {by!r}")
    recipe = (
        read_mapping(Path(mapping))
        if isinstance(mapping, str | os.PathLike)
        else parse_mapping(mapping or {})
    )
    return replace(recipe, by=by or recipe.by)


def tables_of(
    sources: Sources, account: "Account", progress: Progress | None = None
) -> tuple[list["Table"], list[Path]]:
    """The tables of some sources, and the paths among them."""
    from agrega.importing.loading import frame_table, load

    if isinstance(sources, Mapping):
        return [frame_table(str(name), frame) for name, frame in sources.items()], []
    paths = [Path(sources)] if isinstance(sources, str | os.PathLike) else list(map(Path, sources))
    return load(paths, account, progress), paths
