"""The surfaces that answer a query: usually one, but three for a lag search in a very long series.

A search's own surface extrapolates poorly, since its few search lengths grow in step with T. But the
search's effect fades as max_lags/T, so it is measured at the longest fitted T, scaled down, and added
to the distribution without lags.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.numerics.lag_rules import schwert_lags
from cvgen.tables.surfaces.surface import Surface, curve_from


class _Part(NamedTuple):
    weight: float
    spec: Specification
    surface: Surface


@dataclass(frozen=True)
class Blend:
    """A weighted sum of quantile functions."""

    parts: tuple[_Part, ...]

    @cached_property
    def precision(self) -> float:
        """In replications. The parts share draws, so their difference is more precise than this says."""
        return 1 / sum(part.weight**2 / part.surface.precision(part.spec) for part in self.parts)

    def curve(self) -> Curve:
        curves = [part.surface.curve(part.spec) for part in self.parts]
        if len(curves) == 1:
            return curves[0]
        positive = TESTS[self.parts[0].spec.test].positive
        quantiles = np.array([curve.ppf(LEVELS) for curve in curves])
        weights = np.array([part.weight for part in self.parts])
        return curve_from(weights @ (np.log(quantiles) if positive else quantiles), None, positive)


def blend_for(spec: Specification, find: Callable[[Specification], Surface | None]) -> Blend | None:
    """`find` gives the surface whose region holds a specification."""
    if (surface := find(spec)) is None:
        return None
    longest = surface.region.spans[-1].nobs
    if spec.asymptotic or spec.max_lags is None or spec.nobs <= longest:
        return Blend((_Part(1.0, spec, surface),))
    if spec.max_lags > schwert_lags(spec.nobs):
        return None
    try:
        anchor = specify(spec.test, spec.options_at_length(longest) | {"max_lags": None})
    except InputError:
        return None
    share = (spec.max_lags + 1) / spec.nobs * longest / (anchor.top_lag + 1)
    weights = {_without_lags(spec): 1.0, anchor: share, _without_lags(anchor): -share}
    parts = tuple(_Part(weight, part, found) for part, weight in weights.items() if (found := find(part)))
    return Blend(parts) if len(parts) == len(weights) else None


def _without_lags(spec: Specification) -> Specification:
    return replace(spec, lags=0, max_lags=None)
