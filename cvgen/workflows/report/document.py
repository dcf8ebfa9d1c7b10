"""The report itself: how it is built, and the forms that it takes."""

from __future__ import annotations

import html
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, overload

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.parsing import choice, whole
from cvgen.core.progress import announced_wait
from cvgen.core.series import FailedSeries, Series
from cvgen.nulls.backends import Backend
from cvgen.results.exhibits.exports import EXTENSIONS, FilePath, format_for, pandas_module, write_file
from cvgen.simulation.workload import available_cores
from cvgen.workflows.panel_order.result import PanelOrder
from cvgen.workflows.panel_order.search import PANEL_OPTIONS, find_panel_order, suits_panel
from cvgen.workflows.report import formats
from cvgen.workflows.report.cointegration import examine_cointegration
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.costs import computing_seconds, drawing_seconds, planned_draws
from cvgen.workflows.report.findings import examine
from cvgen.workflows.report.latex import as_latex
from cvgen.workflows.report.options import Settings, parse_settings
from cvgen.workflows.report.records import as_csv, records_of
from cvgen.workflows.report.regimes import SPLIT_AS_GIVEN
from cvgen.workflows.report.runs import Tester
from cvgen.workflows.report.wording import summary, warnings

REPORT_EXTENSIONS = EXTENSIONS | {".json": "json"}


@dataclass(frozen=True, repr=False, eq=False)
class Report(Contents):
    """Each series' order of integration, smooth change and breaks. Get one from `cvgen.report`."""

    def to_dict(self) -> dict[str, Any]:
        """Everything in the report, in types that JSON can carry."""
        series = [findings.to_dict() | {"summary": summary(findings)} for findings in self.findings]
        for index, failure in self.failures:
            series.insert(index, failure.to_dict())
        return {
            "options": self.options,
            "table_versions": self.table_versions,
            "warnings": warnings(self),
            "notes": [SPLIT_AS_GIVEN, *filter(None, [self.panel_refusal])],
            "series": series,
            **({"panel": self.panel.to_dict()} if self.panel else {}),
            **({"cointegration": self.cointegration.to_dict()} if self.cointegration else {}),
        }

    @overload
    def render(self, format: Literal["docx"], *, width: int = ...) -> bytes: ...  # type: ignore[overload-overlap]

    @overload
    def render(self, format: str = ..., *, width: int = ...) -> str: ...

    def render(self, format: str = "text", *, width: int = formats.TEXT_WIDTH) -> str | bytes:
        """As text, json, csv, markdown, latex or html, or as the bytes of a docx. Text fits in `width`."""
        if (format := choice("format", format, FILE_FORMATS)) == "text":
            return formats.as_text(self, whole("width", width, formats.LEAST_WIDTH))
        if format != "docx":
            return _RENDERERS[format](self)
        from cvgen.workflows.report.word import as_word  # python-docx is slow to import

        return as_word(self)

    def save(self, path: FilePath, format: str | None = None) -> None:
        """Write a .html, .tex, .md, .docx, .csv, .json or .txt file, by default as the extension says."""
        write_file(path, self.render(format_for(path, REPORT_EXTENSIONS) if format is None else format))

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each test on each stretch, as in the CSV."""
        return pandas_module().DataFrame(records_of(self))

    def to_latex(self) -> str:
        """The whole report. It compiles alone, or as part of another document."""
        return self.render("latex")

    def to_markdown(self) -> str:
        """The whole report."""
        return self.render("markdown")

    def __repr__(self) -> str:
        return self.render("text")

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and the notebook's apart.
        page = html.escape(self.render("html"))
        return f'<iframe title="cvgen report" sandbox srcdoc="{page}" width="100%" height="720"></iframe>'


def build_report(
    series: Sequence[Series | FailedSeries], options: Mapping[str, Any], backend: Backend
) -> Report:
    """A test that raises InputError is reported as not run; any other exception passes through."""
    from cvgen.simulation.compiling import compiling_beside  # slow to import

    settings = parse_settings(options)
    if not series:
        raise SeriesError("series", [], "at least one series")
    failures = tuple((index, each) for index, each in enumerate(series) if isinstance(each, FailedSeries))
    if len(failures) == len(series):
        raise failures[0][1].named_error()
    usable = [
        replace(each, name=each.name or f"series {number}")
        for number, each in enumerate(series, 1)
        if isinstance(each, Series)
    ]
    draws = [
        plan for each in usable for plan in planned_draws(len(each), settings, min(settings.max_breaks, 1))
    ]
    seconds = sum(_seconds(len(each), settings) for each in usable)
    with announced_wait("the report", seconds), compiling_beside(draws):
        findings = tuple(examine(each, Tester(settings, backend)) for each in usable)
    together = examine_cointegration(series, Tester(settings, backend)) if settings.cointegration else None
    return Report(findings, settings, failures, together, *_panel(series, settings, backend))


def _panel(
    series: Sequence[Series | FailedSeries], settings: Settings, backend: Backend
) -> tuple[PanelOrder | None, str | None]:
    wanted = {name: value for name, value in settings.to_dict().items() if name in PANEL_OPTIONS}
    try:
        return find_panel_order(series, wanted, backend) if suits_panel(series, wanted) else None, None
    except InputError as refusal:
        return None, f"The units were not tested as a panel, because {refusal}."


def _seconds(nobs: int, settings: Settings) -> float:
    searches = min(settings.max_breaks, 1)
    drawing = drawing_seconds(nobs, settings, searches) / available_cores()
    return computing_seconds(nobs, settings, searches) + drawing


def _as_html(report: Report) -> str:
    from cvgen.workflows.report.page import as_html  # jinja2 is slow to import

    return as_html(report)


_RENDERERS: dict[str, Callable[[Report], str]] = {
    "text": formats.as_text,
    "json": lambda report: json.dumps(report.to_dict(), indent=2, allow_nan=False),
    "csv": as_csv,
    "markdown": formats.as_markdown,
    "latex": as_latex,
    "html": _as_html,
}
REPORT_FORMATS = tuple(_RENDERERS)
FILE_FORMATS = (*REPORT_FORMATS, "docx")
