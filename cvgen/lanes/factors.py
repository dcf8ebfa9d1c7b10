"""Cross-product matrices factored as U' D U, the Cholesky decomposition without square roots.

A factor keeps D on its diagonal and the unit triangle U above it. With the dependent variable
last, the last D is the residual sum of squares.
"""

from __future__ import annotations

from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import Lanes, absolute, splat


@helper
def factorise(gram: LaneArray, size: int, done: int, scratch: LaneArray) -> None:
    """Factor the upper triangle in place; its first `done` rows are already those of the factor."""
    for i in range(done, size):
        pivot = gram[i, i]
        for k in range(i):
            scratch[k] = gram[k, i] * gram[k, k]
            pivot -= scratch[k] * gram[k, i]
        # With one degree of freedom, rounding can push a vanishing pivot just below zero.
        gram[i, i] = absolute(pivot) + 1e-100
        if i + 1 == size:
            break
        inverse = 1.0 / gram[i, i]
        for j in range(i + 1, size, 2):
            partner = min(j + 1, size - 1)
            first, second = gram[i, j], gram[i, partner]
            for k in range(i):
                first -= scratch[k] * gram[k, j]
                second -= scratch[k] * gram[k, partner]
            gram[i, j] = first * inverse
            gram[i, partner] = second * inverse


@helper
def add_row(factor: LaneArray, size: int, row: LaneArray) -> None:
    """Take one more observation into a factor (Gentleman 1973). Overwrites `row`."""
    weight = splat(1.0)
    # Two of the factor's rows at a time, since storing to `row` is what takes the time.
    for i in range(0, size, 2):
        lead = row[i]
        gain, weight = update_pivot(factor, i, lead, weight)
        if i + 1 == size:
            break
        next_lead = row[i + 1] - lead * factor[i, i + 1]
        factor[i, i + 1] += gain * next_lead
        next_gain, weight = update_pivot(factor, i + 1, next_lead, weight)
        for j in range(i + 2, size):
            upper, lower = factor[i, j], factor[i + 1, j]
            rest = row[j] - lead * upper
            factor[i, j] = upper + gain * rest
            rest -= next_lead * lower
            factor[i + 1, j] = lower + next_gain * rest
            row[j] = rest


@helper
def update_pivot(factor: LaneArray, i: int, lead: Lanes, weight: Lanes) -> tuple[Lanes, Lanes]:
    old = factor[i, i]
    factor[i, i] = old + weight * lead * lead
    share = weight / factor[i, i]
    return share * lead, share * old


@helper
def without_regressor(
    factor: LaneArray, dropped: int, tested: int, spread: Lanes, slope: Lanes, ssr: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """The last regressor's sum of squares, its coefficient and the SSR, once the one before it is gone."""
    weight, on_tested, on_dependent = (
        factor[dropped, dropped],
        factor[dropped, tested],
        factor[dropped, tested + 1],
    )
    new_spread = spread + weight * on_tested * on_tested
    share = weight / new_spread
    miss = on_dependent - slope * on_tested
    return new_spread, slope + share * on_tested * miss, ssr + share * spread * miss * miss


@helper
def solve(factor: LaneArray, first: int, dependent: int, out: LaneArray) -> None:
    """out[i] = the coefficient of regressor i, for i from `first` up to the dependent variable."""
    for i in range(dependent - 1, first - 1, -1):
        total = factor[i, dependent]
        for j in range(i + 1, dependent):
            total -= factor[i, j] * out[j]
        out[i] = total
