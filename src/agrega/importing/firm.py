"""All that the exports say of a firm, read in the order in which each part gives evidence for the next."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from agrega._language import _
from agrega.case.problems import CaseError, refusal
from agrega.case.timeline import Timeline
from agrega.importing.account import Account, some
from agrega.importing.horizon import period_start
from agrega.importing.reading.balance import read_balance
from agrega.importing.reading.boms import read_boms
from agrega.importing.reading.books import TrialBalance
from agrega.importing.reading.buying import read_vendors
from agrega.importing.reading.catalogue import explode
from agrega.importing.reading.exports import Exports
from agrega.importing.reading.invoices import Invoice, read_invoices
from agrega.importing.reading.items import read_items
from agrega.importing.reading.orders import Order, read_orders
from agrega.importing.reading.people import HOURS_A_YEAR, Person, read_people
from agrega.importing.reading.routings import Centres, read_centres, read_routings
from agrega.importing.reading.sales import Sales, read_sales
from agrega.importing.reading.stock import read_stock
from agrega.importing.reading.vat import VAT_RATES


@dataclass(frozen=True)
class Firm:
    """Its items, with their parts, hours and vendors, are in the catalogue of its exports."""

    exports: Exports
    timeline: Timeline
    sales: Sales | None
    has_stock: bool
    orders: list[Order]
    purchases: list[Order]
    books: TrialBalance | None
    invoices: list[Invoice]
    people: list[Person]
    listed_people: float
    centres: Centres

    @property
    def account(self) -> Account:
        return self.exports.account


def read_firm(exports: Exports, timeline: Timeline | str) -> Firm:
    """Given only a length of period, the plan starts after the last sale. Raises CaseError."""
    read_items(exports)
    sales = read_sales(exports)
    if not sales and not any(item.is_listed for item in exports.catalogue.items):
        raise nothing_sold(exports)
    if isinstance(timeline, str):
        last = date.fromordinal(int(sales.lines.day.max())) if sales else date.today()
        timeline = Timeline(timeline, Timeline(timeline, period_start(last, timeline)).first_day(2))
        exports.day = timeline.first_day(1)
    has_stock = read_stock(exports)
    orders = read_orders(exports, "orders")
    read_boms(exports, {*(sales.items if sales else ()), *(order.item for order in orders)})
    read_vendors(exports)
    purchases = read_orders(exports, "purchases")
    for item in sales.items if sales else ():
        for part, count in explode(item).items():
            part.needed += item.sold * count
    books = read_balance(exports, sales)
    if books and sales:
        _take_out_vat(exports, sales, books)
    people, listed = read_people(exports, books.yearly("wages") if books else 0.0)
    centres = read_centres(exports)
    read_routings(exports, centres, HOURS_A_YEAR * sum(person.heads for person in people))
    invoices = read_invoices(exports, books)
    return Firm(
        exports, timeline, sales, has_stock, orders, purchases, books, invoices, people, listed, centres
    )


def _take_out_vat(exports: Exports, sales: Sales, books: TrialBalance) -> None:
    """Amounts under a vague header have VAT in them if only then are they the books' sales, to the euro."""
    tables, booked = exports.of("sales"), -books.total("sales")
    if booked <= 0 or any(
        "amount" not in x or x.is_plain("amount") or "vat" in x.reading.units for x in tables
    ):
        return
    on_top = 100 * (sales.revenue(books.start, books.end) / booked - 1)
    for rate in (x for x in VAT_RATES if x % 1 == 0 and np.isclose(on_top, x, atol=0.02)):
        sales.divide_amounts(1 + rate / 100)
        for rows in tables:
            rows.reading.units["vat"] = rate
            exports.account.settle("sales: unit of vat")
        message = _(
            "The amounts of the sales have {rate}% of VAT in them: without it they tie to the books.",
            rate=rate,
        )
        exports.account.assume(message, 60)


def nothing_sold(exports: Exports) -> CaseError:
    """Says why no sales were found."""
    for rows in exports.of("sales"):
        reasons = "; ".join(rows.reasons) or _("the table is empty")
        return refusal(_("None of its rows can be used: {reasons}.", reasons=reasons), cell=rows.name)
    seen = "; ".join(f"{x.name}: {some(x.columns, 8)}" for x in exports.tables[:8]) or "–"
    message = _(
        "No table of sales was found. It needs columns for the item, the date and the quantity. "
        "These were seen: {tables}",
        tables=seen,
    )
    unread = [note.message for note in exports.account.questions if note.about == "file"]
    return refusal(" ".join([*unread[:3], message]))
