"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from cvgen.core.definition import COINTEGRATION, NO_COINTEGRATION, Definition, Detail, SystemProcess
from cvgen.core.errors import InputError
from cvgen.core.options import CASE, SEASONAL, VARIABLES, Option
from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.core.values import Wholes
from cvgen.families import system_plan
from cvgen.families.bounds.about import ABOUT
from cvgen.families.bounds.statistic import conditional_test, design, freedom, longest_lags
from cvgen.families.standard_plan import NO_TABLES
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.terms import candidate_terms

_BOUND = Option("bound", "The order of integration of x under the null", words=("i0", "i1"))
_X_LAGS = Option(
    "x_lags",
    "Lagged differences of each x, where fixed lags differ from y's",
    numbers=Wholes(0),
    title="Lags of x",
)


def _check(spec: Specification) -> None:
    if spec.option("x_lags") is not None and isinstance(spec.lags, str):
        raise InputError("x_lags", spec.option("x_lags"), "it only with a number for lags")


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


_SHARED: dict[str, Any] = {
    "lag_rules": ("aic", "bic"),
    "search_length": short_bandwidth,
    "check": _check,
    "details": {"lags_of_each": Detail("The lagged differences of y and of each x.")},
    "takes": "y, x",
    "process": _process,
    "compute": conditional_test,
    "design": design,
    "freedom": freedom,
    "kernel": "bounds",
    "work": _work,
    "tolerance": system_plan.TOLERANCE,
    "longest_simulated": 1000,
}
_F_TEST = Definition(
    id="bounds-f",
    title="Pesaran-Shin-Smith bounds F",
    about=ABOUT["bounds-f"],
    tail="high",
    positive=True,
    null_hypothesis="there is no relation among the levels",
    alternative="there is a level relation",
    trends=(),
    options={"variables": None, "bound": None, "case": 3},
    declares=(VARIABLES, _BOUND, CASE, _X_LAGS, SEASONAL),
    lookup_only=("variables", "bound"),
    from_data=lambda values, options: {"variables": len(values), "bound": "i1"},
    t_test="bounds-t",
    tables=TablePlan(
        families=combinations(
            case=range(1, 6), bound=_BOUND.words, variables=system_plan.TABULATED_VARIABLES
        ),
        replications=lambda spec: system_plan.system_replications(spec) * 3 // 4,
        sizes=(*system_plan.EVERY_SHORT_SIZE, *system_plan.LONGER_SIZES),
        lags=lambda nobs: range(short_bandwidth(nobs) + 1),
        rules=("aic",),
    ),
    **_SHARED,
)

DEFINITIONS = (
    _F_TEST,
    replace(
        _F_TEST,
        id="bounds-t",
        title="Pesaran-Shin-Smith bounds t",
        about=ABOUT["bounds-t"],
        tail="low",
        positive=False,
        t_test=None,
    ),
    Definition(
        id="fourier-adl",
        title="Fourier ADL",
        about=ABOUT["fourier-adl"],
        tail="low",
        null_hypothesis=NO_COINTEGRATION,
        alternative=f"{COINTEGRATION}, perhaps around a wave",
        trends=("c", "ct"),
        options={"variables": None, "frequency": None},
        series_defaults={"lags": "aic", "frequency": AUTO},
        declares=(VARIABLES, _X_LAGS, SEASONAL),
        lookup_only=("variables",),
        from_data=system_plan.count_variables,
        tables=NO_TABLES,
        **_SHARED,
    ),
)
