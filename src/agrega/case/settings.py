"""The settings of a case."""

from dataclasses import dataclass
from datetime import date
from math import inf

from agrega._language import N_
from agrega.case.fields import (
    CHOICE,
    COUNT,
    DATE,
    FLAG,
    LARGEST,
    MONEY,
    PERIODS,
    RATE,
    SHARE,
    TEXT,
    YEARLY,
    Row,
    Series,
    column,
    limit,
)
from agrega.case.labour_settings import LabourSettings

PERIOD_LENGTHS = {"week": "semana", "month": "mes", "quarter": "trimestre", "year": "año"}

SPELLING = ("format", "decimal", "date_order")
"""The settings that say how a case is written, and nothing of the firm."""

GENERAL = N_("General")
CHARGES, CASH, TAX, FORECAST = N_("Charges"), N_("Cash"), N_("Tax"), N_("Forecast error")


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
class Settings(LabourSettings, _GeneralSettings):
    """The general settings come first, then those of labour, then these."""

    employer_social_security: Series = column(
        RATE,
        "seguridad_social_empresa",
        "The firm's contribution, on top of gross pay.",
        varies=True,
        group=CHARGES,
    )
    employee_social_security: Series = column(
        SHARE,
        "seguridad_social_trabajador",
        "The worker's contribution, out of gross pay.",
        varies=True,
        group=CHARGES,
    )
    withholding_rate: Series = column(
        SHARE, "retención_irpf", "Income tax withheld from gross pay.", varies=True, group=CHARGES
    )
    vat_rate: Series = column(
        RATE, "tipo_iva", "VAT on sales, purchases and overheads.", varies=True, group=CHARGES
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
        MONEY, "caja_mínima", "The floor on cash at each period's end.", varies=True, low=-LARGEST, group=CASH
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
    )
    cash_rate: Series = column(YEARLY, "interés_caja", "Interest earned on cash.", varies=True, group=CASH)
    customer_terms: int = column(PERIODS, "plazo_cobro", "Periods until customers pay.", group=CASH)
    supplier_terms: int = column(PERIODS, "plazo_pago", "Periods until suppliers are paid.", group=CASH)
    max_factored: Series = limit(
        MONEY,
        "máx_factoring",
        "Most face value advanced and not yet due at a period's end.",
        varies=True,
        group=CASH,
    )
    factoring_bank: str | None = column(
        TEXT, "banco_factoring", "The bank in whose exposure factoring counts.", group=CASH
    )

    tax_rate: float = column(SHARE, "tipo_sociedades", "Corporate tax on profit.", group=TAX)
    profit_to_date: float = column(
        MONEY,
        "beneficio_acumulado",
        "Profit before tax of the current tax year, before period 1.",
        low=-LARGEST,
        group=TAX,
    )
    losses_brought_forward: float = column(
        MONEY, "bases_negativas", "Losses of earlier tax years that are still to be offset.", group=TAX
    )
    tax_paid_to_date: float = column(
        MONEY, "pagos_a_cuenta_hechos", "Advances already paid for the current tax year.", group=TAX
    )
    instalment_rate: float = column(
        SHARE, "tipo_pago_fraccionado", "The rate of corporate tax instalments.", group=TAX
    )
    calendar: str | None = column(
        TEXT,
        "calendario",
        "Derive the due dates from a calendar: spain, spain-large, or a file of your own.",
        group=TAX,
    )
    tax_last_year: float | None = column(
        MONEY,
        "cuota_año_anterior",
        "With a calendar: the tax of the last tax year that ended before period 1.",
        None,
        group=TAX,
    )
    tax_year_before: float | None = column(
        MONEY, "cuota_hace_dos_años", "With a calendar: the tax of the year before that one.", None, group=TAX
    )

    forecast_error: float = column(
        RATE,
        "error_previsión",
        "For the stress test: standard deviation of demand, as a share of the forecast.",
        0.1,
        high=2,
        group=FORECAST,
    )
    error_persistence: float = column(
        SHARE,
        "persistencia_error",
        "For the stress test: correlation of the error from one period to the next.",
        0.7,
        group=FORECAST,
    )
    error_correlation: float = column(
        SHARE,
        "correlación_error",
        "For the stress test: correlation of the error between products.",
        0.5,
        group=FORECAST,
    )
