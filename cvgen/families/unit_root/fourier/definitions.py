"""The family's entries in the registry."""

from __future__ import annotations

from functools import partial

from cvgen.core.definition import (
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    NullProcess,
    Simulation,
    Statistic,
)
from cvgen.core.specification import AUTO
from cvgen.families.costs import regression_work
from cvgen.families.unit_root.dfgls.point_optimal import derivation_memory, derivation_work
from cvgen.families.unit_root.dfgls.statistic import GLS_DETAILS, GlsTest, gls_detrended
from cvgen.families.unit_root.dickey_fuller.frequency_rule import FREQUENCY_RULE, default_frequency_rule
from cvgen.families.unit_root.dickey_fuller.statistic import (
    AugmentedTest,
    Model,
    augmented_design,
    dickey_fuller,
)
from cvgen.families.unit_root.fourier.plan import plan_for
from cvgen.numerics.terms import Detrending, Terms


def lagrange_multiplier(terms: Terms, nobs: int) -> Model:
    """Fit the terms to the differences, then test what is left.

    The regression holds the terms' differences: a constant, and Fourier terms of the same frequencies.
    """
    return Model(Terms("c", terms.frequencies), Detrending(terms, root=1.0))


def drift_removed(terms: Terms, nobs: int) -> Model:
    """For the LM F test, the level is the one estimated under the null of no Fourier terms."""
    return Model(Terms("c", terms.frequencies), Detrending(Terms("ct"), root=1.0))


_ENDERS_LEE_DF = "Enders and Lee (2012), Economics Letters 117, 196-199."
_ENDERS_LEE_LM = "Enders and Lee (2012), Oxford Bulletin of Economics and Statistics 74, 574-599."

ABOUT = {
    "fourier-adf": About(
        "The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t, with sin(2πkt/T) and cos(2πkt/T) among the terms to stand for smooth change of "
        "unknown form.",
        (_ENDERS_LEE_DF,),
        {"trend": "ct"},
    ),
    "fourier-lm": About(
        "Fit a trend, sin(2πkt/T) and cos(2πkt/T) to Δy, and let S_t sum the residuals. The statistic is "
        "the t ratio of S_{t-1} in the regression of Δy_t on it, a constant, the differenced terms and "
        "lags of ΔS.",
        (_ENDERS_LEE_LM,),
        {"frequency": 1},
    ),
    "fourier-gls": About(
        "The terms, sin(2πkt/T) and cos(2πkt/T) are removed by GLS at the root 1 + c̄/T, which leaves u. "
        "The statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags of Δu.",
        ("Rodrigues and Taylor (2012), Oxford Bulletin of Economics and Statistics 74, 736-759.",),
        {"trend": "ct", "frequency": 1},
    ),
    "fourier-adf-f": About(
        "The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the Fourier ADF regression, Δy_t = "
        "terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t; with a searched frequency, the "
        "largest F.",
        (_ENDERS_LEE_DF,),
        {"trend": "ct"},
    ),
    "fourier-lm-f": About(
        "The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the regression of Δy_t on them, a "
        "constant, S_{t-1} and lags of ΔS, where S is the series less its drift; with a searched "
        "frequency, the largest F.",
        (_ENDERS_LEE_LM,),
        {"max_frequency": 3},
    ),
}


_GLS_COST = Cost(
    weight=regression_work,
    setup_work=derivation_work,
    search_memory=derivation_memory,
    kernel_memory=derivation_memory,
)


def _define(test: str, title: str, trends: tuple[str, ...], procedure: AugmentedTest) -> Definition:
    # An F test asks whether there are any Fourier terms, so its null has none for the lags to imitate.
    is_t = procedure.statistic == "t"
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="low" if is_t else "high",
        null_hypothesis=UNIT_ROOT if is_t else "the Fourier terms are zero, in a series with a unit root",
        alternative="it is stationary around a smoothly changing trend"
        if is_t
        else "the trend has a Fourier component",
        arguments=Arguments(
            trends=trends,
            options={"frequency": None} | ({FREQUENCY_RULE.name: default_frequency_rule} if is_t else {}),
            declares=(FREQUENCY_RULE,) if is_t else (),
            series_defaults={"lags": "aic", "frequency": AUTO},
        ),
        statistic=Statistic(
            compute=procedure,
            design=partial(augmented_design, procedure),
            freedom=procedure.freedom,
            details=GLS_DETAILS if isinstance(procedure, GlsTest) else {},
            positive=not is_t,
        ),
        null=NullProcess(lacks_fourier_terms=not is_t),
        simulation=Simulation(kernel="unit_root.dickey_fuller"),
        cost=_GLS_COST if isinstance(procedure, GlsTest) else Cost(weight=regression_work),
        tables=plan_for(trends, has_rule=is_t),
    )


_BOTH = ("c", "ct")

DEFINITIONS = (
    _define("fourier-adf", "Enders-Lee Fourier ADF", _BOTH, AugmentedTest("t", dickey_fuller)),
    _define("fourier-lm", "Enders-Lee Fourier LM", ("ct",), AugmentedTest("t", lagrange_multiplier)),
    _define("fourier-gls", "Rodrigues-Taylor Fourier GLS", _BOTH, GlsTest("t", gls_detrended)),
    _define("fourier-adf-f", "F for the Fourier ADF terms", _BOTH, AugmentedTest("f", dickey_fuller)),
    _define("fourier-lm-f", "F for the Fourier LM terms", ("ct",), AugmentedTest("f", drift_removed)),
)
