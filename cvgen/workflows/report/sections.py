"""One series in detail, a section for each question: its answer in sentences, and the tests behind it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cvgen.core.text import format_pvalue
from cvgen.core.text_tables import Table
from cvgen.results.result import Result
from cvgen.workflows.report import wording
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.findings import Findings
from cvgen.workflows.report.options import Settings
from cvgen.workflows.report.runs import Run, describe_span

_NUMBER_COLUMNS = ("Statistic", "Lags", "Fitted p", "Gaussian p", "Frequency")


class Shown(NamedTuple):
    """A run, and what tells it from the others of its test."""

    run: Run
    where: str = ""


class Section(NamedTuple):
    title: str
    sentences: list[str]
    tables: list[Table]
    runs: list[Shown]


@dataclass(frozen=True)
class _DetailTable(Table):
    def numeric_columns(self) -> list[bool]:
        """By heading, since a column of numbers may hold "not run"."""
        return [heading in _NUMBER_COLUMNS for heading in self.header]


def sections(findings: Findings, settings: Settings) -> list[Section]:
    return [build(findings, settings) for build in (_stationarity, _smooth_change, _breaks, _splits)]


def joint_sections(report: Contents) -> list[Section]:
    """On all the series together."""
    return [*_panel(report), *_cointegration(report)]


def _panel(report: Contents) -> list[Section]:
    if report.panel is None:
        return [Section("Panel", [report.panel_refusal], [], [])] if report.panel_refusal else []
    exhibit = report.panel._exhibit()
    return [Section("Panel", exhibit.footnotes, exhibit.tables, [])]


def _cointegration(report: Contents) -> list[Section]:
    if (found := report.cointegration) is None:
        return []
    runs = [Shown(run) for run in found.runs]
    tables = [_table(runs, report.settings, "", {})] if runs else []
    if found.rank is not None:
        tables.append(replace(found.rank._table(), title="", notes=()))
    return [Section("Cointegration", wording.on_cointegration(found), tables, runs)]


def format_statistic(result: Result) -> str:
    return f"{result.statistic:.4f}"


def _stationarity(findings: Findings, settings: Settings) -> Section:
    tests, steps = findings.stationarity, findings.integration.steps
    levels = [step.run for (_, differences), step in steps.items() if not differences]
    levels += [run for pair in findings.whole_sample for run in pair.runs] + [tests.dfgls]
    runs = [Shown(run, "level") for run in dict.fromkeys(levels)]
    runs.sort(key=lambda shown: bool(shown.run.result and shown.run.result.trend == "ctt"))
    runs += [Shown(step.run, "Δ" * differences) for (_, differences), step in steps.items() if differences]
    table = _table(runs, settings, "On", {"Trend": lambda result: str(result.trend)})
    return Section("Stationarity", wording.on_stationarity(findings), [table], runs)


def _smooth_change(findings: Findings, settings: Settings) -> Section:
    tests = findings.stationarity
    runs = [Shown(run) for run in (tests.fourier_kpss, tests.f_test, tests.fourier_lm, tests.lstar)]
    chosen = {"Frequency": lambda result: str(result.frequency or ""), "Shift after": _date}
    return Section(
        "Smooth change", wording.on_smooth_change(findings), [_table(runs, settings, "", chosen)], runs
    )


def _breaks(findings: Findings, settings: Settings) -> Section:
    tables = []
    if (found := findings.dated.found) is not None:
        regimes, tests = (replace(table, title="") for table in found._exhibit().tables)
        tables = [regimes, tests] if found.break_dates else [tests]
    return Section("Breaks", wording.on_breaks(findings), tables, [])


def _splits(findings: Findings, settings: Settings) -> Section:
    searches = [Shown(search.run, describe_span(search.series)) for search in findings.searches]
    searches.append(Shown(findings.stationarity.zivot_andrews, describe_span(findings.series)))
    tables = [_table(searches, settings, "Sample", {"Best date": _date})]
    pairs = findings.regimes if findings.breaks else ()
    regimes = [Shown(run, describe_span(pair.series)) for pair in pairs for run in pair.runs]
    if regimes:
        tables.append(_table(regimes, settings, "Regime", {}))
    return Section("Chow-Yamamoto and Zivot-Andrews", wording.on_splits(findings), tables, searches + regimes)


def _date(result: Result) -> str:
    return "".join(date.last_of_old for date in result.break_dates)


def _table(
    runs: Sequence[Shown], settings: Settings, where: str, choices: Mapping[str, Callable[[Result], str]]
) -> Table:
    header = ["Test", where, *choices, "Lags", "Statistic", "Fitted p", "Gaussian p"]
    rows = []
    for run, place in runs:
        result, row = run.result, [run.title, place]
        if result is None:
            rows.append([*row, *[""] * len(choices), "", run.absence, "", ""])
            continue
        row += [choice(result) for choice in choices.values()]
        row += ["" if run.test == "fourier-kpss-f" else str(result.lags), format_statistic(result)]
        rows.append(
            [*row, format_pvalue(run.fitted.pvalue) if run.fitted else "", format_pvalue(result.pvalue)]
        )
    unused = ("", "Fitted p") if settings.errors != "fitted" else ("",)
    kept = [column for column, heading in enumerate(header) if heading not in unused]
    return _DetailTable([header[at] for at in kept], [[row[at] for at in kept] for row in rows])
