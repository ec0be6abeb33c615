"""A forecast as a report, as JSON, and as a table of demand."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from agrega._language import _
from agrega.files.write import workbook_bytes
from agrega.forecasting.forecast import COVERAGE, Forecast
from agrega.importing.account import Note, question_rows
from agrega.report.charts import BLACK, BLUE, band, line, plot
from agrega.report.document import (
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Document,
    Figure,
    Figures,
    Paragraph,
    Plot,
    Section,
    Table,
)
from agrega.report.readiness import readiness_section

FORECAST_FORMAT = 1
MOST_CHARTS = 500


def forecast_dict(found: Forecast, questions: Sequence[Note] = ()) -> dict[str, Any]:
    """The object that `--json` prints. A product's forecast is that of all its markets."""
    products: dict[str, Any] = {}
    for series, values in zip(found.history.series, found.values, strict=True):
        products[series.product] = products.get(series.product, 0.0) + values
    (low, high), errors, tested = found.interval(), found.errors(), found.tested
    return {
        "ready": not questions,
        "questions": [{"message": x.text, "topics": list(x.topics)} for x in questions],
        "forecasts": {name: values.round(4).tolist() for name, values in products.items()},
        "period_names": _names(found),
        "period": found.timeline.length,
        "start": found.timeline.start and str(found.timeline.start),
        "coverage": COVERAGE,
        "series": [
            {
                "product": series.product,
                "market": series.market or None,
                **{
                    name: x[at].round(4).tolist()
                    for name, x in (("forecast", found.values), ("low", low), ("high", high))
                },
                "forecast_error": round(float(errors[at]), 3),
                "remarks": found.remarks[at],
            }
            for at, series in enumerate(found.history.series)
        ],
        "backtest": tested
        and {"error": tested.miss(tested.forecast), "same_as_last_year": tested.miss(tested.last_year)},
        "settings": found.settings(),
        "notes": found.notes,
        "format": FORECAST_FORMAT,
    }


def _names(found: Forecast) -> list[str]:
    return [found.period_name(t + 1) for t in range(found.values.shape[1])]


def forecast_document(found: Forecast, questions: Sequence[Note]) -> Document:
    """The error first, so that the reader knows how far to trust the rest."""
    names, series = _names(found), found.history.series
    largest = np.argsort(-found.values.sum(axis=1), kind="stable").tolist()
    views = {str(series[at]): forecast_plot(found, at) for at in largest[:MOST_CHARTS]}
    note = _("The band should hold the demand of four periods in five.")
    chart = Chart(
        "forecast",
        _("History and forecast"),
        next(iter(views.values())),
        note,
        views if len(views) > 1 else {},
    )
    columns = [Column("product", _("Product")), *(Column(x, x, "quantity") for x in names)]
    table = Table(
        "forecast",
        "",
        columns,
        [[str(x), *values.round(2).tolist()] for x, values in zip(series, found.values, strict=True)],
    )
    sections = [
        Section(
            "summary", _("Summary"), [*_trust(found), *([Bullets(found.notes)] if found.notes else []), chart]
        ),
        Section("forecast", _("Forecast"), [table]),
        Section("products", _("Each product"), [_details(found, largest)]),
    ]
    if questions:
        sections.insert(0, readiness_section(questions))
    return Document(_("Forecast"), sections, f"{names[0]} – {names[-1]}")


def _trust(found: Forecast) -> Iterator[Block]:
    if not (tested := found.tested):
        return
    ours, naive = tested.miss(tested.forecast) or 0.0, tested.miss(tested.last_year) or 0.0
    rival = _("Error of “same as last year”") if tested.had_a_year else _("Error of “same as last period”")
    yield Figures([Figure(_("Error on your past sales"), ours, "percent"), Figure(rival, naive, "percent")])
    yield Paragraph(
        _(
            "The last sales were hidden, and forecast from the earlier ones. An error is the units "
            "missed, as a share of those sold."
        ),
        "note",
    )
    if naive < ours:
        yield Paragraph(
            _("The simple rule did better on this history. Review the forecast with care."), "warning"
        )


def _details(found: Forecast, order: list[int]) -> Table:
    tested, rows = found.tested, []
    for at in order:
        misses = [tested.miss(x, at) for x in (tested.forecast, tested.last_year)] if tested else [None, None]
        row: list[Cell] = [
            str(found.history.series[at]),
            float(found.values[at].sum()),
            *misses,
            " ".join(found.remarks[at]),
        ]
        rows.append(row)
    columns = [
        Column("product", _("Product")),
        Column("total", _("Total"), "quantity"),
        Column("error", _("Error"), "percent"),
        Column("same_as_last_year", _("Same as last year"), "percent"),
        Column("remarks", _("Remarks")),
    ]
    return Table("products", "", columns, rows)


def forecast_plot(found: Forecast, at: int) -> Plot:
    """One series: up to four years of its history, its forecast and the band."""
    history, (low, high) = found.history, found.interval()
    first, last = max(0, history.periods - 4 * max(history.cycle, 6)), found.skipped + found.values.shape[1]
    past = history.values[at, first : max(last, first)].tolist()
    before: list[float | None] = [None] * (found.skipped - first)
    lower, values, upper = (before + x[at].tolist() for x in (low, found.values, high))
    traces = [
        *band(_("Likely range"), lower, upper),
        line(_("Sold"), past, BLACK),
        line(_("Forecast"), values, BLUE, "dash"),
    ]
    return plot([history.timeline.name(t + 1) for t in range(first, last)], traces, _("Units"), periods=True)


def demand_workbook(found: Forecast, questions: Sequence[Note]) -> bytes:
    """A case with nothing but its demand and the errors of its forecast."""
    series, errors = found.history.series, found.product_errors()
    settings = {"period": found.timeline.length, "start": found.timeline.start, **found.settings()}
    tables: dict[str, list[dict[str, Any]]] = {
        "products": [
            {"product": name, "forecast_error": errors.get(name)}
            for name in dict.fromkeys(x.product for x in series)
        ],
        "markets": [{"product": x.product, "market": x.market} for x in series if x.market],
        "demand": [
            {"product": x.product, "market": x.market or None, "values": values.round(2).tolist()}
            for x, values in zip(series, found.values, strict=True)
        ],
        "open_questions": question_rows(questions),
    }
    return workbook_bytes(
        {"settings": _filled(settings)} | {name: list(map(_filled, x)) for name, x in tables.items() if x}
    )


def _filled(row: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in row.items() if value is not None}
