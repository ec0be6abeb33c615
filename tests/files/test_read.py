"""Folders of CSV files as planners have them."""

import codecs
import csv
from pathlib import Path

import pytest

from agrega._language import speaking
from agrega.files.read import read, read_entries
from tests.files.making import DEMAND, errors, folder, only_error, warnings

CASES = Path(__file__).parent.parent / "cases"


@pytest.mark.parametrize("path", sorted(CASES.glob("*/*/")), ids=lambda path: path.name)
def test_every_known_case_reads_with_no_warning_but_those_that_are_meant(path):
    case = read(path)
    meant = ["Factoring has no ceiling", "With repay_every empty"]
    meant += {"goods": ["and costs at least"], "sections": ["“seniority”"]}.get(path.parent.name, [])
    meant += {"c031": ["since each has its own wage"]}.get(path.name, [])  # Its rise is for hires alone.
    assert [x.message for x in case.warnings if not any(words in x.message for words in meant)] == []
    if (path / "demand.csv").exists():
        header, *rows = csv.reader((path / "demand.csv").read_text("utf-8").splitlines())
        first = header.index("1")
        assert case.horizon == len(header) - first
        assert [(x.product, *x.values[1:]) for x in case.demand] == [
            (row[0], *(float(cell or 0) for cell in row[first:])) for row in rows
        ]


@pytest.mark.parametrize("name", ["18", "P01", "2027", "Item", "Mar"])
@pytest.mark.parametrize(
    "header", ["product,1,2,3,Total", ",1,2,3,Total", "Demand,2027\nproduct,1,2,3,Total"]
)
def test_a_row_of_demand_is_never_taken_for_the_header(tmp_path, name, header):
    case = read(folder(tmp_path, products=f"product\n{name}", demand=f"{header}\n{name},4,5,6,15"))
    assert case.entries["demand"] == [{"product": name, "values": [4, 5, 6]}]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_encodings_and_delimiters(tmp_path, encoding, delimiter, end):
    text = f'product|price{end}"Sillón, ñ; €"|50{end}'.replace("|", delimiter).encode(encoding)
    case = read(folder(tmp_path, products=text, demand="product,1\n"))
    assert [(p.name, p.price[1]) for p in case.products] == [("Sillón, ñ; €", 50)]


@pytest.mark.parametrize(
    "demand",
    [
        "sep=;\nproduct;1;2;3\nChair;10;20;30\nTable;1;2;3",
        "Plan, 2027, draft, v2, final\n\n;;;;\n; Product ;1;2;3\n;CHAIR;10;20;30\n\n;  table;1;2;3\n;;;;\n",
        "product,1,,2,3\nChair,10,,20,30\nTable,1,,2,3",
        "product,3,1,2\nChair,30,10,20\nTable,3,1,2",
        ",1,2,3\nChair,10,20,30\nTable,1,2,3",
        "Artículo,Mes 1,Mes 2,Mes 3\nChair,10,20,30\nTable,1,2,3",
        "product,Nov,Dec,Jan\nChair,10,20,30\nTable,1,2,3",
        "product,1,2,3\nChair,10,20,30\nproduct,1,2,3\nTable,1,2,3",
        "product,period,quantity\nChair,2,20\nChair,1,10\nTable,1,1\nTable,2,2\nTable,3,3\nchair,3,30",
    ],
)
def test_layouts_that_need_no_remark(tmp_path, demand):
    case = read(folder(tmp_path, demand=demand))
    assert (case.entries["demand"], case.warnings) == (DEMAND, ())


@pytest.mark.parametrize(
    ("demand", "named"),
    [
        ("product,1,2,3\nChair,10,20,30\nTable,1,2,3\nTOTAL,11,22,33", "TOTAL"),
        (
            "product,1,2,3\nChair,10,20,30\nSubtotal,10,20,30\nTable,1,2,3\nTotal units,11,22,33",
            "Total units",
        ),
        ("product,1,2,3,Total 2027\nChair,10,20,30,60\nTable,1,2,3,6", "Total 2027"),
        ("product,1,2,3,\nChair,10,20,30,60\nTable,1,2,3,6", "Column 5"),
        ("product,Notes,1,2,3\nChair,best seller,10,20,30\nTable,,1,2,3", "Notes"),
        ("product,1,2,3\nChair,10,20,30\nTable,1,2,3\nSource: the ERP", "Source"),
        ("product,1,2,3\n-------,---,---,---\nChair,10,20,30\nTable,1,2,3", "-------"),
        ("In thousands\nproduct,1,2,3\nChair,10,20,30\nTable,1,2,3", "face value"),
    ],
)
def test_what_is_left_out_is_named_in_a_warning(tmp_path, demand, named):
    case = read(folder(tmp_path, demand=demand))
    assert case.entries["demand"] == DEMAND
    assert named in warnings(case)


def test_a_totals_row_is_no_worker(tmp_path):
    staff = "worker,count,wage\nA,2,1000\nB,3,1200\nTotal,5,"
    case = read(folder(tmp_path, staff=staff, settings="setting,value\nstandard_hours,160"))
    assert [worker.name for worker in case.staff] == ["A", "B"]


def test_an_item_may_be_called_total(tmp_path):
    products = "product,price\nChair,50\nTable,70\nTotal Care,9\nTotal,7"
    demand = "product,1\nChair,1\nTable,2\nTotal Care,3\nTotal,6"
    flows = "name,kind,1\nRent,overhead,5\nPower,overhead,5\nTotal,overhead,11"
    case = read(folder(tmp_path, products=products, demand=demand, other_flows=flows))
    assert (len(case.products), len(case.demand), len(case.other_flows)) == (4, 4, 3)


def test_a_totals_row_that_was_given_a_kind_is_not_paid_in_silence(tmp_path):
    flows = "name,kind,1,2,3\nRent,overhead,5,5,5\nPower,overhead,1,2,3\nTotal,overhead,6,7,8"
    assert "Total" in warnings(read(folder(tmp_path, other_flows=flows)))


def test_the_decimal_mark_is_decided_for_each_table(tmp_path):
    products = "product;price\nChair;1.200\nTable;1.200,50 €"
    demand = 'product,1,2,3\nChair,"1,200",2.5,-\nTable,1,2,3'
    case = read(folder(tmp_path, products=products, demand=demand))
    assert [p.price[1] for p in case.products] == [1200, 1200.5]
    assert case.demand_for["Chair"][1:] == (1200, 2.5, 0)


def test_two_decimal_marks_in_one_table_are_refused(tmp_path):
    error = only_error(folder(tmp_path, demand="product;1;2;3\nChair;1,5;2,5;3.5"))
    assert error.cell == "demand.csv, line 2, column 4"


@pytest.mark.parametrize(("mark", "value"), [("point", 1200), ("coma", 1.2)])
def test_an_ambiguous_number_names_its_cell_and_the_setting_that_settles_it(tmp_path, mark, value):
    demand = "product;1;2\nChair;5;1,200\nTable;2,400;1"
    error = only_error(folder(tmp_path, demand=demand))
    assert error.cell == "demand.csv, line 2, column 3"
    assert "decimal = comma" in error.message
    case = read(folder(tmp_path, demand=demand, settings=f"setting,value\ndecimal,{mark}"))
    assert case.demand_for["Chair"][2] == value


def test_the_clean_form_is_never_ambiguous(tmp_path):
    products = "product,price\nChair,3.799\nTable,5"
    assert "ambiguous" in only_error(folder(tmp_path, products=products)).message
    case = read(folder(tmp_path, products=products, settings="setting,value\nformat,1"))
    assert (case.products[0].price[1], case.warnings) == (3.799, ())


def test_a_stray_decimal_comma_does_not_turn_a_clean_table_into_thousands(tmp_path):
    products = 'product,price\nChair,3.799\nTable,"5,5"'
    error = only_error(folder(tmp_path, products=products, settings="setting,value\nformat,1"))
    assert error.cell == "products.csv, line 3, column 2"


def test_a_clue_from_the_other_tables_is_used_and_said(tmp_path):
    case = read(folder(tmp_path, products="product;price\nChair;4,5", demand="product;1\nChair;1.200"))
    assert case.demand_for["Chair"][1] == 1200
    assert "“1.200” is read as 1200" in warnings(case)


def test_a_dash_is_zero_only_where_a_blank_is_too(tmp_path):
    products = "product,holding_cost,max_stock,lost_sale_cost\nChair, -   € ,∞,none\nTable,-,-,–"
    found = errors(folder(tmp_path, products=products, by_period="field,item,2\nprice,Chair,-"))
    assert [error.cell for error in found] == [
        "products.csv, line 3, column 3",
        "products.csv, line 3, column 4",
        "by_period.csv, line 2, column 3",
    ]


def test_codes_keep_their_zeros_and_are_found_without_them(tmp_path):
    case = read(folder(tmp_path, products='product\n007\n"=""008"""', demand="product,1\n7,1\n008,2"))
    assert case.demand_for == {"007": (0, 1), "008": (0, 2)}


def test_spanish_names_in_the_terms_of_the_trade(tmp_path):
    tables = {
        "Ajustes": "Ajuste;Valor\nIVA;21%\nIRPF;12,5 %\nHoras ordinarias;160\nCaja inicial;0\n"
        "Periodo;MENSUAL\nPlazo de pago;1",
        "PLANTILLA": "Trabajador;Cuenta de horas;Protegido\nAna;(3);Sí",
        "Póliza de crédito": "Nombre;Apertura;Vencimiento;Limite (€)\nP;0;3;100",
        "pronto pago": "Parte;Periodos de adelanto;Descuento\nProveedor;1;2%",
        "por periodo": "Campo;Elemento;2\nStock máximo;chair;9",
    }
    case = read(folder(tmp_path, **tables))
    assert (case.settings.vat_rate[1], case.settings.withholding_rate[1]) == (0.21, 0.125)
    assert case.entries["staff"] == [{"worker": "Ana", "hour_balance": -3, "protected": True}]
    assert (case.credit_lines[0].limit, case.early_payment[0].side) == (100, "supplier")
    assert case.products[0].max_stock[2] == 9


@pytest.mark.parametrize(
    ("tables", "cell", "says"),
    [
        (
            {"products": "product,max_stok\nChair,1\nTable,1"},
            "products.csv, line 1, column 2",
            "“max_stock”?",
        ),
        (
            {"products": "product,Price of sale\nChair,1\nTable,1"},
            "products.csv, line 1, column 2",
            "“price”?",
        ),
        ({"products": "prodcut,price\nChair,1\nTable,1"}, "products.csv, line 1, column 1", "“product”?"),
        (
            {"products": "product,wage\nChair,1\nTable,1"},
            "products.csv, line 1, column 2",
            "belongs in settings",
        ),
        (
            {"products": "product,price,Precio\nChair,1,2\nTable,1,2"},
            "products.csv, line 1, column 3",
            "same column",
        ),
        (
            {"products": "product,price (k€)\nChair,1\nTable,1"},
            "products.csv, line 1, column 2",
            "not the unit",
        ),
        ({"products": "product,price\nChair,4,5\nTable,1"}, "products.csv, line 2, column 3", "needs quotes"),
        ({"products": 'product,price\n"Chair,4\nTable,1'}, "products.csv, line 2", "not closed"),
        (
            {"products": "product,price\nChair,5%\nTable,1"},
            "products.csv, line 2, column 2",
            "money per unit",
        ),
        ({"products": "product,price\nChair,#N/A\nTable,1"}, "products.csv, line 2, column 2", "error #N/A"),
        ({"products": codecs.BOM_UTF16_LE + b"abc"}, "products.csv", "CSV UTF-8"),
        ({"products": "product\nSillón ñ\n".encode() + b"\xe9"}, "products.csv, line 3", "CSV UTF-8"),
        ({"demand": "product,1\nChiar,1"}, "demand.csv, line 2, column 1", "“Chair”?"),
        ({"demand": "Chair,10,20\nTable,5,6"}, "demand.csv, line 1", "No header"),
        ({"bom": "product,material\nChair,Table"}, "bom.csv, line 1", "“quantity” is missing"),
        ({"settings": "setting,value\nvat_rte,0.2"}, "settings.csv, line 2, column 1", "“vat_rate”?"),
        ({"settings": "setting,value\nvat_rate,0.2\nIVA,0.1"}, "settings.csv, line 3, column 1", "two rows"),
        ({"settings": "setting,value\n\ntax_rate,25"}, "settings.csv, line 3, column 2", "write 0.25"),
        ({"settings": "setting,value\nformat,2"}, "settings.csv, line 2, column 2", "Upgrade"),
        ({"materals": "material\nWood"}, "materals.csv", "“materials”?"),
        ({"productos": "product\nChair\nTable"}, "products.csv", "same table"),
    ],
)
def test_a_fault_gets_one_error_with_its_place_and_its_mend(tmp_path, tables, cell, says):
    error = only_error(folder(tmp_path, **tables))
    assert error.cell == cell
    assert says in error.message


def test_other_files_and_columns_are_named_in_warnings(tmp_path):
    products = "product,Colour,Country\nChair,red,ES\nTable,,PT"
    case = read(folder(tmp_path, products=products, scratch="a,b", demand_old="product,1", forecast="x"))
    assert all(
        name in warnings(case)
        for name in ("Colour", "Country", "scratch.csv", "demand_old.csv", "forecast.csv")
    )


def test_every_problem_comes_at_once_and_the_tables_can_be_mended(tmp_path):
    products = "product,price,unit_cost\nChair,abc,-1\nTable,5,9"
    entries, problems, *_rest = read_entries(
        folder(tmp_path, products=products, demand="product,1,2\nStool,1,x")
    )
    assert {(p.severity, p.table, p._row, p._column) for p in problems} == {
        ("error", "products", 0, "price"),
        ("error", "products", 0, "unit_cost"),
        ("error", "demand", 0, "product"),
        ("error", "demand", 0, 2),
        ("warning", "products", 1, "price"),
    }
    assert entries["products"][0] == {"product": "Chair", "price": "abc", "unit_cost": -1}


def test_messages_come_in_spanish_and_the_table_s_key_stays(tmp_path):
    with speaking("es"):
        error = only_error(folder(tmp_path, products="product,price\nChair,x\nTable,1"))
    assert error.to_dict() == {
        "severity": "error",
        "table": "products",
        "cell": "products.csv, línea 2, columna 2",
        "message": "Pone «x»; se esperaba un número.",
    }


def test_paths_that_are_no_case_say_so(tmp_path):
    (tmp_path / "notes.xlsx").write_text("hello")
    assert "no such file" in only_error(tmp_path / "absent").message
    assert "not a workbook" in only_error(tmp_path / "notes.xlsx").message
    assert "notes.xlsx”?" in only_error(tmp_path).message
    assert "Give the folder" in only_error(folder(tmp_path) / "demand.csv").message


PORTUGAL = "kind,through_month,every,months_later,day\nvat,1,1,2,25"


def test_a_calendar_file_beside_the_case_becomes_its_table(tmp_path):
    settings = "setting,value\nstart,2027-01\ncalendar,mine.csv"
    case = read(folder(tmp_path, settings=settings, mine=PORTUGAL))
    assert (case.dates_of("vat"), case.warnings) == ([(1, 3), (2, 4), (3, 5)], ())
    assert case.to_dict()["calendar"][0]["months_later"] == 2


def test_a_cell_cannot_name_a_file_outside_the_case(tmp_path):
    (tmp_path / "outside.csv").write_text(PORTUGAL)
    error = only_error(folder(tmp_path, settings="setting,value\nstart,2027-01\ncalendar,../outside.csv"))
    assert "no calendar" in error.message
