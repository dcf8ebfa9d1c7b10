"""DF-GLS (Elliott, Rothenberg and Stock 1996)."""

from __future__ import annotations

from dataclasses import replace

from cvgen.arrays import Floats
from cvgen.specification import Specification
from cvgen.statistics.augmented import AugmentedTest, Model
from cvgen.statistics.definition import UNIT_ROOT, Definition, Outcome
from cvgen.statistics.dickey_fuller import STATIONARY
from cvgen.statistics.point_optimal import c_bar
from cvgen.statistics.tabulation import Tabulation, families, standard_replications
from cvgen.statistics.terms import Detrending, Terms, candidate_terms


def gls_detrended(terms: Terms, nobs: int) -> Model:
    """The terms are removed under the local alternative c̄; the regression has none."""
    return Model(Terms("n"), Detrending(terms, root=1 + c_bar(terms) / nobs))


def _ols_detrended(terms: Terms, nobs: int) -> Model:
    return Model(Terms("n"), Detrending(terms))


class GlsTest(AugmentedTest):
    """Also reports the c̄ that it used."""

    def terms_in_regression(self, terms: Terms, nobs: int) -> int:
        return 0  # known without building the model, which may have to derive c̄

    def __call__(self, y: Floats, spec: Specification) -> Outcome:
        outcome = super().__call__(y, spec)
        terms = next(terms for terms in candidate_terms(spec) if terms.frequency == outcome.frequency)
        return replace(outcome, details={"c_bar": c_bar(terms)})


# Lags are chosen on the OLS-detrended series, as arch does.
_PROCEDURE = GlsTest("t", gls_detrended, lag_model=_ols_detrended)

DEFINITIONS = (
    Definition(
        id="dfgls",
        title="Elliott-Rothenberg-Stock DF-GLS",
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        trends=("c", "ct"),
        compute=_PROCEDURE,
        freedom=_PROCEDURE.freedom,
        kernel="augmented",
        tables=Tabulation(families=families(trend=("c", "ct")), replications=standard_replications),
    ),
)
