"""An invented firm, however it is written out, imports to its own figures or is not ready."""

import pytest

import agrega
from tests.helpers import seeds
from tests.importing.conftest import notes, totals, write
from tests.importing.invented import Writer


def own_figures(firm, has_books):
    found = {("units",): sum(units for _day, _item, units in firm.lines)}
    found |= {("price", x): price for x, price in firm.prices.items()}
    found |= {("bom", *key): quantity for key, quantity in firm.bom.items()}
    found |= {("stock", x): units for x, units in firm.stock.items()}
    found |= {(kind, x): cost for x, cost in firm.costs.items() for kind in ("cost", "offer")}
    found |= {("lead", x): months for x, months in firm.lead_months.items()}
    found |= {("hours", x): minutes / 60 for x, minutes in firm.minutes.items()}
    found |= {("people",): sum(firm.shares), ("wages",): firm.wages}
    return found | {("cash",): firm.cash * has_books, ("rent",): firm.rent * has_books}


def figures_read(result):
    case = result.case
    found = {("units",): totals(result)["sales"]["case"]}
    found |= {("price", x.name): x.price[1] for x in case.products}
    found |= {("bom", x, y): n for x, parts in case.parts_of.items() for y, n in parts.items()}
    found |= {("stock", x.name): x.opening_stock for x in case.items}
    found |= {("cost", x.name): x.price[1] for x in case.materials}
    for row in case.to_dict().get("suppliers", []):
        found |= {("offer", row["item"]): row.get("price"), ("lead", row["item"]): row["lead_time"]}
    found |= {("hours", x.product): x.hours for x in case.routing}
    found[("people",)] = sum(x.count for x in case.staff)
    found[("wages",)] = sum(x.count * sum(x.wage[1:]) for x in case.staff)
    found[("rent",)] = sum(sum(x.values[1:]) for x in case.other_flows)
    return found | {("cash",): case.settings.opening_cash or 0}


def imported_firm(seed, folder, *, is_obscure):
    writer = Writer(seed, is_obscure=is_obscure)
    files = writer.files()
    has_books = any(f"{writer.word(name)}.csv" in files for name in ("books", "journal"))
    return agrega.import_case(write(folder, files), start="2027-01"), own_figures(writer.firm, has_books)


@pytest.mark.parametrize("seed", seeds(25, 400))
def test_in_known_words_it_is_ready_and_right(seed, tmp_path):
    result, own = imported_firm(seed, tmp_path, is_obscure=False)
    assert not notes(result, "question")
    assert figures_read(result) == pytest.approx(own, rel=1e-3)


@pytest.mark.parametrize("seed", seeds(35, 600))
def test_with_unknown_words_it_is_right_or_not_ready(seed, tmp_path):
    try:
        result, own = imported_firm(seed, tmp_path, is_obscure=True)
    except agrega.CaseError as error:
        assert "No table of sales was found" in str(error)
    else:
        assert not result.ready or figures_read(result) == pytest.approx(own, rel=1e-3)
