"""Bai and Perron's sequential count: test each number of breaks against one more."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from cvgen.core.errors import SeriesError
from cvgen.core.notes import Note
from cvgen.families.breaks.sup_f.statistic import shortest_regime
from cvgen.families.runner import Runner
from cvgen.results.result import Result
from cvgen.results.trial import Trial


class OneMore(NamedTuple):
    """supF(breaks + 1 | breaks): the largest sup-F within a regime of the best fit with so many breaks."""

    breaks: int
    statistic: float
    pvalue: float


class Count(NamedTuple):
    """The dates count from 1 in the series that was tested."""

    dates: tuple[int, ...]
    sequential: tuple[OneMore, ...] = ()
    notes: tuple[str, ...] = ()


def count_breaks(runner: Runner, udmax: Trial, alpha: float) -> Count:
    """For a UDmax that has rejected.

    The count starts from the number that gave UDmax, since breaks that undo each other hide one at a time.
    """
    by_count = [tuple(dates) for dates in udmax.outcome.details["dates_by_count"]]
    steps: list[OneMore] = []
    judged: dict[tuple[int, int], Result | None] = {}
    for dates in by_count[len(udmax.outcome.break_dates) - 1 :]:
        spans = list(pairwise((0, *dates, udmax.spec.length)))
        judged |= {span: _within_regime(runner, udmax, *span) for span in spans if span not in judged}
        if not (results := [result for span in spans if (result := judged[span])]):
            return Count(dates, tuple(steps))
        largest = max(result.statistic for result in results)
        # Different regimes' statistics are all but independent.
        pvalue = 1 - math.prod(1 - result.null.pvalue(largest) for result in results)
        steps.append(OneMore(len(dates), largest, pvalue))
        if pvalue > alpha:
            return Count(dates, tuple(steps))
    text = f"The count stopped at the most breaks allowed, {len(by_count)}, with a further one significant."
    return Count(by_count[-1], tuple(steps), (Note("more-breaks", text, warns=True),))


def _within_regime(runner: Runner, udmax: Trial, start: int, stop: int) -> Result | None:
    """None if the regime has no room for a break, or nothing random in it."""
    shortest, nobs = shortest_regime(udmax.spec), stop - start
    if nobs < 2 * shortest:
        return None
    # The parts must be as long as any other regime, and a trim must stay below a half.
    trim = min((shortest + 0.5) / nobs, 0.5 - 1e-15)
    regime = replace(udmax.data.section(start + 1, stop), notes=())
    try:
        return runner.run("sup-f", regime, {"trend": udmax.spec.trend, "trim": trim})
    except SeriesError:
        return None
