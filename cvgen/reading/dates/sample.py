"""Which rows lie between --start and --end."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError, brief
from cvgen.core.parsing import as_number
from cvgen.reading.dates.sorting import days_of, rank_dates
from cvgen.reading.dates.source import DateSource, respelled
from cvgen.reading.dates.spellings import DAY, HALF, MONTH, PART, QUARTER, UNKNOWN, WEEK, YEAR, parse_dates
from cvgen.reading.dates.timeline import as_numbers, is_counter
from cvgen.reading.options import Options

Mask = NDArray[np.bool_]
_MONTHS = {YEAR: 12, HALF: 6, QUARTER: 3, MONTH: 1, PART: 1}
_DAY_SECONDS = 86400


def within_dates(source: DateSource, options: Options, date_order: str | None) -> Mask:
    """For dates that can be read. A bound may name a longer period than they do: 1990 is all of that year."""
    kept = np.ones(len(source.texts), bool)
    ranking = rank_dates(source.texts, date_order)
    for field, bound in options.bounds:
        if bound in source.labels and not (bound.isdecimal() and is_counter(source.texts)):
            times, first = ranking.ranks + 0.0, ranking.ranks[source.labels.index(bound)] + 0.0
            after = first + 1
        elif is_counter(source.texts):
            times, first = as_numbers(source.texts), as_number(bound)
            after = first + 1 if first.is_integer() else np.nextafter(first, math.inf)
        else:
            times, first, after = _span(source, bound, ranking.date_order or "mdy")
            if _is_position(bound, times, first, after):
                times, first, after = ranking.ranks + 1.0, float(bound), float(bound) + 1
        if math.isnan(first):
            raise _refusal(field, bound, source.labels)
        kept &= times >= first if field == "start" else times < after
    if options.bounds and not is_counter(source.texts):
        kept |= parse_dates(source.texts)[:, 0] == UNKNOWN  # to be reported
    return kept


def within_labels(labels: Sequence[str] | None, count: int, options: Options) -> Mask:
    """For rows that run oldest first without dates: by their label, a year in it, or their position."""
    kept = np.ones(count, bool)
    for field, bound in options.bounds:
        places = [at for at, label in enumerate(labels or ()) if label == bound]
        if re.fullmatch(r"\d{4}", bound) and not places:
            places = [at for at, label in enumerate(labels or ()) if bound in re.findall(r"\d+", label)]
        if not places and not (bound.isdecimal() and 1 <= as_number(bound) <= count):
            raise _refusal(field, bound, labels or (), count)
        places = places or [int(bound) - 1]
        kept &= np.arange(count) >= places[0] if field == "start" else np.arange(count) <= places[-1]
    return kept


def _span(source: DateSource, bound: str, order: str) -> tuple[Floats, float, float]:
    """When each row's period begins, and when the bound's begins and has ended, in local seconds."""
    # Beside the file's own dates, 1955:2 and 1955.1 mean what they do there.
    spelled = respelled([*source.labels[:50], bound]) or respelled([bound]) or [bound]
    fields, own = parse_dates(source.texts), parse_dates(spelled[-1:])
    times = np.asarray(days_of(fields, order) * _DAY_SECONDS, np.float64)
    kind, _, part, day, seconds = own[0].tolist()
    if kind == UNKNOWN or part > (12 if kind <= DAY else 31) or day > 31:
        return times, math.nan, math.nan
    steps = np.diff(np.unique(times))
    if kind == PART and part <= 4 and len(steps) and steps.min() > 80 * _DAY_SECONDS:
        kind = own[0, 0] = HALF if 170 < steps.min() / _DAY_SECONDS < 190 else QUARTER
    first = float(days_of(own, order)[0] * _DAY_SECONDS)
    if kind in _MONTHS:
        months = np.datetime64(int(first), "s").astype("datetime64[M]") + _MONTHS[kind]
        return times, first, float(months.astype("datetime64[s]").astype(np.int64))
    if ":" in bound:
        return times + fields[:, 4], first + seconds, first + seconds + 1e-6
    return times, first, first + _DAY_SECONDS * (7 if kind == WEEK else 1)


def _is_position(bound: str, times: Floats, first: float, after: float) -> bool:
    """As for `break_at`, a number that is none of the years counts the observations."""
    among_dates = times.min() < after and first <= times.max()
    plausible_year = len(bound) == 4 and "1700" <= bound <= "2100"
    return bound.isdecimal() and not (among_dates or plausible_year) and 1 <= as_number(bound) <= len(times)


def _refusal(field: str, bound: str, labels: Sequence[str], count: int | None = None) -> FileError:
    ways = [f"a date such as {brief(labels[len(labels) // 2])}"] if labels else []
    ways += [f"a position from 1 to {count}"] if count else []
    problem = f"{brief(bound)} is not among the dates" if labels else "the data have no dates"
    return FileError(field, bound, f"--{field} with {' or '.join(ways)}", problem=problem)
