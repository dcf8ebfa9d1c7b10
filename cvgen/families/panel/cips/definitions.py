"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Definition, NullProcess, Statistic
from cvgen.core.errors import InputError
from cvgen.core.outcome import Detail
from cvgen.core.shapes import PANEL
from cvgen.core.specification import Specification
from cvgen.families.panel.cips.statistic import cips, freedom, null_model
from cvgen.families.panel.pooled.definitions import IPS
from cvgen.numerics.lag_rules import short_bandwidth

_MOST_NUMBERS = 2_000_000


def _check(spec: Specification) -> None:
    if not spec.asymptotic and spec.variables * spec.nobs > _MOST_NUMBERS:
        raise InputError("units", spec.variables, f"at most {_MOST_NUMBERS // spec.length:,} of this length")


def _work(spec: Specification) -> float:
    fits = 1 if isinstance(spec.lags, int) else 2 + spec.top_lag
    return spec.variables * (
        spec.nobs * (2.5 + 0.5 * spec.top_lag) + fits * (8 + (2 * spec.top_lag + 6) ** 3 / 50)
    )


DEFINITIONS = (
    Definition(
        id="cips",
        title="Pesaran CIPS",
        about=About(
            "Each unit's ADF regression also holds the panel's mean: its lagged level, its change, and as "
            "many lags of that as of the unit's own. The statistic is the mean of the t ratios, none of "
            "them truncated. The units are tested on the dates that all have, and the result's parts hold "
            "each one's plain ADF test.",
            ("Pesaran (2007), Journal of Applied Econometrics 22, 265-312.",),
        ),
        tail="low",
        null_hypothesis=IPS.null_hypothesis,
        alternative=IPS.alternative,
        data=PANEL,
        arguments=replace(
            IPS.arguments,
            trends=("n", "c", "ct"),
            lag_rules=("aic", "bic"),
            search_length=short_bandwidth,
            check=_check,
        ),
        statistic=Statistic(
            compute=cips,
            freedom=freedom,
            details={
                "cadf": Detail("Each unit's t ratio.", annotation="list[float]"),
                "cadf_lags": Detail("Each unit's lags.", annotation="list[int]"),
            },
        ),
        null=NullProcess(process=IPS.null.process, fit=null_model),
        simulation=IPS.simulation,
        cost=replace(IPS.cost, weight=_work),
        tables=IPS.tables,
    ),
)
