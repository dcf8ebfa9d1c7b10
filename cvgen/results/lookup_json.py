"""Look-up answers as plain data, the same for `--json` and for HTTP."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from cvgen.results.distribution import DEFAULT_LEVELS, Distribution, provenance


def pvalue_answer(null: Distribution, statistic: float) -> dict[str, Any]:
    return {**pvalue_fields(null, statistic), **pvalue_context(null)}


def pvalue_fields(null: Distribution, statistic: float) -> dict[str, Any]:
    """The part of a p-value answer that depends on the statistic."""
    return {
        "pvalue": null.pvalue(statistic),
        "pvalue_se": null.pvalue_se(statistic),
        "extrapolated": null.extrapolated(statistic),
        "statistic": float(statistic),
    }


def pvalue_context(null: Distribution) -> dict[str, Any]:
    """The part that does not."""
    return {"critical_values": by_level(null.critical_values()), **provenance(null)}


def critical_values_answer(null: Distribution, levels: Iterable[float] = DEFAULT_LEVELS) -> dict[str, Any]:
    values = null.critical_values(levels)
    return {
        "critical_values": by_level(values),
        "critical_values_se": by_level({level: null.critical_value_se(level) for level in values}),
        "extrapolated": any(not 0.0001 <= level <= 0.9999 for level in values),
        **provenance(null),
    }


def by_level(values: dict[float, float]) -> dict[str, float]:
    """JSON keys are text."""
    return {str(level): value for level, value in values.items()}
