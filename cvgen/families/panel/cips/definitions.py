"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Definition, Statistic
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.outcome import Detail
from cvgen.core.specification import Specification
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.cips.statistic import cips, entry_levels, freedom, from_entry, options_from_data
from cvgen.families.panel.pooled.definitions import IPS
from cvgen.families.panel.spans import TextList, groups_of

_ENTRY_LEVELS = Option(
    "entry_levels",
    "With spans, each group's mean first value, as a multiple of the panel's root mean square change",
    numbers=TextList(r"-?[0-9]{1,12}(\.[0-9]{1,20})?(e[-+][0-9]{1,2})?", "text such as 0,-2.5"),
)
_ESTIMATE = shared.cost_of(lambda spec: 4 + shared.regression_products(2 * spec.top_lag + 6))


def _check(spec: Specification) -> None:
    if spec.asymptotic and spec.option("spans") is None is spec.option("entry_levels"):
        return
    shared.check_panel(spec)
    if (levels := spec.option("entry_levels")) is not None:
        if not from_entry(spec):
            raise InputError("entry_levels", levels, "it only with spans, and a trend of c or ct")
        if len(entry_levels(spec)) != (groups := len(groups_of(spec))):
            raise InputError("entry_levels", levels, f"a number for each of the {groups} spans")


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
            "them truncated. Every row of an unbalanced panel is used, and the result's parts hold each "
            "unit's plain ADF test.",
            ("Pesaran (2007), Journal of Applied Econometrics 22, 265-312.",),
        ),
        tail="low",
        null_hypothesis=IPS.null_hypothesis,
        alternative=IPS.alternative,
        data=replace(
            shared.UNITS_OF_ONE_VARIABLE,
            lookup_only=("units", "spans", "entry_levels"),
            from_data=options_from_data,
        ),
        arguments=replace(
            shared.ONE_VARIABLE,
            trends=("n", "c", "ct"),
            declares=(*shared.ONE_VARIABLE.declares, _ENTRY_LEVELS),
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
        null=shared.INDEPENDENT_WALKS,
        simulation=IPS.simulation,
        cost=replace(
            _ESTIMATE,
            weight=_work,
            # The null of an unbalanced panel serves those data alone.
            patience=lambda spec: (_ESTIMATE if spec.option("spans") else IPS.cost).patience(spec),
            correction=lambda spec: _ESTIMATE.weight(spec) / _work(spec),
        ),
        tables=IPS.tables,
    ),
)
