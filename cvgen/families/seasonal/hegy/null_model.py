"""The fitted null of one HEGY statistic: its unit roots are imposed, and the data choose the rest."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats, Integers
from cvgen.core.outcome import Outcome
from cvgen.core.processes import Autoregression, NullModel
from cvgen.core.specification import Specification
from cvgen.families.seasonal.hegy.parts import columns_of, terms_of
from cvgen.families.seasonal.hegy.statistic import freedom, level_filters, regression_columns
from cvgen.numerics.autoregressions import (
    nested_misfits,
    padded_lags,
    shock_scale,
    weighted_fit,
    without_explosive_roots,
)
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.terms import Terms

# Nearer -1, a seasonal moving average is a fixed pattern in all but name.
_MOVING_AVERAGES = (0.0, -0.3, -0.45, -0.6, -0.7)
_NEGLIGIBLE = 0.01
_NEARLY_FIXED = (
    "The fitted null's seasons wander as slowly as it allows, and the test can hardly tell that from fixed "
    "seasons. A seasonal root that is not rejected is then no evidence against dummies."
)


class _Candidate(NamedTuple):
    criterion: float
    moving_average: float
    kept: Integers  # the levels whose roots are estimated
    lags: int
    columns: Floats  # terms, those levels, the lags and the seasonal difference, less the moving average


def null_model(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    period = spec.option("period")
    best, scale = _choose(y, spec, outcome.lags)
    coefficients, shocks = weighted_fit(best.columns, scale)
    *_, on_levels, on_lags = np.split(
        coefficients, len(coefficients) - best.lags - np.array([len(best.kept), 0])
    )
    polynomial = np.convolve(np.append(1, -on_lags), [1, *[0] * (period - 1), -1])
    polynomial[1 : period + 1] -= on_levels @ level_filters(period)[best.kept]
    polynomial = np.convolve(without_explosive_roots(polynomial), _inverse(best.moving_average, period))
    # The first year has no residuals, and borrows the second's.
    model = Autoregression(-polynomial[1 : len(y)], np.append(shocks[:period], shocks), np.zeros(len(y)))
    roots = "the tested unit roots" if len(best.kept) else "unit roots at every frequency"
    average = f", a seasonal moving average ({best.moving_average:g})" * bool(best.moving_average)
    description = f"{roots}{average} and {best.lags} lagged difference{'s' * (best.lags != 1)}"
    return NullModel((model,), description, (_NEARLY_FIXED,) * (best.moving_average == _MOVING_AVERAGES[-1]))


def _choose(y: Floats, spec: Specification, used_lags: int) -> tuple[_Candidate, Floats]:
    """The model with the least criterion, and the shocks' scale by which every fit was weighted."""
    period, nobs = spec.option("period"), len(y)
    longest = min(max(short_bandwidth(nobs), used_lags * isinstance(spec.lags, int)), freedom(spec, 0) // 3)
    levels, _, changes = regression_columns(y, spec, 0)
    dynamics = np.column_stack([padded_lags(changes, longest), changes])
    terms, polynomial = (each.columns(nobs)[period:] for each in (terms_of(spec), Terms(spec.trend)))
    kept = np.delete(np.arange(period), columns_of(spec.option("part"), period))
    keeps_seasons = bool((kept < period - 1).any())
    forms = [(kept, np.column_stack([terms if keeps_seasons else polynomial, levels[:, kept]]))] * bool(
        len(kept)
    )
    forms.append((kept[:0], polynomial[:, :1]))
    scale = shock_scale(np.column_stack([forms[0][1], dynamics]))
    # Like BIC's, but a season's coefficient learns from just one row a year.
    penalty = max(math.log(nobs / period) + 0.5, 2)

    def criteria(columns: Floats, least: int) -> Floats:
        return nested_misfits(columns, scale)[least:] + penalty * np.arange(least, columns.shape[1])

    # A moving average can imitate fixed seasons, and so must fit better than they do.
    past = sliding_window_view(y[:-1], period)[:, ::-1]
    fixed_seasons = criteria(
        np.column_stack([terms, past, dynamics[:, :-1], y[period:]]), terms.shape[1]
    ).min()
    candidates = []
    for estimated, fixed in forms:
        for average in _MOVING_AVERAGES:
            columns, log_determinant = _without_moving_average(
                np.column_stack([fixed, dynamics]), average, period
            )
            by_lags = criteria(columns, fixed.shape[1]) + log_determinant + penalty * bool(average)
            if not average or by_lags.min() < fixed_seasons:
                lags = int(by_lags.argmin())
                chosen = columns[:, [*range(fixed.shape[1] + lags), -1]]
                candidates.append(_Candidate(by_lags[lags], average, estimated, lags, chosen))
    return min(candidates, key=lambda candidate: candidate.criterion), scale


def _without_moving_average(columns: Floats, average: float, period: int) -> tuple[Floats, float]:
    """The exact innovations under 1 + average L^period, and the log determinant of that covariance."""
    if not average:
        return columns, 0.0
    innovations, variances = columns.copy(), np.full(len(columns), 1 + average**2)
    for start in range(period, len(columns), period):
        year, carried = innovations[start : start + period], average / variances[start - 1]
        year -= carried * innovations[start - period :][: len(year)]
        variances[start : start + period] -= average * carried
    return innovations / np.sqrt(variances)[:, None], float(np.log(variances).sum())


def _inverse(average: float, period: int) -> Floats:
    """1 / (1 + average L^period), as far as it matters."""
    years = math.ceil(math.log(_NEGLIGIBLE, -average)) if average else 0
    inverse = np.zeros(years * period + 1)
    inverse[::period] = (-average) ** np.arange(years + 1)
    return inverse
