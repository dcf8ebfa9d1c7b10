"""Unit-root tests with Fourier terms: Enders and Lee's DF and LM, Rodrigues and Taylor's GLS."""

from __future__ import annotations

from typing import Any

from cvgen.specification import AUTO, Specification
from cvgen.statistics.augmented import AugmentedTest, Model
from cvgen.statistics.definition import UNIT_ROOT, Definition
from cvgen.statistics.dfgls import GlsTest, gls_detrended
from cvgen.statistics.dickey_fuller import dickey_fuller
from cvgen.statistics.tabulation import (
    FREQUENCIES,
    LAST_DENSE_SIZE,
    Tabulation,
    families,
    standard_replications,
)
from cvgen.statistics.terms import Detrending, Terms


def _lagrange_multiplier(terms: Terms, nobs: int) -> Model:
    """Fit the terms to the differences, then test what is left.

    The regression holds the terms' differences: a constant, and waves of the same frequencies.
    """
    return Model(Terms("c", terms.frequencies), Detrending(terms, root=1.0))


def _drift_removed(terms: Terms, nobs: int) -> Model:
    """For the LM F test, the level is the one estimated under the null of no wave."""
    return Model(Terms("c", terms.frequencies), Detrending(Terms("ct"), root=1.0))


def _is_tabulated(spec: Specification) -> bool:
    """With three or more waves a lag search changes its habits as T grows, faster than a surface follows."""
    return (
        spec.max_lags is None or spec.frequency not in ("1-3", "1-4", "1-5") or spec.nobs <= LAST_DENSE_SIZE
    )


def _define(
    test: str, title: str, trends: tuple[str, ...], procedure: AugmentedTest, **own: Any
) -> Definition:
    return Definition(
        id=test,
        title=title,
        trends=trends,
        options={"frequency": None},
        series_defaults={"lags": "aic", "frequency": AUTO},
        compute=procedure,
        freedom=procedure.freedom,
        kernel="augmented",
        tables=Tabulation(
            families=families(trend=trends, frequency=(*FREQUENCIES, AUTO)),
            replications=standard_replications,
            include=_is_tabulated,
        ),
        **own,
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
        AugmentedTest("t", _lagrange_multiplier),
        f_test="fourier-lm-f",
        **_UNIT_ROOT_TEST,
    ),
    # The GLS test has no F test of its own; the ADF one has the same null.
    _define(
        "fourier-gls",
        "Rodrigues-Taylor Fourier GLS",
        _BOTH,
        GlsTest("t", gls_detrended),
        f_test="fourier-adf-f",
        **_UNIT_ROOT_TEST,
    ),
    _define(
        "fourier-adf-f", "F for the Fourier ADF terms", _BOTH, AugmentedTest("f", dickey_fuller), **_F_TEST
    ),
    _define(
        "fourier-lm-f", "F for the Fourier LM terms", ("ct",), AugmentedTest("f", _drift_removed), **_F_TEST
    ),
)
