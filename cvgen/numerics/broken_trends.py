"""The Dickey-Fuller regression with breaks among its terms, at many dates from running sums."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats, Integers
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.date_search import Candidates
from cvgen.numerics.each_date import Grams, best_dates
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit
from cvgen.numerics.terms import Detrending, Terms

# A pulse marks the new regime's first period. It comes after its date's other columns, in a single break.
STEP, RAMP, PULSE = range(3)
SHAPES = {"intercept": (STEP,), "trend": (RAMP,), "both": (STEP, RAMP)}


def overlap(shape: int, rows: Any, later_shape: int, later_rows: Any) -> Any:
    """The product of two columns whose new regimes have so many rows. For numbers, arrays and kernels."""
    count = 1.0 * later_rows
    if later_shape == PULSE:
        return 1.0 + (rows - count) * (shape == RAMP)
    total = count * (count + 1) / 2 if later_shape == RAMP else count
    if shape == STEP:
        return total
    with_own_ramp = total * (2 * count + 1) / 3 if later_shape == RAMP else count * (count + 1) / 2
    return with_own_ramp + (rows - count) * total


def search_broken_trends(
    y: Floats,
    spec: Specification,
    lags: int | str,
    shapes: tuple[int, ...],
    candidates: Candidates,
    wanted: range,
    *,
    by_fit: bool = False,
) -> Outcome:
    """As `best_dates`, for the test's trend with these columns at each break."""
    terms = Terms(spec.trend)
    y = Detrending(terms)(y)
    refuse_perfect_fit(float(y @ y), len(y))

    def fit(dates: tuple[int, ...], lags: int) -> LagRegression:
        since = [np.arange(1.0 - date, len(y) + 1 - date) for date in dates]
        breaks = [(s > 0, np.maximum(s, 0) / len(y), s == 1)[shape] for s in since for shape in shapes]
        return LagRegression.fit(y, np.column_stack([terms.columns(len(y)), *breaks]), lags)

    fixed = len(terms) + len(shapes) * (2 if candidates.gap else 1)
    return best_dates(
        y, spec, lags, candidates, wanted, fixed, lambda p: _grams(y, terms, shapes, p), fit, by_fit=by_fit
    )


def _grams(y: Floats, terms: Terms, shapes: tuple[int, ...], lags: int) -> Grams:
    changes = sliding_window_view(np.diff(y), lags + 1)[:, ::-1]
    basis = np.linalg.qr(terms.columns(len(y))[lags + 1 :])[0]
    design = np.column_stack([changes[:, 1:], y[lags:-1], changes[:, 0]])
    design -= basis @ (basis.T @ design)
    # With the latest row first, a step's products are running sums and a ramp's are sums of those.
    rows = np.hstack([basis, design])[::-1]
    sums, unbroken = (steps := rows.cumsum(axis=0), steps.cumsum(axis=0), rows), design.T @ design

    def grams(dates: Integers) -> Floats:
        columns = [(shape, len(y) - date) for date in dates for shape in shapes]
        products = np.stack([sums[shape][count - 1] for shape, count in columns], axis=1)
        on_terms, on_rest = products[..., : len(terms)], products[..., len(terms) :]
        own = -on_terms @ on_terms.mT
        for i, j in zip(*np.triu_indices(len(columns)), strict=True):
            own[:, j, i] = own[:, i, j] = own[:, i, j] + overlap(*columns[i], *columns[j])
        return np.asarray(unbroken - on_rest.mT @ np.linalg.solve(own, on_rest))

    return grams
