"""A report as one self-contained HTML page, with no script and no outside resource."""

from __future__ import annotations

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from cvgen.core.text import format_pvalue
from cvgen.reporting import figures, formats, tables, wording
from cvgen.reporting.contents import Contents
from cvgen.reporting.regimes import SPLIT_AS_GIVEN
from cvgen.reporting.runs import describe_span


def as_html(report: Contents) -> str:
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
