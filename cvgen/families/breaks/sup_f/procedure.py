"""UDmax, and then the number of breaks, their dates and the regimes between them."""

from __future__ import annotations

from dataclasses import dataclass, replace

from cvgen.core.notes import Note
from cvgen.core.series import Series
from cvgen.core.text_tables import Table, figure, p_figure
from cvgen.families.breaks.sup_f.counting import Count, OneMore, count_breaks
from cvgen.families.breaks.sup_f.regimes import Interval, Regime, date_regimes, regime_table
from cvgen.families.runner import Options, Runner
from cvgen.results.result import Result, extended

_COUNTING_LEVEL = 0.05
_ASSUMES_STATIONARITY = Note(
    "assumes-no-unit-root",
    "A unit root can pass for breaks in this test. `cvgen breaks` tests for one first.",
)


@dataclass(frozen=True, kw_only=True, repr=False)
class BaiPerronResult(Result):
    """UDmax, with the breaks that the sequential tests count at 5%.

    Where it does not reject, `count` is 0 and `break_dates` are those that gave the statistic.
    """

    count: int | None = None
    sequential: tuple[OneMore, ...] = ()
    intervals: tuple[Interval, ...] = ()
    regimes: tuple[Regime, ...] = ()

    def _companion_rows(self) -> list[tuple[str, str]]:
        return [] if self.count is None else [("Breaks counted", f"{self.count}, at {_COUNTING_LEVEL:.0%}")]

    def _further_tables(self) -> list[Table]:
        further = {step.breaks: step for step in self.sequential}
        rows = [
            [
                *(figure(breaks, "d"), figure(value)),
                figure(further[breaks].statistic if breaks in further else None),
                p_figure(further[breaks].pvalue if breaks in further else None),
            ]
            for breaks, value in enumerate(self.details["sup_f"], 1)
        ]
        table = Table(
            ["breaks", "sup-F against none", "sup-F for one more", "p"], rows
        ).without_blank_columns()
        return [table, regime_table(self.regimes, self.intervals)] if self.count else [table]


def _sup_f(runner: Runner, test: str, series: Series, options: Options) -> Result:
    with runner.expecting([runner.specify(test, series, options)]):
        result = runner.run(test, series, options)
    return extended(result, Result, notes=(*result.notes, *_caution(result)))


def _udmax(runner: Runner, test: str, series: Series, options: Options) -> BaiPerronResult:
    spec = runner.specify(test, series, options)
    # Each step of the count is at most as much work as one sup-F on the whole series.
    step = runner.specify("sup-f", series, {"trend": spec.trend, "trim": spec.trim})
    with runner.expecting([spec, *[step] * (spec.breaks or 1) * runner.companions]):
        trial = runner.compute(test, series, options)
        judgement = runner.judge(trial)
        rejected = judgement.null.pvalue(trial.outcome.statistic) <= _COUNTING_LEVEL
        count = count_breaks(runner, trial, _COUNTING_LEVEL) if rejected and runner.companions else Count(())
    # As in `break_at`, values lost to trimming or differencing still count.
    by_count = [
        [date + series.skipped for date in dates] for dates in trial.outcome.details["dates_by_count"]
    ]
    outcome = replace(
        trial.outcome,
        break_dates=count.dates or trial.outcome.break_dates,
        details={**trial.outcome.details, "dates_by_count": by_count},
    )
    result = runner.result(replace(trial, outcome=outcome), judgement)
    dating = date_regimes(series, spec.trend, count.dates)
    return extended(
        result,
        BaiPerronResult,
        count=len(count.dates) if runner.companions else None,
        sequential=count.sequential,
        intervals=dating.intervals,
        regimes=dating.regimes if runner.companions else (),
        notes=(*result.notes, *count.notes, *_caution(result)),
    )


def _caution(result: Result) -> list[str]:
    return [_ASSUMES_STATIONARITY] * (result.pvalue <= 2 * _COUNTING_LEVEL)


PROCEDURES = {"sup-f": _sup_f, "udmax": _udmax}
