"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import (
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    NullProcess,
    Simulation,
    Statistic,
)
from cvgen.core.options import Option
from cvgen.core.specification import Specification
from cvgen.core.values import Wholes
from cvgen.families.costs import SHORT_PATIENCE
from cvgen.families.standard_plan import NO_TABLES
from cvgen.families.unit_root.bierens.statistic import bierens, design


def _work(spec: Specification) -> float:
    columns = spec.option("degree") + spec.top_lag + 3
    shortening = 0.03 * spec.top_lag * columns**2 * isinstance(spec.lags, str)
    return float(
        spec.nobs * (1 + 0.09 * spec.option("degree") * (spec.top_lag + 3)) + columns**3 / 60 + shortening
    )


def _correction(spec: Specification) -> float:
    """A very long lag search outgrows the processor's caches."""
    return 1 + isinstance(spec.lags, str) * 0.4 * spec.top_lag**3 / _work(spec)


DEFINITIONS = (
    Definition(
        id="bierens",
        title="Bierens",
        about=About(
            "The ADF regression gets a constant, a trend and the cosines cos(jπ(t - ½)/T) for j below the "
            "degree. The statistic is the t ratio of φ, the lagged level's coefficient, or T φ / |1 - Σ "
            "b_j|.",
            ("Bierens (1997), Journal of Econometrics 81, 29-64.",),
        ),
        tail="low",
        null_hypothesis=f"{UNIT_ROOT}, perhaps with a drift",
        alternative="it is stationary around a smooth, perhaps nonlinear trend",
        arguments=Arguments(
            trends=("ct",),
            options={"degree": 10, "form": "t"},
            declares=(
                Option("degree", "Order of the Chebyshev trend; 1 is a straight line", numbers=Wholes(1, 30)),
                Option("form", "Form of the statistic", words=("t", "bias")),
            ),
        ),
        statistic=Statistic(
            compute=bierens,
            design=design,
            freedom=lambda spec, lags: spec.length - 3 - 2 * lags - spec.option("degree"),
        ),
        null=NullProcess(opposite_tail="Bierens reads that as a sign of a nonlinear trend"),
        simulation=Simulation(tolerance=0.002, lags_share_a_pass=False),
        cost=Cost(weight=_work, correction=_correction, patience=lambda spec: SHORT_PATIENCE),
        tables=NO_TABLES,
    ),
)
