"""The kinds of export, their columns, and what firms and their programs call them.

In each list of names, those before the bar say it plainly, and those after it might mean something else.
"""

import re
from collections.abc import Container
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

from agrega._language import N_
from agrega.case.schema.names import words

_FILLERS = {"de", "del", "la", "el", "of", "the", "in", "en", "por", "a"}


def header_words(text: str) -> list[str]:
    """“CodigoArticulo” and “Código del artículo” have the same."""
    return [x for x in words(re.sub(r"(?<=[a-záéíóú])(?=[A-Z])", " ", text[:200])) if x not in _FILLERS]


@lru_cache(maxsize=20_000)
def key(text: str) -> str:
    """A header, as it is looked up."""
    return "".join(header_words(text))


@dataclass(frozen=True)
class Wanted:
    """A column that an export may have."""

    type: Literal["text", "item", "number", "date"]
    names: str
    of_document: bool = False
    """Where an export has both, it is the document's and not the line's."""

    @cached_property
    def ranks(self) -> dict[str, tuple[int, int]]:
        """For each name: 0 if it is plain and 1 if not, and its place in the list."""
        found = [(tier, x) for tier, part in enumerate(self.names.split("|")) for x in part.split(",")]
        return {key(x): (tier, at) for at, (tier, x) in reversed(list(enumerate(found))) if x.strip()}


@dataclass(frozen=True)
class Role:
    """A kind of export."""

    label: str
    needs: tuple[str, ...]
    """Each is a column, or several of which one will do."""
    fields: dict[str, Wanted]
    hints: str
    """How words in the name of such a file begin."""
    vetoes: str = ""
    units: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def lacks(self, columns: Container[str]) -> list[str]:
        return [need for need in self.needs if not any(x in columns for x in need.split())]


def _text(names: str, *, of_document: bool = False) -> Wanted:
    return Wanted("text", names, of_document)


def _number(names: str, *, of_document: bool = False) -> Wanted:
    return Wanted("number", names, of_document)


_CODES = (
    "item code, item no, item number, item id, product code, product id, product no, sku, internal reference,"
    "default code, part number, part no, stock code, article code, codigo articulo, cod articulo, cod art,"
    "codigo producto, cod producto, referencia interna, no producto, n producto, id producto, id articulo,"
    "ref articulo, referencia articulo, ref producto, material code, codigo material"
)
_GOODS = "item, product, articulo, producto, article, part, product variant, material"
_LABELS = (
    "item name, product name, nombre articulo, nombre producto, descripcion articulo, item description,"
    "product description"
)
_LOOSE = "referencia, ref, reference, codigo, cod, code, no, n"
ITEM = Wanted(
    "item", f"{_CODES} | {_GOODS}, {_LOOSE}, {_LABELS}, concepto, description, descripcion, unique id, series"
)
NAME = _text(f"{_LABELS} | description, descripcion, name, nombre, denominacion, concepto, {_GOODS}")
FAMILY = _text(
    "family, familia, product family, item group, product category, item category, item category code,"
    "codigo familia, categoria producto, product group | category, categoria, group, grupo, gama"
)
_COUNT = "quantity, qty, cantidad, cant, unidades, uds, units"
QUANTITY = _number(
    f"{_COUNT}, units sold, quantity sold, qty sold, invoiced quantity, qty invoiced, unidades vendidas |"
    "stock qty, order qty, ordered quantity, qty ordered, product uom qty, unid, pcs, piezas, volume, kilos,"
    "kg, cajas, demand, demanda, sold, figure, y, sales, ventas"
)
_PRICES = "unit price, price, precio, precio unitario, precio unidad, price unit"
PRICE = _number(
    f"{_PRICES}, net price, precio neto, precio venta, sales price, sale price, selling price | rate, "
    f"pvp, list price, standard selling rate, standard rate, tarifa"
)
BUYING_PRICE = _number(
    f"{_PRICES}, precio compra, purchase price, direct unit cost, unit cost | standard price, cost, "
    f"coste, rate"
)
COST = _number(
    "unit cost, standard cost, cost, coste, costo, cost price, coste unitario, precio coste, coste medio,"
    "coste estandar, valuation rate | precio compra, purchase price, last purchase rate, "
    "last direct cost, standard price"
)
_STOCK = (
    "stock, on hand, quantity on hand, qty on hand, inventory, existencias, inventario, stock actual,"
    "actual qty, balance qty, cantidad mano, unidad saldo, opening stock"
)
_DATES = (
    "date, fecha, invoice date, posting date, fecha factura, fecha registro, transaction date, sale date,"
    "fecha venta, invoice bill date, fecha emision"
)
DATE = Wanted(
    "date",
    f"{_DATES} | fecha albaran, order date, fecha pedido, document date, shipment date, period, periodo, "
    f"month, mes, week, semana, quarter, trimestre, day, dia, ds, year, ano",
)
DUE = Wanted(
    "date",
    "delivery date, fecha entrega, due date, expected date, fecha prevista, expected arrival, required by,"
    "expected receipt date, requested delivery date, scheduled date | shipment date, entrega, date, fecha,"
    "order date, fecha pedido",
)
MARKET = _text(
    "market, mercado, channel, canal, sales channel, canal venta | customer group, segment, segmento, "
    "sales team, territory, zona, region, country, pais"
)
STATUS = _text("status, estado, state, docstatus, situacion")
PENDING = _number(
    "pending, pendiente, outstanding quantity, unidades pendientes, cantidad pendiente, open qty, "
    "open quantity, qty to deliver, pending qty, qty pending"
)
SUPPLIER = _text(
    "supplier, vendor, proveedor, supplier name, vendor name, nombre proveedor | vendor no, vendor id, "
    "codigo proveedor"
)
LEAD_TIME = _number(
    "lead time, delivery lead time, lead time days, plazo entrega, plazo, dias entrega, "
    "average lead time, lead time calculation, plazo aprovisionamiento"
)
MIN_ORDER = _number(
    "min order, minimum order, min order qty, minimum order quantity, minimum order qty, moq, "
    "pedido minimo, cantidad minima, min qty, minimal quantity, lote minimo"
)
_CENTRES = (
    "work center, work centre, workstation, centro trabajo, section, seccion, work center no |"
    "department, departamento, centro, resource, recurso, puesto, taller"
)
MACHINE = _text("machine, maquina, machine center | equipo, equipment")
ACTIVE = _text("active, is active, activo, activa, vigente | status, estado, state", of_document=True)
VERSION = _text("version, version code, revision, rev", of_document=True)
FROM = Wanted(
    "date",
    "valid from, start date, starting date, desde, vigente desde, fecha inicio, valido desde, "
    "effective from, effective date",
)
UNTIL = Wanted(
    "date",
    "valid to, valid until, end date, ending date, hasta, vigente hasta, fecha fin, valido hasta, "
    "effective to",
)
_NOT_SALES = "purchas compra vendor supplier proveedor work production fabricac stock invent bom routing"
_TIMES = ("hours", "minutes", "seconds")
_SPANS = ("days", "weeks", "months")

ROLES = {
    "sales": Role(
        N_("Sales lines"),
        ("item", "date", "quantity"),
        {
            "item": ITEM,
            "name": NAME,
            "family": FAMILY,
            "date": DATE,
            "month": _text("month, mes"),
            "quantity": QUANTITY,
            "amount": _number(
                "net amount, importe neto, subtotal, base imponible, untaxed amount, line amount, net sales,"
                "sales amount actual, sales amount, price subtotal, line amount excl vat, tax excl, "
                "untaxed total |"
                "amount, importe, revenue, base, neto, line total, total, sales, ventas, value, valor"
            ),
            "price": PRICE,
            "discount": _number("discount, descuento, dto, disc, line discount"),
            "market": MARKET,
            "kind": _text(
                "entry type, document type, tipo documento, tipo movimiento, is return, "
                "move type | type, tipo"
            ),
            "status": STATUS,
            "currency": _text("currency, currency code, moneda, divisa"),
        },
        "sale venta invoice factura albaran histor demand ledger return devoluc abono",
        _NOT_SALES,
    ),
    "orders": Role(
        N_("Open sales orders"),
        ("item", "date", "quantity pending"),
        {
            "item": ITEM,
            "date": DUE,
            "quantity": QUANTITY,
            "pending": PENDING,
            "delivered": _number(
                "delivered, delivered qty, delivered quantity, delivery quantity, qty delivered, "
                "quantity shipped, servidas, unidades servidas, cantidad entregada, entregado"
            ),
            "price": PRICE,
            "market": MARKET,
            "status": STATUS,
        },
        "order pedido backlog cartera",
        _NOT_SALES,
    ),
    "items": Role(
        N_("Items"),
        ("item",),
        {
            "item": Wanted("item", f"{_CODES} | {_LOOSE}, {_GOODS}, id, {_LABELS}, name, nombre"),
            "name": NAME,
            "family": FAMILY,
            "price": PRICE,
            "cost": COST,
            "stock": _number(_STOCK),
            "min_stock": _number(
                "min stock, minimum stock, safety stock, safety stock level, safety stock quantity, "
                "stock minimo, stock seguridad"
            ),
            "time": _number(
                "hours per unit, horas unidad, minutes per unit, minutos unidad, labour hours, "
                "labor hours, tiempo fabricacion"
            ),
            "lead_time": LEAD_TIME,
            "min_order": MIN_ORDER,
            "id": _text("id, external id, product number"),
            "bom": _text("production bom no, default bom"),
            "routing": _text("routing no"),
        },
        "item product articulo material catalog maestro part",
        "categor subcategor famil subfamil location warehouse bom rout",
        {"time": _TIMES, "lead_time": _SPANS},
    ),
    "stock": Role(
        N_("Stock"),
        ("item", "quantity"),
        {
            "item": ITEM,
            "name": NAME,
            "quantity": _number(f"{_STOCK} | {_COUNT}, saldo, balance"),
            "cost": COST,
            "value": _number("value, valor, stock value, balance value, valoracion | importe"),
            "place": _text("warehouse, location, almacen, ubicacion, location code, location id"),
            "date": Wanted("date", "date, fecha, as of"),
        },
        "stock invent existenc quant almacen bin",
    ),
    "bom": Role(
        N_("Bills of materials"),
        ("parent", "component", "quantity"),
        {
            "parent": Wanted(
                "item",
                f"parent, parent item, parent code, assembly, product assembly id, production bom no, "
                f"padre, articulo padre, codigo padre, compuesto, producto terminado, finished good | "
                f"{_CODES}, {_GOODS}",
                True,
            ),
            "component": Wanted(
                "item",
                f"component, componente, component id, component code, component item, child, child item, "
                f"hijo, articulo componente, codigo componente, ingredient, ingrediente, raw material, "
                f"materia prima | material, {_CODES}, {_GOODS}, no",
            ),
            "quantity": _number(
                f"quantity per, qty per, per assembly qty, cantidad, consumo, {_COUNT} | unidades "
                f"necesarias, usage"
            ),
            "per": _number(
                "base quantity, batch size, cantidad base | quantity, cantidad, lote", of_document=True
            ),
            "scrap": _number("scrap, merma, mermas, waste"),
            "version": VERSION,
            "document": _text("bom, bom id, bom no | id, reference, referencia", of_document=True),
            "active": ACTIVE,
            "default": _text("is default, default, predeterminado", of_document=True),
            "from": FROM,
            "until": UNTIL,
        },
        "bom bill escandallo estructura lista recipe receta formula",
    ),
    "routing": Role(
        N_("Routings"),
        ("item", "centre machine", "time"),
        {
            "item": Wanted("item", f"{_CODES}, routing no | {_GOODS}, bill material, bom, {_LOOSE}", True),
            "centre": _text(_CENTRES + ", no"),
            "machine": MACHINE,
            "operation": _text("operation, operacion, operation no, operation sequence, fase | step, paso"),
            "time": _number(
                "run time, cycle time, operation time, tiempo ejecucion, tiempo unitario, tiempo ciclo, "
                "duration, duracion, manual duration, time mins, hours, horas, minutes, minutos, "
                "seconds, segundos | time, tiempo, min"
            ),
            "setup": _number("setup, setup time, set up, preparacion, tiempo preparacion, changeover"),
            "per": _number("batch size, lot size, cantidad base | quantity, lote", of_document=True),
            "unit": _text("run time unit meas code, time unit, unidad tiempo"),
        },
        "rout ruta operation operacion fase",
        units={"time": _TIMES, "setup": _TIMES},
    ),
    "centres": Role(
        N_("Work centres"),
        ("centre", "hours name"),
        {
            "centre": _text(f"machine, maquina, {_CENTRES}, code, codigo, no, name, nombre"),
            "name": _text("name, nombre, description, descripcion"),
            "hours": _number(
                "hours, horas, available hours, horas disponibles, availability | capacity, capacidad"
            ),
            "count": _number("count, machines, maquinas, units, unidades, cantidad"),
        },
        "workcent workstation cent machine maquina recurso resource",
        units={"hours": ("month", "week", "day", "year")},
    ),
    "vendors": Role(
        N_("Vendor lists"),
        ("item", "supplier", "price lead_time"),
        {
            "item": ITEM,
            "supplier": SUPPLIER,
            "price": BUYING_PRICE,
            "lead_time": LEAD_TIME,
            "min_order": _number(MIN_ORDER.names + "| quantity"),
        },
        "vendor supplier proveedor tarifa",
        "order pedido invoice factura",
        {"lead_time": _SPANS},
    ),
    "purchases": Role(
        N_("Open purchase orders"),
        ("item", "date", "quantity pending"),
        {
            "item": ITEM,
            "date": DUE,
            "quantity": QUANTITY,
            "pending": PENDING,
            "delivered": _number(
                "received, received qty, received quantity, quantity received, recibido, "
                "unidades recibidas, cantidad recibida"
            ),
            "price": BUYING_PRICE,
            "supplier": SUPPLIER,
            "status": STATUS,
        },
        "purchas compra proveedor",
    ),
    "staff": Role(
        N_("Staff"),
        ("wage hired", "section worker hired count"),
        {
            "worker": _text(
                "employee, employee name, empleado, trabajador, worker, nombre trabajador, "
                "apellidos y nombre, full name | name, nombre"
            ),
            "section": _text(
                "section, seccion, department, departamento, work center, work centre | area, dept, "
                "team, centro trabajo, job title, puesto, categoria"
            ),
            "wage": _number(
                "wage, salary, salario, sueldo, gross pay, gross salary, salario bruto, bruto anual, "
                "bruto mensual, annual salary, monthly salary, hourly rate, retribucion | pay, bruto, "
                "rate, ctc"
            ),
            "hired": Wanted(
                "date",
                "hire date, hired, start date, date joining, employment date, fecha alta, antiguedad, "
                "fecha antiguedad, fecha ingreso, first contract date | alta",
            ),
            "left": Wanted(
                "date",
                "termination date, leaving date, end date, relieving date, departure date, fecha baja | baja",
            ),
            "count": _number("count, head count, headcount, people, personas"),
            "active": ACTIVE,
        },
        "staff employ emplead plantilla personal trabajador payroll nomina people worker hr",
        units={"wage": ("month", "year", "week", "hour")},
    ),
    "balance": Role(
        N_("Trial balance"),
        ("account name", "balance debit"),
        {
            "account": _text(
                "account code, account no, account number, codigo cuenta, subcuenta, cuenta, account, "
                "no cuenta | code, codigo, no, n"
            ),
            "name": _text(
                "account name, nombre cuenta, titulo, descripcion, description, name, nombre, "
                "denominacion | concepto, account, cuenta"
            ),
            "balance": _number(
                "balance, saldo, closing balance, ending balance, end balance, saldo final, "
                "saldo actual, balance at date | amount, importe, figure"
            ),
            "debit": _number(
                "saldo deudor, deudor, closing dr, debit balance, closing debit | debit, debe, "
                "sumas debe, debit amount, dr"
            ),
            "credit": _number(
                "saldo acreedor, acreedor, closing cr, credit balance, closing credit | credit, haber, "
                "sumas haber, credit amount, cr"
            ),
            "opening": _number("opening balance, initial balance, saldo inicial, saldo anterior, apertura"),
            "parent": _text("parent account, parent, cuenta padre"),
            "type": _text("account type, root type, account category | type, tipo"),
            "date": Wanted("date", "date, fecha, period, periodo, date key"),
        },
        "trial balance sumas saldo account cuenta ledger mayor",
    ),
    "invoices": Role(
        N_("Open invoices"),
        ("amount", "due"),
        {
            "amount": _number(
                "amount due, outstanding amount, outstanding, remaining amount, pendiente, "
                "importe pendiente, amount residual, open amount | balance, saldo, amount, importe, total"
            ),
            "due": Wanted("date", "due date, due, vencimiento, fecha vencimiento, vto, maturity date"),
            "side": _text("type, tipo, party type, kind, side, move type"),
            "customer": _text("customer, cliente, customer no, customer name"),
            "supplier": SUPPLIER,
            "status": STATUS,
        },
        "receivable payable open aged cobr pago pagar vencim pendiente cartera efecto",
    ),
}


def is_known(header: str) -> bool:
    """Whether some kind of export has such a column."""
    return any(key(header) in wanted.ranks for role in ROLES.values() for wanted in role.fields.values())
