"""A report as CSV: one row for each test on each stretch, at full precision."""

from __future__ import annotations

from cvgen.core.notes import as_note
from cvgen.core.series import Series
from cvgen.core.text_tables import Table, render
from cvgen.results.result import Result
from cvgen.workflows.breaks.result import Breaks
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.findings import Entry, Findings
from cvgen.workflows.report.runs import Run, span_of

_RESULT_FIELDS = (
    *("statistic", "pvalue", "pvalue_se", "pvalue_fixed", "extrapolated"),
    *("trend", "lags", "lag_rule", "max_lags", "frequency", "break_in", "trim", "source", "table_version"),
)


def as_csv(report: Contents) -> str:
    records = records_of(report)
    rows = [["" if value is None else str(value) for value in record.values()] for record in records]
    return render(Table(list(records[0]), rows), "csv")


def records_of(report: Contents) -> list[dict[str, object]]:
    records = [_record(findings, entry) for findings in report.findings for entry in findings.entries()]
    if (joint := report.cointegration) is not None and joint.system is not None:
        runs, alpha = list(joint.runs), report.settings.alpha
        for result in (*joint.rank.trace, *joint.rank.max_eigenvalue) if joint.rank else ():
            runs.append(
                Run(result.test, result.title, alpha, result, fitted=result if result.error_model else None)
            )
        records += [_joint_record(records[0], joint.system, run) for run in runs]
    for _, failure in report.failures:
        known = {
            "series": failure.name,
            "column": failure.name,
            "status": "not run",
            "note": str(failure.error),
        }
        records.append(dict.fromkeys(records[0]) | known)
    return records


def _joint_record(example: dict[str, object], system: Series, run: Run) -> dict[str, object]:
    record = dict.fromkeys(example) | {"series": system.name, "part": "cointegration", **span_of(system)}
    record |= {"test": run.test, "status": run.status, "note": " ".join(run.notes)}
    if (result := run.result) is None:
        return record
    record |= {field: getattr(result, field) for field in _RESULT_FIELDS} | _fitted_fields(run.fitted)
    if result.errors == "fitted":  # the tables' columns hold the tables' answer, or nothing
        record |= {"pvalue": result.pvalue_gaussian, "pvalue_se": None, "source": None}
    return record | {
        "rank": result.options.get("rank"),
        "pvalue_i0": getattr(run.deciding, "pvalue_i0", None),
    }


def _fitted_fields(fitted: Result | None) -> dict[str, object]:
    return {
        "pvalue_fitted": fitted and fitted.pvalue,
        "pvalue_fitted_se": fitted and fitted.pvalue_se,
        "draws": fitted and fitted.replications,
        "error_model": fitted and fitted.error_model,
    }


def _record(findings: Findings, entry: Entry) -> dict[str, object]:
    result, fitted, order = entry.run.result, entry.run.fitted, findings.integration.order
    old, new = result.break_dates[0] if result and result.break_dates else (None, None)
    pointwise = entry.search
    return {
        "series": entry.series.display_name,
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
        **_fitted_fields(fitted),
        "rank": None,
        "pvalue_i0": None,
        "column": findings.series.name,
        "transformations": " ".join(entry.series.transformations),
        "order": order.order if order and entry.series.differences == findings.series.differences else None,
        "warning": " ".join(note for note in findings.series.notes if as_note(note).warns),
        **_dated_fields(findings.dated.found),
    }


def _dated_fields(found: Breaks | None) -> dict[str, object]:
    """The whole series' breaks, which are the same in each of its rows."""
    return {
        "dated_breaks": found and "; ".join(date.last_of_old for date in found.break_dates),
        "dated_breaks_intervals": found and "; ".join(" to ".join(interval) for interval in found.intervals),
        "dated_breaks_in": found and found.break_in,
        "dated_breaks_pvalue": found and found.tests[-1].pvalue,
    }
