"""Wages that were entered with their extra pays in them, as a share of a year's gross pay is."""

from dataclasses import replace

from agrega.case.case import Case
from agrega.case.schema.fields import Series


def without_extra_pays(case: Case) -> Case:
    """The rules add the extra pays to every wage, so they are taken out here and count once."""
    if not case.settings.wages_include_extra_pays:
        return case
    firm_share = case.settings.extra_pay_share
    shares = {section.name: section.extra_pay_share for section in case.sections}
    return replace(
        case,
        settings=replace(case.settings, wage=_base(case.settings.wage, firm_share)),
        sections=tuple(replace(x, wage=_base(x.wage, x.extra_pay_share)) for x in case.sections),
        staff=tuple(replace(x, wage=_base(x.wage, shares.get(x.section, firm_share))) for x in case.staff),
    )


def _base(wages: Series, shares: Series) -> Series:
    return tuple(wage / (1 + share) for wage, share in zip(wages, shares, strict=True))
