"""The papers' tables, with a block of rows for each series."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cvgen.core.text import format_pvalue
from cvgen.core.text_tables import Table
from cvgen.inference.result import Result
from cvgen.reporting.findings import Findings
from cvgen.reporting.options import Settings
from cvgen.reporting.regimes import POINTWISE_LEVEL, SPLIT_AS_GIVEN, BreakSearch, UnitRootPair
from cvgen.reporting.runs import Run, describe_span
from cvgen.reporting.stationarity import points_to
from cvgen.reporting.wording import TREND_WORDS

Rows = list[list[str]]

_PAIR_HEADER = ["ADF t", "p-value", "Lags", "PP Z_alpha", "p-value", "Bandwidth"]
_WORD_COLUMNS = {"Series", "", "Sample", "Trend", "Test", "Old regime ends", "New one starts", "Split"}
_WORD_COLUMNS |= {"Verdict", "Hayashi's rule"}


@dataclass(frozen=True)
class ReportTable(Table):
    def numeric_columns(self) -> list[bool]:
        """By heading, since a column of numbers may hold "not run"."""
        return [heading not in _WORD_COLUMNS for heading in self.header]


def paper_tables(findings: Sequence[Findings], settings: Settings) -> list[Table]:
    def table(title: str, header: list[str], rows_of: Callable[[Findings], Rows], *notes: str) -> Table:
        rows = [[found.name * (i == 0), *row] for found in findings for i, row in enumerate(rows_of(found))]
        return ReportTable(["Series", *header], rows, title, notes)

    dates = ["Old regime ends", "New one starts"]
    return [
        table(
            "Stationarity and unit-root tests (Han's Table 2)",
            ["", *(run.label for run in findings[0].stationarity.runs)],
            _stationarity_rows,
            "The two KPSS tests have stationarity, I(0), as their null; Fourier LM, DF-GLS, LSTAR and "
            f"Zivot-Andrews have a unit root, I(1). A test points to its null unless it rejects at "
            f"{settings.level}, and a failure to reject is weak evidence.",
            "The F test for the Fourier terms assumes uncorrelated noise, and is withheld when Fourier KPSS "
            "rejects. LSTAR is Saikkonen and Lütkepohl's test with a logistic shift at an estimated date.",
        ),
        table("Dates estimated by the one-break tests", ["Test", *dates], _one_break_rows),
        table(
            "Unit-root tests on the whole sample (Hayashi's Table 1)",
            ["Trend", *_PAIR_HEADER, "Verdict"],
            lambda found: [[TREND_WORDS[p.trend], *_pair_cells(p), p.verdict] for p in found.whole_sample],
        ),
        table(
            "Chow-Yamamoto break searches (Hayashi's Table 2)",
            ["Sample", "max F", "p-value", "Lags", *dates, "Split", "Pointwise F", "Dates above"],
            lambda found: [_search_row(search) for search in found.searches],
            f"A sample is split when the simulated p-value of its largest F is at most {settings.level}, "
            f"and each part of {2 * settings.min_regime} or more observations is searched again. Hayashi's "
            f"rule finds a break at any date above the pointwise {POINTWISE_LEVEL:.0%} F, which ignores the "
            "search over dates.",
        ),
        table(
            "Unit-root tests on each regime, with a linear trend (Hayashi's Table 3)",
            ["Sample", "T", *_PAIR_HEADER],
            lambda found: [
                [describe_span(p.series), str(len(p.series)), *_pair_cells(p)] for p in found.regimes
            ],
            SPLIT_AS_GIVEN,
        ),
        table(
            "Verdict on each regime (Hayashi's Table 4)",
            ["Sample", "Verdict", "Hayashi's rule"],
            lambda found: [[describe_span(p.series), p.verdict, p.verdict_by_either] for p in found.regimes],
            f"Trend-stationary when ADF and PP both reject a unit root at {settings.level}; "
            "difference-stationary when neither does. Hayashi's rule needs only one rejection, so it rejects "
            "a true unit root more often than that level.",
        ),
    ]


def format_statistic(result: Result) -> str:
    return f"{result.statistic:.4f}"


def _cells(run: Run) -> list[str]:
    """Statistic, p-value and lags."""
    if run.result is None:
        return [run.absence, "", ""]
    lags = "" if run.test == "fourier-kpss-f" else str(run.result.lags)
    return [format_statistic(run.result), format_pvalue(run.result.pvalue), lags]


def _pair_cells(pair: UnitRootPair) -> list[str]:
    return [*_cells(pair.adf), *_cells(pair.pp)]


def _stationarity_rows(findings: Findings) -> Rows:
    columns = [
        [*_cells(run), str((run.result and run.result.frequency) or ""), points_to(run) or ""]
        for run in findings.stationarity.runs
    ]
    headings = ["statistic", "p-value", "lags", "frequency", "points to"]
    return [list(row) for row in zip(headings, *columns, strict=True)]


def _date_cells(run: Run) -> list[str]:
    return [run.absence, ""] if run.result is None else list(run.result.break_dates[0])


def _one_break_rows(findings: Findings) -> Rows:
    tests = findings.stationarity
    return [[run.label, *_date_cells(run)] for run in (tests.lstar, tests.zivot_andrews)]


def _search_row(search: BreakSearch) -> list[str]:
    row = [describe_span(search.series), *_cells(search.run)]
    if search.run.result is None:
        return row + [""] * 5
    return [
        *row,
        *_date_cells(search.run),
        "yes" if search.split else "no",
        f"{search.pointwise_critical_value:.4f}",
        f"{search.dates_above_pointwise} of {len(search.path)}",
    ]
