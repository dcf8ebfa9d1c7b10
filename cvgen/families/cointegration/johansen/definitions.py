"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cvgen.core.definition import (
    About,
    Arguments,
    Cost,
    Definition,
    NullProcess,
    Procedure,
    Simulation,
    Statistic,
)
from cvgen.core.errors import InputError
from cvgen.core.options import ALPHA, CASE, MOST_VARIABLES, SEASONAL, VARIABLES, Option
from cvgen.core.outcome import Detail
from cvgen.core.series import Series
from cvgen.core.shapes import DataShape
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan
from cvgen.core.values import Wholes
from cvgen.families import system_plan
from cvgen.families.cointegration.johansen.drift import (
    DRIFT,
    DRIFTING_CASES,
    NONE,
    STRONG,
    check_drift,
    process,
)
from cvgen.families.cointegration.johansen.statistic import design, freedom, johansen, null_model
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.terms import candidate_terms

_MODEL = (
    "In the error-correction model with p lagged differences and N rows, let λ_1 ≥ λ_2 ≥ ... be the squared "
    "canonical correlations of Δz_t and z_{t-1}, net of the lags and the free terms. For rank r the "
    "statistic is "
)
_ALL_RANKS = " `cvgen.johansen` tests every rank, with a fitted null."
_SOURCE = ("Johansen (1991), Econometrica 59, 1551-1580.",)

ABOUT = {
    "johansen-trace": About(_MODEL + "-N times the sum of log(1 - λ_i) over i > r." + _ALL_RANKS, _SOURCE),
    "johansen-max": About(_MODEL + "-N log(1 - λ_{r+1})." + _ALL_RANKS, _SOURCE),
}


_RANK = Option("rank", "Cointegrating relations under the null", numbers=Wholes(0, MOST_VARIABLES - 1))
_CASE = 3
_PLAN = TablePlan(
    families=tuple(
        {"case": case, "drift": drift, "variables": variables, "rank": rank}
        for case in range(1, 6)
        for drift in ((NONE, STRONG) if case in DRIFTING_CASES else (None,))
        for variables in system_plan.TABULATED_VARIABLES
        for rank in range(variables)
    ),
    replications=lambda spec: 2**18 if spec.nobs <= 100 else 2**17,
    sizes=(30, 33, 37, 43, 52, 66, 92, 140, 250, 600),
    lags=lambda nobs: (0, 1),
    rules=(),
    # Two lags' cells cannot tell a surface how further ones act, however long the series.
    interpolates=lambda spec: spec.top_lag <= 1,
)


def _check(spec: Specification) -> None:
    if (rank := spec.option("rank")) >= spec.variables:
        raise InputError("rank", rank, f"fewer than the {spec.variables} series")
    check_drift(spec)


def _from_data(data: Series, options: Mapping[str, Any]) -> Mapping[str, Any]:
    """Any drift will do for now; the procedure chooses one once the other options are known to be sound."""
    open_drift = options.get("drift") is None and CASE.parse(options.get("case") or _CASE) in DRIFTING_CASES
    return {"variables": len(data.values)} | ({"drift": NONE} if open_drift else {})


def _work(spec: Specification) -> float:
    size, depth, terms = spec.variables, spec.top_lag + 2.5, len(candidate_terms(spec)[0])
    each = spec.nobs * size * (1.2 + 0.07 * depth * (size + terms)) + 0.02 * (size * depth) ** 3 + 3 * size**3
    return each * (1 if isinstance(spec.lags, int) else 2.5)


def _define(test: str, title: str, alternative: str) -> Definition:
    return Definition(
        id=test,
        title=f"Johansen {title}",
        about=ABOUT[test],
        tail="high",
        null_hypothesis="there are no more cointegrating relations than the rank",
        alternative=alternative,
        arguments=Arguments(
            trends=(),
            options={"variables": None, "case": _CASE, "rank": 0},
            declares=(VARIABLES, CASE, _RANK, DRIFT, SEASONAL),
            series_defaults={"lags": 1},
            lag_rules=("aic", "bic"),
            search_length=short_bandwidth,
            check=_check,
        ),
        data=DataShape(
            takes="data", several_variables=True, lookup_only=("variables",), from_data=_from_data
        ),
        statistic=Statistic(
            positive=True,
            details={
                "eigenvalues": Detail(
                    "The squared canonical correlations, largest first.", annotation="list[float]"
                )
            },
            compute=johansen,
            design=design,
            freedom=freedom,
        ),
        null=NullProcess(process=process, fit=null_model),
        simulation=Simulation(tolerance=system_plan.TOLERANCE, longest_simulated=1000),
        cost=Cost(weight=_work),
        tables=_PLAN,
    )


_TRACE = _define("johansen-trace", "trace", "there are more")
_EVERY_RANK = Procedure(
    id="johansen",
    title="Johansen's cointegrating rank",
    about=About(
        "Rank 0, 1, ... is tested by the trace and by the maximum eigenvalue. The null is fitted at each "
        "rank by default, since in finite samples it depends on the drift, the dynamics and the speed of "
        "adjustment. Lags are lagged differences, one fewer than the order of the autoregression in levels.",
        (*_SOURCE, "Cavaliere, Rahbek and Taylor (2012), Econometrica 80, 1721-1740."),
    ),
    data=_TRACE.data,
    errors="fitted",
    tests=("johansen-trace", "johansen-max"),
    options={
        **{name: _TRACE.options_on_data[name] for name in ("case", "lags", "max_lags", "seasonal", "drift")},
        "alpha": ALPHA,
    },
)

DEFINITIONS = (_EVERY_RANK, _TRACE, _define("johansen-max", "maximum eigenvalue", "there is one more"))
