"""The augmented Dickey-Fuller t ratio and normalised bias."""

from __future__ import annotations

from dataclasses import replace

from cvgen.options import TRENDS
from cvgen.statistics.augmented import AugmentedTest, Model
from cvgen.statistics.definition import UNIT_ROOT, Definition
from cvgen.statistics.tabulation import SIZES, Tabulation, families, standard_replications
from cvgen.statistics.terms import Terms

STATIONARY = "it is stationary around its deterministic terms"
# With many lags the bias divides by a number that may be near zero, so it needs a finer grid;
# with a quadratic trend, a finer one still.
_BIAS_SIZES = (42, 45, 48, 52, 58, 65, 74, 87, 105, 127, 155, 185, 215, 240, 300)
_QUADRATIC_SIZES = (49, 51, 53, 54, 56, 59, 60, 63, 67, 71, 77, 83)

_TABLES = Tabulation(families=families(trend=TRENDS), replications=standard_replications)
_BIAS_TABLES = replace(
    _TABLES,
    sizes=tuple(sorted(SIZES + _BIAS_SIZES + _QUADRATIC_SIZES)),
    include=lambda spec: spec.nobs not in _QUADRATIC_SIZES or (spec.trend == "ctt" and spec.max_lags is None),
)


def dickey_fuller(terms: Terms, nobs: int) -> Model:
    """The terms sit in the test regression itself."""
    return Model(terms)


def _define(test: str, title: str, procedure: AugmentedTest, tables: Tabulation = _TABLES) -> Definition:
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
        tables=tables,
    )


DEFINITIONS = (
    _define("adf", "Augmented Dickey-Fuller t", AugmentedTest("t", dickey_fuller)),
    _define(
        "adf-z", "Augmented Dickey-Fuller normalised bias", AugmentedTest("bias", dickey_fuller), _BIAS_TABLES
    ),
)
