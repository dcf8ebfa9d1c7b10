"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Simulation, Statistic
from cvgen.core.errors import InputError
from cvgen.core.options import GENERAL_RULES, Option
from cvgen.core.outcome import Detail
from cvgen.core.processes import SystemProcess
from cvgen.core.series import Series
from cvgen.core.shapes import DataShape
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan
from cvgen.core.values import Wholes
from cvgen.families.costs import PATIENCE
from cvgen.families.seasonal.hegy.null_model import null_model
from cvgen.families.seasonal.hegy.parts import (
    JOINT_PARTS,
    T_PARTS,
    answered_by,
    every_part,
    siblings,
    terms_of,
)
from cvgen.families.seasonal.hegy.statistic import design, freedom, hegy

_PERIOD = Option("period", "Observations in a year, or in another cycle", numbers=Wholes(2, 60))
_MEANS = Option("means", "A mean for each season, or one for all", words=("seasonal", "common"))
_PAIRS = "a pair of roots by its cycles in a period"
_F_PART = Option(
    "part", f"What is tested: {_PAIRS}, the seasonal roots, or all", numbers=Wholes(1, 29), words=JOINT_PARTS
)
_ANY_PART = replace(
    _F_PART,
    meaning=f"What is tested: {_PAIRS}, frequency zero or π, the seasonal roots, or all",
    words=T_PARTS + JOINT_PARTS,
)
_ABOUT = About(
    "The seasonal difference is regressed on the terms, on its own lags and on filtered levels, each of "
    "which keeps the unit roots of one frequency. The roots at zero and at π get a t ratio, and the others "
    "an F. The result's parts hold the other statistics. Without a period, the dates' own is used.",
    ("Hylleberg, Engle, Granger and Yoo (1990), Journal of Econometrics 44, 215-238.",),
    {"period": 4},
)
_SIZES = (*range(24, 41), *(43, 46, 50, 55, 60, 63, 66, 69, 74, 80, 87, 95, 104, 115, 140, 170))
_SIZES += (200, 260, 360, 550, 1000)
_FEWEST_MONTHS = 60


def _check(spec: Specification) -> None:
    if (part := spec.option("part")) not in (parts := every_part(period := spec.option("period"))):
        raise InputError("part", part, f"one of {', '.join(map(str, parts))} with period = {period}")


def _work(spec: Specification) -> float:
    period = spec.option("period")
    columns, passes = len(terms_of(spec)) + period + spec.top_lag, 1 if isinstance(spec.lags, int) else 4
    tests = passes * period * (period + spec.top_lag / 2) ** 2 / 12
    shortening = 0.04 * spec.top_lag * columns**2 * (passes > 1)
    return float(spec.nobs * (0.8 + 0.06 * columns) + columns**3 / 60 + tests + shortening)


def _period_from_dates(series: Series, options: Mapping[str, Any]) -> Mapping[str, Any]:
    from cvgen.reading.dates.periodicity import period_of_dates  # look-ups need no reader

    if options.get("period") is not None:
        return {}
    if (period := period_of_dates(series)) is None:
        problem = "period is required for hegy, since the series has no dates that show one"
        raise InputError(
            "period", None, "4 for quarters, 12 for months, or any from 2 to 60", problem=problem
        )
    return {"period": period}


def _define(test: str, default_part: str, parts: Option) -> Definition:
    is_t = default_part in T_PARTS
    families = [
        {"period": period, "part": part, "trend": trend}
        for period in (4, 12)
        for part in every_part(period)
        for trend in ("c", "ct")
        if answered_by(part) == test
    ]
    differencing = Detail("The filter that removes the unit roots not rejected at 5%.", annotation="str")
    explosive = "the series is explosive at this frequency, or has a trend that the test leaves out"
    return Definition(
        id=test,
        title=f"HEGY {'t' if is_t else 'F'}",
        about=_ABOUT,
        tail="low" if is_t else "high",
        null_hypothesis="the series has unit roots at the frequencies tested",
        alternative="it has none at one or more of them",
        data=DataShape(inferred=("period",), from_data=_period_from_dates),
        arguments=Arguments(
            trends=("c", "ct"),
            options={"period": None, "part": default_part, "means": "seasonal"},
            declares=(_PERIOD, parts, _MEANS),
            lag_rules=GENERAL_RULES,
            check=_check,
            stand_in=lambda options: (
                "hegy-f" if is_t and options.get("part", "zero") not in T_PARTS else None
            ),
        ),
        statistic=Statistic(
            compute=hegy,
            design=design,
            freedom=freedom,
            presample=lambda options: options["period"] + options["lags"],
            details={"differencing": differencing},
            positive=not is_t,
        ),
        null=NullProcess(
            process=lambda spec: SystemProcess(1, period=spec.option("period")),
            fit=null_model,
            opposite_tail=explosive if is_t else None,
        ),
        simulation=Simulation(siblings=siblings, tolerance=0.002),
        cost=Cost(
            weight=_work,
            fit_work=lambda spec: spec.nobs * (3000 + 2 * spec.top_lag**2),
            patience=lambda spec: PATIENCE,
        ),
        tables=TablePlan(
            families=tuple(families),
            replications=lambda spec: 2**19 if spec.nobs <= 40 else 2**18 if spec.nobs <= 550 else 3 * 2**16,
            sizes=_SIZES,
            lags=lambda nobs: range(5),
            rules=("aic", "bic"),
            include=lambda spec: spec.option("period") == 4 or spec.nobs >= _FEWEST_MONTHS,
        ),
    )


DEFINITIONS = (_define("hegy", "zero", _ANY_PART), _define("hegy-f", "seasonal", _F_PART))
