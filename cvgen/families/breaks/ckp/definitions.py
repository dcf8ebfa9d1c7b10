"""The family's entry in the registry."""

from __future__ import annotations

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Simulation, Statistic
from cvgen.core.options import MAIC, Option
from cvgen.core.outcome import DATES_SEARCHED, Detail
from cvgen.core.specification import Specification
from cvgen.families.breaks.ckp.null_model import walk_with_break
from cvgen.families.breaks.ckp.statistic import FORMS, SHORTEST, ckp, design
from cvgen.families.costs import SHORT_PATIENCE
from cvgen.families.standard_plan import NO_TABLES
from cvgen.families.unit_root.dfgls.statistic import GLS_DETAILS
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.one_break import trimmed

_SHORTEST_REGIME = 2


def _freedom(spec: Specification, lags: int) -> int:
    feasible = spec.length >= SHORTEST and trimmed(spec) >= _SHORTEST_REGIME
    return spec.length - 6 - 2 * lags if feasible else 0


DEFINITIONS = (
    Definition(
        id="ckp",
        title="GLS unit-root test with one break (after Carrion-i-Silvestre, Kim and Perron)",
        about=About(
            "A trend with one break is removed by GLS at the root 1 + c̄/T, where c̄ depends on the date, and "
            "the date has the least GLS sum of squares. The statistic is one of Ng and Perron's M tests on "
            "what is left, or the DF-GLS t ratio. A lag rule is applied to the OLS-detrended series. The "
            "Gaussian null has no break, which is cautious; the fitted null keeps the break.",
            ("Carrion-i-Silvestre, Kim and Perron (2009), Econometric Theory 25, 1754-1792.",),
        ),
        tail="low",
        null_hypothesis="the series has a unit root, with or without a break in its trend",
        alternative="it is stationary around a trend that may break once",
        arguments=Arguments(
            trends=("ct",),
            options={"break_in": "both", "trim": 0.1, "form": "mzt"},
            declares=(Option("form", "Form of the statistic", words=FORMS),),
            choices={"break_in": ("trend", "both")},
            series_defaults={"lags": MAIC},
            search_length=short_bandwidth,
        ),
        statistic=Statistic(
            compute=ckp,
            design=design,
            freedom=_freedom,
            details=GLS_DETAILS
            | DATES_SEARCHED
            | {"forms": Detail("Every form's statistic, by name.", annotation="dict[str, float]")},
        ),
        null=NullProcess(fit=walk_with_break),
        simulation=Simulation(tolerance=0.003, convergence=0.5, longest_simulated=1000),
        cost=Cost(
            weight=lambda spec: spec.length * (200 + 10 * spec.top_lag),
            patience=lambda spec: SHORT_PATIENCE,
            search_work=lambda spec, lags: 20_000 * spec.length,
        ),
        tables=NO_TABLES,
    ),
)
