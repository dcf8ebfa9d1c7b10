"""A report as one self-contained HTML page, with no script and no outside resource."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from cvgen.reporting import figures, formats, tables, wording
from cvgen.reporting.regimes import SPLIT_AS_GIVEN
from cvgen.reporting.runs import describe_span
from cvgen.result import format_pvalue

if TYPE_CHECKING:
    from cvgen.reporting.document import Report


def as_html(report: Report) -> str:
    return _template().render(
        report=report,
        method=formats.method(report),
        tables=tables.paper_tables(report.findings, report.settings),
    )


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("cvgen.reporting"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(span=describe_span, pvalue=format_pvalue, statistic=tables.format_statistic)
    environment.globals.update(
        title=formats.TITLE,
        split_as_given=SPLIT_AS_GIVEN,
        figures=figures,
        wording=wording,
    )
    return environment.get_template("report.html")
