"""The sizes of a test's regressions, from which its time and its memory are estimated.

They follow from the terms, the lags and the degrees of freedom, so they hold for any family and any dummies.
"""

from __future__ import annotations

from typing import NamedTuple

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.terms import candidate_terms

# The longest lag that the model behind a system's checks and its fitted null tries.
SYSTEM_MODEL_LAGS = 13
# One series' regression is factored this many rows at a time.
BLOCK_ROWS = 8192


class Sizes(NamedTuple):
    """Of one unit's longest regression, and how many such units and sets of terms there are."""

    units: int
    series: int
    candidates: int
    terms: int
    columns: int

    @classmethod
    def of(cls, spec: Specification) -> Sizes:
        definition, candidates = TESTS[spec.test], candidate_terms(spec)
        units = spec.option("units") or 1
        process = definition.process_of(spec)
        seasons = (process.period or 0) if process else 0  # each brings a dummy and a filtered level
        series, terms = spec.variables // units, len(candidates[-1]) + 2 * seasons
        lags = spec.top_lag if definition.searches_lags else 0  # otherwise they are a bandwidth
        of_x = spec.option("x_lags") or 0
        longest = max(lags, *(of_x if isinstance(of_x, tuple) else [of_x]))
        # The first is too many where only one series has lags, and the second where the rows are a window.
        by_terms = terms + series * (longest + 2)
        by_freedom = spec.length - longest - definition.statistic.freedom(spec, lags)
        return cls(units, series, len(candidates), terms, max(min(by_terms, by_freedom), terms + series))

    def system_columns(self, lags: float) -> float:
        return self.terms + self.series * (lags + 2)
