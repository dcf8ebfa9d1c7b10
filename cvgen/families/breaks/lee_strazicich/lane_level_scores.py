"""The scores of `lane_filters` for breaks in level alone (model A).

With m the common slope, and time τ counted from the middle row, a filter's residual is a constant plus

    filtered[t] + m * slope * τ - the sum over breaks d of (Δy_d - m) * (taps[t - d] - slope), for t > d.

Each date's part of the score is a quadratic in m, and the two dates interact in a few terms.
"""

from __future__ import annotations

from cvgen.families.breaks.lee_strazicich.lane_filters import (
    AFTER,
    FILTERED,
    SQUARES_AFTER,
    TIMED_AFTER,
    Filters,
)
from cvgen.families.breaks.lee_strazicich.lane_pairs import BARRED, CHANGE, LIVE, TIME, Pairs
from cvgen.lanes.arrays import LaneArray, load_run, store_run
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import LANES, splat

# Rows by date. Its part of the sums of squares, as a quadratic in m; the same for the term in which the
# dates interact, as a line; and for each filter its part of the residuals' sum, as a line. Each date
# takes half of what belongs to neither.
_CONSTANT, _LINEAR, _QUADRATIC, _SHARED, _SHARED_SLOPE, _TOTAL, _TOTAL_SLOPE = 0, 1, 2, 3, 4, 5, 7


@helper
def describe_level_dates(pairs: Pairs, filters: Filters, first: int, last: int) -> None:
    table, tables, by_date, lags = pairs.table, filters.tables, filters.by_date, pairs.lags
    rows, middle = pairs.end - lags, (pairs.end + lags + 1) / 2
    for date in range(first, last + LANES, LANES):
        time, jump = load_run(table, (TIME, date)) - middle, load_run(table, (CHANGE, date))
        left = (pairs.end - middle) - time
        constant, linear, quadratic = load_run(table, (BARRED, date)), splat(0.0), splat(0.0)
        for f in range(2):
            slope, weight = filters.slopes[f], filters.weights[f]
            # The sums of the break's shape, and of its products with itself, the series and τ.
            shape, with_itself = -slope * left, slope * slope * left
            with_series = -slope * load_run(tables, (f, AFTER, date))
            with_time = shape * (time + 0.5 * (left + 1.0))
            for q in range(1, lags + 1):
                tap = filters.taps[f, q] * load_run(table, (LIVE, date + q))
                shape += tap
                with_itself += tap * (tap - 2.0 * slope)
                with_series += tap * load_run(tables, (f, FILTERED, date + q))
                with_time += tap * (time + q)
            here, rise = load_run(tables, (f, FILTERED, date)), slope * time
            total, with_rise = tables[f, AFTER, lags], slope * with_time
            all_rises = slope * (tables[f, TIMED_AFTER, lags] - middle * total)
            squares = 0.5 * tables[f, SQUARES_AFTER, lags] - here * here
            constant += weight * (squares + jump * (jump * with_itself - 2.0 * with_series))
            linear += weight * (
                all_rises + 2.0 * (with_series - jump * (with_itself + with_rise) - here * rise)
            )
            rises = slope * slope * rows * (rows * rows - 1.0) / 24 - rise * rise
            quadratic += weight * (rises + with_itself + 2.0 * with_rise)
            store_run(by_date, (_TOTAL + f, date), 0.5 * total - here - jump * shape)
            store_run(by_date, (_TOTAL_SLOPE + f, date), shape - rise)
            if f:
                store_run(by_date, (_SHARED, date), -2.0 * weight * slope * (here + jump * shape))
                store_run(by_date, (_SHARED_SLOPE, date), -2.0 * weight * slope * (rise - shape))
        store_run(by_date, (_CONSTANT, date), constant)
        store_run(by_date, (_LINEAR, date), linear)
        store_run(by_date, (_QUADRATIC, date), quadratic)


@helper
def score_level_breaks(pairs: Pairs, filters: Filters, date: int, last: int, scores: LaneArray) -> None:
    """scores[gap] is for first dates from `date` on, and second dates `gap` later."""
    table, by_date, taps, lags = pairs.table, filters.by_date, filters.taps, pairs.lags
    weight, level_slope = filters.weights[1], filters.slopes[1]
    per_period, per_row, middle = -1 / (pairs.end - 2), 1 / (pairs.end - lags - 2), (pairs.end + lags + 1) / 2
    for gap in range(2, last - date + 1):
        later = date + gap
        m = (load_run(table, (CHANGE, date)) + load_run(table, (CHANGE, later))) * per_period
        jump = load_run(table, (CHANGE, date)) - m
        score = m * (load_run(by_date, (_QUADRATIC, date)) + load_run(by_date, (_QUADRATIC, later)))
        score = m * (score + load_run(by_date, (_LINEAR, date)) + load_run(by_date, (_LINEAR, later)))
        score += load_run(by_date, (_CONSTANT, date)) + load_run(by_date, (_CONSTANT, later))
        shared = load_run(by_date, (_SHARED, later)) + m * load_run(by_date, (_SHARED_SLOPE, later))
        score += jump * (shared - jump * (weight * level_slope * level_slope))
        for f in range(2):
            total = m * (
                load_run(by_date, (_TOTAL_SLOPE + f, date)) + load_run(by_date, (_TOTAL_SLOPE + f, later))
            )
            total += load_run(by_date, (_TOTAL + f, date)) + load_run(by_date, (_TOTAL + f, later))
            total += jump * (taps[f, gap] - filters.slopes[f])
            score -= total * (total * (filters.weights[f] * per_row))
        if gap <= lags:  # the first break's taps reach the second
            time, last_jump = load_run(table, (TIME, later)) - middle, load_run(table, (CHANGE, later)) - m
            for f in range(2):
                slope, overlap = filters.slopes[f], splat(0.0)
                for q in range(1, lags - gap + 1):
                    overlap += load_run(table, (LIVE, later + q)) * (taps[f, gap + q] * (taps[f, q] - slope))
                here = load_run(filters.tables, (f, FILTERED, later)) + m * slope * time
                at_second = taps[f, gap] * (2.0 * here - jump * (taps[f, gap] - 2.0 * slope))
                score += filters.weights[f] * jump * (at_second + 2.0 * last_jump * overlap)
        scores[gap] = score
