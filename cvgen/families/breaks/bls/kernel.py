"""The shared kernels for windows and for broken trends, with this test's limits."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.bls.statistic import least_rows
from cvgen.lanes.broken_trends import with_lags_chosen_once
from cvgen.lanes.grouping_by_lag import lag_by_lag, lag_chooser
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_requests import by_procedure
from cvgen.lanes.windows import forward_path
from cvgen.numerics.broken_trends import SHAPES
from cvgen.numerics.date_search import Candidates
from cvgen.numerics.terms import Terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    if (scheme := spec.option("scheme")) == "sequential":
        shapes = SHAPES[str(spec.break_in)]
        return with_lags_chosen_once(
            spec, requests, shapes, lambda lags: Candidates.of(spec, lags, 0), by_fit=True
        )

    def least(lags: int, series: Floats) -> Floats:
        path = forward_path(2, lags, least_rows(spec, lags), series, rolling=scheme == "rolling")
        return np.asarray(np.fmin.reduce(path, axis=1))

    return lag_by_lag(requests, lag_chooser(requests, Terms("ct"), spec.length), least)
