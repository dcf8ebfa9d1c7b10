"""The table that opens a report: a row for each series, as it would go into a paper."""

from __future__ import annotations

from dataclasses import dataclass

from cvgen.core.text_tables import Table
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.findings import Findings
from cvgen.workflows.report.integration import HEADLINE, Step
from cvgen.workflows.report.wording import TREND_WORDS

_STAR_LEVELS = (0.1, 0.05, 0.01)
_NUMBER_COLUMNS = ("T", "ADF level", "KPSS level", "ADF diff.", "KPSS diff.")
_MISSING = "n/a"


@dataclass(frozen=True)
class _SummaryTable(Table):
    def numeric_columns(self) -> list[bool]:
        return [heading in _NUMBER_COLUMNS for heading in self.header]


def summary_table(report: Contents) -> Table:
    header, settings = ["Series", "Order", *_NUMBER_COLUMNS, "Breaks after"], report.settings
    rows = [_row(findings) for findings in report.findings]
    for index, failure in report.failures:
        rows.insert(index, [failure.name or f"series {index + 1}", _MISSING, "", *[_MISSING] * 5])
    null = "a null fitted to each series" if settings.errors == "fitted" else "independent Gaussian errors"
    notes = [
        f"*, **, ***: rejected at 10%, 5%, 1%, under {null}. ADF's null is a unit root, and KPSS's is "
        f"stationarity. Levels have a {TREND_WORDS[settings.trend]}, and differences a constant. The order "
        f"and the breaks are those of cvgen order and cvgen breaks at {settings.level}; ? marks weak "
        "evidence. Where a unit root is not rejected, only a break in the slope is sought.",
        *(
            f"The order allows for no break; around its breaks, {findings.name} rejects a unit root."
            for findings in report.findings
            if findings.stationary_only_with_breaks
        ),
        *(f"Not analysed: {failure.named_error()}." for _, failure in report.failures),
    ]
    return _SummaryTable(header, rows, notes=notes)


def order_label(findings: Findings) -> str:
    order = findings.integration.order
    return _MISSING if order is None else order.label


def _row(findings: Findings) -> list[str]:
    statistics = (_starred(findings.integration.steps.get(key)) for key in HEADLINE)
    return [findings.name, order_label(findings), str(len(findings.series)), *statistics, _breaks(findings)]


def _breaks(findings: Findings) -> str:
    if (found := findings.dated.found) is None:
        return _MISSING
    dates = ", ".join(date.last_of_old for date in found.break_dates) or "none"
    return dates if found.unit_root_rejected else f"{dates} (slope)"


def _starred(step: Step | None) -> str:
    if step is None or (result := step.run.deciding) is None:
        return _MISSING
    digits = 3 if result.test == "kpss" else 2
    stars = "*" * sum(result.pvalue <= level for level in _STAR_LEVELS)
    return f"{result.statistic:.{digits}f}{stars:<3}"  # so that the digits line up
