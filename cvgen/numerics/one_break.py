"""What the tests with one break share. A date is the last observation of the old regime, from 1."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit, triangular_factor
from cvgen.numerics.terms import Terms

LINEAR_TREND = Terms("ct")

# Some rows of a regression: its regressors, then the dependent variable.
Design = Callable[[slice], Floats]


def broken_trend(nobs: int, date: int, break_in: str | None) -> Floats:
    """A constant, a trend and the break's step, ramp or both, with a row for each t = 1..T."""
    since = np.arange(1.0 - date, nobs + 1 - date)
    step, ramp = since > 0, np.maximum(since, 0) / nobs
    added = [step] if break_in == "intercept" else [ramp] if break_in == "trend" else [step, ramp]
    return np.column_stack([LINEAR_TREND.columns(nobs), *added])


def trimmed(spec: Specification) -> int:
    """Observations at each end where no break is sought."""
    return int(spec.length * (spec.trim or 0.0))


def lags_without_break(y: Floats, spec: Specification) -> int:
    """The fixed lags, or those that the rule picks in an ADF regression with an unbroken trend."""
    if isinstance(spec.lags, int):
        return spec.lags
    return LagRegression.fit(y, Terms(spec.trend).columns(len(y)), spec.top_lag).choose_lags(spec.lags)


def narrowing_notes(wanted: range, tried: range, lags: int) -> tuple[str, ...]:
    if tried == wanted:
        return ()
    return (
        f"Breaks were sought at {len(tried)} of the {len(wanted)} dates that the trim allows: "
        f"with lags = {lags}, the others leave a regime too short to estimate.",
    )


def full_rank_factor(design: Design, rows: int) -> Floats:
    """R in the design's QR decomposition, with a positive diagonal."""
    factor = triangular_factor(design, rows)
    refuse_perfect_fit(float(np.min(np.diag(factor) ** 2)), rows)
    return np.asarray(np.sign(np.diag(factor))[:, None] * factor)


def spans(start: int, stop: int, size: int) -> Iterator[slice]:
    """Consecutive slices, so that a long series is never held as a whole design matrix."""
    return (slice(first, min(first + size, stop)) for first in range(start, stop, size))
