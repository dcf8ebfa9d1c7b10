"""Yamamoto's (1996) augmented step-wise Chow test, as Hayashi (2004, section 2.4) applies it.

In each regime, Δy_t is regressed on 1, t, y_{t-1} and the lags, whose coefficients are compared, and on
1*, t* and one more lagged level, whose coefficients are not.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.outcome import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.date_search import trimmed_dates
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.one_break import (
    LINEAR_TREND,
    full_rank_factor,
    lags_without_break,
    narrowing_notes,
    spans,
)
from cvgen.numerics.terms import Detrending, Terms

UNTESTED = 3  # 1*, t* and the extra lagged level
_NOISE_SEED = 1996
_NOISE_DECAY = 0.25  # Hayashi's λ
_LEVELS = (0.01, 0.05, 0.1)
# A regressor that keeps less than this share of its variation within a regime is rounding.
_LEAST_SHARE = 1e-12
_BLOCK_ENTRIES = 2**19


def artificial_noise(nobs: int) -> Floats:
    """v_1 and v_2 for t = 1..T: uncorrelated noise of mean zero and unit variance, the same in every call.

    Each four periods visit, in random order, four points about a quarter turn apart on a circle. Every
    regime then has nearly the ideal moments, so the null distribution hardly depends on the draws.
    """
    # Numpy guarantees a bit generator's raw stream, but not what its Generator makes of it.
    uniforms = np.random.PCG64(_NOISE_SEED).random_raw((nobs // 4 + 1, 9)) / 2**64
    quarters, jitter, start = uniforms[:, :4].argsort(axis=1), uniforms[:, 4:8], uniforms[:, 8:]
    # Without jitter, a few rows could be exactly collinear with the trend.
    angles = 2 * np.pi * (start + quarters / 4 + jitter / 32).ravel()[:nobs]
    return np.asarray(math.sqrt(2) * np.column_stack([np.cos(angles), np.sin(angles)]))


def artificial_regressors(nobs: int) -> Floats:
    """1* and t*, with a row for each t = 1..T."""
    plain = np.column_stack([np.ones(nobs), np.arange(1, nobs + 1)])
    return np.asarray(plain + nobs**-_NOISE_DECAY * artificial_noise(nobs))


def degrees_of_freedom(nobs: int, lags: int) -> tuple[int, int]:
    """Hayashi's (p + 2, T - 2(p + 5)), where p is lags + 1 and T counts the regression's rows."""
    tested = lags + 3
    return tested, nobs - lags - 2 - 2 * (tested + UNTESTED)


def candidate_dates(spec: Specification, lags: int) -> range:
    """The trimmed dates that leave each regime more rows than coefficients."""
    dates, least = trimmed_dates(spec), degrees_of_freedom(spec.length, lags)[0] + UNTESTED + 1
    return range(max(dates.start, lags + 2 + least), min(dates.stop, spec.length - least + 1))


def f_path(y: Floats, lags: int, dates: range) -> Floats:
    """Chow's F at each date, from running cross-products of the orthonormalised regression."""
    nobs, lost = len(y), lags + 2
    # The untested level would otherwise carry the series' own level and drift into the hypothesis.
    y = Detrending(LINEAR_TREND)(y)
    changes = sliding_window_view(np.diff(y), lost)
    fixed = np.hstack([LINEAR_TREND.columns(nobs), artificial_noise(nobs)])[lost:]
    level, rows = y[lost - 1 : -1, None], nobs - lost

    def design(span: slice) -> Floats:
        # The same space as the paper's columns, of which t and t* are all but collinear.
        return np.hstack([fixed[span], level[span], changes[span]])

    to_basis = np.linalg.inv(full_rank_factor(design, rows))
    size = len(to_basis) - 1
    # Turn the basis so that its first columns span the untested regressors.
    untested = np.column_stack([artificial_regressors(nobs)[lost:], y[:-lost]])
    block = max(_BLOCK_ENTRIES // size**2, 1)
    loadings = sum((design(span) @ to_basis).T @ untested[span] for span in spans(0, rows, block))
    to_basis[:, :size] = to_basis[:, :size] @ np.linalg.qr(np.asarray(loadings)[:size], mode="complete").Q

    old = np.zeros((1, size + 1, size + 1))
    for span in spans(0, dates.start - lost - 1, block):
        basis = design(span) @ to_basis
        old += basis.T @ basis
    ratios = []
    for span in spans(dates.start - lost - 1, dates.stop - lost - 1, block):
        basis = design(span) @ to_basis
        old = old[-1] + np.cumsum(basis[:, :, None] * basis[:, None, :], axis=0)
        ratios.append(_explained_over_residual(old, span.start + lost + 1))
    tested, freedom = degrees_of_freedom(nobs, lags)
    return np.concatenate(ratios) * (freedom / tested)


def _explained_over_residual(old: Floats, first_date: int) -> Floats:
    """(SSR_0 - SSR_1) / SSR_1 for each date, given the basis's cross-products over its old regime."""
    # Cross-products of the old regime's own columns net of the common ones, bordered by the residuals.
    products = old - old[:, :, :-1] @ old[:, :-1, :]
    products[:, -1, :-1] = products[:, :-1, -1] = old[:, -1, :-1]
    products[:, -1, -1] = 1.0
    factors = _factors_if_definite(products)
    if factors is None:
        date = first_date + next(i for i, gram in enumerate(products) if _factors_if_definite(gram) is None)
        problem = f"the series is constant or fitted perfectly on one side of observation {date}"
        allowed = "random variation in both regimes: raise trim, or leave that stretch out"
        raise SeriesError("series", None, allowed, problem=problem)
    parts = factors[:, -1] ** 2
    return np.asarray(parts[:, UNTESTED:-1].sum(axis=1) / parts[:, -1])


def _factors_if_definite(products: Floats) -> Floats | None:
    try:
        factors = np.asarray(np.linalg.cholesky(products), dtype=np.float64)
    except np.linalg.LinAlgError:
        return None
    shares = np.linalg.diagonal(factors) ** 2 / np.linalg.diagonal(products)
    return factors if shares.min() > _LEAST_SHARE else None


def chow_yamamoto(y: Floats, spec: Specification) -> Outcome:
    from scipy.special import fdtri  # slow to import, and look-ups never need it

    lags = lags_without_break(y, spec)
    dates = candidate_dates(spec, lags)
    path = f_path(y, lags, dates)
    freedom = degrees_of_freedom(len(y), lags)
    details = {
        "f_path": path.tolist(),
        "f_path_start": dates.start,
        "pointwise_critical_values": {level: float(fdtri(*freedom, 1 - level)) for level in _LEVELS},
        "degrees_of_freedom": list(freedom),
    }
    return Outcome(
        float(path.max()),
        len(y) - lags - 2,
        lags,
        break_dates=(dates[path.argmax()],),
        details=details,
        notes=narrowing_notes(trimmed_dates(spec), dates, lags),
    )


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    nobs, lost, (date,) = len(y), outcome.lags + 2, outcome.break_dates
    detrended = Detrending(Terms("ct"))(y)
    fixed = term_columns(Terms("ct"), nobs)
    fixed |= zip(("artificial constant", "artificial trend"), artificial_regressors(nobs).T, strict=True)
    later = {name: values[1:] for name, values in fixed.items()}
    common = dickey_fuller_design(detrended[1:], later, outcome.lags, "the detrended series")
    common.columns["extra lagged level"] = Column(detrended[:-lost], 1)
    old = np.arange(lost, nobs) < date
    columns = {
        f"{regime} regime: {name}": Column(column.values * rows, column.power)
        for regime, rows in (("old", old), ("new", ~old))
        for name, column in common.columns.items()
    }
    return common._replace(columns=columns)
