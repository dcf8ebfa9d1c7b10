"""What the augmented kernel records for each regression and lag: records[model * SLOTS + slot, lag].

Other kernels fit one regression and answer `lanes.lag_requests` as they go. Here several regressions
compete for each output, so all are recorded first.
"""

from __future__ import annotations

from cvgen.core.arrays import Integers
from cvgen.core.options import SEARCH_RULES
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.jit import helper
from cvgen.lanes.lag_regression import MAIC, choose_lags

# The lags that each rule picks, searching up to this lag, follow from CHOSEN on.
T_RATIO, BIAS, SSR, CHOSEN = range(4)
SLOTS = CHOSEN + len(SEARCH_RULES)
# The last of them, which needs more than the SSRs.
CHOSEN_BY_MAIC = CHOSEN + MAIC


@helper
def is_searched(needed: Integers, model: int, lags: int) -> bool:
    searched = 0
    for slot in range(CHOSEN, CHOSEN_BY_MAIC):
        searched += needed[model, lags, slot]
    return searched > 0


@helper
def record_model_choices(
    ssr: LaneArray, needed: Integers, model: int, lags: int, rows: int, records: LaneArray
) -> None:
    for slot in range(CHOSEN, CHOSEN_BY_MAIC):
        if needed[model, lags, slot]:
            records[model * SLOTS + slot, lags] = choose_lags(ssr, lags, rows, slot - CHOSEN)
