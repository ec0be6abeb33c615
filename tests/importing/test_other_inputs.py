"""Other inputs of each kind, in other words. All are invented. Each sells 300 of P1 a month at 20."""

import pytest

from tests.importing.conftest import notes

DAYS = [f"{y}-{m:02}-{d}" for y in (2025, 2026) for m in range(1, 13) for d in (14, 16, 28)]


def lines(header, *each):
    """A line on each day, taking each pattern in turn."""
    rows = (each[n % len(each)].format(d=day, n=n) for n, day in enumerate(DAYS))
    return "\n".join([header, *rows])


SALES = {"sales.csv": lines("Date,Item code,Quantity,Net amount", "{d},P1,100,2000")}
ITEMS = {"items.csv": "Item code,Description,Unit,Unit cost\nP1,Bench,pcs,\nM1,Glue,kg,4"}
BOM = SALES | ITEMS | {"bom.csv": "Parent,Component,Quantity\nP1,M1,2"}
ROUTED = SALES | {"routing.csv": "Item code,Work centre,Minutes\nP1,Press,30"}
STAFF = "Employee,Department,Annual salary"
BOOKS = (
    "Cuenta;Título;Saldo\n100;Capital social;{capital}\n572;Bancos;50000\n"
    "621;Arrendamientos;12000\n701;Ventas;-72000\n"
)


def sales(header, *each):
    return {"sales.csv": lines(header, *each)}


def books(*rows):
    capital = 10_000 - sum(int(row.rpartition(";")[2]) for row in rows)
    return {"sumas y saldos.csv": BOOKS.format(capital=capital) + "\n".join(rows)}


def sold(case):
    return round(case.demand_for["P1"][1]), round(case.products[0].price[1], 2)


def glue(case):
    return round(case.parts_of["P1"]["M1"], 4)


def offer(case):
    row = case.to_dict()["suppliers"][0]
    return round(row["price"], 3), row["lead_time"]


def stock(case):
    return sum(x.opening_stock for x in case.items)


def machine(case):
    return round(case.machines[0].hours[1]), round(case.routing[0].hours, 4)


def payroll(case):
    return sum(x.count for x in case.staff), round(sum(x.count * sum(x.wage[1:]) for x in case.staff))


def owed(case):
    return {(x.account, x.due): x.amount for x in case.opening_items}


def flows(case):
    return {x.name: round(sum(x.values[1:])) for x in case.other_flows}


SOLD = {
    "price for 100": sales("Date,Item,Qty,Price per 100", "{d},P1,100,2000"),
    "price unit": sales("Date,Item,Qty,Price,Price unit", "{d},P1,100,2000,100"),
    "dozens": sales(
        "Date,Item,Qty,Unit,Net amount", "{d},P1,60,pcs,1200", "{d},P1,10,dozen,2400", "{d},P1,10,dozen,2400"
    ),
    "boxes by the item list": sales("Date,Item,Boxes,Net amount", "{d},P1,10,2000")
    | {"items.csv": "Item,Unit,Units per box,Cost\nP1,pcs,10,5"},
    "discount in money, by the amount": sales(
        "Date,Item,Qty,Price,Discount,Amount", "{d},P1,100,20.5,50,2000"
    ),
    "discounts that add up": sales(
        "Fecha,Artículo,Uds,Precio,Dto 1,Dto 2,Importe", "{d},P1,100,25,15,5,2000"
    ),
    "three discounts": sales("Fecha,Artículo,Uds,Precio,Dto1 %,Dto2 %,Dto3 %", "{d},P1,100,62.5,50,20,20"),
    "stock units beside the unit of sale": sales(
        "Date,Item,Stock qty,Unit,Net amount", "{d},P1,100,Box of 10,2000"
    )
    | {"items.csv": "Item,Unit,Cost\nP1,pcs,5"},
    "a typed per cent": sales("Date,Item,Qty,Price,Discount", "{d},P1,100,25,20%"),
    "a gross amount": sales("Date,Item,Qty,Gross amount,Discount %", "{d},P1,100,2500,20"),
    "VAT as a rate": sales("Date,Item,Qty,Total incl. VAT,VAT %", "{d},P1,100,2420,21"),
    "VAT in the price too": sales("Date,Item,Qty,Price,Tax,Total", "{d},P1,100,24.2,420,2420"),
    "VAT with no column": sales("Fecha,Artículo,Cantidad,Precio,Total", "{d},P1,100,20,2200"),
    "VAT by the books": sales("Date,Item,Qty,Total", "{d},P1,100,2420") | books(),
    "thousands": sales("Date,Item,Qty,Amount (thousands)", "{d},P1,100,2"),
    "a negative price": sales("Date,Item,Qty,Price", "{d},P1,170,20", "{d},P1,150,20", "{d},P1,20,-20"),
    "a flag of return": sales(
        "Date,Item,Qty,Amount,Is Return", "{d},P1,170,3400,No", "{d},P1,150,3000,No", "{d},P1,20,400,Yes"
    ),
    "a flag of cancelled": sales(
        "Date,Item,Qty,Amount,Cancelled", "{d},P1,150,3000,N", "{d},P1,150,3000,N", "{d},P1,9,180,Y"
    ),
    "a file of credit notes": sales("Date,Item,Qty,Amount", "{d},P1,110,2200")
    | {"credit notes.csv": lines("Date,Item,Qty,Amount", "{d},P1,10,200")},
    "a rate of exchange": sales(
        "Date,Item,Qty,Amount,Currency,Exchange rate",
        "{d},P1,100,2000,EUR,1",
        "{d},P1,100,2000,EUR,1",
        "{d},P1,100,22000,SEK,11",
    ),
    "unknown headers that multiply out": sales("Data,Towar,Ilosc,Price,Wartosc", "{d},P1,100,20,2000"),
    "Italian": sales("Data;Codice articolo;Quantità;Prezzo unitario;Sconto %", "{d};P1;100;25,00;20"),
    "harmless columns": sales(
        "Line no,Date,Invoice,Customer no,Salesperson,Zip,Item,Qty,Amount,Cost,Margin,Year,Warehouse,Notes",
        "{n},{d},F{n},1{n},Ann,30001,P1,100,2000,900,1100,2025,1,urgent",
        "{n},{d},F{n},2{n},Joe,30002,P1,100,2000,950,1050,2026,2,",
    ),
    "lines with their headers apart": {
        "invoice lines.csv": lines("Doc,Item,Qty,Amount", "F{n},P1,100,2000"),
        "invoices.csv": lines("Number,Date,Customer", "F{n},{d},Shop"),
    },
}
RIGHT = {
    **{name: (files, sold, (300, 20)) for name, files in SOLD.items()},
    "sales and returns in one name": ({"sales and returns.csv": SALES["sales.csv"]}, sold, (300, 20)),
    "a cost for 100": (
        BOM | {"items.csv": "Material,Standard price,Price unit\nP1,,1\nM1,400,100"},
        lambda case: case.materials[0].price[1],
        4,
    ),
    "a kit in the item list": (
        BOM | {"items.csv": "Item,Type,Cost,On hand\nP1,Kit,,5\nM1,Goods,4,10\nM2,Goods,1,0"},
        stock,
        10,
    ),
    "opening balances in two columns": (
        SALES
        | {
            "trial balance.csv": "Account,Opening Dr,Opening Cr,Debit,Credit\nBank,500,0,72000,0\n"
            "Share capital,0,500,0,0\nSales,0,0,0,72000"
        },
        lambda case: case.settings.opening_cash,
        72_500,
    ),
    "a row of units": (BOM | {"bom.csv": "Parent,Component,Quantity\n,,(g)\nP1,M1,500"}, glue, 0.5),
    "a footer under the staff": (
        SALES | {"staff.csv": f"{STAFF}\nA,X,24000\nPrinted today"},
        payroll,
        (1, 24000),
    ),
    "thousands, by the other files": (
        sales("Date,Item,Qty,Amount", "{d},P1,100,2000.50") | {"staff.csv": f'{STAFF}\nA,X,"24,000"'},
        payroll,
        (1, 24000),
    ),
    "a column added to lines under their documents": (
        sales(
            "Number,Invoice Date,Party,Lines/Product,Lines/Quantity,Lines/Amount,Notes",
            "F{n},{d},Shop,P1,60,1200,seen\n,,,P1,40,800,seen",
        ),
        sold,
        (300, 20),
    ),
    "two branches that now and then sell alike": (
        {
            "sales north.csv": lines("Date,Item,Qty,Amount", "{d},P1,50,1000"),
            "sales south.csv": lines(
                "Date,Item,Qty,Amount",
                "{d},P1,50,1000",
                "{d},P1,25,500",
                "{d},P1,75,1500",
                "{d},P1,30,600",
                "{d},P1,40,800",
                "{d},P1,80,1600",
            ),
        },
        sold,
        (300, 20),
    ),
    "a pivot table with its families": (
        {
            "sales.csv": "Item,2026-09,2026-10,2026-11,2026-12\nChairs,3,5,7,9\n"
            "P1,1,2,3,4\nP2,2,3,4,5\nTables,4,3,2,6\nP3,4,3,2,6"
        },
        lambda case: [x.name for x in case.products],
        ["P1", "P2", "P3"],
    ),
    "lines that are net of the books' rebates": (
        sales("Date,Item,Qty,Net amount", "{d},P1,100,1800") | books("709;Rappels sobre ventas;7200"),
        flows,
        {"Arrendamientos": 12000},
    ),
    "grams in the header": (BOM | {"bom.csv": "Parent,Component,Quantity (g)\nP1,M1,500"}, glue, 0.5),
    "grams in the cell": (BOM | {"bom.csv": "Parent,Component,Quantity\nP1,M1,500 g"}, glue, 0.5),
    "pounds": (BOM | {"bom.csv": "Parent,Component,Quantity,UoM\nP1,M1,2,lb"}, glue, 0.9072),
    "grams, by the price": (
        SALES | {"items.csv": "Item,Cost\nP1,\nM1,4", "bom.csv": "Parent,Component,Qty,Unit\nP1,M1,500,g"},
        glue,
        0.5,
    ),
    "a yield": (BOM | {"bom.csv": "Padre,Componente,Cantidad,Rendimiento %\nP1,M1,2,80"}, glue, 2.5),
    "half a per cent of scrap": (
        BOM | {"bom.csv": "Parent,Component,Quantity,Scrap %\nP1,M1,2,0.5"},
        glue,
        2.01,
    ),
    "a bill upside down": (BOM | {"bom.csv": "Item,Product,Quantity\nM1,P1,2"}, glue, 2),
    "an obsolete bill": (
        BOM | {"bom.csv": "Parent,Component,Quantity,Status\nP1,M1,2,Certified\nP1,M1,3,Obsolete"},
        glue,
        2,
    ),
    "a price by the tonne": (
        BOM | {"vendors.csv": "Item,Supplier,Price,Unit,Lead time\nM1,A,4100,t,8 weeks"},
        offer,
        (4.1, 2),
    ),
    "a price by the sack": (
        BOM | {"vendors.csv": "Item,Supplier,Price,Unit,Lead time\nM1,A,100,Saco 25 kg,720:00"},
        offer,
        (4, 1),
    ),
    "a price for 100, by the cost": (BOM | {"vendors.csv": "Item,Supplier,Price\nM1,A,410"}, offer, (4.1, 0)),
    "a vendor's discount": (
        BOM | {"vendors.csv": "Item,Supplier,Price,Discount %\nM1,A,5,10"},
        offer,
        (4.5, 0),
    ),
    "the latest price": (
        BOM
        | {
            "vendors.csv": (
                "Item,Supplier,Price,Valid from\nM1,A,3,2024-01-01\nM1,A,4,2026-01-01\nM1,A,5,2028-01-01"
            )
        },
        offer,
        (4, 0),
    ),
    "stock in grams": (BOM | {"stock.csv": "Item,On hand,Unit\nM1,2500,g\nM1,1,kg"}, stock, 3.5),
    "blocked stock": (BOM | {"stock.csv": "Item,On hand,Status\nM1,5,Available\nM1,7,Blocked"}, stock, 5),
    "counts by month": (BOM | {"stock.csv": "Date,Item,On hand\n2026-11-30,M1,9\n2026-12-31,M1,5"}, stock, 5),
    "shifts and days": (
        ROUTED
        | {"centros.csv": "Centro de trabajo,Horas turno,Turnos,Días semana,Nº máquinas\nPress,8,2,6,2"},
        machine,
        (800, 0.5),
    ),
    "hours of all the shifts": (
        ROUTED | {"machines.csv": "Machine,Hours per day,Shifts,OEE\nPress,24,3,0.8"},
        machine,
        (400, 0.5),
    ),
    "units an hour": (
        SALES | {"routing.csv": "Item,Machine,Units per hour\nP1,Press,40"},
        machine,
        (730, 0.025),
    ),
    "a clock": (SALES | {"routing.csv": "Item,Machine,Run time\nP1,Press,0:15:00"}, machine, (900, 0.25)),
    "seconds, by the hours": (
        SALES
        | {
            "routing.csv": "Item,Machine,Time\nP1,Press,1800",
            "machines.csv": "Machine,Hours a month\nPress,200",
        },
        machine,
        (200, 0.5),
    ),
    "hours a week": (
        SALES | {"staff.csv": f"{STAFF},Weekly hours\nA,X,24000,40\nB,X,12000,20"},
        payroll,
        (1.5, 36000),
    ),
    "fourteen pays": (
        SALES | {"plantilla.csv": "Empleado,Sección,Salario mensual,Nº pagas\nA,X,1500,14"},
        payroll,
        (1, 21000),
    ),
    "fourteen pays, by the books": (
        SALES
        | {"plantilla.csv": "Empleado,Sección,Salario\nA,X,1500"}
        | books("640;Sueldos y salarios;21000"),
        payroll,
        (1, 21000),
    ),
    "discounted bills": (
        SALES
        | books(
            "430;Clientes;3000",
            "4311;Efectos comerciales descontados;4000",
            "5208;Deudas por efectos descontados;-4000",
        ),
        owed,
        {("receivable", 1): 3000, ("factored", 1): 4000},
    ),
    "severance": (
        SALES
        | {"staff.csv": f"{STAFF}\nA,X,20000"}
        | books("640;Sueldos;20000", "641;Indemnizaciones;30000", "642;Seguridad social;6380"),
        lambda case: (case.settings.employer_social_security[1], flows(case)),
        (0.319, {"Arrendamientos": 12000}),
    ),
    "credits written as negative": (
        SALES
        | {
            "sumas y saldos.csv": "Cuenta;Título;Debe;Haber\n100;Capital social;0;-8000\n"
            "572;Bancos;90000;-22000\n621;Arrendamientos;12000;0\n701;Ventas;0;-72000"
        },
        lambda case: case.settings.opening_cash,
        68000,
    ),
    "a capital grant": (
        SALES | books("746;Subvenciones de capital transferidas;-6000"),
        flows,
        {"Arrendamientos": 12000},
    ),
    "a part payment, by the books": (
        SALES
        | {
            "open items.csv": (
                "Party,Due date,Amount\nShop,2027-01-10,900\nShop,2027-01-10,-200\nMill,2027-02-10,-500"
            )
        }
        | books("430;Clientes;700", "400;Proveedores;-500"),
        owed,
        {("receivable", 1): 700, ("payable", 2): 500},
    ),
    "an invoice partly paid": (
        SALES
        | {"receivables.csv": "Invoice,Due date,Total,Paid\nF1,2027-01-10,900,200\nF2,2027-01-12,50,50"},
        owed,
        {("receivable", 1): 700},
    ),
    "a journal that closes its year": (
        SALES
        | {
            "diario.csv": (
                "Asiento;Fecha;Cuenta;Concepto;Debe;Haber\n1;01/01/2026;572;Apertura;100;0\n"
                "1;01/01/2026;100;Apertura;0;100\n"
                "2;20/01/2026;621;Alquiler;1200;0\n2;20/01/2026;572;Alquiler;0;1200\n"
                "3;20/12/2026;572;Ventas;72000;0\n3;20/12/2026;700;Ventas;0;72000\n"
                "4;31/12/2026;700;Fin;72000;0\n4;31/12/2026;621;Fin;0;1200\n"
                "4;31/12/2026;129;Fin;0;70800"
            )
        },
        lambda case: (case.settings.opening_cash, case.settings.equity, sum(flows(case).values())),
        (70900, 70900, 1200),
    ),
}
ASKED = {
    "an unknown figure": (sales("Date,Item,Qty,Amount,Rebate", "{d},P1,100,2000,100"), "“Rebate”"),
    "an unknown flag": (
        sales("Date,Item,Qty,Amount,Intern", "{d},P1,100,2000,", "{d},P1,100,2000,X"),
        "“Intern”",
    ),
    "an unknown status": (
        sales("Date,Item,Qty,Status", "{d},P1,100,Posted", "{d},P1,100,Wstrzymana"),
        "Wstrzymana",
    ),
    "a second status": (
        sales("Date,Item,Qty,Status,Stage", "{d},P1,9,Posted,Won", "{d},P1,9,Posted,Lost"),
        "“Stage”",
    ),
    "boxes of no size": (sales("Date,Item,Qty,Unit", "{d},P1,60,pcs", "{d},P1,10,Box"), "counted in “Box”"),
    "boxes with no unit": (
        sales("Date,Item,Qty,Amount", "{d},P1,60,1200", "{d},P1,60,1200", "{d},P1,10,2400"),
        "another unit",
    ),
    "amounts that do not multiply out": (
        sales("Date,Item,Qty,Price,Amount", "{d},P1,100,20,1700"),
        "makes 2,000.00 and not 1,700.00",
    ),
    "a step with no work centre, after a row of totals": (
        SALES | {"routing.csv": "Item code,Work centre,Minutes\n,,75\nP1,Press,30\nP1,,45"},
        "no work centre",
    ),
    "VAT at no rate": (sales("Date,Item,Qty,Total incl. VAT", "{d},P1,100,2420"), "At what rate"),
    "a discount of no kind": (sales("Date,Item,Qty,Price,Discount", "{d},P1,100,20,30"), "mean 30%"),
    "two currencies": (
        sales("Date,Item,Qty,Amount", "{d},P1,100,€2000", "{d},P1,100,€2000", "{d},P1,100,£1700"),
        "GBP",
    ),
    "a stock ledger": (
        sales("Date,Item,Qty", "{d},P1,300", "{d},P1,-150", "{d},P1,-150"),
        "all its rows sales",
    ),
    "a file pasted twice": (
        {"sales.csv": SALES["sales.csv"] + "\n" + "\n".join(SALES["sales.csv"].split("\n")[-9:])},
        "there twice",
    ),
    "a missing month": (
        {"sales.csv": "\n".join(x for x in SALES["sales.csv"].split("\n") if "2026-05" not in x)},
        "May 2026",
    ),
    "a budget": (SALES | {"budget.csv": SALES["sales.csv"].replace(",100,", ",120,")}, "“budget”"),
    "an unknown table": (SALES | {"receptury.csv": "Wyrob,Surowiec,Zuzycie,Partia\nP1,M1,2,1"}, "receptury"),
    "grams with no unit": (
        BOM | {"bom.csv": "Parent,Component,Quantity\nP1,M1,250"},
        "1 Bench takes 250 kg of Glue",
    ),
    "litres of what is weighed": (
        BOM | {"bom.csv": "Parent,Component,Quantity,Unit\nP1,M1,2,l"},
        "counted in “l”",
    ),
    "a by-product": (BOM | {"bom.csv": "Parent,Component,Quantity\nP1,M1,2\nP1,M2,-1"}, "by-product"),
    "a by-product by its kind": (
        BOM | {"bom.csv": "Parent,Component,Quantity,Type\nP1,M1,2,Component\nP1,M2,1,By-product"},
        "by-product",
    ),
    "a tool in a bill": (
        BOM | {"bom.csv": "Parent,Component,Qty,Type\nP1,M1,2,Item\nP1,M2,1,Tool"},
        "“Tool”",
    ),
    "a formula": (BOM | {"bom.csv": "Parent,Component,Quantity %\nP1,M1,60"}, "a share of the product"),
    "only an expired price": (
        BOM
        | {
            "items.csv": "Item,Cost\nP1,\nM1,",
            "vendors.csv": "Item,Supplier,Price,Valid to\nM1,A,4,2025-01-31",
        },
        "no price in force",
    ),
    "an overlooked opening balance": (
        SALES
        | {"trial balance.csv": "Account,Brought forward,Debit,Credit\nBank,5,72000,0\nSales,0,0,72000"},
        "“Brought forward”",
    ),
    "a slip among shares that are alike": (
        SALES | {"staff.csv": f"{STAFF},FTE\nA,X,9000,n/a\nB,X,9000,0.5\nC,X,9000,0.5"},
        "cells of “FTE” that are not numbers",
    ),
    "an export that failed": (SALES | {"bom.csv": "Parent,Component,Quantity"}, "“bom” has no rows"),
    "prices of no item": (BOM | {"vendors.csv": "Item,Supplier,Price\nM1,A,4\n,B,3"}, "no item. Lines 3"),
    "unknown words that sort the rows": (
        sales("Date,Item,Qty,Rodzaj", "{d},P1,9,Zwrot", "{d},P1,9,Zbyt"),
        "“Rodzaj”",
    ),
    "other codes in the bills": (BOM | {"bom.csv": "Parent,Component,Quantity\nX9,M1,2"}, "right way up"),
    "a price for a pack": (BOM | {"vendors.csv": "Item,Supplier,Price\nM1,A,96"}, "for the same unit"),
    "two people at a machine": (
        SALES | {"routing.csv": "Item,Machine,Minutes,No. of operators\nP1,Press,3,2"},
        "operators",
    ),
    "part time of no share": (
        SALES | {"staff.csv": f"{STAFF},Contract type\nA,X,9000,Part time"},
        "Part time",
    ),
    "wages that are not the books'": (
        SALES | {"staff.csv": f"{STAFF}\nA,X,20000"} | books("640;Sueldos;60000"),
        "60,000",
    ),
    "stock that is not the books'": (
        BOM | {"stock.csv": "Item,On hand\nM1,9000"} | books("310;Materias primas;3000", "601;Compras;28800"),
        "36,000",
    ),
    "sales that are not the books'": (
        sales("Date,Item,Qty,Net amount", "{d},P1,100,2300") | books(),
        "82,800",
    ),
    "invoices that are not the books'": (
        SALES | {"receivables.csv": "Due date,Amount\n2027-01-10,900"} | books("430;Clientes;700"),
        "900",
    ),
    "costs that are not the books'": (
        BOM | books("601;Compras;14400"),
        "The item costs are 40% of sales, and the books' 20%",
    ),
    "books with no results": (
        SALES | {"trial balance.csv": "Account,Balance\nBank,5\nShare capital,-5"},
        "no overheads",
    ),
    "an unknown account": (SALES | {"trial balance.csv": "Account,Balance\nBank,5\nZyx,-5"}, "Zyx"),
    "a journal with no opening": (
        SALES
        | {
            "journal.csv": (
                "Date,Account,Debit,Credit\n2026-01-20,Rent,5,0\n2026-01-20,Bank,0,5\n"
                "2026-12-20,Rent,5,0\n2026-12-20,Bank,0,5"
            )
        },
        "no opening entry",
    ),
}


@pytest.mark.parametrize("name", RIGHT)
def test_it_is_read_rightly_with_no_question(name, imported):
    files, figure, right = RIGHT[name]
    result = imported(files)
    assert (notes(result, "question"), figure(result.case)) == ("", right)


@pytest.mark.parametrize("name", ASKED)
def test_what_the_files_cannot_settle_is_asked(name, imported):
    files, asked = ASKED[name]
    result = imported(files)
    assert asked in notes(result, "question") and not result.ready


@pytest.mark.parametrize("name", ASKED)
def test_its_own_mapping_keeps_a_question_open_until_it_is_ignored(name, imported, tmp_path):
    first, path = imported(ASKED[name][0]), tmp_path / "mapping.toml"
    path.write_text(first.mapping, "utf-8")
    assert not imported(ASKED[name][0], mapping=path).ready
    path.write_text(first.mapping.replace('\n  # "', '\n  "'), "utf-8")
    closed = imported(ASKED[name][0], mapping=path)
    assert closed.ready and closed.case.demand == first.case.demand


def test_by_family_an_item_that_is_resold_is_not_its_own_material(imported):
    case = imported(SALES | {"items.csv": "Item,Family,Cost\nP1,Benches,4"}, by="family").case
    assert not case.materials and case.direct_cost["Benches"] == 4


def test_an_item_that_is_no_longer_sold_has_no_demand_and_is_asked_about(imported):
    result = imported(SALES | {"items.csv": "Item,Cost,Discontinued\nP1,4,Yes\nP2,4,No"})
    assert not any(result.case.demand_for["P1"][1:]) and "no longer sold" in notes(result, "question")
