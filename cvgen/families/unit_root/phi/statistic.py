"""F for the lagged level together with deterministic terms, in the ADF regression."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.one_break import lags_without_break
from cvgen.numerics.regression import LagRegression
from cvgen.numerics.terms import Terms

# The terms that remain under each null.
RESTRICTED = {"phi1": Terms("n"), "phi2": Terms("n"), "phi3": Terms("c")}


def restrictions(spec: Specification) -> int:
    return 1 + len(Terms(spec.trend)) - len(RESTRICTED[spec.test])


def phi(y: Floats, spec: Specification) -> Outcome:
    lags = lags_without_break(y, spec)
    full, smaller = (
        LagRegression.fit(y, terms.columns(len(y)), lags)
        for terms in (Terms(spec.trend), RESTRICTED[spec.test])
    )
    without_level = smaller.ssr + smaller.factor[-2, -1] ** 2
    value = max(without_level - full.ssr, 0) / restrictions(spec) / (full.ssr / full.freedom)
    return Outcome(float(value), full.rows, lags)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    return dickey_fuller_design(y, term_columns(Terms(spec.trend), len(y)), outcome.lags)
