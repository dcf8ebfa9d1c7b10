"""Lumsdaine and Papell (1997): the least Dickey-Fuller t ratio over the dates of two breaks."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.options import searches_at_each_date
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.broken_trends import SHAPES, overlap, search_broken_trends
from cvgen.numerics.date_search import Candidates, Dates, Products, least_t_ratio, trimmed_dates
from cvgen.numerics.one_break import LINEAR_TREND, broken_trend, full_rank_factor, lags_without_break
from cvgen.numerics.regression import LagRegression

# The two dates are never adjacent.
LEAST_GAP = 2

_CHUNK = 2**15


def _t_ratio(y: Floats, dates: tuple[int, ...], break_in: str | None, lags: int) -> float:
    first, second = (broken_trend(len(y), date, break_in) for date in dates)
    return LagRegression.fit(y, np.hstack([first, second[:, len(LINEAR_TREND) :]]), lags).t_ratio


def _products(y: Floats, lags: int, shapes: tuple[int, ...]) -> Products:
    """Take the trend and the lags out of the breaks' columns, and then those out of y_{t-1} and Δy_t."""
    changes = sliding_window_view(np.diff(y), lags + 1)
    design = np.column_stack(
        [LINEAR_TREND.columns(len(y))[lags + 1 :], changes[:, :-1], y[lags:-1], changes[:, -1]]
    )
    factor = full_rank_factor(lambda span: design[span], len(design))
    # With the latest row first, a step's products are running sums and a ramp's are sums of those.
    steps = np.cumsum((design @ np.linalg.inv(factor))[::-1], axis=0)
    sums = np.array([steps, np.cumsum(steps, axis=0)])[list(shapes)]
    tested = factor[-2:, -2:] / np.linalg.norm(factor[-2:, -2:], axis=0)
    on_rest, on_tested = sums[..., :-2], (sums[..., -2:] @ tested).transpose(0, 2, 1)

    def products(dates: Dates) -> tuple[Floats, Floats, Floats]:
        columns = [(shape, index, len(y) - date) for date in dates for index, shape in enumerate(shapes)]
        rest = [on_rest[index].take(rows.ravel() - 1, axis=0) for _, index, rows in columns]
        size = len(columns)
        # The upper triangle. An entry that depends on one date only stays a row or a column.
        gram = {(size + i, size + j): tested[:, i] @ tested[:, j] for i in range(2) for j in range(i, 2)}
        for i, (shape, index, rows) in enumerate(columns):
            gram[i, size], gram[i, size + 1] = on_tested[index].take(rows - 1, axis=1)
            for j, (later_shape, _, later_rows) in enumerate(columns[i:], i):
                if i // len(shapes) == j // len(shapes):
                    explained = np.einsum("nk,nk->n", rest[i], rest[j]).reshape(rows.shape)
                else:
                    explained = rest[i] @ rest[j].T
                gram[i, j] = overlap(shape, rows, later_shape, later_rows) - explained
        for i in range(size):
            for j in range(i + 1, size + 2):
                share = gram[i, j] / gram[i, i]
                for k in range(j, size + 2):
                    gram[j, k] = gram[j, k] - share * gram[i, k]
        return gram[size, size], gram[size, size + 1], gram[size + 1, size + 1]

    return products


def lumsdaine_papell(y: Floats, spec: Specification) -> Outcome:
    if searches_at_each_date(spec):
        candidates, shapes = Candidates.of(spec, spec.top_lag, LEAST_GAP), SHAPES[str(spec.break_in)]
        return search_broken_trends(y, spec, spec.lags, shapes, candidates, trimmed_dates(spec))
    lags = lags_without_break(y, spec)
    return least_t_ratio(
        spec,
        lags,
        Candidates.of(spec, lags, LEAST_GAP),
        _products(y, lags, SHAPES[str(spec.break_in)]),
        lambda dates: _t_ratio(y, dates, spec.break_in, lags),
        _CHUNK,
    )
