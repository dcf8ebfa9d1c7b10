"""The final regression, as a result shows it."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.definition import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.dickey_fuller.statistic import AugmentedTest
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.terms import terms_at


def augmented_design(test: AugmentedTest, y: Floats, spec: Specification, outcome: Outcome) -> Design:
    model = test.model(terms_at(spec, outcome.frequency), len(y))
    fixed = term_columns(model.terms, len(y))
    if model.detrending is None:
        return dickey_fuller_design(y, fixed, outcome.lags)
    return dickey_fuller_design(model.detrending(y), fixed, outcome.lags, "the detrended series")
