"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Statistic
from cvgen.core.options import SEASONAL
from cvgen.core.specification import AUTO, Specification
from cvgen.families.costs import bandwidth_correction, regression_work
from cvgen.families.standard_plan import (
    FREQUENCIES,
    standard_plan,
)
from cvgen.families.unit_root.kpss.plan import TRENDS, plan_for
from cvgen.families.unit_root.kpss.statistic import design, fourier_f, kpss
from cvgen.numerics.terms import candidate_terms

_BECKER_ENDERS_LEE = "Becker, Enders and Lee (2006), Journal of Time Series Analysis 27, 381-409."

ABOUT = {
    "kpss": About(
        "Regress y_t on the terms. The statistic is Σ S_t² / (T² ω²), where S_t sums the residuals up to "
        "t and ω² is their Bartlett long-run variance. The hypotheses are the reverse of ADF's.",
        ("Kwiatkowski, Phillips, Schmidt and Shin (1992), Journal of Econometrics 54, 159-178.",),
        {"trend": "ct"},
    ),
    "fourier-kpss": About(
        "Regress y_t on the terms, sin(2πkt/T) and cos(2πkt/T). The statistic is KPSS on those residuals: "
        "Σ S_t² / (T² ω²). A searched frequency is judged by the distribution at the one chosen.",
        (_BECKER_ENDERS_LEE,),
        {"trend": "ct"},
    ),
    "fourier-kpss-f": About(
        "The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the regression of y_t on them and "
        "the terms; with a searched frequency, the largest F. It has no correction for serial "
        "correlation.",
        (_BECKER_ENDERS_LEE,),
        {"trend": "ct"},
    ),
}


def _freedom(spec: Specification, bandwidth: int) -> int:
    # With one residual direction, or a bandwidth of T - 2 or more, the statistic is the same for all data.
    return spec.length - 1 - max(len(candidate_terms(spec)[-1]), bandwidth + 1)


def _atom(spec: Specification) -> float | None:
    """An automatic bandwidth can reach T - 1, where the statistic is a half for all data."""
    return 0.5 if spec.lags == AUTO else None


_KPSS = Definition(
    id="kpss",
    title="KPSS",
    about=ABOUT["kpss"],
    tail="high",
    null_hypothesis="the series is stationary around its deterministic terms",
    alternative="it has a unit root",
    arguments=Arguments(
        trends=TRENDS,
        lag_rules=("short", "long", AUTO),
        series_defaults={"lags": "short"},
        declares=(SEASONAL,),
    ),
    statistic=Statistic(compute=kpss, design=design, freedom=_freedom, positive=True),
    null=NullProcess(kinds=("white-noise",)),
    cost=Cost(weight=regression_work, correction=bandwidth_correction),
    tables=replace(plan_for(), atom=_atom),
)
_FOURIER = replace(_KPSS.arguments, options={"frequency": None}, declares=())

DEFINITIONS = (
    _KPSS,
    replace(
        _KPSS,
        id="fourier-kpss",
        title="Becker-Enders-Lee Fourier KPSS",
        about=ABOUT["fourier-kpss"],
        null_hypothesis="the series is stationary around a smoothly changing trend",
        arguments=replace(_FOURIER, series_defaults={"lags": "short", "frequency": AUTO}),
        tables=replace(plan_for(frequency=FREQUENCIES), atom=_atom),
    ),
    replace(
        _KPSS,
        id="fourier-kpss-f",
        title="F for the Fourier KPSS terms",
        about=ABOUT["fourier-kpss-f"],
        null_hypothesis="the Fourier terms are zero, in a series of uncorrelated noise",
        alternative="the trend has a Fourier component",
        arguments=replace(_FOURIER, lag_rules=(), series_defaults={"frequency": AUTO}),
        statistic=replace(_KPSS.statistic, compute=fourier_f),
        null=replace(_KPSS.null, lacks_fourier_terms=True),
        tables=standard_plan(trend=TRENDS, frequency=(*FREQUENCIES, AUTO)),
    ),
)
