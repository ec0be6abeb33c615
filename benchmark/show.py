"""The results as Markdown tables and as a chart."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmark.measure import Moment, Run
from benchmark.plants import FOLDER

Results = dict[str, dict[str, Run]]
"""By plant and solver."""
COLOURS = {"agrega": "#0072B2", "HiGHS": "#E69F00", "SCIP": "#009E73"}
ROUNDING = 1e-6
"""The share of profit by which solvers may differ on one plan."""


def reference(plant: str, runs: dict[str, Run]) -> float:
    """The best profit known beforehand or, for a plant made for this run, the best that any solver found."""
    with (FOLDER / "expected.csv").open(encoding="utf-8", newline="") as file:
        known = {row[0]: row[1] for row in csv.reader(file)}
    return float(known[plant]) if plant in known else max(_profits(runs), default=1.0)


def _profits(runs: dict[str, Run]) -> list[float]:
    return [moment.profit for run in runs.values() for moment in run.course if moment.profit is not None]


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def solver_table(results: Results) -> str:
    rows = []
    for plant, runs in results.items():
        best = reference(plant, runs)
        for solver, run in runs.items():
            first = next((f"{x.seconds:.1f}" for x in run.course if x.profit is not None), "none")
            last, early = run.at(run.seconds), [_against(run.at(seconds), best) for seconds in (10, 20)]
            profit = "" if last.profit is None else f"{last.profit:,.0f}"
            name = f"**{plant}**" if solver == "agrega" else ""
            ending = [_against(last, best), profit, _gap(run.at(10)), _gap(last), f"{run.seconds:.1f}"]
            rows.append([name, solver, first, *early, *ending, f"{run.megabytes:,.0f}"])
    header = (
        "Plant,Solver,First plan (s),At 10 s,At 20 s,At the end,Profit,Gap at 10 s,Gap,Time (s),Memory (MB)"
    )
    return table(header.split(","), rows)


def _against(moment: Moment, best: float) -> str:
    return (
        "" if moment.profit is None else f"{round(100 * (moment.profit - best) / abs(best), 3) + 0.0:+.3f}%"
    )


def _gap(moment: Moment) -> str:
    if moment.profit is None or moment.bound is None:
        return ""
    gap = max(0.0, moment.bound - moment.profit) / max(1.0, abs(moment.profit))
    return f"{gap:.3%}" if gap <= 1 else "over 100%"


def disproved(results: Results) -> str:
    """A line for each solver that gave a bound which some plan beats. Its gaps cannot be believed."""
    lines = []
    for plant, runs in results.items():
        best = max(_profits(runs), default=-math.inf)
        for solver, run in runs.items():
            bound = min((x.bound for x in run.course if x.bound is not None), default=math.inf)
            if bound < best - ROUNDING * max(1.0, abs(best)):
                lines.append(
                    f"{plant}: {solver} gave a bound of {bound:,.2f}, but a plan earns {best:,.2f}.\n"
                )
    return "".join(lines)


def draw(results: Results, path: Path) -> None:
    from matplotlib.figure import Figure

    rows = -(-len(results) // 3)
    figure = Figure(figsize=(11, 2.5 * rows + 0.6), layout="constrained")
    for place, (plant, runs) in enumerate(results.items(), 1):
        axes, best = figure.add_subplot(rows, 3, place), reference(plant, runs)
        for solver, run in runs.items():
            course = [*run.course, run.at(run.seconds)._replace(seconds=run.seconds)]
            for part, style in ((1, "-"), (2, ":")):
                points = [
                    (x.seconds, 100 * (value - best) / abs(best))
                    for x in course
                    if (value := x[part]) is not None
                ]
                times, shares = [x for x, _y in points], [y for _x, y in points]
                label = f"{solver}: {'profit' if part == 1 else 'bound'}"
                axes.step(times, shares, style, where="post", color=COLOURS[solver], label=label)
        end = max(run.seconds for run in runs.values())
        axes.set(title=plant, xscale="log", xlim=(0.4, 1.1 * end), ylim=(-2, 2))
        ticks = [seconds for seconds in (1, 3, 10, 30, 60, 300) if seconds < 1.1 * end]
        axes.set_xticks(ticks, map(str, ticks))
        axes.minorticks_off()
        axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=6, frameon=False)
    figure.supxlabel("Seconds")
    figure.supylabel("% above the best known profit")
    figure.savefig(path, dpi=90)
