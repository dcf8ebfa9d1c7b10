"""KPSS on the residuals of the shift that fits best, and a fitted null that keeps that shift."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.families.breaks.lnv.statistic import fit_transition
from cvgen.numerics.break_nulls import SEARCH_TERMS, Errors, real_share, stationary_null
from cvgen.numerics.dated_fits import BREAK_SHAPES, DatedFits, kpss_statistics
from cvgen.numerics.one_break import trimmed
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.terms import Detrending, Terms

SHIFTS = ("dummy", "logistic")
# About the 99% point of the largest Wald statistic for a shift, in series that have none.
_CHANCE = 12.0


@lru_cache(maxsize=4)
def sudden_shifts(spec: Specification) -> DatedFits:
    dates = range(trimmed(spec), spec.length - trimmed(spec) + 1)
    return DatedFits(spec.length, spec.trend, BREAK_SHAPES[str(spec.break_in)], dates)


def fitted_terms(spec: Specification) -> int:
    return len(Terms(spec.trend)) + len(BREAK_SHAPES[str(spec.break_in)])


def _fit(y: Floats, spec: Specification) -> tuple[Floats, Outcome]:
    """The residuals, and an outcome that still lacks its statistic."""
    if spec.option("shift") == "logistic":
        return fit_transition(y, spec)
    fits = sudden_shifts(spec)
    chosen, residuals = fits.best_fit(Detrending(Terms(spec.trend))(y)[None])
    refuse_perfect_fit(float(np.sum(residuals**2)), len(y))
    return residuals[0], Outcome(np.nan, len(y), break_dates=(int(fits.dates[chosen[0]]),))


def kpss_break(y: Floats, spec: Specification) -> Outcome:
    residuals, shift = _fit(y, spec)
    statistic = float(kpss_statistics(residuals[None], spec.top_lag)[0])
    return Outcome(statistic, len(y), spec.top_lag, None, shift.break_dates, shift.details, shift.notes)


def stationary_with_shift(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    residuals = _fit(y, spec)[0]
    shift = Detrending(Terms(spec.trend))(y) - residuals
    estimated = Errors.of(residuals).unbiased(fitted_terms(spec) + SEARCH_TERMS)
    # Without a limit the null could imitate a unit root, and the test would have no power.
    most_gain = 0.7 * len(y) ** 0.4
    errors = estimated.bounded(most_gain)
    share = real_share(float(shift @ shift) / errors.long_run_variance, _CHANCE)
    words = "the estimated shift" if share else "no shift, since the estimated one may be chance"
    note = Note(
        "persistence-at-limit",
        "The fitted errors are as persistent as a stationary null may be at this length, like an AR(1) with "
        f"root {1 - 1 / most_gain:.2f}. A more persistent stationary series is rejected too often.",
    )
    return stationary_null(errors, share * shift, words)._replace(
        notes=(note,) * (estimated.gain > most_gain)
    )
