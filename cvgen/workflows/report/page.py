"""A report as one self-contained HTML page, with no script and no outside resource."""

from __future__ import annotations

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from cvgen.core.text import format_pvalue
from cvgen.workflows.report import figures, wording
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.runs import describe_span
from cvgen.workflows.report.sections import format_statistic, joint_sections, sections
from cvgen.workflows.report.summary_table import order_label, summary_table


def as_html(report: Contents) -> str:
    return _template().render(report=report, opening=summary_table(report), joint=joint_sections(report))


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("cvgen.workflows.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(span=describe_span, pvalue=format_pvalue, statistic=format_statistic)
    environment.globals.update(figures=figures, wording=wording, sections=sections, order_label=order_label)
    return environment.get_template("report.html")
