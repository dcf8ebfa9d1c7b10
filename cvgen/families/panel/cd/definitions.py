"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import About, Definition, NullProcess, Statistic
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.outcome import Detail
from cvgen.core.processes import SystemProcess
from cvgen.core.specification import Specification
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.cd.statistic import cd, freedom, of_adf, overlaps
from cvgen.families.panel.error_model import independence_null
from cvgen.families.panel.spans import groups_of
from cvgen.families.standard_plan import NO_TABLES

_MOST_CHECKED = 50
_OF = Option(
    "of",
    "What is correlated: the series less their terms, or the residuals of their ADF regressions",
    words=("series", "adf"),
    title="Correlations of",
)


def _lags(options: Mapping[str, Any]) -> int | str:
    """By default aic, with of = adf."""
    return "aic" if options["of"] == "adf" else 0


def _check(spec: Specification) -> None:
    shared.check_panel(spec)
    if spec.lags and not of_adf(spec):
        raise InputError("lags", spec.lags, "0, or of = adf, whose regressions take the lags")
    # A sample that is too short is refused afterwards. So is one with too many pairs of groups to try here.
    if freedom(spec, spec.top_lag) > 0 and len(groups_of(spec)) <= _MOST_CHECKED:
        overlaps(spec)


def _products(spec: Specification) -> float:
    return 5 + 6 * len(groups_of(spec)) + of_adf(spec) * shared.regression_products(spec.top_lag + 4)


DEFINITIONS = (
    Definition(
        id="cd",
        title="Pesaran CD",
        about=About(
            "The statistic is the scaled sum of the correlations between all pairs of units, as R's plm "
            'computes it. Both of its tails reject. For series that are persistent, use of="adf" or their '
            "differences: unrelated walks are correlated by chance.",
            ("Pesaran (2004), Cambridge Working Papers in Economics 0435.",),
        ),
        tail="high",
        null_hypothesis="the units are independent of each other",
        alternative="they are correlated on average",
        data=shared.UNITS_OF_ONE_VARIABLE,
        arguments=replace(
            shared.ONE_VARIABLE,
            options={"units": None, "of": "series"},
            declares=(*shared.ONE_VARIABLE.declares, _OF),
            series_defaults={"lags": _lags},
            check=_check,
        ),
        statistic=Statistic(
            compute=cd,
            freedom=freedom,
            details={
                "signed": Detail("The statistic, with its sign.", printed=False),
                "mean_correlation": Detail("The mean of the correlations."),
                **shared.NORMAL_PVALUE,
                **shared.UNIT_LAGS,
            },
            positive=True,
            by_magnitude=True,
            presample=lambda options: 1 + options["lags"] if options.get("of") == "adf" else 0,
        ),
        null=NullProcess(
            process=lambda spec: (
                SystemProcess(spec.variables) if of_adf(spec) else SystemProcess(0, spec.variables)
            ),
            fit=lambda values, spec, outcome: independence_null(values, spec, integrated=of_adf(spec)),
        ),
        simulation=shared.SIMULATION,
        cost=shared.cost_of(_products),
        tables=NO_TABLES,
    ),
)
