"""Cover a family with surfaces: their bands of T, and the region where each holds."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from cvgen.arrays import Floats
from cvgen.registry import TESTS
from cvgen.specification import AUTO
from cvgen.statistics.tabulation import LONG_SAMPLE, last_consecutive, promised_lags
from cvgen.surfaces.least_squares import Fit
from cvgen.surfaces.samples import Observation, Sample, probability_sample, quantile_sample
from cvgen.surfaces.selection import best_fit
from cvgen.surfaces.surface import Region, Span, Surface, points_of
from cvgen_db.records import Cell

_FEWEST_SIZES = 4
# Sizes beyond each end of a band that hold its edges in place; more of the consecutive ones.
_SUPPORT, _CONSECUTIVE_SUPPORT = 2, 6


@dataclass(frozen=True)
class _Band:
    first: int
    last: int | None

    def __contains__(self, nobs: int) -> bool:
        return self.first <= nobs <= (self.last or math.inf)


def fit_family(cells: Sequence[Cell]) -> list[Surface]:
    """Surfaces for the lengths past those that are tabulated one by one."""
    sizes = sorted({cell.place.nobs for cell in cells} - {0})
    if len(sizes) < _FEWEST_SIZES:
        return []
    dense = last_consecutive(sizes)
    first = dense + 1 if dense > sizes[0] else dense
    observations = [Observation(cell) for cell in cells if cell.place.nobs >= first - _CONSECUTIVE_SUPPORT]
    tables = TESTS[observations[0].spec.test].tables
    # The limit is trusted only when the fit reaches as far as the shipped grid does.
    end = None if tables.reaches_limit and sizes[-1] >= tables.sizes[-1] else sizes[-1]
    short, long = _Band(first, LONG_SAMPLE - 1), _Band(LONG_SAMPLE, end)
    bands = (
        [short, long]
        if all(sum(size in band for size in sizes) >= 3 for band in (short, long))
        else [_Band(first, end)]
    )
    return [surface for band in bands for surface in _cover(observations, band)]


def _cover(observations: list[Observation], band: _Band) -> list[Surface]:
    """One surface for the band if one holds; else its halves; else whatever part of it holds."""
    chosen = _around(observations, band)
    inner = sorted({own.spec.length for own in chosen if own.spec.length in band})
    while len({own.spec.nobs for own in chosen}) >= _FEWEST_SIZES and any(
        own.spec.length in band for own in chosen
    ):
        surface, excess = _best_surface(chosen, band)
        if excess.max() <= 1:
            return [surface]
        if chosen[0].spec.lags == AUTO and len({own.cell.place.lags for own in chosen}) > 1:
            return _cover_each_step(observations, band)
        if len(inner) >= _FEWEST_SIZES:
            middle = inner[len(inner) // 2 - (band.last is None)]
            halves = _Band(band.first, middle - 1), _Band(middle, band.last)
            return [surface for half in halves for surface in _cover(observations, half)]
        chosen = _without_worst(chosen, excess)
    return []


def _cover_each_step(observations: list[Observation], band: _Band) -> list[Surface]:
    """An automatic bandwidth's distribution jumps where its pilot does, so fit each stretch apart."""
    surfaces = []
    for _, group in groupby(
        sorted(observations, key=lambda own: own.spec.nobs), lambda own: own.cell.place.lags
    ):
        stretch = list(group)
        if sizes := [own.spec.length for own in stretch if own.spec.length in band]:
            surfaces += _cover(stretch, _Band(band.first, band.last or sizes[-1]))
    return surfaces


def _around(observations: list[Observation], band: _Band) -> list[Observation]:
    sizes = sorted({own.spec.length for own in observations})
    below = [size for size in sizes if size < band.first]
    above = [size for size in sizes if size > band.first and size not in band]
    consecutive = bool(below) and below[-1] - below[0] < len(below)
    support = {*(below if consecutive else below[-_SUPPORT:]), *above[:_SUPPORT]}
    # The long lags of neighbouring sizes would only distract the fit.
    most_lags = promised_lags(band.last) + 1 if band.last and band.last < LONG_SAMPLE else math.inf
    return [
        own
        for own in observations
        if (own.spec.length in band or own.spec.length in support) and own.cell.place.lags <= most_lags
    ]


def _without_worst(chosen: list[Observation], excess: Floats) -> list[Observation]:
    """Drop the edge where the fit is worst: the outermost breaks, or else the most lags for their T."""
    points, worst = points_of([own.spec for own in chosen]), int(np.argmax(excess))
    remoteness = np.abs(points.fraction - 0.5)
    if not np.ptp(remoteness) or remoteness[worst] < np.quantile(remoteness, 0.8):
        remoteness = points.lags / points.nobs
    limit = max(remoteness[worst], np.quantile(remoteness, 0.85, method="lower"))
    return [own for own, distance in zip(chosen, remoteness, strict=True) if distance < limit]


def _best_surface(chosen: list[Observation], band: _Band) -> tuple[Surface, Floats]:
    """The best surface, and how far each cell is from it: above 1, it does not hold there."""
    inside = np.array([own.spec.length in band for own in chosen])
    # A cell needs extra levels when its density has a gap or a spike, where quantiles jump.
    irregular = np.mean([own.cell.levels is not None for own in chosen]) > 0.02
    sample = (probability_sample if irregular else quantile_sample)(chosen, inside)
    central = max(
        (own.spec for own in chosen), key=lambda own: (own.nobs, -abs((own.known_fraction or 0) - 0.5))
    )
    best = best_fit(sample, central)
    worst = float(np.abs(best.misses)[inside].max())
    surface = Surface(_region(sample, band), best.form, sample.knots, best.coefficients, best.noise, worst)
    return surface, _excess(best, sample, central.test)


def _excess(best: Fit, sample: Sample, test: str) -> Floats:
    definition = TESTS[test]
    pvalues = sample.probabilities if definition.tail == "low" else 1 - sample.probabilities
    promised = definition.tolerance * np.where(pvalues <= 0.1001, 1, 2)
    # Leaving a size out doubles a gap in the grid, so this overstates the surface's own bias.
    bias = (np.abs(best.misses) - 3 * best.chance) / (promised / 2)
    # Nor may a form escape that test by being so loose that nothing can be told from noise.
    looseness = best.chance / np.maximum(promised, 5 * np.sqrt(0.09 / sample.replications)[:, None])
    return np.where(sample.inside, np.maximum(bias, looseness).max(axis=1), 0)


def _region(sample: Sample, band: _Band) -> Region:
    points, spans = sample.points, []
    for nobs in np.unique(points.nobs):
        lags, fraction = points.lags[points.nobs == nobs], points.fraction[points.nobs == nobs]
        extremes = round(float(fraction.min()), 5), round(float(fraction.max()), 5)
        spans.append(Span(int(nobs), int(lags.min()), int(lags.max()), *extremes))
    return Region(max(band.first, spans[0].nobs), band.last and min(band.last, spans[-1].nobs), tuple(spans))
