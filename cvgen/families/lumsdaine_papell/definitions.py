"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import Definition
from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.families.costs import rule_work
from cvgen.families.lumsdaine_papell.plan import PLAN
from cvgen.families.lumsdaine_papell.statistic import LEAST_GAP, SHAPES, lumsdaine_papell
from cvgen.families.two_break_plan import TRIMS
from cvgen.numerics import date_search
from cvgen.numerics.date_search import Candidates, check_trim
from cvgen.numerics.one_break import LINEAR_TREND


def _freedom(spec: Specification, lags: int) -> int:
    regressors = len(LINEAR_TREND) + 2 * len(SHAPES[str(spec.break_in)]) + 1 + lags
    return spec.length - 1 - lags - regressors if Candidates.of(spec, lags, LEAST_GAP).count else 0


def _check(spec: Specification) -> None:
    if spec.breaks != 2:
        raise InputError("breaks", spec.breaks, "2 for lumsdaine-papell; for one break use zivot-andrews")
    check_trim(spec, LEAST_GAP)


def _work(spec: Specification) -> float:
    fixed, per_lag = (2.5, 0.55) if spec.break_in == "both" else (1.0, 0.14)
    cost = [fixed + per_lag * lags for lags in range(spec.top_lag + 1)]
    each = cost[-1] if isinstance(spec.lags, int) else rule_work(spec, cost)
    return each * (Candidates.of(spec, 0, LEAST_GAP).count + 6 * spec.nobs)


DEFINITIONS = (
    Definition(
        id="lumsdaine-papell",
        title="Lumsdaine-Papell",
        tail="low",
        null_hypothesis="the series has a unit root and no break",
        alternative="it is stationary around a trend that breaks twice",
        trends=("ct",),
        options={"break_in": "intercept", "trim": TRIMS[0], "breaks": 2},
        series_defaults={"lags": 0},
        compute=lumsdaine_papell,
        freedom=_freedom,
        check=_check,
        kernel="lumsdaine_papell",
        tables=PLAN,
        tolerance=0.003,
        convergence=0.5,
        irregularity=date_search.lost_share,
        longest_simulated=1000,
        work=_work,
    ),
)
