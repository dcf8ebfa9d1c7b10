"""What the labels of a finished series show: its frequency, its seasonal period and its place in time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.series import Series
from cvgen.reading.dates.source import respelled
from cvgen.reading.dates.spellings import IN_MONTHS, WEEK, parse_dates
from cvgen.reading.dates.timeline import as_numbers, clock_of, is_counter

_BY_MONTHS: dict[tuple[float, ...], int] = {(1,): 12, (2,): 6, (3,): 4, (4,): 3, (6,): 2}
# A holiday breaks the cycle of working days, so such a series has no period.
_BY_HOURS: dict[tuple[float, ...], int] = {(1,): 24, (24,): 7, (24, 72): 5, (168,): 52}
_YEARS = (1000, 3000)


class Calendar(NamedTuple):
    """Series of one `frequency` have equal `times` on equal dates, however each spells them."""

    frequency: str | None
    period: int | None
    times: Floats


def period_of_dates(series: Series) -> int | None:
    """Observations in a year, a week or a day. None without dates, and for annual or uneven ones."""
    calendar = calendar_of(series)
    return calendar and calendar.period


def calendar_of(series: Series) -> Calendar | None:
    if series.labels is None or len(series) < 3:
        return None
    labels = tuple(map(series.label, range(1, len(series) + 1)))
    return (_calendar if len(labels) < 2000 else _calendar.__wrapped__)(labels)


@lru_cache(maxsize=64)
def _calendar(labels: Sequence[str]) -> Calendar | None:
    texts = respelled(labels) or labels
    if is_counter(texts):
        years = as_numbers(texts)
        steps = set(np.round(12 * np.diff(years)).tolist())
        if _YEARS[0] < years[0] < years[-1] < _YEARS[1] and len(steps) == 1 and min(steps) >= 1:
            # A decimal year may be rounded, or mark the middle of its month.
            return _in_months(np.floor(12 * (years[0] - 1970) + 0.1) + min(steps) * np.arange(len(years)))
        return Calendar(None, None, years)
    if (clock := clock_of(fields := parse_dates(texts))) is None:
        return None
    if clock.periods is not None:
        return _in_months(clock.periods)
    hours = np.diff(clock.instants) / 3600
    period, days = _BY_HOURS.get(tuple(np.unique(hours).tolist())), float(np.median(hours)) / 24
    if days < 0.9:
        return Calendar(f"every {1440 * days:.3g} minutes", period, clock.instants)
    # Markets close at different hours of the same day.
    times = clock.instants - np.where(fields[:, 0] == WEEK, 0, fields[:, 4])
    return Calendar("daily" if days < 4 else "weekly" if days < 10 else None, period, times)


def _in_months(months: Floats) -> Calendar | None:
    steps = np.unique(np.diff(months))
    if (step := int(steps[0])) < 1:
        return None
    period = _BY_MONTHS.get(tuple(steps.tolist()))
    return Calendar(IN_MONTHS.get(step, f"every {step} months"), period, months // min(step, 12))
