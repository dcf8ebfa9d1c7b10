"""The family's entries in the registry."""

from __future__ import annotations

import sys
from dataclasses import replace

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Simulation, Statistic
from cvgen.core.errors import InputError
from cvgen.core.outcome import Detail
from cvgen.core.specification import Specification
from cvgen.families.breaks.chow_yamamoto.plan import PLAN, irregularity
from cvgen.families.breaks.chow_yamamoto.statistic import (
    candidate_dates,
    chow_yamamoto,
    degrees_of_freedom,
    design,
)

ABOUT = {
    "chow-yamamoto": About(
        "At each date, Δy_t is regressed in either regime on a constant, a trend, y_{t-1} and lags of Δy, "
        "with further regressors that keep the test valid under a unit root. The statistic is the largest "
        "Chow F for equal coefficients. Its p-value is the larger of those under a random walk and under "
        "white noise.",
        ("Yamamoto (1996), Japanese Economic Review 47, 170-186.",),
        {"lags": 1},
    ),
}


def _freedom(spec: Specification, lags: int) -> int:
    return degrees_of_freedom(spec.length, lags)[1] if candidate_dates(spec, lags) else 0


def _check(spec: Specification) -> None:
    if spec.asymptotic:
        raise InputError("nobs", "inf", f"a finite length: {spec.test} nears its limit too slowly to use it")


def _work(spec: Specification) -> float:
    typical = {"aic": spec.top_lag / 2, "bic": spec.top_lag / 3}.get(str(spec.lags), spec.top_lag)
    return spec.nobs * (32 + 5 * typical + 0.25 * typical**2)


DEFINITIONS = (
    Definition(
        id="chow-yamamoto",
        title="Chow-Yamamoto step-wise F",
        about=ABOUT["chow-yamamoto"],
        tail="high",
        null_hypothesis="the drift, the trend and the autoregressive coefficients never change",
        alternative="at least one of them changes at some date",
        arguments=Arguments(trends=("ct",), options={"trim": 0.15}, check=_check),
        statistic=Statistic(
            positive=True,
            details={
                "f_path": Detail("Chow's F at each date.", annotation="list[float]"),
                "f_path_start": Detail("The date of the path's first value.", dated=True, annotation="int"),
                "pointwise_critical_values": Detail(
                    "Those of F at one date that was chosen in advance.", annotation="dict[float, float]"
                ),
                "degrees_of_freedom": Detail("Of that F distribution.", annotation="tuple[int, int]"),
            },
            compute=chow_yamamoto,
            design=design,
            freedom=_freedom,
            presample=lambda options: options["lags"] + 2,
        ),
        null=NullProcess(kinds=("random-walk", "white-noise")),
        simulation=Simulation(
            tolerance=0.002,
            convergence=0.5,
            # Under a random walk the quantiles are still far from their limit at T = 4000, and each lag is
            # one more restriction however long the series: nothing can be extrapolated from shorter ones.
            longest_simulated=sys.maxsize,
        ),
        cost=Cost(
            weight=_work,
            search_work=lambda spec, lags: spec.nobs * (1400 + 16 * lags**2),
            kernel_memory=lambda spec: 200 * spec.nobs * (spec.top_lag + 1),
        ),
        tables=replace(PLAN, irregularity=irregularity, lags_fade=False),
    ),
)
