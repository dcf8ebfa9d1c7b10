"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cvgen.core.arrays import Floats
from cvgen.core.definition import Definition, Detail
from cvgen.core.errors import InputError
from cvgen.core.options import CASE, MOST_VARIABLES, SEASONAL, VARIABLES, Option
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan
from cvgen.core.values import Wholes
from cvgen.families import system_plan
from cvgen.families.johansen.about import ABOUT
from cvgen.families.johansen.drift import DRIFT, DRIFTING_CASES, NONE, STRONG, check_drift, process
from cvgen.families.johansen.statistic import design, freedom, johansen, model_of
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.regression import standardise
from cvgen.numerics.systems import has_drift
from cvgen.numerics.terms import candidate_terms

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


def _from_data(values: Floats, options: Mapping[str, Any]) -> Mapping[str, Any]:
    """Any drift will do for now; `_settle` chooses one once the other options are known to be sound."""
    open_drift = options.get("drift") is None and CASE.parse(options.get("case") or _CASE) in DRIFTING_CASES
    return {"variables": len(values)} | ({"drift": NONE} if open_drift else {})


def _settle(values: Floats, spec: Specification) -> Mapping[str, Any]:
    if (case := spec.option("case")) not in DRIFTING_CASES:
        return {}
    z = standardise(values, centre=True)
    drifts = has_drift(z, candidate_terms(spec)[0], case, model_of(z, spec).lags, spec.option("rank"))
    return {"drift": STRONG if drifts else NONE}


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
        positive=True,
        null_hypothesis="there are no more cointegrating relations than the rank",
        alternative=alternative,
        trends=(),
        options={"variables": None, "case": _CASE, "rank": 0},
        declares=(VARIABLES, CASE, _RANK, DRIFT, SEASONAL),
        series_defaults={"lags": 1},
        lag_rules=("aic", "bic"),
        search_length=short_bandwidth,
        check=_check,
        details={"eigenvalues": Detail("The squared canonical correlations, largest first.")},
        takes="data",
        process=process,
        lookup_only=("variables",),
        from_data=_from_data,
        suggested=_settle,
        compute=johansen,
        design=design,
        freedom=freedom,
        kernel="johansen",
        work=_work,
        tolerance=system_plan.TOLERANCE,
        longest_simulated=1000,
        tables=_PLAN,
    )


DEFINITIONS = (
    _define("johansen-trace", "trace", "there are more"),
    _define("johansen-max", "maximum eigenvalue", "there is one more"),
)
