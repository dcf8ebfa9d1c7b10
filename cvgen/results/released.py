"""Attributes and JSON keys that every result once had, whatever its test.

They keep working, but belong to the families' own results. Nothing is ever added here.
"""

from __future__ import annotations

from typing import Any

# What each is in the result of another test.
EMPTY_FIELDS: dict[str, Any] = {
    **dict.fromkeys(("f_test", "t_test", "pvalue_i0", "critical_values_i0", "fitted_trend")),
    "episodes": (),
}
OPTIONS_OF_ANY_TEST = (
    *("bound", "case", "degree", "drift", "episode_alpha", "form", "frequency_rule", "lag_search", "means"),
    *("min_duration", "min_window", "part", "period", "rank", "scheme", "seasonal", "sequence", "shift"),
    *("units", "variables", "x_lags"),
)
