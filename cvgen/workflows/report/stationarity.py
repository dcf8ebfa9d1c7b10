"""Han's (2013) Table 2: Fourier KPSS, and the tests that he sets beside it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from cvgen.core.series import Series
from cvgen.core.specification import AUTO
from cvgen.workflows.report.runs import WITHHELD, Run, Tester

_F_TEST = "fourier-kpss-f"
STATIONARY_NULLS = ("fourier-kpss", "kpss")


@dataclass(frozen=True)
class Stationarity:
    fourier_kpss: Run
    f_test: Run
    fourier_lm: Run
    kpss: Run
    dfgls: Run
    lstar: Run
    zivot_andrews: Run

    @property
    def runs(self) -> tuple[Run, ...]:
        """In the order of Han's columns."""
        return tuple(vars(self).values())

    @property
    def conflict(self) -> bool:
        return {"I(0)", "I(1)"} <= set(map(points_to, self.runs))

    def to_dict(self) -> dict[str, Any]:
        return {
            "tests": [run.to_dict() | {"points_to": points_to(run)} for run in self.runs],
            "conflict": self.conflict,
        }


def points_to(run: Run) -> str | None:
    """The hypothesis left standing: the alternative after a rejection, else the null."""
    if run.result is None:
        return None
    if run.test == _F_TEST:
        return "wave" if run.rejected else "no wave"
    return "I(0)" if run.rejected != (run.test in STATIONARY_NULLS) else "I(1)"


def examine_stationarity(series: Series, tester: Tester) -> Stationarity:
    settings = tester.settings
    trend, lags, wave = settings.trend, settings.lag_options, settings.wave_options
    fourier_kpss = tester.run(
        "fourier-kpss", "Fourier KPSS", series, trend=trend, lags=settings.bandwidth, **wave
    )
    return Stationarity(
        fourier_kpss,
        _f_test(fourier_kpss, series, tester),
        tester.run("fourier-lm", "Fourier LM", series, **lags, **wave),
        tester.run("kpss", "KPSS", series, trend=trend, lags=settings.bandwidth),
        tester.run("dfgls", "DF-GLS", series, trend=trend, **lags),
        tester.run("saikkonen-lutkepohl", "LSTAR", series, trend=trend, shift="logistic", **lags),
        tester.run(
            "zivot-andrews", "Zivot-Andrews", series, break_in=settings.break_in, trim=settings.trim, **lags
        ),
    )


def _f_test(fourier_kpss: Run, series: Series, tester: Tester) -> Run:
    settings = tester.settings
    label = "max F" if settings.frequency == AUTO else "F"
    if fourier_kpss.result is None:
        return tester.skip(_F_TEST, label, "it is read only after Fourier KPSS")
    if fourier_kpss.rejected:
        reason = "Fourier KPSS rejects stationarity, which the F test assumes"
        return tester.skip(_F_TEST, label, reason, WITHHELD)
    return tester.run(_F_TEST, label, series, trend=settings.trend, **settings.wave_options)
