"""The scores of `lane_filters` for breaks in level and slope (model C).

Each regime has a constant of its own, so the regimes' sums of squares add, and constants can be ignored.
At q periods after a break at d, with slope m after it and m' before, a filter's residual is

    filtered[d + q] + m * (slope * q + taps[q] + tails[q]) - Δy_d * taps[q] - m' * tails[q].

Only the middle regime's slope depends on both dates, and the score is a quadratic in it.
"""

from __future__ import annotations

from cvgen.families.breaks.lee_strazicich.lane_filters import (
    AFTER,
    FILTERED,
    SQUARES_AFTER,
    TIMED_AFTER,
    Filters,
)
from cvgen.families.breaks.lee_strazicich.lane_pairs import BARRED, CHANGE, LIVE, TIME, Pairs, Y
from cvgen.lanes.arrays import LaneArray, load_run, store_run
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import LANES, Lanes, splat

# Rows by date. The first regime's score; the last one's as a quadratic in the middle slope; its own slope
# and one over its rows; and for each filter, its residuals' sum as a line in the middle slope.
_FIRST, _CONSTANT, _LINEAR, _QUADRATIC, _SLOPE, _PER_ROW, _TOTAL, _TOTAL_SLOPE = 0, 1, 2, 3, 4, 5, 6, 8


@helper
def describe_slope_dates(pairs: Pairs, filters: Filters, first: int, last: int) -> None:
    table, tables, by_date = pairs.table, filters.tables, filters.by_date
    for date in range(first, last + LANES, LANES):
        constant = load_run(table, (BARRED, date))
        store_run(by_date, (_FIRST, date), constant + _first_regime(pairs, filters, date))
        time, jump = load_run(table, (TIME, date)), load_run(table, (CHANGE, date))
        rows = pairs.end - time
        per_row = 1.0 / rows
        slope = -load_run(table, (Y, date)) * per_row
        linear = quadratic = splat(0.0)
        for f in range(2):
            rise, total = filters.slopes[f] * slope, load_run(tables, (f, AFTER, date))
            timed = load_run(tables, (f, TIMED_AFTER, date)) - time * total
            periods = 0.5 * rows * (rows + 1.0)
            squares = load_run(tables, (f, SQUARES_AFTER, date))
            squares += rise * (2.0 * timed + rise * periods * (2.0 * rows + 1.0) * (1 / 3))
            total += rise * periods
            cross = tail_total = tail_squares = splat(0.0)
            for q in range(1, pairs.lags + 1):
                live = load_run(table, (LIVE, date + q))
                line, tail = load_run(tables, (f, FILTERED, date + q)) + rise * q, live * filters.tails[f, q]
                extra = (slope - jump) * live * filters.taps[f, q] + slope * tail
                squares += extra * (2.0 * line + extra)
                total += extra
                cross += (line + extra) * tail
                tail_total += tail
                tail_squares += tail * tail
            weight = filters.weights[f]
            constant += weight * (squares - total * total * per_row)
            linear -= 2.0 * weight * (cross - total * tail_total * per_row)
            quadratic += weight * (tail_squares - tail_total * tail_total * per_row)
            store_run(by_date, (_TOTAL + f, date), total)
            store_run(by_date, (_TOTAL_SLOPE + f, date), -tail_total)
        store_run(by_date, (_CONSTANT, date), constant)
        store_run(by_date, (_LINEAR, date), linear)
        store_run(by_date, (_QUADRATIC, date), quadratic)
        store_run(by_date, (_SLOPE, date), slope)
        store_run(by_date, (_PER_ROW, date), per_row)


@helper
def _first_regime(pairs: Pairs, filters: Filters, date: int) -> Lanes:
    tables, lags, before = filters.tables, pairs.lags, load_run(pairs.table, (TIME, date - 1))
    rows, middle, score = before - lags, 0.5 * (before + lags + 1), splat(0.0)
    slope = load_run(pairs.table, (Y, date - 1)) / before
    for f in range(2):
        rise, total = (
            filters.slopes[f] * slope,
            tables[f, AFTER, lags] - load_run(tables, (f, AFTER, date - 1)),
        )
        timed = tables[f, TIMED_AFTER, lags] - load_run(tables, (f, TIMED_AFTER, date - 1)) - middle * total
        squares = tables[f, SQUARES_AFTER, lags] - load_run(tables, (f, SQUARES_AFTER, date - 1))
        squares += rise * (2.0 * timed + rise * rows * (rows * rows - 1.0) * (1 / 12))
        score += filters.weights[f] * (squares - total * total / rows)
    return score


@helper
def score_slope_breaks(pairs: Pairs, filters: Filters, date: int, last: int, scores: LaneArray) -> None:
    """scores[gap] is for first dates from `date` on, and second dates `gap` later."""
    table, tables, by_date, taps, tails = (
        pairs.table,
        filters.tables,
        filters.by_date,
        filters.taps,
        filters.tails,
    )
    start, jump = load_run(table, (Y, date)), load_run(table, (CHANGE, date))
    before = load_run(table, (Y, date - 1)) / load_run(table, (TIME, date - 1))
    weight, level_slope, lags = filters.weights[1], filters.slopes[1], pairs.lags
    # The middle regime gains a row at each step. Its residual is `free` + the slope * `response`.
    constant, linear, quadratic = load_run(by_date, (_FIRST, date)), splat(0.0), 0.0
    total0, total1, responses0, responses1 = splat(0.0), splat(0.0), 0.0, 0.0
    for q in range(1, last - date):
        later, per_row = date + q + 1, 1 / q
        free0, free1 = load_run(tables, (0, FILTERED, date + q)), load_run(tables, (1, FILTERED, date + q))
        response1 = level_slope * q
        if q <= lags:
            free0 -= jump * taps[0, q] + before * tails[0, q]
            free1 -= jump * taps[1, q] + before * tails[1, q]
            response0 = taps[0, q] + tails[0, q]
            response1 += taps[1, q] + tails[1, q]
            linear += free0 * (2.0 * response0)
            quadratic += response0 * response0
            responses0 += response0
        constant += free0 * free0 + weight * free1 * free1
        linear += free1 * (2.0 * weight * response1)
        quadratic += weight * response1 * response1
        total0, total1, responses1 = total0 + free0, total1 + free1, responses1 + response1

        slope = (load_run(table, (Y, later - 1)) - start) * per_row
        sum0, sum1 = total0 + slope * responses0, total1 + slope * responses1
        score = slope * (quadratic + load_run(by_date, (_QUADRATIC, later)))
        score = slope * (score + linear + load_run(by_date, (_LINEAR, later)))
        score += constant + load_run(by_date, (_CONSTANT, later))
        score -= (sum0 * sum0 + weight * sum1 * sum1) * per_row
        if q + 1 < lags:
            score += _spill(pairs, filters, later, q + 1, slope, jump, before)
        scores[q + 1] = score


@helper
def _spill(
    pairs: Pairs, filters: Filters, date: int, gap: int, middle: Lanes, jump: Lanes, before: Lanes
) -> Lanes:
    """What changes where the last regime's lags reach back past the first break."""
    by_date, taps, tails, score = filters.by_date, filters.taps, filters.tails, splat(0.0)
    slope, last_jump = load_run(by_date, (_SLOPE, date)), load_run(pairs.table, (CHANGE, date))
    for f in range(2):
        squares = lost = splat(0.0)
        for q in range(1, pairs.lags - gap + 1):
            residual = load_run(filters.tables, (f, FILTERED, date + q)) + slope * (filters.slopes[f] * q)
            residual += (slope - last_jump) * taps[f, q] + (slope - middle) * tails[f, q]
            spill = (jump - middle) * taps[f, gap + q] + (before - middle) * tails[f, gap + q]
            spill *= load_run(pairs.table, (LIVE, date + q))
            squares += spill * (spill - 2.0 * residual)
            lost += spill
        total = load_run(by_date, (_TOTAL + f, date)) + middle * load_run(by_date, (_TOTAL_SLOPE + f, date))
        score += filters.weights[f] * (
            squares - lost * (lost - 2.0 * total) * load_run(by_date, (_PER_ROW, date))
        )
    return score
