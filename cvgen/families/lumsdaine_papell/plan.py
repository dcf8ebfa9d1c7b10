"""The cells that the shipped tables hold."""

from __future__ import annotations

from cvgen.core.options import BREAK_KINDS
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.two_break_plan import SIZES, TRIMS, tabulates_pairs


def _replications(spec: Specification) -> int:
    return 2**16 * (4 if spec.nobs <= 260 else 2)


PLAN = TablePlan(
    families=combinations(trend=("ct",), break_in=BREAK_KINDS, trim=TRIMS),
    replications=_replications,
    sizes=SIZES,
    lags=lambda nobs: (0,),
    rules=(),
    include=tabulates_pairs,
    reaches_limit=False,
)
