"""Takes the VAT out of prices and amounts that have it."""

import numpy as np

from agrega._language import _
from agrega.importing.reading.rows import Rows
from agrega.importing.tables import Floats

VAT_RATES = (4, 5, 5.5, 6, 7, 8, 8.1, 9, 10, 12, 13, 15, 16, 18, 19, 20, 21, 22, 23, 24, 25, 27)
"""The usual ones, in per cent."""
_WITH = r"(incl\w*|inc|with|con|mit|inkl)\W+(vat|iva|tax|mwst)|(vat|iva|tax)\W+incl|\bttc\b|brutto"
_WITHOUT = r"\bnet|excl|sin iva|untaxed|\bbase\b|subtotal|\bht\b|imponib"
_MAYBE_WITH = r"total|gross|bruto"


def without_vat(rows: Rows, name: str, amounts: Floats) -> Floats:
    """`amounts` are for whole lines, and come from the column `name`."""
    if "vat" in rows.reading.units:
        return amounts / (1 + float(rows.reading.units["vat"]) / 100)
    is_said = rows.says(name, _WITH)
    if not is_said and (rows.says(name, _WITHOUT) or (name == "amount" and rows.is_plain(name))):
        return amounts
    tax = np.abs(np.nan_to_num(rows.numbers("tax")))
    taxed = rows.kept & (tax > 0) & (amounts > 0)
    if not taxed.any():
        if is_said and "tax" not in rows:
            rows.guess(
                "vat",
                0,
                _(
                    "In “{table}”, “{header}” has VAT in it. At what rate?",
                    table=rows.name,
                    header=rows.header(name),
                ),
            )
        return amounts
    if (rate := _as_rates(tax, taxed, amounts)) is not None:
        net, is_shown, is_denied = amounts / (1 + rate), False, False
    else:
        net = amounts - tax
        is_shown, is_denied = _are_usual(tax[taxed], net[taxed]), _are_usual(tax[taxed], amounts[taxed])
    if is_said or (is_shown and not is_denied):
        rows.account.assume(
            _("In “{table}”, VAT was taken out of “{header}”.", table=rows.name, header=rows.header(name)), 30
        )
        return net
    if is_shown == is_denied and rows.says(name, _MAYBE_WITH):
        doubt = _(
            "In “{table}”, is “{header}” without VAT? It was taken to be.",
            table=rows.name,
            header=rows.header(name),
        )
        rows.guess("vat", 0, doubt, float((amounts - net)[taxed].sum()))
    return amounts


def _as_rates(tax: Floats, taxed: np.ndarray, amounts: Floats) -> Floats | None:
    """None if the column holds money, which goes up and down with the amounts."""
    distinct = np.unique(tax[taxed])
    if (
        len(distinct) > 6
        or _are_usual(tax[taxed], amounts[taxed])
        or _are_usual(tax[taxed], (amounts - tax)[taxed])
    ):
        return None
    for size in (1, 100):
        if np.isin((distinct * size).round(2), VAT_RATES).all():
            return tax * size / 100
    return None


def _are_usual(tax: Floats, base: Floats) -> bool:
    """Whether nearly every line's tax is a usual rate of its base, to the cent."""
    step = max(1, len(tax) // 2_000)
    misses = np.abs(np.outer(base[::step], VAT_RATES) / 100 - tax[::step, None]).min(axis=1)
    return bool(np.mean(misses <= 0.011) > 0.9)
