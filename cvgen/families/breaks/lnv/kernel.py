"""LNV at every lag: the search of `statistics.transition`, with each lane stopping when it converges."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.lnv import transition
from cvgen.families.breaks.lnv.lane_transition import GRAM_SIZE, fit_at
from cvgen.families.breaks.lnv.statistic import transition_of
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest
from cvgen.lanes.lag_requests import by_procedure, deliver, lag_span, sweep_lags
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import Lanes, absolute, any_lane, splat, sqrt, where

# The lowest and the highest speed, the least gain and the most steps.
_Limits = tuple[float, float, float, int]


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    remove = transition_remover(spec)
    return lambda series, out: _t_ratios(requests, remove(series), out)


def transition_remover(spec: Specification) -> Callable[[Floats], Floats]:
    """From blocks of series to their residuals."""
    model = transition_of(spec)
    points, terms = transition.starting_points(model), transition.trend_basis(model)
    bases = transition.starting_bases(model, 0, len(points)).reshape(-1, spec.length)
    basis = np.zeros((2, spec.length))
    basis[: len(terms)] = terms
    limits = (transition.LOWEST_SPEED, model.highest_speed, transition.LEAST_GAIN, transition.MOST_STEPS)

    def remove(series: Floats) -> Floats:
        _remove(basis, points, bases, limits, series, residuals := aligned_empty(*series.shape[:2]))
        return residuals

    return remove


@kernel
def _remove(
    basis: Floats, points: Floats, bases: Floats, limits: _Limits, series: Floats, out: Floats
) -> None:
    blocks, residuals, nobs = as_lanes(series), as_lanes(out), series.shape[1]
    y, level, scores = vector(nobs), vector(nobs), vector(len(bases))
    gram, scratch = matrix(GRAM_SIZE, GRAM_SIZE), vector(GRAM_SIZE)
    sloped = len(bases) / len(points) - 1
    for block in range(len(blocks)):
        project(blocks[block], basis, len(basis), 0, scratch)
        subtract(blocks[block], basis, len(basis), scratch, y)
        project(y, bases, len(bases), 0, scores)
        speed, midpoint = _best_point(points, scores)
        _refine(y, basis, sloped, limits, speed, midpoint, level, residuals[block], gram, scratch)


@kernel
def _t_ratios(requests: Integers, series: Floats, out: Floats) -> None:
    blocks, statistics, top = as_lanes(series), as_lanes(out), lag_span(requests)[1]
    dy, gram = vector(series.shape[1]), matrix(top + 2, top + 2)
    scratch, spare = vector(top + 2), vector(top + 2)
    by_lag, choices, no_terms = vector(top + 1), vector(len(requests)), np.empty((0, 0))
    for block in range(len(blocks)):
        fit_longest(blocks[block], no_terms, no_terms, len(no_terms), top, dy, gram, scratch, spare)
        sweep_lags(requests, blocks[block], dy, no_terms, gram, scratch, by_lag, choices)
        deliver(requests, by_lag, choices, statistics, block)


@helper
def _best_point(points: Floats, scores: LaneArray) -> tuple[Lanes, Lanes]:
    columns = len(scores) // len(points)
    speed = midpoint = most = splat(-1.0)
    for point in range(len(points)):
        explained = splat(0.0)
        for row in range(point * columns, (point + 1) * columns):
            explained += scores[row] * scores[row]
        better = explained > most
        speed, midpoint = where(better, points[point, 0], speed), where(better, points[point, 1], midpoint)
        most = where(better, explained, most)
    return speed, midpoint


@helper
def _refine(
    y: LaneArray,
    basis: Floats,
    sloped: float,
    limits: _Limits,
    speed: Lanes,
    midpoint: Lanes,
    level: LaneArray,
    residuals: LaneArray,
    gram: LaneArray,
    scratch: LaneArray,
) -> None:
    """Leave in `residuals` those of the fit that Newton's method reaches from this point."""
    lowest, highest, least_gain, most_steps = limits
    ssr, gp, gq, a, b, c = fit_at(y, basis, sloped, speed, midpoint, level, residuals, gram, scratch)
    radius = splat(1.0)
    for _ in range(most_steps):
        midpoint_stuck = midpoint == where(gp > 0, 0.0, 1.0)
        speed_stuck = speed == where(gq > 0, highest, lowest)
        coupling = where(midpoint_stuck | speed_stuck, 0.0, b)
        p, q = _newton_step(where(midpoint_stuck, 0.0, gp), where(speed_stuck, 0.0, gq), a, coupling, c)
        length = _clip(absolute(p), 2 * absolute(q) + 1e-300, splat(np.inf))
        share = where(radius < length, radius / length, 1.0)
        new_speed = _clip(speed * (1 + share * q), splat(lowest), splat(highest))
        new_midpoint = _clip(midpoint - share * p / new_speed, splat(0.0), splat(1.0))
        promise = gp * (midpoint - new_midpoint) * new_speed + gq * (new_speed / speed - 1)
        moving = absolute(promise) > least_gain * ssr
        if not any_lane(moving):
            break
        trial = fit_at(y, basis, sloped, new_speed, new_midpoint, level, residuals, gram, scratch)
        better = moving & (trial[0] < ssr)
        radius = where(
            better, where(radius < 0.5, 2 * radius, 1.0), where(moving, share * length / 3, radius)
        )
        speed, midpoint = where(better, new_speed, speed), where(better, new_midpoint, midpoint)
        ssr, gp, gq = where(better, trial[0], ssr), where(better, trial[1], gp), where(better, trial[2], gq)
        a, b, c = where(better, trial[3], a), where(better, trial[4], b), where(better, trial[5], c)
    fit_at(y, basis, sloped, speed, midpoint, level, residuals, gram, scratch)


@helper
def _newton_step(p: Lanes, q: Lanes, a: Lanes, b: Lanes, c: Lanes) -> tuple[Lanes, Lanes]:
    determinant = absolute(a * c - b * b) + 1e-200
    inverse = 1 / (determinant * sqrt(a * a + 2 * b * b + c * c + 2 * determinant))
    a, b, c = a * a + b * b + determinant, b * (a + c), c * c + b * b + determinant
    return (c * p - b * q) * inverse, (a * q - b * p) * inverse


@helper
def _clip(value: Lanes, low: Lanes, high: Lanes) -> Lanes:
    return where(value < low, low, where(value > high, high, value))
