"""Hayashi's (2004) Tables 1 to 4: ADF and PP, breaks by Chow-Yamamoto, then ADF and PP on each regime."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from cvgen.core.series import Series
from cvgen.workflows.report.runs import NOT_RUN, Run, Tester, span_of

TREND_STATIONARY, DIFFERENCE_STATIONARY = "trend-stationary", "difference-stationary"
CONFLICT = "tests conflict"
POINTWISE_LEVEL = 0.01  # Hayashi's
SPLIT_AS_GIVEN = "The regimes' p-values take the split as given, although the same data chose it."

ADF, _PP, _CHOW = ("adf", "ADF t"), ("pp-z", "PP Z_alpha"), ("chow-yamamoto", "Chow-Yamamoto")


@dataclass(frozen=True)
class UnitRootPair:
    """ADF and PP on one stretch."""

    series: Series
    trend: str
    adf: Run
    pp: Run

    @property
    def runs(self) -> tuple[Run, Run]:
        return self.adf, self.pp

    @property
    def verdict(self) -> str:
        """What the tests that ran agree on."""
        decisions = {run.rejected for run in self.runs if run.result is not None}
        if len(decisions) != 1:
            return CONFLICT if decisions else NOT_RUN
        return TREND_STATIONARY if True in decisions else DIFFERENCE_STATIONARY

    @property
    def verdict_by_either(self) -> str:
        """Hayashi's rule, under which one rejection is enough."""
        return TREND_STATIONARY if self.verdict == CONFLICT else self.verdict

    def to_dict(self) -> dict[str, Any]:
        return span_of(self.series) | {
            "trend": self.trend,
            "adf": self.adf.to_dict(),
            "pp": self.pp.to_dict(),
            "verdict": self.verdict,
            "hayashi_verdict": self.verdict_by_either,
        }


@dataclass(frozen=True)
class BreakSearch:
    """Chow-Yamamoto on the stretch that follows the first `offset` observations of the whole series."""

    series: Series
    offset: int
    run: Run
    split: bool = False

    @property
    def path(self) -> dict[int, float]:
        """F at each date, counted from 1 in the whole series."""
        if self.run.result is None:
            return {}
        start = self.offset + self.run.result.details["f_path_start"] - self.series.skipped
        return dict(enumerate(self.run.result.details["f_path"], start))

    @property
    def date(self) -> int:
        path = self.path
        return max(path, key=path.__getitem__)

    @property
    def pointwise_critical_value(self) -> float | None:
        result = self.run.result
        return None if result is None else float(result.details["pointwise_critical_values"][POINTWISE_LEVEL])

    @property
    def dates_above_pointwise(self) -> int | None:
        critical = self.pointwise_critical_value
        return None if critical is None else sum(value > critical for value in self.path.values())

    def to_dict(self) -> dict[str, Any]:
        return span_of(self.series) | {
            "chow_yamamoto": self.run.to_dict(),
            "split": self.split,
            "pointwise_critical_value": self.pointwise_critical_value,
            "dates_above_pointwise": self.dates_above_pointwise,
        }


def examine_whole_sample(series: Series, tester: Tester) -> tuple[UnitRootPair, ...]:
    return tuple(_test_pair(series, trend, tester) for trend in ("ct", "ctt"))


def search_for_breaks(series: Series, tester: Tester) -> tuple[BreakSearch, ...]:
    """Split at the most significant largest F, then search both parts, until none is significant."""
    settings = tester.settings

    def search(offset: int, last: int) -> BreakSearch:
        stretch = series.section(offset + 1, last)
        run = tester.run(*_CHOW, stretch, **settings.lag_options)
        return BreakSearch(stretch, offset, run)

    if not settings.max_breaks:
        return (BreakSearch(series, 0, tester.skip(*_CHOW, "max_breaks is 0")),)
    searches = [search(0, len(series))]
    for _ in range(settings.max_breaks):
        # A fitted p-value has a floor, at which the tables' one settles a tie.
        significant = {
            index: (run.deciding.pvalue, run.result.pvalue)
            for index, candidate in enumerate(searches)
            if (run := candidate.run).deciding and run.result and run.rejected and not candidate.split
        }
        if not significant:
            break
        index = min(significant, key=significant.__getitem__)
        chosen = searches[index] = replace(searches[index], split=True)
        parts = pairwise((chosen.offset, chosen.date, chosen.offset + len(chosen.series)))
        searches += [search(start, last) for start, last in parts if last - start >= 2 * settings.min_regime]
    return tuple(searches)


def break_dates(searches: tuple[BreakSearch, ...]) -> list[int]:
    return sorted(search.date for search in searches if search.split)


def examine_regimes(series: Series, dates: list[int], tester: Tester) -> tuple[UnitRootPair, ...]:
    regimes = (series.section(start + 1, last) for start, last in pairwise((0, *dates, len(series))))
    return tuple(
        _too_short(regime, tester)
        if dates and len(regime) < tester.settings.min_regime
        else _test_pair(regime, "ct", tester)
        for regime in regimes
    )


def _test_pair(series: Series, trend: str, tester: Tester) -> UnitRootPair:
    adf = tester.run(*ADF, series, trend=trend, **tester.settings.lag_options)
    pp = tester.run(*_PP, series, trend=trend, lags=tester.settings.bandwidth)
    return UnitRootPair(series, trend, adf, pp)


def _too_short(regime: Series, tester: Tester) -> UnitRootPair:
    reason = f"it has {len(regime)} observations, fewer than min_regime = {tester.settings.min_regime}"
    return UnitRootPair(regime, "ct", tester.skip(*ADF, reason), tester.skip(*_PP, reason))
