"""Fill the form from a firm's exports."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from agrega._language import _
from agrega.analysis.actuals.facts import facts_of
from agrega.case.case import Case
from agrega.files.forms import Cells, Form, Line
from agrega.importing.account import Account, some
from agrega.importing.importer import Imported
from agrega.ledger.books import Books


def filled(planned: Books, plan: Form, imported: Imported, account: Account) -> Form:
    """`imported` is the case that the exports make for the periods after the form. Notes go to `account`."""
    form, later = replace(plan, lines={line: list(x) for line, x in plan.lines.items()}), imported.case
    has = {rows.reading.role for rows in imported.exports.all} | {
        total.name for total in imported.account.totals
    }
    _sales(form, imported, account)
    if "cash" in has:
        form.lines[Line("cash")][-1] = later.settings.opening_cash
    for side in ("receivable", "payable"):
        if has & {side, "invoices"}:
            _invoices(form, later, side)
    if "staff" in has:
        _people(form, planned.case, later, account)
    if "stock" in has:
        counts = {item.name: item.opening_stock for item in later.items}
        form.lines.update(
            {x: _last(form, counts[x.item]) for x in form.lines if x.figure == "stock" and x.item in counts}
        )
        _infer_output_and_purchases(form, planned, account)
    names = {"stock": _("Stock"), "staff": _("Staff"), "cash": _("Cash"), "invoices": _("Open invoices")}
    if lacking := [label for name, label in names.items() if name not in has]:
        account.miss(
            _("The exports do not give these, which stay as planned: {names}.", names=", ".join(lacking))
        )
    return form


def _last(form: Form, value: float) -> Cells:
    return [*[None] * (form.periods - 1), value]


def _sales(form: Form, imported: Imported, account: Account) -> None:
    sales, days = (
        imported.sales,
        [form.timeline.first_day(t + 1).toordinal() for t in range(form.periods + 1)],
    )
    if not sales or not (sales.lines.day >= days[-2]).any():
        account.ask(
            "actuals: no sales",
            _(
                "The exports have no sales in {period}, so sales stay as planned.",
                period=form.timeline.name(form.periods),
            ),
        )
        return
    series, rows = sales.by(lambda item: imported.grouping.products[item].name)
    periods, sold = (
        np.searchsorted(days, sales.lines.day, side="right"),
        [x.item for x in form.lines if x.figure == "sold"],
    )
    sums: dict[str | None, np.ndarray] = defaultdict(lambda: np.zeros((3, form.periods)))
    is_priced = ~np.isnan(sales.lines.amount)
    figures = sales.lines.quantity, np.nan_to_num(sales.lines.amount), sales.lines.quantity * is_priced
    places = rows * (form.periods + 2) + periods
    totals = np.array(
        [np.bincount(places, x, len(series) * (form.periods + 2)).reshape(len(series), -1) for x in figures]
    )
    for at, one in enumerate(series):
        sums[name if (name := f"{one.product}:{one.market}") in sold else one.product] += totals[:, at, 1:-1]
    for market in sold:
        units, money, priced = sums[market].tolist()
        form.lines[Line("sold", market)], prices = units, form.lines[Line("price", market)]
        prices[:] = [
            x / n if n > 0 and x > 0 else usual for x, n, usual in zip(money, priced, prices, strict=True)
        ]
    if strays := [market for market, own in sums.items() if market not in sold and own.any()]:
        account.ask(
            "actuals: items", _("Sold, but not in the case, and so left out: {names}.", names=some(strays))
        )


def _invoices(form: Form, later: Case, side: str) -> None:
    owed = {line: 0.0 for line in form.lines if line.figure == side}
    for item in (item for item in later.opening_items if item.account == side):
        line = Line(side, str(item.due + form.periods))
        owed[line] = owed.get(line, 0.0) + item.amount
    form.lines.update({line: _last(form, amount) for line, amount in owed.items()})


def _people(form: Form, case: Case, later: Case, account: Account) -> None:
    """Groups have other names each month, so only each section's head count is compared."""
    for crew in case.crews:
        rows = [
            form.lines[line] for x in case.staff_of(crew) if (line := Line("people", x.name)) in form.lines
        ]
        hires = form.lines.get(Line("hire", crew.name), [0.0] * form.periods)
        listed = sum(x.count for x in later.staff if crew.name in (None, x.section))
        if rows and listed and (more := listed - sum(x[-1] or 0 for x in rows) - sum(x or 0 for x in hires)):
            if more > 0 or sum(x or 0 for x in hires) >= -more <= (hires[-1] or 0):
                form.lines[Line("hire", crew.name)] = [*hires[:-1], (hires[-1] or 0) + more]
            else:
                largest = max(rows, key=lambda x: x[-1] or 0)
                largest[-1] = max(0.0, (largest[-1] or 0) + more)
            account.ask(
                f"actuals: staff of {crew.name}",
                _(
                    "{name}: the staff list differs from the plan by {count}. Check who came or went.",
                    name=crew.name or _("Staff"),
                    count=f"{more:+g}",
                ),
            )


def _infer_output_and_purchases(form: Form, planned: Books, account: Account) -> None:
    """From the products down to their materials: what came in is what went out, and the rise in stock."""
    case, inferred = planned.case, []
    levels: dict[str, int] = defaultdict(int)
    for product in reversed(case.parts_first):
        for part in case.parts_of[product.name]:
            levels[part] = max(levels[part], levels[product.name] + 1)
    for level in range(max(levels.values(), default=0) + 1):
        for name, stock in facts_of(planned, form).counted("stock").items():
            ways = [(Line("make", x.name), x.good_share[form.periods]) for x in case.recipes_of.get(name, ())]
            way = next((x for x in [*ways, (Line("received", name), 1.0)] if x[0] in form.lines), None)
            if way and levels[name] == level:
                cells = form.lines[way[0]]
                cells[-1] = max(0.0, (cells[-1] or 0.0) + (stock.counted - stock.implied) / way[1])
                inferred.append(name)
    if inferred:
        account.assume(
            _(
                "Output and purchases were worked out from sales and stock. Correct them if you know "
                "them: {names}.",
                names=some(inferred),
            ),
            60,
        )
