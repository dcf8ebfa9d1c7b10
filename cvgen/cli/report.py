"""`cvgen report`: a report on the series in a file."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, chosen_format, with_options
from cvgen.nulls.backends import backend_from
from cvgen.results.exhibits.exports import format_for
from cvgen.workflows.report import REPORT_FORMATS, REPORT_OPTIONS, build_report
from cvgen.workflows.report.document import FILE_FORMATS, REPORT_EXTENSIONS
from cvgen.workflows.report.formats import LEAST_WIDTH, TEXT_WIDTH
from cvgen.workflows.report.options import parse_settings

_WIDEST_TEXT = 110  # longer lines are hard to read


def register(app: typer.Typer) -> None:
    app.command()(report)


@files.with_file_flags
@with_options({name: option for name, option in REPORT_OPTIONS.items() if name != "cointegration"})
def report(
    context: typer.Context,
    file: files.File = "-",
    output: Annotated[
        Path | None, typer.Option(help="Write to this .html, .tex, .md, .docx, .csv, .json or .txt file.")
    ] = None,
    format: Annotated[str | None, typer.Option(help=f"One of {', '.join(REPORT_FORMATS)}.")] = None,
    json: Json = False,
    cointegration: Annotated[
        bool, typer.Option("--cointegration", help="Also test the series together, with the first as y.")
    ] = False,
    db: Db = None,
    **options: Any,
) -> None:
    """The order of integration, smooth change and breaks of each series, with p-values."""
    format = _chosen_format(output, format, json)
    options["cointegration"] = cointegration or None
    parse_settings(options)  # before waiting on standard input
    series = files.load(context)
    finished = build_report(series, options, backend_from(None, db))
    if output is None:
        print(finished.render(format, width=_text_width()))
    else:
        finished.save(output, format)
    files.finish(series)


def _text_width() -> int:
    return min(max(shutil.get_terminal_size((TEXT_WIDTH, 24)).columns, LEAST_WIDTH), _WIDEST_TEXT)


def _chosen_format(output: Path | None, format: str | None, json: bool) -> str:
    if format is None and not json and output is not None:
        return format_for(output, REPORT_EXTENSIONS)
    return chosen_format(format, REPORT_FORMATS if output is None else FILE_FORMATS, json=json)
