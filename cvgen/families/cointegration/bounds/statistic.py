"""The conditional error-correction regression, with a lag of its own for each series.

A search starts from `max_lags` for all. It takes the last x, then the others and then y, and gives each the
lag with the least criterion. Every regression, the final one included, is on the rows of the longest.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.processes import NullModel, VectorAutoregression
from cvgen.core.specification import Specification
from cvgen.numerics.design import correction_design, term_columns
from cvgen.numerics.system_nulls import unrelated, unrelated_null
from cvgen.numerics.systems import checked_factor, lagged_changes, residuals_of
from cvgen.numerics.terms import RESTRICTED_TERM, Terms, candidate_terms


def longest_lags(spec: Specification, lags: int | None = None) -> list[int]:
    """For y and each x."""
    lags = spec.top_lag if lags is None else lags
    given = lags if spec.option("x_lags") is None else spec.option("x_lags")
    return [lags, *(given if isinstance(given, tuple) else [given] * (spec.variables - 1))]


def restricted_terms(spec: Specification) -> list[int]:
    case = spec.option("case")
    return [RESTRICTED_TERM[case]] if spec.test == "bounds-f" and case in RESTRICTED_TERM else []


def freedom(spec: Specification, lags: int) -> int:
    each = longest_lags(spec, lags)
    regressors = len(candidate_terms(spec)[-1]) + 2 * spec.variables - 1 + sum(each)
    return spec.length - 1 - max(each) - regressors


def conditional_test(z: Floats, spec: Specification) -> Outcome:
    lags, restricted = longest_lags(spec), restricted_terms(spec)
    start = max(lags) + 1
    of_x = spec.test == "bounds-fx"
    changes, levels = lagged_changes(z, start - 1), (z if of_x else z[::-1])[:, start - 1 : -1].T

    def factor_of(terms: Terms, lags: Sequence[int]) -> Floats:
        """The tested columns come last, ending with y_{t-1} if that is one, and then Δy_t."""
        fixed = terms.columns(spec.length)[start:]
        lagged = (changes[1 : count + 1, :, i].T for i, count in enumerate(lags))
        columns = [np.delete(fixed, restricted, 1), changes[0, :, 1:], *lagged, fixed[:, restricted], levels]
        return checked_factor(np.hstack([*columns, changes[0, :, :1]]))

    compared_at = lags if isinstance(spec.lags, int) else ()
    terms = min(candidate_terms(spec), key=lambda tried: abs(factor_of(tried, compared_at)[-1, -1]))
    rows = len(levels)
    for i in range(len(z) - 1, -1, -1) if isinstance(spec.lags, str) else ():
        tried = ([*lags[:i], count, *lags[i + 1 :]] for count in range(spec.top_lag + 1))
        penalty = 2.0 if spec.lags == "aic" else math.log(rows)
        lags = min(
            tried, key=lambda each: rows * math.log(factor_of(terms, each)[-1, -1] ** 2) + penalty * each[i]
        )
    factor = factor_of(terms, lags)
    variance = factor[-1, -1] ** 2 / (rows - len(factor) + 1)
    if spec.test == "bounds-f" or of_x:
        value = np.mean(factor[-1 - len(z) - len(restricted) + of_x : -1, -1] ** 2) / variance
    else:
        value = factor[-2, -1] * np.sign(factor[-2, -2]) / math.sqrt(variance)
    return Outcome(float(value), rows, lags[0], terms.frequency, details={"lags_of_each": lags})


def design(z: Floats, spec: Specification, outcome: Outcome) -> Design:
    terms = next(each for each in candidate_terms(spec) if each.frequency == outcome.frequency)
    lags = [range(0 if i else 1, count + 1) for i, count in enumerate(outcome.details["lags_of_each"])]
    return correction_design(z, term_columns(terms, spec.length), lags, spec.length - outcome.rows)


def null_model(z: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """At the lower bound x is its own shocks, and y keeps its dynamics but is not moved by x."""
    if spec.option("bound") != "i0":
        return unrelated_null(z, spec, outcome)
    of_y, shocks = unrelated_null(z[:1], spec, outcome).series, unrelated(z, spec, outcome).estimates.shocks
    assert isinstance(of_y, VectorAutoregression)
    ar, (path, moves) = np.zeros((len(of_y.ar), len(z), len(z))), np.zeros((2, spec.length, len(z)))
    moves[-len(shocks) :, 1:] = shocks[:, 1:]
    ar[:, :1, :1], path[:, :1], moves[:, :1] = of_y.ar, of_y.path, residuals_of(of_y.shocks, moves[:, 1:])
    return NullModel(VectorAutoregression(ar, path, moves), "a unit root in y, with x as white noise")
