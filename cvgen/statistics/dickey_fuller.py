"""The augmented Dickey-Fuller t ratio and normalised bias."""

from __future__ import annotations

from cvgen.options import TRENDS
from cvgen.statistics.augmented import AugmentedTest, Model
from cvgen.statistics.definition import UNIT_ROOT, Definition
from cvgen.statistics.tabulation import Tabulation, families, standard_replications
from cvgen.statistics.terms import Terms

STATIONARY = "it is stationary around its deterministic terms"


def dickey_fuller(terms: Terms, nobs: int) -> Model:
    """The terms sit in the test regression itself."""
    return Model(terms)


def _define(test: str, title: str, procedure: AugmentedTest) -> Definition:
    return Definition(
        id=test,
        title=title,
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        trends=TRENDS,
        compute=procedure,
        freedom=procedure.freedom,
        kernel="augmented",
        tables=Tabulation(families=families(trend=TRENDS), replications=standard_replications),
    )


DEFINITIONS = (
    _define("adf", "Augmented Dickey-Fuller t", AugmentedTest("t", dickey_fuller)),
    _define("adf-z", "Augmented Dickey-Fuller normalised bias", AugmentedTest("bias", dickey_fuller)),
)
