"""The family's entry in the registry. It runs on the Dickey-Fuller family's statistic and kernel."""

from __future__ import annotations

from functools import partial

from cvgen.core.definition import (
    STATIONARY,
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    Simulation,
    Statistic,
)
from cvgen.families.costs import regression_work
from cvgen.families.standard_plan import NO_TABLES
from cvgen.families.unit_root.dickey_fuller.statistic import AugmentedTest, Model, augmented_design
from cvgen.numerics.terms import Detrending, Terms

_ONE_DEGREE_LESS = {"ct": "c", "ctt": "ct"}


def _model(terms: Terms, nobs: int) -> Model:
    """The trend is fitted to the differences, and the regression holds its own differences."""
    return Model(Terms(_ONE_DEGREE_LESS[terms.trend]), Detrending(terms, root=1.0))


_PROCEDURE = AugmentedTest("t", _model)

DEFINITIONS = (
    Definition(
        id="schmidt-phillips",
        title="Schmidt-Phillips LM",
        about=About(
            "S is the series less a trend that is estimated from its differences. The statistic is the t "
            "ratio of S_{t-1} in a regression of ΔS_t on it, the trend's differences and lags of ΔS.",
            ("Schmidt and Phillips (1992), Oxford Bulletin of Economics and Statistics 54, 257-287.",),
        ),
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        arguments=Arguments(trends=("ct", "ctt")),
        statistic=Statistic(
            compute=_PROCEDURE, design=partial(augmented_design, _PROCEDURE), freedom=_PROCEDURE.freedom
        ),
        simulation=Simulation(kernel="unit_root.dickey_fuller", tolerance=0.002),
        cost=Cost(weight=regression_work),
        tables=NO_TABLES,
    ),
)
