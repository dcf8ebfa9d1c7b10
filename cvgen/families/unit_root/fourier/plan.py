"""The cells that the shipped tables hold."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.standard_plan import FREQUENCIES, LAST_DENSE_SIZE, standard_plan, standard_replications
from cvgen.families.unit_root.dickey_fuller.frequency_rule import FREQUENCY_RULE, MAX_LAGS, NO_LAGS


def _is_tabulated(spec: Specification) -> bool:
    """With three or more frequencies, the lags chosen change with T faster than a surface can follow."""
    return (
        spec.max_lags is None or spec.frequency not in ("1-3", "1-4", "1-5") or spec.nobs <= LAST_DENSE_SIZE
    )


def _replications(spec: Specification) -> int:
    """In long series the default search is costly, and its surfaces lean on the shorter lengths."""
    halved = spec.nobs >= 1000 and spec.max_lags is not None and spec.option(FREQUENCY_RULE.name) == NO_LAGS
    return standard_replications(spec) // (2 if halved else 1)


def plan_for(trends: tuple[str, ...], *, has_rule: bool) -> TablePlan:
    plan = standard_plan(trend=trends, frequency=(*FREQUENCIES, AUTO))
    # Lag searches are tabulated under both rules; with fixed lags this one is the default anyway.
    other_rule = combinations(trend=trends, frequency=(AUTO,), frequency_rule=(MAX_LAGS,)) if has_rule else ()
    return replace(
        plan, families=(*plan.families, *other_rule), include=_is_tabulated, replications=_replications
    )
