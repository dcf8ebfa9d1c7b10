"""The family's entry in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Simulation, Statistic
from cvgen.core.errors import InputError
from cvgen.core.options import TRIM, OnlyWith, Option
from cvgen.core.specification import Specification
from cvgen.families.breaks.kpss_break.statistic import SHIFTS, fitted_terms, kpss_break, stationary_with_shift
from cvgen.families.breaks.lnv.statistic import TRANSITION_DETAILS
from cvgen.families.costs import SHORT_PATIENCE
from cvgen.families.standard_plan import NO_TABLES
from cvgen.numerics.one_break import trimmed

_SHORTEST_REGIME = 2


def _check(spec: Specification) -> None:
    if spec.trend == "c" and spec.break_in != "intercept":
        raise InputError(
            "break_in", spec.break_in, f"intercept with trend = c, or {spec.break_in} with trend = ct"
        )
    if spec.option("shift") == "logistic" and spec.break_in == "trend":
        raise InputError("break_in", "trend", "intercept or both with shift = logistic")


def _freedom(spec: Specification, bandwidth: int) -> int:
    if spec.trim is not None and trimmed(spec) < _SHORTEST_REGIME:
        return 0
    # The shift's date and speed are fitted too.
    return spec.length - 1 - max(2 * (fitted_terms(spec) + 2), bandwidth + 1)


DEFINITIONS = (
    Definition(
        id="kpss-break",
        title="KPSS around an estimated shift",
        about=About(
            "Fit the terms and one shift by least squares, date included: a sudden one, or the logistic "
            "transition of `lnv`. The statistic is KPSS on the residuals. The idea is Harvey and Mills', but "
            "the statistic has not been compared with theirs. The Gaussian null has no shift; the fitted "
            "null keeps it.",
            ("Harvey and Mills (2004), Journal of Time Series Analysis 25, 863-894.",),
        ),
        errors="fitted",
        tail="high",
        null_hypothesis="the series is stationary around a level or trend that may shift once",
        alternative="it has a unit root, or further shifts",
        arguments=Arguments(
            trends=("c", "ct"),
            options={"break_in": "intercept", "shift": "dummy"},
            declares=(
                Option("shift", "Shape of the level shift", words=SHIFTS),
                replace(TRIM, default=0.1, only_with=OnlyWith("shift", ("dummy",))),
            ),
            lag_rules=("short", "long"),
            series_defaults={"lags": "short"},
            check=_check,
        ),
        statistic=Statistic(compute=kpss_break, freedom=_freedom, positive=True, details=TRANSITION_DETAILS),
        null=NullProcess(kinds=("white-noise",), fit=stationary_with_shift),
        simulation=Simulation(tolerance=0.003),
        cost=Cost(
            weight=lambda spec: spec.length * (60 * (1 + (spec.trim is None)) + 3 * spec.top_lag),
            # The weight counts each lag of the bandwidth ten times over.
            correction=lambda spec: (60 + 0.3 * spec.top_lag) / (60 + 3 * spec.top_lag),
            patience=lambda spec: SHORT_PATIENCE,
            search_work=lambda spec, lags: 18_000 * spec.length,
        ),
        tables=NO_TABLES,
    ),
)
