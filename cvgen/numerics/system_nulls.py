"""Fit the null of a test on several series: a vector autoregression with so many unit roots."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel, VectorAutoregression
from cvgen.core.specification import Specification
from cvgen.numerics.systems import ErrorCorrection, Estimates, lagged_changes, residuals_of
from cvgen.numerics.terms import Terms, candidate_terms, first_redundant, frequency_sets

_MOST_LAGS = 13
# On top of BIC's, so that a relation is found in about one unrelated system in fifty.
_RELATION_PENALTY = 4.0


class Unrelated(NamedTuple):
    """A model without cointegration. `clear_lags` are those that even BIC would keep."""

    estimates: Estimates
    drifts: bool
    clear_lags: int


def unrelated_null(z: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """The null of no cointegration."""
    estimates, drifts, _ = unrelated(z, spec, outcome)
    return null_from(
        z, estimates, f"unrelated unit roots{', with drift,' * drifts} in a vector autoregression"
    )


def null_from(z: Floats, estimates: Estimates, model: str) -> NullModel:
    """Its draws start from the observed values."""
    ar, shrunk = _in_levels(estimates, z.shape[1])
    start, lags = z.T[: len(ar)], len(estimates.dynamics)
    return NullModel(
        VectorAutoregression(
            ar, np.vstack([start, estimates.path]), np.vstack([0 * start, estimates.shocks])
        ),
        f"{model} with {lags} lagged difference{'s' * (lags != 1)}",
        (Note("null-shrunk", "The fitted null was explosive, so its coefficients were shrunk."),) * shrunk,
    )


def unrelated(z: Floats, spec: Specification, outcome: Outcome) -> Unrelated:
    """A model with one relation may win and lend its lags, which would otherwise imitate the relation."""
    (size, nobs), own = z.shape, candidate_terms(spec, outcome.lags)[0]
    trending = len(Terms(own.trend)) > 1
    free = tuple(term for term in own.further if not term.restricted)
    terms = Terms("c", frequency_sets(outcome.frequency, None)[0], own.seasons, free)
    longest = max(min((nobs // 2 - len(terms) - 2 * size) // (size + 1), _MOST_LAGS, nobs // 12), 0)
    with_trend = replace(terms, trend="ct" if trending else "c")
    while longest and first_redundant(with_trend, nobs, longest + 1):
        longest -= 1

    def model(rank: int, lags: int, rows_of: int = 0) -> ErrorCorrection:
        return ErrorCorrection.of(
            z, with_trend if rank else terms, 4 if rank and trending else 3, lags, rows_of
        )

    rows, deviances = nobs - 1 - longest, np.empty((2, longest + 1))
    for lags in range(longest + 1):
        fit = model(1, lags, longest)  # a trend in the relation changes nothing at rank 0
        deviances[:, lags] = fit.deviance(0), fit.deviance(1)
    deviances[1] += (2 * size - 1 + trending) * math.log(rows) + _RELATION_PENALTY
    regressors = len(terms) + size * np.arange(longest + 1)
    # AIC with Hurvich and Tsai's correction for short samples.
    corrected = deviances + 2 * size * regressors * rows / np.maximum(rows - regressors - size - 1, 1)
    rank, lags = map(int, np.unravel_index(corrected.argmin(), corrected.shape))
    clear_lags = int((deviances.min(axis=0) + size * regressors * math.log(rows)).argmin())

    dynamics, changes = model(rank, lags).estimates(rank).dynamics, lagged_changes(z, lags)
    filtered = changes[0] - np.einsum("lij,ltj->ti", dynamics, changes[1:])
    path, shocks, drifts = _deterministic_part(
        filtered, terms.columns(nobs)[lags + 1 :], 2 * len(terms.frequencies)
    )
    none = np.zeros((size, 0))
    return Unrelated(Estimates(none, none, dynamics, path, shocks), drifts, clear_lags)


def _deterministic_part(filtered: Floats, columns: Floats, waves: int) -> tuple[Floats, Floats, bool]:
    """The path, the shocks, and whether there is a drift. A drift or a wave must satisfy BIC to be kept."""
    rows, size = filtered.shape

    def is_clear(tested: list[int]) -> bool:
        with_it, without = (residuals_of(filtered, each) for each in (columns, np.delete(columns, tested, 1)))
        gain = np.linalg.slogdet(without.T @ without)[1] - np.linalg.slogdet(with_it.T @ with_it)[1]
        return bool(rows * gain > len(tested) * size * math.log(rows))

    if waves and not is_clear(wave := list(range(1, 1 + waves))):
        columns = np.delete(columns, wave, 1)
    drifts, coefficients = is_clear([0]), np.linalg.lstsq(columns, filtered, rcond=None)[0]
    first = 0 if drifts else 1
    return columns[:, first:] @ coefficients[first:], filtered - columns @ coefficients, drifts


def _in_levels(estimates: Estimates, nobs: int) -> tuple[Floats, bool]:
    """The autoregression's matrices, and whether they had to be shrunk to keep the draws from exploding."""
    size = len(estimates.loadings)
    adjustment, dynamics = estimates.loadings @ estimates.vectors[:size].T, estimates.dynamics
    for shrunk in range(200):
        padded = np.array(
            [-np.eye(size) - 0.9**shrunk * adjustment, *(0.97**shrunk * dynamics), np.zeros((size, size))]
        )
        ar = np.diff(padded, axis=0)
        companion = np.eye(size * len(ar), k=-size)
        companion[:size] = np.hstack(list(ar))
        if np.abs(np.linalg.eigvals(companion)).max() <= 1 + 1 / nobs:
            break
    return ar, shrunk > 0
