"""The bounds tests and Fourier ADL. A lag search works on the inverse of the cross-products.

Dropping a regressor from that inverse is one step of Gaussian elimination, which a lane that keeps the
regressor skips. So lanes with different lags stay in step.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.cointegration.bounds.statistic import longest_lags, restricted_terms
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.systems import SystemColumns, eliminate, pick, system_products, term_tables
from cvgen.lanes.vector import Lanes, absolute, splat, sqrt, where
from cvgen.numerics.terms import candidate_terms

# A regression is a row of these, and then its columns: those that always stay; each series' searched lags,
# longest first; the lagged levels, with y's first unless those of x are tested alone; the trend's last term,
# which a case may test; and Δy_t.
_SIZE, _STAYING, _SEARCHED, _IS_BIC, _COLUMNS = range(5)
# What each regression gives. The F statistics are in the order in which their columns are dropped.
_T_RATIO, _F_OF_X, _F, _F_WITH_TERM, _SSR = range(5)
_STATISTICS = {"bounds-f": _F, "bounds-fx": _F_OF_X}

_Regression = tuple[int, ...]


def prepare(specs: Sequence[Specification]) -> Kernel:
    by_rows: dict[int, list[int]] = defaultdict(list)
    for output, spec in enumerate(specs):
        by_rows[max(longest_lags(spec))].append(output)
    kernels = [
        (outputs, _on_shared_rows([specs[at] for at in outputs], lags)) for lags, outputs in by_rows.items()
    ]

    def run(series: Floats, out: Floats) -> None:
        for outputs, each in kernels:
            part = np.empty((len(outputs), *out.shape[1:]))
            each(series, part)
            out[outputs] = part

    return run


def _on_shared_rows(specs: Sequence[Specification], lags: int) -> Kernel:
    nobs = specs[0].length
    pool: dict[bytes, int] = {}
    regressions: dict[_Regression, int] = {}
    numbered = {
        terms: [pool.setdefault(column.tobytes(), len(pool)) for column in terms.columns(nobs).T]
        for spec in specs
        for terms in candidate_terms(spec)
    }
    tables = term_tables(np.array([np.frombuffer(column) for column in pool]).reshape(-1, nobs).T, lags)
    layout = SystemColumns(len(pool), specs[0].variables, lags)

    def number(spec: Specification, terms: list[int], with_lags: bool) -> int:
        return regressions.setdefault(_regression(spec, layout, terms, with_lags), len(regressions))

    plans = []
    for spec in specs:
        candidates = [numbered[terms] for terms in candidate_terms(spec)]
        compared = [
            number(spec, terms, isinstance(spec.lags, int)) for terms in candidates * (len(candidates) > 1)
        ]
        statistic = _F_WITH_TERM if restricted_terms(spec) else _STATISTICS.get(spec.test, _T_RATIO)
        plans.append(([number(spec, terms, True) for terms in candidates], compared, statistic))
    width = max(map(len, regressions))
    table = np.array([(*row, *[0] * (width - len(row))) for row in regressions])

    def run(series: Floats, out: Floats) -> None:
        records = aligned_empty(len(table), _SSR + 1, len(series))
        _run(*tables, lags, table, series, records)
        for output, (tested, compared, statistic) in enumerate(plans):
            best = records[compared, _SSR].argmin(axis=0)[None] if compared else None
            values = records[tested, statistic]
            out[output] = values[0] if best is None else np.take_along_axis(values, best, 0)[0]

    return run


def _regression(spec: Specification, layout: SystemColumns, terms: list[int], with_lags: bool) -> _Regression:
    (dependent, *current), searched = (
        layout.changes(0),
        spec.top_lag * (with_lags and isinstance(spec.lags, str)),
    )
    by_series = list(enumerate(longest_lags(spec) if with_lags else ()))[::-1]
    lagged = [layout.changes(lag)[i] for i, count in by_series for lag in range(count, 0, -1)]
    powers = (spec.option("case") or 0) // 2
    last_term = terms[powers - 1 : powers] if powers else []
    staying = [term for term in terms if term not in last_term] + current
    levels = layout.levels[:: -1 if spec.test == "bounds-fx" else 1]
    columns = [*staying, *lagged, *levels, *last_term, dependent]
    return (
        len(columns),
        len(staying) + (0 if searched else len(lagged)),
        searched,
        spec.lags == "bic",
        *columns,
    )


@kernel
def _run(
    terms: Floats, term_products: Floats, lags: int, regressions: Integers, series: Floats, out: Floats
) -> None:
    blocks, records = as_lanes(series), as_lanes(out)
    variables, nobs = series.shape[1], series.shape[2]
    width, rows = len(terms) + variables * (lags + 2), nobs - 1 - lags
    gram, work, trial = matrix(width, width), matrix(width, width), matrix(lags + 1, lags + 1)
    dz, column = matrix(variables, nobs), vector(width)
    for block in range(len(blocks)):
        system_products(blocks[block], terms, term_products, lags, dz, gram)
        for number in range(len(regressions)):
            row = regressions[number]
            size, at, searched = row[_SIZE], row[_STAYING], row[_SEARCHED]
            pick(gram, row[_COLUMNS:], size, work)
            for k in range(at):
                eliminate(work, k, size, 1.0 / work[k, k])
            _invert(work, at, size, column)
            freedom, last = splat(rows - size + 1), size - 1
            step = math.exp((math.log(rows) if row[_IS_BIC] else 2.0) / rows)
            for _ in range(variables if searched else 0):
                dropped = _lags_to_drop(work, at, searched, last, step, trial)
                for k in range(searched):
                    eliminate(work, at + k, size, where(dropped > k, 1.0 / work[at + k, at + k], 0.0))
                freedom, at = freedom + dropped, at + searched
            ssr = absolute(work[last, last]) + 1e-100
            records[number, _SSR, block] = ssr
            records[number, _T_RATIO, block] = work[at, last] * sqrt(freedom / absolute(work[at, at] * ssr))
            for k in range(at, last):
                eliminate(work, k, size, 1.0 / work[k, k])
                value = absolute(work[last, last] - ssr) * freedom / (ssr * (k + 1 - at))
                records[number, _F + max(k + 1 - at - variables, -1), block] = value


@helper
def _invert(work: LaneArray, first: int, size: int, column: LaneArray) -> None:
    """Sweep the regressors from `first` on, leaving minus their inverse, the coefficients and the SSR."""
    for k in range(first, size - 1):
        inverse = 1.0 / work[k, k]
        for i in range(first, size):
            column[i] = work[i, k] if i < k else work[k, i]
        for i in range(first, size):
            share = column[i] * inverse
            for j in range(i, size):
                work[i, j] -= share * column[j]
        for i in range(first, size):
            work[i if i < k else k, k if i < k else i] = column[i] * inverse
        work[k, k] = -inverse


@helper
def _lags_to_drop(work: LaneArray, first: int, lags: int, last: int, step: float, trial: LaneArray) -> Lanes:
    """Of the series whose lags start at `first`. `step` is the criterion's penalty for one, on the SSR."""
    for i in range(lags + 1):
        for j in range(i, lags + 1):
            trial[i, j] = work[first + i if i < lags else last, first + j if j < lags else last]
    best, dropped, reward = trial[lags, lags], splat(0.0), 1.0
    for k in range(lags):
        eliminate(trial, k, lags + 1, 1.0 / trial[k, k])
        reward /= step
        better = trial[lags, lags] * reward <= best
        best, dropped = where(better, trial[lags, lags] * reward, best), where(better, k + 1, dropped)
    return dropped
