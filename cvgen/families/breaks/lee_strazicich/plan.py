"""The cells that the shipped tables hold."""

from __future__ import annotations

from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.two_break_plan import SIZES, TRIMS, replications_with_lags, tabulates_pairs
from cvgen.numerics.lag_rules import schwert_lags

# From shorter lengths than this, the limit with a break in the intercept is missed by 0.01 in p.
LONGEST = 8000
# At this test's rate the limit is nearer to this length than 2000 is, so predicting it tests the limit too.
_TEST_OF_LIMIT = 11_000


def _is_tabulated(spec: Specification) -> bool:
    if spec.nobs == _TEST_OF_LIMIT:
        return spec.breaks == 1 and spec.trim == TRIMS[0] and spec.lags in (0, 24)
    if spec.breaks == 2:
        return tabulates_pairs(spec) and (spec.nobs < LONGEST or spec.break_in == "intercept")
    if spec.trim != TRIMS[0]:
        return spec.lags == 0
    return spec.lags != "t-stat" or spec.nobs <= 360


def _replications(spec: Specification) -> int:
    """Short lengths stand alone. In long ones many lags are costly, and differ little from none."""
    if spec.nobs == _TEST_OF_LIMIT:
        return 2**16 if spec.lags == 0 else 10 * 1024
    if spec.breaks == 2 and spec.lags != 0:
        # Where lengths lie close together they support each other, and can do with less.
        shared = 40 < spec.nobs <= 140 and (isinstance(spec.lags, str) or spec.nobs > 60)
        return replications_with_lags(spec) // (2 if shared else 1)
    if spec.breaks == 2 and spec.nobs > SIZES[-1]:
        return 10 * 1024 if spec.nobs == LONGEST else 2**15
    if spec.lags == 0 and spec.breaks == 1:
        return 2**21 if spec.nobs >= 200 else 2**19
    if spec.nobs <= 40:
        return 2**19
    if spec.breaks == 2 or spec.lags in ("aic", "bic"):
        return 2**16 * (6 if spec.nobs <= 260 else 4 if spec.nobs <= 500 else 2 if spec.nobs <= 2000 else 1)
    return 1024 * min(
        224, max(32 if spec.break_in == "intercept" else 10, round(128 * (200 / spec.nobs) ** 1.25))
    )


PLAN = TablePlan(
    families=combinations(
        trend=("ct",),
        break_in=("intercept", "both"),
        trim=TRIMS,
        breaks=(1, 2),
    ),
    replications=_replications,
    sizes=(*SIZES, 2000, LONGEST, _TEST_OF_LIMIT),
    lags=lambda nobs: range(schwert_lags(nobs) + 1) if nobs < LONGEST else (0, 12, 24),
    include=_is_tabulated,
    runs_on_from=LONGEST,
)
