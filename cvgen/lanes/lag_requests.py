"""Serve every lag and lag rule of one procedure from a single pass over the series.

A request is a row of three numbers: the output it fills, its longest lag, and its rule or FIXED.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.options import SEARCH_RULES
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.jit import helper
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import choose_lags, shorten, ssr_by_lag, t_ratio
from cvgen.lanes.vector import any_lane, where

OUTPUT, TOP, RULE = range(3)
FIXED = -1


def by_procedure(
    specs: Sequence[Specification], build: Callable[[Specification, Integers], Kernel]
) -> Kernel:
    """One kernel from those that `build` makes for each set of specifications differing only in lags."""
    requests = defaultdict(list)
    for output, spec in enumerate(specs):
        requests[replace(spec, lags=0, max_lags=None)].append(request_for(output, spec))
    kernels = [build(procedure, np.array(rows)) for procedure, rows in requests.items()]

    def run(series: Floats, out: Floats) -> None:
        for procedure_kernel in kernels:
            procedure_kernel(series, out)

    return run


@helper
def lag_span(requests: Integers) -> tuple[int, int]:
    """The shortest and the longest lag at which the statistic is needed."""
    bottom = top = requests[0, TOP]
    for i in range(len(requests)):
        bottom = min(bottom, requests[i, TOP] if requests[i, RULE] == FIXED else 0)
        top = max(top, requests[i, TOP])
    return bottom, top


@helper
def search_ends_at(requests: Integers, lags: int) -> bool:
    found = False
    for i in range(len(requests)):
        found |= requests[i, RULE] != FIXED and requests[i, TOP] == lags
    return found


@helper
def is_used(requests: Integers, choices: LaneArray, lags: int) -> bool:
    """Whether this lag is a fixed one, or was chosen in some lane."""
    used = False
    for i in range(len(requests)):
        used |= requests[i, TOP] == lags if requests[i, RULE] == FIXED else any_lane(choices[i] == lags)
    return used


@helper
def record_choices(
    requests: Integers,
    factor: LaneArray,
    terms: int,
    lags: int,
    rows: int,
    scratch: LaneArray,
    choices: LaneArray,
) -> None:
    """choices[request] = the lag chosen, for the searches that end at this factor's lag."""
    ssr_by_lag(factor, terms, lags, scratch)
    for i in range(len(requests)):
        if requests[i, RULE] != FIXED and requests[i, TOP] == lags:
            choices[i] = choose_lags(scratch, lags, rows, requests[i, RULE])


@helper
def sweep_lags(
    requests: Integers,
    tested: LaneArray,
    dy: LaneArray,
    no_terms: Floats,
    factor: LaneArray,
    scratch: LaneArray,
    by_lag: LaneArray,
    choices: LaneArray,
) -> None:
    """From the factor of a regression without terms at the longest lag, every t ratio and choice."""
    bottom, top = lag_span(requests)
    terms = len(no_terms)
    for lags in range(top, bottom - 1, -1):
        rows = len(tested) - 1 - lags
        by_lag[lags] = t_ratio(factor, lags, rows)
        if search_ends_at(requests, lags):
            record_choices(requests, factor, terms, lags, rows, scratch, choices)
        if lags > bottom:
            shorten(tested, dy, no_terms, terms, lags, factor, scratch)


@helper
def deliver(
    requests: Integers, by_lag: LaneArray, choices: LaneArray, statistics: LaneArray, block: int
) -> None:
    """Give each request, lane by lane, the statistic at its fixed or chosen lag."""
    for i in range(len(requests)):
        value = by_lag[requests[i, TOP]]
        if requests[i, RULE] != FIXED:
            for lags in range(requests[i, TOP]):
                value = where(choices[i] == lags, by_lag[lags], value)
        statistics[requests[i, OUTPUT], block] = value


def request_for(output: int, spec: Specification) -> tuple[int, int, int]:
    return output, spec.top_lag, SEARCH_RULES.index(spec.lags) if isinstance(spec.lags, str) else FIXED
