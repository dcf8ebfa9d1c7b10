"""Choose lags once, without breaks, and then search for dates with replications grouped by their lag.

A search must run at every lag that some lane of a block chose. Most replications choose few lags,
so sorting them leaves only a few blocks that pay for many.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.engines import fitted_to, on_numpy
from cvgen.lanes.jit import block_kernel, helper
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest, sample_basis, shorten
from cvgen.lanes.lag_requests import FIXED, OUTPUT, RULE, TOP, record_choices, search_ends_at
from cvgen.lanes.vector import splat
from cvgen.numerics.terms import Terms

# search(requests, choices[block, request, lane], series, out)
Search = Callable[[Integers, Floats, Floats, Floats], None]
# From series to choices[block, request, lane].
Chooser = Callable[[Floats], Floats]


def with_chosen_lags(search: Search, requests: Integers, terms: Terms, nobs: int) -> Kernel:
    """The rules regress the tied-down series' changes on `terms`, its level and its lags."""
    ruled = requests[:, RULE] != FIXED
    if not ruled.any():
        return lambda series, out: search(requests, aligned_empty(len(series), len(requests)), series, out)
    choose = lag_chooser(requests, terms, nobs, tied_down=True)
    in_order = requests.copy()
    in_order[:, OUTPUT] = np.arange(len(requests))

    def run(series: Floats, out: Floats) -> None:
        choices, values = choose(series), aligned_empty(len(requests), len(series))
        in_groups(partial(search, in_order), choices[:, ruled].max(axis=1)[None], choices, series, values)
        out[requests[:, OUTPUT]] = values

    return run


def in_groups(
    search: Callable[[Floats, Floats, Floats], None],
    keys: Floats,
    choices: Floats,
    series: Floats,
    out: Floats,
) -> None:
    """Run `search(choices, series, out)` on blocks whose lanes mostly agree in keys[key, block, lane]."""
    if on_numpy() and len(series) == 1:
        longest = keys.max(axis=0)[0]
        for lags in set(longest.tolist()):
            lanes = np.flatnonzero(longest == lags)
            with fitted_to(len(lanes)):
                search(choices.take(lanes, -1), series.take(lanes, -1), values := aligned_empty(len(out), 1))
            out[..., lanes] = values
        return
    blocks, lanes = np.divmod(np.lexsort(keys.reshape(len(keys), -1)), series.shape[-1])
    search(_regrouped(choices, blocks, lanes), _regrouped(series, blocks, lanes), out)
    out[:, blocks, lanes] = out.reshape(len(out), -1).copy()


def lag_chooser(requests: Integers, terms: Terms, nobs: int, *, tied_down: bool = False) -> Chooser:
    """The rules regress the series' changes on `terms`, its level and its lags."""
    tops = requests[requests[:, RULE] != FIXED, TOP].tolist() or [0]
    run = partial(_choose, requests, min(tops), max(tops), tied_down, *sample_basis(terms, nobs, max(tops)))

    def choose(series: Floats) -> Floats:
        run(series, choices := aligned_empty(len(series), len(requests)))
        return choices

    return choose


def lag_by_lag(requests: Integers, choose: Chooser, statistic: Callable[[int, Floats], Floats]) -> Kernel:
    """A kernel from one that takes fixed lags: `statistic(lags, series)` returns [block, lane]."""

    def run(series: Floats, out: Floats) -> None:
        chosen = choose(series) if (requests[:, RULE] != FIXED).any() else np.empty(0)
        for number, request in enumerate(requests):
            out[request[OUTPUT]] = (
                statistic(int(request[TOP]), series)
                if request[RULE] == FIXED
                else at_chosen_lags(series, chosen[:, number], statistic)
            )

    return run


def _regrouped(values: Floats, blocks: Integers, lanes: Integers) -> Floats:
    result = aligned_empty(*values.shape[:2])
    result[:] = values[blocks, :, lanes].reshape(len(values), values.shape[-1], -1).transpose(0, 2, 1)
    return result


@helper
def tie_down(series: LaneArray, y: LaneArray, dy: LaneArray) -> None:
    """y = the series less the line through its end points."""
    drift = (series[len(y) - 1] - series[0]) * (1 / (len(y) - 1))
    y[0] = splat(0.0)
    for t in range(1, len(y)):
        y[t] = series[t] - series[0] - t * drift
        dy[t] = y[t] - y[t - 1]


@block_kernel(arrays=2)
def _choose(
    requests: Integers,
    shortest: int,
    longest: int,
    tied_down: bool,
    basis: Floats,
    shift: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, choices = as_lanes(series), as_lanes(out)
    nobs, terms = series.shape[1], len(basis)
    size = terms + longest + 2
    tied, dy, factor = vector(nobs), vector(nobs), matrix(size, size)
    scratch, spare = vector(size), vector(size)
    for block in range(len(blocks)):
        y = blocks[block]
        if tied_down:
            tie_down(y, tied, dy)
            y = tied
        fit_longest(y, basis, shift, terms, longest, dy, factor, scratch, spare)
        for lags in range(longest, shortest - 1, -1):
            if search_ends_at(requests, lags):
                record_choices(requests, factor, terms, lags, nobs - 1 - lags, scratch, choices[block])
            if lags > shortest:
                shorten(y, dy, basis, terms, lags, factor, scratch)


def at_chosen_lags(series: Floats, chosen: Floats, statistic: Callable[[int, Floats], Floats]) -> Floats:
    """result[..., block, lane], from `statistic(lags, series)` on the replications that chose each lag."""
    result: Floats | None = None
    for lags in np.unique(chosen).astype(int).tolist():
        blocks, lanes = np.nonzero(chosen == lags)
        count = len(blocks)
        with fitted_to(count) as width:
            size = -(-count // width) * width
            gathered = series[np.resize(blocks, size), ..., np.resize(lanes, size)]
            packed = aligned_empty(size // width, *series.shape[1:-1])
            packed[:] = np.moveaxis(gathered.reshape(-1, width, *series.shape[1:-1]), 1, -1)
            values = statistic(lags, packed)
        if result is None:
            result = np.empty((*values.shape[:-2], *chosen.shape))
        result[..., blocks, lanes] = values.reshape(*values.shape[:-2], -1)[..., :count]
    assert result is not None
    return result
