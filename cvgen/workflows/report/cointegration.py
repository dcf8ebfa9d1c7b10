"""All the series together: Johansen's rank, and single-equation tests with the first series as y."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.registry import ROUTINES
from cvgen.core.series import FailedSeries, Series, System
from cvgen.engine.further_columns import stochastic
from cvgen.engine.pipeline import analyse
from cvgen.families.cointegration.johansen.result import Johansen
from cvgen.reading.alignment import aligned
from cvgen.workflows.report.runs import Run, Tester

# Levels that trend need a free constant in the differences.
_CASES = {"c": 2, "ct": 3}


@dataclass(frozen=True)
class Cointegration:
    """Without a system or a rank, `reason` says why."""

    system: System | None
    runs: tuple[Run, ...] = ()
    rank: Johansen | None = None
    reason: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            "names": list(self.system.names if self.system else ()),
            "notes": list(self.system.notes if self.system else ()),
            "tests": [run.to_dict() for run in self.runs],
            "johansen": self.rank and self.rank.to_dict(),
            "reason": self.reason,
        }


def examine_cointegration(series: Sequence[Series | FailedSeries], tester: Tester) -> Cointegration:
    settings = tester.settings
    try:
        system = aligned([stochastic(member, ROUTINES["engle-granger"]) for member in series])
    except InputError as refusal:
        return Cointegration(None, reason=str(refusal))
    case, lags = _CASES[settings.trend], settings.lag_options
    # The error-correction models have no t-stat rule, and far fewer lags than one series' search would try.
    system_lags = "aic" if isinstance(settings.lags, str) else settings.lags
    runs = (
        tester.run("engle-granger", "Engle-Granger", system, **lags),
        tester.run("po", "Phillips-Ouliaris Z_t", system, lags=settings.bandwidth),
        tester.run("bounds-f", "Bounds F", system, case=case, lags=system_lags),
        tester.run("bounds-t", "Bounds t", system, case=case, lags=system_lags),
    )
    options = {name: getattr(settings, name) for name in ("alpha", "errors", "replications", "seed")}
    # Without a number from the user, the rank is found as `cvgen.johansen` finds it.
    given_lags = {} if isinstance(settings.lags, str) else {"lags": settings.lags}
    try:
        return Cointegration(
            system,
            runs,
            analyse("johansen", system, options | {"case": case} | given_lags, tester.backend),
        )
    except InputError as refusal:
        return Cointegration(system, runs, reason=str(refusal))
