"""The seasonal period that a series' dates show."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from cvgen.core.series import Series
from cvgen.reading.dates.source import respelled
from cvgen.reading.dates.timeline import calendar_steps, is_counter

_BY_MONTHS: dict[tuple[float, ...], int] = {(1,): 12, (2,): 6, (3,): 4, (4,): 3, (6,): 2}
# A holiday breaks the cycle of working days, so such a series has no period.
_BY_HOURS: dict[tuple[float, ...], int] = {(1,): 24, (24,): 7, (24, 72): 5, (168,): 52}
_YEARS = (1000, 3000)
_LAST = 40
# Holidays and clock changes shorten or lengthen a step.
_DAYS = {
    "daily": (0.9, 3),
    "weekly": (3, 9),
    "monthly": (27, 32),
    "quarterly": (88, 93),
    "half-yearly": (180, 185),
    "annual": (364, 367),
}


def period_of_dates(series: Series) -> int | None:
    """Observations in a year, a week or a day. None without dates, and for annual or uneven ones."""
    if series.labels is None or len(series) < 3:
        return None
    texts = [series.label(at) for at in range(1, len(series) + 1)]
    if is_counter(texts):
        return _of_decimal_years(texts)
    found = (
        (_BY_MONTHS if in_months else _BY_HOURS).get(steps) for in_months, steps in calendar_steps(texts)
    )
    return next(filter(None, found), None)


def _of_decimal_years(texts: list[str]) -> int | None:
    years = np.array([float(text.replace(",", ".")) for text in texts])
    if not _YEARS[0] < years[0] < years[-1] < _YEARS[1]:
        return None
    months = np.round(12 * np.diff(years)).astype(int)
    return _BY_MONTHS.get(tuple(np.unique(months).tolist()))


def frequency_of(series: Series) -> str | None:
    """A word such as quarterly, from the usual step between the last dates; None without dates."""
    if series.labels is None or len(series) < 3:
        return None
    return _frequency(tuple(map(series.label, range(max(1, len(series) - _LAST), len(series) + 1))))


@lru_cache(maxsize=256)
def _frequency(labels: tuple[str, ...]) -> str | None:
    texts = respelled(labels) or labels
    if is_counter(texts):
        period = _of_decimal_years(list(texts))
        return None if period is None else _in_words(365.25 / period)
    # Of the readings of 01/02/2024 the one that is monthly comes first.
    steps = sorted(calendar_steps(texts), reverse=True, key=lambda found: found[0])
    for in_months, (step, *_) in steps:
        if step > 0:
            return _in_words(step * 30.44 if in_months else step / 24)
    return None


def _in_words(days: float) -> str:
    near = (word for word, (least, most) in _DAYS.items() if least <= days <= most)
    return next(near, "intraday" if days < 1 else f"every {days / 30.44:.2g} months")
