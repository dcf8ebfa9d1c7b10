"""A report as CSV: one row for each test on each stretch, at full precision."""

from __future__ import annotations

from cvgen.core.text_tables import Table, render
from cvgen.reporting.contents import Contents
from cvgen.reporting.findings import Entry, Findings
from cvgen.reporting.runs import span_of

_RESULT_FIELDS = (
    *("statistic", "pvalue", "pvalue_se", "pvalue_fixed", "extrapolated"),
    *("trend", "lags", "lag_rule", "max_lags", "frequency", "break_in", "trim", "source", "table_version"),
)


def as_csv(report: Contents) -> str:
    records = [_record(findings, entry) for findings in report.findings for entry in findings.entries()]
    for _, failure in report.failures:
        known = {"series": failure.name, "column": failure.name, "status": "not run", "note": failure.error}
        records.append(dict.fromkeys(records[0]) | known)
    rows = [["" if value is None else str(value) for value in record.values()] for record in records]
    return render(Table(list(records[0]), rows), "csv")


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
        "pvalue_fitted": fitted and fitted.pvalue,
        "pvalue_fitted_se": fitted and fitted.pvalue_se,
        "draws": fitted and fitted.replications,
        "error_model": fitted and fitted.error_model,
        "column": findings.series.name,
        "transformations": " ".join(entry.series.transformations),
        "order": order.order if order and entry.series.differences == findings.series.differences else None,
    }
