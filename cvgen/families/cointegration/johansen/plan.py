"""The cells that the shipped tables hold."""

from __future__ import annotations

from cvgen.core.table_plan import TablePlan
from cvgen.families.cointegration.johansen.drift import DRIFTING_CASES, NONE, STRONG
from cvgen.families.system_plan import TABULATED_VARIABLES

PLAN = TablePlan(
    families=tuple(
        {"case": case, "drift": drift, "variables": variables, "rank": rank}
        for case in range(1, 6)
        for drift in ((NONE, STRONG) if case in DRIFTING_CASES else (None,))
        for variables in TABULATED_VARIABLES
        for rank in range(variables)
    ),
    replications=lambda spec: 2**18 if spec.nobs <= 100 else 2**17,
    sizes=(30, 33, 37, 43, 52, 66, 92, 140, 250, 600, 1500),
    lags=lambda nobs: (0, 1),
    rules=(),
    # Two lags' cells cannot tell a surface how further ones act, however long the series.
    interpolates=lambda spec: spec.top_lag <= 1,
)
