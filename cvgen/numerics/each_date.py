"""A search for break dates that fits every candidate in full, so that each can choose its own lags."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats, Integers
from cvgen.core.options import MAIC
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.date_search import Candidates
from cvgen.numerics.one_break import narrowing_notes
from cvgen.numerics.regression import LAG_T_THRESHOLD, LagRegression, modified_aic

# From dates[break, candidate] to each candidate's cross-products of the lags, y_{t-1} and Δy_t, net of the
# terms and breaks.
Grams = Callable[[Integers], Floats]

_CHUNK = 2048
# Running sums lose their digits where a regression leaves less than this share of a sum of squares.
_RELIABLE_SHARE = 1e-8
_RIDGE = 1e-15


class _Fits(NamedTuple):
    """An entry for each candidate."""

    t_ratio: Floats
    last_lags_t: Floats
    ssr: Floats
    explained: Floats  # as in `modified_aic`
    reliable: NDArray[np.bool_]


def best_dates(
    y: Floats,
    spec: Specification,
    lags: int | str,
    candidates: Candidates,
    wanted: range,
    fixed: int,
    grams_at: Callable[[int], Grams],
    fit: Callable[[tuple[int, ...], int], LagRegression],
    *,
    by_fit: bool = False,
) -> Outcome:
    """The least t ratio, or `by_fit` the one at the least SSR. `lags` may be a rule, for each candidate.

    Candidates are ranked by running sums; the best, and any that the sums cannot judge, are refitted by QR.
    `fixed` counts the terms and the breaks' columns, and `wanted` are the dates that the trim allows.
    """
    top, grams = lags if isinstance(lags, int) else spec.top_lag, cache(grams_at)

    def scaled_grams(dates: Integers, lags: int) -> Floats:
        scales = np.array([*[change_scale] * lags, np.linalg.norm(y), change_scale])
        return np.asarray(grams(lags)(dates) / np.outer(scales, scales))

    change_scale, leaders = np.linalg.norm(np.diff(y)), []
    finalists: list[tuple[int, ...]] = []
    for block in candidates.chunks(_CHUNK):
        dates = np.array(np.broadcast_arrays(*block)).reshape(len(block), -1)
        dates = dates[:, dates[-1] >= dates[0] + candidates.gap]
        with np.errstate(all="ignore"):  # what is not finite is not reliable
            fits = _at_own_lags(partial(scaled_grams, dates), lags, top, len(y) - 1, fixed)
        ranks = np.where(fits.reliable, fits.ssr if by_fit else fits.t_ratio, np.inf)
        leaders.append((ranks.min(), tuple(dates[:, ranks.argmin()].tolist())))
        finalists += map(tuple, dates[:, ~fits.reliable].T.tolist())
    refitted = {dates: _refit(partial(fit, dates), lags, top) for dates in [min(leaders)[1], *finalists]}
    best, final = min(refitted.items(), key=lambda item: item[1].ssr if by_fit else item[1].t_ratio)
    return Outcome(
        final.t_ratio,
        final.rows,
        final.lags,
        break_dates=best,
        details={"dates_searched": [candidates.dates[0], candidates.dates[-1]]},
        notes=narrowing_notes(wanted, candidates.dates, top),
    )


def _refit(fit: Callable[[int], LagRegression], lags: int | str, top: int) -> LagRegression:
    """Criteria compare the lags on common rows. As in the articles, t-stat fits each on its own rows."""
    if lags != "t-stat":
        return fit(lags if isinstance(lags, int) else fit(top).choose_lags(lags))
    for found in map(fit, range(top, 0, -1)):
        without, with_it = found.ssr_by_lag()[-2:]
        if found.freedom * (without / with_it - 1) >= LAG_T_THRESHOLD**2:
            return found
    return fit(0)


def _at_own_lags(
    grams: Callable[[int], Floats], lags: int | str, top: int, changes: int, fixed: int
) -> _Fits:
    """`_refit` for many candidates at once."""
    if isinstance(lags, int):
        return _fit_all(grams(lags), changes - lags - fixed)
    own = _by_lag([_fit_all(grams(p), changes - p - fixed) for p in range(top + 1)])
    if lags == "t-stat":
        chosen = ((np.abs(own.last_lags_t) >= LAG_T_THRESHOLD) * np.arange(top + 1)).max(axis=1)
    else:
        longest, rows = grams(top), changes - top
        kept = ([*range(p), top, top + 1] for p in range(top + 1))
        common = _by_lag([_fit_all(longest[:, columns][..., columns], rows - fixed) for columns in kept])
        penalties = (2 if lags == "aic" else math.log(rows)) * np.arange(top + 1) / rows
        plain = np.log(common.ssr) + penalties
        chosen = (modified_aic(common.ssr, common.explained, rows) if lags == MAIC else plain).argmin(axis=1)
    picked = _Fits(*(field[np.arange(len(chosen)), chosen] for field in own))
    return picked._replace(reliable=np.asarray(own.reliable.all(axis=1)))


def _by_lag(fits: list[_Fits]) -> _Fits:
    return _Fits(*(np.column_stack(field) for field in zip(*fits, strict=True)))


def _fit_all(grams: Floats, rows: int) -> _Fits:
    """From partial correlations. `rows` are net of the fixed columns."""
    size = grams.shape[-1]
    inverse = np.linalg.inv(grams + _RIDGE * np.eye(size))
    diagonal = np.einsum("nii->ni", inverse)
    correlations = -inverse[:, :-1, -1] / np.sqrt(diagonal[:, :-1] * diagonal[:, -1:])
    ratios = correlations * np.sqrt((rows - size + 1) / (1 - correlations**2))
    explained = (inverse[:, -2, -1] / diagonal[:, -1]) ** 2 * grams[:, -2, -2]
    reliable = ((diagonal > 0) & (diagonal < 1 / _RELIABLE_SHARE)).all(axis=1) & np.isfinite(ratios[:, -1])
    return _Fits(ratios[:, -1], ratios[:, max(size - 3, 0)], 1 / diagonal[:, -1], explained, reliable)
