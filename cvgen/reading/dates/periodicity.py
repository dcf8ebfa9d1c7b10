"""The seasonal period that a series' dates show."""

from __future__ import annotations

import numpy as np

from cvgen.core.series import Series
from cvgen.reading.dates.timeline import calendar_steps, is_counter

_BY_MONTHS: dict[tuple[float, ...], int] = {(1,): 12, (2,): 6, (3,): 4, (4,): 3, (6,): 2}
# A holiday breaks the cycle of working days, so such a series has no period.
_BY_HOURS: dict[tuple[float, ...], int] = {(1,): 24, (24,): 7, (24, 72): 5, (168,): 52}
_YEARS = (1000, 3000)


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
