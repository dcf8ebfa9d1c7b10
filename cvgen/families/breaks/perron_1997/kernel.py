"""The shared search over broken trends, with this test's columns and dates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from cvgen.core.arrays import Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.perron_1997.statistic import candidates, shapes
from cvgen.lanes.broken_trends import with_lags_at_each_date, with_lags_chosen_once
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_requests import by_procedure, split_by_lag_search


def prepare(specs: Sequence[Specification]) -> Kernel:
    return split_by_lag_search(
        specs,
        partial(by_procedure, build=partial(_build, with_lags_chosen_once)),
        partial(_build, with_lags_at_each_date),
    )


def _build(search: Callable[..., Kernel], spec: Specification, requests: Integers) -> Kernel:
    return search(spec, requests, shapes(spec), partial(candidates, spec))
