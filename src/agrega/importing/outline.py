"""Finds the groups of an outline by their figures, since a workbook shows them only by indenting."""

import numpy as np

from agrega.importing.tables import Floats

MOST_MEMBERS = 2_000


def groups_of(figures: Floats) -> dict[int, list[int]]:
    """Each row that is the sum of those that follow it, in every column, with those rows."""
    found: dict[int, list[int]] = {}
    loose: list[int] = []
    for row in reversed(range(len(figures))):
        following = loose[: -MOST_MEMBERS - 1 : -1]
        gaps = np.abs(np.cumsum(figures[following], axis=0) - figures[row]).max(axis=1)
        if figures[row].any() and len(fits := np.flatnonzero(gaps < 0.015)):
            found[row] = following[: fits[0] + 1]
            del loose[-len(found[row]) :]
        loose.append(row)
    return found
