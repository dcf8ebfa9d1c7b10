"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import (
    COINTEGRATION,
    NO_COINTEGRATION,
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
from cvgen.core.further_terms import DUMMIES
from cvgen.core.options import CASE, SEASONAL, VARIABLES, Option
from cvgen.core.outcome import Detail
from cvgen.core.processes import SystemProcess
from cvgen.core.shapes import Y_AND_X
from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.core.values import WholesForEach
from cvgen.families import system_plan
from cvgen.families.cointegration.bounds.statistic import (
    conditional_test,
    design,
    freedom,
    longest_lags,
    null_model,
)
from cvgen.families.further_terms import check_columns, patience
from cvgen.families.standard_plan import NO_TABLES
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.terms import candidate_terms

_REGRESSION = "Regress Δy_t on the terms, y_{t-1}, x_{t-1}, Δx_t, and lags of Δy and of each Δx. "
_BOUNDS = (
    " `pvalue` is for x that are all I(1), and `pvalue_i0` for x that are all I(0); where they disagree the "
    "test is inconclusive."
)
_PESARAN = ("Pesaran, Shin and Smith (2001), Journal of Applied Econometrics 16, 289-326.",)

ABOUT = {
    "bounds-f": About(
        _REGRESSION
        + "The statistic is the F for the lagged levels, with the constant in case 2 and the trend "
        "in case 4. A level relation needs `t_test` and `x_test` to reject too." + _BOUNDS,
        _PESARAN,
    ),
    "bounds-t": About(_REGRESSION + "The statistic is the t ratio of y_{t-1}." + _BOUNDS, _PESARAN),
    "bounds-fx": About(
        _REGRESSION
        + "The statistic is the F for x_{t-1} alone. If F and t reject and this does not, y may be "
        "stationary by itself." + _BOUNDS,
        ("Sam, McNown and Goh (2019), Economic Modelling 80, 130-141.",),
    ),
    "fourier-adl": About(
        _REGRESSION + "The terms include a sine and a cosine, and the statistic is the t ratio of y_{t-1}. "
        "A searched frequency is the one with the least SSR; without lags, if those are searched too.",
        ("Banerjee, Arčabić and Lee (2017), Economic Modelling 67, 114-124.",),
        {"frequency": 1},
    ),
}


_TESTS = ("bounds-f", "bounds-t", "bounds-fx")
_BOUND = Option("bound", "The order of integration of x under the null", words=("i0", "i1"))
_X_LAGS = Option(
    "x_lags",
    "Lagged differences of each x, where fixed lags differ from y's",
    numbers=WholesForEach(0),
    same_as=lambda lags: lags[0] if isinstance(lags, tuple) and len(set(lags)) == 1 else lags,
    title="Lags of x",
)


def _search_moves_the_limit(spec: Specification) -> bool:
    """A stationary x's level and its lagged changes are correlated, so their choice matters at any T."""
    return spec.option("bound") == "i0" and isinstance(spec.lags, str)


def _check(spec: Specification) -> None:
    if spec.option("x_lags") is not None and isinstance(spec.lags, str):
        raise InputError("x_lags", spec.option("x_lags"), "it only with a number for lags")
    if isinstance(each := spec.option("x_lags"), tuple) and len(each) != spec.variables - 1:
        raise InputError("x_lags", list(each), f"one number, or one for each of the {spec.variables - 1} x")
    if spec.asymptotic and _search_moves_the_limit(spec):
        allowed = "a finite nobs: with stationary x, the limit depends on how many lags the search tries"
        raise InputError("nobs", "inf", allowed)
    check_columns(spec, max(longest_lags(spec)) + 1)


def _siblings(spec: Specification) -> tuple[Specification, ...]:
    return tuple(replace(spec, test=test) for test in _TESTS) if spec.test in _TESTS else (spec,)


def _process(spec: Specification) -> SystemProcess:
    return (
        SystemProcess(1, spec.variables - 1)
        if spec.option("bound") == "i0"
        else SystemProcess(spec.variables)
    )


def _work(spec: Specification) -> float:
    size, depth, candidates = spec.variables, max(longest_lags(spec)) + 2.5, candidate_terms(spec)
    products = size * (1.2 + 0.07 * depth * (size + len(candidates[0]) + 2 * len(candidates) - 2))
    solving = (size * depth + len(candidates[0])) ** 3 * (0.02 if isinstance(spec.lags, int) else 0.07)
    return spec.nobs * products + len(candidates) * solving


_F_TEST = Definition(
    id="bounds-f",
    title="Pesaran-Shin-Smith bounds F",
    about=ABOUT["bounds-f"],
    tail="high",
    null_hypothesis="there is no relation among the levels",
    alternative="there is a level relation",
    data=replace(
        Y_AND_X,
        lookup_only=("variables", "bound"),
        from_data=lambda data, options: {"variables": len(data.values), "bound": "i1"},
    ),
    arguments=Arguments(
        trends=(),
        options={"variables": None, "bound": None, "case": 3},
        declares=(VARIABLES, _BOUND, CASE, _X_LAGS, SEASONAL, *DUMMIES),
        lag_rules=("aic", "bic"),
        search_length=short_bandwidth,
        check=_check,
    ),
    statistic=Statistic(
        compute=conditional_test,
        design=design,
        freedom=freedom,
        details={
            "lags_of_each": Detail("The lagged differences of y and of each x.", annotation="list[int]")
        },
        positive=True,
    ),
    null=NullProcess(process=_process, fit=null_model),
    simulation=Simulation(
        tolerance=system_plan.TOLERANCE,
        longest_simulated=1000,
        siblings=_siblings,
        keeps_lags=_search_moves_the_limit,
    ),
    cost=Cost(weight=_work, patience=patience),
    tables=TablePlan(
        families=combinations(
            case=range(1, 6), bound=_BOUND.words, variables=system_plan.TABULATED_VARIABLES
        ),
        replications=lambda spec: system_plan.system_replications(spec) * 3 // 4,
        sizes=(*system_plan.EVERY_SHORT_SIZE, *system_plan.LONGER_SIZES),
        lags=lambda nobs: range(short_bandwidth(nobs) + 1),
        rules=("aic",),
    ),
)
_T_TEST = replace(
    _F_TEST,
    id="bounds-t",
    title="Pesaran-Shin-Smith bounds t",
    about=ABOUT["bounds-t"],
    tail="low",
    statistic=replace(_F_TEST.statistic, positive=False),
)
# No term is tested, so it does not matter whether the last one is restricted.
_EITHER_CASE = replace(CASE, same_as=lambda case: case | 1)
_X_TEST = replace(
    _F_TEST,
    id="bounds-fx",
    title="Sam-McNown-Goh bounds F of x",
    about=ABOUT["bounds-fx"],
    null_hypothesis="the levels of x do not enter the equation",
    alternative="they do",
    arguments=replace(
        _F_TEST.arguments,
        declares=tuple(_EITHER_CASE if one is CASE else one for one in _F_TEST.arguments.declares),
    ),
    tables=replace(_F_TEST.tables, families=tuple(one for one in _F_TEST.tables.families if one["case"] % 2)),
)

DEFINITIONS = (
    Procedure(
        id="bounds",
        title="Pesaran-Shin-Smith bounds tests",
        about=_F_TEST.about,
        data=_F_TEST.data,
        tests=_TESTS,
        options=_F_TEST.options_on_data,
    ),
    _F_TEST,
    _T_TEST,
    _X_TEST,
    replace(
        _T_TEST,
        id="fourier-adl",
        title="Fourier ADL",
        about=ABOUT["fourier-adl"],
        null_hypothesis=NO_COINTEGRATION,
        alternative=f"{COINTEGRATION}, perhaps around a wave",
        data=Y_AND_X,
        arguments=replace(
            _F_TEST.arguments,
            trends=("c", "ct"),
            options={"variables": None, "frequency": None},
            series_defaults={"lags": "aic", "frequency": AUTO},
            declares=(VARIABLES, _X_LAGS, SEASONAL, *DUMMIES),
        ),
        tables=NO_TABLES,
    ),
)
