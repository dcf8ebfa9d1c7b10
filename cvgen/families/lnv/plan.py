"""The cells that the shipped tables hold."""

from __future__ import annotations

from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan
from cvgen.families.standard_plan import LONG_SAMPLE, SIZES, standard_lags

_MODELS = (
    {"trend": "c", "break_in": "intercept"},
    {"trend": "ct", "break_in": "intercept"},
    {"trend": "ct", "break_in": "both"},
)
_LONGEST = 1000


def _replications(spec: Specification) -> int:
    if spec.trend == "c" and spec.nobs >= 550:
        return 1024 * 512  # its surface needs a further term, which loosens the limit
    return 1024 * (512 if spec.nobs <= 40 else 256 if spec.nobs < LONG_SAMPLE else 192)


PLAN = TablePlan(
    families=_MODELS,
    replications=_replications,
    sizes=tuple(size for size in SIZES if size <= _LONGEST),
    lags=standard_lags,
)
