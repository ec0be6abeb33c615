"""An open question is said first wherever the case goes, and stays closed once it is answered."""

import json
from pathlib import Path

import openpyxl
import pytest

import agrega
from agrega.cli import main
from agrega.importing.drafting import books
from tests.importing.conftest import notes, totals, write
from tests.importing.test_other_inputs import BOM, SALES, lines, sales

REBATED = sales("Date,Item code,Quantity,Net amount,Rebate", "{d},P1,100,2000,100")
BOXED = sales("Date,Item,Qty,Unit", "{d},P1,60,pcs", "{d},P1,10,Box", "{d},P1,10,Box")


@pytest.mark.parametrize("out", ["case.xlsx", "case"])
def test_the_import_and_every_report_of_its_plan_say_not_ready_first(out, tmp_path, capsys):
    source, case, plan = write(tmp_path / "own", REBATED), tmp_path / out, tmp_path / "plan"
    assert main(["import", str(source), "--out", str(case)]) == 0
    assert capsys.readouterr().out.splitlines()[2] == "Not ready"
    assert main(["solve", str(case), "--out", str(plan)]) == 0
    assert capsys.readouterr().out.splitlines()[1].startswith("Not ready")
    assert json.loads((plan / "plan.json").read_text("utf-8"))["ready"] is False
    page = (plan / "report.html").read_text("utf-8").partition('id="summary"')[2]
    assert page.index("Not ready") < page.index("“Rebate”") < page.index("Profit")
    texts = [x for row in openpyxl.load_workbook(plan / "plan.xlsx").active.values for x in row if x]
    assert any(str(text).startswith("Not ready") for text in texts[:4])
    assert main(["check", str(case)]) == 0 and "Ready to solve" not in capsys.readouterr().out


def test_the_workbook_opens_on_not_ready(imported, tmp_path):
    imported(REBATED).write_case(tmp_path / "case.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "case.xlsx").active
    assert (sheet["A2"].value, sheet["A3"].value) == ("Not ready", "Question")


def test_deleting_the_questions_makes_the_same_case_ready(imported):
    case = imported(REBATED).case
    cleared = agrega.build_case({name: x for name, x in case.to_dict().items() if name != "open_questions"})
    assert agrega.solve(cleared).to_dict()["ready"] and cleared.fingerprint == case.fingerprint


def test_a_clean_set_has_no_question_and_no_table_of_them(toys):
    result = agrega.import_case(toys)
    assert result.ready and "open_questions" not in result.case.to_dict() and "ignore" not in result.mapping
    assert len(result.to_dict()["checks"]) > 5 and all(x["ties"] for x in result.to_dict()["checks"])


def test_an_answer_closes_a_question(imported):
    columns = {
        "table": "sales",
        "item": "Item code",
        "date": "Date",
        "quantity": "Quantity",
        "price": "Price",
    }
    files = sales("Date,Item code,Quantity,Price,Rebate", "{d},P1,100,20,100")
    result = imported(
        files, mapping={"sales": columns | {"discount": "Rebate", "units": {"discount": "money"}}}
    )
    assert result.ready and result.case.products[0].price[1] == 19
    boxed = imported(BOXED, mapping={"packs": {"P1: Box": 12}})
    assert boxed.ready and boxed.case.demand_for["P1"][1] == 300


def test_an_ignored_question_stays_closed_next_month_and_a_new_one_does_not(imported, tmp_path):
    mapping = tmp_path / "mapping.toml"
    mapping.write_text(imported(REBATED, mapping={"ignore": ["sales: Rebate"]}).mapping, "utf-8")
    later = write(tmp_path / "later", {"sales 2027-01.csv": REBATED["sales.csv"] + "\n2027-01-14,P1,9,180,9"})
    result = agrega.import_case(later, mapping=mapping, language="es")
    assert result.ready and "Rebate" in notes(result)
    more = sales("Date,Item code,Quantity,Net amount,Rebate,Bonus", "{d},P1,100,2000,100,7")
    assert [x["topics"] for x in imported(more, mapping=mapping).to_dict()["notes"] if x["topics"]] == [
        ["sales: Bonus"]
    ]


def test_the_largest_money_is_asked_first(imported):
    files = (
        BOM
        | REBATED
        | {"stock.csv": "Item,On hand,Zyx\nM1,10,3", "bom.csv": "Parent,Component,Quantity,Zyx\nP1,M1,2,7"}
    )
    asked = [(x["topics"], x["money"]) for x in imported(files).to_dict()["notes"][:3]]
    assert asked == [(["sales: Rebate"], 72_000), (["bom: Zyx"], 28_800), (["stock: Zyx"], 40)]


def test_every_column_is_used_or_named(imported):
    result = imported(sales("Date,Item,Qty,Customer,Zyx", "{d},P1,100,Shop,text {n}"))
    assert result.ready and result.to_dict()["tables"][0]["unread"] == ["Customer", "Zyx"]
    assert "were not read: Zyx." in notes(result)


@pytest.mark.parametrize("amount", ["9e15", "8400000000"])
def test_one_absurd_invoice_costs_only_its_own_row(amount, imported):
    invoices = f"Due date,Amount\n2027-01-10,900\n2027-02-10,{amount}\n2027-03-10,100"
    result = imported(SALES | {"receivables.csv": invoices})
    assert [x.amount for x in result.case.opening_items] == [900, 100]
    assert "out of all proportion. Lines 3" in notes(result, "question")


def test_a_total_is_summed_from_the_case_as_written(imported, monkeypatch):
    monkeypatch.setattr(books, "_without_credits", lambda due: dict(list(due.items())[:1]))
    result = imported(SALES | {"receivables.csv": "Due date,Amount\n2027-01-10,900\n2027-03-10,100"})
    assert totals(result)["receivable"]["difference"] == 100 and not result.ready


def test_every_account_that_reaches_nothing_is_named(stored):
    assert "6623 Intereses" in notes(stored("tryton/october", start=None), "left_out")


def test_a_forecast_is_not_ready_for_a_doubt_of_units_and_is_for_one_of_money(tmp_path, capsys):
    file = write(tmp_path / "own", BOXED) / "sales.csv"
    assert main(["forecast", str(file), "--out", str(tmp_path / "out")]) == 0
    assert capsys.readouterr().out.splitlines()[2] == "Not ready"
    assert agrega.read_case(tmp_path / "out" / "demand.xlsx").open_questions
    assert agrega.forecast(file).to_dict()["ready"] is False
    assert agrega.forecast(write(tmp_path / "own", REBATED) / "sales.csv").ready


def daily_files(count):
    """No file shows by itself whether its day or its month comes first."""
    days = [f"{day:02}/{month:02}/2026" for month in range(1, 13) for day in (2, 11, 28)][:count]
    return {f"sales {n}.csv": f"Date,Item,Qty\n{day},P1,100\n{day},P2,5" for n, day in enumerate(days)}


def test_a_series_of_files_is_one_table_that_takes_in_the_next_file(imported, tmp_path):
    first, mapping = imported(daily_files(33)), tmp_path / "mapping.toml"
    mapping.write_text(first.mapping, "utf-8")
    assert [x["table"] for x in first.to_dict()["tables"]] == ["sales *"]
    later = imported(daily_files(36), mapping=mapping)
    assert (
        later.ready and later.case.demand_for["P1"][1] == 300 and totals(later)["sales"]["case"] == 36 * 105
    )


def test_a_mapping_may_name_the_files_of_a_series_one_by_one(imported):
    columns = {"item": "Item", "date": "Date", "quantity": "Qty", "units": {"dates": "dmy"}}
    result = imported(
        daily_files(9), mapping={"sales": [{"table": f"sales {n}"} | columns for n in range(8)]}
    )
    assert totals(result)["sales"]["case"] == 8 * 105 and "“sales 8” looks like" in notes(result, "question")


def test_a_bad_row_of_a_series_is_told_by_its_file(imported):
    files = daily_files(36) | {"sales 7.csv": "Date,Item,Qty\n11/03/2026,P1,many"}
    assert "Lines 2 (sales 7)" in notes(imported(files), "question")


def test_a_mapping_of_the_first_format_gains_the_units_that_it_could_not_name(imported):
    mapping = {
        "format": 1,
        "sales": {
            "table": "sales",
            "item": "Item code",
            "date": "Date",
            "quantity": "Quantity",
            "amount": "Net amount",
        },
        "items": {"table": "items", "item": "Item code", "cost": "Unit cost"},
        "bom": {"table": "bom", "parent": "Parent", "component": "Component", "quantity": "Quantity"},
    }
    files = BOM | {"bom.csv": "Parent,Component,Quantity,Unit\nP1,M1,500,g"}
    result = imported(files, mapping=mapping)
    assert result.ready and result.case.parts_of["P1"] == {"M1": 0.5}
    assert not imported(files, mapping=mapping | {"format": 2}).ready


FIRST_FORMAT = {
    "format": 1,
    "sales": {"table": "sales", "item": "Item code", "date": "Date", "quantity": "Quantity"},
}


@pytest.mark.parametrize("header", ["Expiry date", "Fecha de caducidad", "Lot/Expiration Date"])
def test_an_expiry_that_the_first_format_took_for_the_date_of_a_count_is_an_expiry(header, imported):
    stock = f"Item code,Quantity,{header}\nP1,30,2027-05-01\nP1,45,2028-05-01\nP1,7,2026-01-01"
    reading = {"table": "stock", "item": "Item code", "quantity": "Quantity", "date": header}
    result = imported(SALES | {"stock.csv": stock}, mapping=FIRST_FORMAT | {"stock": reading})
    assert result.case.products[0].opening_stock == 75


def test_a_column_that_a_user_chose_in_the_first_format_is_kept(imported):
    files = sales("Date,Item code,Quantity,Tax", "{d},P1,100,Home", "{d},P1,100,Export")
    mapping = FIRST_FORMAT | {"sales": FIRST_FORMAT["sales"] | {"market": "Tax"}}
    assert {row.market for row in imported(files, mapping=mapping).case.demand} == {"Home", "Export"}


def test_a_stored_mapping_of_the_second_format_still_reads(imported):
    row = "{d},P1,10,Box,1100,USD,Zak,3"
    files = {
        "sales.csv": lines("Date,Item,Qty,Unit,Amount,Currency,Status,Zyx", row, row.replace("Zak", "Anul"))
    }
    result = imported(files, mapping=Path(__file__).parents[1] / "stored" / "mapping-2.toml")
    assert result.ready and totals(result)["sales"]["case"] == 36 * 120
    assert result.case.products[0].price[1] == 8.25
