"""The order of integration, stationarity, smooth change and breaks of one series or many, as a report."""

from cvgen.workflows.report.document import REPORT_FORMATS, Report, build_report
from cvgen.workflows.report.options import REPORT_OPTIONS
from cvgen.workflows.report.routine import report

__all__ = ["REPORT_FORMATS", "REPORT_OPTIONS", "Report", "build_report", "report"]
