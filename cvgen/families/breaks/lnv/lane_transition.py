"""The twin of `statistics.transition`'s linear fit at one speed and midpoint, with its derivatives.

Every model is laid out as the largest: rows 0 to 3 of `gram` are the constant, the trend, G and zG,
and a term that the model lacks is a column of zeros. `basis` has a row for each of the first two.
"""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.factors import factorise, solve
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import Lanes, floor, splat, where

_G, _ZG, _Y = 2, 3, 4
GRAM_SIZE = 6  # the two derivatives take the last two columns, once y is done with
# Beyond this, the logistic function is 0 or 1 to double precision.
_SATURATED = 40.0


@helper
def _exp(x: Lanes) -> Lanes:
    """For |x| up to _SATURATED: a Taylor series at x / 256, squared eight times."""
    small, value = x * (1 / 256), splat(1.0)
    for order in range(10, 0, -1):
        value = 1 + value * small * (1 / order)
    for _ in range(8):
        value *= value
    return value


@helper
def _fill_logistic(first: Lanes, step: Lanes, level: LaneArray) -> None:
    """level[t] = logistic(first + t * step), with exp(-z) as a geometric sequence once it is in range."""
    skipped = where(first < -_SATURATED, floor((-_SATURATED - first) / step) + 1, 0.0)
    odds, ratio = _exp(-first - skipped * step), _exp(-step)
    for t in range(len(level)):
        level[t] = 1 / (1 + odds)
        odds = where((skipped <= t) & (odds > 1e-18), odds * ratio, odds)


@helper
def fit_at(
    y: LaneArray,
    basis: Floats,
    sloped: float,
    speed: Lanes,
    midpoint: Lanes,
    level: LaneArray,
    residuals: LaneArray,
    gram: LaneArray,
    coefficients: LaneArray,
) -> tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]:
    """Fill `residuals`. Return the SSR, then `Fit.descent` and the upper triangle of `Fit.curvature`."""
    first, step = -speed * midpoint, speed / (len(y) - 1)
    _fill_logistic(first, step, level)
    _regress(y, basis, sloped, first, step, level, gram, coefficients)

    constant, trend = coefficients[0] * basis[0, 0], coefficients[1]
    jump, turn = coefficients[_G], coefficients[_ZG]
    ssr = r0 = r1 = r2 = b0 = b1 = b2 = splat(0.0)
    for t in range(len(y)):
        z = first + t * step
        size = jump + turn * z
        residual = residuals[t] = y[t] - constant - trend * basis[1, t] - size * level[t]
        ssr += residual * residual
        tilted = residual * level[t] * (1 - level[t])
        bent = tilted * size * (1 - 2 * level[t])
        r0, r1, r2 = r0 + tilted, r1 + tilted * z, r2 + tilted * z * z
        b0, b1, b2 = b0 + bent, b1 + bent * z, b2 + bent * z * z

    a, b, c = _derivative_products(basis, first, step, jump, turn, level, gram)
    gram[_G, 4], gram[_G, 5] = gram[_G, 4] - r0, gram[_G, 5] - r1
    gram[_ZG, 4], gram[_ZG, 5] = sloped * (gram[_ZG, 4] - r1), sloped * (gram[_ZG, 5] - r2)
    a, b, c = a - b0, b - b1, c - b2
    # The linear coefficients adjust to each step, which takes their share out of the curvature.
    for i in range(_Y):
        for k in range(i):
            gram[i, 4] -= gram[k, i] * gram[k, 4]
            gram[i, 5] -= gram[k, i] * gram[k, 5]
        inverse = 1 / gram[i, i]
        a -= gram[i, 4] * gram[i, 4] * inverse
        b -= gram[i, 4] * gram[i, 5] * inverse
        c -= gram[i, 5] * gram[i, 5] * inverse
    return ssr, jump * r0 + turn * r1, jump * r1 + turn * r2, a, b, c


@helper
def _regress(
    y: LaneArray,
    basis: Floats,
    sloped: float,
    first: Lanes,
    step: Lanes,
    level: LaneArray,
    gram: LaneArray,
    coefficients: LaneArray,
) -> None:
    """Factor the linear model and solve it, for a y that is already free of the trend."""
    g = zg = tg = tzg = gg = zgg = zzgg = gy = zgy = splat(0.0)
    for t in range(len(y)):
        share = level[t]
        tilted = share * (first + t * step)
        g, zg, tg, tzg = g + share, zg + tilted, tg + basis[1, t] * share, tzg + basis[1, t] * tilted
        gg, zgg, zzgg = gg + share * share, zgg + share * tilted, zzgg + tilted * tilted
        gy, zgy = gy + share * y[t], zgy + tilted * y[t]
    zero, one = splat(0.0), splat(1.0)
    gram[0, 0], gram[0, 1], gram[1, 1], gram[0, _Y], gram[1, _Y], gram[_Y, _Y] = (
        one,
        zero,
        one,
        zero,
        zero,
        zero,
    )
    gram[0, _G], gram[1, _G], gram[_G, _G], gram[_G, _Y] = basis[0, 0] * g, tg, gg, gy
    gram[0, _ZG], gram[1, _ZG], gram[_G, _ZG] = sloped * basis[0, 0] * zg, sloped * tzg, sloped * zgg
    gram[_ZG, _ZG], gram[_ZG, _Y] = sloped * zzgg, sloped * zgy
    factorise(gram, _Y + 1, _G, coefficients)
    solve(gram, 0, _Y, coefficients)


@helper
def _derivative_products(
    basis: Floats, first: Lanes, step: Lanes, jump: Lanes, turn: Lanes, level: LaneArray, gram: LaneArray
) -> tuple[Lanes, Lanes, Lanes]:
    """The fitted trend's two derivatives: their products with the regressors go to `gram`."""
    d = zd = td = tzd = gd = zgd = zzgd = dd = zdd = zzdd = splat(0.0)
    for t in range(len(level)):
        z, share = first + t * step, level[t]
        shifted = (jump + turn * z) * share * (1 - share)
        sped = shifted * z
        d, zd, td, tzd = d + shifted, zd + sped, td + basis[1, t] * shifted, tzd + basis[1, t] * sped
        gd, zgd, zzgd = gd + share * shifted, zgd + share * sped, zzgd + share * z * sped
        dd, zdd, zzdd = dd + shifted * shifted, zdd + shifted * sped, zzdd + sped * sped
    gram[0, 4], gram[0, 5], gram[1, 4], gram[1, 5] = basis[0, 0] * d, basis[0, 0] * zd, td, tzd
    gram[_G, 4], gram[_G, 5], gram[_ZG, 4], gram[_ZG, 5] = gd, zgd, zgd, zzgd
    return dd, zdd, zzdd
