"""The list of tables that make a case."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from agrega._language import N_
from agrega.case.schema import dates, goods, history, money, options, people, questions, sections, steering
from agrega.case.schema.fields import MONEY, NUMBER, UNITS, Field, Row, Unit, declared
from agrega.case.schema.settings import Settings

Entry = dict[str, Any]
"""A row as entered: its filled cells by header. Its period cells are a list under `values`."""
Entries = dict[str, Any]
"""A case as entered: `settings` is one Entry, and every other table a list of them."""

GOODS, PEOPLE, MONEY_GROUP = N_("Demand and products"), N_("People and hours"), N_("Money")
TAXES, STEERING = N_("Taxes"), N_("Settings and what-ifs")


@dataclass(frozen=True)
class Table:
    """A table of a case, and the class of its rows."""

    name: str
    spanish: str
    group: str
    kind: type[Row]
    help: str
    key: tuple[str, ...] = ()
    """The columns that no two rows may share."""
    periods: Unit | None = None
    """The unit of its period columns, if it has them."""
    leading: tuple[str, ...] = ()
    """Columns to show first."""
    adds_up: bool = False
    """Rows with the same key are allowed, and count together."""
    is_extra: bool = False
    """A simple case is not shown it, and a sheet of notes may happen to have its name."""
    adapt: Callable[[Field], Field | None] = lambda field: field
    """Changes a declared field for this table, or leaves it out."""

    @cached_property
    def fields(self) -> dict[str, Field]:
        fields = {name: own for name, field in declared(self.kind).items() if (own := self.adapt(field))}
        return {name: fields[name] for name in (*self.leading, *fields)}

    @cached_property
    def columns(self) -> dict[str, Field]:
        return {name: field for name, field in self.fields.items() if not field.only_by_period}


_TABLES = (
    Table("settings", "ajustes", STEERING, Settings, "Figures that hold for the whole firm."),
    Table(
        "products",
        "productos",
        GOODS,
        goods.Product,
        "What the firm makes and sells.",
        ("product",),
        leading=("product", "price", "load", "unit_cost"),
    ),
    Table(
        "recipes",
        "recetas",
        GOODS,
        options.Recipe,
        "Other ways to make a product. Empty cells follow the product.",
        ("product", "recipe"),
        is_extra=True,
    ),
    Table(
        "markets",
        "mercados",
        GOODS,
        options.Market,
        "Customers, channels or countries with their own terms. Empty cells follow the product.",
        ("product", "market"),
        is_extra=True,
    ),
    Table(
        "demand",
        "demanda",
        GOODS,
        goods.Demand,
        "Units that customers ask for in each period.",
        ("product", "market"),
        UNITS,
    ),
    Table(
        "promotions",
        "promociones",
        GOODS,
        options.Promotion,
        "Promotions and prices that the plan may choose.",
        ("promotion", "product", "period", "market"),
        is_extra=True,
    ),
    Table(
        "late_orders",
        "pedidos_atrasados",
        GOODS,
        goods.LateOrder,
        "Orders that are already late before period 1.",
        ("product", "period", "market"),
    ),
    Table(
        "materials",
        "materiales",
        GOODS,
        goods.Material,
        "What the firm buys to make its products.",
        ("material",),
        leading=("material", "price"),
    ),
    Table(
        "suppliers",
        "proveedores",
        GOODS,
        options.Supplier,
        "Who sells each material or product. Empty cells follow the material.",
        ("item", "supplier"),
        is_extra=True,
    ),
    Table(
        "stores", "almacenes", GOODS, options.Store, "Places with limited space.", ("store",), is_extra=True
    ),
    Table(
        "family_items",
        "artículos_de_familia",
        GOODS,
        options.FamilyItem,
        "The items of a product that is a family. Reports spread its plan over them.",
        ("product", "item"),
        is_extra=True,
    ),
    Table(
        "demand_ahead",
        "demanda_posterior",
        GOODS,
        goods.DemandAhead,
        "Demand after the last period, for the look-ahead, where a year before is no guide.",
        ("product", "market", "period"),
        is_extra=True,
    ),
    Table(
        "stock_ages",
        "edad_del_stock",
        GOODS,
        options.StockAge,
        "When the opening stock came in, for items with a shelf life.",
        ("item", "period"),
        is_extra=True,
    ),
    Table(
        "orders",
        "pedidos_en_curso",
        GOODS,
        goods.Order,
        "Purchases that are ordered and have not yet arrived.",
    ),
    Table(
        "bom",
        "escandallo",
        GOODS,
        goods.Part,
        "The bill of materials: what goes into each product.",
        ("product", "material", "recipe"),
        adds_up=True,
    ),
    Table(
        "machines", "máquinas", GOODS, goods.Machine, "Machines and the hours that they have.", ("machine",)
    ),
    Table(
        "routing",
        "rutas",
        GOODS,
        goods.Step,
        "The machine hours that each product takes.",
        ("product", "machine", "section", "recipe"),
        adds_up=True,
    ),
    Table(
        "sections",
        "secciones",
        PEOPLE,
        sections.Section,
        "Crews with their own people, timetable and capacity. Empty cells follow the settings.",
        ("section",),
        is_extra=True,
        adapt=sections.as_column,
    ),
    Table(
        "shifts",
        "turnos",
        PEOPLE,
        sections.Shift,
        "The numbers of shifts that a section can run.",
        ("section", "shifts"),
        is_extra=True,
    ),
    Table(
        "skills",
        "polivalencia",
        PEOPLE,
        sections.Skill,
        "Which sections can lend hours to which.",
        ("section", "helps"),
        is_extra=True,
    ),
    Table(
        "recent_dismissals",
        "despidos_recientes",
        PEOPLE,
        sections.Dismissal,
        "Dismissals before period 1, for the window on dismissals and the rule on rehiring.",
        is_extra=True,
    ),
    Table(
        "staff", "plantilla", PEOPLE, people.Worker, "The people on the payroll before period 1.", ("worker",)
    ),
    Table(
        "learning",
        "aprendizaje",
        PEOPLE,
        people.Learning,
        "How fast a hire gets up to speed.",
        ("period", "section"),
    ),
    Table(
        "capacity",
        "capacidad",
        PEOPLE,
        people.CapacityPoint,
        "How capacity grows with staff, if not in proportion.",
        ("workers", "section"),
    ),
    Table(
        "severance_scale",
        "escala_indemnización",
        PEOPLE,
        people.SeveranceStep,
        "Severance by length of service.",
        ("years",),
    ),
    Table(
        "other_flows",
        "otros_flujos",
        MONEY_GROUP,
        money.Flow,
        "Overheads, dividends and other known amounts in each period.",
        periods=Unit(MONEY.label, minimum=NUMBER.minimum),
    ),
    Table(
        "opening_items",
        "saldos_iniciales",
        MONEY_GROUP,
        money.OpeningItem,
        "What is owed to and by the firm before period 1.",
    ),
    Table(
        "collections",
        "cobros",
        MONEY_GROUP,
        goods.Collection,
        "Invoices that are paid in several parts.",
        ("product", "delay"),
    ),
    Table(
        "early_payment",
        "pronto_pago",
        MONEY_GROUP,
        money.EarlyPayment,
        "Factoring and discounts for paying early.",
        ("side", "periods_early"),
    ),
    Table(
        "credit_lines",
        "pólizas_de_crédito",
        MONEY_GROUP,
        money.CreditLine,
        "Credit lines, agreed or on offer.",
        ("name",),
    ),
    Table(
        "interest_dates",
        "fechas_de_intereses",
        MONEY_GROUP,
        money.InterestDate,
        "A credit line's interest dates, one by one.",
        ("name", "due"),
    ),
    Table("loans", "préstamos", MONEY_GROUP, money.Loan, "Loans, running or on offer.", ("name",)),
    Table(
        "deposits", "depósitos", MONEY_GROUP, money.Deposit, "Term deposits, running or on offer.", ("name",)
    ),
    Table(
        "securities",
        "títulos",
        MONEY_GROUP,
        money.Security,
        "Discount securities, such as treasury bills.",
        ("name",),
    ),
    Table(
        "accounts",
        "cuentas",
        MONEY_GROUP,
        money.Account,
        "Accounts that pay interest, and investment funds.",
        ("name",),
    ),
    Table("banks", "bancos", MONEY_GROUP, money.Bank, "The most that each bank will lend.", ("bank",)),
    Table("due_dates", "vencimientos", TAXES, dates.DueDate, "When payroll and taxes are paid."),
    Table("calendar", "calendario", TAXES, dates.CalendarRule, "Payment dates that come round every year."),
    Table(
        "by_period",
        "por_periodo",
        STEERING,
        steering.ByPeriod,
        "Values that change from period to period.",
        ("field", "item"),
        NUMBER,
    ),
    Table("pins", "fijaciones", STEERING, steering.Pin, "Decisions that the planner fixes or bounds."),
    Table(
        "scenarios",
        "escenarios",
        STEERING,
        steering.ScenarioChange,
        "Changes to the case, to compare with it.",
    ),
    Table(
        "history",
        "historial",
        STEERING,
        history.Past,
        "The budget, and the periods that have been closed.",
        ("figure", "period", "item"),
        is_extra=True,
    ),
    Table(
        "open_questions",
        "preguntas_abiertas",
        STEERING,
        questions.OpenQuestion,
        "What an import could not settle. While it has a row, every plan says that it is not ready.",
        is_extra=True,
    ),
)
TABLES = {table.name: table for table in _TABLES}
SETTINGS = TABLES["settings"].fields

ITEM_TABLES = ("products", "materials", "stores", "machines", "sections", "staff", "securities", "accounts")
"""Names are unique across these, so that `by_period` can tell them apart."""
VARYING_TABLES = (*ITEM_TABLES, "skills", "recipes", "suppliers", "markets")
"""Those whose rows `by_period` can name. A row with two keys is `Chair:Line 2` there."""


def item_of(table: str, at: int, entry: Entry) -> str:
    """What a change or a scenario calls this row."""
    return ":".join(str(entry[name]) for name in TABLES[table].key if name in entry) or str(at + 1)


def owners(entries: Entries) -> dict[str | None, str]:
    """The table of each row that `by_period` can name."""
    return {item_of(x, at, row): x for x in VARYING_TABLES for at, row in enumerate(entries.get(x, []))}


def uses_extras(entries: Entries) -> bool:
    """Whether a case is more than a simple one."""
    for name, content in entries.items():
        table, rows = TABLES[name], [content] if name == "settings" else content
        extras = {column for column, field in table.fields.items() if field.is_extra}
        if rows and (table.is_extra or any(extras & row.keys() for row in rows)):
            return True
    return False
