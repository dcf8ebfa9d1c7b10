"""The family's entry in the registry."""

from __future__ import annotations

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Simulation, Statistic
from cvgen.core.outcome import DATES_SEARCHED, Detail
from cvgen.core.specification import Specification
from cvgen.families.breaks.hlt.null_model import without_break
from cvgen.families.breaks.hlt.statistic import dates_tried, hlt
from cvgen.families.costs import SHORT_PATIENCE
from cvgen.families.standard_plan import NO_TABLES
from cvgen.numerics.lag_rules import short_bandwidth

_SHORTEST_REGIME = 2


def _freedom(spec: Specification, lags: int) -> int:
    dates = dates_tried(spec)
    return spec.length - 4 if min(dates.start, spec.length - dates.stop + 1) >= _SHORTEST_REGIME else 0


def _weight(spec: Specification) -> float:
    return spec.length * (150 + 15 * short_bandwidth(spec.length))


DEFINITIONS = (
    Definition(
        id="hlt",
        title="Harvey-Leybourne-Taylor",
        about=About(
            "t_0 is the largest absolute t ratio for a change of slope in the levels, and t_1 that for a "
            "change of mean in the differences, both with Bartlett variances. The statistic is "
            "w t_0 + m (1 - w) t_1, where the weight w falls from 1 to 0 as KPSS statistics of the residuals "
            "point to a unit root. With break_in = both the level may shift too, but only the slope is "
            "tested. The fitted null has a unit root unless the series is clearly stationary.",
            ("Harvey, Leybourne and Taylor (2009), Econometric Theory 25, 995-1029.",),
        ),
        errors="fitted",
        tail="high",
        null_hypothesis="the trend's slope never changes, with or without a unit root",
        alternative="the slope changes",
        arguments=Arguments(
            trends=("ct",),
            options={"break_in": "trend", "trim": 0.1},
            choices={"break_in": ("trend", "both")},
            lag_rules=(),
            series_defaults={},
        ),
        statistic=Statistic(
            compute=hlt,
            freedom=_freedom,
            positive=True,
            presample=lambda options: 0,
            details=DATES_SEARCHED
            | {
                "t_levels": Detail("The largest absolute t ratio in the levels, t_0."),
                "t_differences": Detail("That in the differences, t_1."),
                "weight_of_levels": Detail("w. The date is t_0's if this is above a half, or else t_1's."),
            },
        ),
        null=NullProcess(kinds=("random-walk", "white-noise"), fit=without_break),
        simulation=Simulation(tolerance=0.003, convergence=0.5, longest_simulated=1000),
        cost=Cost(
            weight=_weight,
            patience=lambda spec: SHORT_PATIENCE,
            search_work=lambda spec, lags: spec.length * 5000 * (2 + short_bandwidth(spec.length)),
        ),
        tables=NO_TABLES,
    ),
)
