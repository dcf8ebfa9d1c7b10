"""The final regression, as a result shows it."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.definition import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.saikkonen_lutkepohl.statistic import remove_shift
from cvgen.numerics.design import CONSTANT, dickey_fuller_design


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    adjusted = remove_shift(y - y.mean(), spec)
    constant, *shift = adjusted.columns.T
    fixed = {CONSTANT: constant} | {f"shift term {number}": values for number, values in enumerate(shift, 1)}
    return dickey_fuller_design(adjusted.series, fixed, outcome.lags, "the series less its terms and shift")
