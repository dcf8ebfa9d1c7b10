"""Series that long lags fit perfectly: those that seldom move, or that rest on a floor."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.notes import Note
from cvgen.core.outcome import Outcome
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.regression import NOISE_FLOOR, standardise

_STILL_SHARE = 0.25
_MOVES_A_COEFFICIENT = 2


def compute_or_shorten(
    values: Floats, spec: Specification, options: Mapping[str, Any]
) -> tuple[Specification, Outcome]:
    """The test as it was run, and its outcome.

    A default lag search is shortened, with a note. Lags that the user gave are refused, with the cause.
    """
    scaled = standardise(values, centre=spec.has_constant, together=spec.is_panel)

    def compute(lags: int) -> tuple[Specification, Outcome]:
        tried = replace(spec, lags=lags) if spec.max_lags is None else replace(spec, max_lags=lags)
        return tried, TESTS[spec.test].statistic.compute(scaled, tried)

    try:
        return spec, TESTS[spec.test].statistic.compute(scaled, spec)
    except SeriesError:
        if values.ndim > 1:
            raise
        moves = _moves(scaled)
        sparse = moves.mean() <= 1 - _STILL_SHARE
        most = _supported_lags(moves, spec.top_lag) if sparse else min(0, spec.top_lag - 1)
        if not (found := _longest_workable(compute, most)):
            raise
    shorter, outcome = found
    effect = f"so that it is fitted perfectly by {spec.top_lag} lag{'s' * (spec.top_lag > 1)}"
    if not sparse:
        problem = f"the series repeats a pattern, {effect}"
        raise SeriesError("series", None, "a series with some random variation left", problem=problem)
    cause = f"is flat or straight in all but {moves.sum()} of its {len(moves)} steps, {effect}"
    if spec.max_lags is None or options.get("max_lags") is not None:
        allowed = f"{'lags' if spec.max_lags is None else 'max_lags'} of at most {shorter.top_lag}"
        raise SeriesError("series", None, allowed, problem=f"the series {cause}")
    note = Note(
        "search-shortened",
        f"The series {cause}; the lag search was shortened to at most {shorter.top_lag}. "
        "The p-value assumes a series that moves at every step, and is only a rough guide.",
    )
    return shorter, replace(outcome, notes=(*outcome.notes, note))


def _moves(values: Floats) -> np.ndarray:
    """For each step, whether it is neither flat nor, as along an interpolated stretch, the last one again."""
    steps = np.diff(values)
    return np.asarray((np.abs(steps) > NOISE_FLOOR) & (np.abs(np.diff(steps, prepend=0)) > NOISE_FLOOR))


def _supported_lags(moves: np.ndarray, refused: int) -> int:
    """Just short of a perfect fit the statistic rests on a row or two, so ask for more than that."""
    enough = (lags for lags in range(refused) if moves[lags:].sum() >= _MOVES_A_COEFFICIENT * (lags + 2))
    return max(enough, default=min(0, refused - 1))


def _longest_workable(
    compute: Callable[[int], tuple[Specification, Outcome]], most: int
) -> tuple[Specification, Outcome] | None:
    for lags in range(most, -1, -1):
        try:
            return compute(lags)
        except SeriesError:
            continue
    return None
