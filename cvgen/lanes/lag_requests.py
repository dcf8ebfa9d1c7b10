"""Serve every lag and lag rule of one procedure from a single pass over the series.

A request is a row of three numbers: the output it fills, its longest lag, and its rule or FIXED.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.options import SEARCH_RULES, searches_at_each_date
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import LaneArray, aligned_empty
from cvgen.lanes.jit import helper
from cvgen.lanes.kernel_calls import Kernel, together
from cvgen.lanes.lag_regression import MAIC, choose_by_maic, choose_lags, shorten, ssr_by_lag, t_ratio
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
    return together([build(procedure, np.array(rows)) for procedure, rows in requests.items()])


def by_regression(
    specs: Sequence[Specification],
    regression: Callable[[Specification], Hashable],
    build: Callable[[list[Specification], Integers], Kernel],
) -> Kernel:
    """As `by_procedure`, for several statistics of one regression. `build` gets a specification a request."""
    outputs = defaultdict(list)
    for output, spec in enumerate(specs):
        outputs[regression(spec)].append(output)
    return together(
        [
            build([specs[row] for row in rows], np.array([request_for(row, specs[row]) for row in rows]))
            for rows in outputs.values()
        ]
    )


def split_by_lag_search(
    specs: Sequence[Specification],
    once: Callable[[Sequence[Specification]], Kernel],
    each_date: Callable[[Specification, Integers], Kernel],
) -> Kernel:
    """`once` prepares a family's usual kernel, and `each_date` builds the other as for `by_procedure`."""
    anew = [row for row, spec in enumerate(specs) if searches_at_each_date(spec)]
    if not anew:
        return once(specs)
    usual = [row for row in range(len(specs)) if row not in anew]
    parts = [(anew, by_procedure([specs[row] for row in anew], each_date))]
    parts += [(usual, once([specs[row] for row in usual]))] if usual else []

    def run(series: Floats, out: Floats) -> None:
        for rows, part in parts:
            part(series, values := aligned_empty(len(rows), len(series)))
            out[rows] = values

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
        if requests[i, RULE] == MAIC and requests[i, TOP] == lags:
            choices[i] = choose_by_maic(factor, terms, lags, rows)
        elif requests[i, RULE] != FIXED and requests[i, TOP] == lags:
            choices[i] = choose_lags(scratch, lags, rows, requests[i, RULE])


@helper
def sweep_lags(
    requests: Integers,
    tested: LaneArray,
    dy: LaneArray,
    basis: Floats,
    factor: LaneArray,
    scratch: LaneArray,
    by_lag: LaneArray,
    choices: LaneArray,
) -> None:
    """From the factor of a regression on `basis` at the longest lag, every t ratio and choice."""
    bottom, top = lag_span(requests)
    terms = len(basis)
    for lags in range(top, bottom - 1, -1):
        rows = len(tested) - 1 - lags
        by_lag[lags] = t_ratio(factor, terms + lags, rows)
        if search_ends_at(requests, lags):
            record_choices(requests, factor, terms, lags, rows, scratch, choices)
        if lags > bottom:
            shorten(tested, dy, basis, terms, lags, factor, scratch)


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
