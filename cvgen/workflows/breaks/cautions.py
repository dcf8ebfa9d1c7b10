"""Notes on what could mislead the reader of a search for breaks."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from cvgen.core.notes import Note
from cvgen.core.series import Series
from cvgen.core.text import p_equals
from cvgen.families.breaks.sup_f.counting import Count
from cvgen.families.breaks.sup_f.statistic import sum_of_squares
from cvgen.numerics.regression import standardise
from cvgen.results.result import Result

# A decision is close when a level this many times larger or smaller would reverse it.
_CLOSE = 2
# A change of so many standard deviations, as the median absolute deviation gives them, is a jump.
_JUMP, _DEVIATIONS_A_SIGMA = 6.0, 0.6745

WALK_IN_NOISE = Note(
    "walk-in-noise",
    "A level that drifts gradually under much noise can also pass these tests for breaks. See whether the "
    "plot shows steps.",
)


def close_calls(tests: list[Result], count: Count, level: float, alpha: float) -> Iterator[str]:
    *unit_roots, deciding = tests
    if level < (least := min(test.pvalue for test in unit_roots)) <= _CLOSE * level:
        yield Note(
            "close-call",
            f"A unit root is nearly rejected ({p_equals(least)}). If you know that there is none, "
            "`udmax` finds breaks that this route cannot.",
        )
    decisions = [("a break", deciding.pvalue)]
    decisions += [(f"break number {step.breaks + 1}", step.pvalue) for step in count.sequential]
    for subject, pvalue in decisions:
        if alpha / _CLOSE < pvalue <= alpha * _CLOSE:
            outcome = "only just" if pvalue <= alpha else "nearly"
            yield Note(
                "close-call",
                f"The evidence is weak: {subject} is {outcome} significant ({p_equals(pvalue)}).",
            )


def trend_instead(series: Series, dates: tuple[int, ...]) -> Iterator[str]:
    """Steps also fit a steady trend. BIC compares the two, with each date counted as a coefficient."""
    y, nobs = standardise(series.values, centre=True), len(series)
    steps = sum_of_squares(y, "c", dates) * nobs ** ((2 * len(dates) - 1) / nobs)
    if dates and sum_of_squares(y, "ct") < steps:
        text = (
            'An unbroken linear trend fits better than these shifts in the mean. Use trend="ct" (--trend ct).'
        )
        yield Note("trend-fits-better", text, warns=True)


def jump(series: Series) -> Iterator[str]:
    """The test for a change of slope cannot see one."""
    changes = np.diff(standardise(series.values, centre=True))
    sizes = np.abs(changes - np.median(changes))
    # In a long series ordinary shocks reach further, and where most changes are equal none is typical.
    typical = max(float(np.median(sizes)) / _DEVIATIONS_A_SIGMA, float(sizes.mean()))
    date = int(sizes.argmax()) + 1
    if sizes.max() > max(_JUMP, math.sqrt(3 * math.log(len(sizes))) + 1) * typical:
        yield Note(
            "jump",
            f"The series jumps by {sizes.max() / typical:.3g} times its usual change between "
            f"{series.label(date)} and {series.label(date + 1)}. With a unit root that is one large shock, "
            "and is not counted as a break.",
        )


def at_the_trim(series: Series, dates: tuple[int, ...], shortest: int) -> Iterator[str]:
    edges = (0, *dates, len(series))
    for before, date, after in zip(edges, dates, edges[2:], strict=False):
        if min(date - before, after - date) <= shortest:
            yield Note(
                "at-the-trim",
                f"The break after {series.label(date)} leaves a regime as short as the trim allows, so it "
                "may really lie beyond. Try a smaller trim.",
            )
