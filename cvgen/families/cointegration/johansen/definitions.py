"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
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
from cvgen.core.further_terms import DUMMIES, Dates, FurtherSeries, GivenColumns
from cvgen.core.options import ALPHA, BREAK_AT, CASE, MOST_VARIABLES, SEASONAL, VARIABLES, Option
from cvgen.core.outcome import Detail
from cvgen.core.series import Series
from cvgen.core.shapes import DataShape
from cvgen.core.specification import Specification
from cvgen.core.values import Wholes
from cvgen.families import system_plan
from cvgen.families.cointegration.johansen.drift import (
    DRIFT,
    DRIFTING_CASES,
    NONE,
    check_drift,
    process,
)
from cvgen.families.cointegration.johansen.plan import PLAN
from cvgen.families.cointegration.johansen.statistic import design, freedom, johansen, null_model
from cvgen.families.further_terms import check_columns, patience
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.terms import RESTRICTED_TERM, candidate_terms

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
_VARIABLES = replace(
    VARIABLES, meaning="Number of series that are modelled", numbers=Wholes(1, MOST_VARIABLES)
)
_WEAKLY_EXOGENOUS = Option(
    "weakly_exogenous",
    "Further I(1) series, which enter the relations but are not modelled",
    numbers=FurtherSeries(1, MOST_VARIABLES - 1),
)
_FURTHER = (
    *DUMMIES,
    replace(BREAK_AT, meaning="Known breaks in case 2 or 4: the old regime's last date", numbers=Dates()),
    Option(
        "restricted", "Fixed columns inside the relations", numbers=GivenColumns(), title="Restricted columns"
    ),
    _WEAKLY_EXOGENOUS,
)


def _check(spec: Specification) -> None:
    modelled, case = spec.option("variables"), spec.option("case")
    if spec.variables > MOST_VARIABLES or (spec.variables == 1 and not spec.known_breaks):
        allowed = (
            f"from 2 to {MOST_VARIABLES} series, any weakly exogenous ones counted; or one with break_at"
        )
        raise InputError("variables", modelled, allowed)
    if (rank := spec.option("rank")) >= modelled:
        raise InputError("rank", rank, f"fewer than the {modelled} series")
    if spec.known_breaks and case not in RESTRICTED_TERM:
        allowed = (
            "2 for shifts in the level or 4 for breaks in the trend, with break_at; or step_at in its place"
        )
        raise InputError("case", case, allowed)
    check_drift(spec)
    check_columns(spec, spec.top_lag + 1)


def _from_data(data: Series, options: Mapping[str, Any]) -> Mapping[str, Any]:
    """Any drift will do for now; the procedure chooses one once the other options are known to be sound."""
    open_drift = options.get("drift") is None and CASE.parse(options.get("case") or _CASE) in DRIFTING_CASES
    given = options.get(_WEAKLY_EXOGENOUS.name)
    modelled = len(data.values) - (0 if given is None else _WEAKLY_EXOGENOUS.parse(given))
    return {"variables": modelled} | ({"drift": NONE} if open_drift else {})


def _work(spec: Specification) -> float:
    size, depth, terms = spec.variables, spec.top_lag + 2.5, len(candidate_terms(spec)[0])
    each = spec.nobs * size * (1.2 + 0.07 * depth * (size + terms)) + 0.02 * (size * depth) ** 3 + 3 * size**3
    return each * (1 if isinstance(spec.lags, int) else 2.5)


def _siblings(spec: Specification) -> tuple[Specification, ...]:
    return replace(spec, test="johansen-trace"), replace(spec, test="johansen-max")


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
            declares=(_VARIABLES, CASE, _RANK, DRIFT, SEASONAL, *_FURTHER),
            series_defaults={"lags": 1},
            lag_rules=("aic", "bic"),
            search_length=short_bandwidth,
            check=_check,
        ),
        data=DataShape(
            takes="data",
            several_variables=True,
            lookup_only=("variables",),
            from_data=_from_data,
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
        simulation=Simulation(tolerance=system_plan.TOLERANCE, longest_simulated=1000, siblings=_siblings),
        cost=Cost(
            fit_work=lambda spec: spec.nobs * spec.variables * (1000 + 150 * spec.variables),
            weight=_work,
            patience=patience,
        ),
        tables=PLAN,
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
        **{name: _TRACE.options_on_data[name] for name in _TRACE.option_names if name != "rank"},
        "rank": Option(
            "rank",
            "The rank at which the vectors and loadings are given, if not the one found",
            numbers=Wholes(0, MOST_VARIABLES),
        ),
        "alpha": ALPHA,
    },
)

DEFINITIONS = (_EVERY_RANK, _TRACE, _define("johansen-max", "maximum eigenvalue", "there is one more"))
