"""agrega import and agrega forecast: from a firm's own exports to a case, and to its demand."""

import argparse
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from agrega._language import _, spoken
from agrega.case.problems import refusal
from agrega.case.timeline import PER_YEAR
from agrega.cli.actuals import deliver_form
from agrega.cli.common import (
    Commands,
    add_command,
    add_json,
    add_output,
    count,
    open_case,
    show,
    show_json,
)
from agrega.cli.many import check_output, deliver, progress_bar, show_report

MOST_PRINTED = 40
"""Of the products of a forecast."""


def register(commands: Commands) -> None:
    """Add both commands and their flags."""
    parser = add_command(
        commands,
        "import",
        run_import,
        _("Make a case of your own exports: sales, items, bills of materials, staff and books."),
        "agrega import exports --out case.xlsx --start 2027-01 --periods 12",
        "agrega import exports --out february.xlsx --mapping case.mapping.toml",
    )
    parser.add_argument(
        "sources", type=Path, nargs="+", metavar="SOURCE", help=_("files, or folders of them")
    )
    parser.add_argument(
        "--out", type=Path, metavar="CASE", help=_("the workbook, or folder of CSV files, to create")
    )
    _add_reading(parser, _("how many periods (default: a year)"))
    parser.add_argument("--names", action="store_true", help=_("keep the names on the staff list"))
    parser.add_argument(
        "--actuals",
        type=Path,
        nargs=2,
        metavar=("CASE", "PLAN"),
        help=_("fill the form of actuals for this plan, instead of making a case"),
    )
    add_json(parser)

    parser = add_command(
        commands,
        "forecast",
        run_forecast,
        _("Forecast demand from past sales, and measure the error on them."),
        "agrega forecast sales.csv --periods 12 --out forecast",
    )
    parser.add_argument(
        "history", type=Path, metavar="HISTORY", help=_("sales lines, or a table like that of demand")
    )
    _add_reading(parser, _("how many periods (default: 12)"))
    add_output(parser)


def _add_reading(parser: argparse.ArgumentParser, periods: str) -> None:
    parser.add_argument(
        "--start", metavar="DATE", help=_("the first period (default: the one after the last sale)")
    )
    parser.add_argument("--periods", type=count, metavar="N", help=periods)
    parser.add_argument("--period", choices=PER_YEAR, help=_("the length of a period (default: month)"))
    parser.add_argument(
        "--by", choices=("item", "family"), help=_("plan each item, or each family (default: item)")
    )
    add_mapping(parser)


def add_mapping(parser: argparse.ArgumentParser) -> None:
    """Add --mapping."""
    parser.add_argument("--mapping", type=Path, metavar="FILE", help=_("read the exports as this file says"))


def reading_bar() -> AbstractContextManager[Callable[[int, int], None]]:
    """The progress through some files."""
    return progress_bar(lambda done, total: _("{share}% read", share=100 * done // total))


def _flags(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {name: getattr(arguments, name) for name in ("start", "periods", "period", "mapping", "by")}
    return {name: value for name, value in given.items() if value is not None} | {"language": spoken()}


def run_import(arguments: argparse.Namespace) -> int:
    """Carry it out, and return the exit status."""
    from agrega import import_case
    from agrega.files.write import refuse_destination

    if arguments.actuals:
        return _fill_form(arguments, *arguments.actuals)
    if arguments.out:
        refuse_destination(arguments.out)
    with reading_bar() as progress:
        imported = import_case(
            arguments.sources, names=arguments.names, progress=progress, **_flags(arguments)
        )
    paths = imported.write_case(arguments.out) if arguments.out else []
    if arguments.json:
        show_json(imported.to_dict() | {"files": list(map(str, paths))})
        return 0
    show_report(imported)
    if paths:
        show("\n" + _("Wrote {paths}.", paths=", ".join(map(str, paths))))
        if imported.ready:
            show(_("Review the list above, and then run: agrega solve {path}", path=paths[0]))
        else:
            show(
                _(
                    "Not ready. Answer the questions in {path}, and import again with --mapping.",
                    path=paths[1],
                )
            )
    else:
        show("\n" + _("Nothing was written. Add --out case.xlsx to keep the case."))
    return 0


def _fill_form(arguments: argparse.Namespace, case: Path, plan: Path) -> int:
    from agrega import actuals

    if not arguments.out or arguments.start or arguments.period or arguments.by:
        raise refusal(
            _(
                "--actuals needs --out for the form. It takes its dates from the case, and the rest from "
                "--mapping."
            )
        )
    with reading_bar() as progress:
        form = actuals(
            open_case(case), plan, exports=arguments.sources, progress=progress, **_flags(arguments)
        )
    return deliver_form(form, arguments.out, case, plan, as_json=arguments.json)


def run_forecast(arguments: argparse.Namespace) -> int:
    """Carry it out, and return the exit status."""
    from agrega import forecast

    check_output(arguments, [arguments.history, arguments.mapping])
    with reading_bar() as progress:
        found = forecast(arguments.history, progress=progress, **_flags(arguments))
    is_long = len(found.forecasts) > MOST_PRINTED and arguments.out
    deliver(arguments, found, ["forecast", "products"] if is_long else [])
    return 0
