"""What each account of a trial balance is: by its code in the Spanish chart (PGC), or by its name."""

import re

from agrega.case.schema.names import plain

ASSETS = ("cash", "receivable", "factored", "stock", "fixed_assets", "other_assets")
DEBTS = (
    "payable",
    "payroll",
    "social_security",
    "withholding",
    "vat",
    "corporate_tax",
    "loans",
    "advances",
    "other_debts",
)
COSTS = (
    "purchases",
    "stock_change",
    "outside_work",
    "wages",
    "staff_charges",
    "overhead",
    "depreciation",
    "one_off",
    "other_results",
)
RESULTS = ("sales", "rebates", "income", *COSTS)
CLASSES = (*ASSETS, *DEBTS, "equity", *RESULTS, "ignore")
CREDIT_SIDE = (*DEBTS, "equity", "sales", "income")

_PGC = {
    "cash": "57",
    "receivable": "43 44 490",
    "factored": "4311 432 4411",
    "stock": "3",
    "fixed_assets": "2",
    "other_assets": "407 460 4708 4709 471 473 474 480 53 54 565 566 567 58 59",
    "payable": "40 41",
    "payroll": "465",
    "social_security": "476",
    "withholding": "4751",
    "vat": "4700 472 4750 477",
    "corporate_tax": "4752",
    "loans": "17 520 524 527",
    "advances": "5208 5209",
    "other_debts": "1 4 5 438",
    "equity": "10 11 12 13 557 8 9",
    "sales": "70",
    "rebates": "706 709",
    "income": "74 75",
    "purchases": "60",
    "stock_change": "61 71",
    "outside_work": "607",
    "wages": "64",
    "staff_charges": "642 643",
    "overhead": "62 631 634 649 65",
    "one_off": "641 67 73 745 746 747 77",
    "depreciation": "68",
    "other_results": "6 7",
}
"""The longest beginning that fits a code decides (Real Decreto 1514/2007, part four)."""
_BY_BEGINNING = {code: name for name, codes in _PGC.items() for code in codes.split()}

_NAMES = (
    ("fixed_assets", r"accum\w*\.? (dep|amort)|amortizacion acumulada"),
    (
        "one_off",
        r"severance|redundancy|indemniza|restructuring|extraordinar|excepcional|capital grant|"
        r"subvenciones.* de capital|disposal",
    ),
    ("depreciation", r"depreciat|amorti[sz]a"),
    ("advances", r"deudas? por (efectos descontados|.*factoring)|factoring (advance|loan|liab|facility)"),
    ("factored", r"(efectos|bills).*(descontados|discounted)|discounted bills|factored|factoring"),
    ("outside_work", r"subcontrat|sub-?contract|outside (work|process)|trabajos realizados por"),
    ("purchases", r"(purchase|supplier) (discount|rebate|return)|rappels? .*compras"),
    (
        "rebates",
        r"(?!.*(payable|accru|provision|pendiente))(rebate|rappel|sales (discount|allowance)|"
        r"discounts? (allowed|given)|descuentos sobre ventas)",
    ),
    (
        "stock_change",
        r"variacion de exist|changes? in (stock|inventor)|(stock|inventory) (change|adjust|variation)",
    ),
    ("other_assets", r"prepaid|prepayment|deferred tax asset|anticipad|deposits?\b"),
    ("vat", r"\b(vat|iva|gst|sales tax)\b"),
    ("withholding", r"\bpaye\b|withh[eo]ld|irpf|retencion"),
    (
        "social_security",
        r"(social security|national insurance|payroll tax\w*) (payable|due|liab)|social acreedor",
    ),
    ("payroll", r"(wages|salar\w+|payroll).*(payable|due)|accrued (wages|salar|payroll)|remuneraciones pend"),
    ("corporate_tax", r"(income|corporat\w+) tax\w* (payable|due|liab)"),
    ("other_results", r"interest|interes|(income|corporat\w+) tax|exchange|gain|sociedades|^taxes$"),
    ("overhead", r"bank (charge|fee)|bad debt|servicios bancarios"),
    (
        "loans",
        r"loan|notes? payable|mortgage|overdraft|borrowing|long.term (debt|oblig)|prestamo|deudas? "
        r".*(credito|plazo)",
    ),
    ("receivable", r"receivable|debtors|clientes|deudores|doubtful"),
    ("other_debts", r"accru|provision|deferred|unearned|other .*liabilit|credit card"),
    ("payable", r"payable|creditors|proveedores|acreedores"),
    ("cash", r"\bcash\b|\bbank|checking|savings|current account|\bcaja\b|\bbancos?\b|tesoreria"),
    (
        "purchases",
        r"cost of (goods|sales)|\bcogs\b|purchases|compras|materials? (used|consumed|"
        r"cost)|variance",
    ),
    (
        "stock",
        r"inventor|\bstocks?\b(?<!common stock)(?<!capital stock)|raw material|finished goods|work in pro|"
        r"existencias|materias primas|productos terminados",
    ),
    ("equity", r"capital|equity|retained|reserv|common stock|earnings|resultado|remanente|dividend|drawings"),
    ("staff_charges", r"pension|social security|national insurance|payroll tax|seguridad social"),
    ("wages", r"wages|salar|payroll|labou?r|employee|sueldos|personal"),
    (
        "overhead",
        r"expense|\brent|utilit|insurance|electric|advertis|marketing|repair|maintenance|travel|telephone|fees|freight|supplies|commission|arrendam|alquiler|suministros|seguros|publicidad|reparacion|transportes|servicios|gastos",
    ),
    ("income", r"other (income|revenue)|otros ingresos|subvencion"),
    ("sales", r"sales|revenue|turnover|income|ventas|ingresos"),
    (
        "fixed_assets",
        r"equipment|machiner|building|\bland\b|vehicle|furniture|plant\b|property|fixed asset|goodwill|"
        r"maquinaria|inmovilizado|construcciones|terrenos|mobiliario",
    ),
)
_TYPES = (
    (r"cost of|coste de", COSTS[:5], "purchases"),
    (r"expen|gasto", ("rebates", *COSTS), "overhead"),
    (r"revenue|^income\b|ingreso", ("sales", "rebates", "income", "one_off", "other_results"), "sales"),
    (r"equity|patrimonio", ("equity",), "equity"),
    (r"liabil|pasivo", (*DEBTS, "equity"), "other_debts"),
    (r"asset|activo", (*ASSETS, "vat"), "other_assets"),
    (r"statistic", ("ignore",), "ignore"),
)
"""A type of account, the classes that it allows, and the class of those that no name decides."""


def by_code(code: str) -> str | None:
    """Its class in the Spanish chart."""
    digits = re.sub(r"\D", "", code)
    return next((_BY_BEGINNING[digits[:n]] for n in (4, 3, 2, 1) if digits[:n] in _BY_BEGINNING), None)


def by_name(name: str, kind: str = "") -> str | None:
    """`kind` is the account's type, if the export gives it."""
    allowed, otherwise = next(
        ((x, y) for pattern, x, y in _TYPES if re.search(pattern, plain(kind))), (CLASSES, None)
    )
    fits = (
        x
        for text in (name, kind)
        for x, pattern in _NAMES
        if x in allowed and re.search(pattern, plain(text))
    )
    return next(fits, otherwise)
