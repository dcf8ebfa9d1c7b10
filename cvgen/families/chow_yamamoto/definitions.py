"""The family's entries in the registry."""

from __future__ import annotations

import sys

from cvgen.core.definition import Definition, Detail
from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.families.chow_yamamoto.about import ABOUT
from cvgen.families.chow_yamamoto.design import design
from cvgen.families.chow_yamamoto.plan import PLAN, irregularity
from cvgen.families.chow_yamamoto.statistic import candidate_dates, chow_yamamoto, degrees_of_freedom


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
        positive=True,
        null_hypothesis="the drift, the trend and the autoregressive coefficients never change",
        alternative="at least one of them changes at some date",
        trends=("ct",),
        options={"trim": 0.15},
        nulls=("random-walk", "white-noise"),
        details={
            "f_path": Detail("Chow's F at each date."),
            "f_path_start": Detail("The date of the path's first value.", dated=True),
            "pointwise_critical_values": Detail("Those of F at one date that was chosen in advance."),
            "degrees_of_freedom": Detail("Of that F distribution."),
        },
        compute=chow_yamamoto,
        design=design,
        freedom=_freedom,
        kernel="chow_yamamoto",
        check=_check,
        tables=PLAN,
        tolerance=0.002,
        convergence=0.5,
        irregularity=irregularity,
        # Under a random walk the quantiles are still far from their limit at T = 4000, and each lag is one
        # more restriction however long the series: nothing can be extrapolated from shorter ones.
        longest_simulated=sys.maxsize,
        lags_fade=False,
        work=_work,
        search_work=lambda spec, lags: spec.nobs * (1400 + 16 * lags**2),
    ),
)
