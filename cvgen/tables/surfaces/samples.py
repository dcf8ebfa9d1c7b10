"""Cells as the data of a regression."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS, Curve, probit
from cvgen.tables.atoms import knots_around_atom
from cvgen.tables.cell_keys import curve_of, options_at
from cvgen.tables.surfaces.forms import Points
from cvgen.tables.surfaces.surface import coordinates
from cvgen_db.records import Cell

_SCORES = probit(LEVELS)
_KNOTS = 161


@dataclass(frozen=True, eq=False)
class Observation:
    cell: Cell

    @cached_property
    def spec(self) -> Specification:
        return specify(*options_at(self.cell.family, self.cell.place))

    @cached_property
    def curve(self) -> Curve:
        return curve_of(self.cell)

    @cached_property
    def quantiles(self) -> Floats:
        """At the standard levels, and on the scale that is fitted: logarithms, for a positive statistic."""
        positive, quantiles = TESTS[self.spec.test].statistic.positive, self.cell.quantiles
        if self.cell.levels is not None or (positive and quantiles[0] <= 0):
            quantiles = self.curve.ppf(LEVELS)
        return np.log(quantiles) if positive else quantiles

    @cached_property
    def coordinates(self) -> tuple[float, int, float, float]:
        return coordinates(self.spec)


@dataclass(frozen=True, eq=False)
class Sample:
    """A row for each cell, and a column for each level or knot."""

    points: Points
    replications: Floats
    # Cells that the surface must predict; the others only hold its edges in place.
    inside: NDArray[np.bool_]
    knots: Floats | None
    responses: Floats
    probabilities: Floats
    # The change in probability for a unit change in the response.
    sensitivities: Floats

    def thinned(self) -> Sample:
        """A dozen columns, which are enough to choose a form by."""
        kept = np.linspace(2, self.responses.shape[1] - 3, 13).astype(int)
        columns = {
            name: getattr(self, name)[:, kept] for name in ("responses", "probabilities", "sensitivities")
        }
        return replace(self, **columns)


def quantile_sample(chosen: Sequence[Observation], inside: NDArray[np.bool_]) -> Sample:
    responses = np.array([point.quantiles for point in chosen])
    density = np.exp(-(_SCORES**2) / 2) / math.sqrt(2 * math.pi)
    sensitivities = density / np.maximum(np.gradient(responses, _SCORES, axis=1), 1e-9)
    return Sample(
        *_rows(chosen), inside, None, responses, np.broadcast_to(LEVELS, responses.shape), sensitivities
    )


def probability_sample(chosen: Sequence[Observation], inside: NDArray[np.bool_]) -> Sample:
    """Probabilities at fixed values, on the arcsine scale, where all have the same sampling variance."""
    pool = np.concatenate([point.cell.quantiles for point in chosen])
    knots = np.unique([float(f"{knot:.5g}") for knot in np.quantile(pool, np.linspace(0, 1, _KNOTS))])
    knots = np.union1d(knots, knots_around_atom(chosen[0].spec))
    probabilities = np.array([point.curve.cdf(knots) for point in chosen])
    responses = np.arcsin(np.sqrt(probabilities))
    return Sample(
        *_rows(chosen), inside, knots, responses, probabilities, np.maximum(np.sin(2 * responses), 0.05)
    )


def points_at(chosen: Sequence[Observation]) -> Points:
    return Points(*np.array([point.coordinates for point in chosen], dtype=np.float64).T)


def _rows(chosen: Sequence[Observation]) -> tuple[Points, Floats]:
    return points_at(chosen), np.array([float(point.cell.replications) for point in chosen])
