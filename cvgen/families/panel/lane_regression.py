"""One unit's regression in every lane, with the columns of `unit_regression`.

Lanes choose different lags. Each then gets the early rows that its choice frees, and zeros in the columns
that it drops, so that one factorisation serves them all.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.panel.sums import Formula, with_part
from cvgen.lanes.arrays import LaneArray, aligned_empty
from cvgen.lanes.factors import factorise, solve
from cvgen.lanes.jit import helper
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import ssr_by_lag
from cvgen.lanes.vector import Lanes, any_lane, splat, where

FIXED, AIC, BIC = range(3)


def rule_of(spec: Specification) -> int:
    return FIXED if isinstance(spec.lags, int) else AIC if spec.lags == "aic" else BIC


def from_sums(
    specs: Sequence[Specification], count: int, build: Callable[[Specification], Kernel], formula: Formula
) -> Kernel:
    """`build` makes a kernel that adds to `count` sums. The parts of one test share a pass."""
    outputs = defaultdict(list)
    for output, spec in enumerate(specs):
        outputs[with_part(spec, "", "")].append(output)
    passes = [(build(specs[rows[0]]), rows) for rows in outputs.values()]

    def run(series: Floats, out: Floats) -> None:
        sums = aligned_empty(count, len(series))
        for add, rows in passes:
            sums[:] = 0
            add(series, sums)
            with np.errstate(all="ignore"):  # a draw without a statistic is dealt with by its caller
                for row in rows:
                    out[row] = formula(sums, specs[row])

    return run


@helper
def fill_terms(terms: int, rows: int, columns: LaneArray) -> None:
    for term in range(terms):
        for row in range(rows):
            columns[term, row] = splat(row / rows - 0.5 if term else 1.0)


@helper
def fill_changes(y: LaneArray, start: int, lag: Any, rows: int, column: LaneArray) -> None:
    """The changes of a unit that begins at `start`. A negative lag is a lead."""
    for row in range(rows):
        t = start + row - lag
        column[row] = y[t + 1] - y[t] if row >= lag else splat(0.0)


@helper
def fill_levels(y: LaneArray, start: int, rows: int, column: LaneArray) -> None:
    for row in range(rows):
        column[row] = y[start + row]


@helper
def fill_adf(y: LaneArray, start: int, rows: int, terms: int, top: int, columns: LaneArray) -> None:
    fill_terms(terms, rows, columns)
    for lag in range(top + 1):
        fill_changes(y, start, lag, rows, columns[terms + lag - 1 if lag else terms + top + 1])
    fill_levels(y, start, rows, columns[terms + top])


@helper
def clear(gram: LaneArray, size: int) -> None:
    for i in range(size):
        for j in range(i, size):
            gram[i, j] = splat(0.0)


@helper
def add_products(columns: LaneArray, size: int, first: int, rows: int, gram: LaneArray) -> None:
    """Over rows first..rows - 1. Three sums at a time, since one would wait on its own additions."""
    for i in range(size):
        for j in range(i, size - 2, 3):
            s0 = s1 = s2 = splat(0.0)
            for row in range(first, rows):
                value = columns[i, row]
                s0 += value * columns[j, row]
                s1 += value * columns[j + 1, row]
                s2 += value * columns[j + 2, row]
            gram[i, j] += s0
            gram[i, j + 1] += s1
            gram[i, j + 2] += s2
        for j in range(size - (size - i) % 3, size):
            gram[i, j] += dot(columns[i], columns[j], first, rows)


@helper
def dot(left: LaneArray, right: LaneArray, first: int, stop: int) -> Lanes:
    even = odd = splat(0.0)
    for row in range(first, stop - 1, 2):
        even += left[row] * right[row]
        odd += left[row + 1] * right[row + 1]
    if stop > first and (stop - first) % 2:
        even += left[stop - 1] * right[stop - 1]
    return even + odd


@helper
def choose(
    gram: LaneArray, fixed: int, width: int, top: int, rows: int, rule: int, factor: LaneArray, ssr: LaneArray
) -> Lanes:
    """Each lane's lags, from the products over the `rows` rows that all the candidates have."""
    if rule == FIXED or top == 0:
        return splat(top)
    size = fixed + width * top + 2
    for i in range(size):
        for j in range(i, size):
            factor[i, j] = gram[i, j]
    factorise(factor, size, 0, ssr)
    ssr_by_lag(factor, fixed, width * top, ssr)
    penalty = width * (2.0 if rule == AIC else math.log(rows)) / rows
    best, chosen = ssr[0], splat(0.0)
    for lags in range(1, top + 1):
        criterion = ssr[width * lags] * math.exp(penalty * lags)
        chosen, best = where(criterion < best, lags, chosen), where(criterion < best, criterion, best)
    return chosen


@helper
def add_freed_rows(columns: LaneArray, size: int, top: int, chosen: Lanes, gram: LaneArray) -> None:
    for row in range(top):
        if any_lane(chosen <= row):
            for i in range(size):
                value = where(chosen <= row, columns[i, row], 0.0)
                for j in range(i, size):
                    gram[i, j] += value * columns[j, row]


@helper
def factorise_chosen(
    gram: LaneArray, size: int, fixed: int, width: int, top: int, chosen: Lanes, scratch: LaneArray
) -> None:
    """In place. A column of zeros changes no other column's entries, and gets a coefficient of zero."""
    for column in range(fixed, fixed + width * top):
        dropped = chosen <= (column - fixed) // width
        if any_lane(dropped):
            for other in range(size):
                i, j = min(column, other), max(column, other)
                gram[i, j] = where(dropped, 0.0, gram[i, j])
    factorise(gram, size, 0, scratch)


@helper
def fit_unit(
    columns: LaneArray,
    rows: int,
    fixed: int,
    width: int,
    top: int,
    rule: int,
    factor: LaneArray,
    spare: LaneArray,
    scratch: LaneArray,
) -> Lanes:
    """Returns the lags. The lagged level is column fixed + width * top of the factor."""
    size = fixed + width * top + 2
    clear(factor, size)
    add_products(columns, size, top, rows, factor)
    chosen = choose(factor, fixed, width, top, rows - top, rule, spare, scratch)
    add_freed_rows(columns, size, top, chosen, factor)
    factorise_chosen(factor, size, fixed, width, top, chosen, scratch)
    return chosen


@helper
def take_out(columns: LaneArray, first: int, stop: int, slopes: LaneArray, rows: int, y: LaneArray) -> None:
    """Subtract columns first..stop - 1, times their slopes, from y."""
    for i in range(first, stop):
        slope = slopes[i]
        for row in range(rows):
            y[row] -= slope * columns[i, row]


@helper
def keep_residuals(columns: LaneArray, size: int, rows: int, factor: LaneArray, scratch: LaneArray) -> None:
    """Replace the last column by its residuals on the others."""
    clear(factor, size)
    add_products(columns, size, 0, rows, factor)
    factorise(factor, size, 0, scratch)
    solve(factor, 0, size - 1, scratch)
    take_out(columns, 0, size - 1, scratch, rows, columns[size - 1])


@helper
def detrend(y: LaneArray, rows: int, terms: Any) -> None:
    """In place."""
    if terms == 0:
        return
    middle, total, moment = (rows - 1) / 2, splat(0.0), splat(0.0)
    for row in range(rows):
        total += y[row]
        moment += (row - middle) * y[row]
    mean, slope = total * (1 / rows), moment * ((terms - 1) * 12 / (rows * (rows * rows - 1.0)))
    for row in range(rows):
        y[row] -= mean + (row - middle) * slope


@helper
def bartlett_sum(y: LaneArray, rows: int, bandwidth: int) -> Lanes:
    """The long-run variance times the rows, from the squares of moving sums."""
    window = total = splat(0.0)
    for row in range(rows + bandwidth):
        if row < rows:
            window += y[row]
        if row > bandwidth:
            window -= y[row - bandwidth - 1]
        total += window * window
    return total * (1 / (bandwidth + 1))
