"""The family's entries in the registry."""

from __future__ import annotations

from typing import Any

from cvgen.core.definition import Definition
from cvgen.core.options import SEASONAL
from cvgen.core.specification import AUTO, Specification
from cvgen.families.costs import regression_work
from cvgen.families.kpss.about import ABOUT
from cvgen.families.kpss.design import design
from cvgen.families.kpss.plan import TRENDS, plan_for
from cvgen.families.kpss.statistic import fourier_f, kpss
from cvgen.families.standard_plan import (
    FREQUENCIES,
    standard_plan,
)
from cvgen.numerics.terms import candidate_terms


def _freedom(spec: Specification, bandwidth: int) -> int:
    # With one residual direction, or a bandwidth of T - 2 or more, the statistic is the same for all data.
    return spec.length - 1 - max(len(candidate_terms(spec)[-1]), bandwidth + 1)


_SHARED: dict[str, Any] = {
    "tail": "high",
    "positive": True,
    "trends": TRENDS,
    "nulls": ("white-noise",),
    "freedom": _freedom,
    "atom": lambda spec: 0.5 if spec.lags == AUTO else None,  # where the bandwidth reaches T - 1
    "kernel": "kpss",
    "work": regression_work,
}

DEFINITIONS = (
    Definition(
        id="kpss",
        title="KPSS",
        about=ABOUT["kpss"],
        null_hypothesis="the series is stationary around its deterministic terms",
        alternative="it has a unit root",
        lag_rules=("short", "long", AUTO),
        series_defaults={"lags": "short"},
        declares=(SEASONAL,),
        compute=kpss,
        design=design,
        tables=plan_for(),
        **_SHARED,
    ),
    Definition(
        id="fourier-kpss",
        title="Becker-Enders-Lee Fourier KPSS",
        about=ABOUT["fourier-kpss"],
        null_hypothesis="the series is stationary around a smoothly changing trend",
        alternative="it has a unit root",
        options={"frequency": None},
        lag_rules=("short", "long", AUTO),
        series_defaults={"lags": "short", "frequency": AUTO},
        compute=kpss,
        design=design,
        tables=plan_for(frequency=FREQUENCIES),
        # A search simulated without a wave would reject far too often when there is one.
        conditions_on_frequency=True,
        f_test="fourier-kpss-f",
        **_SHARED,
    ),
    Definition(
        id="fourier-kpss-f",
        title="F for the Fourier KPSS terms",
        about=ABOUT["fourier-kpss-f"],
        null_hypothesis="the Fourier terms are zero, in a series of uncorrelated noise",
        alternative="the trend has a Fourier component",
        options={"frequency": None},
        lag_rules=(),
        series_defaults={"frequency": AUTO},
        compute=fourier_f,
        design=design,
        tables=standard_plan(trend=TRENDS, frequency=(*FREQUENCIES, AUTO)),
        **_SHARED,
    ),
)
