"""The least t ratio with lags over pairs of dates, fitting only the pairs whose score gives them a chance.

The search climbs to a good pair, scores every pair with that one's coefficients, and fits all that come
within a margin of it. Scores are not bounds, so it starts again if that finds a much better pair, or shows
the margin to be too narrow. `benchmarks/two_breaks.py` compares the result with fitting every pair.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.families.breaks.lee_strazicich.lane_filters import (
    Filters,
    apply_filters,
    distance,
    read_filters,
    room_for_filters,
)
from cvgen.families.breaks.lee_strazicich.lane_level_scores import describe_level_dates, score_level_breaks
from cvgen.families.breaks.lee_strazicich.lane_pairs import (
    BARRED,
    CHANGE,
    TIME,
    Pairs,
    factor_pairs,
    room_for_pairs,
    take_series,
)
from cvgen.families.breaks.lee_strazicich.lane_slope_scores import describe_slope_dates, score_slope_breaks
from cvgen.lanes.arrays import LaneArray, load_run, store_run, vector
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.lag_regression import t_ratio
from cvgen.lanes.vector import LANES, any_lane, lane, splat, where
from cvgen.numerics.date_search import LEAST_ROWS

# Entries of `Search.state`: the least t ratio; that of the guide, which is the best pair without an outlier
# at either date; how many pairs wait to be fitted; and the most by which a score has understated t²; and
# the greatest `distance` of a pair from the guide.
_LEAST, _GUIDE, _WAITING, _WORST_ERROR, _FARTHEST = range(5)
# Rows of `Search.by_lane`.
_EXPECTED, _SCORE, _RATIO, _ORDINARY, _ERROR = range(5)

# The margin is a share of t², or of _LEAST_SQUARE if that is more. The coefficients differ from pair to
# pair by more where there are many lags for the sample, and where the slopes break.
_SHARE_WITH_SLOPES, _SHARE_WITHOUT_SLOPES, _LEAST_LAG_RATIO, _LEAST_SQUARE = 3.5, 0.6, 0.008, 4.0
# The margin must be this many times the worst error; a t ratio this many times the guide's is a new start.
_SAFETY, _MUCH_BETTER = 1.5, 1.01
# One change with this share of the changes' sum of squares is an outlier.
_OUTLIER_SHARE = 0.15


class Search(NamedTuple):
    first: int
    last: int
    gap: int
    freedom: int
    state: Floats
    by_lane: Floats
    scores: LaneArray
    # The guide's filters. Those in use stay as they are until the dates are described again.
    guide: Filters
    filters: Filters


@kernel
def screened_search(
    bounds: tuple[int, int, int, int],
    slope_breaks: bool,
    lags: int,
    series: Floats,
    wanted: Integers,
    out: Floats,
) -> None:
    """Fill out[block, lane] for the replications of series[block, t, lane] whose numbers are `wanted`."""
    nobs = series.shape[1]
    first, last, gap, terms = bounds
    pairs = room_for_pairs(nobs, lags, slope_breaks)
    search = Search(
        max(first, lags + 1 + LEAST_ROWS),
        last,
        gap,
        nobs - 3 - 2 * lags - terms,
        np.zeros(_FARTHEST + 1),
        np.zeros((_ERROR + 1, LANES)),
        vector(nobs),
        room_for_filters(pairs),
        room_for_filters(pairs),
    )
    for number in wanted:
        block, index = number // series.shape[2], number % series.shape[2]
        take_series(pairs, series, block, index)
        out[block, index] = _least_t_ratio(pairs, search)


@helper
def _least_t_ratio(pairs: Pairs, search: Search) -> float:
    state = search.state
    state[_LEAST] = state[_GUIDE] = np.inf
    state[_FARTHEST] = 0.0
    _fit_around_outliers(pairs, search)
    span = search.last - search.first - search.gap
    for k in range(LANES):  # a lattice of pairs to start from
        one, other = (k + 0.5) / LANES, (k * 0.618034 + 0.3) % 1
        date, later = int(min(one, other) * span), int(max(one, other) * span) + search.gap
        if _queue(pairs.dates, search.by_lane, state, search.first + date, search.first + later, np.inf):
            _fit_waiting(pairs, search)
    _fit_waiting(pairs, search)

    for turn in range(2 if state[_GUIDE] < 0 else 0):
        _climb(pairs, search, search.first + turn * LANES)
    per_lag = _SHARE_WITH_SLOPES if pairs.slope_breaks else _SHARE_WITHOUT_SLOPES
    share = per_lag * ((pairs.lags + 1) / search.freedom + _LEAST_LAG_RATIO)
    while state[_GUIDE] < 0:
        share = max(share, state[_FARTHEST] / max(state[_LEAST] ** 2, _LEAST_SQUARE))
        if not share < 1:
            break
        state[_WORST_ERROR], before = 0.0, state[_GUIDE]
        _fit_within_margin(pairs, search, share)
        if state[_GUIDE] < _MUCH_BETTER * before:
            continue
        needed = max(_SAFETY * state[_WORST_ERROR], state[_FARTHEST] / _SAFETY)
        needed /= max(state[_LEAST] ** 2, _LEAST_SQUARE)
        if needed <= share:
            return float(state[_LEAST])
        share = max(_SAFETY * share, needed)
    _fit_every_pair(pairs, search)
    return float(state[_LEAST])


@helper
def _fit_every_pair(pairs: Pairs, search: Search) -> None:
    for date in range(search.first, search.last + 1):
        for later in range(date + search.gap, search.last + 1):
            if _queue(pairs.dates, search.by_lane, search.state, date, later, np.inf):
                _fit_waiting(pairs, search)
    _fit_waiting(pairs, search)


@helper
def _fit_around_outliers(pairs: Pairs, search: Search) -> None:
    """A break takes its row out, and one with an outlier or its lags can change the coefficients at will."""
    table, limit = pairs.table, _OUTLIER_SHARE * lane(pairs.products[0], 0)
    reached = -1
    for date in range(table.shape[1]):
        if table[CHANGE, date] ** 2 > limit:
            reached = date + pairs.lags
        table[BARRED, date] = 0.0 if reached < date <= search.last else -np.inf
    for date in range(search.first, search.last + 1):
        if not table[BARRED, date]:
            continue
        for other in range(search.first, search.last + 1):
            low, high = min(date, other), max(date, other)
            if high - low >= search.gap and _queue(
                pairs.dates, search.by_lane, search.state, low, high, np.inf
            ):
                _fit_waiting(pairs, search)


@helper
def _climb(pairs: Pairs, search: Search, first: int) -> None:
    """Score every other run of first dates, and fit each lane's best pair."""
    _describe_dates(pairs, search, 0.0)
    best, best_date, best_gap = splat(-np.inf), splat(search.first), splat(search.gap)
    for date in range(first, search.last - search.gap + 1, 2 * LANES):
        _score(pairs, search, date)
        before = best
        for gap in range(search.gap, search.last - date + 1):
            score = search.scores[gap]
            best, best_gap = where(score > best, score, best), where(score > best, gap, best_gap)
        best_date = where(best > before, load_run(pairs.table, (TIME, date)), best_date)
    store_run(pairs.dates, (0, 0), best_date)
    store_run(pairs.dates, (1, 0), best_date + best_gap)
    store_run(search.by_lane, (_EXPECTED, 0), splat(np.inf))
    search.state[_WAITING] = LANES
    _fit_waiting(pairs, search)


@helper
def _fit_within_margin(pairs: Pairs, search: Search, share: float) -> None:
    _describe_dates(pairs, search, share)
    state, by_lane = search.state, search.by_lane
    for date in range(search.first, search.last - search.gap + 1, LANES):
        _score(pairs, search, date)
        for gap in range(search.gap, search.last - date + 1):
            if not any_lane(search.scores[gap] > 0.0):
                continue
            store_run(by_lane, (_SCORE, 0), search.scores[gap])
            for index in range(LANES):
                score = by_lane[_SCORE, index]
                if score > 0 and _queue(pairs.dates, by_lane, state, date + index, date + index + gap, score):
                    _fit_waiting(pairs, search)
    _fit_waiting(pairs, search)


@helper
def _score(pairs: Pairs, search: Search, date: int) -> None:
    if pairs.slope_breaks:
        score_slope_breaks(pairs, search.filters, date, search.last, search.scores)
    else:
        score_level_breaks(pairs, search.filters, date, search.last, search.scores)


@helper
def _describe_dates(pairs: Pairs, search: Search, share: float) -> None:
    filters, guide, least = search.filters, search.guide, search.state[_LEAST]
    for f in range(2):
        filters.slopes[f] = guide.slopes[f]
        for k in range(pairs.lags + 1):
            filters.taps[f, k], filters.tails[f, k] = guide.taps[f, k], guide.tails[f, k]
    filters.weights[1] = -1 - (least**2 - share * max(least**2, _LEAST_SQUARE)) / search.freedom
    apply_filters(pairs, filters)
    if pairs.slope_breaks:
        describe_slope_dates(pairs, filters, search.first, search.last)
    else:
        describe_level_dates(pairs, filters, search.first, search.last)


@helper
def _queue(dates: Floats, by_lane: Floats, state: Floats, date: int, later: int, score: float) -> bool:
    """Put a pair in the next lane, and say whether the lanes are full."""
    index = int(state[_WAITING])
    dates[0, index], dates[1, index], by_lane[_EXPECTED, index] = date, later, score
    state[_WAITING] = index + 1
    return index + 1 == LANES


@helper
def _fit_waiting(pairs: Pairs, search: Search) -> None:
    """Lanes past those that wait hold pairs that were fitted before."""
    state, by_lane, count, level = search.state, search.by_lane, int(search.state[_WAITING]), pairs.lags + 1
    if not count:
        return
    factor_pairs(pairs)
    ratios = t_ratio(pairs.factor, level, search.freedom + level + 1)
    expected = (
        load_run(by_lane, (_EXPECTED, 0)) / pairs.factor[level + 1, level + 1]
        - search.filters.weights[1]
        - 1.0
    )
    store_run(by_lane, (_RATIO, 0), ratios)
    store_run(by_lane, (_ERROR, 0), ratios * ratios - expected * search.freedom)
    leader = -1
    for index in range(count):
        ratio, date, later = by_lane[_RATIO, index], int(pairs.dates[0, index]), int(pairs.dates[1, index])
        state[_LEAST] = min(state[_LEAST], ratio)
        state[_WORST_ERROR] = max(state[_WORST_ERROR], by_lane[_ERROR, index])
        by_lane[_ORDINARY, index] = not (pairs.table[BARRED, date] or pairs.table[BARRED, later])
        if ratio < state[_GUIDE] and by_lane[_ORDINARY, index]:
            state[_GUIDE], leader = ratio, index
    if leader >= 0:
        read_filters(pairs, leader, search.guide)
    if pairs.slope_breaks:  # breaks in level move both sums of squares alike, which cancels in the score
        store_run(by_lane, (_ERROR, 0), distance(pairs, search.guide) * search.freedom)
        for index in range(count):
            if by_lane[_ORDINARY, index]:
                state[_FARTHEST] = max(state[_FARTHEST], by_lane[_ERROR, index])
    state[_WAITING] = 0
