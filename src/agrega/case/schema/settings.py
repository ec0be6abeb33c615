"""The settings of a case."""

from dataclasses import dataclass
from datetime import date
from math import inf

from agrega._language import N_
from agrega.case.schema.agreements import Terms
from agrega.case.schema.easing import ceiling, floor
from agrega.case.schema.fields import (
    CHOICE,
    COUNT,
    DATE,
    FLAG,
    LARGEST,
    MONEY,
    PERIOD,
    PERIODS,
    RATE,
    SHARE,
    TERMS,
    TEXT,
    TIMES,
    YEARLY,
    Row,
    Series,
    column,
    limit,
)
from agrega.case.schema.opening_books import OpeningBooks
from agrega.case.schema.tax_settings import TaxSettings

PERIOD_LENGTHS = {"week": "semana", "month": "mes", "quarter": "trimestre", "year": "año"}

SPELLING = ("format", "decimal", "date_order")
"""The settings that say how a case is written, and nothing of the firm."""

GENERAL = N_("General")
CHARGES, CASH, FORECAST = N_("Charges"), N_("Cash"), N_("Forecast error")


@dataclass(frozen=True, kw_only=True)
class _GeneralSettings(Row):
    format: int = column(COUNT, "formato", "Version of the case format.", 1, low=1, group=GENERAL)
    name: str = column(TEXT, "nombre", "A title for the reports.", "", group=GENERAL)
    period: str = column(
        CHOICE, "periodo", "The length of a period.", "month", choices=PERIOD_LENGTHS, group=GENERAL
    )
    start: date | None = column(
        DATE, "inicio", "First day of period 1. It gives the periods their names.", group=GENERAL
    )
    currency: str = column(
        TEXT, "moneda", "Symbol or code shown with amounts, such as € or USD.", "", group=GENERAL
    )
    look_ahead: int = column(
        PERIODS,
        "mirar_adelante",
        "Periods to plan beyond the last, so that the plan leaves the firm fit to go on. A year is best.",
        high=156,
        group=GENERAL,
    )
    closing_period: int | None = column(
        PERIOD,
        "periodo_de_cierre",
        "The period at whose end the closing limits and the covenant apply.",
        otherwise=N_("the last period"),
        low=1,
        group=GENERAL,
        is_extra=True,
    )
    wages_include_extra_pays: bool = column(
        FLAG,
        "salarios_con_pagas_extra",
        "Choose yes if each wage is a share of the year's gross pay. Extra pays then come out of it.",
        False,
        group=GENERAL,
        is_extra=True,
    )
    history_format: int = column(
        COUNT, "formato_historial", "Version of the history's format.", 1, low=1, group=GENERAL, is_extra=True
    )
    growth: float = column(
        YEARLY,
        "crecimiento",
        "By how much demand in the look-ahead is above that of a year before.",
        low=-1,
        group=GENERAL,
        usual=(0, 0.5),
        is_extra=True,
    )
    decimal: str | None = column(
        CHOICE,
        "decimal",
        "The decimal mark of numbers typed as text, where the files leave it in doubt.",
        choices={"point": "punto", "comma": "coma"},
        group=GENERAL,
    )
    date_order: str | None = column(
        CHOICE,
        "orden_fecha",
        "Whether 03/04/2027 gives the day or the month first.",
        choices={"dmy": "dma", "mdy": "mda"},
        group=GENERAL,
    )


@dataclass(frozen=True, kw_only=True)
class _MoneySettings(Row):
    employer_social_security: Series = column(
        RATE,
        "seguridad_social_empresa",
        "The firm's contribution, on top of gross pay.",
        varies=True,
        group=CHARGES,
        usual=(0.01, 0.6),
    )
    employee_social_security: Series = column(
        SHARE,
        "seguridad_social_trabajador",
        "The worker's contribution, out of gross pay.",
        varies=True,
        group=CHARGES,
        usual=(0.005, 0.3),
    )
    withholding_rate: Series = column(
        SHARE,
        "retención_irpf",
        "Income tax withheld from gross pay.",
        varies=True,
        group=CHARGES,
        usual=(0.005, 0.55),
    )
    vat_rate: Series = column(
        RATE,
        "tipo_iva",
        "VAT on sales, purchases and overheads.",
        varies=True,
        group=CHARGES,
        usual=(0.01, 0.3),
    )
    vat_to_date: float = column(
        MONEY,
        "iva_acumulado",
        "VAT charged less VAT deducted since the last return, before period 1.",
        low=-LARGEST,
        group=CHARGES,
    )
    vat_credit: float = column(
        MONEY, "iva_a_compensar", "VAT credit brought forward from the last return.", group=CHARGES
    )

    opening_cash: float | None = column(
        MONEY,
        "caja_inicial",
        "Cash before period 1. Without it, cash starts at 0 and has no floor.",
        None,
        low=-LARGEST,
        group=CASH,
    )
    min_cash: Series = column(
        MONEY,
        "caja_mínima",
        "The floor on cash at each period's end.",
        varies=True,
        low=-LARGEST,
        group=CASH,
        easing=floor("cash", N_("Cash is {money} short{when}."), N_("{one} less on the cash floor")),
    )
    cash_floor: bool = column(
        FLAG,
        "exigir_caja_mínima",
        "Choose no to let cash fall without limit, and see what the plan would need.",
        True,
        group=CASH,
    )
    closing_net_cash: float = column(
        MONEY,
        "caja_neta_final",
        "Least cash and investments, less debt and factored invoices, at the end.",
        -inf,
        low=-LARGEST,
        group=CASH,
        easing=floor(
            "cash", N_("Net cash ends {money} below what is asked."), N_("{one} less of closing net cash")
        ),
    )
    max_debt_to_ebitda: float = limit(
        TIMES,
        "máx_deuda_ebitda",
        "A covenant: most net debt at the end, as a multiple of a year's EBITDA.",
        group=CASH,
        is_extra=True,
    )
    ebitda_to_date: float | None = column(
        MONEY,
        "ebitda_acumulado",
        "For a plan shorter than a year: the EBITDA already earned in the year that ends with it.",
        None,
        low=-LARGEST,
        otherwise=N_("at the plan's own pace"),
        group=CASH,
        is_extra=True,
    )
    cash_rate: Series = column(
        YEARLY, "interés_caja", "Interest earned on cash.", varies=True, group=CASH, usual=(0, 0.25)
    )
    customer_terms: float = column(TERMS, "plazo_cobro", "Periods until customers pay.", group=CASH)
    supplier_terms: float = column(TERMS, "plazo_pago", "Periods until suppliers are paid.", group=CASH)
    max_factored: Series = limit(
        MONEY,
        "máx_factoring",
        "Most face value advanced and not yet due at a period's end.",
        varies=True,
        group=CASH,
        easing=ceiling(
            "credit", N_("It takes {money} more of factoring{when}."), N_("{one} more of factoring")
        ),
    )
    max_spend: Series = limit(
        MONEY,
        "gasto_máx_compras",
        "Most that the purchases which arrive in a period may come to, net of VAT.",
        varies=True,
        easing=ceiling(
            "supply", N_("It takes {money} more for purchases{when}."), N_("{one} more for purchases")
        ),
        is_extra=True,
        group=CASH,
    )
    factoring_bank: str | None = column(
        TEXT, "banco_factoring", "The bank in whose exposure factoring counts.", group=CASH
    )


@dataclass(frozen=True, kw_only=True)
class Settings(OpeningBooks, TaxSettings, _MoneySettings, Terms, _GeneralSettings):
    """A dataclass lists its last base first, so the general settings lead and these come last."""

    forecast_error: float = column(
        RATE,
        "error_previsión",
        "For the stress test: standard deviation of demand, as a share of the forecast.",
        0.1,
        high=2,
        group=FORECAST,
        usual=(0, 1),
    )
    error_persistence: float = column(
        SHARE,
        "persistencia_error",
        "For the stress test: correlation of the error from one period to the next.",
        0.7,
        group=FORECAST,
        usual=(0, 1),
    )
    error_correlation: float = column(
        SHARE,
        "correlación_error",
        "For the stress test: correlation of the error between products.",
        0.5,
        group=FORECAST,
        usual=(0, 1),
    )
