"""What the user's own columns do to series that have unit roots."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.systems import lagged_changes, least_squares, residuals_of
from cvgen.numerics.terms import Terms, candidate_terms, first_redundant


class Effects(NamedTuple):
    """What the columns add to a series' level, and the F statistic for their having no effect."""

    path: Floats
    f_statistic: float
    freedoms: tuple[int, int]


def less_level_effects(z: Floats, spec: Specification) -> Floats:
    """The series, one in each row, less the shifts in level that the columns explain."""
    terms = replace(candidate_terms(spec)[0], trend="ct")
    columns, own = terms.columns(spec.length)[:, 1:], len(terms.further)
    effects = least_squares(np.diff(z).T, np.diff(columns, axis=0))[-own:]
    return z - (columns[:, -own:] @ effects).T


def effects_on_changes(y: Floats, spec: Specification) -> Effects:
    """In an autoregression of Δy with the free columns at date t, and lags by BIC."""
    nobs, declared = spec.length, candidate_terms(spec)[0]
    # Known breaks change no statistic, so their terms are fitted but never count as an effect.
    free = sorted(
        (one for one in declared.further if not one.restricted), key=lambda one: one.option != "break_at"
    )
    own = sum(term.option != "break_at" for term in free)
    terms = Terms("ct" if spec.trend == "ctt" else "c", (), declared.seasons, tuple(free))
    longest = max(min(short_bandwidth(nobs), (nobs - len(terms)) // 4 - 1), 0)
    while longest and first_redundant(terms, nobs, longest + 1):
        longest -= 1
    changes, columns = lagged_changes(y[None], longest)[:, :, 0].T, terms.columns(nobs)
    rows = len(changes)

    def regressors(lags: int) -> Floats:
        return np.hstack([changes[:, 1 : lags + 1], columns[longest + 1 :]])

    def squares(explaining: Floats) -> float:
        return float(np.sum(residuals_of(changes[:, 0], explaining) ** 2)) + 1e-200

    lags = min(range(longest + 1), key=lambda p: rows * math.log(squares(regressors(p))) + p * math.log(rows))
    full, freedom = regressors(lags), rows - lags - len(terms)
    if not own or freedom < 1:
        return Effects(np.zeros(nobs), 0.0, (1, 1))
    coefficients = least_squares(changes[:, :1], full)[:, 0]
    ar = coefficients[:lags] * (np.abs(np.roots([1, *-coefficients[:lags]])).max(initial=0) < 1)
    steps = np.concatenate([np.zeros(lags + 1), columns[1:, -own:] @ coefficients[-own:]])
    for t in range(lags + 1, len(steps) if lags else 0):
        steps[t] += ar @ steps[t - lags : t][::-1]
    gain = squares(full[:, :-own]) / squares(full) - 1
    return Effects(steps[lags:].cumsum(), gain * freedom / own, (own, freedom))
