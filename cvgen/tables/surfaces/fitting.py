"""Cover a family with surfaces: their bands of T, and the region where each holds."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import last_consecutive
from cvgen.families.standard_plan import LONG_SAMPLE, promised_lags
from cvgen.tables.atoms import has_step
from cvgen.tables.cell_keys import family_options
from cvgen.tables.surfaces.least_squares import Fit
from cvgen.tables.surfaces.samples import Observation, Sample, points_at, probability_sample, quantile_sample
from cvgen.tables.surfaces.selection import best_fit
from cvgen.tables.surfaces.spacing import skips_dates, skips_lags, unbroken_runs
from cvgen.tables.surfaces.surface import Region, Span, Surface
from cvgen_db.records import Cell

_FEWEST_SIZES = 4
_LONG_LAGS_FROM = 700
# Sizes beyond each end of a band that hold its edges in place; more of the consecutive ones.
_SUPPORT, _CONSECUTIVE_SUPPORT = 2, 6


@dataclass(frozen=True)
class _Band:
    first: int
    last: int | None

    def __contains__(self, nobs: int) -> bool:
        return self.first <= nobs <= (self.last or math.inf)


@dataclass(frozen=True, eq=False)
class _Attempt:
    """A surface, and how far each of its cells is from it: above 1, it does not hold there."""

    surface: Surface
    chosen: list[Observation]
    excess: Floats

    def holds_in(self, band: _Band) -> bool:
        return bool(self.excess[[point.spec.length in band for point in self.chosen]].max() <= 1)


def calls_for_surfaces(lengths: Collection[int]) -> bool:
    """Whether there are enough lengths to fit, and any between them that has no cells."""
    sizes = sorted(set(lengths) - {0})
    return len(sizes) >= _FEWEST_SIZES and last_consecutive(sizes) < sizes[-1]


def fit_family(cells: Sequence[Cell]) -> list[Surface]:
    """Surfaces for the lengths past those that are tabulated one by one."""
    sizes = sorted({cell.place.nobs for cell in cells} - {0})
    if len(sizes) < _FEWEST_SIZES:
        return []
    return [
        surface
        for run in unbroken_runs(sizes, family_options(cells[0].family)[0])
        if len(run) >= _FEWEST_SIZES
        for surface in _cover_run([cell for cell in cells if cell.place.nobs in run], run)
    ]


def _cover_run(cells: Sequence[Cell], sizes: list[int]) -> Iterator[Surface]:
    dense = last_consecutive(sizes)
    first = dense + 1 if dense > sizes[0] else dense
    observations = [Observation(cell) for cell in cells if cell.place.nobs >= first - _CONSECUTIVE_SUPPORT]
    tables = TESTS[observations[0].spec.test].tables
    # Only a fit that reaches as far as the shipped grid may run on, and `reach` then says how far.
    runs_on = tables.reaches_limit and sizes[-1] >= (tables.runs_on_from or tables.sizes[-1])
    end = None if runs_on else sizes[-1]
    short, long = _Band(first, LONG_SAMPLE - 1), _Band(LONG_SAMPLE, end)
    bands = (
        [short, long]
        if all(sum(size in band for size in sizes) >= 3 for band in (short, long))
        else [_Band(first, end)]
    )
    for band in bands:
        specs = [point.spec for point in observations if point.spec.length in band]
        if specs and not skips_dates(specs):
            lag_by_lag = isinstance(specs[0].lags, int) and (band.last or math.inf) <= tables.lag_by_lag_until
            yield from (_cover_each_lag if lag_by_lag or skips_lags(specs) else _cover)(observations, band)
    if tables.restrictions and isinstance(observations[0].spec.lags, int) and end == tables.sizes[-1]:
        yield from _across_lags(observations, _Band(_LONG_LAGS_FROM, end))


def _across_lags(observations: list[Observation], band: _Band) -> list[Surface]:
    """For the lags and lengths that have no surface of their own. It comes last, as a fallback."""
    chosen = _around(observations, band, _SUPPORT)
    if not _enough(chosen, band) or skips_lags([point.spec for point in chosen]):
        return []
    attempt = _attempt(chosen, band)
    return [attempt.surface] if attempt.holds_in(band) else []


def _cover(observations: list[Observation], band: _Band, wider: tuple[_Attempt, ...] = ()) -> list[Surface]:
    """One surface for the band if one holds; else its halves; else whatever part of it holds."""
    chosen = _around(observations, band, _SUPPORT)
    if not _enough(chosen, band):
        return []
    attempt = _attempt(chosen, band)
    if attempt.holds_in(band):
        return [attempt.surface]
    spec, lags = chosen[0].spec, {point.cell.place.lags for point in chosen}
    if len(lags) > 1 and (
        spec.lags == AUTO or (isinstance(spec.lags, int) and not TESTS[spec.test].tables.lags_fade)
    ):
        return _cover_each_lag(observations, band)
    inner = sorted({point.spec.length for point in chosen if point.spec.length in band})
    if len(inner) >= _FEWEST_SIZES:
        middle = inner[len(inner) // 2 - (band.last is None)]
        halves = _Band(band.first, middle - 1), _Band(middle, band.last)
        return [surface for half in halves for surface in _cover(observations, half, (attempt, *wider))]
    for other in chain(wider, _second_attempts(observations, band)):
        if other.holds_in(band):
            return [replace(other.surface, region=_region(other.chosen, band))]
    while _enough(chosen := _without_worst(attempt.chosen, attempt.excess), band):
        if (attempt := _attempt(chosen, band)).holds_in(band):
            return [attempt.surface]
    return []


def _enough(chosen: list[Observation], band: _Band) -> bool:
    sizes = {point.spec.length for point in chosen}
    return len(sizes) >= _FEWEST_SIZES and any(size in band for size in sizes)


def _second_attempts(observations: list[Observation], band: _Band) -> Iterator[_Attempt]:
    """With more neighbours, which allow a higher degree; and with the other kind of response."""
    for support, swapped in (
        (2 * _SUPPORT, False),
        (_SUPPORT, True),
        (3 * _SUPPORT, False),
        (2 * _SUPPORT, True),
    ):
        yield _attempt(_around(observations, band, support), band, swapped=swapped)


def _cover_each_lag(observations: list[Observation], band: _Band) -> list[Surface]:
    """For distributions that jump from one lag, or one pilot bandwidth, to the next."""
    surfaces = []
    for lags in sorted({point.cell.place.lags for point in observations}):
        alike = [point for point in observations if point.cell.place.lags == lags]
        if sizes := [point.spec.length for point in alike if point.spec.length in band]:
            surfaces += _cover(alike, _Band(band.first, band.last or max(sizes)))
    return surfaces


def _around(observations: list[Observation], band: _Band, reach: int) -> list[Observation]:
    sizes = sorted({point.spec.length for point in observations})
    below = [size for size in sizes if size < band.first]
    above = [size for size in sizes if size > band.first and size not in band]
    consecutive = bool(below) and below[-1] - below[0] < len(below)
    support = {*(below if consecutive else below[-reach:]), *above[:reach]}
    # The long lags of neighbouring sizes would only distract the fit.
    most_lags = promised_lags(band.last) + 1 if band.last and band.last < LONG_SAMPLE else math.inf
    return [
        point
        for point in observations
        if (point.spec.length in band or point.spec.length in support) and point.cell.place.lags <= most_lags
    ]


def _without_worst(chosen: list[Observation], excess: Floats) -> list[Observation]:
    """Drop the edge where the fit is worst: the outermost breaks, or else the most lags for their T."""
    points, worst = points_at(chosen), int(np.argmax(excess))
    remoteness = np.abs(points.fraction - 0.5)
    if not np.ptp(remoteness) or remoteness[worst] < np.quantile(remoteness, 0.8):
        remoteness = points.lags / points.nobs
    limit = max(remoteness[worst], np.quantile(remoteness, 0.85, method="lower"))
    return [point for point, distance in zip(chosen, remoteness, strict=True) if distance < limit]


def _attempt(chosen: list[Observation], band: _Band, *, swapped: bool = False) -> _Attempt:
    inside = np.array([point.spec.length in band for point in chosen])
    # A cell needs extra levels when its density has a gap or a spike, where quantiles jump.
    irregular = np.mean([point.cell.levels is not None for point in chosen]) > 0.02
    # Fitted quantiles would put an atom's step beside its value, and a tie on the wrong side of it.
    atomic = any(has_step(point.spec, point.cell.quantiles) for point in chosen)
    sample = (probability_sample if atomic or irregular != swapped else quantile_sample)(chosen, inside)
    central = max(
        (point.spec for point in chosen),
        key=lambda spec: (spec.nobs, -abs((spec.known_fraction or 0) - 0.5)),
    )
    best = best_fit(sample, central)
    worst = float(np.abs(best.misses)[inside].max())
    surface = Surface(_region(chosen, band), best.form, sample.knots, best.coefficients, best.noise, worst)
    return _Attempt(surface, chosen, _excess(best, sample, [point.spec for point in chosen]))


def _excess(best: Fit, sample: Sample, specs: list[Specification]) -> Floats:
    definition = TESTS[specs[0].test]
    tolerances = np.array([definition.promised_error(spec) for spec in specs])
    pvalues = sample.probabilities if definition.tail == "low" else 1 - sample.probabilities
    promised = tolerances[:, None] * np.where(pvalues <= 0.1001, 1, 2)
    # Leaving a size out doubles a gap in the grid, so this overstates the surface's own bias.
    bias = (np.abs(best.misses) - 3 * best.chance) / (promised / 2)
    # Nor may a form escape that test by being so loose that nothing can be told from noise.
    looseness = best.chance / np.maximum(promised, 5 * np.sqrt(0.09 / sample.replications)[:, None])
    return np.where(sample.inside, np.maximum(bias, looseness).max(axis=1), 0)


def _region(chosen: list[Observation], band: _Band) -> Region:
    points, spans = points_at(chosen), []
    for nobs in np.unique(points.nobs):
        lags, fraction = points.lags[points.nobs == nobs], points.fraction[points.nobs == nobs]
        extremes = round(float(fraction.min()), 5), round(float(fraction.max()), 5)
        spans.append(Span(int(nobs), int(lags.min()), int(lags.max()), *extremes))
    tables = TESTS[chosen[0].spec.test].tables
    if tables.restrictions and spans[-1].nobs >= tables.sizes[-1]:
        # T's effect fades with the number of restrictions, so few lags show it for many.
        most = accumulate((span.most_lags for span in spans), max)
        spans = [span._replace(most_lags=lags) for span, lags in zip(spans, most, strict=True)]
    return Region(max(band.first, spans[0].nobs), band.last and min(band.last, spans[-1].nobs), tuple(spans))
