"""The least t ratio over one or two break dates, for the Lee-Strazicich and Lumsdaine-Papell tests."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import InputError
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.one_break import narrowing_notes, spans, trimmed

# Rows of the test regression that the first and the last regime must keep.
LEAST_ROWS = 2
# Running sums lose their digits where breaks leave less than this share of a sum of squares.
_RELIABLE_SHARE = 1e-8

# An array of dates for each break; they broadcast against each other.
Dates = tuple[Integers, ...]
# For each candidate: the level's sum of squares, its product with the dependent variable, and that
# variable's sum of squares, net of the other regressors. Without breaks the squares are about 1.
Products = Callable[[Dates], tuple[Floats, Floats, Floats]]


@dataclass(frozen=True)
class Candidates:
    """Single dates, or ordered pairs at least `gap` apart. A gap of 0 means one break."""

    dates: range
    gap: int

    @classmethod
    def of(cls, spec: Specification, lags: int, gap: int) -> Candidates:
        """The trimmed dates at which the breaks can be estimated from rows t = lags + 2..T."""
        wanted = trimmed_dates(spec)
        first, last = max(wanted.start, lags + 1 + LEAST_ROWS), min(wanted.stop - 1, spec.length - LEAST_ROWS)
        return cls(range(first, last + 1), gap)

    @property
    def count(self) -> int:
        firsts = max(self.dates.stop - self.dates.start - self.gap, 0)
        return firsts * (firsts + 1) // 2 if self.gap else firsts

    def chunks(self, size: int) -> Iterator[Dates]:
        """About so many candidates at a time. Pairs come as a column of first dates and a row of second ones.

        Such a block can also hold pairs that are too close, or in the wrong order.
        """
        dates = np.arange(self.dates.start, self.dates.stop)
        if not self.gap:
            yield from ((dates[span],) for span in spans(0, len(dates), size))
            return
        start = 0
        while (width := len(dates) - start - self.gap) > 0:
            stop = start + min(max(size // width, 1), width)
            for span in spans(start + self.gap, len(dates), size):
                yield dates[start:stop, None], dates[None, span]
            start = stop


def trimmed_dates(spec: Specification) -> range:
    return range(trimmed(spec) + 1, spec.length - trimmed(spec) + 1)


def check_trim(spec: Specification, gap: int) -> None:
    """Refuse a trim that leaves no pair of dates in a sample that is long enough for one."""
    if not spec.asymptotic and spec.length - 2 * trimmed(spec) <= gap < spec.length - 2 * LEAST_ROWS:
        most = (spec.length - gap - 1) // 2 + 1
        problem = f"trim = {spec.trim} leaves no two dates {gap} apart among {spec.nobs} observations"
        raise InputError("trim", spec.trim, f"less than {most}/{spec.nobs}", problem=problem)


def lost_share(spec: Specification) -> float:
    """How far rounding and the lags move the share of dates searched from 1 - 2 trim."""
    dates = Candidates.of(spec, spec.lags if isinstance(spec.lags, int) else 0, 0).count
    return 1 - 2 * (spec.trim or 0.0) - dates / spec.length


def least_t_ratio(
    spec: Specification,
    lags: int,
    candidates: Candidates,
    products: Products,
    refit: Callable[[tuple[int, ...]], float],
    chunk: int,
) -> Outcome:
    """Rank the candidates by running sums; refit the best, and any that the sums cannot judge, by QR."""
    leaders, finalists = [], []
    for dates in candidates.chunks(chunk):
        with np.errstate(all="ignore"):  # what is not finite is not reliable
            level, cross, dependent = products(dates)
            reliable = (level > _RELIABLE_SHARE) & (dependent - cross**2 / level > _RELIABLE_SHARE)
            # All candidates have the same degrees of freedom, so t rises with this correlation.
            correlation = cross / np.sqrt(level * dependent)
        allowed = dates[-1] >= dates[0] + candidates.gap
        correlation[~(reliable & allowed)] = np.inf
        if np.isfinite(least := correlation.flat[place := correlation.argmin()]):
            leaders.append((least, _candidate(dates, place)))
        for doubtful in (_candidate(dates, at) for at in np.flatnonzero(allowed & ~reliable)):
            finalists.append((refit(doubtful), doubtful))
    if leaders:
        _, best = min(leaders)
        finalists.append((refit(best), best))
    statistic, best = min(finalists)
    return Outcome(
        statistic,
        spec.length - 1 - lags,
        lags,
        break_dates=best,
        details={"dates_searched": [candidates.dates[0], candidates.dates[-1]]},
        notes=narrowing_notes(trimmed_dates(spec), candidates.dates, lags),
    )


def _candidate(dates: Dates, place: np.intp) -> tuple[int, ...]:
    """The dates at a flat index of their block."""
    indexes = divmod(int(place), dates[-1].size)[-len(dates) :]
    return tuple(int(axis.flat[index]) for axis, index in zip(dates, indexes, strict=True))
