"""The family's entries in the registry."""

from __future__ import annotations

from functools import partial
from typing import Any

from cvgen.core.definition import UNIT_ROOT, Definition
from cvgen.core.specification import AUTO
from cvgen.families.costs import regression_work
from cvgen.families.dfgls.statistic import GLS_DETAILS, GlsTest, gls_detrended
from cvgen.families.dickey_fuller.design import augmented_design
from cvgen.families.dickey_fuller.frequency_rule import FREQUENCY_RULE, default_frequency_rule
from cvgen.families.dickey_fuller.statistic import AugmentedTest, dickey_fuller
from cvgen.families.fourier.about import ABOUT
from cvgen.families.fourier.plan import plan_for
from cvgen.families.fourier.statistic import drift_removed, lagrange_multiplier


def _define(
    test: str, title: str, trends: tuple[str, ...], procedure: AugmentedTest, **hypotheses: Any
) -> Definition:
    # An F test asks whether there is any wave, so its null has none for the lags to imitate.
    has_rule = procedure.statistic == "t"
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        trends=trends,
        options={"frequency": None} | ({FREQUENCY_RULE.name: default_frequency_rule} if has_rule else {}),
        declares=(FREQUENCY_RULE,) if has_rule else (),
        series_defaults={"lags": "aic", "frequency": AUTO},
        compute=procedure,
        design=partial(augmented_design, procedure),
        freedom=procedure.freedom,
        kernel="dickey_fuller",
        work=regression_work,
        tables=plan_for(trends, has_rule=has_rule),
        **hypotheses,
    )


_UNIT_ROOT_TEST: dict[str, Any] = {
    "tail": "low",
    "null_hypothesis": UNIT_ROOT,
    "alternative": "it is stationary around a smoothly changing trend",
}
_F_TEST: dict[str, Any] = {
    "tail": "high",
    "positive": True,
    "null_hypothesis": "the Fourier terms are zero, in a series with a unit root",
    "alternative": "the trend has a Fourier component",
}
_BOTH = ("c", "ct")

DEFINITIONS = (
    _define(
        "fourier-adf",
        "Enders-Lee Fourier ADF",
        _BOTH,
        AugmentedTest("t", dickey_fuller),
        f_test="fourier-adf-f",
        **_UNIT_ROOT_TEST,
    ),
    _define(
        "fourier-lm",
        "Enders-Lee Fourier LM",
        ("ct",),
        AugmentedTest("t", lagrange_multiplier),
        f_test="fourier-lm-f",
        **_UNIT_ROOT_TEST,
    ),
    # The GLS test has no F test of its own; the ADF one has the same null.
    _define(
        "fourier-gls",
        "Rodrigues-Taylor Fourier GLS",
        _BOTH,
        GlsTest("t", gls_detrended),
        details=GLS_DETAILS,
        f_test="fourier-adf-f",
        **_UNIT_ROOT_TEST,
    ),
    _define(
        "fourier-adf-f", "F for the Fourier ADF terms", _BOTH, AugmentedTest("f", dickey_fuller), **_F_TEST
    ),
    _define(
        "fourier-lm-f", "F for the Fourier LM terms", ("ct",), AugmentedTest("f", drift_removed), **_F_TEST
    ),
)
