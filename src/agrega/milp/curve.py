"""amount × f(x), for a piecewise linear f that need not be concave."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from agrega.milp.builder import Milp
from agrega.milp.expression import Expr, total
from agrega.milp.marks import Family

Point = tuple[float, float]


def under_curve(milp: Milp, t: int, points: Sequence[Point], x: Expr, amount: Expr, product: Expr) -> Expr:
    """At most amount × f(x), where f joins `points`, and `product` is x × amount.

    It is a weighted mean of the curve's bends, each at both ends of the amount's range: the convex hull.
    So a relaxation that fakes the product, by mixing a small x with a large one, pays for the bends.
    """
    stretches, ends = _concave_stretches(points), sorted(set(milp.interval(amount)))
    picks = [milp.flag(t, Family.TALLY) for _stretch in stretches] if len(stretches) > 1 else []
    corners = []
    for index, stretch in enumerate(stretches):
        own = [(milp.variable(t, 0, 1), at, height, end) for at, height in stretch for end in ends]
        milp.require(total(corner[0] for corner in own).equals(picks[index] if picks else 1))
        corners += own
    if picks:
        milp.require(total(picks).equals(1))
        # These follow from the weights, but tie the picks to the range of x with no solver.
        milp.require(x >= total(pick * part[0][0] for pick, part in zip(picks, stretches, strict=True)))
        milp.require(x <= total(pick * part[-1][0] for pick, part in zip(picks, stretches, strict=True)))
    milp.require(x.equals(total(weight * at for weight, at, _height, _end in corners)))
    if len(ends) > 1:
        middle = sum(ends) / 2  # Keeps these rows far from parallel to the ones above.
        milp.require(total(weight * (end - middle) for weight, *_, end in corners).equals(amount - middle))
        faked = total(weight * (at * (end - middle)) for weight, at, _height, end in corners)
        milp.require(faked.equals(product - x * middle))
    return total(weight * (height * end) for weight, _at, height, end in corners)


def _concave_stretches(points: Sequence[Point]) -> list[list[Point]]:
    stretches = [[points[0]]]
    previous = inf
    for left, right in pairwise(points):
        slope = (right[1] - left[1]) / (right[0] - left[0])
        if slope > previous + 1e-12:
            stretches.append([left])
        stretches[-1].append(right)
        previous = slope
    return stretches
