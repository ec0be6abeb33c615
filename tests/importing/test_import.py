import json
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import agrega
from agrega.cli import main
from agrega.importing import loading
from tests.importing.conftest import notes, totals, toy_exports, write

SALES = "Date,Item,Quantity,Amount\n" + "".join(f"2026-{m:02}-28,A,10,100\n" for m in range(1, 13))


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_toy_maker_is_read_whole_and_ties(tmp_path, language):
    result = agrega.import_case(toy_exports(tmp_path / "exports", language), language=language)
    case, settings = result.case, result.case.settings
    assert (settings.start, case.horizon, len(case.products), len(case.materials)) == (
        date(2027, 1, 1),
        12,
        4,
        3,
    )
    assert (settings.opening_cash, settings.fixed_assets, settings.equity) == (74_000, 230_000, 502_790)
    assert sum(x.count for x in case.staff) == 11
    assert [step.hours for step in case.routing if step.product == case.products[0].name] in (
        [1.0, 0.6],
        [0.116667, 0.1],
    )
    assert {(x.account, x.due): x.amount for x in case.opening_items} == {
        ("receivable", 1): 130_000,
        ("receivable", 2): 56_000,
        ("payable", 1): 31_000,
    }
    assert sum(sum(x.values) for x in case.other_flows if x.kind == "overhead") == 240_000
    assert {name: x["difference"] for name, x in totals(result).items()} == dict.fromkeys(
        ("sales", "revenue", "stock", "head_count", "receivable", "payable", "cash"), 0
    )
    assert result.to_dict()["unused"] == [] and not notes(result, "question")


def test_the_case_solves_and_its_sheets_are_no_warning(toys, tmp_path, capsys):
    path = tmp_path / "case.xlsx"
    assert main(["import", str(toys), "--out", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["files"] == [str(path), str(tmp_path / "case.mapping.toml")]
    book = openpyxl.load_workbook(path)
    assert book.active.title == "To review" and "Control totals" in book.sheetnames
    assert book["demand"].cell(2, book["demand"].max_column).fill.fgColor.rgb.endswith("FFF2B3")
    case = agrega.read_case(path)
    assert case.warnings == ()
    assert agrega.solve(case, gap=0.02).profit > 0
    before = path.read_bytes()
    assert main(["import", str(toys), "--out", str(path)]) == 2
    assert path.read_bytes() == before


def test_its_mapping_repeats_it_and_can_be_edited(toys, tmp_path):
    first, mapping = agrega.import_case(toys), tmp_path / "mapping.toml"
    mapping.write_text(first.mapping, "utf-8")
    assert agrega.import_case(toys, mapping=mapping).case == first.case
    mapping.write_text(
        first.mapping.replace('time = "minutes"', 'time = "seconds"')
        + "[case]\nsettings = { tax_rate = 0.25 }",
        "utf-8",
    )
    edited = agrega.import_case(toys, mapping=mapping).case
    assert (max(x.hours for x in edited.routing), edited.settings.tax_rate) == (
        pytest.approx(1 / 60, 1e-4),
        0.25,
    )


def test_a_stored_mapping_still_reads(toys):
    mapping = Path(__file__).parents[1] / "stored" / "mapping-1.toml"
    assert agrega.import_case(toys, mapping=mapping).case == agrega.import_case(toys).case


@pytest.mark.parametrize(
    ("mapping", "told"),
    [
        ({"sale": {}}, "Did you mean “sales”"),
        ({"format": 3}, "later version"),
        (
            {"sales": {"table": "sales", "item": "Item code", "date": "Date", "quantity": "Quantiy"}},
            "“Quantity”",
        ),
        ({"sales": {"table": "sales", "item": "Item code"}}, "“date” must be filled in"),
    ],
)
def test_a_wrong_mapping_is_named(toys, mapping, told):
    with pytest.raises(agrega.CaseError, match=told):
        agrega.import_case(toys, mapping=mapping)


def test_names_are_left_out_unless_asked_for(toys):
    assert "E01" not in str(agrega.import_case(toys).case.to_dict())
    assert "E01" in [x.name for x in agrega.import_case(toys, names=True).case.staff]


def test_families_are_weighed_by_sales_and_spread_back(imported):
    sales = SALES + "".join(f"2026-{m:02}-28,B,30,600\n" for m in range(1, 13))
    case = imported({"sales.csv": sales, "items.csv": "Item,Family,Cost\nA,F,4\nB,F,8"}, by="family").case
    assert [(x.name, x.price[1], x.unit_cost[1]) for x in case.products] == [("F", 17.5, 7)]
    made = {x["item"]: x["made"] for x in agrega.solve(case).tables["item_plan"] if x["period"] == 1}
    assert made == {"A": 10, "B": 30}


def test_a_row_that_cannot_be_used_is_told_by_its_line(imported):
    result = imported({"sales.csv": SALES + "soon,A,7,70\n2026-05-01,A,some,5\n"})
    assert "no date in “Date”. Lines 14" in notes(result) and "no number in “Quantity”. Lines 15" in notes(
        result
    )
    assert (totals(result)["sales"]["source"], totals(result)["sales"]["left_out"]) == (127, 7)


def test_two_candidates_for_a_column_are_a_question(imported):
    sales = SALES.replace("Amount", "Units")
    assert "is the quantity “Quantity” or “Units”?" in notes(imported({"sales.csv": sales}), "question")


def test_files_that_overlap_do_not_count_twice(imported):
    assert totals(imported({"sales 1.csv": SALES, "sales 2.csv": SALES}))["sales"]["case"] == 120


def test_only_leaf_accounts_count(imported):
    books = (
        "Cuenta;Título;Saldo\n57;Tesorería;900\n570;Caja;100\n572;Bancos;800\n5720001;Banco "
        "A;800\n100;Capital social;-900"
    )
    settings = imported({"sales.csv": SALES, "sumas y saldos.csv": books}).case.settings
    assert (settings.opening_cash, settings.equity) == (900, 900)


def test_a_month_that_is_not_closed_is_no_balance(imported):
    accounts = (("Cash", "Asset"), ("Rent", "Expense"), ("Share capital", "Equity"))
    rows = [f"2026-{m}-28,{name},{kind},{m}" for m in (9, 10, 11) for name, kind in accounts]
    books = "\n".join(["Date,Account,Type,Balance", *rows, "2026-12-02,Share capital,Equity,1"])
    assert imported({"sales.csv": SALES, "trial balance.csv": books}).case.settings.opening_cash == 11


def test_parts_with_no_price_are_not_free(imported):
    files = {"sales.csv": SALES, "bom.csv": "Parent,Component,Quantity\nA,X,2\nA,Y,1"}
    case = imported(files | {"items.csv": "Item,Cost\nA,7\nX,1.5\nY,"}).case
    assert case.direct_cost["A"] == 7
    assert "1 A takes 2 of X" in notes(imported(files | {"items.csv": "Item,Cost\nA,7\nX,40\nY,1"}))


def test_open_orders_raise_the_forecast(imported):
    orders = "Item,Delivery date,Pending\nA,2027-02-10,25\nA,2026-12-20,3"
    assert imported({"sales.csv": SALES, "open orders.csv": orders}).case.demand_for["A"][1:4] == (13, 25, 10)


def test_data_frames_are_taken(toys):
    frames = {file.stem: pd.read_csv(file, encoding="utf-8-sig") for file in toys.iterdir()}
    frames["sales"]["Date"] = pd.to_datetime(frames["sales"]["Date"])
    assert agrega.import_case(frames).case == agrega.import_case(toys).case


def test_too_many_lines_are_refused(imported, monkeypatch):
    monkeypatch.setattr(loading, "MAX_LINES", 10)
    with pytest.raises(agrega.CaseError, match="more lines than the limit of 10"):
        imported({"sales.csv": SALES * 4})


def test_with_no_sales_and_no_items_it_says_what_it_saw(imported):
    with pytest.raises(agrega.CaseError, match=r"No table of sales.*Colour"):
        imported({"x.csv": "Colour,Shape\nred,round"})


@pytest.mark.parametrize("file", ["", "sales.csv"])
def test_solve_points_an_export_to_import(toys, file, capsys):
    assert main(["solve", str(toys / file)]) == 2
    assert "agrega import" in capsys.readouterr().err


def test_a_name_that_looks_like_a_formula_stays_text(tmp_path):
    source = write(tmp_path / "own", {"sales.csv": SALES.replace(",A,", ",=1+1,")})
    agrega.import_case(source).write_case(tmp_path / "case.xlsx")
    cells = [x for sheet in openpyxl.load_workbook(tmp_path / "case.xlsx") for row in sheet for x in row]
    assert "=1+1" in [x.value for x in cells] and "f" not in {x.data_type for x in cells}


def test_a_section_spelt_in_two_ways_is_one(toys):
    staff = toys / "staff.csv"
    staff.write_text(staff.read_text("utf-8").replace("Carpentry", "CARPENTRY.", 1), "utf-8")
    assert [x.name for x in agrega.import_case(toys).case.sections] == ["Carpentry", "Finishing"]


def test_the_employers_charges_come_from_the_books(toys):
    assert agrega.import_case(toys).case.settings.employer_social_security[1] == 0.32


def test_a_refusal_names_the_file_that_could_not_be_read(imported):
    with pytest.raises(agrega.CaseError, match=r"Not read: sales\.csv"):
        imported({"sales.csv": SALES + "\0"})
