"""`cvgen report`: Han's and Hayashi's analyses of the columns of a file."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, chosen_format
from cvgen.core.errors import InputError
from cvgen.inference.backends import backend_from
from cvgen.reporting import REPORT_FORMATS, REPORT_OPTIONS, build_report
from cvgen.reporting.document import format_for
from cvgen.reporting.options import parse_settings


def register(app: typer.Typer) -> None:
    app.command()(report)


def _flag(name: str) -> Any:
    return typer.Option(help=REPORT_OPTIONS[name].help_with_default)


@files.with_file_flags
def report(
    context: typer.Context,
    file: files.File = "-",
    output: Annotated[
        Path | None, typer.Option(help="Write to this .html, .tex, .md, .csv, .json or .txt file.")
    ] = None,
    format: Annotated[str | None, typer.Option(help=f"One of {', '.join(REPORT_FORMATS)}.")] = None,
    json: Json = False,
    trend: Annotated[str | None, _flag("trend")] = None,
    frequency: Annotated[str | None, _flag("frequency")] = None,
    max_frequency: Annotated[str | None, _flag("max_frequency")] = None,
    lags: Annotated[str | None, _flag("lags")] = None,
    max_lags: Annotated[str | None, _flag("max_lags")] = None,
    bandwidth: Annotated[str | None, _flag("bandwidth")] = None,
    break_in: Annotated[str | None, _flag("break_in")] = None,
    trim: Annotated[str | None, _flag("trim")] = None,
    max_breaks: Annotated[str | None, _flag("max_breaks")] = None,
    min_regime: Annotated[str | None, _flag("min_regime")] = None,
    alpha: Annotated[str | None, _flag("alpha")] = None,
    db: Db = None,
) -> None:
    """Stationarity tests, unit-root tests and breaks for each series, with p-values."""
    format = _chosen_format(output, format, json)
    options = {name: context.params[name] for name in REPORT_OPTIONS}
    parse_settings(options)  # before waiting on standard input
    series = files.load(context)
    if output is not None and file != "-" and output.exists() and output.samefile(file):
        raise InputError("output", str(output), "a path other than the data file's")
    finished = build_report(series, options, backend_from(None, db))
    if output is None:
        print(finished.render(format))
    else:
        finished.save(output, format)
    files.finish(series)


def _chosen_format(output: Path | None, format: str | None, json: bool) -> str:
    if format is None and not json and output is not None:
        return format_for(output)
    return chosen_format(format, REPORT_FORMATS, json=json)
