"""ADF, DF-GLS and the Fourier unit-root and F tests: every lag, search and frequency at one T."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import cast

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.options import SEARCH_RULES
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.unit_root.dickey_fuller.dummies_kernel import with_dummies
from cvgen.families.unit_root.dickey_fuller.frequency_rule import lags_for_frequency
from cvgen.families.unit_root.dickey_fuller.model_records import (
    BIAS,
    CHOSEN,
    CHOSEN_BY_MAIC,
    SLOTS,
    SSR,
    T_RATIO,
    is_searched,
    record_model_choices,
)
from cvgen.families.unit_root.dickey_fuller.statistic import AugmentedTest, Model
from cvgen.families.unit_root.dickey_fuller.wave_bank import MODEL, Bank, plan_bank, run_bank
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import solve
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel, stack
from cvgen.lanes.lag_regression import (
    choose_by_maic,
    fit_longest,
    sample_basis,
    shorten,
    ssr_by_lag,
    t_ratio,
)
from cvgen.lanes.lag_requests import by_procedure
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import Lanes, splat, where
from cvgen.numerics.terms import candidate_terms

_STATISTICS = {"t": T_RATIO, "bias": BIAS, "f": SSR}
_FIXED = -1
# Columns of `models`: terms removed beforehand, terms in the regression, and the span of lags.
_REMOVED, _TERMS, _SHORTEST, _LONGEST = range(4)
# Columns of `outputs`; its candidates run from the first to just before the end, and are compared at one lag.
_STATISTIC, _TOP, _RULE, _FIRST, _END, _COMPARED_AT = range(6)
# Columns of `candidates`, each a model's number.
_TESTED, _LAG_CHOOSER, _RESTRICTED = range(3)


def prepare(specs: Sequence[Specification]) -> Kernel:
    if any(spec.has_fixed_columns for spec in specs):
        return by_procedure(specs, with_dummies)
    nobs = specs[0].length
    wanted: dict[Model, set[tuple[int, int]]] = defaultdict(set)  # (lag, slot) pairs
    numbers: dict[Model, int] = {}

    def request(model: Model, lags: Sequence[int], slot: int) -> int:
        wanted[model].update((lag, slot) for lag in lags)
        return numbers.setdefault(model, len(numbers))

    outputs = []
    candidates: list[tuple[int, int, int]] = []
    for spec in specs:
        test = cast("AugmentedTest", TESTS[spec.test].statistic.compute)
        statistic, top = _STATISTICS[test.statistic], spec.top_lag
        rule = SEARCH_RULES.index(spec.lags) if isinstance(spec.lags, str) else _FIXED
        lags = [top] if rule == _FIXED else range(top + 1)
        first, compared_at = len(candidates), lags_for_frequency(spec)
        for terms in candidate_terms(spec):
            tested = chooser = restricted = request(test.model(terms, nobs), lags, statistic)
            request(test.model(terms, nobs), [compared_at], SSR)
            if rule != _FIXED:
                chooser = request((test.lag_model or test.model)(terms, nobs), [top], CHOSEN + rule)
            if test.statistic == "f":
                restricted = request(test.restricted(terms, nobs), lags, SSR)
            candidates.append((tested, chooser, restricted))
        outputs.append((statistic, top, rule, first, len(candidates), compared_at))

    models, removed, weights, bases, shifts = [], [], [], [], []
    needed = np.zeros((len(numbers), max(spec.top_lag for spec in specs) + 1, SLOTS), np.int64)
    for model, number in numbers.items():
        model_lags, slots = zip(*wanted[model], strict=True)
        needed[number, model_lags, slots] = 1
        columns, weight = model.detrending.operator(nobs) if model.detrending else np.empty((2, nobs, 0))
        basis, shift = sample_basis(model.terms, nobs, max(model_lags))
        models.append((columns.shape[1], len(model.terms), min(model_lags), max(model_lags)))
        removed.append(columns.T)
        weights.append(weight.T)
        bases.append(basis)
        shifts.append(shift)
    tables = np.array(models), np.array(outputs), np.array(candidates), needed
    matrices = stack(removed), stack(weights), stack(bases), stack(shifts)
    bank = plan_bank(numbers, needed, nobs)
    singly = np.setdiff1d(np.arange(len(numbers)), bank.members[:, MODEL] if bank else [])
    return partial(_run, bank, singly, *tables, *matrices)


@kernel
def _run(
    bank: Bank | None,
    singly: Integers,
    models: Integers,
    outputs: Integers,
    candidates: Integers,
    needed: Integers,
    removed: Floats,
    weights: Floats,
    bases: Floats,
    shifts: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, depth = series.shape[1], needed.shape[1]
    size = max(bases.shape[1], removed.shape[1]) + depth + 1
    detrended, dy, scratch, spare = vector(nobs), vector(nobs), vector(size), vector(size)
    factor, records = matrix(size, size), matrix(len(models) * SLOTS, depth)

    for block in range(len(blocks)):
        if bank is not None:  # decided at compile time
            run_bank(bank, needed, blocks[block], dy, records)
        for model in singly:
            detrend, terms, bottom, top = (
                models[model, _REMOVED],
                models[model, _TERMS],
                models[model, _SHORTEST],
                models[model, _LONGEST],
            )
            y, basis, record = blocks[block], bases[model], model * SLOTS
            if detrend:
                project(y, weights[model], detrend, 0, scratch)
                subtract(y, removed[model], detrend, scratch, detrended)
                y = detrended
            fit_longest(y, basis, shifts[model], terms, top, dy, factor, scratch, spare)
            for lags in range(top, bottom - 1, -1):
                level, rows = terms + lags, nobs - 1 - lags
                records[record + SSR, lags] = factor[level + 1, level + 1]
                if needed[model, lags, T_RATIO]:
                    records[record + T_RATIO, lags] = t_ratio(factor, level, rows)
                if needed[model, lags, BIAS]:
                    records[record + BIAS, lags] = _normalised_bias(factor, terms, level, rows, scratch)
                if is_searched(needed, model, lags):
                    ssr_by_lag(factor, terms, lags, scratch)
                    record_model_choices(scratch, needed, model, lags, rows, records)
                if needed[model, lags, CHOSEN_BY_MAIC]:
                    records[record + CHOSEN_BY_MAIC, lags] = choose_by_maic(factor, terms, lags, rows)
                if lags > bottom:
                    shorten(y, dy, basis, terms, lags, factor, scratch)
        _collect(models, outputs, candidates, records, nobs, statistics, block)


@helper
def _normalised_bias(factor: LaneArray, terms: int, level: int, rows: int, scratch: LaneArray) -> Lanes:
    solve(factor, terms, level + 1, scratch)
    persistence = splat(1.0)
    for i in range(terms, level):
        persistence -= scratch[i]
    return rows * scratch[level] / persistence


@helper
def _collect(
    models: Integers,
    outputs: Integers,
    candidates: Integers,
    records: LaneArray,
    nobs: int,
    statistics: LaneArray,
    block: int,
) -> None:
    """Give each output, lane by lane, the value at the frequency and lag that its searches chose."""
    for output in range(len(outputs)):
        statistic, top, rule = outputs[output, _STATISTIC], outputs[output, _TOP], outputs[output, _RULE]
        best, least = splat(np.nan), splat(np.inf)
        for candidate in range(outputs[output, _FIRST], outputs[output, _END]):
            tested, chooser, restricted = (
                candidates[candidate, _TESTED],
                candidates[candidate, _LAG_CHOOSER],
                candidates[candidate, _RESTRICTED],
            )
            mine, theirs = tested * SLOTS + statistic, restricted * SLOTS + statistic
            lags, value, rival = splat(top), records[mine, top], records[theirs, top]
            if rule != _FIXED:
                lags = records[chooser * SLOTS + CHOSEN + rule, top]
                for lag in range(top):
                    value = where(lags == lag, records[mine, lag], value)
                    rival = where(lags == lag, records[theirs, lag], rival)
            if statistic == SSR:
                freedom = nobs - 2 - models[tested, _TERMS] - 2 * lags
                explained = where(rival > value, rival - value, 0.0)
                value = explained * freedom / ((models[tested, _TERMS] - models[restricted, _TERMS]) * value)
            ssr = records[tested * SLOTS + SSR, outputs[output, _COMPARED_AT]]
            best = where(ssr < least, value, best)
            least = where(ssr < least, ssr, least)
        statistics[output, block] = best
