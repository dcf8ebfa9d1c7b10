"""Seasons in a series whose order of integration is asked for."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.series import Series
from cvgen.core.text import p_equals
from cvgen.engine.pipeline import analyse
from cvgen.nulls.backends import Backend
from cvgen.nulls.checks.doubts import period_in
from cvgen.reading.dates.periodicity import period_of_dates
from cvgen.workflows.order.result import Order

# With fewer, HEGY often fails to reject seasonal roots in a fixed pattern.
_ENOUGH_YEARS = 10


def noticed_period(series: Series) -> int | None:
    """The values say whether there are seasons. The dates, if they show a period, say which."""
    with suppress(InputError):  # the tests will refuse the series, in better words
        if (found := period_in(series.values)) is not None:
            dated = period_of_dates(series) or found
            return dated if dated % found == 0 else found if found % dated == 0 else None
    return None


def with_seasons(found: Order, series: Series, settings: Mapping[str, Any], backend: Backend) -> Order:
    """HEGY allows one unit root at frequency zero, so any further ones are differenced away first."""
    period, differences = settings["seasonal"], max(found.order - 1, 0)
    notes = [f"The tests have dummies for seasons of period {period}."]
    options = {name: settings[name] for name in NULL_OPTIONS if name in settings}
    options |= {"period": period, "trend": "ct" if settings["trend"] in ("ct", "ctt") else "c"}
    try:
        hegy = analyse(
            "hegy", replace(series.transformed(log=False, diff=differences), notes=()), options, backend
        )
    except InputError as refusal:
        notes.append(f"HEGY could not say whether the seasons are fixed: {refusal}.")
        return replace(found, seasonal=period, notes=(*found.notes, *notes))
    joint, doubts = hegy.parts["seasonal"].pvalue, []
    single = [part for name, part in hegy.parts.items() if name not in ("seasonal", "all")]
    if joint <= found.alpha and (kept := sum(part.pvalue > found.alpha for part in single)):
        doubts.append(
            f"The seasons may not be wholly fixed: HEGY does not reject a unit root at {kept} of the "
            f"{len(single)} seasonal frequencies."
        )
    years, by_tables = len(series) // period, hegy.parts["seasonal"].pvalue_gaussian
    if joint > found.alpha and (
        years < _ENOUGH_YEARS or (by_tables is not None and by_tables <= found.alpha)
    ):
        why = (
            f"there are only {years} full cycles"
            if years < _ENOUGH_YEARS
            else "the tables reject their roots"
        )
        doubts.append(f"The seasons may be fixed after all, and need only dummies: {why}.")
    verdict = "rejects" if joint <= found.alpha else "does not reject"
    notes.append(f"HEGY {verdict} that the seasons have unit roots throughout ({p_equals(joint)}).")
    return replace(
        found,
        seasonal=period,
        seasonal_roots=joint > found.alpha,
        hegy=hegy,
        doubts=(*found.doubts, *doubts),
        notes=(*found.notes, *notes, *doubts),
    )
