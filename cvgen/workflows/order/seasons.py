"""Seasons in a series whose order of integration is asked for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from cvgen.core.errors import InputError
from cvgen.core.notes import Note
from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.series import Series
from cvgen.core.text import p_equals
from cvgen.engine.pipeline import analyse
from cvgen.nulls.backends import Backend
from cvgen.nulls.checks.doubts import period_in
from cvgen.reading.dates.periodicity import period_of_dates
from cvgen.results.result import Result

# With fewer, HEGY often fails to reject seasonal roots in a fixed pattern.
_ENOUGH_YEARS = 10


class Seasons(NamedTuple):
    """They are `wandering` if HEGY does not reject their unit roots."""

    hegy: Result | None = None
    wandering: bool = False
    notes: tuple[Note, ...] = ()
    doubts: tuple[Note, ...] = ()


def noticed_period(series: Series) -> int | None:
    """The values say whether there are seasons. The dates, if they show a period, say which."""
    with suppress(InputError):  # the tests will refuse the series, in better words
        if (found := period_in(series.values)) is not None:
            dated = period_of_dates(series) or found
            return dated if dated % found == 0 else found if found % dated == 0 else None
    return None


def examine_seasons(
    series: Series, order: int, alpha: float, settings: Mapping[str, Any], backend: Backend
) -> Seasons:
    """HEGY allows one unit root at frequency zero, so any further ones are differenced away first."""
    if not (period := settings["seasonal"]):
        return Seasons()
    dummies = Note("seasonal-dummies", f"The tests have dummies for seasons of period {period}.")
    options = {name: settings[name] for name in NULL_OPTIONS if name in settings}
    options |= {"period": period, "trend": "ct" if settings["trend"] in ("ct", "ctt") else "c"}
    tested = replace(series.transformed(log=False, diff=max(order - 1, 0)), notes=())
    try:
        hegy = analyse("hegy", tested, options, backend)
    except InputError as refusal:
        unknown = Note("hegy-not-run", f"HEGY could not say whether the seasons are fixed: {refusal}.")
        return Seasons(notes=(dummies, unknown))
    joint = hegy.parts["seasonal"].pvalue
    verdict = "rejects" if joint <= alpha else "does not reject"
    found = Note("hegy", f"HEGY {verdict} that the seasons have unit roots throughout ({p_equals(joint)}).")
    return Seasons(hegy, joint > alpha, (dummies, found), tuple(_doubts(hegy, len(series) // period, alpha)))


def _doubts(hegy: Result, years: int, alpha: float) -> Iterator[Note]:
    joint = hegy.parts["seasonal"]
    single = [part for name, part in hegy.parts.items() if name not in ("seasonal", "all")]
    if joint.pvalue <= alpha:
        if kept := sum(part.pvalue > alpha for part in single):
            yield Note(
                "seasons-may-wander",
                f"The seasons may not be wholly fixed: HEGY does not reject a unit root at {kept} of the "
                f"{len(single)} seasonal frequencies.",
            )
    elif years < _ENOUGH_YEARS or (joint.pvalue_gaussian is not None and joint.pvalue_gaussian <= alpha):
        why = (
            f"there are only {years} full cycles"
            if years < _ENOUGH_YEARS
            else "the tables reject their roots"
        )
        yield Note(
            "seasons-may-be-fixed", f"The seasons may be fixed after all, and need only dummies: {why}."
        )
