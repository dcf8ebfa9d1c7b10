"""The sum of the correlations between units, each on the dates that the pair has."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import accumulate, combinations_with_replacement

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import InputError
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.panel.spans import START, STOP, TOP, groups_of, length_for_lags, unit_table
from cvgen.families.panel.sums import below, each_unit
from cvgen.families.panel.unit_regression import UnitFit, adf_columns, detrended, term_count, with_lags

_FEWEST_SHARED = 2


def of_adf(spec: Specification) -> bool:
    return bool(spec.option("of") == "adf")


def freedom(spec: Specification, lags: int) -> int:
    return length_for_lags(spec, lags) - term_count(spec) - 1 - (1 + 2 * lags) * of_adf(spec)


@lru_cache(maxsize=16)
def overlaps(spec: Specification) -> tuple[Integers, int]:
    """For each pair of groups, the rows of both and the dates that they share; and the pairs of units.

    ADF residuals begin where the longest lag that was tried allows, whichever was chosen.
    """
    table, counts = unit_table(spec), [count for *_, count in groups_of(spec)]
    begins = table[:, START] + (1 + table[:, TOP]) * of_adf(spec)
    groups = [(stop - count, stop) for stop, count in zip(accumulate(counts), counts, strict=True)]
    rows, pairs = [], 0
    for one, other in combinations_with_replacement(groups, 2):
        first, stop = max(begins[one[0]], begins[other[0]]), min(table[one[0], STOP], table[other[0], STOP])
        size = one[1] - one[0]
        count = size * (size - 1) // 2 if one == other else size * (other[1] - other[0])
        if count and stop - first >= _FEWEST_SHARED:
            rows.append((*one, *other, first, stop))
            pairs += count
    if not pairs:
        problem = "no two units have dates in common"
        raise InputError("spans", spec.option("spans"), "units that were observed together", problem=problem)
    return np.array(rows, np.int64), pairs


def cd(panel: Floats, spec: Specification) -> Outcome:
    """The outcome's statistic is the absolute value, which is what the null describes."""
    terms, (windows, pairs) = term_count(spec), overlaps(spec)

    def residuals(unit: Floats, top: int) -> tuple[Floats, int]:
        if not of_adf(spec):
            return detrended(unit[0], terms), 0
        columns = adf_columns(unit[0], terms, top)
        fit = UnitFit.of(columns, terms, 1, top, spec.lags)
        used = with_lags(columns, terms, 1, top, fit.lags)[:, top:]
        return used[-1] - fit.coefficients @ used[:-1], fit.lags

    found, filled = each_unit(panel, spec, residuals), np.zeros(panel.shape)
    for row, (values, _), stop in zip(filled, found, unit_table(spec)[:, STOP], strict=True):
        row[stop - len(values) : stop] = values
    weighted = plain = 0.0
    for first_row, last_row, first_other, last_other, first, stop in windows.tolist():
        own, others = (
            _scores(filled[a:b, first:stop]) for a, b in ((first_row, last_row), (first_other, last_other))
        )
        total = float(own.sum(axis=0) @ others.sum(axis=0))
        if first_row == first_other:
            total = (total - float(np.sum(own**2))) / 2
        weighted, plain = weighted + total * math.sqrt(stop - first), plain + total
    signed, lags = weighted / math.sqrt(pairs), [lags for _, lags in found]
    details = {
        "signed": signed,
        "mean_correlation": plain / pairs,
        "pvalue_normal": 2 * below(-abs(signed)),
        "unit_lags": lags,
    }
    return Outcome(abs(signed), spec.length - (1 + spec.top_lag) * of_adf(spec), max(lags), details=details)


def _scores(rows: Floats) -> Floats:
    """Centred and of length one; or zero, for a unit that does not move on these dates."""
    centred = rows - rows.mean(axis=1, keepdims=True)
    squares = np.sum(centred**2, axis=1) + 1e-20 * np.sum(rows**2, axis=1) + 1e-300
    return np.asarray(centred / np.sqrt(squares)[:, None])
