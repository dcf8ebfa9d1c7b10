"""How far past its longest cells a surface may answer: as far as it was shown to predict.

Distributions approach their limits as a power of T, and on that scale the limit is a finite step from the
longest cells. They are held out, with as many shorter ones as make a step of that size, and are predicted
from the rest just as a query would be. A surface answers no further than the longest step that it passed.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import LEVELS
from cvgen.tables.surfaces.blend import Blend, blend_for
from cvgen.tables.surfaces.least_squares import LeastSquares
from cvgen.tables.surfaces.samples import Observation, probability_sample, quantile_sample
from cvgen.tables.surfaces.surface import Region, Surface
from cvgen_db.records import Cell

Finder = Callable[[Specification], Surface | None]

_FEWEST_SIZES = 3
_STANDARD_ERRORS = 3
# A prediction whose standard error is more than this many of the cell's own tests nothing.
_LOOSEST = 5


def extrapolates(region: Region) -> bool:
    return region.last is None or region.last > region.spans[-1].nobs


def tested_region(surface: Surface, cells: Sequence[Cell], find: Finder) -> Region:
    """The region, cut back to what held-out cells support. `find` gives the surfaces of other families."""
    spans = {span.nobs: span for span in surface.region.spans}
    fitted = [
        point
        for point in (Observation(cell) for cell in cells if cell.place.nobs in spans)
        if spans[point.cell.place.nobs].holds(point.coordinates)
    ]
    spec, longest = fitted[0].spec, max(spans)
    # What a lag search adds to a fixed lag's distribution fades as 1/T, whatever the test.
    power = TESTS[spec.test].simulation.convergence if spec.max_lags is None else 1
    last: int | None = longest
    for kept in range(len(spans) - 1, _FEWEST_SIZES - 1, -1):
        if last is None or not _predicts(surface, fitted, kept, find):
            break
        step = surface.region.spans[kept - 1].nobs ** -power - longest**-power
        short_of_limit = longest**-power - step
        last = math.floor(short_of_limit ** (-1 / power)) if short_of_limit > 1e-12 else None
    return replace(surface.region, last=min(last, surface.region.last, key=lambda end: end or math.inf))


def _predicts(surface: Surface, fitted: list[Observation], kept: int, find: Finder) -> bool:
    """Whether the cells of the first `kept` lengths predict those of the longest."""
    spans = surface.region.spans
    shorter = [point for point in fitted if point.spec.length <= spans[kept - 1].nobs]
    as_sample = quantile_sample if surface.knots is None else probability_sample
    sample = as_sample(shorter, np.ones(len(shorter), bool))
    refit = LeastSquares(sample).fit(surface.form)
    region = replace(surface.region, spans=spans[:kept])
    cut = replace(
        surface, region=region, knots=sample.knots, coefficients=refit.coefficients, noise=refit.noise
    )

    def without_longest(spec: Specification) -> Surface | None:
        return cut if isinstance(spec.lags, int) == isinstance(shorter[0].spec.lags, int) else find(spec)

    longest = [point for point in fitted if point.spec.length == spans[-1].nobs]
    answered = [(point, blend) for point in longest if (blend := blend_for(point.spec, without_longest))]
    return bool(answered) and all(_agrees(point, blend) for point, blend in answered)


def _agrees(point: Observation, blend: Blend) -> bool:
    definition, replications = TESTS[point.spec.test], point.cell.replications
    promised = definition.promised_error(point.spec)
    error = math.sqrt(1 / blend.precision + 1 / replications)
    if error > max(promised / math.sqrt(0.1 * 0.9), _LOOSEST / math.sqrt(replications)):
        return False
    pvalues = LEVELS if definition.tail == "low" else 1 - LEVELS
    allowed = promised * np.where(pvalues <= 0.1001, 1, 2)
    chance = _STANDARD_ERRORS * error * np.sqrt(LEVELS * (1 - LEVELS))
    return bool(np.all(np.abs(blend.curve().cdf(point.curve.ppf(LEVELS)) - LEVELS) <= allowed + chance))
