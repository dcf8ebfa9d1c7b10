"""The final regression, as a result shows it."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.definition import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import LEVEL, dickey_fuller_design
from cvgen.numerics.terms import Detrending, Terms


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    residuals = y if spec.trend == "n" else Detrending(Terms(spec.trend))(y)
    plain = dickey_fuller_design(residuals, {}, outcome.lags, "the series less its terms")
    cubes = Column(plain.columns.pop(LEVEL).values ** 3, 3)
    return plain._replace(columns={f"{LEVEL} cubed": cubes} | plain.columns)
