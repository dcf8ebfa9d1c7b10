"""The final regression, as a result shows it."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.lnv.statistic import transition_of
from cvgen.numerics.design import dickey_fuller_design
from cvgen.numerics.terms import Detrending, Terms


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    detrended = Detrending(Terms(spec.trend))(y - y.mean())
    scale = np.linalg.norm(detrended)
    residuals = transition_of(spec).fit(detrended / scale).residuals * scale
    return dickey_fuller_design(residuals, {}, outcome.lags, "the series less its transition")
