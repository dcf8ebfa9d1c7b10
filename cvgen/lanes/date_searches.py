"""What kernels share that search the dates of one break after choosing the lags without it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.jit import helper
from cvgen.lanes.lag_requests import deliver, request_for

# Rows that `orthogonalise` takes at once, so that each entry of the factor is loaded once for all of them.
GROUP = 4


class Searches(NamedTuple):
    """A search is a set of specifications that differ only in their lags."""

    requests: Integers  # as in `lag_requests`; search i owns rows bounds[i]..bounds[i + 1] - 1
    bounds: Integers
    dates: Integers  # [lags, search]: the first date and one past the last; equal if there is none
    span: Integers  # [lags]: the same for all searches together


def plan_searches(
    specs: Sequence[Specification], candidate_dates: Callable[[Specification, int], range]
) -> tuple[list[Specification], Searches]:
    """Each search's specification without lags, and the tables that a kernel reads."""
    requests = defaultdict(list)
    for output, spec in enumerate(specs):
        requests[replace(spec, lags=0, max_lags=None)].append(request_for(output, spec))
    every_lag = range(max(spec.top_lag for spec in specs) + 1)
    ranges = [[candidate_dates(search, lags) for search in requests] for lags in every_lag]
    dates = np.array([[(tried.start, tried.start + len(tried)) for tried in row] for row in ranges])
    span = np.column_stack([dates[..., 0].min(axis=1), dates[..., 1].max(axis=1)])
    bounds = np.cumsum([0, *map(len, requests.values())])
    return list(requests), Searches(np.concatenate(list(requests.values())), bounds, dates, span)


@helper
def deliver_all(
    searches: Searches, extremes: LaneArray, choices: LaneArray, statistics: LaneArray, block: int
) -> None:
    """Fill the outputs from extremes[search, lags]."""
    for search in range(len(extremes)):
        first, last = searches.bounds[search], searches.bounds[search + 1]
        deliver(searches.requests[first:last], extremes[search], choices[first:last], statistics, block)


@helper
def orthogonalise(factor: LaneArray, size: int, rows: LaneArray) -> None:
    """Replace each column in GROUP rows of a regression by its residual on the columns before it."""
    for i in range(1, size):
        first, second, third, fourth = rows[0, i], rows[1, i], rows[2, i], rows[3, i]
        for k in range(i):
            slope = factor[k, i]
            first -= slope * rows[0, k]
            second -= slope * rows[1, k]
            third -= slope * rows[2, k]
            fourth -= slope * rows[3, k]
        rows[0, i], rows[1, i], rows[2, i], rows[3, i] = first, second, third, fourth
