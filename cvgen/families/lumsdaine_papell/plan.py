"""The cells that the shipped tables hold."""

from __future__ import annotations

from cvgen.core.options import BREAK_KINDS
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.two_break_plan import SIZES, TRIMS, replications_with_lags, tabulates_pairs
from cvgen.numerics.lag_rules import schwert_lags


def _replications(spec: Specification) -> int:
    if spec.lags != 0:
        return replications_with_lags(spec)
    return (
        2**16 * (4 if spec.nobs <= 260 else 2)
        if spec.nobs <= SIZES[-1]
        else 2**15
        if spec.nobs <= 1200
        else 2**14
    )


PLAN = TablePlan(
    families=combinations(trend=("ct",), break_in=BREAK_KINDS, trim=TRIMS),
    replications=_replications,
    sizes=(*SIZES, 1200, 2400),
    lags=lambda nobs: range(schwert_lags(nobs) + 1),
    include=tabulates_pairs,
)
