"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import About, Definition, Statistic
from cvgen.core.errors import InputError
from cvgen.core.options import UNITS, Option
from cvgen.core.outcome import Detail
from cvgen.core.specification import Specification
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.llc.statistic import freedom, llc
from cvgen.families.standard_plan import NO_TABLES

_CONVENTION = Option(
    "convention",
    "Whose statistic is computed (plm-dfcor is plm's with dfcor=TRUE)",
    words=("plm", "plm-dfcor", "gretl"),
)


def _bandwidth(options: Mapping[str, Any]) -> int:
    """By default 3.21 T^(1/3), rounded; gretl rounds it down, with the regression's rows for T."""
    if options["convention"] == "gretl" and isinstance(lags := options["lags"], int):
        return shared.within_sample(lambda nobs: 3.21 * max(nobs - 1 - lags, 0) ** (1 / 3), options)
    return shared.within_sample(lambda nobs: round(3.21 * nobs ** (1 / 3)), options)


def _check(spec: Specification) -> None:
    shared.check_panel(spec)
    if spec.option("convention") == "gretl" and isinstance(spec.lags, str):
        raise InputError("lags", spec.lags, "a number with convention = gretl, which has no lag search")


DEFINITIONS = (
    Definition(
        id="llc",
        title="Levin-Lin-Chu",
        about=About(
            "Each unit's change and lagged level are cleared of its terms and lags, scaled by its standard "
            "deviation, and pooled in one regression. The statistic is the adjusted t*, as R's plm computes "
            "it. The panel must be balanced.",
            ("Levin, Lin and Chu (2002), Journal of Econometrics 108, 1-24.",),
        ),
        tail="low",
        null_hypothesis=shared.UNIT_ROOTS,
        alternative="they share a stationary root",
        data=shared.BALANCED_UNITS,
        arguments=replace(
            shared.ONE_VARIABLE,
            trends=("n", "c", "ct"),
            options={"units": None, "convention": "plm", "bandwidth": _bandwidth},
            declares=(UNITS, _CONVENTION, shared.BANDWIDTH),
            check=_check,
        ),
        statistic=Statistic(
            compute=llc,
            freedom=freedom,
            details={
                "coefficient": Detail("The pooled coefficient on the lagged level."),
                "unadjusted": Detail("Its t ratio, before the adjustment."),
                **shared.NORMAL_PVALUE,
                **shared.UNIT_LAGS,
            },
        ),
        null=shared.INDEPENDENT_WALKS,
        simulation=shared.SIMULATION,
        cost=shared.cost_of(lambda spec: 8 + shared.regression_products(spec.top_lag + 4)),
        tables=NO_TABLES,
    ),
)
