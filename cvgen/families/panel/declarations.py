"""What the definitions of the tests on a whole panel have in common."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import Arguments, Cost, NullProcess, Simulation
from cvgen.core.errors import InputError
from cvgen.core.options import UNITS, VARIABLES, Option
from cvgen.core.outcome import Detail
from cvgen.core.registry import TESTS
from cvgen.core.series import Panel, Series
from cvgen.core.shapes import DataShape
from cvgen.core.specification import Specification
from cvgen.core.values import Wholes
from cvgen.families import system_plan
from cvgen.families.panel.error_model import unit_root_null
from cvgen.families.panel.spans import SPANS, check_spans, panel_options
from cvgen.families.panel.sums import with_part
from cvgen.numerics.lag_rules import short_bandwidth

UNIT_ROOTS = "every series in the panel has a unit root"
NO_COINTEGRATION = "in no unit is y cointegrated with x"
MOST_REGRESSORS = 6

_MOST_NUMBERS = 2_000_000
# Nominal core-seconds. None of these tests has tables, so a default call waits for its simulation.
_PATIENCE = 3.0
_SECONDS_A_UNIT = 1e-4

BANDWIDTH = Option("bandwidth", "Lags in the Bartlett long-run variances", numbers=Wholes(0))
NORMAL_PVALUE = {
    "pvalue_normal": Detail("The p-value by the normal limit, which other programs print.", printed=False)
}
UNIT_LAGS = {"unit_lags": Detail("Each unit's lags.", annotation="list[int]")}

UNITS_OF_ONE_VARIABLE = DataShape(
    takes="data", several_units=True, balanced=False, lookup_only=("units", "spans"), from_data=panel_options
)
BALANCED_UNITS = replace(UNITS_OF_ONE_VARIABLE, balanced=True, lookup_only=("units",))


def _system_options(data: Series, options: Mapping[str, Any]) -> dict[str, Any]:
    variables = len(data.members[0].values) if isinstance(data, Panel) else 2
    return panel_options(data, options) | {"variables": variables}


UNITS_OF_Y_AND_X = replace(
    UNITS_OF_ONE_VARIABLE,
    takes="y, x",
    several_variables=True,
    lookup_only=("units", "variables", "spans"),
    from_data=_system_options,
)


def check_panel(spec: Specification) -> None:
    if spec.asymptotic:
        raise InputError("nobs", "inf", "a finite length, since this test's null is simulated at it")
    if spec.variables * spec.nobs > _MOST_NUMBERS:
        most = _MOST_NUMBERS // (spec.length * (spec.option("variables") or 1))
        raise InputError("units", spec.option("units"), f"at most {most:,} of this length")
    check_spans(spec)
    # A sample that is too short for any bandwidth is refused afterwards, for that reason.
    if (bandwidth := spec.option("bandwidth") or 0) >= spec.nobs and TESTS[spec.test].statistic.freedom(
        spec, 0
    ) > 0:
        raise InputError("bandwidth", bandwidth, f"at most T - 1 = {spec.length - 1}")


def within_sample(bandwidth: Callable[[float], float], options: Mapping[str, Any]) -> int:
    """A default bandwidth. A length that is missing or infinite is refused afterwards."""
    nobs = options["nobs"] or math.inf
    return 0 if nobs == math.inf else int(min(bandwidth(nobs), nobs - 1))


def usual_bandwidth(options: Mapping[str, Any]) -> int:
    """By default 4(T/100)^(2/9), rounded."""
    return within_sample(lambda nobs: round(4 * (nobs / 100) ** (2 / 9)), options)


ONE_VARIABLE = Arguments(
    trends=("c", "ct"),
    options={"units": None},
    declares=(UNITS, SPANS),
    lag_rules=("aic", "bic"),
    search_length=short_bandwidth,
    check=check_panel,
)


def system_arguments(options: Mapping[str, Any], *declared: Option, trends: tuple[str, ...]) -> Arguments:
    variables = replace(VARIABLES, numbers=Wholes(2, MOST_REGRESSORS + 1))
    return replace(
        ONE_VARIABLE,
        trends=trends,
        options={"units": None, "variables": None, **options},
        declares=(UNITS, variables, SPANS, BANDWIDTH, *declared),
    )


INDEPENDENT_WALKS = NullProcess(process=system_plan.independent_walks, fit=unit_root_null)
# The standardisations move with T in their own ways, so no length is extrapolated from shorter ones.
SIMULATION = Simulation(
    tolerance=system_plan.TOLERANCE, longest_simulated=_MOST_NUMBERS, lags_share_a_pass=False
)


def simulated_together(tests: Mapping[str, str]) -> Simulation:
    """`tests` gives the id of each part's test."""
    return replace(
        SIMULATION, siblings=lambda spec: tuple(with_part(spec, part, test) for part, test in tests.items())
    )


def cost_of(products: Callable[[Specification], float]) -> Cost:
    """`products` counts the multiplications for one date of one unit."""

    def weight(spec: Specification) -> float:
        each = 1.2 * (spec.option("variables") or 1) + 0.13 * products(spec)
        return float(spec.option("units") * (spec.nobs + 5) * each)

    return Cost(
        weight=weight,
        patience=lambda spec: _PATIENCE,
        search_work=lambda spec, lags: 1e9 * _SECONDS_A_UNIT * spec.variables + 5 * weight(spec),
        fit_work=lambda spec: 500 * spec.nobs * spec.variables,
    )


def regression_products(columns: int) -> float:
    return columns * (columns + 5) / 2
