"""DF-GLS (Elliott, Rothenberg and Stock 1996)."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Detail, Outcome
from cvgen.core.specification import Specification
from cvgen.families.unit_root.dfgls.point_optimal import c_bar
from cvgen.families.unit_root.dickey_fuller.statistic import AugmentedTest, Model
from cvgen.numerics.terms import Detrending, Terms, candidate_terms

GLS_DETAILS = {"c_bar": Detail("The local alternative at which the terms were removed.")}


def gls_detrended(terms: Terms, nobs: int) -> Model:
    """The terms are removed under the local alternative c̄; the regression has none."""
    return Model(Terms("n"), Detrending(terms, root=1 + c_bar(terms) / nobs))


def ols_detrended(terms: Terms, nobs: int) -> Model:
    return Model(Terms("n"), Detrending(terms))


class GlsTest(AugmentedTest):
    """Also reports the c̄ that it used."""

    def terms_in_regression(self, terms: Terms, nobs: int) -> int:
        return 0  # known without building the model, which may have to derive c̄

    def __call__(self, y: Floats, spec: Specification) -> Outcome:
        outcome = super().__call__(y, spec)
        terms = next(terms for terms in candidate_terms(spec) if terms.frequency == outcome.frequency)
        return replace(outcome, details={"c_bar": c_bar(terms)})
