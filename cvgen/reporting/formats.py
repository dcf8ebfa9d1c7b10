"""A report as text, Markdown, LaTeX or CSV."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from dataclasses import replace

from cvgen.core.text import printable
from cvgen.core.text_tables import Table, latex_text, markdown_text, render
from cvgen.reporting.contents import Contents
from cvgen.reporting.findings import Entry, Findings
from cvgen.reporting.runs import describe_span, span_of
from cvgen.reporting.tables import paper_tables
from cvgen.reporting.wording import remarks, summary

TITLE = "Unit roots, stationarity and breaks"

_TEXT_WIDTH = 100
_ROWS_ON_A_PAGE = 40
_RESULT_FIELDS = (
    *("statistic", "pvalue", "pvalue_se", "pvalue_fixed", "extrapolated"),
    *("trend", "lags", "lag_rule", "max_lags", "frequency", "break_in", "trim", "source", "table_version"),
)


def method(report: Contents) -> str:
    options = ", ".join(f"{name} = {value}" for name, value in report.options.items())
    tables = f" Tables {', '.join(report.table_versions)}." if report.table_versions else ""
    failures = "".join(f" Not analysed: {failure.named_error()}." for _, failure in report.failures)
    return f"P-values are simulated for each test as it was run. Options: {options}.{tables}{failures}"


def as_text(report: Contents) -> str:
    blocks = ["\n".join([TITLE, *_wrapped(method(report))])]
    for table in paper_tables(report.findings, report.settings):
        notes = [line for note in table.notes for line in _wrapped(note)]
        blocks.append(render(replace(table, notes=notes), "text"))
    for findings in report.findings:
        lines = (line for sentence in _sentences(findings) for line in _wrapped(sentence, "- "))
        blocks.append("\n".join([printable(_heading(findings)), *lines]))
    return "\n\n".join(blocks)


def as_markdown(report: Contents) -> str:
    blocks = [f"# {TITLE}", markdown_text(method(report))]
    blocks += [render(table, "markdown") for table in paper_tables(report.findings, report.settings)]
    for findings in report.findings:
        blocks.append(f"## {markdown_text(_heading(findings))}")
        blocks.append("\n".join(f"- {markdown_text(sentence)}" for sentence in _sentences(findings)))
    return "\n\n".join(blocks)


def as_latex(report: Contents) -> str:
    """A fragment to \\input, which needs no package."""
    blocks = [rf"\section*{{{TITLE}}}", latex_text(method(report))]
    for table in paper_tables(report.findings, report.settings):
        blocks += [_compact(render(page, "latex")) for page in _pages(table)]
    for findings in report.findings:
        items = (rf"\item {latex_text(sentence)}" for sentence in _sentences(findings))
        heading = rf"\subsection*{{{latex_text(_heading(findings))}}}"
        blocks.append("\n".join([heading, r"\begin{itemize}", *items, r"\end{itemize}"]))
    return "\n\n".join(blocks)


def _compact(table: str) -> str:
    """Small type; a table that is still too wide spreads into both margins instead of off the page."""
    opening = r"\scriptsize\setlength{\tabcolsep}{3pt}\makebox[\linewidth]{\begin{tabular}"
    return table.replace(r"\begin{tabular}", opening).replace(r"\end{tabular}", r"\end{tabular}}")


def as_csv(report: Contents) -> str:
    """One row for each test on each stretch, at full precision."""
    records = [_record(findings.name, entry) for findings in report.findings for entry in findings.entries()]
    for _, failure in report.failures:
        records.append(
            dict.fromkeys(records[0])
            | {"series": failure.name, "status": "not run", "note": str(failure.error)}
        )
    rows = [["" if value is None else str(value) for value in record.values()] for record in records]
    return render(Table(list(records[0]), rows), "csv")


def _record(name: str, entry: Entry) -> dict[str, object]:
    result = entry.run.result
    old, new = result.break_dates[0] if result and result.break_dates else (None, None)
    pointwise = entry.search
    return {
        "series": name,
        "part": entry.part,
        **span_of(entry.series),
        "test": entry.run.test,
        "status": entry.run.status,
        "conclusion": entry.conclusion,
        **{field: getattr(result, field, None) for field in _RESULT_FIELDS},
        "last_of_old": old,
        "first_of_new": new,
        "pointwise_critical_value": pointwise and pointwise.pointwise_critical_value,
        "dates_above_pointwise": pointwise and pointwise.dates_above_pointwise,
        "note": " ".join(entry.notes),
    }


def _heading(findings: Findings) -> str:
    return f"{findings.name}: {describe_span(findings.series)}, T = {len(findings.series)}"


def _sentences(findings: Findings) -> list[str]:
    return [*summary(findings), *remarks(findings)]


def _wrapped(text: str, bullet: str = "") -> list[str]:
    indent = " " * len(bullet)
    return textwrap.wrap(
        printable(text), _TEXT_WIDTH, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False
    )


def _pages(table: Table) -> Iterator[Table]:
    """A LaTeX float cannot break across pages. Cut before a row that names a series."""
    starts = [index for index, row in enumerate(table.rows) if row[0]]
    first = 0
    for start, stop in zip(starts, [*starts[1:], len(table.rows)], strict=True):
        if stop - first > _ROWS_ON_A_PAGE and start > first:
            yield replace(table, rows=table.rows[first:start], notes=())
            first = start
    yield replace(table, rows=table.rows[first:])
