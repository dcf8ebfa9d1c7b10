"""The tests of a series and of its differences. Each is run once, however often it is asked for."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.series import Series
from cvgen.families.unit_root.likelihood_ratio import table
from cvgen.results.result import Result

# Differencing takes a power of time away. The constant stays, since a drift is seldom known to be zero.
_TREND_OF_DIFFERENCES = {"ctt": "ct", "ct": "c", "c": "c", "n": "n"}
_KPSS_TRENDS = {"n": "c", "c": "c", "ct": "ct"}


@dataclass(frozen=True)
class StepTests:
    """Methods take the number of differences. `analyse` takes a test, a series and options."""

    series: Series
    settings: Mapping[str, Any]
    analyse: Callable[[str, Series, Mapping[str, Any]], Result]
    _done: dict[tuple[str, int], Result] = field(default_factory=dict)

    def differenced(self, differences: int) -> Series:
        return self.series.transformed(log=False, diff=differences)

    def trend(self, differences: int) -> str:
        trend: str = self.settings["trend"]
        for _ in range(differences):
            trend = _TREND_OF_DIFFERENCES[trend]
        return trend

    def adf(self, differences: int) -> Result:
        return self._run("adf", differences, {**self.settings, "trend": self.trend(differences)})

    def kpss(self, differences: int) -> Result:
        if (trend := self.trend(differences)) not in _KPSS_TRENDS:
            raise InputError("trend", trend, "c or ct for KPSS")
        shared = {name: value for name, value in self.settings.items() if name in (*NULL_OPTIONS, "seasonal")}
        return self._run("kpss", differences, {**shared, "trend": _KPSS_TRENDS[trend]})

    def most_powerful(self, differences: int) -> Result:
        """The likelihood ratio in a short series without seasons, which its models lack; otherwise ADF."""
        trend, nobs = self.trend(differences), len(self.series) - differences
        tabulated = trend in table.TRENDS and table.SHORTEST <= nobs <= table.LONGEST
        if tabulated and not self.settings.get("seasonal"):
            return self._run("lr", differences, {"trend": trend})
        # DF-GLS has a little more power, but far less where the series starts far from its trend.
        return self.adf(differences)

    def _run(self, test: str, differences: int, options: Mapping[str, Any]) -> Result:
        if (test, differences) not in self._done:
            series = self.differenced(differences)
            try:
                result = self.analyse(test, replace(series, notes=()), options)
            except SeriesError as refusal:
                if not differences or refusal.problem is None:
                    raise
                problem = f"after {differences} difference{'s' * (differences > 1)}, {refusal.problem}"
                raise SeriesError(refusal.field, refusal.value, refusal.allowed, problem=problem) from None
            self._done[test, differences] = replace(result, name=series.display_name, transformations=())
        return self._done[test, differences]
