"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Simulation, Statistic
from cvgen.core.errors import InputError
from cvgen.core.options import BREAKS, TRIM
from cvgen.core.outcome import DATES_SEARCHED, Detail
from cvgen.core.specification import Specification
from cvgen.core.values import Wholes
from cvgen.families.breaks.sup_f.null_model import random_walk, without_breaks
from cvgen.families.breaks.sup_f.statistic import (
    GRID_DATES,
    adf_around_regimes,
    coefficients,
    largest_f,
    most_breaks,
    regime_design,
    shortest_regime,
)
from cvgen.families.costs import SHORT_PATIENCE
from cvgen.families.standard_plan import NO_TABLES
from cvgen.numerics.lag_rules import short_bandwidth

USUAL_TRIM, USUAL_BREAKS, MOST_BREAKS = 0.15, 5, 20
SHORTEST_REGIME = replace(TRIM, meaning="Least share of the sample in each regime")
_BAI_PERRON = (
    "Bai and Perron (1998), Econometrica 66, 47-78.",
    "Bai and Perron (2003), Journal of Applied Econometrics 18, 1-22.",
)


def breaks_that_fit(trim: float) -> int:
    return int(1 / trim + 1e-9) - 1


def _default_breaks(options: Mapping[str, Any]) -> int:
    """5, or as many as the trim has room for."""
    return min(USUAL_BREAKS, breaks_that_fit(options["trim"]))


def _check(spec: Specification) -> None:
    if most_breaks(spec) > (room := breaks_that_fit(spec.trim or USUAL_TRIM)):
        problem = f"trim = {spec.trim} leaves no room for {spec.breaks} breaks"
        raise InputError("breaks", spec.breaks, f"at most {room}, or a smaller trim", problem=problem)


def _freedom(spec: Specification, lags: int) -> int:
    """Every regime needs more observations than it has coefficients."""
    if shortest_regime(spec) <= coefficients(spec):
        return 0
    return spec.length - (most_breaks(spec) + 1) * coefficients(spec) - 2 * lags


def _search_work(spec: Specification, dates: int) -> float:
    """Nanoseconds for a second and further breaks, among so many dates."""
    span = max(1 - 3 * (spec.trim or 0.0), 0) * dates
    return (most_breaks(spec) > 1) * span**2 * (1.5 * coefficients(spec) + 0.2 * most_breaks(spec))


def _weight(spec: Specification) -> float:
    regression = (40 + 8 * spec.top_lag) * (spec.test == "adf-breaks")
    passes = spec.length * (20 + 15 * coefficients(spec) + regression)
    return passes + _search_work(spec, min(spec.length, GRID_DATES))


_SUP_F = Definition(
    id="sup-f",
    title="Quandt-Andrews sup-F",
    about=About(
        "The largest F, over the dates, for a change in the mean, or in both coefficients of a linear trend: "
        "(T - 2q)(SSR_0 / SSR_1 - 1) with q coefficients, as in strucchange. It assumes that there is no "
        "unit root; `cvgen.breaks` checks that first.",
        ("Andrews (1993), Econometrica 61, 821-856.",),
    ),
    errors="fitted",
    tail="high",
    null_hypothesis="the series is stationary around deterministic terms that never change",
    alternative="its mean or trend breaks, or it has a unit root",
    arguments=Arguments(
        trends=("c", "ct"),
        options={"trim": USUAL_TRIM},
        declares=(SHORTEST_REGIME,),
        lag_rules=(),
        series_defaults={},
        check=_check,
    ),
    statistic=Statistic(
        compute=largest_f, design=regime_design, freedom=_freedom, positive=True, details=DATES_SEARCHED
    ),
    null=NullProcess(kinds=("white-noise",), fit=without_breaks),
    simulation=Simulation(
        tolerance=0.003,
        convergence=0.5,
        longest_simulated=1000,
        kernel_is_exact=lambda spec: most_breaks(spec) == 1 or spec.nobs <= GRID_DATES,
    ),
    cost=Cost(
        weight=_weight,
        patience=lambda spec: SHORT_PATIENCE,
        search_work=lambda spec, lags: (
            1.5 * _search_work(spec, spec.length) + spec.length * (20_000 if most_breaks(spec) > 1 else 200)
        ),
    ),
    tables=NO_TABLES,
)
_BREAKS = replace(BREAKS, numbers=Wholes(1, MOST_BREAKS))

DEFINITIONS = (
    _SUP_F,
    replace(
        _SUP_F,
        id="udmax",
        title="Bai-Perron UDmax",
        about=About(
            "The largest of supF(j) = (T - (j + 1)q)(SSR_0 / SSR_j - 1) / j, where SSR_j belongs to the best "
            "partition with j breaks, up to `breaks`. If it rejects at 5%, the breaks are counted by testing "
            "each number against one more, and each date gets a 95% interval. It assumes that there is no "
            "unit root; `cvgen.breaks` checks that first.",
            _BAI_PERRON,
        ),
        arguments=replace(
            _SUP_F.arguments,
            options={"trim": USUAL_TRIM, "breaks": _default_breaks},
            declares=(SHORTEST_REGIME, _BREAKS),
        ),
        statistic=replace(
            _SUP_F.statistic,
            details=DATES_SEARCHED
            | {
                "sup_f": Detail("supF(j) for j = 1, 2, ... breaks.", annotation="list[float]"),
                "dates_by_count": Detail("The best dates for each j.", annotation="list[list[int]]"),
            },
        ),
    ),
    replace(
        _SUP_F,
        id="adf-breaks",
        title="ADF around least-squares regimes",
        about=About(
            "Remove each regime's mean or line, in the best partition with up to `breaks`, which leaves u. "
            "The statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags of Δu, with "
            "the steps from one regime into the next set to zero, and the variance SSR over the rows. It is "
            "cvgen's own, and tells `cvgen.breaks` whether Bai and Perron's tests apply.",
            _BAI_PERRON[1:],
        ),
        tail="low",
        null_hypothesis="the series has a unit root",
        alternative="it is stationary around a mean or a trend with up to that many breaks",
        arguments=Arguments(
            trends=("c", "ct"),
            options={"trim": USUAL_TRIM, "breaks": 1},
            declares=(SHORTEST_REGIME, _BREAKS),
            series_defaults={"lags": "bic"},
            search_length=short_bandwidth,
            check=_check,
        ),
        statistic=Statistic(
            compute=adf_around_regimes,
            freedom=lambda spec, lags: _freedom(spec, lags) - 2 - most_breaks(spec),
        ),
        null=NullProcess(fit=random_walk),
    ),
)
