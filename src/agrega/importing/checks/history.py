"""Whether the sales are all there."""

from datetime import date

import numpy as np

from agrega._language import _
from agrega.importing.account import Account, some
from agrega.importing.horizon import months_from
from agrega.importing.reading.sales import Sales

BUSY = 3
"""With so many lines in a usual month, a month with none is no accident."""


def check_gaps(account: Account, sales: Sales) -> None:
    """A month with no sale at all is a missing file, unless the firm closes then every year."""
    if sales.grain in ("quarter", "year"):
        return
    days, counts = np.unique(sales.lines.day, return_counts=True)
    line = months_from(int(days[0]))
    lines = np.bincount([line.period_of(date.fromordinal(day)) - 1 for day in days.tolist()], counts)
    if np.median(lines) < BUSY:
        return
    gaps = [at for at in np.flatnonzero(lines == 0).tolist() if lines[at % 12 :: 12].any()]
    if gaps:
        names = [line.name(at + 1) for at in gaps]
        message = _("There is no sale at all in: {periods}. Is a file missing?", periods=some(names))
        topics = [f"sales: none in {line.first_day(at + 1):%Y-%m}" for at in gaps]
        account.ask(topics, message, share=min(1.0, len(gaps) / 12))
