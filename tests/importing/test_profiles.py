"""The exports of known programs, each beside its right figures; and a profile of a user's own."""

import json
import re
import tomllib
from pathlib import Path

import pytest

import agrega
from agrega.importing.recognition.profiles import built_in
from tests.importing.conftest import EXPORTS, totals, write

EXPECTED = json.loads((EXPORTS / "programs" / "expected.json").read_text("utf-8"))
TRYTON = json.loads((EXPORTS / "tryton" / "truth.json").read_text("utf-8"))
PROFILES = sorted((Path(agrega.__file__).parent / "importing" / "profiles").iterdir())
PROGRAMS = {
    "bc": "Business Central", "dolibarr": "Dolibarr", "erpnext": "ERPNext", "holded": "Holded",
    "oca": "Odoo (OCA reports)", "odoo": "Odoo", "quickbooks": "QuickBooks Online", "sap": "SAP",
}  # fmt: skip
# These books are not those of the sales beside them, and these quants have glue in units.
ASKED = {
    name: ["check: ledger_sales", "check: item_costs"] for name, x in EXPECTED.items() if "payables" in x
}
ASKED["odoo-grouped-lists"] = ["bom: unit kg"]


def topics(result):
    return [topic for note in result.to_dict()["notes"] for topic in note["topics"]]


def figures(result):
    case, tied = result.case, {name: x["case"] for name, x in totals(result).items()}
    return {
        "revenue": tied.get("revenue"),
        "opening_cash": case.settings.opening_cash,
        "receivables": tied.get("receivable"),
        "payables": tied.get("payable"),
        "people": tied.get("head_count"),
        "open_orders": tied.get("orders"),
        "products": [x.name for x in case.products],
        "opening_stock": {x.name: x.opening_stock for x in case.items},
        "bom": [[x, y, n] for x, parts in case.parts_of.items() for y, n in parts.items()],
        "routing": [[x.product, x.hours, x.setup_hours] for x in case.routing],
    }


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - {"erpnext-sales-analytics"}))
def test_a_known_program_is_named_and_read_rightly(name, stored):
    result, expected = stored(f"programs/{name}"), EXPECTED[name]
    assert PROGRAMS[name.split("-")[0]] in [x["program"] for x in result.to_dict()["tables"]]
    assert totals(result)["sales"]["case"] == sum(expected["units_sold"].values())
    found = {key: x for key, x in figures(result).items() if key in expected}
    assert found == {key: expected[key] for key in found} and topics(result) == ASKED.get(name, [])


def test_figures_that_may_be_money_are_asked_about_and_turned_into_units(stored, tmp_path):
    first = stored("programs/erpnext-sales-analytics")
    assert topics(first) == ["sales: unit of quantity"]
    items = write(tmp_path, {"items.csv": "Item,Price\nCH,50\nTB,120"})
    priced = agrega.import_case([EXPORTS / "programs" / "erpnext-sales-analytics", items], start="2027-01")
    assert priced.ready and totals(priced)["sales"]["case"] == 1843 + 442


@pytest.mark.parametrize("month", TRYTON)
def test_tryton_agrees_with_what_it_says_itself(month):
    result, truth = agrega.import_case(EXPORTS / "tryton" / month), TRYTON[month]
    case, last_year = result.case, truth["last_12_months"]["by_account"]
    assert result.ready and {x["program"] for x in result.to_dict()["tables"]} == {"Tryton"}
    assert {x: y for x, y in case.parts_of.items() if y} == truth["bom_per_unit"]
    assert {x.name: x.opening_stock for x in case.items if x.opening_stock} == truth["stock"]
    assert totals(result)["sales"]["case"] == sum(x["units"] for x in truth["sales_all"].values())
    prices = {name: x["revenue"] / x["units"] for name, x in truth["sales_last_12"].items()}
    assert {x.name: x.price[1] for x in case.products if x.price[1]} == pytest.approx(prices, rel=1e-5)
    assert {x["item"]: (x["price"], x["lead_time"]) for x in case.to_dict()["suppliers"]} == {
        name: (x["price_per_stock_unit"], round(x["lead_days"] / 30.4))
        for name, x in truth["supplier"].items()
    }
    tied = [totals(result)[x]["case"] for x in ("cash", "receivable", "payable", "head_count")]
    assert tied == pytest.approx([truth[x] for x in ("cash", "receivables", "payables", "employees")])
    wages = sum(x.count * sum(x.wage[1:]) for x in case.staff)
    assert wages * (1 + case.settings.employer_social_security[1]) == -last_year["640"] - last_year["642"]
    assert agrega.solve(case).profit == pytest.approx(truth["last_12_months"]["profit"], rel=0.1)


@pytest.mark.parametrize("language", [1, 2, 3])
def test_tryton_gives_the_same_case_in_its_other_languages(language, tmp_path):
    lists = [x for export in built_in() if export.program == "Tryton" for x in export.headers.values()]
    spelt = {x[0]: x[language] for x in lists if len(x) == 4}
    spelt |= {"Consumable": ("Consumible", "Consommable", "Verbrauchsmaterial")[language - 1]}
    files = {}
    for at, file in enumerate(sorted((EXPORTS / "tryton" / "october").iterdir())):
        headers, rest = file.read_text("utf-8-sig").split("\n", 1)
        files[f"{'abcdefghi'[at]}.csv"] = ",".join(spelt.get(x, x) for x in headers.split(",")) + "\n" + rest
    assert (
        agrega.import_case(write(tmp_path, files)).case
        == agrega.import_case(EXPORTS / "tryton" / "october").case
    )


def test_a_ledger_that_hides_accounts_is_not_ready_without_its_journal():
    files = [x for x in (EXPORTS / "tryton" / "october").iterdir() if "Move Lines" not in x.name]
    result = agrega.import_case(files)
    assert topics(result) == ["check: debits and credits"] and result.case.settings.opening_cash == 177_715.5


def test_an_export_that_stops_at_its_programs_limit_is_asked_about(imported):
    rows = [f"F{n},2026-{n % 12 + 1:02}-20,A,1" for n in range(1000)]
    result = imported({"x.csv": "\n".join(["Number,Invoice Date,Lines/Product,Lines/Quantity", *rows])})
    assert topics(result) == ["sales: cut short"]


OWN_SALES = "DT,ART,QX,ST,ZZ\n" + "".join(
    f"2026-{m:02}-28,A,10,7,3\n2026-{m:02}-28,A,4,9,5\n" for m in range(1, 13)
)


def test_a_profile_beside_the_exports_teaches_a_new_program(imported):
    profile = (Path(__file__).parents[1] / "stored" / "mill-1.profile.toml").read_text("utf-8")
    result = imported({"x.csv": OWN_SALES, "mill.profile.toml": profile})
    assert result.ready and result.to_dict()["tables"][0]["program"] == "Mill"
    assert result.case.demand_for["A"][1] == 10


@pytest.mark.parametrize(
    ("profile", "told"),
    [
        ("[[sales]]\nknown_by = ['A']", "“name” must be filled in"),
        ("name = 'M'\n[[sales]]\nitem = ['A']", "“known_by” must be filled in"),
        ("name = 'M'\n[[sales]]\nknown_by = ['A']\nquantiy = ['B']", "Did you mean “quantity”"),
        ("name = 'M'\n[[sales]]\nknown_by = ['A']\nmeanings.status.dead = ['B']", "It takes: live, void"),
        ("name = 'M'\nformat = 2", "later version"),
    ],
)
def test_a_wrong_profile_is_named(profile, told, imported):
    with pytest.raises(agrega.CaseError, match=f"mill.profile.toml.*{told}"):
        imported({"x.csv": OWN_SALES, "mill.profile.toml": profile})


@pytest.mark.parametrize("path", PROFILES, ids=lambda path: path.name)
def test_each_profile_names_its_source_and_is_in_the_manual(path):
    profile = tomllib.loads(path.read_text("utf-8"))
    manual = (Path(__file__).parents[2] / "docs" / "programs.md").read_text("utf-8")
    assert profile["checked_against"] and re.search(
        f"^## {re.escape(profile['name'])}$", manual, re.MULTILINE
    )
    assert all(x.title for x in built_in() if x.program == profile["name"])
