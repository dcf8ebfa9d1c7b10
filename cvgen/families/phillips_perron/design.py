"""The final regression, as a result shows it."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.definition import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.terms import terms_at


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    return dickey_fuller_design(y, term_columns(terms_at(spec), len(y)), lags=0)
