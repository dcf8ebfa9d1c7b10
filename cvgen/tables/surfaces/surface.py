"""A fitted response surface, and the region where it was shown to hold."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.tables.atoms import STEP
from cvgen.tables.cell_keys import place_of
from cvgen.tables.surfaces.forms import Form, Points
from cvgen_db.records import SurfaceRecord

# The distribution has a limit as a break nears an end, and hardly changes within this share of T from it.
_NEAR_AN_END = 0.003


class Span(NamedTuple):
    """The lags and break fractions that were fitted at one T."""

    nobs: int
    least_lags: int
    most_lags: int
    least_fraction: float
    most_fraction: float

    def holds(self, point: tuple[float, int, float, float]) -> bool:
        _, lags, fraction, _ = point
        within = self.least_fraction <= round(fraction, 5) <= self.most_fraction
        return within and self.least_lags <= lags <= self.most_lags


@dataclass(frozen=True)
class Region:
    """Lengths from `first` to `last` (None for no end), within the outline of the fitted cells."""

    first: int
    last: int | None
    spans: tuple[Span, ...]

    def contains(self, spec: Specification) -> bool:
        if spec.nobs < self.first or (self.last is not None and spec.nobs > self.last):
            return False
        sizes, *limits = np.array(self.spans).T
        # Default lags grow as the fourth root of T, so the outline is straight on that scale.
        least, most, earliest, latest = (np.interp(spec.nobs**0.25, sizes**0.25, limit) for limit in limits)
        fraction = coordinates(spec)[2]
        # Past the longest T, a break may lie as few rows from an end as it did there.
        if spec.nobs > sizes[-1] and earliest < _NEAR_AN_END < 1 - _NEAR_AN_END < latest:
            shrinkage = sizes[-1] / spec.nobs
            earliest, latest = earliest * shrinkage, 1 - (1 - latest) * shrinkage
        if not earliest - 1e-4 <= fraction <= latest + 1e-4:
            return False
        lags = place_of(spec).lags
        if spec.nobs > sizes[-1]:
            return spec.asymptotic or bool(least <= lags <= most * spec.nobs / sizes[-1])
        return bool(math.floor(least + 1e-9) <= lags <= math.ceil(most - 1e-9))


@dataclass(frozen=True, eq=False)
class Surface:
    """Gives quantiles at the standard levels; or, where `knots` is set, probabilities at those values.

    The second kind serves statistics with a gap in their density, whose quantiles jump as T changes.
    """

    region: Region
    form: Form
    knots: Floats | None
    coefficients: Floats
    # A column for each fitted T: how that T's simulation noise moves the coefficients.
    noise: Floats
    held_out_error: float

    def curve(self, spec: Specification) -> Curve:
        return curve_from(
            _terms(self.form, spec) @ self.coefficients, self.knots, TESTS[spec.test].statistic.positive
        )

    def precision(self, spec: Specification) -> float:
        """The replications that would make one simulation as precise."""
        return float(1 / np.sum((_terms(self.form, spec) @ self.noise) ** 2))

    def record(self) -> SurfaceRecord:
        """Rounded, so that platforms whose last bits differ give the same cells the same table version."""
        form = asdict(self.form) | ({} if self.knots is None else {"knots": self.knots.tolist()})
        coefficients, noise = _rounded(self.coefficients, axis=0), _rounded(self.noise, axis=None)
        return SurfaceRecord(asdict(self.region), form, coefficients, noise, round(self.held_out_error, 5))

    @classmethod
    def from_record(cls, record: SurfaceRecord) -> Surface:
        form = dict(record.form)
        knots = np.array(form.pop("knots")) if "knots" in form else None
        spans = tuple(Span(*span) for span in record.region["spans"])
        region = Region(record.region["first"], record.region["last"], spans)
        return cls(region, Form(**form), knots, record.coefficients, record.noise, record.held_out_error)


def _rounded(matrix: Floats, axis: int | None) -> Floats:
    """To the single precision of the largest value, below which the others hold only rounding error."""
    step = np.ldexp(1.0, np.frexp(np.abs(matrix).max(axis=axis))[1] - 24)
    return np.asarray(np.rint(matrix / step) * step + 0.0)  # adding zero clears the sign of -0.0


@lru_cache(maxsize=4)  # a look-up needs them twice running
def _terms(form: Form, spec: Specification) -> Floats:
    return np.asarray(form.design(Points(*np.array(coordinates(spec), dtype=np.float64)[:, None]))[0])


def curve_from(fitted: Floats, knots: Floats | None, positive: bool) -> Curve:
    """Each level or knot is fitted by itself, so neighbours can cross."""
    if knots is None:
        fitted = _uncrossed(fitted)
        return Curve(LEVELS, np.exp(fitted) if positive else fitted, positive=positive)
    levels = np.sin(np.sort(fitted).clip(0, np.pi / 2)) ** 2
    rises = np.diff(levels.clip(max=LEVELS[-1]), prepend=0)
    # An atom's step can take all the probability that is left, and then its top must be kept.
    step_tops = np.diff(knots, prepend=-np.inf) < 2 * STEP * np.abs(knots)
    kept = (levels > LEVELS[0]) & ((levels < LEVELS[-1]) | step_tops) & (rises > 1e-9)
    return Curve(levels[kept].clip(max=LEVELS[-1]), knots[kept], positive=positive)


def _uncrossed(quantiles: Floats) -> Floats:
    """Outward from the median, a quantile that turns back is replaced by a step like the one before.

    Sorting would not do: one wild fit in a heavy tail would push all the others to the next level.
    """
    if (quantiles[1:] > quantiles[:-1]).all():
        return quantiles
    mended, middle = quantiles.copy(), len(quantiles) // 2
    mended[middle - 1 : middle + 2].sort()
    for sign, tail in ((1, mended[middle:]), (-1, mended[middle::-1])):
        for at in range(2, len(tail)):
            if sign * tail[at] <= sign * tail[at - 1]:
                tail[at] = 2 * tail[at - 1] - tail[at - 2]
    return mended


def coordinates(spec: Specification) -> tuple[float, int, float, float]:
    lags = place_of(spec).lags
    if spec.asymptotic:
        return spec.nobs, lags, spec.break_fraction or 0.0, 0.0
    fraction = (spec.break_at - 1 - lags) / (spec.nobs - 1 - lags) if isinstance(spec.break_at, int) else 0.0
    irregularity = TESTS[spec.test].tables.irregularity
    return spec.nobs, lags, fraction, irregularity(spec) if irregularity else 0.0
