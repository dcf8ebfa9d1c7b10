"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import (
    STATIONARY,
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    NullProcess,
    Simulation,
    Statistic,
)
from cvgen.families.standard_plan import NO_TABLES
from cvgen.families.unit_root.likelihood_ratio import table
from cvgen.families.unit_root.likelihood_ratio.statistic import likelihood_ratio

DEFINITIONS = (
    Definition(
        id="lr",
        title="Likelihood-ratio unit-root",
        about=About(
            f"For {table.SHORTEST} to {table.LONGEST} observations. The statistic is the log ratio of two "
            "averages of exact likelihoods: over stationary ARMA models, and over those with a unit root, at "
            "least favourable weights. The models allow for serial correlation and changing variance. The "
            "p-value is the largest under any of them, so it needs neither lags nor a bootstrap.",
            (
                "King (1980), Annals of Statistics 8, 1265-1271.",
                "Elliott, Müller and Watson (2015), Econometrica 83, 771-811.",
            ),
            {"trend": "ct"},
        ),
        tail="high",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        arguments=Arguments(trends=table.TRENDS, lag_rules=(), series_defaults={}),
        statistic=Statistic(
            compute=likelihood_ratio,
            freedom=lambda spec, lags: spec.length - 2 if spec.length >= table.SHORTEST else 0,
            presample=lambda options: 0,
        ),
        null=NullProcess(derived=table.worst_null, worst_case=True),
        simulation=Simulation(tolerance=0.005),
        cost=Cost(
            weight=lambda spec: 3000 + 80 * spec.length, search_work=lambda spec, lags: 2e4 * spec.length
        ),
        tables=NO_TABLES,
    ),
)
