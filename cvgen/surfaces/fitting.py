"""Choose a family's surfaces: their bands of T, their forms, and the region where each holds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cvgen.addresses import curve_of, options_at
from cvgen.arrays import Floats
from cvgen.registry import TESTS
from cvgen.specification import Specification
from cvgen.statistics.tabulation import LONG_SAMPLE, last_consecutive
from cvgen.surfaces.curve import LEVELS, Curve, probit
from cvgen.surfaces.forms import Form
from cvgen.surfaces.least_squares import Fit, Sample, fit
from cvgen.surfaces.surface import Region, Span, Surface, points_of
from cvgen.validation import specify
from cvgen_db.records import Cell

_FEWEST_SIZES = 4
# Sizes beyond each end of a band that hold its edges in place.
_SUPPORT = 2
# A longer form must improve the held-out score by this factor.
_WORTHWHILE = 0.97
_HIGHEST = {
    "size_degree": 5,
    "lag_degree": 10,
    "fraction_degree": 14,
    "parity_terms": 6,
    "bandwidth_terms": 3,
    "irregular_terms": 3,
}
_SCORES = probit(LEVELS)


@dataclass(frozen=True, eq=False)
class _Observation:
    spec: Specification
    cell: Cell
    curve: Curve


def fit_family(cells: Sequence[Cell]) -> list[Surface]:
    """Surfaces for the lengths past those that are tabulated one by one."""
    sizes = sorted({cell.place.nobs for cell in cells} - {0})
    if len(sizes) < _FEWEST_SIZES:
        return []
    dense = last_consecutive(sizes)
    first = dense + 1 if dense > sizes[0] else dense
    observations = [
        _Observation(specify(*options_at(cell.family, cell.place)), cell, curve_of(cell))
        for cell in cells
        if cell.place.nobs >= first - 6
    ]
    tables = TESTS[observations[0].spec.test].tables
    # The limit is trusted only when the fit reaches as far as the shipped grid does.
    end = None if tables.reaches_limit and sizes[-1] >= tables.sizes[-1] else sizes[-1]
    bands = [(first, end)]
    if (
        sum(first <= size < LONG_SAMPLE for size in sizes) >= 2
        and sum(size >= LONG_SAMPLE for size in sizes) >= 3
    ):
        bands = [(first, LONG_SAMPLE - 1), (LONG_SAMPLE, end)]
    return [surface for band in bands for surface in _cover(observations, *band)]


def _cover(observations: list[_Observation], first: int, last: int | None) -> list[Surface]:
    """One surface for the band if one holds; else its halves; else whatever part of it holds."""
    chosen = _around(observations, first, last)
    if len({own.spec.nobs for own in chosen}) < _FEWEST_SIZES:
        return []
    surface, excess = _best_surface(chosen, first, last)
    if excess.max() <= 1:
        return [surface]
    inner = sorted({own.spec.length for own in chosen if _within(own, first, last)})
    if len(inner) >= _FEWEST_SIZES:
        middle = inner[len(inner) // 2 - (last is None)]
        return _cover(observations, first, middle - 1) + _cover(observations, middle, last)
    while True:
        chosen = _without_worst(chosen, excess)
        if len({own.spec.nobs for own in chosen}) < _FEWEST_SIZES or not any(
            _within(o, first, last) for o in chosen
        ):
            return []
        surface, excess = _best_surface(chosen, first, last)
        if excess.max() <= 1:
            return [surface]


def _within(observation: _Observation, first: int, last: int | None) -> bool:
    return first <= observation.spec.nobs <= (last or math.inf)


def _around(observations: list[_Observation], first: int, last: int | None) -> list[_Observation]:
    sizes = sorted({own.spec.length for own in observations})
    below = [size for size in sizes if size < first]
    # Consecutive sizes are close together, so it takes more of them to steady an edge.
    low = below[0] if below and below[-1] - below[0] < len(below) else min(below[-_SUPPORT:], default=first)
    high = max([size for size in sizes if size > (last or math.inf)][:_SUPPORT], default=last or math.inf)
    # Cells far outside the band's own lags would only distract the fit.
    inside = [own.cell.place.lags for own in observations if _within(own, first, last)]
    most_lags = max(inside, default=0) + 2
    return [own for own in observations if low <= own.spec.nobs <= high and own.cell.place.lags <= most_lags]


def _without_worst(chosen: list[_Observation], excess: Floats) -> list[_Observation]:
    """Drop the cells at the edge where the fit is worst: the most lags for their T, or the outermost break."""
    points = points_of([own.spec for own in chosen])
    worst = int(np.argmax(excess))
    for remoteness in (np.abs(points.fraction - 0.5), points.lags / points.nobs):
        if np.ptp(remoteness) and remoteness[worst] >= np.quantile(remoteness, 0.8):
            break
    limit = max(remoteness[worst], np.quantile(remoteness, 0.9, method="lower"))
    return [own for own, distance in zip(chosen, remoteness, strict=True) if distance < limit]


def _best_surface(chosen: list[_Observation], first: int, last: int | None) -> tuple[Surface, Floats]:
    """The best surface, and how far each cell is from it: above 1, it does not hold there."""
    tolerance = TESTS[chosen[0].spec.test].tolerance
    attempts = []
    for knots in _response_kinds(chosen):
        sample = _sample(chosen, knots, first, last)
        best = min(
            (_grow(form, sample) for form in _starting_forms(chosen, sample)), key=lambda own: own.score
        )
        tails = sample.probabilities if TESTS[chosen[0].spec.test].tail == "low" else 1 - sample.probabilities
        allowed = np.where(tails <= 0.1001, tolerance, 2 * tolerance)
        # Leaving a size out doubles a gap, so this overstates the surface's own error.
        excess = (np.abs(best.misses) - 3 * best.chance) / (0.5 * allowed)
        excess = np.where(
            sample.inside,
            np.maximum(excess, best.chance / np.maximum(allowed, 5 * _noise(sample))).max(axis=1),
            0,
        )
        worst = float(np.abs(best.misses)[sample.inside].max())
        region = _region(sample, first, last)
        attempts.append((Surface(region, best.form, knots, best.coefficients, best.noise, worst), excess))
        if excess.max() <= 1:
            break
    return min(attempts, key=lambda attempt: attempt[1].max())


def _noise(sample: Sample) -> Floats:
    return np.asarray(
        np.sqrt(sample.probabilities * (1 - sample.probabilities) / sample.replications[:, None])
    )


def _response_kinds(chosen: list[_Observation]) -> Iterator[Floats | None]:
    """Quantiles first, unless a cell's density has a gap or a spike; then probabilities at fixed knots."""
    if all(own.cell.levels is None for own in chosen):
        yield None
    pool = np.concatenate([own.curve.quantiles for own in chosen])
    yield np.unique(np.quantile(pool, np.linspace(0, 1, 161)).astype(np.float32)).astype(np.float64)


def _sample(chosen: list[_Observation], knots: Floats | None, first: int, last: int | None) -> Sample:
    if knots is None:
        responses = np.array([own.curve.statistics(_SCORES) for own in chosen])
        responses = np.log(responses) if chosen[0].curve.positive else responses
        probabilities = np.broadcast_to(LEVELS, responses.shape)
        density = np.exp(-(_SCORES**2) / 2) / math.sqrt(2 * math.pi)
        sensitivities = density / np.maximum(np.gradient(responses, _SCORES, axis=1), 1e-9)
    else:
        probabilities = np.array([own.curve.cdf(knots) for own in chosen])
        # The arcsine gives every probability the same sampling variance.
        responses = np.arcsin(np.sqrt(probabilities))
        sensitivities = np.maximum(np.sin(2 * responses), 0.05)
    replications = np.array([own.cell.replications for own in chosen], dtype=np.float64)
    inside = np.array([_within(own, first, last) for own in chosen])
    return Sample(
        points_of([own.spec for own in chosen]), replications, responses, probabilities, sensitivities, inside
    )


def _starting_forms(chosen: list[_Observation], sample: Sample) -> Iterator[Form]:
    """In T, and in the residual degrees of freedom; at the test's own rate of convergence, and at 1/T."""
    spec = max(
        (own.spec for own in chosen), key=lambda own: (own.nobs, -abs((own.known_fraction or 0) - 0.5))
    )
    definition, points = TESTS[spec.test], sample.points
    at_twenty, at_more = definition.freedom(spec, 20), definition.freedom(spec, 21)
    per_lag = at_twenty - at_more
    for lost, slope in {(0, 0), (spec.length - at_twenty - 20 * per_lag, per_lag)}:
        size = points.nobs - lost - slope * points.lags
        if size.min() >= 1 and 0 <= lost < spec.length / 2:
            for power in {definition.convergence, 1.0}:
                ratio = float(np.max((points.lags + 1) / size))
                yield Form(power, lost, slope, float(size.min()), ratio)


def _grow(form: Form, sample: Sample) -> Fit:
    """Add whichever terms most improve the held-out fit, until none does."""
    points = sample.points
    varying = ["size_degree"]
    varying += ["lag_degree", "parity_terms", "bandwidth_terms"] * bool(np.ptp(points.lags))
    varying += ["fraction_degree"] * bool(np.ptp(points.fraction))
    varying += ["irregular_terms"] * bool(np.ptp(points.irregularity))
    best = fit(form, sample)
    while True:
        # Steps of two get past a term that symmetry makes useless.
        steps = [{name: step} for name in varying for step in (1, 2)]
        steps.append({name: 1 for name in varying if name.endswith("degree")})
        longer = [{name: getattr(best.form, name) + step for name, step in own.items()} for own in steps]
        fits = [
            fit(replace(best.form, **own), sample)
            for own in longer
            if all(own[n] <= _HIGHEST[n] for n in own)
        ]
        better = min(fits, key=lambda own: own.score * (1 + 0.002 * len(own.coefficients)), default=best)
        if better.score >= _WORTHWHILE * best.score:
            return best
        best = better


def _region(sample: Sample, first: int, last: int | None) -> Region:
    points, spans = sample.points, []
    for nobs in np.unique(points.nobs):
        lags, fraction = points.lags[points.nobs == nobs], points.fraction[points.nobs == nobs]
        extremes = round(float(fraction.min()), 5), round(float(fraction.max()), 5)
        spans.append(Span(int(nobs), int(lags.min()), int(lags.max()), *extremes))
    return Region(
        max(first, spans[0].nobs), last if last is None else min(last, spans[-1].nobs), tuple(spans)
    )
