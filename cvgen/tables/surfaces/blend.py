"""The surfaces that answer a query: usually one, but three for a lag search in a very long series.

A search's own surface extrapolates poorly, since its few search lengths grow in step with T. But a search
ends near a fixed lag: none for a criterion, and the longest for `t-stat`. What it adds to that lag's
distribution fades as 1/T, so it is measured at the longest fitted T and scaled down.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cvgen.core.errors import InputError
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.numerics.lag_rules import schwert_lags
from cvgen.tables.surfaces.surface import Surface, curve_from

# A search's effect is measured with a known break this far from the ends, where it leaves room for the lags.
_LEAST_REGIME = 0.03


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
        positive = TESTS[self.parts[0].spec.test].statistic.positive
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
    options = spec.options_at_length(longest) | {"max_lags": None}
    if spec.known_fraction is not None:
        options["break_fraction"] = min(max(spec.known_fraction, _LEAST_REGIME), 1 - _LEAST_REGIME)
    try:
        anchor = specify(spec.test, options)
    except InputError:
        return None
    share = longest / spec.nobs * min((spec.max_lags + 1) / (anchor.top_lag + 1), 1)
    near_spec, near_anchor = _without_lags(spec), _without_lags(anchor)
    if spec.lags == "t-stat" and spec.max_lags >= anchor.top_lag:
        # Odd and even lags differ, so both are of one kind.
        near_spec = _at_lag(spec, spec.max_lags - (spec.max_lags - anchor.top_lag) % 2)
        near_anchor = _at_lag(anchor, anchor.top_lag)
    weights = {near_spec: 1.0, anchor: share, near_anchor: -share}
    parts = tuple(_Part(weight, part, found) for part, weight in weights.items() if (found := find(part)))
    return Blend(parts) if len(parts) == len(weights) else None


def _without_lags(spec: Specification) -> Specification:
    return replace(spec, lags=0, max_lags=None)


def _at_lag(spec: Specification, lags: int) -> Specification:
    """An option that acts only through the lags takes its default, at which fixed lags are tabulated."""
    plain, declared = _without_lags(spec), TESTS[spec.test].arguments.declares
    defaults = {option.name: None for option in declared if option.matters and not option.matters(plain)}
    return specify(spec.test, plain.options() | defaults | {"lags": lags})
