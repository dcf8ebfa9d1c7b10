"""Choose the form that best predicts the cells left out of its fit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.tables.surfaces.forms import Form, Polynomials
from cvgen.tables.surfaces.least_squares import Fit, LeastSquares
from cvgen.tables.surfaces.samples import Sample

# A longer form must improve the held-out score by this factor.
_WORTHWHILE = 0.97
_MOST_TERMS = 160
_HIGHEST = {
    "size_degree": 7,
    "lag_degree": 28,
    "fraction_degree": 20,
    "parity_degree": 10,
    "bandwidth_terms": 3,
    "irregular_terms": 3,
}


class _Candidate(NamedTuple):
    form: Form
    terms: int
    score: float


def best_fit(sample: Sample, spec: Specification) -> Fit:
    """`spec` is one of the sample's longest, and tells how degrees of freedom are lost."""
    thinned = LeastSquares(sample.thinned())
    grown = (_grow(form, thinned) for form in _starting_forms(sample, spec))
    return LeastSquares(sample).fit(min(grown, key=lambda candidate: candidate.score).form)


def _starting_forms(sample: Sample, spec: Specification) -> Iterator[Form]:
    """In T, and in the residual degrees of freedom; at the test's own rate of convergence, and at 1/T."""
    definition, points = TESTS[spec.test], sample.points
    freedom = definition.statistic.freedom(spec, 0)
    restrictions = definition.tables.restrictions if isinstance(spec.lags, int) and np.ptp(points.lags) else 0
    sizes = [(0, 0)]
    if definition.searches_lags and freedom > spec.length / 2:
        sizes.append((spec.length - freedom, freedom - definition.statistic.freedom(spec, 1)))
    for lost, per_lag in sizes:
        size = points.nobs - lost - per_lag * points.lags
        if size.min() >= 1:
            for power in sorted({definition.simulation.convergence, 1.0}):
                scales = float(size.min()), float(np.max((points.lags + 1) / size))
                yield Form(power, lost, per_lag, *scales, restrictions=restrictions)


def _grow(form: Form, regression: LeastSquares) -> _Candidate:
    """Add whichever terms most improve the held-out fit, until none does."""
    points = regression.sample.points
    varying = ["size_degree"]
    varying += ["lag_degree", "parity_degree", "bandwidth_terms"] * bool(np.ptp(points.lags))
    varying += ["fraction_degree"] * bool(np.ptp(points.fraction) or form.restrictions)
    varying += ["irregular_terms"] * bool(np.ptp(points.irregularity))
    # With few cells, the best of many long forms would win by luck.
    most_terms = min(_MOST_TERMS, 2 * len(points.nobs) // 3)
    polynomials = Polynomials(replace(form, **{name: _HIGHEST[name] for name in varying}), regression.points)

    @cache
    def judged(longer: Form) -> _Candidate:
        terms = polynomials.terms(longer)
        allowed = len(terms) <= most_terms or longer == form
        return _Candidate(longer, len(terms), regression.score(terms) if allowed else math.inf)

    best = judged(form)
    while True:
        better = min(
            map(judged, _longer_forms(best.form, varying)),
            key=lambda candidate: candidate.score * (1 + 0.002 * candidate.terms),
            default=best,
        )
        if not better.score < _WORTHWHILE * best.score:
            return best
        best = better


def _longer_forms(form: Form, varying: list[str]) -> Iterator[Form]:
    # Longer steps get past a term that symmetry makes useless, and reach a high degree sooner.
    steps = [{name: step} for name in varying for step in (1, 2 + getattr(form, name) // 2)]
    degrees = [name for name in varying if name.endswith("degree")]
    steps.append({name: 1 for name in degrees if name != "parity_degree"})
    steps.append({name: 1 + getattr(form, name) // 2 for name in degrees})
    for step in steps:
        raised = {name: min(getattr(form, name) + more, _HIGHEST[name]) for name, more in step.items()}
        if (longer := replace(form, **raised)) != form:
            yield longer
