"""The firm's own currency, and the rates that bring other money into it."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from agrega._language import _
from agrega.case.schema.names import fold
from agrega.files.parse.numbers import currency_of
from agrega.importing.mapping import Recipe
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Column, Floats

_CODES = {"€": "EUR", "$": "USD", "£": "GBP", "EURO": "EUR", "EUROS": "EUR", "US$": "USD"}
CURRENCY = re.compile(
    r"[€$£]|\b(EUR|USD|GBP|CHF|SEK|NOK|DKK|PLN|CZK|CNY|RMB|JPY|MXN|BRL|CAD|AUD|INR|TRY|MAD)\b"
)
_MONEY = ("amount", "price", "cost", "wage", "balance", "debit")


def code_of(text: str) -> str:
    return _CODES.get(text.upper(), text.upper())


def currencies_in(rows: Rows, name: str) -> Column | None:
    """The currency of each cell of a column of money, if its header, its cells or its table say."""
    column = rows.columns.get(name)
    if column and (said := CURRENCY.search(rows.header(name))):
        return Column([code_of(said[0])], np.zeros(len(rows.kept), dtype=np.int32))
    if "currency" in rows:
        return rows.columns["currency"].mapped(code_of)
    if column and any(map(currency_of, column.sample_texts)):
        return Column([code_of(currency_of(text) or "") for text in column.texts], column.codes)
    return None


def home_currency(tables: Sequence[Rows], recipe: Recipe) -> str:
    """As the mapping says, or else that of most sales, or of the books. Empty if none of them says."""
    if given := recipe.settings.get("currency"):
        return code_of(str(given))
    for role in ("balance", "sales", "items", "invoices", "staff"):
        counts: Counter[str] = Counter()
        for rows in (rows for rows in tables if rows.role == role):
            column = currencies_in(rows, next((x for x in _MONEY if x in rows), ""))
            if column:
                sizes = np.bincount(column.codes[rows.kept], minlength=len(column.values))
                for text, size in zip(column.texts, sizes.tolist(), strict=True):
                    counts[text] += size
        codes = [code for code, size in counts.most_common() if size and code not in recipe.rates]
        if codes:  # Some programs leave their own currency blank.
            return "" if "" in codes and codes[0] != "EUR" else codes[0]
    return ""


def rates(rows: Rows, name: str, home: str, recipe: Recipe, likeness: Floats | None = None) -> Floats:
    """What a unit of each row's money is worth. NaN, and a question, where that is not known.

    `likeness` is each row's figure as written, over what it should be near in the firm's own currency.
    """
    found, column = np.ones(len(rows.kept)), currencies_in(rows, name)
    if column is None:
        return found
    likeness = found * np.nan if likeness is None else likeness
    told = {fold(code_of(code)): rate for code, rate in recipe.rates.items()}
    stated = rows.numbers("exchange_rate")
    codes = {column.texts[x] for x in np.unique(column.codes[rows.kept])}
    is_home_blank = "" in codes and np.mean(column.where(bool)[rows.kept]) < 0.5 and "currency" in rows
    for code in sorted(codes - {"", home}):
        own = column.where(code.__eq__)
        if fold(code) in told:
            found[own] = told[fold(code)]
        elif np.all(stated[own & rows.kept] > 0):
            found[own] = _oriented(rows, column, code, stated, likeness)[own]
        elif home or is_home_blank or not _is_home(code, likeness[own & rows.kept]):
            found[own] = np.nan
            message = _(
                "“{table}” has figures in {currency}. What is one {currency} worth in your own currency?",
                table=rows.name, currency=code,
            )  # fmt: skip
            _ask(rows, column, code, message)
    return found


def _ask(rows: Rows, currencies: Column, code: str, message: str) -> None:
    answer = _("Answer in the mapping, under [rates]: {example}.", example=f"{code} = …")
    share = float(np.mean(currencies.where(code.__eq__)[rows.kept]))
    rows.account.ask(
        f"currency: {code}", message, answer, about=rows.role, share=share, blank=("rates", code)
    )


def _is_home(code: str, likeness: Floats) -> bool:
    """Where no export names the firm's currency: it is the euro, or one whose prices are the listed costs."""
    known = likeness[~np.isnan(likeness)]
    return code == "EUR" or (len(known) > 0 and bool(np.mean(np.abs(known - 1) < 0.02) > 0.6))


def _oriented(rows: Rows, currencies: Column, code: str, stated: Floats, likeness: Floats) -> Floats:
    """Some programs multiply by their rate, and others divide. The usual price tells which."""
    own = currencies.where(code.__eq__) & rows.kept
    known = own & (likeness > 0)
    if np.all(stated[own] == 1):
        return stated
    with np.errstate(divide="ignore"):
        for option in (stated, 1 / stated) if known.any() else ():
            gap = np.median(np.abs(np.log(likeness[known] * option[known])))
            if gap < min(0.4, 0.5 * np.median(np.abs(np.log(stated[known])))):
                return option
    message = _(
        "In “{table}”, figures in {currency} were multiplied by “{header}”. Is that the right way round?",
        table=rows.name, currency=code, header=rows.header("exchange_rate"),
    )  # fmt: skip
    _ask(rows, currencies, code, message)
    return stated
