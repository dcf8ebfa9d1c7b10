"""KPSS, Fourier KPSS and its F test: every trend, frequency and bandwidth at one T."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import AUTO, Specification
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel, stack
from cvgen.lanes.sums import bartlett_sums, lagged_product, lagged_products, project, subtract
from cvgen.lanes.vector import Lanes, any_lane, splat, where
from cvgen.numerics.lag_rules import pilot_bandwidth
from cvgen.numerics.long_run_variance import BARTLETT_CONSTANT
from cvgen.numerics.terms import Terms, candidate_terms

# What is recorded for each set of terms; the statistics at bandwidths 0, 1, ... follow from _FIXED on.
_SSR, _AUTOMATIC, _FIXED = range(3)
# Columns of `models`: deterministic terms, the widest bandwidth, the automatic rule's pilot or 0.
_TERMS, _WIDEST, _PILOT = range(3)
# Columns of `outputs`; its candidates run from the first to just before the end.
_SLOT, _RESTRICTED, _FIRST, _END = range(4)


def prepare(specs: Sequence[Specification]) -> Kernel:
    nobs = specs[0].length
    slots: dict[Terms, set[int]] = defaultdict(set)
    numbers: dict[Terms, int] = {}

    def request(terms: Terms, slot: int) -> int:
        slots[terms].add(slot)
        return numbers.setdefault(terms, len(numbers))

    outputs = []
    candidates: list[int] = []
    for spec in specs:
        slot = (
            _SSR
            if spec.test == "fourier-kpss-f"
            else _AUTOMATIC
            if spec.lags == AUTO
            else _FIXED + spec.top_lag
        )
        first = len(candidates)
        candidates += [request(terms, slot) for terms in candidate_terms(spec)]
        restricted = request(Terms(spec.trend), _SSR) if slot == _SSR else 0
        outputs.append((slot, restricted, first, len(candidates)))

    models = []
    for terms in numbers:
        pilot = pilot_bandwidth(nobs) if _AUTOMATIC in slots[terms] else 0
        models.append((len(terms), max(max(slots[terms]) - _FIXED, pilot), pilot))
    bases = [np.linalg.qr(terms.columns(nobs))[0].T for terms in numbers]
    return partial(_run, np.array(models), np.array(outputs), np.array(candidates), stack(bases))


@kernel
def _run(
    models: Integers, outputs: Integers, candidates: Integers, bases: Floats, series: Floats, out: Floats
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, depth = series.shape[1], 0
    for model in range(len(models)):
        depth = max(depth, models[model, _WIDEST] + 1)
    residuals, coefficients, products = vector(nobs), vector(bases.shape[1]), vector(nobs)
    long_run, records = vector(depth), matrix(len(models), _FIXED + depth)

    for block in range(len(blocks)):
        y = blocks[block]
        for model in range(len(models)):
            terms, top, pilot, basis = (
                models[model, _TERMS],
                models[model, _WIDEST],
                models[model, _PILOT],
                bases[model],
            )
            project(y, basis, terms, 0, coefficients)
            subtract(y, basis, terms, coefficients, residuals)
            running = wander = ssr = splat(0.0)
            for t in range(nobs):
                running += residuals[t]
                wander += running * running
                ssr += residuals[t] * residuals[t]
            records[model, _SSR] = products[0] = ssr
            lagged_products(residuals, 1, top, 0, products)
            bartlett_sums(products, top, long_run)
            for bandwidth in range(top + 1):
                records[model, _FIXED + bandwidth] = wander / (nobs * long_run[bandwidth])
            if pilot:
                records[model, _AUTOMATIC] = wander / (nobs * _automatic_sum(residuals, products, top, pilot))

        for output in range(len(outputs)):
            slot, restricted = outputs[output, _SLOT], outputs[output, _RESTRICTED]
            best, least = splat(np.nan), splat(np.inf)
            for candidate in range(outputs[output, _FIRST], outputs[output, _END]):
                model = candidates[candidate]
                value, ssr = records[model, slot], records[model, _SSR]
                if slot == _SSR:
                    explained = where(records[restricted, _SSR] > ssr, records[restricted, _SSR] - ssr, 0.0)
                    waves = models[model, _TERMS] - models[restricted, _TERMS]
                    value = explained * (nobs - models[model, _TERMS]) / (waves * ssr)
                best = where(ssr < least, value, best)
                least = where(ssr < least, ssr, least)
            statistics[output, block] = best


@helper
def _automatic_sum(residuals: LaneArray, products: LaneArray, known: int, pilot: int) -> Lanes:
    """The Bartlett sum at each lane's automatic bandwidth; `products` is filled up to lag `known`."""
    level, slope = products[0], splat(0.0)
    for lag in range(1, pilot + 1):
        level += 2 * products[lag]
        slope += 2 * lag * products[lag]
    # The bandwidth's cube, to do without a cube root in the lanes.
    cube = BARTLETT_CONSTANT**3 * len(residuals) * slope * slope / (level * level)
    result = plain = products[0]
    weighted = splat(0.0)
    for lag in range(1, len(residuals)):
        reached = cube >= lag * lag * lag
        if not any_lane(reached):
            break
        product = products[lag] if lag <= known else lagged_product(residuals, lag, 0)
        plain += 2 * product
        weighted += 2 * lag * product
        result = where(reached, plain - weighted * (1 / (lag + 1)), result)
    return result
