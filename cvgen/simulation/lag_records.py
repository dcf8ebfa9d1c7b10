"""What the augmented kernel records for each regression and lag: records[model * SLOTS + slot, lag]."""

from __future__ import annotations

from cvgen.arrays import Integers
from cvgen.simulation.jit import helper
from cvgen.simulation.lag_regression import choose_lags
from cvgen.simulation.lane_arrays import LaneArray
from cvgen.statistics.definition import SEARCH_RULES

# The lags that each rule picks, searching up to this lag, follow from CHOSEN on.
T_RATIO, BIAS, SSR, CHOSEN = range(4)
SLOTS = CHOSEN + len(SEARCH_RULES)


@helper
def is_searched(needed: Integers, model: int, lags: int) -> bool:
    searched = 0
    for slot in range(CHOSEN, SLOTS):
        searched += needed[model, lags, slot]
    return searched > 0


@helper
def record_choices(
    ssr: LaneArray, needed: Integers, model: int, lags: int, rows: int, records: LaneArray
) -> None:
    for slot in range(CHOSEN, SLOTS):
        if needed[model, lags, slot]:
            records[model * SLOTS + slot, lags] = choose_lags(ssr, lags, rows, slot - CHOSEN)
